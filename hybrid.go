package hybridsearch

import "github.com/hybridsearch/hybridsearch/internal/order"

// HybridSearch returns the first position of key in s, or where it would be
// inserted, and whether it is there. The keys in s must ascend.
//
// It is the paper's Hybrid Search. Each iteration probes by interpolation and
// then bisects the side that holds the key, so it takes O(log log n) iterations
// on uniform keys and at most ceil(log2(n+1))+2 on any. Call it for keys that
// are evenly spaced, such as a sequence of ids or the times of a regular clock: there
// it is the fastest search that needs no set-up. On other keys call [Search].
func HybridSearch[S ~[]E, E Number](s S, key E) (i int, found bool) {
	return hybrid(s, key, noHook{})
}

// hybrid follows the paper's pseudocode, whose line numbers are on the right.
func hybrid[E Number, H anyHook](s []E, key E, hook H) (int, bool) {
	// Invariant: if key is in s, it is in s[left:right+1]. No key before that
	// window is greater, and none after it is less.
	left, right := 0, len(s)-1
	for left < right && encloses(s[left], s[right], key) { // 6
		rise := order.Distance(s[left], key)
		fullRise := order.Distance(s[left], s[right])
		inter := interpolate(left, right, rise, fullRise) // 7
		switch {
		case less(s[inter], key): // 8
			mid := inter + (right-inter)>>1 // 9
			report(hook, Step{Iteration, left, right, inter, mid})
			if !less(s[mid], key) { // 10
				left, right = inter+1, mid // 11, 12
			} else {
				left = mid + 1 // 14
			}
		case less(key, s[inter]): // 16
			// This side rounds up, as in the paper's Figure 2. Line 17 rounds down.
			mid := inter - (inter-left)>>1 // 17
			report(hook, Step{Iteration, left, right, inter, mid})
			if !less(key, s[mid]) { // 18
				left, right = mid, inter-1 // 19, 20
			} else {
				right = mid - 1 // 22
			}
		default:
			report(hook, Step{Iteration, left, right, inter, -1})
			return resolve(s, inter, hook), true // 25
		}
	}
	return finalCheck(s, key, left, right, hook) // 28 to 31
}
