package bench

import (
	"cmp"
	"slices"

	hs "github.com/hybridsearch/hybridsearch"
)

// This file has the loops over a slice of keys that only store each answer. Each function returns nil for work
// that it has no loop for.

// orderedLoop has the loops that serve both numbers and strings.
func orderedLoop[E cmp.Ordered](work Work, s []E) loop[E] {
	switch work.Func {
	case Slices:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = slices.BinarySearch(s, key)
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
	case SearchBatch:
		return inBatches(work.Batch, func(dst []int, keys []E) []int { return hs.SearchBatch(dst, s, keys) })
	}
	return nil
}

// numberLoop is orderedLoop plus the loops that only numbers have. If the function is a method of an Index, x
// is the Index of s.
func numberLoop[E hs.Number](work Work, s []E, x *hs.Index[E]) loop[E] {
	switch work.Func {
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
	case IndexSearch:
		return func(pos []int, keys []E) {
			for j, key := range keys {
				pos[j], _ = x.Search(key)
			}
		}
	case IndexBatch:
		return inBatches(work.Batch, func(dst []int, keys []E) []int { return x.SearchBatch(dst, keys) })
	}
	return orderedLoop(work, s)
}

// extraLoop has the loops that examples/compare does not need.
func extraLoop[E hs.Number](work Work, s []E) loop[E] {
	switch work.Func {
	case Galloping:
		return gallopingLoop(s)
	case TwoPointers: // for ascending keys only
		return func(pos []int, keys []E) {
			i := 0
			for j, key := range keys {
				for i < len(s) && s[i] <= key {
					i++
				}
				pos[j] = i
			}
		}
	case UpperBoundBatch:
		return inBatches(work.Batch, func(dst []int, keys []E) []int { return hs.UpperBoundBatch(dst, s, keys) })
	case FindBatch:
		return inBatches(work.Batch, func(dst []int, keys []E) []int { return hs.FindBatch(dst, s, keys) })
	case SlicesLoop:
		return inBatches(work.Batch, func(dst []int, keys []E) []int {
			for _, key := range keys {
				i, found := slices.BinarySearch(s, key)
				if !found {
					i = -1
				}
				dst = append(dst, i)
			}
			return dst
		})
	case SearchLoop:
		return inBatches(work.Batch, func(dst []int, keys []E) []int {
			for _, key := range keys {
				i, _ := hs.Search(s, key)
				dst = append(dst, i)
			}
			return dst
		})
	}
	return nil
}

// gallopingLoop goes on from the last answer, or from the start if the keys sought descend.
func gallopingLoop[E cmp.Ordered](s []E) loop[E] {
	return func(pos []int, keys []E) {
		i := 0
		last := keys[0]
		for j, key := range keys {
			if key < last {
				i = 0
			}
			i = gallop(s, key, i)
			last = key
			pos[j] = i
		}
	}
}

// inBatches returns the loop that passes the keys to a batch function, n at a time, or
// all at once if n is 0.
//
//go:noinline
func inBatches[K any](n int, batch func(dst []int, keys []K) []int) loop[K] {
	return func(pos []int, keys []K) {
		for j, n := 0, cmp.Or(n, len(keys)); j < len(keys); j += n {
			batch(pos[:j], keys[j:min(j+n, len(keys))])
		}
	}
}
