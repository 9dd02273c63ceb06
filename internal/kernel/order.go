package kernel

import (
	"math"
	"unsafe"
)

// IsNaN reports whether v is NaN. No integer is.
func IsNaN[E Number](v E) bool { return v != v }

// Equal reports whether neither a nor b is less, in the order of cmp.Less.
func Equal[E Number](a, b E) bool { return a == b || a != a && b != b }

// Distance returns hi-lo, for lo <= hi. Between integers it is exact until it
// is rounded to a float, even where E itself would overflow.
func Distance[E Number](lo, hi E) float64 {
	if E(1)/E(2) != 0 {
		return float64(hi) - float64(lo)
	}
	return float64(uint64(hi) - uint64(lo))
}

// Successor returns the least value of E that is greater than key in the order
// of cmp.Less, and whether there is one.
func Successor[E Number](key E) (next E, ok bool) {
	// Adding 0 turns -0 into +0. From there, the next float is one step up in the
	// representation of a positive number, and one step down in a negative one's.
	next = key + 0
	switch p := unsafe.Pointer(&next); {
	case E(1)/E(2) == 0:
		next++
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
