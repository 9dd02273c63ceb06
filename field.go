package hybridsearch

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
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
	return searchField(s, key, field, order.Lower)
}

// UpperBoundField is like [SearchField], but returns what [UpperBound] does.
func UpperBoundField[S ~[]T, T any, K Number](s S, key K, field func(*T) *K) int {
	i, _ := searchField(s, key, field, order.Upper)
	return i
}

// SearchFieldBatch is like [SearchBatch], over the field that [SearchField] takes.
func SearchFieldBatch[S ~[]T, T any, K Number](dst []int, s S, keys []K, field func(*T) *K) []int {
	return fieldBatch(dst, s, keys, field, order.Lower)
}

// UpperBoundFieldBatch is like [SearchFieldBatch], but appends what [UpperBoundField]
// returns.
func UpperBoundFieldBatch[S ~[]T, T any, K Number](dst []int, s S, keys []K, field func(*T) *K) []int {
	return fieldBatch(dst, s, keys, field, order.Upper)
}

// inline is as in package arch.
func inline[F ~func()](f F) { f() }

func searchField[T any, K Number](s []T, key K, field func(*T) *K, side order.Side) (i int, found bool) {
	inline(func() {
		if len(s) == 0 {
			return
		}
		if v, ok := arch.FieldView(s, field(&s[0])); ok {
			i, found = search.One(v, key, side)
		} else {
			i, found = searchIndirect(s, key, field, side)
		}
	})
	return
}

func fieldBatch[T any, K Number](dst []int, s []T, keys []K, field func(*T) *K, side order.Side) []int {
	if len(s) > 0 {
		if v, ok := arch.FieldView(s, field(&s[0])); ok {
			return batch(dst, v, keys, side)
		}
	}
	dst, pos := extend(dst, len(keys))
	for j, key := range keys {
		pos[j], _ = searchIndirect(s, key, field, side)
	}
	return dst
}

// searchIndirect searches by a field outside the element.
func searchIndirect[T any, K Number](s []T, key K, field func(*T) *K, side order.Side) (i int, found bool) {
	if side == order.Upper {
		return sort.Search(len(s), func(j int) bool { return less(key, *field(&s[j])) }), false
	}
	i = sort.Search(len(s), func(j int) bool { return !less(*field(&s[j]), key) })
	return i, i < len(s) && order.Equal(*field(&s[i]), key)
}
