// Package search chooses which method suits which input, and puts the primitives of
// package arch together into whole searches. This file has all its thresholds.
//
// Every loop counts the keys that are less than a given key. An upper bound is the
// lower bound of the key's successor. NaNs are dealt with on the way in, so that the
// loops can decide "less" with a single comparison.
package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// These names recur in every signature.
type (
	// Number is the set of key types.
	Number = order.Number
	// Side chooses the lower or the upper bound.
	Side = order.Side
)

const (
	// Below largeBytes, bisection misses the cache too seldom for interpolation to pay
	// for its arithmetic (BenchmarkSearch).
	largeBytes = 4 << 20

	// In large inputs, the last recentKeys are searched by themselves.
	recentKeys = 64

	// MinBatch is the number of keys from which a batch beats a loop of single
	// searches (BenchmarkSmallBatch).
	MinBatch = 6

	// A batch prefetches once its keys take more than cachedBytes, and then only past
	// its first 1<<cachedShift probes, which stay in cache (BenchmarkThroughput).
	cachedBytes = 1 << 20
	cachedShift = 11

	// Ascending keys are merged if their answers are at most mergeGap places apart, on
	// average (BenchmarkSortedBatch).
	mergeGap = 5
)

// A Method is a way to search. Tests can see which one an input gets.
type Method int

// The methods.
const (
	Bisecting     Method = iota // branch-free, in a batch many at a time
	Interpolating               // within one block, and bisecting it if that fails
	Tallying                    // every key against every key
	Merging                     // one walk through both
	Bracketing                  // bisecting between the first and the last answer
)

// methodFor returns how to search v for one key. So many 8- or 16-bit keys are in
// long runs, where interpolation tells nothing.
func methodFor[T any, E Number](v arch.View[T, E]) Method {
	if order.SizeOf[E]() >= 4 && v.Len() >= max(largeBytes/v.Stride(), arch.InterpolateKeys) {
		return Interpolating
	}
	return Bisecting
}
