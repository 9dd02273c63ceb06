package bench

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// The searches of a field of bytes, and the baselines for fields.
const (
	SearchBytesField m.Func = "SearchBytesField"
	PrefixRange      m.Func = "PrefixRange"
	TwoSearches      m.Func = "sort.Search-twice"
	StringFunc       m.Func = "slices.BinarySearchFunc-of-strings"
	BytesFunc        m.Func = "slices.BinarySearchFunc-of-bytes"
)

// Strings are a Subject. They ascend, and have no repeats.
type Strings []string

func stringSource(name string, s []string) Source {
	return Source{name, "string", len(s), func() m.Subject { return scatter(s) }}
}

// scatter copies strings to the heap in random order, as a program has them that gathered and
// then sorted them.
func scatter(s []string) Strings {
	copies := make(Strings, len(s))
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(s)) {
		copies[i] = strings.Clone(s[i])
	}
	return copies
}

// StringFiles returns a source for each gzipped list of strings in dir. If dir is "", it
// returns sources of generated words and paths.
func StringFiles(dir string) (sources []Source, err error) {
	if dir == "" {
		return []Source{stringSource("made-up-words", keyset.Words(10_000)), stringSource("made-up-paths", keyset.Paths(50_000))}, nil
	}
	paths, err := filepath.Glob(filepath.Join(dir, "*.txt.gz"))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("%s: no file's name ends in .txt.gz", dir)
	}
	for _, path := range paths {
		s, err := keyset.ReadStrings(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, stringSource(strings.TrimSuffix(filepath.Base(path), ".txt.gz"), s))
	}
	return sources, nil
}

// FewStrings returns sources of n random strings from each of others.
func FewStrings(others []Source, n int) (sources []Source) {
	for _, s := range others {
		sources = append(sources, Source{s.Name, s.Type, min(n, s.N), func() m.Subject {
			all := s.Make().(Strings)
			rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			return scatter(slices.Sorted(slices.Values(all[:min(n, s.N)])))
		}})
	}
	return sources
}

type keyedRow[K any] struct {
	key K
	_   uint64
}

// Job looks up fresh copies. A key that shared its memory with one of s would let Go's
// comparison skip the bytes.
func (s Strings) Job(work m.Work) (m.Job, error) {
	if work.Func == PrefixRange || work.Func == TwoSearches {
		return s.prefixJob(work.Func), nil
	}
	rng, places, pos := m.NewRand(), make([]int, m.RoundKeys), make([]int, m.RoundKeys)
	keys, byteKeys := make([]string, m.RoundKeys), make([][]byte, m.RoundKeys)
	var rows []keyedRow[string]
	var byteRows []keyedRow[[]byte]
	switch work.Func {
	case StringFunc, m.SearchField:
		for _, key := range s {
			rows = append(rows, keyedRow[string]{key: key})
		}
	case BytesFunc, SearchBytesField:
		byteRows = make([]keyedRow[[]byte], len(s))
		for _, i := range rng.Perm(len(s)) {
			byteRows[i].key = []byte(s[i])
		}
	}
	run := map[m.Func]func(n int){
		m.Slices: func(n int) {
			for j, key := range keys[:n] {
				pos[j], _ = slices.BinarySearch(s, key)
			}
		},
		m.Search: func(n int) {
			for j, key := range keys[:n] {
				pos[j], _ = hs.Search(s, key)
			}
		},
		m.SearchBatch: func(n int) { hs.SearchBatch(pos[:0], s, keys[:n]) },
		StringFunc: func(n int) {
			for j, key := range keys[:n] {
				pos[j], _ = slices.BinarySearchFunc(rows, key, func(r keyedRow[string], key string) int { return strings.Compare(r.key, key) })
			}
		},
		m.SearchField: func(n int) {
			for j, key := range keys[:n] {
				pos[j], _ = hs.SearchField(rows, key, func(r *keyedRow[string]) *string { return &r.key })
			}
		},
		BytesFunc: func(n int) {
			for j, key := range byteKeys[:n] {
				pos[j], _ = slices.BinarySearchFunc(byteRows, key, func(r keyedRow[[]byte], key []byte) int { return bytes.Compare(r.key, key) })
			}
		},
		SearchBytesField: func(n int) {
			for j, key := range byteKeys[:n] {
				pos[j], _ = hs.SearchBytesField(byteRows, key, func(r *keyedRow[[]byte]) *[]byte { return &r.key })
			}
		},
	}[work.Func]
	if run == nil {
		return nil, fmt.Errorf("%s does not search strings", work.Func)
	}
	return job{run: run, check: samePlace(pos, places), draw: func() int {
		for j := range keys {
			switch places[j] = rng.IntN(len(s)); {
			case j > 0 && work.Load == m.Repeated:
				places[j], keys[j] = places[0], keys[0]
			case byteRows != nil:
				byteKeys[j] = []byte(s[places[j]])
			default:
				keys[j] = strings.Clone(s[places[j]])
			}
		}
		return len(keys)
	}}, nil
}

// prefixJob looks up random prefixes of random strings of s.
func (s Strings) prefixJob(f m.Func) m.Job {
	rng, prefixes, ranges := m.NewRand(), make([]string, m.RoundKeys), make([][2]int, m.RoundKeys)
	starts := func(i int, prefix string) bool { return 0 <= i && i < len(s) && strings.HasPrefix(s[i], prefix) }
	return job{
		draw: func() int {
			for j := range prefixes {
				word := s[rng.IntN(len(s))]
				prefixes[j] = strings.Clone(word[:min(1+rng.IntN(len(word)+1), len(word))])
			}
			return len(prefixes)
		},
		run: func(n int) {
			for j, prefix := range prefixes[:n] {
				if f == PrefixRange {
					ranges[j][0], ranges[j][1] = hs.PrefixRange(s, prefix)
					continue
				}
				lo := sort.Search(len(s), func(i int) bool { return s[i] >= prefix })
				ranges[j] = [2]int{lo, lo + sort.Search(len(s)-lo, func(i int) bool { return !strings.HasPrefix(s[lo+i], prefix) })}
			}
		},
		check: func(j int) bool {
			defer func() { ranges[j] = [2]int{} }()
			lo, hi, prefix := ranges[j][0], ranges[j][1], prefixes[j]
			return lo < hi && starts(lo, prefix) && starts(hi-1, prefix) && !starts(lo-1, prefix) && !starts(hi, prefix)
		},
	}
}

// samePlace returns the check of lookups of distinct keys.
func samePlace(pos, places []int) func(k int) bool {
	return func(k int) bool {
		defer func() { pos[k] = -1 }()
		return pos[k] == places[k]
	}
}
