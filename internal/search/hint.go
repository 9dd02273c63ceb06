package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// LowerNear is Lower from position hint, which may be any number. It takes O(log d) steps if
// the answer is d places away. As Lower does, it spells out the usual case.
func LowerNear[E Key](s []E, key E, hint int) (i int, found bool) {
	v := arch.ViewOf(s)
	if kind.IsString[E]() || uint(hint-1) >= uint(len(s)) || !(v.At(hint-1) < key) {
		return Near(arch.StridedOf(s), key, order.Lower, hint)
	}
	if arch.EndsWithinFour(s, hint, key) {
		i = arch.PassThree(s, hint, key)
		return i, v.At(i) == key
	}
	i = Gallop(s, key, hint)
	return i, i < len(s) && v.At(i) == key
}

// UpperNear is Upper from a hint.
func UpperNear[E Key](s []E, key E, hint int) int {
	v, next, ok := arch.ViewOf(s), key, false
	if !kind.IsString[E]() {
		next, ok = kind.Next(key)
	}
	switch {
	case !ok || uint(hint-1) >= uint(len(s)) || !(v.At(hint-1) <= key):
		i, _ := Near(arch.StridedOf(s), key, order.Upper, hint)
		return i
	case arch.EndsWithinFour(s, hint, next):
		return arch.PassThree(s, hint, next)
	default:
		return Gallop(s, next, hint)
	}
}

// Gallop returns the first position, from this one on, whose key is not less than key.
// None of them may be NaN, and from must be in [0, len(s)].
func Gallop[E Key](s []E, key E, from int) int {
	v, n := arch.ViewOf(s), len(s)
	reach := firstReach
	if kind.IsString[E]() {
		// A comparison costs too much to scan. Near starts the same way, but going through it
		// slows the joins of short lists.
		if from == n || s[from] >= key {
			return from
		}
		from, reach = from+1, 1
	} else if n-from >= arch.ScanKeys && !(v.At(from+arch.ScanKeys-1) < key) {
		return from + arch.Scan(s[from:], key)
	}
	lo, hi := leapAhead(v, key, order.Lower, from, reach)
	if kind.IsString[E]() && lo == hi {
		return lo
	}
	i, _ := Bound(s[lo:hi], key, order.Lower)
	return lo + i
}

// leapAhead leaps ever farther from a position, at first by reach, until it knows that the answer
// is from lo to hi. It takes no notice of the keys before that position.
func leapAhead[T any, E Key](v arch.View[T, E], key E, side Side, from, reach int) (lo, hi int) {
	n := v.Len()
	for ; reach <= n-from; reach = farther(reach, n) {
		if !order.BeforeOrNaN(v.At(from+reach-1), key, side) {
			return from, from + reach - 1
		}
		from += reach
	}
	return from, n
}

// Near is InView from a hint, in either direction.
func Near[E Key](v arch.View[arch.AnyStride, E], key E, side Side, hint int) (int, bool) {
	if order.IsNaN(key) {
		if side == order.Lower {
			return 0, startsWithNaN(v)
		}
		key, _ = order.Successor(key)
		side = order.Lower
	}
	// Gallop away from the hint until the answer is known to be in [lo, hi].
	n, first := v.Len(), arch.ScanKeys
	if kind.IsString[E]() {
		first = 1 // a comparison costs too much to scan
	}
	lo := min(max(hint, 0), n)
	hi := lo
	if lo < n && order.BeforeOrNaN(v.At(lo), key, side) {
		lo, hi = leapAhead(v, key, side, lo+1, first)
	} else {
		for reach := first; lo > 0 && !order.BeforeOrNaN(v.At(lo-1), key, side); reach = farther(reach, n) {
			hi = lo - 1
			lo -= min(reach, lo)
		}
	}
	if lo < hi {
		i, _ := InView(v.Window(lo, hi-lo), key, side)
		lo += i
	}
	return lo, lo < n && v.At(lo) == key
}

// farther returns the leap that follows one of reach keys, among n. It cannot overflow.
func farther[I ~int](reach, n I) I { return max(min(reach, n/reachGrowth)*reachGrowth, reach) }
