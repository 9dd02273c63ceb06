package kernel

import "unsafe"

// A Place says where in each element of a slice its key is: so many bytes from
// the start. It must be Whole or come from FieldPlace, for the same types.
type Place uintptr

// Whole is the place of a key that is the element itself.
const Whole Place = 0

// FieldPlace returns the place of *field in *elem. It reports false if field does
// not point to a whole, aligned E inside *elem. If it does, the same bytes of any
// other element are inside that element, and so are safe to read.
func FieldPlace[T any, E Number](elem *T, field *E) (Place, bool) {
	size, need := unsafe.Sizeof(*elem), unsafe.Sizeof(*field)
	// An address below the element wraps around to a huge offset.
	offset := uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(elem))
	return Place(offset), size >= need && offset <= size-need &&
		(uintptr(unsafe.Pointer(field))|size)%unsafe.Alignof(*field) == 0
}

// A view is n keys of type E, one in each of n adjacent elements of type T.
type view[T any, E Number] struct {
	first unsafe.Pointer
	n     int
}

// viewOf returns a view of the elements of s.
func viewOf[E Number](s []E) view[E, E] {
	return view[E, E]{unsafe.Pointer(unsafe.SliceData(s)), len(s)}
}

// stride returns the number of bytes from one key to the next, a constant.
func (view[T, E]) stride() int { return int(unsafe.Sizeof(*(*T)(nil))) }

// addr returns the address of key i. The caller guarantees 0 <= i < v.n.
func (v view[T, E]) addr(i int) unsafe.Pointer {
	return unsafe.Add(v.first, i*int(unsafe.Sizeof(*(*T)(nil))))
}

// at returns key i. The caller guarantees 0 <= i < v.n.
func (v view[T, E]) at(i int) E {
	return *(*E)(unsafe.Add(v.first, i*int(unsafe.Sizeof(*(*T)(nil)))))
}
