package kernel

import "unsafe"

// bisect returns the number of keys in v, four or more, that are less than key,
// which must not be NaN. It expects to miss the cache once its window is down to
// far keys: at once if far is v.n, and never if it is 0. Any other far must be
// from 64 to v.n.
func bisect[T any, E Number](v view[T, E], key E, far int) int {
	if hasAsm && unsafe.Sizeof(key) >= 4 {
		return int(bisectAsm(v.first, v.n, v.stride(), far, bitsOf(key), kindOf[E]()) / uint(v.stride()))
	}
	return bisectGo(v, key, far)
}

// bisectGo is the twin of bisectAsm.
func bisectGo[T any, E Number](v view[T, E], key E, far int) int {
	// Invariant: the answer is one of the m positions from i on, and
	// i+m <= v.n+1. Keys i to i+m-2 tell them apart; no other is read.
	i, m := 0, uint(v.n)+1
	for m > uint(max(far+1, 3)) {
		quarter := int(m >> 2)
		i += quarter * (below(v.at(i+quarter-1), key) + below(v.at(i+2*quarter-1), key) + below(v.at(i+3*quarter-1), key))
		m -= 3 * uint(quarter)
	}
	// Go cannot prefetch, but a branch does: the processor guesses it and starts
	// the next load. Out of cache that is worth the wrong guesses.
	for m > 8 {
		half := int(m >> 1)
		if !(v.at(i+half-1) >= key) {
			i += half
		}
		m -= uint(half)
	}
	for m > 1 {
		half := int(m >> 1)
		i += half * below(v.at(i+half-1), key)
		m -= uint(half)
	}
	return i
}
