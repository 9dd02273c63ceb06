package hybridsearch

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// SearchBatch appends to dst the position that [Search] returns for each of
// keys, and returns the result. It allocates only if dst has no room, and then
// once. Dst may be keys[:0], so that the answers replace the keys. It must not
// otherwise overlap s or keys.
//
// The searches advance together, so their cache misses overlap. The keys may
// come in any order. Runs of ascending keys are faster still, and so is an s of a
// few dozen keys, such as the edges of a histogram.
func SearchBatch[S ~[]E, E Number](dst []int, s S, keys []E) []int {
	return batch(dst, arch.ViewOf(s), keys, order.Lower)
}

// UpperBoundBatch is like [SearchBatch], but appends what [UpperBound] returns.
func UpperBoundBatch[S ~[]E, E Number](dst []int, s S, keys []E) []int {
	return batch(dst, arch.ViewOf(s), keys, order.Upper)
}

// FindBatch is like [SearchBatch], but appends -1 for each key that is not in s.
func FindBatch[S ~[]E, E Number](dst []int, s S, keys []E) []int {
	x := Index[E]{}
	x.index.Keys = s // an Index with no structure searches as the functions do
	return x.FindBatch(dst, keys)
}

func batch[T any, E Number](dst []int, v arch.View[T, E], keys []E, side order.Side) []int {
	dst, pos := extend(dst, len(keys))
	if len(keys) >= search.MinBatch {
		search.Many(pos, v, keys, side)
		return dst
	}
	for j, key := range keys {
		pos[j], _ = search.One(v, key, side)
	}
	return dst
}

// extend returns dst with n more elements, and those n.
func extend(dst []int, n int) (all, added []int) {
	if n > cap(dst)-len(dst) {
		// Under -race, slices.Grow allocates twice.
		dst = append(make([]int, 0, len(dst)+max(n, len(dst))), dst...)
	}
	return dst[:len(dst)+n], dst[len(dst):][:n]
}
