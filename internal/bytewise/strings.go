// Package bytewise searches keys that ascend as their bytes do: strings, slices of bytes,
// and records of a fixed size.
//
// It takes every key as a string, and keeps none. Nothing in it is generic, so it is
// compiled once, here. Its exported functions do not inline: in another package the compiler
// would not know that those they call keep no pointer, and would move keys to the heap.
package bytewise

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// From minBatch keys on, lanes beat a loop of single searches (BenchmarkStrings).
const minBatch = 6

// Strings returns the position of one side of key in v. For the lower side it also reports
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
	// Go compares strings by a call, past which only the guess at a branch can run.
	for hi := v.Len(); i < hi; {
		if mid := int(uint(i+hi) >> 1); order.Before(v.At(mid), key, side) {
			i = mid + 1
		} else {
			hi = mid
		}
	}
	return i, side == order.Lower && i < v.Len() && v.At(i) == key
}

// ManyStrings sets pos[j] to one side of keys[j] in v.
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
