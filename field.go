package hybridsearch

import (
	"golang.org/x/exp/constraints"

	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// SearchField returns what [Search] does, over the keys that field points to, by which
// the elements of s must ascend.
//
// If field points to the same field of each element, or of what each element that is a pointer leads
// to, SearchField reads the keys directly. It then usually calls field three times: once to learn the
// offset, and twice to prove the answer. Leading NaNs, and the upper bound of a float zero or of the
// greatest value, can take a call for each probe. So does any other accessor, such as one that picks
// among fields. [sort.Search] is faster with such an accessor, among a few elements, and on most slices
// of pointers.
func SearchField[S ~[]T, T any, K constraints.Ordered](s S, key K, field func(*T) *K) (i int, found bool) {
	return search.Field(s, key, field, order.Lower)
}

// UpperBoundField is like [SearchField], but returns what [UpperBound] does.
func UpperBoundField[S ~[]T, T any, K constraints.Ordered](s S, key K, field func(*T) *K) int {
	i, _ := search.Field(s, key, field, order.Upper)
	return i
}

// SearchFieldBatch is like [SearchBatch], over the field that [SearchField] takes.
func SearchFieldBatch[S ~[]T, T any, K constraints.Ordered](dst []int, s S, keys []K, field func(*T) *K) []int {
	return search.InField(dst, s, keys, field, search.LowerBound)
}

// UpperBoundFieldBatch is like [SearchFieldBatch], but appends what [UpperBoundField]
// returns.
func UpperBoundFieldBatch[S ~[]T, T any, K constraints.Ordered](dst []int, s S, keys []K, field func(*T) *K) []int {
	return search.InField(dst, s, keys, field, search.UpperBound)
}

// A ByteKey is a key that ascends as [bytes.Compare] orders it: an id, an address or a hash.
type ByteKey interface {
	~[]byte | ~[4]byte | ~[6]byte | ~[8]byte | ~[12]byte | ~[16]byte | ~[20]byte | ~[32]byte | ~[64]byte
}

// SearchBytesField is like [SearchField], for a field that is a slice or an array of bytes.
// To search a plain slice of such keys, let field return its argument.
//
// It compares whole keys, so unlike [SearchBytes] it takes no key as a prefix. A nil slice
// equals an empty one. In a slice of pointers, it calls field for each probe.
func SearchBytesField[S ~[]T, T any, K ByteKey](s S, key K, field func(*T) *K) (i int, found bool) {
	return search.BytesField(s, key, field, order.Lower)
}

// UpperBoundBytesField is like [SearchBytesField], but returns what [UpperBound] does.
func UpperBoundBytesField[S ~[]T, T any, K ByteKey](s S, key K, field func(*T) *K) int {
	i, _ := search.BytesField(s, key, field, order.Upper)
	return i
}
