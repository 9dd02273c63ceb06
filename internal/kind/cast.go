package kind

import "unsafe"

// As returns key as another type, which must have the same representation.
func As[To, E Key](key E) To { return *(*To)(unsafe.Pointer(&key)) }

// FromInt converts i to E, which must be a number.
func FromInt[E Key](i int64) E { return (E /* vet */)(i) }

// Bits returns the representation of a number, with zeros above its own size.
func Bits[E Key](key E) uint64 {
	p := unsafe.Pointer(&key)
	switch unsafe.Sizeof(key) {
	case 1:
		return uint64(*(*uint8)(p))
	case 2:
		return uint64(*(*uint16)(p))
	case 4:
		return uint64(*(*uint32)(p))
	default:
		return *(*uint64)(p)
	}
}

// Target returns the number whose lower bound is the wanted bound of key: key itself, or for an upper
// bound the least number that is greater. So the inner loops need only find lower bounds.
//
// It reports false if there is no such number to rely on, and the caller must then compare with key
// itself. That is so for a NaN, and for the upper bounds of the greatest value and of a float zero. The
// number after zero is subnormal, and a thread that C code has set to flush subnormals takes it for
// zero. Testing the thread's mode would not do, since a goroutine can move to another thread.
//
// Target does no arithmetic on floats. Once inlined, an addition could fuse with a multiplication in
// the caller, and see a value that key never had.
func Target[E Key, B ~bool](key E, upper B) (target E, ok bool) {
	// The next float is one step up in the representation if key is positive, and one step down if it
	// is negative. Either zero takes the wrong step on purpose.
	p, big := unsafe.Pointer(&target), floatLimit // two statements would exceed the inliner's budget
	switch {
	case !bool(upper):
		return key, key == key
	case (E /* vet */)(big)+E('\x01') != (E /* vet */)(big): // !IsFloat
		target = key + E('\x01')
	case unsafe.Sizeof(key) == 4:
		bits := *(*int32)(unsafe.Pointer(&key))
		*(*int32)(p) = bits + ((bits-1)>>31 | 1)
	default:
		bits := *(*int64)(unsafe.Pointer(&key))
		*(*int64)(p) = bits + ((bits-1)>>63 | 1)
	}
	// The greatest integer has wrapped around, and +Inf has become a NaN.
	return target, target > key
}

// Difference returns to-from for numbers of 4 or 8 bytes, in code that must also compile for
// strings. It takes integers as signed, so it is wrong if they are over half their range apart.
func Difference[E Key](from, to E) float64 {
	big := floatLimit
	x := (E /* vet */)(big)
	a := unsafe.Pointer(&from)
	b := unsafe.Pointer(&to)
	switch {
	case x+E('\x01') != x && unsafe.Sizeof(x) == 4: // the first test is !IsFloat
		return float64(*(*int32)(b) - *(*int32)(a))
	case x+E('\x01') != x:
		return float64(*(*int64)(b) - *(*int64)(a))
	case unsafe.Sizeof(x) == 4:
		return float64(*(*float32)(b) - *(*float32)(a))
	default:
		return *(*float64)(b) - *(*float64)(a)
	}
}

// IsSlice reports whether K, which must be a slice or an array of bytes, is a slice.
func IsSlice[K any]() bool { return unsafe.Alignof(*(*K)(nil)) > 1 }

// StringOf returns the bytes of a slice or an array of bytes, without copying them. The string is
// valid only while those bytes do not change.
func StringOf[K any](key *K) string {
	if unsafe.Alignof(*key) > 1 { // as in IsSlice; a slice's header starts as a string's does
		return *(*string)(unsafe.Pointer(key))
	}
	return unsafe.String((*byte)(unsafe.Pointer(key)), unsafe.Sizeof(*key))
}

// BytesOf returns the bytes of an array of bytes, without copying them.
func BytesOf[K any](key *K) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(key)), unsafe.Sizeof(*key))
}

// Same returns a == b. It is for keys that are close together in sorted lists. Such strings mostly share
// their beginnings, so Same compares their last bytes before it makes the call that compares them whole.
func Same[E Key](a, b E) bool {
	if unsafe.Sizeof(a) > 8 {
		x := *(*string)(unsafe.Pointer(&a))
		y := *(*string)(unsafe.Pointer(&b))
		last := len(x) - 1
		return len(x) == len(y) && (last < 0 || x[last] == y[last] && x == y)
	}
	return a == b
}
