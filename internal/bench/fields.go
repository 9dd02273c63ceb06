package bench

import (
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// A record takes 8 bytes more than its padding on 64-bit ports, whatever its key.
type record[E hs.Number, Padding any] struct {
	key E
	_   Padding
}

// fields returns the loops over the keys as structs of the given size.
func (s *set[E]) fields(bytes int) func(m.Func) m.Loop[E] {
	if s.records.bytes != bytes {
		s.records.bytes, s.records.loops = bytes, map[int]func([]E) func(m.Func) m.Loop[E]{
			16:  fieldLoops[E, [1]uint64],
			64:  fieldLoops[E, [7]uint64],
			256: fieldLoops[E, [31]uint64],
		}[bytes](s.keys)
	}
	return s.records.loops
}

func fieldLoops[E hs.Number, Padding any](sorted []E) func(m.Func) m.Loop[E] {
	s := make([]record[E, Padding], len(sorted))
	for i, key := range sorted {
		s[i].key = key
	}
	return func(f m.Func) m.Loop[E] {
		switch f {
		case m.SortSearch:
			return func(pos []int, keys []E) {
				for j, key := range keys {
					pos[j] = sort.Search(len(s), func(i int) bool { return s[i].key >= key })
				}
			}
		case m.SearchField:
			return func(pos []int, keys []E) {
				for j, key := range keys {
					pos[j], _ = hs.SearchField(s, key, func(r *record[E, Padding]) *E { return &r.key })
				}
			}
		case m.SearchFieldBatch:
			return func(pos []int, keys []E) {
				hs.SearchFieldBatch(pos[:0], s, keys, func(r *record[E, Padding]) *E { return &r.key })
			}
		}
		return nil
	}
}
