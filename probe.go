package hybridsearch

import (
	"math"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file holds the steps that the paper's algorithms share, and the guards
// that let them take absent keys, duplicates, NaNs and infinities.

func less[E Number](a, b E) bool { return order.Less(a, b) }

// spans reports whether key lies between a window's end values. Interpolating
// for a key that does not would leave the window.
func spans[E Number](low, high, key E) bool {
	return !less(key, low) && !less(high, key)
}

// interpolate returns how far into a window a straight line from its first key,
// low, to the one width places on, high, meets key. If that is not a finite
// number, it returns half of width. It multiplies before it divides, as the
// paper's Table 1 does, which lands exactly on evenly spaced keys.
//
// The window must span key. Then rounding cannot carry the result past width:
// it errs by parts in 2^52, and no slice is that long.
func interpolate[E Number](width int, low, high, key E) int {
	if offset := order.Distance(low, key) * float64(width) / order.Distance(low, high); offset <= math.MaxFloat64 {
		return int(offset)
	}
	return width >> 1
}

// finalCheck ends a search whose window s[left:right+1] is empty, holds one key,
// or does not span key.
func finalCheck[E Number](s []E, key E, left, right int, hook Hook) (int, bool) {
	if left > right {
		return left, false
	}
	hook.report(FinalCheck, left, right, -1, -1)
	switch {
	case less(key, s[left]):
		return left, false
	case less(s[right], key):
		return right + 1, false
	}
	return resolve(s, left, hook), true
}

// resolve returns the first position of the key at hit.
func resolve[E Number](s []E, hit int, hook Hook) int {
	key := s[hit]
	if hit == 0 || less(s[hit-1], key) {
		return hit
	}
	// Invariant: keys before left are less than key, and those from right+1 to hit
	// equal it.
	left, right := 0, hit-1
	for left <= right {
		mid := left + (right-left)>>1
		hook.report(Resolve, left, right, -1, mid)
		if less(s[mid], key) {
			left = mid + 1
		} else {
			right = mid - 1
		}
	}
	return left
}
