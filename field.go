package hybridsearch

import (
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// SearchField returns what [Search] does, over one field of the elements of s, by
// which they must ascend. Field must return a pointer to the same stored field of
// whichever element it is given.
//
// If the field lies inside the element, SearchField calls field once, to learn
// its offset, and runs the loops of Search. If not, as in a slice of pointers, it
// calls field for each probe. An accessor that picks among fields or computes a
// value gets an unspecified answer, though a memory-safe one; for such keys use
// [sort.Search].
func SearchField[S ~[]T, T any, K Number](s S, key K, field func(*T) *K) (i int, found bool) {
	return search.Field(s, key, field, order.Lower)
}

// UpperBoundField is like [SearchField], but returns what [UpperBound] does.
func UpperBoundField[S ~[]T, T any, K Number](s S, key K, field func(*T) *K) int {
	i, _ := search.Field(s, key, field, order.Upper)
	return i
}

// SearchFieldBatch is like [SearchBatch], over the field that [SearchField] takes.
func SearchFieldBatch[S ~[]T, T any, K Number](dst []int, s S, keys []K, field func(*T) *K) []int {
	return search.InField(dst, s, keys, field, search.LowerBound)
}

// UpperBoundFieldBatch is like [SearchFieldBatch], but appends what [UpperBoundField]
// returns.
func UpperBoundFieldBatch[S ~[]T, T any, K Number](dst []int, s S, keys []K, field func(*T) *K) []int {
	return search.InField(dst, s, keys, field, search.UpperBound)
}
