// Package search chooses which method suits which input, and puts the primitives of
// package arch together into whole searches. This file has its choices and their
// thresholds.
//
// Every loop counts the keys that are less than a given key. An upper bound is the
// lower bound of the key's successor. NaNs are dealt with on the way in, so that the
// loops can decide "less" with a single comparison.
package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// These names recur in every signature.
type (
	// Key is the set of key types.
	Key = order.Key
	// Side chooses the lower or the upper bound.
	Side = order.Side
)

const (
	// After it has counted the nearest keys, a search from a hint leaps firstReach keys (BenchmarkHint).
	firstReach = 256

	// What manyPointers lead to is seldom all in cache (BenchmarkPointers).
	manyPointers = 8192

	// minBatch is the number of keys from which a batch beats a loop of single
	// searches. In up to fewSorted keys, it takes twice as many (BenchmarkBatchLengths).
	minBatch  = 6
	fewSorted = 128

	// A batch checks which of its keys are present checkedKeys at a time, while the sorted keys
	// that they led to are still cached.
	checkedKeys = 4 * arch.MaxLanes

	// A batch prefetches once its keys take more than cachedBytes, and then only past
	// its first 1<<cachedShift probes, which stay in cache (BenchmarkThroughput).
	cachedBytes = 1 << 20
	cachedShift = 11

	// A batch that has treeBatch keys left to find builds a tree, if there are treeKeys
	// sorted keys. Of very many it takes only mostSamples (BenchmarkBatchLengths).
	treeBatch   = 16384
	treeKeys    = 512
	mostSamples = 4096

	// A batch of ascending keys does without its guide if their answers lie within
	// bracketKeys of each other (BenchmarkSortedBatch).
	bracketKeys = 4096

	// Ascending keys are merged if their answers are at most mergeGap places apart, on
	// average (BenchmarkSortedBatch).
	mergeGap = 5

	// Comparing every key sought with every sorted key beats bisection in up to tallyBytes of sorted
	// keys with vectors, and in up to tallyKeysInGo without (BenchmarkBuckets).
	tallyBytes    = 768
	tallyKeysInGo = 3
)

// A method is a way to answer a stretch of a batch.
type method int

const (
	nothing    method = iota // there are no keys to search
	tallying                 // every key against every key
	merging                  // one walk through both
	bracketing               // bisecting between the first and the last answer
	bisecting                // all the keys, or what the guide leaves of them
	building                 // building a guide first
)

// choose returns the method for the first keys, of so many that are left. If they ascend,
// their answers are from lo to hi.
func (b *batch[E]) choose(keys []E, guide *Guide, left int) (_ method, lo, hi int) {
	v, otherwise := b.sorted, bisecting
	switch {
	case v.Len() == 0:
		return nothing, 0, 0
	case v.Adjacent() && v.Len() <= tallyLimit[E]():
		return tallying, 0, 0
	case guide == nil && left >= treeBatch && v.Len() >= treeKeys && kind.SizeOf[E]() >= arch.TreeKeyBytes && arch.HasLaneRoutines():
		otherwise = building
	}
	keys = keys[:min(len(keys), arch.MaxLanes)]
	// A bracket takes two searches to find, which a few keys do not repay at first.
	if b.hint == 0 && len(keys) < arch.GroupKeys || !ascending(keys) {
		return otherwise, 0, 0
	}
	last := keys[len(keys)-1]
	lo = b.find(keys[0], b.hint)
	if guide != nil && b.step == 1 && bracketKeys < v.Len()-lo && v.At(lo+bracketKeys) < last {
		return bisecting, 0, 0
	}
	if hi = max(b.find(last, lo+len(keys)), lo); hi-lo <= mergeGap*len(keys) {
		return merging, lo, hi
	}
	return bracketing, lo, hi
}

// find answers one key, from hint if there has been an answer before.
func (b *batch[E]) find(key E, hint int) (i int) {
	if b.hint == 0 {
		i, _ = InView(b.sorted, key, b.want.side())
	} else {
		i, _ = Near(b.sorted, key, b.want.side(), hint)
	}
	return i
}

// WorthABatch reports whether so many keys, among n sorted ones, repay the setting up of one.
func WorthABatch[I ~int](keys, n I) bool {
	return keys >= 2*minBatch || keys >= minBatch && n > fewSorted
}

// ascending reports whether keys are sorted and free of NaNs.
func ascending[E Key](keys []E) bool {
	last := keys[0]
	if !(last <= keys[len(keys)/2]) {
		return false
	}
	for _, key := range keys {
		if !(last <= key) {
			return false
		}
		last = key
	}
	return true
}

// sampleStep returns how far apart the samples of n sorted keys are.
// It is odd, or they would share a few cache sets.
func sampleStep(n int) int { return ((n-1)/mostSamples + 1) | 1 }

// prefetches reports whether a batch in v takes its last steps one at a time.
func prefetches[E Key](v arch.View[arch.AnyStride, E]) bool {
	return uint(v.Len()*v.Stride()) > cachedBytes
}

// tallyLimit returns the most sorted keys for which a batch tallies.
func tallyLimit[E Key]() int {
	if !arch.HasGroupRoutines() {
		return tallyKeysInGo
	}
	return min(tallyBytes/kind.SizeOf[E](), arch.MostTallied)
}
