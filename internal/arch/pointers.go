package arch

import (
	"reflect"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Pointers is a slice of pointers to structs, each of which has a key of type E at the same offset.
// Reading the keys at that offset is faster than calling the accessor (BenchmarkPointers).
type Pointers[E Key] struct {
	first  unsafe.Pointer
	n      int
	offset uintptr
}

// PointersOf returns the keys behind s, which must not be empty, given the address of the first key. The
// keys are safe to read only if AreInside says so. That is a separate function because one function
// for both would not inline.
func PointersOf[T any, E Key](s []T, first *E) Pointers[E] {
	if unsafe.Sizeof(s[0]) != unsafe.Sizeof(first) || unsafe.Alignof(s[0]) != unsafe.Alignof(first) {
		return Pointers[E]{}
	}
	pointers := unsafe.Pointer(unsafe.SliceData(s))
	return Pointers[E]{pointers, len(s), uintptr(unsafe.Pointer(first)) - *(*uintptr)(pointers)}
}

// AreInside reports whether the first key lies wholly inside the struct that the first pointer leads
// to, given the size of that struct. If so, the same offset is safe in every other struct.
func (p Pointers[E]) AreInside(size uintptr) bool {
	return p.offset < size && p.offset+unsafe.Sizeof(*(*E)(nil)) <= size
}

// PointeeSize returns the size of what p points to, or 0 if p is not a pointer. For a type parameter, only
// reflection can tell. A generic function would be compiled in the user's package, where package reflect
// does not inline.
func PointeeSize(p any) uintptr {
	if t := reflect.TypeOf(p); t != nil && t.Kind() == reflect.Pointer {
		return t.Elem().Size()
	}
	return 0
}

// Len returns the number of keys.
func (p Pointers[E]) Len() int { return p.n }

// At returns key i. The caller guarantees 0 <= i < p.Len(). If pointer i is nil, At returns zero: only
// the accessor can tell whether that element has a key.
func (p Pointers[E]) At(i int) (key E) {
	object := *(*unsafe.Pointer)(unsafe.Add(p.first, uintptr(i)*unsafe.Sizeof(p.offset)))
	if object != nil {
		key = *(*E)(unsafe.Add(object, p.offset))
	}
	return key
}

// BisectPointerLanes sets each lane to the lower or upper bound of its key.
func BisectPointerLanes[E Key](l *Lanes[E], p Pointers[E], side Side) {
	at := l.At[:l.N]
	keys := l.Keys[:len(at)]
	clear(at)
	var probed [MaxLanes]E
	for m := uint(p.n) + 1; m > 1; m -= nearHalf(m) {
		// Load in a loop of its own: the shorter that loop, the more of its cache misses overlap.
		half := int(nearHalf(m))
		for j, i := range at {
			probed[j] = p.At(i + half - 1)
		}
		// Each lane moves by half if order.Precedes(v, keys[j], side), which is written here without branches.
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
