package bench

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"strings"

	hs "github.com/hybridsearch/hybridsearch"
)

// NewStringSet is NewSet for strings. It takes the loads that only store each answer, other than Absent.
func NewStringSet(name string, s, given []string) Set {
	ends := fmt.Sprintf("from %.40q to %.40q", s[0], s[len(s)-1])
	return Set{name, "string", len(s), ends, func(work Work) (Job, error) {
		// A key that shared its memory with one of s would let Go's comparison skip the bytes.
		l := among(s)
		l.take = func(_, i int) string { return strings.Clone(s[i]) }
		switch {
		case slices.Contains([]Load{Absent, Row, Chained, Cold, ColdChained}, work.Load):
		case work.Func == PrefixRange || work.Func == TwoSearches:
			return prefixJob(work, s), nil
		case work.Func == SearchBytesField || work.Func == BytesFunc:
			return bytesFieldJob(work, s)
		case work.Func == SearchField || work.Func == SortSearch:
			l.loop = fieldLoops[string, uint64](s)(work)
		case work.Func == Galloping:
			l.loop = gallopingLoop(s)
		default:
			l.loop = orderedLoop(work, s)
		}
		if work.Load == Given {
			l.choices = len(given)
			l.take = func(_, i int) string { return given[i] }
		}
		return l.job(work)
	}}
}

// bytesFieldJob searches structs whose keys are copies of the strings, allocated in random order.
func bytesFieldJob(work Work, sorted []string) (Job, error) {
	type row = record[[]byte, uint64]
	s := make([]row, len(sorted))
	for _, i := range newRand().Perm(len(s)) {
		s[i].key = []byte(sorted[i])
	}
	l := lookups[[]byte]{
		choices: len(s),
		take:    func(_, i int) []byte { return []byte(sorted[i]) },
		length:  len(s),
		compare: func(_, i int, key []byte) int { return strings.Compare(sorted[i], string(key)) },
		loop: map[Func]loop[[]byte]{
			BytesFunc: func(pos []int, keys [][]byte) {
				for j, key := range keys {
					pos[j], _ = slices.BinarySearchFunc(s, key, func(r row, key []byte) int {
						return bytes.Compare(r.key, key)
					})
				}
			},
			SearchBytesField: func(pos []int, keys [][]byte) {
				for j, key := range keys {
					pos[j], _ = hs.SearchBytesField(s, key, func(r *row) *[]byte { return &r.key })
				}
			},
		}[work.Func],
	}
	return l.job(work)
}

// prefixJob looks up random prefixes of strings of s.
func prefixJob(work Work, s []string) Job {
	rng := newRand()
	prefixes := make([]string, RoundKeys)
	ranges := make([][2]int, RoundKeys)
	starts := func(i int, prefix string) bool { return 0 <= i && i < len(s) && strings.HasPrefix(s[i], prefix) }
	return Job{
		Draw: draws(work, len(s), RoundKeys, func(k, i int) {
			length := min(1+rng.IntN(len(s[i])+1), len(s[i]))
			prefixes[k] = strings.Clone(s[i][:length])
		}),
		Run: func(n int) {
			for j, prefix := range prefixes[:n] {
				if work.Func == PrefixRange {
					ranges[j][0], ranges[j][1] = hs.PrefixRange(s, prefix)
					continue
				}
				lo := sort.Search(len(s), func(i int) bool { return s[i] >= prefix })
				count := sort.Search(len(s)-lo, func(i int) bool { return !strings.HasPrefix(s[lo+i], prefix) })
				ranges[j] = [2]int{lo, lo + count}
			}
		},
		isRight: func(j int) bool {
			defer func() { ranges[j] = [2]int{} }()
			lo := ranges[j][0]
			hi := ranges[j][1]
			prefix := prefixes[j]
			return lo < hi && starts(lo, prefix) && starts(hi-1, prefix) && !starts(lo-1, prefix) && !starts(hi, prefix)
		},
	}
}
