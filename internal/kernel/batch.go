package kernel

import "unsafe"

const (
	// chunkKeys is how many searches advance together. It is enough to cover a
	// cache miss with one pass, and it bounds the time spent in assembly, which
	// the scheduler cannot preempt.
	chunkKeys = 128

	// mergeWidth is the extent of an ascending chunk at which merging takes about as
	// many instructions as bisecting. BenchmarkSortedBatch has sizes on each side.
	mergeWidth = 4 * chunkKeys

	// MinBatch is the number of keys from which a batch beats a loop of Search
	// (BenchmarkSmallBatch).
	MinBatch = 8
)

// SearchBatch sets pos[j] to the number of keys in s that are less than keys[j].
func SearchBatch[E Number](pos []int, s, keys []E) {
	hint := 0
	for len(keys) > 0 {
		n := min(len(keys), chunkKeys)
		searchChunk(pos[:n], s, keys[:n], hint)
		hint = pos[n-1]
		pos, keys = pos[n:], keys[n:]
	}
}

// UpperBoundBatch sets pos[j] to the number of keys in s that are not greater
// than keys[j].
func UpperBoundBatch[E Number](pos []int, s, keys []E) {
	var successors [chunkKeys]E
	hint := 0
	for len(keys) > 0 {
		n := min(len(keys), chunkKeys)
		for j, key := range keys[:n] {
			successors[j], _ = Successor(key)
		}
		searchChunk(pos[:n], s, successors[:n], hint)
		for j, key := range keys[:n] {
			if key == key && !(successors[j] > key) { // key has no successor
				pos[j] = len(s)
			}
		}
		hint = pos[n-1]
		pos, keys = pos[n:], keys[n:]
	}
}

// searchChunk is SearchBatch for one to chunkKeys keys. If they ascend, it looks
// for the first near hint.
func searchChunk[E Number](pos []int, s, keys []E, hint int) {
	lo, hi := 0, len(s)
	if ascendingChunk(keys) {
		lo, hi = extent(s, keys, hint)
		if merge(pos, s, keys, lo, hi) {
			return
		}
	}
	if v := viewOf(s); useGather && v.vectorized() && len(keys) == chunkKeys && hi-lo < farBytes/v.stride() {
		// Gathers cannot prefetch, so they win only in cache (BenchmarkThroughput).
		clear(pos[:chunkKeys])
		gatherAVX2(v.first, unsafe.Pointer(&keys[0]), &pos[0], lo, hi-lo, kindOf[E]())
	} else {
		for j := range pos {
			pos[j] = lo
		}
		narrow(pos, s, keys, hi-lo)
	}
	placeNaNs(pos, keys)
}

// extent returns the answers for the first and last of ascending keys, between
// which all the others lie. It looks for the first near hint.
func extent[E Number](s, keys []E, hint int) (lo, hi int) {
	lo, _ = SearchHint(s, keys[0], hint)
	hi, _ = SearchHint(s[lo:], keys[len(keys)-1], len(keys))
	return lo, lo + hi
}

// merge answers chunkKeys ascending keys with one pass over their extent, and
// reports true, if that is faster than bisecting it.
func merge[E Number](pos []int, s, keys []E, lo, hi int) bool {
	v := viewOf(s)
	if !v.vectorized() || hi-lo > mergeWidth {
		return false
	}
	mergeAVX2(v.first, unsafe.Pointer((*[chunkKeys]E)(keys)), &(*[chunkKeys]int)(pos)[0], chunkKeys, lo, hi, kindOf[E]())
	return true
}

// ascendingChunk reports whether keys are a whole chunk, sorted and free of NaNs.
func ascendingChunk[E Number](keys []E) bool {
	if len(keys) != chunkKeys {
		return false
	}
	last := keys[0]
	for _, key := range keys[1:] {
		if !(last <= key) {
			return false
		}
		last = key
	}
	return true
}

// placeNaNs corrects the answers for NaN keys, which the loops do not order.
func placeNaNs[E Number](pos []int, keys []E) {
	if E(1)/E(2) == 0 {
		return
	}
	for j, key := range keys {
		if key != key {
			pos[j] = 0
		}
	}
}

// narrow adds to each pos[j] the number of keys in s[pos[j]:pos[j]+width] that
// are less than keys[j]. The caller guarantees that those windows lie in s, and
// that there is a position for each key and at least one key. For a NaN key the
// result is some position in the window.
func narrow[E Number](pos []int, s, keys []E, width int) {
	if hasAsm && unsafe.Sizeof(keys[0]) >= 4 {
		narrowAsm(viewOf(s).first, unsafe.Pointer(&keys[0]), &pos[0], len(keys), width, kindOf[E]())
	} else {
		narrowGo(pos, s, keys, width)
	}
}

// narrowGo is the twin of narrowAsm.
func narrowGo[E Number](pos []int, s, keys []E, width int) {
	pos = pos[:len(keys)]
	for m := uint(width) + 1; m > 1; m -= m >> 1 {
		half := int(m >> 1)
		middles := s[half-1:]
		for j, key := range keys {
			i := pos[j]
			pos[j] = i + half*below(middles[i], key)
		}
	}
}
