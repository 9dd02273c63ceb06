package arch

import "unsafe"

// A View is n keys of type E that lie a fixed number of bytes apart, the stride. For a plain slice T
// is E, and the stride is a constant. For a field of structs T is AnyStride, and the stride is stored,
// so that the code for fields is compiled once and not for each type of struct.
//
// Each method works out the stride itself and does not call Stride, because a generic function that
// calls another loads its dictionary of types, even when both are inlined.
type View[T any, E Key] struct {
	first     unsafe.Pointer
	n, stride int
}

// AnyStride is the T of a View whose stride is not a constant.
type AnyStride = struct{}

// ViewOf returns a view of the elements of s.
func ViewOf[E Key](s []E) View[E, E] {
	return View[E, E]{first: unsafe.Pointer(unsafe.SliceData(s)), n: len(s)}
}

// StridedOf is ViewOf for code that takes any stride.
func StridedOf[E Key](s []E) View[AnyStride, E] {
	return View[AnyStride, E]{unsafe.Pointer(unsafe.SliceData(s)), len(s), int(unsafe.Sizeof(s[0]))}
}

// ViewAt returns a view of n keys at a stride. The caller guarantees that they exist.
func ViewAt[E Key](first *E, n, stride int) View[AnyStride, E] {
	return View[AnyStride, E]{unsafe.Pointer(first), n, stride}
}

// IsInside reports whether field points to a whole, aligned K inside element. If so, a K at the same
// offset in any other element of the slice is also safe to read.
func IsInside[T, K any](element *T, field *K) bool {
	// An address below the element wraps around to a huge offset.
	offset := uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(element))
	return unsafe.Sizeof(*element) >= unsafe.Sizeof(*field) &&
		offset <= unsafe.Sizeof(*element)-unsafe.Sizeof(*field) &&
		(uintptr(unsafe.Pointer(field))|unsafe.Sizeof(*element))%unsafe.Alignof(*field) == 0
}

// FieldView returns a view of one field of s, given the field's address in s[0]. It also reports
// whether the field lies inside the element. If not, the view must not be used.
func FieldView[T any, E Key](s []T, field *E) (View[AnyStride, E], bool) {
	return View[AnyStride, E]{unsafe.Pointer(field), len(s), int(unsafe.Sizeof(s[0]))}, IsInside(&s[0], field)
}

// Strings returns v, whose keys must be strings, as a view of plain ones.
func (v View[T, E]) Strings() Strings { return Strings(v) }

// First returns the address of the first key, for a routine.
func (v View[T, E]) First() unsafe.Pointer { return v.first }

// Len returns the number of keys.
func (v View[T, E]) Len() int { return v.n }

// Stride returns the number of bytes from one key to the next.
func (v View[T, E]) Stride() int {
	if unsafe.Sizeof(*(*T)(nil)) == 0 {
		return v.stride
	}
	return int(unsafe.Sizeof(*(*T)(nil)))
}

// At returns key i. The caller guarantees 0 <= i < v.Len().
func (v View[T, E]) At(i int) E {
	if unsafe.Sizeof(*(*T)(nil)) == 0 {
		return *(*E)(unsafe.Add(v.first, i*v.stride))
	}
	return *(*E)(unsafe.Add(v.first, i*int(unsafe.Sizeof(*(*T)(nil)))))
}

// Window returns n keys from i on. The caller guarantees that they are in v, and
// that i < v.Len() even if n is 0: a pointer past the end would mislead the collector.
func (v View[T, E]) Window(i, n int) View[T, E] {
	return View[T, E]{unsafe.Add(v.first, i*v.Stride()), n, v.stride}
}

// Adjacent reports whether there is nothing between the keys.
func (v View[T, E]) Adjacent() bool {
	return unsafe.Sizeof(*(*T)(nil)) != 0 || v.stride == int(unsafe.Sizeof(*(*E)(nil)))
}

// Slice returns the keys, which must be adjacent.
func (v View[T, E]) Slice() []E { return unsafe.Slice((*E)(v.first), v.n) }

// BytesAt returns n bytes from first on. The caller guarantees that they are in one slice.
func BytesAt[K any](first *K, n int) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(first)), n) }

// ElementAt returns the element at a byte offset in s. The caller guarantees that one starts there.
func ElementAt[T any](s []T, offset int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), offset))
}
