// Package order says what a key is: how keys compare, which comes next, and how far
// apart two are. The order is that of cmp.Less, with NaNs first.
//
// The questions about a type have no type switch, so they hold for named types too,
// and the compiler reduces each to a constant.
package order

import (
	"math"
	"unsafe"

	"golang.org/x/exp/constraints"
)

// Number is the set of key types.
type Number interface {
	constraints.Integer | constraints.Float
}

// IsFloat reports whether E is a floating-point type.
func IsFloat[E Number]() bool { return E(1)/E(2) != 0 }

// IsSigned reports whether E has negative values.
func IsSigned[E Number]() bool { return E(0)-1 < 0 }

// SizeOf returns the size of E in bytes.
func SizeOf[E Number]() int { return int(unsafe.Sizeof(E(0))) }

// IsNaN reports whether v is NaN. No integer is.
func IsNaN[E Number](v E) bool { return v != v }

// Less is cmp.Less, arranged so that most calls make one comparison.
func Less[E Number](a, b E) bool { return !(a >= b) && b == b }

// Equal reports whether neither a nor b is less.
func Equal[E Number](a, b E) bool { return a == b || a != a && b != b }

// A Side chooses an end of the run of keys that equal the one sought.
type Side bool

// The two ends of a run.
const (
	Lower Side = false // its first position
	Upper Side = true  // the position after it
)

// Before reports whether v lies before one side of key. If either is NaN, it does not.
func Before[E Number](v, key E, side Side) bool {
	if side == Upper {
		return v <= key
	}
	return v < key
}

// Count returns 1 for true and 0 for false. The compiler makes no branch of it.
func Count[B ~bool](b B) int {
	if b {
		return 1
	}
	return 0
}

// Distance returns hi-lo, for lo <= hi. Between integers it is exact until it
// is rounded to a float, even where E itself would overflow.
func Distance[E Number](lo, hi E) float64 {
	if IsFloat[E]() {
		return float64(hi) - float64(lo)
	}
	return float64(uint64(hi) - uint64(lo))
}

// Offset returns to-from, and is quicker than Distance. Between 64-bit integers that
// are 2^63 or more apart it is wrong, so it serves only for guesses.
func Offset[E Number](from, to E) float64 {
	if IsFloat[E]() {
		return float64(to) - float64(from)
	}
	return float64(int64(to) - int64(from))
}

// Successor returns the least value of E that is greater than key, and whether
// there is one.
func Successor[E Number](key E) (next E, ok bool) { return Sought(key, Upper) }

// Sought returns the value whose lower bound is one side of key: key itself, or its
// successor. It reports false if there is none.
//
// It does no arithmetic on floats. Once inlined, an addition could fuse with a
// multiplication in the caller, and see a value that key never had.
func Sought[E Number](key E, side Side) (next E, ok bool) {
	if side == Lower {
		return key, true
	}
	// The next float is one step up in the representation of +0 or a positive
	// number, and one step down in that of a negative one.
	if key != 0 {
		next = key
	}
	switch p := unsafe.Pointer(&next); {
	case E(1)/E(2) == 0: // IsFloat, which would cost too much to inline here
		next = key + 1
	case key != key:
		return E(negativeInfinity), true
	case unsafe.Sizeof(key) == 4:
		*(*int32)(p) += *(*int32)(p)>>31 | 1
	default:
		*(*int64)(p) += *(*int64)(p)>>63 | 1
	}
	// The greatest integer has wrapped around, and +Inf has become a NaN.
	return next, next > key
}

var negativeInfinity = math.Inf(-1)

// Greatest returns the value of E that no other exceeds.
func Greatest[E Number]() E {
	if IsFloat[E]() {
		return E(-negativeInfinity)
	}
	return E(uint64(math.MaxUint64) >> (64 - 8*SizeOf[E]() + Count(IsSigned[E]())))
}
