// Package bytewise searches keys that are ordered by their bytes: strings, slices of bytes, and
// records of a fixed size.
//
// The standard library makes a call for each comparison of such keys, and then mispredicts a branch on
// the result. Here the comparison is part of the search loop: strings are compared 32 bytes at a time
// in vectors, and the first 16 bytes of a record as one number. Invariant: no wide read goes past the
// end of the caller's records, or into a page that holds no byte of a string. Keeping a copy of each
// key's prefix was rejected, because a search takes the caller's slice as it is.
//
// The exported functions are not generic, so they are compiled once, and they keep no key. They are
// not inlined either: in another package, escape analysis could not see that the functions they call
// keep no pointer, and would move the keys to the heap.
package bytewise

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// From minBatch keys on, searching in lockstep beats a loop of single searches (BenchmarkBatchLengths).
const minBatch = 6

// Strings returns the lower or upper bound of key in v. For the lower bound it also reports
// whether key is there.
//
//go:noinline
func Strings(v arch.Strings, key string, side order.Side) (i int, found bool) {
	if arch.CanBisectFor(key) {
		at, found := arch.BisectStrings(v, key, len(key)+order.OneIf(side))
		if v.Adjacent() {
			return int(uint(at) / uint(kind.SizeOf[string]())), found
		}
		return arch.Quotient(at, v.Stride()), found
	}
	// Comparing strings is a call, so a branch is faster here than a conditional move: the processor
	// can run ahead on its prediction.
	//
	// This bisection is written out here and in three other functions, which differ in how they read a key.
	// Under Go 1.23, one shared loop that takes a closure runs at 0.76 to 0.88 of their speed (BenchmarkStrings,
	// BenchmarkBytes and BenchmarkPointers, with -tags purego). Under Go 1.26 it is level.
	for hi := v.Len(); i < hi; {
		mid := int(uint(i+hi) >> 1)
		if order.Before(v.At(mid), key, side) {
			i = mid + 1
		} else {
			hi = mid
		}
	}
	return i, side == order.Lower && i < v.Len() && v.At(i) == key
}

// ManyStrings sets pos[j] to the lower or upper bound of keys[j] in v.
//
//go:noinline
func ManyStrings(pos []int, v arch.Strings, keys []string, side order.Side) {
	var l arch.Lanes[string]
	for len(keys) > 0 {
		l.N = copy(l.Keys[:], keys)
		if l.N >= minBatch && arch.SuitLanes(keys[:l.N]) {
			arch.BisectStringLanes(pos, &l, v, side)
		} else {
			for j, key := range keys[:l.N] {
				pos[j], _ = Strings(v, key, side)
			}
		}
		pos, keys = pos[l.N:], keys[l.N:]
	}
}
