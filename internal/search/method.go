// Package search looks up keys in a sorted slice: one key, one key from a hint, or a batch.
//
// Package arch has the inner loops, and each is the fastest only for some sizes and orders of input.
// This package chooses among them, and deals with what they leave out. An upper bound becomes the
// lower bound of the key's successor, and leading NaNs are skipped. Invariant: an inner loop has only
// to count the keys that are less than a given key, with one comparison each.
//
// A single lookup chooses by the length and the type alone, which the branch predictor learns. A batch
// chooses again for each stretch of the keys sought; this file has those choices and their thresholds.
// Sorting the keys of a batch first was rejected, because a batch must not allocate, and so were
// goroutines, which the caller can start if it wants them.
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
	// After it has counted the nearest keys, a search from a hint gallops with a first step of
	// firstReach keys (BenchmarkHint).
	firstReach = 256

	// From manyPointers elements on, the structs behind them are seldom all in cache, and a search
	// with branches is faster (BenchmarkPointers).
	manyPointers = 8192

	// A batch beats a loop of single searches from minBatch keys sought. Among fewSorted sorted keys
	// or fewer, it needs twice as many (BenchmarkBatchLengths).
	minBatch  = 6
	fewSorted = 128

	// A batch checks which of its keys are present checkedKeys at a time, while the sorted keys
	// that they led to are still cached.
	checkedKeys = 4 * arch.MaxLanes

	// A batch prefetches only if the sorted keys take more than cachedBytes. Even then it does not prefetch
	// in its first cachedShift steps, whose 1<<cachedShift probes all lookups share and keep in cache
	// (BenchmarkThroughput).
	cachedBytes = 1 << 20
	cachedShift = 11

	// A batch with treeBatch keys left to find builds a tree, if there are at least treeKeys sorted keys. If
	// the sorted keys are too many for a tree on the stack, the tree is built over mostSamples of them
	// (BenchmarkBatchLengths).
	treeBatch   = 16384
	treeKeys    = 512
	mostSamples = 4096

	// A batch of ascending keys does not use the Index's tree or table while its answers lie within
	// bracketKeys positions of each other (BenchmarkSortedBatch).
	bracketKeys = 4096

	// Ascending keys are merged if their answers are at most mergeGap positions apart, on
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
	tallying                 // compare every key sought with every sorted key
	merging                  // walk through both slices once
	bracketing               // bisect only between the first answer and the last
	bisecting                // bisect all the keys, or follow the guide
	building                 // stop, so that the caller can build a tree
)

// choose returns the method for the first few of keys. Left is the number of keys that remain in the
// whole batch. For merging and bracketing, the answers are in [lo, hi].
func (b *batch[E]) choose(keys []E, guide *Guide, left int) (_ method, lo, hi int) {
	v := b.sorted
	otherwise := bisecting
	switch {
	case v.Len() == 0:
		return nothing, 0, 0
	case v.Adjacent() && v.Len() <= tallyLimit[E]():
		return tallying, 0, 0
	case guide == nil && left >= treeBatch && v.Len() >= treeKeys &&
		kind.SizeOf[E]() >= arch.TreeKeyBytes && arch.HasLaneRoutines():
		otherwise = building
	}
	keys = keys[:min(len(keys), arch.MaxLanes)]
	// Finding lo and hi takes two searches, which a batch of a few keys does not repay.
	if b.hint == 0 && len(keys) < arch.GroupKeys || !ascending(keys) {
		return otherwise, 0, 0
	}
	last := keys[len(keys)-1]
	lo = b.find(keys[0], b.hint)
	if guide != nil && b.step == 1 && bracketKeys < v.Len()-lo && v.At(lo+bracketKeys) < last {
		return bisecting, 0, 0
	}
	hi = max(b.find(last, lo+len(keys)), lo)
	if hi-lo <= mergeGap*len(keys) {
		return merging, lo, hi
	}
	return bracketing, lo, hi
}

// find returns the answer for one key. It searches from hint, unless the batch has no answer yet for hint to
// be near.
func (b *batch[E]) find(key E, hint int) (i int) {
	if b.hint == 0 {
		i, _ = InView(b.sorted, key, b.want.side())
	} else {
		i, _ = Near(b.sorted, key, b.want.side(), hint)
	}
	return i
}

// WorthABatch reports whether a batch of the given number of keys, among n sorted keys, is faster than
// a loop of single searches.
func WorthABatch[I ~int](keys, n I) bool {
	return keys >= 2*minBatch || keys >= minBatch && n > fewSorted
}

// ascending reports whether keys are sorted and free of NaNs.
func ascending[E Key](keys []E) bool {
	last := keys[0]
	if !(last <= keys[len(keys)/2]) { // a quick way out for half of all random keys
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

// sampleStep returns the distance between the samples of n sorted keys. It is odd, because samples a
// power of two apart would compete for a few sets of the cache.
func sampleStep(n int) int { return ((n-1)/mostSamples + 1) | 1 }

// prefetches reports whether v is too large for the cache, so that a batch should prefetch its probes.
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
