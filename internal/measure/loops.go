package measure

import (
	"cmp"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// A Loop stores in pos the answer for each key. Each function has a loop of its own,
// so that the call being timed is a direct one.
type Loop[E hs.Number] func(pos []int, keys []E)

// An Input is what a Loop works on.
type Input[E hs.Number] struct {
	Work
	Sorted []E
	Index  *hs.Index[E] // if the function is one of its methods
	Sought []E          // the keys of a round, which Draw changes in place

	// For a cold load: the slices, and the one that each key is sought in.
	Parts [][]E
	Part  []int
}

// InBatches returns the loop that passes the keys to a batch function, n at a time, or
// all at once if n is 0.
func InBatches[E hs.Number](n int, batch func(dst []int, keys []E) []int) Loop[E] {
	return func(pos []int, keys []E) {
		for j, n := 0, cmp.Or(n, len(keys)); j < len(keys); j += n {
			batch(pos[:j], keys[j:min(j+n, len(keys))])
		}
	}
}

// plainLoop serves the loads that only store each answer.
func plainLoop[E hs.Number](in Input[E]) Loop[E] {
	switch s, x := in.Sorted, in.Index; in.Func {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(s, key)
			}
		}
	case Hybrid:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.HybridSearch(s, key)
			}
		}
	case Binary:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.BinarySearch(s, key)
			}
		}
	case Interpolation:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.InterpolationSearch(s, key)
			}
		}
	case Adaptive:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.AdaptiveSearch(s, key)
			}
		}
	case Search:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = hs.Search(s, key)
			}
		}
	case SearchHint:
		return func(pos []int, keys []E) {
			i := 0
			for j, key := range keys {
				i, _ = hs.SearchHint(s, key, i)
				pos[j] = i
			}
		}
	case IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = x.Search(key)
			}
		}
	case SearchBatch:
		return InBatches(in.Batch, func(dst []int, keys []E) []int { return hs.SearchBatch(dst, s, keys) })
	case IndexBatch:
		return InBatches(in.Batch, func(dst []int, keys []E) []int { return x.SearchBatch(dst, keys) })
	}
	return nil
}
