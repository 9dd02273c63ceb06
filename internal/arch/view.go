package arch

import "unsafe"

// A View is keys of type E, one in each of some adjacent elements of type T.
type View[T any, E Number] struct {
	first unsafe.Pointer
	n     int
}

// ViewOf returns a view of the elements of s.
func ViewOf[E Number](s []E) View[E, E] {
	return View[E, E]{unsafe.Pointer(unsafe.SliceData(s)), len(s)}
}

// FieldView returns a view of one field of s, given its address in s[0]. It reports
// false if that is not a whole, aligned E inside s[0]. If it is, the same bytes of
// any other element are inside that element, and so are safe to read.
func FieldView[T any, E Number](s []T, field *E) (View[T, E], bool) {
	// An address below the element wraps around to a huge offset.
	offset := uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(&s[0]))
	return View[T, E]{unsafe.Pointer(field), len(s)},
		unsafe.Sizeof(s[0]) >= unsafe.Sizeof(*field) && offset <= unsafe.Sizeof(s[0])-unsafe.Sizeof(*field) &&
			(uintptr(unsafe.Pointer(field))|unsafe.Sizeof(s[0]))%unsafe.Alignof(*field) == 0
}

// Len returns the number of keys.
func (v View[T, E]) Len() int { return v.n }

// Stride returns the number of bytes from one key to the next, a constant.
func (View[T, E]) Stride() int { return int(unsafe.Sizeof(*(*T)(nil))) }

// At returns key i. The caller guarantees 0 <= i < v.Len().
func (v View[T, E]) At(i int) E {
	return *(*E)(unsafe.Add(v.first, i*int(unsafe.Sizeof(*(*T)(nil)))))
}

// Window returns n keys from i on. The caller guarantees that they are in v, and
// that i < v.Len() even if n is 0: a pointer past the end would mislead the collector.
func (v View[T, E]) Window(i, n int) View[T, E] {
	return View[T, E]{unsafe.Add(v.first, i*int(unsafe.Sizeof(*(*T)(nil)))), n}
}

// Slice returns the keys as a slice, if they are adjacent.
func (v View[T, E]) Slice() (s []E, ok bool) {
	if !v.adjacent() {
		return nil, false
	}
	return unsafe.Slice((*E)(v.first), v.n), true
}

func (View[T, E]) adjacent() bool { return unsafe.Sizeof(*(*T)(nil)) == unsafe.Sizeof(E(0)) }
