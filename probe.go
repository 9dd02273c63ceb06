package hybridsearch

import "math"

// This file holds the steps that the paper's algorithms share, and the guards
// that let them take absent keys, duplicates, NaNs and infinities.

// less is cmp.Less, arranged so that most calls make one comparison.
func less[E Number](a, b E) bool { return !(a >= b) && b == b }

// encloses reports whether key lies between a window's end values. Interpolating
// for a key that does not would leave the window.
func encloses[E Number](low, high, key E) bool {
	return (key >= low || low != low) && (high >= key || key != key) // !less, twice
}

// interpolate returns the position at which a straight line from left to right has risen by rise, if
// it rises by fullRise in all. If that is not a finite number, it returns the midpoint.
//
// It computes as the paper's Table 1 does for hybrid search: it multiplies before it divides, which
// lands exactly on evenly spaced keys, and truncates last. With floats that can fall just short of
// right for the last key, where the paper's line 7 is exact, so that case is handled first.
//
// Rise must not exceed fullRise. Then rounding cannot carry the result past right:
// its relative error is about 2^-52, and no slice is long enough for that to matter.
func interpolate[I ~int](left, right I, rise, fullRise float64) I {
	if rise-fullRise == 0 && fullRise > 0 { // unlike rise == fullRise, this is false for two infinities
		return right
	}
	if at := float64(left) + rise*float64(right-left)/fullRise; at <= math.MaxFloat64 {
		return I(at)
	}
	return left + (right-left)>>1
}

// finalCheck ends a search whose window s[left:right+1] is empty, holds one key,
// or does not enclose key.
func finalCheck[E Number, H anyHook](s []E, key E, left, right int, hook H) (int, bool) {
	if left > right {
		return left, false
	}
	report(hook, Step{FinalCheck, left, right, -1, -1})
	switch {
	case less(key, s[left]):
		return left, false
	case less(s[right], key):
		return right + 1, false
	}
	return resolve(s, left, hook), true
}

// resolve returns the first position of the key at hit.
func resolve[E Number, H anyHook](s []E, hit int, hook H) int {
	key := s[hit]
	if hit == 0 || less(s[hit-1], key) {
		return hit
	}
	// Invariant: keys before left are less than key, and those from right+1 to hit
	// equal it.
	left, right := 0, hit-1
	for left <= right {
		mid := left + (right-left)>>1
		report(hook, Step{Resolve, left, right, -1, mid})
		if less(s[mid], key) {
			left = mid + 1
		} else {
			right = mid - 1
		}
	}
	if less(key, s[left]) { // only among unsorted keys
		return hit
	}
	return left
}
