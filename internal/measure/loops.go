package measure

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
)

// A Func names a function to time, and the way it is called.
type Func string

// The baselines.
const (
	Slices          Func = "slices.BinarySearch"
	SlicesDependent Func = "slices.BinarySearch-dependent" // each key waits for the last answer
	SlicesTail      Func = "slices.BinarySearch-tail"      // over the keys from the last answer on
	SortSearch      Func = "sort.Search"                   // over records, with an inline closure
)

// The library's functions.
const (
	Hybrid          Func = "HybridSearch"
	Binary          Func = "BinarySearch"
	Interpolation   Func = "InterpolationSearch"
	Adaptive        Func = "AdaptiveSearch"
	Search          Func = "Search"
	SearchDependent Func = "Search-dependent"
	SearchLoop      Func = "Search-loop" // in place of each call to SearchBatch
	UpperBound      Func = "UpperBound"
	EqualRange      Func = "EqualRange"
	Floor           Func = "Floor"
	Nearest         Func = "Nearest" // for present keys only
	SearchHint      Func = "SearchHint"
	SearchField     Func = "SearchField"
	UpperBoundField Func = "UpperBoundField"
	SearchBatch     Func = "SearchBatch"
	UpperBoundBatch Func = "UpperBoundBatch"
	IndexSearch     Func = "Index.Search"
	IndexUpperBound Func = "Index.UpperBound"
	IndexBatch      Func = "Index.SearchBatch"
)

// Paper lists the paper's four algorithms.
var Paper = []Func{Hybrid, Binary, Interpolation, Adaptive}

var algorithms = map[Func]hs.Algorithm{
	Hybrid: hs.Hybrid, Binary: hs.Binary, Interpolation: hs.Interpolation, Adaptive: hs.Adaptive,
}

func (f Func) givesUpperBound() bool {
	switch f {
	case UpperBound, EqualRange, Floor, UpperBoundField, UpperBoundBatch, IndexUpperBound:
		return true
	}
	return false
}

// A record takes 16 bytes on 64-bit ports, whatever the type of its key.
type record[E hs.Number] struct {
	key E
	_   uint64
}

// loop returns a function that stores in pos the answer for each key. Each case
// has a loop of its own, so that the call being timed is a direct one.
func (s *set[E]) loop(work Work) func(pos []int, keys []E) {
	sorted := s.keys
	switch work.Func {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(sorted, key)
			}
		}
	case Hybrid:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.HybridSearch(sorted, key)
			}
		}
	case Binary:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.BinarySearch(sorted, key)
			}
		}
	case Interpolation:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.InterpolationSearch(sorted, key)
			}
		}
	case Adaptive:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.AdaptiveSearch(sorted, key)
			}
		}
	case Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Search(sorted, key)
			}
		}
	case UpperBound:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = hs.UpperBound(sorted, key)
			}
		}
	case EqualRange:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				_, pos[j] = hs.EqualRange(sorted, key)
			}
		}
	case Floor:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				i, _ := hs.Floor(sorted, key)
				pos[j] = i + 1
			}
		}
	case Nearest:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Nearest(sorted, key)
			}
		}
	case SlicesDependent:
		return func(pos []int, keys []E) {
			i := 0
			for j := range keys {
				i, _ = slices.BinarySearch(sorted, keys[after(i, j)])
				pos[j] = i
			}
		}
	case SearchDependent:
		return func(pos []int, keys []E) {
			i := 0
			for j := range keys {
				i, _ = hs.Search(sorted, keys[after(i, j)])
				pos[j] = i
			}
		}
	case SlicesTail:
		return func(pos []int, keys []E) {
			i := 0
			for j, key := range keys {
				step, _ := slices.BinarySearch(sorted[i:], key)
				i += step
				pos[j] = i
			}
		}
	case SearchHint:
		return func(pos []int, keys []E) {
			i := 0
			for j, key := range keys {
				i, _ = hs.SearchHint(sorted, key, i)
				pos[j] = i
			}
		}
	case SortSearch:
		r := records(sorted)
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = sort.Search(len(r), func(i int) bool { return r[i].key >= key })
			}
		}
	case SearchField:
		r := records(sorted)
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.SearchField(r, key, func(r *record[E]) *E { return &r.key })
			}
		}
	case UpperBoundField:
		r := records(sorted)
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = hs.UpperBoundField(r, key, func(r *record[E]) *E { return &r.key })
			}
		}
	case IndexSearch:
		x := s.index()
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = x.Search(key)
			}
		}
	case IndexUpperBound:
		x := s.index()
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j] = x.UpperBound(key)
			}
		}
	case SearchLoop:
		return func(pos []int, keys []E) {
			for j, n := 0, cmp.Or(work.Batch, len(keys)); j < len(keys); j += n {
				dst := pos[:j]
				for _, key := range keys[j:min(j+n, len(keys))] {
					i, _ := hs.Search(sorted, key)
					dst = append(dst, i)
				}
			}
		}
	case SearchBatch:
		return func(pos []int, keys []E) {
			for j, n := 0, cmp.Or(work.Batch, len(keys)); j < len(keys); j += n {
				hs.SearchBatch(pos[:j], sorted, keys[j:min(j+n, len(keys))])
			}
		}
	case UpperBoundBatch:
		return func(pos []int, keys []E) {
			for j, n := 0, cmp.Or(work.Batch, len(keys)); j < len(keys); j += n {
				hs.UpperBoundBatch(pos[:j], sorted, keys[j:min(j+n, len(keys))])
			}
		}
	case IndexBatch:
		x := s.index()
		return func(pos []int, keys []E) {
			for j, n := 0, cmp.Or(work.Batch, len(keys)); j < len(keys); j += n {
				x.SearchBatch(pos[:j], keys[j:min(j+n, len(keys))])
			}
		}
	}
	panic("measure: unknown function " + string(work.Func))
}

// after returns j, but not before the position i is known.
func after(i, j int) int { return j + i>>(bits.UintSize-1) }

func records[E hs.Number](keys []E) []record[E] {
	r := make([]record[E], len(keys))
	for i, key := range keys {
		r[i].key = key
	}
	return r
}
