package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var rounds = 21

// A contender is a Go function, or else a peer's.
type contender struct {
	title string
	f     m.Func
	peer  peer
}

// The first of each is the baseline.
var (
	searchers = []contender{
		{f: m.Slices},
		{title: "`Search`", f: m.Search},
		{title: "Rust `partition_point`", peer: rust},
		{title: "C++ `lower_bound`", peer: cpp},
		{title: "`SearchBatch`", f: m.SearchBatch},
		{title: "NumPy `searchsorted`", peer: numpy},
	}
	uniters = []contender{{f: bench.HandUnion}, {title: "`Union`", f: bench.Union}, {title: "C++ `set_union`", peer: cpp}}
	joiners = []contender{{f: bench.HandIntersect}, {title: "`Intersect`", f: bench.Intersect}, {title: "C++ `set_intersection`", peer: cpp}}
)

// table returns the speed of each contender on each source, and their means.
func (w workshop) table(title string, sources []bench.Source, all []contender) (string, error) {
	all = slices.DeleteFunc(slices.Clone(all), func(c contender) bool { return c.f == "" && !w.found[c.peer.language] })
	rows, mean, logs := [][]string{{title}}, []string{"*Geometric mean*"}, make([]float64, len(all)-1)
	for _, s := range sources {
		speeds, err := w.race(s, all)
		if err != nil {
			return "", fmt.Errorf("%s: %w", s, err)
		}
		row := []string{fmt.Sprintf("`%s`, %s", s.Name, page.Count(s.N))}
		for i, speed := range speeds {
			row, logs[i] = append(row, fmt.Sprintf("%.2f", speed)), logs[i]+math.Log(speed)
		}
		rows = append(rows, row)
	}
	for i, c := range all[1:] {
		rows[0], mean = append(rows[0], c.title), append(mean, fmt.Sprintf("%.2f", math.Exp(logs[i]/float64(len(sources)))))
	}
	return page.Table(1, append(rows, mean)), nil
}

// A turn does one round's work, checks it, and returns how long it took.
type turn func() (time.Duration, error)

// race returns the speeds of all but the first contender.
func (w workshop) race(source bench.Source, all []contender) (speeds []float64, err error) {
	s, turns := source.Make(), make([]turn, len(all))
	for i, c := range all {
		if c.f != "" {
			if turns[i], err = goTurn(s, c.f); err != nil {
				return nil, err
			}
			continue
		}
		argument, first, next := exchange(s, all[0].f == bench.HandUnion)
		p, startErr := w.start(c.peer, argument, first)
		if startErr != nil {
			return nil, fmt.Errorf("%s: %w", c.title, startErr)
		}
		defer func() { err = errors.Join(err, p.stop()) }()
		turns[i] = func() (time.Duration, error) { return p.ask(next()) }
	}

	times := make([][]float64, len(all))
	for range rounds {
		for i, turn := range turns {
			// Each process has its own copy of the keys, so a first turn brings that into the cache.
			_, warmErr := turn()
			took, err := turn()
			if err := errors.Join(warmErr, err); err != nil {
				return nil, fmt.Errorf("%s: %w", all[i].title, err)
			}
			times[i] = append(times[i], float64(took))
		}
	}
	for _, t := range times[1:] {
		for round := range t {
			t[round] = times[0][round] / t[round]
		}
		speeds = append(speeds, m.Median(t))
	}
	return speeds, nil
}

func goTurn(s m.Subject, f m.Func) (turn, error) {
	job, err := s.Job(m.Work{Func: f})
	return func() (time.Duration, error) {
		n := job.Draw()
		start := time.Now()
		job.Run(n)
		took := time.Since(start)
		return took, job.Check(n)
	}, err
}

// exchange returns what starts a peer on s, and a function that gives the work of each turn
// with its right answers. Lists are intersected, or else united.
func exchange(s m.Subject, union bool) (argument string, first array, next func() (array, []uint64)) {
	if set, ok := s.(bench.Set); ok {
		bytes, position := set.Export()
		size := len(bytes) / set.Len()
		return set.Type(), array{set.Len(), bytes}, func() (keys array, want []uint64) {
			for keys.count = 0; keys.count < m.RoundKeys; keys.count++ {
				i := rand.IntN(set.Len())
				keys.bytes, want = append(keys.bytes, bytes[i*size:][:size]...), append(want, uint64(position(i)))
			}
			return keys, want
		}
	}
	all, ends := s.(bench.Lists[uint32]), array{1, make([]byte, 4)}
	var want []uint64
	for i, list := range all {
		for _, id := range list {
			first = array{first.count + 1, binary.NativeEndian.AppendUint32(first.bytes, id)}
			if i+1 == len(all) || union {
				continue
			}
			if _, found := slices.BinarySearch(all[i+1], id); found {
				want = append(want, uint64(id))
			}
		}
		if union && i+1 < len(all) {
			for _, id := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(list, all[i+1])))) {
				want = append(want, uint64(id))
			}
		}
		ends = array{ends.count + 1, binary.NativeEndian.AppendUint32(ends.bytes, uint32(first.count))}
	}
	if argument = "intersect"; union {
		argument = "unite"
	}
	return argument, first, func() (array, []uint64) { return ends, want }
}
