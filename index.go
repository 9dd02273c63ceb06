package hybridsearch

import (
	"fmt"

	"github.com/hybridsearch/hybridsearch/internal/index"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// ErrUnsorted is wrapped by the error that [NewIndex] or a [File] returns for keys that do
// not ascend.
var ErrUnsorted = order.ErrUnsorted

// An Index speeds up many searches of the same keys, with a small structure beside
// them: a table that computes where a key is, if the keys are evenly spread or are many and
// follow a curve, and otherwise a B+ tree. A lookup takes O(log n) steps on any keys.
//
// An Index is safe to share between goroutines. The zero Index has no keys. Two Indexes of one slice are
// equal under [reflect.DeepEqual], and so are two of equal slices that each start an allocation.
type Index[E Number] struct {
	index index.Index[E]
}

// NewIndex builds an Index over s, in linear time. If s does not ascend, the
// error wraps [ErrUnsorted] and names the first position out of order.
//
// The Index refers to s, which it neither copies nor reorders. If s changes, during
// the call or afterwards, answers are unspecified, but still in range.
func NewIndex[S ~[]E, E Number](s S) (*Index[E], error) {
	if i := index.FirstDescent(s); i < len(s) {
		return nil, fmt.Errorf("%w: the key at position %d is less than the one before it", ErrUnsorted, i)
	}
	return &Index[E]{index.New(s)}, nil
}

// Len returns the number of keys in x.
func (x *Index[E]) Len() int { return len(x.index.Keys) }

// SizeBytes returns the memory that x holds, not counting the keys. It is at
// most an eighth of the keys' bytes, plus 16 KiB.
func (x *Index[E]) SizeBytes() int { return x.index.SizeBytes() }

// Search returns the first position of key, or where it would be inserted, and whether
// it is there. See the function [Search].
func (x *Index[E]) Search(key E) (i int, found bool) {
	return x.index.Lower(key)
}

// UpperBound returns the first position whose key is greater than key. See the
// function [UpperBound].
func (x *Index[E]) UpperBound(key E) int {
	i, _ := x.index.Floor(key)
	return i + 1
}

// EqualRange returns the bounds of the run that equals key. See the function
// [EqualRange].
func (x *Index[E]) EqualRange(key E) (lo, hi int) {
	lo, found := x.Search(key)
	if !found {
		return lo, lo
	}
	hi = lo + 1
	if hi == x.Len() || !order.Equal(x.index.Keys[hi], key) {
		return lo, hi
	}
	return lo, max(x.UpperBound(key), lo)
}

// Floor returns the last position whose key is not greater than key, or -1 and false.
// See the function [Floor].
func (x *Index[E]) Floor(key E) (i int, ok bool) {
	return x.index.Floor(key)
}

// Nearest returns the position of the key at the least distance from key, or -1 and
// false. See the function [Nearest].
func (x *Index[E]) Nearest(key E) (i int, ok bool) {
	i, found := x.Search(key)
	return nearest(x.index.Keys, key, i, found)
}

// SearchBatch appends to dst the position that [Index.Search] returns for each of keys.
// See the function [SearchBatch].
func (x *Index[E]) SearchBatch(dst []int, keys []E) []int {
	return x.index.Many(dst, keys, search.LowerBound)
}

// UpperBoundBatch is like [Index.SearchBatch], but appends what [Index.UpperBound]
// returns.
func (x *Index[E]) UpperBoundBatch(dst []int, keys []E) []int {
	return x.index.Many(dst, keys, search.UpperBound)
}

// FindBatch is like [Index.SearchBatch], but appends -1 for each key that is absent.
func (x *Index[E]) FindBatch(dst []int, keys []E) []int {
	return x.index.Many(dst, keys, search.IfFound)
}
