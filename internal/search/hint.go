package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Near is One that starts from position hint, which may be any number. It takes
// O(log d) steps if the answer is d places away.
func Near[T any, E Number](v arch.View[T, E], key E, side Side, hint int) (int, bool) {
	n := v.Len()
	if side == order.Upper {
		next, ok := order.Successor(key)
		if !ok {
			return n, false
		}
		key = next
	}
	if order.IsNaN(key) {
		return 0, startsWithNaN(v)
	}

	// Gallop away from the hint until the answer is known to be in [lo, hi].
	// Reach cannot overflow: it grows only while it is less than what is left.
	lo := min(max(hint, 0), n)
	hi := lo
	for reach := 16; hi < n && !(v.At(hi) >= key); reach += min(reach, n-reach) {
		lo = hi + 1
		hi += min(reach, n-hi)
	}
	for reach := 16; lo > 0 && v.At(lo-1) >= key; reach += min(reach, n-reach) {
		hi = lo - 1
		lo -= min(reach, lo)
	}
	if lo < hi {
		i, _ := One(v.Window(lo, hi-lo), key, order.Lower)
		lo += i
	}
	return lo, lo < n && v.At(lo) == key
}
