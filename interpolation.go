package hybridsearch

import "github.com/hybridsearch/hybridsearch/internal/order"

// InterpolationSearch can take O(n) iterations: one far outlier is enough. On
// uniform keys it takes O(log log n). It is the textbook interpolation search,
// and is otherwise like [HybridSearch].
func InterpolationSearch[S ~[]E, E Number](s S, key E) (i int, found bool) {
	return interpolation(s, key, noHook{})
}

func interpolation[E Number, H anyHook](s []E, key E, hook H) (int, bool) {
	// Invariant: keys before left are less than key, and keys after right greater.
	left, right := 0, len(s)-1
	for left < right && encloses(s[left], s[right], key) {
		inter := interpolate(left, right, order.Distance(s[left], key), order.Distance(s[left], s[right]))
		report(hook, Step{Iteration, left, right, inter, -1})
		switch {
		case less(s[inter], key):
			left = inter + 1
		case less(key, s[inter]):
			right = inter - 1
		default:
			return resolve(s, inter, hook), true
		}
	}
	return finalCheck(s, key, left, right, hook)
}
