package arch

import (
	"reflect"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Pointers is keys of type E, each at the same offset in what a pointer leads to. Reading
// one through a nil pointer panics, since the offset is within the first page.
type Pointers[E Key] struct {
	first  unsafe.Pointer
	n      int
	offset uintptr
}

// PointersOf returns the keys behind s, given the address of the first. They are safe to read
// only if AreInside says so. One function for both would not inline, and would cost a lookup in a few
// keys a tenth of its speed.
func PointersOf[T any, E Key](s []T, field *E) (p Pointers[E]) {
	if RaceDetector || unsafe.Sizeof(s[0]) != unsafe.Sizeof(p.first) {
		return Pointers[E]{offset: pageBytes}
	}
	first := unsafe.Pointer(&s[0])
	return Pointers[E]{first, len(s), uintptr(unsafe.Pointer(field)) - *(*uintptr)(first)}
}

// AreInside reports whether the first key is a whole E inside what the first pointer leads to,
// given the size of that. Then the same bytes are inside what any other leads to.
func (p Pointers[E]) AreInside(size uintptr) bool {
	return p.offset < pageBytes && p.offset+unsafe.Sizeof(*(*E)(nil)) <= min(size, pageBytes)
}

// PointeeSize returns the size of what p points to, or 0 if it is not a pointer. Nothing but
// reflection tells that of a type parameter.
func PointeeSize(p any) uintptr {
	if t := reflect.TypeOf(p); t != nil && t.Kind() == reflect.Pointer {
		return t.Elem().Size()
	}
	return 0
}

func (p Pointers[E]) at(i int) E {
	return *(*E)(unsafe.Add(*(*unsafe.Pointer)(unsafe.Add(p.first, uintptr(i)*unsafe.Sizeof(p.first))), p.offset))
}

// The processor reads ahead where it guesses at a branch. That beats a loop that cannot
// prefetch from guessInGo keys on, which are seldom all in cache (BenchmarkPointers).
const guessInGo = 8192

// BisectPointers returns the position of one side of key, which must not be NaN, and for the
// lower side whether it is there. There must be a pointer.
//
//go:noinline
func BisectPointers[E Key](p Pointers[E], key E, side Side) (i int, found bool) {
	if !kind.IsString[E]() && side == order.Upper {
		var ok bool
		if key, ok = kind.Next(key); !ok {
			return p.n, false
		}
	}
	switch {
	case kind.IsString[E]() || p.n >= guessInGo:
		upper := kind.IsString[E]() && side == order.Upper // a constant, for numbers
		for hi := p.n; i < hi; {
			if mid := int(uint(i+hi) >> 1); order.BeforeOrNaN(p.at(mid), key, Side(upper)) {
				i = mid + 1
			} else {
				hi = mid
			}
		}
	default:
		// Invariant: the answer is one of the m positions from i on.
		for m := uint(p.n) + 1; m > 1; m -= m >> 1 {
			half := int(m >> 1)
			i += half * order.OneIf(!(p.at(i+half-1) >= key))
		}
	}
	return i, i < p.n && p.at(i) == key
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
			probed[j] = p.at(i + half - 1)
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
