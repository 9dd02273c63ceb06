package kernel

import "unsafe"

// Keys is a read-only view of n keys that lie stride bytes apart: the elements
// of a slice, or one field of each. The zero value is empty.
type Keys[E Number] struct {
	first  unsafe.Pointer
	n      int
	stride int
}

// Slice returns a view of the elements of s.
func Slice[E Number](s []E) Keys[E] {
	return Keys[E]{unsafe.Pointer(unsafe.SliceData(s)), len(s), int(unsafe.Sizeof(s[0]))}
}

// Field returns a view of one field of every element of s, which must not be
// empty, given that field's address in s[0]. It reports false if the address is
// not that of a whole, aligned K inside s[0].
func Field[T any, K Number](s []T, field *K) (Keys[K], bool) {
	size := unsafe.Sizeof(s[0])
	// An address below the element wraps around to a huge offset.
	offset := uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(&s[0]))
	inside := offset < size && size-offset >= unsafe.Sizeof(*field)
	aligned := (uintptr(unsafe.Pointer(field))|size)%unsafe.Alignof(*field) == 0
	// If it is inside s[0], the same bytes of every other element are inside that.
	return Keys[K]{unsafe.Pointer(field), len(s), int(size)}, inside && aligned
}

// at returns key i. The caller guarantees 0 <= i < k.n.
func (k Keys[E]) at(i int) E {
	return *(*E)(unsafe.Add(k.first, i*k.stride))
}

// window returns the n keys from i on. The caller guarantees 0 <= i < i+n <= k.n.
func (k Keys[E]) window(i, n int) Keys[E] {
	return Keys[E]{unsafe.Add(k.first, i*k.stride), n, k.stride}
}
