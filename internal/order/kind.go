package order

import "unsafe"

// The questions about a type have no type switch, so they hold for named types too, and
// the compiler reduces each to a constant. None calls another: even when inlined, a
// generic function that does so loads its dictionary of types.

// A Kind tells apart the types of key that need different instructions.
type Kind uint

// The kinds. That of a number is its size in bytes, plus signedKind if it has negative
// values, plus floatKind if it is a float.
const (
	signedKind, floatKind Kind = 8, 8

	Uint8   Kind = 1
	Uint16  Kind = 2
	Uint32  Kind = 4
	Uint64  Kind = 8
	Int8         = Uint8 + signedKind
	Int16        = Uint16 + signedKind
	Int32        = Uint32 + signedKind
	Int64        = Uint64 + signedKind
	Float32      = Int32 + floatKind
	Float64      = Int64 + floatKind
)

// tooManyDigits is a number to which no float can add one. Converting it to a Key takes
// parentheses, or vet would warn of what that does to a string, for which it never runs.
const tooManyDigits int64 = 1 << 53

// KindOf returns the kind of E, which must be a number.
func KindOf[E Key]() Kind {
	big, minusOne := tooManyDigits, rune(-1)
	x := (E)(big)
	k := Kind(unsafe.Sizeof(x))
	if E(minusOne) < E('\x00') {
		k += signedKind
	}
	if x+E('\x01') == x {
		k += floatKind
	}
	return k
}

// IsString reports whether E is a string type. A 32-bit port has numbers of the same size.
func IsString[E Key]() bool {
	var zero E
	return unsafe.Sizeof(zero) == unsafe.Sizeof("") && (unsafe.Sizeof(zero) > 8 || E('\x00') != zero)
}

// IsFloat reports whether E, which must be a number, is a floating-point type.
func IsFloat[E Key]() bool {
	big := tooManyDigits
	x := (E)(big)
	return x+E('\x01') == x
}

// IsSigned reports whether E, which must be a number, has negative values.
func IsSigned[E Key]() bool {
	minusOne := rune(-1)
	return E(minusOne) < E('\x00')
}

// SizeOf returns the size of T in bytes.
func SizeOf[T any]() int { return int(unsafe.Sizeof(*(*T)(nil))) }

// Bits returns the representation of a number.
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

// As returns a key as another type of the same kind.
func As[To, E Key](key E) To { return *(*To)(unsafe.Pointer(&key)) }

// FromInt converts i to E, which must be a number.
func FromInt[E Key](i int64) E { return (E)(i) }
