// Package search chooses which method suits which input, and puts the primitives of
// package arch together into whole searches. This file has all its thresholds.
//
// Every loop counts the keys that are less than a given key. An upper bound is the
// lower bound of the key's successor. NaNs are dealt with on the way in, so that the
// loops can decide "less" with a single comparison.
package search

import (
	"math/bits"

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
	largeBytes = 1 << 20

	// Records of bytes interpolate from manyWords on (BenchmarkBytes).
	manyWords = 1 << 16

	// Keys are in runs too long to interpolate if the middle one equals that runKeys on.
	runKeys = 7

	// Past a scan of the nearest keys, a search from a hint leaps firstReach keys, and
	// then reachGrowth times as far each time. A leap is a branch that may be guessed
	// wrong, and costs more than the three steps of bisection that it adds (BenchmarkHint).
	firstReach  = 256
	reachGrowth = 8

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
	Interpolating               // if the keys are even, and bisecting if that fails
	Tallying                    // every key against every key
	Merging                     // one walk through both
	Bracketing                  // bisecting between the first and the last answer
)

// methodFor returns how to search v for one key. So many 8- or 16-bit keys are in
// long runs, where interpolation tells nothing. Among structs, its scan reads too many
// cache lines to beat bisection (BenchmarkField).
func methodFor[T any, E Number](v arch.View[T, E]) Method {
	return inlineInner(func() Method {
		n := v.Len()
		if order.SizeOf[E]() < 4 || v.Stride() != order.SizeOf[E]() || n < largeBytes/v.Stride() {
			return Bisecting
		}
		// None of this depends on the key sought, so the processor predicts it.
		first, middle, last := v.At(0), v.At(n>>1), v.At(n-1)
		if order.IsFloat[E]() {
			if miss := (middle-first)/(last-middle) - 1; !(miss*miss*E(n) < 64) { // as in balanced
				return Bisecting
			}
		} else if !balanced(uint64(middle)-uint64(first), uint64(last)-uint64(middle), n) {
			return Bisecting
		}
		if middle == v.At(n>>1+runKeys) {
			return Bisecting
		}
		return Interpolating
	})
}

// balanced reports whether the middle one of n keys is within about four standard
// deviations of where uniform keys would put it, given the spans of the two halves. They
// may differ by 8/sqrt(n) of one.
func balanced[U ~uint64](below, above U, n int) bool {
	slack := above >> ((bits.Len(uint(n))>>1 - 3) & 63)
	return above-below+slack < 2*slack
}

// methodForWords is methodFor for records of bytes.
func methodForWords(w arch.Words) Method {
	return inlineInner(func() Method {
		if w.N < manyWords {
			return Bisecting
		}
		if middle := w.High(w.N >> 1); !balanced(middle-w.High(0), w.High(w.N-1)-middle, w.N) || middle == w.High(w.N>>1+runKeys) {
			return Bisecting
		}
		return Interpolating
	})
}

// prefetches reports whether a batch in v takes its last steps one at a time.
func prefetches[T any, E Number](v arch.View[T, E]) bool { return v.Len() > cachedBytes/v.Stride() }
