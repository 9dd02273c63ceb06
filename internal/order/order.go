// Package order says what a key is: how keys compare, and how far apart two are. It
// also has the one gallop that all the searches from a hint share.
//
// The order is that of cmp.Less: NaNs come first and equal each other, and -0 equals +0. The functions
// of package cmp are not used in the inner loops, because they test both operands for NaN before they
// compare. These are small enough to inline, and mostly make one comparison.
package order

import (
	"errors"
	"math"
	"unsafe"

	"golang.org/x/exp/constraints"

	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// ErrUnsorted is exported as hybridsearch.ErrUnsorted. It is declared here so that package storage can wrap it.
var ErrUnsorted = errors.New("hybridsearch: keys are not sorted")

// Key is the set of all key types.
type Key = constraints.Ordered

// Number is the set of key types that have arithmetic.
type Number interface {
	constraints.Integer | constraints.Float
}

// The next three functions test the size of the type first, so that they skip v != v for strings on
// 64-bit ports, where that comparison would be a call.

// IsNaN reports whether v is NaN. No integer or string is.
func IsNaN[E Key](v E) bool { return unsafe.Sizeof(v) <= 8 && v != v }

// Less is cmp.Less, arranged so that most calls make one comparison.
func Less[E Key](a, b E) bool { return !(a >= b) && (unsafe.Sizeof(b) > 8 || b == b) }

// Equal reports whether neither a nor b is less.
func Equal[E Key](a, b E) bool { return a == b || unsafe.Sizeof(a) <= 8 && a != a && b != b }

// A Side chooses an end of the run of keys that equal the one sought.
type Side bool

// The two ends of a run.
const (
	Lower Side = false // its first position
	Upper Side = true  // the position after it
)

// Before reports whether v lies before the given bound of key. It is false if either is NaN.
func Before[E Key](v, key E, side Side) bool {
	if side == Upper {
		return v <= key
	}
	return v < key
}

// Precedes is Before for any keys, NaNs included.
func Precedes[E Key](v, key E, side Side) bool {
	if side == Upper {
		return key >= v || unsafe.Sizeof(v) <= 8 && v != v
	}
	return !(v >= key) && (unsafe.Sizeof(v) > 8 || key == key)
}

// OneIf returns 1 for true and 0 for false. The compiler makes no branch of it.
func OneIf[B ~bool](b B) int {
	if b {
		return 1
	}
	return 0
}

// Distance returns to-from, for from <= to. Between integers it is exact until it is
// rounded to a float, even where E itself would overflow.
func Distance[E Number](from, to E) float64 {
	d := uint64(to) - uint64(from)
	switch {
	case E(1)/E(2) != 0: // IsFloat, which would cost too much to inline here
		return float64(to) - float64(from)
	case unsafe.Sizeof(to) < 8:
		return float64(int64(d))
	case E(0)-1 > 0:
		// Go converts a uint64 with a branch on its top bit, which hashes would defeat.
		return float64(int64(d>>32))*(1<<32) + float64(uint32(d))
	}
	return float64(d)
}

var infinity = math.Inf(1)

// Greatest returns the number of type E that no other exceeds.
func Greatest[E Key]() E {
	switch {
	case !kind.IsFloat[E]():
		valueBits := 8*kind.SizeOf[E]() - OneIf(kind.IsSigned[E]())
		return kind.FromInt[E](int64(uint64(math.MaxUint64) >> (64 - valueBits)))
	case kind.SizeOf[E]() == 4:
		return kind.As[E](float32(infinity))
	}
	return kind.As[E](infinity)
}
