package bench

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	m "github.com/hybridsearch/hybridsearch/internal/measure"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// The joins, and their baselines.
const (
	Intersect      m.Func = "Intersect"
	Difference     m.Func = "Difference"
	HandIntersect  m.Func = "intersect-by-hand"
	HandDifference m.Func = "difference-by-hand"
)

// ListFiles returns a source for each zip file of lists in dir, or none if dir is "".
// The work is to join each list with the next.
func ListFiles(dir string) (sources []Source, err error) {
	if dir == "" {
		return nil, nil
	}
	paths, err := filepath.Glob(filepath.Join(dir, "*.zip"))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("%s: no file's name ends in .zip", dir)
	}
	for _, path := range paths {
		all, err := keyset.ReadLists(path)
		if err != nil {
			return nil, err
		}
		name := strings.TrimSuffix(filepath.Base(path), ".zip")
		sources = append(sources, Source{name, "uint32", len(slices.Concat(all...)), func() m.Subject { return Lists[uint32](all) }})
	}
	return sources, nil
}

// Samples returns sources of two random samples of n ids, from nearly equal to very
// unequal.
func Samples(n int) (sources []Source) {
	for _, kept := range [][2]float64{{99, 99}, {50, 50}, {10, 10}, {10, 90}, {1, 90}, {0.1, 90}} {
		sources = append(sources, Source{fmt.Sprintf("%g%%-and-%g%%", kept[0], kept[1]), "uint64", n, func() m.Subject {
			rng, ids := rand.New(rand.NewPCG(1, 2)), keyset.Generate[uint64](keyset.Uniform, n)
			return Lists[uint64]{keyset.Sample(rng, ids, kept[0]/100), keyset.Sample(rng, ids, kept[1]/100)}
		}})
	}
	return sources
}

// Containers returns sources of random uint16 lists of about each length. There are
// too many for the branch predictor to learn.
func Containers(lengths ...int) (sources []Source) {
	for _, n := range lengths {
		sources = append(sources, Source{"containers", "uint16", n, func() m.Subject {
			return randomLists[uint16](1<<18/n, 1<<16, func(int) float64 { return float64(n) / (1 << 16) })
		}})
	}
	return sources
}

// Words returns a source of the lists of those among n documents that hold each of
// some words, whose frequencies follow Zipf's law. They interleave all the way.
func Words(n int) Source {
	return Source{"words", "uint32", n, func() m.Subject {
		ranks := rand.New(rand.NewPCG(1, 2)).Perm(100)
		return randomLists[uint32](len(ranks), n, func(i int) float64 { return 0.5 / float64(ranks[i]+1) })
	}}
}

// randomLists returns count lists, each with a share of the numbers below limit.
func randomLists[E hs.Number](count, limit int, share func(list int) float64) Lists[E] {
	rng, all := rand.New(rand.NewPCG(3, 4)), make(Lists[E], count)
	for i := range all {
		gap := func() int { return 1 + int(rng.ExpFloat64()*(1/share(i)-0.5)) }
		for id := gap() - 1; id < limit; id += gap() {
			all[i] = append(all[i], E(id))
		}
	}
	return all
}

// Lists are a Subject. One call joins a list with the next.
type Lists[E hs.Number] [][]E

type joinJob[E hs.Number] struct {
	Lists[E]
	work    m.Work
	join    func(dst, a, b []E) []E
	results [][]E
}

// Job prepares one of the joins.
func (l Lists[E]) Job(work m.Work) (m.Job, error) {
	j := &joinJob[E]{Lists: l, work: work, join: map[m.Func]func(dst, a, b []E) []E{
		Intersect: hs.Intersect[[]E], Difference: hs.Difference[[]E],
		HandIntersect: handIntersect[E], HandDifference: handDifference[E],
	}[work.Func]}
	if j.join == nil {
		return nil, fmt.Errorf("%s is not a join", work.Func)
	}
	for _, a := range l[:len(l)-1] {
		j.results = append(j.results, make([]E, 0, len(a)))
	}
	return j, nil
}

func (j *joinJob[E]) Draw() int { return len(j.results) }

func (j *joinJob[E]) Run(n int) {
	for k, dst := range j.results[:n] {
		j.results[k] = j.join(dst[:0], j.Lists[k], j.Lists[k+1])
	}
}

func (j *joinJob[E]) Check(n int) error {
	present := j.work.Func == Intersect || j.work.Func == HandIntersect
	for k, got := range j.results[:n] {
		b := j.Lists[k+1]
		for _, key := range j.Lists[k] {
			for len(b) > 0 && b[0] < key {
				b = b[1:]
			}
			if present != (len(b) > 0 && b[0] == key) {
				continue
			}
			if len(got) == 0 || got[0] != key {
				return fmt.Errorf("%s: pair %d lacks %v", j.work.Func, k, key)
			}
			got = got[1:]
		}
		if len(got) > 0 {
			return fmt.Errorf("%s: pair %d has %v, which it should not", j.work.Func, k, got[0])
		}
		j.results[k] = j.results[k][:0]
	}
	return nil
}

func (*joinJob[E]) Iterations(int) (mean float64, worst int, ok bool) { return 0, 0, false }

// The baselines are for sets. They use two pointers, or gallop if one list is
// gallopRatio times as long as the other.
const gallopRatio = 32

func handIntersect[E hs.Number](dst, a, b []E) []E {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(b) >= gallopRatio*len(a) {
		for i, j := 0, 0; i < len(a) && j < len(b); i++ {
			if j = gallop(b, a[i], j); j < len(b) && b[j] == a[i] {
				dst = append(dst, a[i])
			}
		}
		return dst
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			dst = append(dst, a[i])
			i, j = i+1, j+1
		}
	}
	return dst
}

func handDifference[E hs.Number](dst, a, b []E) []E {
	i, j := 0, 0
	switch {
	case len(b) >= gallopRatio*len(a):
		for ; i < len(a) && j < len(b); i++ {
			if j = gallop(b, a[i], j); j == len(b) || b[j] != a[i] {
				dst = append(dst, a[i])
			}
		}
	case len(a) >= gallopRatio*len(b):
		for ; i < len(a) && j < len(b); j++ {
			end := gallop(a, b[j], i)
			if dst, i = append(dst, a[i:end]...), end; i < len(a) && a[i] == b[j] {
				i++
			}
		}
	default:
		for i < len(a) && j < len(b) {
			switch {
			case a[i] < b[j]:
				dst = append(dst, a[i])
				i++
			case a[i] > b[j]:
				j++
			default:
				i, j = i+1, j+1
			}
		}
	}
	return append(dst, a[i:]...)
}
