package hybridsearch

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/kernel"
)

// SearchField needs field to return a pointer to the same stored field of
// whichever element it is given. It is [Search] over that field, by which s must
// ascend.
//
// If the field lies inside the element, SearchField calls field once, to learn
// its offset, and runs the loops of Search. If not, as in a slice of pointers, it
// calls field for each probe. An accessor that picks among fields or computes a
// value gets an unspecified answer, though a memory-safe one; for such keys use
// [sort.Search].
func SearchField[S ~[]T, T any, K Number](s S, key K, field func(*T) *K) (i int, found bool) {
	if len(s) == 0 {
		return 0, false
	}
	if place, ok := kernel.FieldPlace(&s[0], field(&s[0])); ok {
		return kernel.Search(s, place, key, kernel.Lower)
	}
	return searchIndirect(s, key, field)
}

// searchIndirect is SearchField for a field outside the element.
func searchIndirect[T any, K Number](s []T, key K, field func(*T) *K) (i int, found bool) {
	i = sort.Search(len(s), func(j int) bool { return !less(*field(&s[j]), key) })
	return i, i < len(s) && kernel.Equal(*field(&s[i]), key)
}

// UpperBoundField needs field to return a pointer to the same stored field of
// whichever element it is given. It is [UpperBound] over that field, and is
// otherwise like [SearchField].
func UpperBoundField[S ~[]T, T any, K Number](s S, key K, field func(*T) *K) int {
	next, ok := kernel.Successor(key)
	if !ok {
		return len(s)
	}
	i, _ := SearchField(s, next, field)
	return i
}
