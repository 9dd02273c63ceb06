package kind

import "unsafe"

// As returns key as another type, which must have the same representation.
func As[To, E Key](key E) To { return *(*To)(unsafe.Pointer(&key)) }

// FromInt converts i to E, which must be a number.
func FromInt[E Key](i int64) E { return (E /* vet */)(i) }

// Bits returns the representation of a number, with zeros above its own size.
func Bits[E Key](key E) uint64 {
	switch p := unsafe.Pointer(&key); unsafe.Sizeof(key) {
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

// Next returns the least number that is greater than key, and whether there is one. Key must not be NaN.
//
// It does no arithmetic on floats. Once inlined, an addition could fuse with a
// multiplication in the caller, and see a value that key never had.
func Next[E Key](key E) (next E, ok bool) {
	if key != next { // so that -0 becomes +0
		next = key
	}
	// The next float is one step up in the representation if the sign bit is clear, and one step down if not.
	switch p, big := unsafe.Pointer(&next), floatLimit; {
	case (E /* vet */)(big)+E('\x01') != (E /* vet */)(big): // !IsFloat
		next = key + E('\x01')
	case unsafe.Sizeof(key) == 4:
		*(*int32)(p) += *(*int32)(p)>>31 | 1
	default:
		*(*int64)(p) += *(*int64)(p)>>63 | 1
	}
	// The greatest integer has wrapped around, and +Inf has become a NaN.
	return next, next > key
}

// Difference returns to-from for numbers of 4 or 8 bytes, in code that must also compile for
// strings. It takes integers as signed, so it is wrong if they are over half their range apart.
func Difference[E Key](from, to E) float64 {
	big := floatLimit
	switch a, b, x := unsafe.Pointer(&from), unsafe.Pointer(&to), (E /* vet */)(big); {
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
