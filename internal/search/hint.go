package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Near is One that starts from position hint, which may be any number. It takes
// O(log d) steps if the answer is d places away. It inlines, as One does.
func Near[T any, E Number](v arch.View[T, E], key E, side Side, hint int) (i int, found bool) {
	inline(func() {
		key, ok := order.Sought(key, side)
		switch {
		case !ok:
			i = v.Len()
		case uint(hint-1) < uint(v.Len()) && v.At(hint-1) < key:
			i = Ahead(v, key, hint)
			found = i < v.Len() && v.At(i) == key
		default:
			i, found = anywhere(v, key, hint)
		}
	})
	return
}

// Ahead returns the first position, from this one on, whose key is not less than key.
// None of them may be NaN, and from must be in [0, v.Len()].
func Ahead[T any, E Number](v arch.View[T, E], key E, from int) int {
	return inlineInner(func() int {
		if v.Len()-from < 4 || v.At(from+3) < key {
			return gallop(v, key, from)
		}
		return from + order.Count(v.At(from) < key) + order.Count(v.At(from+1) < key) + order.Count(v.At(from+2) < key)
	})
}

// gallop is Ahead for a key that is not among the first few.
func gallop[T any, E Number](v arch.View[T, E], key E, from int) int {
	n := v.Len()
	if n-from >= arch.ScanKeys && !(v.At(from+arch.ScanKeys-1) < key) {
		return from + arch.Scan(v.Window(from, arch.ScanKeys), key)
	}
	reach := firstReach
	for ; reach < n-from && v.At(from+reach-1) < key; reach = farther(reach, n) {
		from += reach
	}
	if from == n {
		return n
	}
	return from + arch.Bisect(v.Window(from, min(reach, n-from)), key)
}

// anywhere is the lower side of Near for any key and hint.
func anywhere[T any, E Number](v arch.View[T, E], key E, hint int) (int, bool) {
	if order.IsNaN(key) {
		return 0, startsWithNaN(v)
	}
	// Gallop away from the hint until the answer is known to be in [lo, hi]. Here a NaN
	// counts as less, so the comparisons are turned around.
	n := v.Len()
	lo := min(max(hint, 0), n)
	hi := lo
	for reach := arch.ScanKeys; hi < n && !(v.At(hi) >= key); reach = farther(reach, n) {
		lo = hi + 1
		hi += min(reach, n-hi)
	}
	for reach := arch.ScanKeys; lo > 0 && v.At(lo-1) >= key; reach = farther(reach, n) {
		hi = lo - 1
		lo -= min(reach, lo)
	}
	if lo < hi {
		i, _ := One(v.Window(lo, hi-lo), key, order.Lower)
		lo += i
	}
	return lo, lo < n && v.At(lo) == key
}

// farther returns the leap that follows one of reach keys, among n. It cannot overflow.
func farther[I ~int](reach, n I) I { return max(min(reach, n/reachGrowth)*reachGrowth, reach) }
