package arch

import (
	"reflect"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Pointers is keys of type E, each at the same offset in what a pointer leads to. Reading them
// directly is faster than calling the accessor (BenchmarkPointers).
type Pointers[E Key] struct {
	first  unsafe.Pointer
	n      int
	offset uintptr
}

// PointersOf returns the keys behind s, given the address of the first. T must be a pointer, or be as large.
// The keys are safe to read only if AreInside says so. One function for both would not inline.
func PointersOf[T any, E Key](s []T, first *E) Pointers[E] {
	pointers := unsafe.Pointer(unsafe.SliceData(s))
	return Pointers[E]{pointers, len(s), uintptr(unsafe.Pointer(first)) - *(*uintptr)(pointers)}
}

// AreInside reports whether the first key is a whole E inside what the first pointer leads to,
// given the size of that. Then the same bytes are inside what any other pointer leads to.
func (p Pointers[E]) AreInside(size uintptr) bool {
	return p.offset < size && p.offset+unsafe.Sizeof(*(*E)(nil)) <= size
}

// PointeeSize returns the size of what p points to, or 0 if it is not a pointer. Nothing but
// reflection tells that of a type parameter.
func PointeeSize(p any) uintptr {
	if t := reflect.TypeOf(p); t != nil && t.Kind() == reflect.Pointer {
		return t.Elem().Size()
	}
	return 0
}

// Len returns the number of keys.
func (p Pointers[E]) Len() int { return p.n }

// At returns key i. The caller guarantees 0 <= i < p.Len().
// For a nil pointer it panics as a field selector would, before any arithmetic on
// that pointer, which -d=checkptr would not forgive.
func (p Pointers[E]) At(i int) E {
	object := *(*unsafe.Pointer)(unsafe.Add(p.first, uintptr(i)*unsafe.Sizeof(p.offset)))
	if object == nil {
		_ = *(*byte)(object)
		panic("unreachable")
	}
	return *(*E)(unsafe.Add(object, p.offset))
}

// BisectPointerLanes sets each lane to the position of one side of its key.
func BisectPointerLanes[E Key](l *Lanes[E], p Pointers[E], side Side) {
	at := l.At[:l.N]
	keys := l.Keys[:len(at)]
	clear(at)
	var probed [MaxLanes]E
	for m := uint(p.n) + 1; m > 1; m -= nearHalf(m) {
		// The shorter the loop that misses the cache, the more of its misses overlap.
		half := int(nearHalf(m))
		for j, i := range at {
			probed[j] = p.At(i + half - 1)
		}
		if side == order.Upper {
			for j, v := range probed[:len(at)] {
				at[j] += half & -(order.OneIf(v <= keys[j]) | order.OneIf(order.IsNaN(v)))
			}
		} else {
			for j, v := range probed[:len(at)] {
				at[j] += half & -(order.OneIf(!(v >= keys[j])) &^ order.OneIf(order.IsNaN(keys[j])))
			}
		}
	}
}
