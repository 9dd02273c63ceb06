package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// These functions count a few keys without a branch. They have no loops, so that they inline, and they
// add bytes, which takes fewer instructions than adding ints.

// count3 returns how many of three keys, from p on at a stride, are less than key.
func count3[E Key](p unsafe.Pointer, stride int, key E) int {
	var a, b, c uint8
	if *(*E)(p) < key {
		a = 1
	}
	if *(*E)(unsafe.Add(p, stride)) < key {
		b = 1
	}
	if *(*E)(unsafe.Add(p, 2*stride)) < key {
		c = 1
	}
	return int(a + b + c)
}

// CountSpaced is count3 for s[from], s[from+step] and s[from+2*step], which the caller guarantees to exist. It does not
// call count3, since that would make its caller load a dictionary.
func CountSpaced[E Key](s []E, from, step int, key E) int {
	p := unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), from*int(unsafe.Sizeof(key)))
	var a, b, c uint8
	if *(*E)(p) < key {
		a = 1
	}
	if *(*E)(unsafe.Add(p, step*int(unsafe.Sizeof(key)))) < key {
		b = 1
	}
	if *(*E)(unsafe.Add(p, 2*step*int(unsafe.Sizeof(key)))) < key {
		c = 1
	}
	return int(a + b + c)
}

// count4 is count3 for four keys.
func count4[E Key](p unsafe.Pointer, stride int, key E) int {
	var a, b, c, d uint8
	if *(*E)(p) < key {
		a = 1
	}
	if *(*E)(unsafe.Add(p, stride)) < key {
		b = 1
	}
	if *(*E)(unsafe.Add(p, 2*stride)) < key {
		c = 1
	}
	if *(*E)(unsafe.Add(p, 3*stride)) < key {
		d = 1
	}
	return int((a + b) + (c + d))
}

// ScanKeys is the number of keys that Scan takes. It follows from the method: eight groups of four keys.
const ScanKeys = 32

// Scan returns how many of the ScanKeys keys that start at position from are less than key. The caller
// guarantees that v has those keys.
func Scan[T any, E Key](v View[T, E], from int, key E) int {
	// Every fourth key picks a group of four.
	stride := v.Stride()
	p := unsafe.Add(v.first, from*stride)
	i := 4 * (count3(unsafe.Add(p, 3*stride), 4*stride, key) + count4(unsafe.Add(p, 15*stride), 4*stride, key))
	return i + count4(unsafe.Add(p, i*stride), stride, key)
}

// CountThree returns how many of the three keys that start at position from are less than key. The
// caller guarantees that v has those keys, and that T is AnyStride.
func (v View[T, E]) CountThree(from int, key E) int {
	return count3(unsafe.Add(v.first, from*v.stride), v.stride, key)
}

// EndsWithinFour reports whether s[from+3] exists and is not less than key, which puts the lower bound
// of key among the next four positions. From must be in [0, len(s)].
func EndsWithinFour[E Key](s []E, from int, key E) bool {
	return len(s)-from >= 4 &&
		!(*(*E)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), (from+3)*int(unsafe.Sizeof(key)))) < key)
}

// PassThree returns from plus the number of keys in s[from:from+3] that are less than key. If
// EndsWithinFour is true, that is the lower bound of key.
func PassThree[E Key](s []E, from int, key E) int {
	p := unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), from*int(unsafe.Sizeof(key)))
	return from + count3(p, int(unsafe.Sizeof(key)), key)
}

// FewKeys is the most keys that InFew takes. It follows from the method: two steps, and then a group of four.
const FewKeys = 16

// InFew is BisectGo for up to FewKeys keys. It takes less time than a call of assembly.
//
//go:nocheckptr
func InFew[T any, E Key](v View[T, E], key E) (i int, found bool) {
	p := v.first
	stride := v.Stride()
	last := v.n - 1
	switch {
	case last >= 8:
		// Two steps pick a group of four.
		i = (last - 7) * order.OneIf(load[E](p, (last-8)*stride) < key)
		i += 4 * order.OneIf(load[E](p, (i+3)*stride) < key)
	case last >= 4:
		i = (last - 3) * order.OneIf(load[E](p, (last-4)*stride) < key)
	case last == 3:
	case last < 0:
		return 0, false
	case last < 2:
		// With one key, a and b are the same and last is 0, so b adds nothing.
		a := load[E](p, 0)
		b := load[E](p, last*stride)
		i = order.OneIf(a < key)
		return i + i&last&order.OneIf(b < key), order.OneIf(a == key)|i&order.OneIf(b == key) != 0
	default:
		i = count3(p, stride, key)
		return i, load[E](p, min(i, last)*stride) == key
	}
	// The answer is one of the next four positions, or the end.
	i += count3(unsafe.Add(p, i*stride), stride, key)
	next := load[E](p, i*stride)
	return i + order.OneIf(next < key), next == key
}
