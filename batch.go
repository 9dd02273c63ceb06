package hybridsearch

import (
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/kernel"
)

// SearchBatch appends to dst the position that [Search] returns for each of
// keys, and returns the result. It allocates only if dst has no room, and dst
// must not overlap s or keys.
//
// The searches advance together, so their cache misses overlap. The keys may
// come in any order; runs of ascending keys are noticed, and are faster still.
func SearchBatch[S ~[]E, E Number](dst []int, s S, keys []E) []int {
	if len(keys) == 1 { // even the loop below costs a tenth or so (BenchmarkSmallBatch)
		i, _ := Search(s, keys[0])
		return append(dst, i)
	}
	if len(keys) < kernel.MinBatch {
		for _, key := range keys {
			i, _ := Search(s, key)
			dst = append(dst, i)
		}
		return dst
	}
	dst, pos := extend(dst, len(keys))
	kernel.SearchBatch(pos, s, keys)
	return dst
}

// UpperBoundBatch is like [SearchBatch], but appends what [UpperBound] returns.
func UpperBoundBatch[S ~[]E, E Number](dst []int, s S, keys []E) []int {
	if len(keys) < kernel.MinBatch {
		for _, key := range keys {
			dst = append(dst, UpperBound(s, key))
		}
		return dst
	}
	dst, pos := extend(dst, len(keys))
	kernel.UpperBoundBatch(pos, s, keys)
	return dst
}

// extend returns dst with n more elements, and those n.
func extend(dst []int, n int) (all, added []int) {
	all = slices.Grow(dst, n)[:len(dst)+n]
	return all, all[len(dst):]
}
