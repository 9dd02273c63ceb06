// Package kernel holds the tuned loops of hybridsearch, and all its use of
// unsafe.
//
// Every loop computes one thing: how many keys are less than a given key, in
// the order of cmp.Less. Upper bounds are lower bounds of the key's
// [Successor]. NaN is dealt with on the way in, so that the loops can decide
// "less" with a single comparison.
//
// A binary search is slow for two reasons, and the loops answer each in turn.
//
// Its branches are coin flips. So bisection here is branch-free, and cuts the
// window in four: the three loads of a step do not depend on each other, which
// halves the chain of dependent loads.
//
// Its loads miss the cache. So on large inputs bisection prefetches two levels
// ahead; interpolation skips most levels where a look at a few cached keys says
// that it will work; batches advance many searches together so that their misses
// overlap; and a [Table] replaces the upper levels with arithmetic.
//
// Memory safety never rests on the keys being sorted. Bisection takes its
// positions from the window's length alone, and any position that arithmetic on
// keys produces is clamped before it is read. Correctness never rests on
// arithmetic: a guess only chooses a window, and comparisons prove that the
// answer is in it.
//
// Each assembly search has a pure Go twin, which serves 8- and 16-bit keys,
// other ports, and builds with the purego tag.
package kernel

import (
	"unsafe"

	"golang.org/x/exp/constraints"
)

// Number is the set of key types.
type Number interface {
	constraints.Integer | constraints.Float
}

// A kind tells the assembly which comparison to use.
type kind int

const (
	kindUint64 kind = iota
	kindInt64
	kindFloat64
	kindUint32
	kindInt32
	kindFloat32
)

// The questions about E below have no type switch, so they hold for named types
// too, and the compiler reduces each to a constant.

// IsFloat reports whether E is a floating-point type.
func IsFloat[E Number]() bool { return E(1)/E(2) != 0 }

// IsSigned reports whether E has negative values.
func IsSigned[E Number]() bool { return E(0)-1 < 0 }

// SizeOf returns the size of E in bytes.
func SizeOf[E Number]() int { return int(unsafe.Sizeof(E(0))) }

// kindOf returns the kind of a 32- or 64-bit type.
func kindOf[E Number]() kind {
	k := kindUint64
	if E(1)/E(2) != 0 {
		k = kindFloat64
	} else if E(0)-1 < 0 {
		k = kindInt64
	}
	if unsafe.Sizeof(E(0)) == 4 {
		k += kindUint32
	}
	return k
}

// bitsOf returns the representation of a 32- or 64-bit key. Unlike the functions
// of package math, the conversions leave it small enough to inline.
func bitsOf[E Number](key E) uint64 {
	if unsafe.Sizeof(key) == 8 {
		return *(*uint64)(unsafe.Pointer(&key))
	}
	return uint64(*(*uint32)(unsafe.Pointer(&key)))
}

// below returns 1 if v is less than key, which must not be NaN, and 0 if not.
// A NaN v is less, as in cmp.Less.
func below[E Number](v, key E) int {
	n := 0
	if !(v >= key) {
		n = 1
	}
	return n
}
