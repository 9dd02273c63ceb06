package hybridsearch

// BinarySearch is like [HybridSearch], but is the paper's baseline: the textbook
// three-way bisection that stops on a hit. It takes O(log n) iterations.
//
// It is here to be compared, and is slower than [slices.BinarySearch]. For speed,
// call [Search].
func BinarySearch[S ~[]E, E Number](s S, key E) (i int, found bool) {
	return binary(s, key, noHook{})
}

func binary[E Number, H anyHook](s []E, key E, hook H) (int, bool) {
	// Invariant: keys before left are less than key, and keys after right greater.
	left, right := 0, len(s)-1
	for left <= right {
		mid := left + (right-left)>>1
		report(hook, Step{Iteration, left, right, -1, mid})
		switch {
		case less(s[mid], key):
			left = mid + 1
		case less(key, s[mid]):
			right = mid - 1
		default:
			return resolve(s, mid, hook), true
		}
	}
	return left, false
}
