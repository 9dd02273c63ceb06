package hybridsearch

import "github.com/hybridsearch/hybridsearch/internal/order"

// AdaptiveSearch is like [HybridSearch], with the same bound, but is the
// adaptive search of Bonasera and others: it bisects only when interpolation has
// left more than half of the window.
func AdaptiveSearch[S ~[]E, E Number](s S, key E) (i int, found bool) {
	return adaptive(s, key, noHook{})
}

// adaptive follows the paper's Table 1, with the corrections that docs/paper.md lists. The chief
// one: the table compares the length of a side with the middle position, where it must be with
// half the length of the window, or the search is linear far from position 0.
func adaptive[E Number, H anyHook](s []E, key E, hook H) (int, bool) {
	// Invariant: keys before bot are less than key, and keys after top greater.
	bot, top := 0, len(s)-1
	for bot < top && encloses(s[bot], s[top], key) {
		left := bot
		right := top
		half := (top - bot) >> 1
		inter := interpolate(bot, top, order.Distance(s[bot], key), order.Distance(s[bot], s[top]))
		next := inter
		mid := -1
		if less(key, s[inter]) && inter-bot > half {
			top = inter - 1
			mid = bot + (top-bot)>>1
			next = mid
		} else if less(s[inter], key) && top-inter > half {
			bot = inter + 1
			mid = bot + (top-bot)>>1
			next = mid
		}
		report(hook, Step{Iteration, left, right, inter, mid})
		switch {
		case less(s[next], key):
			bot = next + 1
		case less(key, s[next]):
			top = next - 1
		default:
			return resolve(s, next, hook), true
		}
	}
	return finalCheck(s, key, bot, top, hook)
}
