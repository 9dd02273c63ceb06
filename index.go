package hybridsearch

import (
	"errors"
	"fmt"

	"github.com/hybridsearch/hybridsearch/internal/kernel"
)

// ErrUnsorted is wrapped by the error that [NewIndex] returns for keys that do
// not ascend.
var ErrUnsorted = errors.New("hybridsearch: keys are not sorted")

// An Index speeds up many searches of the same keys with a small table beside
// them, which adapts to however they are spread. It is safe to share between
// goroutines. The zero Index has no keys.
type Index[E Number] struct {
	table kernel.Table[E]
}

// NewIndex builds an Index over s, in linear time. If s does not ascend, the
// error wraps [ErrUnsorted] and names the first position out of order.
//
// The Index refers to s, which it neither copies nor reorders. If s changes
// afterwards, answers are unspecified, but still in range. An Index of 2^32 keys
// or more has no table: it works, at the speed of [Search] and [SearchBatch].
func NewIndex[S ~[]E, E Number](s S) (*Index[E], error) {
	for i := 1; i < len(s); i++ {
		if less(s[i], s[i-1]) {
			return nil, fmt.Errorf("%w: the key at position %d is less than the one before it", ErrUnsorted, i)
		}
	}
	return &Index[E]{kernel.NewTable(s)}, nil
}

// Search is the function [Search] over the keys of x.
func (x *Index[E]) Search(key E) (i int, found bool) {
	return x.table.Search(key, kernel.Lower)
}

// UpperBound is the function [UpperBound] over the keys of x.
func (x *Index[E]) UpperBound(key E) int {
	i, _ := x.table.Search(key, kernel.Upper)
	return i
}

// SearchBatch is the function [SearchBatch] over the keys of x.
func (x *Index[E]) SearchBatch(dst []int, keys []E) []int {
	if len(keys) < kernel.MinBatch {
		for _, key := range keys {
			i, _ := x.Search(key)
			dst = append(dst, i)
		}
		return dst
	}
	dst, pos := extend(dst, len(keys))
	x.table.SearchBatch(pos, keys)
	return dst
}

// SizeBytes returns the memory that x holds, not counting the keys. It is at
// most an eighth of the keys' bytes, plus 16 KiB.
func (x *Index[E]) SizeBytes() int {
	return x.table.SizeBytes()
}
