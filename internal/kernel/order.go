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
	if E(1)/E(2) == 0 {
		return key + 1, key+1 > key
	}
	return nextFloat(key)
}

func nextFloat[E Number](key E) (next E, ok bool) {
	if key != key {
		return E(math.Inf(-1)), true
	}
	// Adding 0 turns -0 into +0. From there, the next float is one step up in
	// the representation of a positive number and one step down in that of a
	// negative one. The step after +Inf is a NaN, which is not greater.
	if unsafe.Sizeof(key) == 4 {
		b := int32(math.Float32bits(float32(key) + 0))
		next = E(math.Float32frombits(uint32(b + (b>>31 | 1))))
	} else {
		b := int64(math.Float64bits(float64(key) + 0))
		next = E(math.Float64frombits(uint64(b + (b>>63 | 1))))
	}
	return next, next > key
}
