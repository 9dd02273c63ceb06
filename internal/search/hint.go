package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// LowerNear is Lower from position hint, which may be any number. It takes O(log d) steps if
// the answer is d places away. As Lower does, it spells out the usual case.
func LowerNear[E Number](s []E, key E, hint int) (i int, found bool) {
	v := arch.ViewOf(s)
	if uint(hint-1) >= uint(len(s)) || !(v.At(hint-1) < key) {
		return Near(arch.RowsOf(s), key, order.Lower, hint)
	}
	if arch.EndsWithinFour(s, hint, key) {
		i = arch.PassThree(s, hint, key)
		return i, v.At(i) == key
	}
	i = Gallop(s, key, hint)
	return i, i < len(s) && v.At(i) == key
}

// UpperNear is Upper from a hint.
func UpperNear[E Number](s []E, key E, hint int) int {
	v := arch.ViewOf(s)
	switch next, ok := order.Next(key); {
	case !ok || uint(hint-1) >= uint(len(s)) || !(v.At(hint-1) <= key):
		i, _ := Near(arch.RowsOf(s), key, order.Upper, hint)
		return i
	case arch.EndsWithinFour(s, hint, next):
		return arch.PassThree(s, hint, next)
	default:
		return Gallop(s, next, hint)
	}
}

// Gallop returns the first position, from this one on, whose key is not less than key.
// None of them may be NaN, and from must be in [0, len(s)].
func Gallop[E Number](s []E, key E, from int) int {
	v, n := arch.ViewOf(s), len(s)
	if n-from >= arch.ScanKeys && !(v.At(from+arch.ScanKeys-1) < key) {
		return from + arch.Scan(s[from:], key)
	}
	reach := firstReach
	for ; reach < n-from && v.At(from+reach-1) < key; reach = farther(reach, n) {
		from += reach
	}
	i, _ := Lower(s[from:][:min(reach, n-from)], key)
	return from + i
}

// Near is One from a hint, in either direction.
func Near[E Number](v arch.View[arch.AnyStride, E], key E, side Side, hint int) (int, bool) {
	if side == order.Upper {
		var ok bool
		if key, ok = order.Successor(key); !ok {
			return v.Len(), false
		}
	}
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
