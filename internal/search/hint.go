package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file searches from a hint, which may be any number, in O(log d) steps for an answer that is d
// positions away. In the usual case the key is a number and its answer is not before the hint. LowerNear and
// UpperNear handle that case themselves, since another call would cost a fifth of their speed, and leave the
// rest to Near.

// LowerNear returns the first position of key in s, and whether it is there.
func LowerNear[E Key](s []E, key E, hint int) (i int, found bool) {
	v := arch.ViewOf(s)
	if kind.IsString[E]() || uint(hint-1) >= uint(len(s)) || !(v.At(hint-1) < key) {
		return Near(arch.StridedOf(s), key, order.Lower, hint)
	}
	if arch.EndsWithinFour(s, hint, key) {
		i = arch.PassThree(s, hint, key)
		return i, v.At(i) == key
	}
	i = gallop(v, key, hint)
	return i, i < len(s) && v.At(i) == key
}

// UpperNear returns the first position in s whose key is greater than key.
func UpperNear[E Key](s []E, key E, hint int) int {
	v := arch.ViewOf(s)
	next := key
	ok := false
	if !kind.IsString[E]() {
		next, ok = kind.Target(key, order.Upper)
	}
	switch {
	case !ok || uint(hint-1) >= uint(len(s)) || !(v.At(hint-1) <= key):
		i, _ := Near(arch.StridedOf(s), key, order.Upper, hint)
		return i
	case arch.EndsWithinFour(s, hint, next):
		return arch.PassThree(s, hint, next)
	default:
		return gallop(v, next, hint)
	}
}

// Gallop returns the first position, not before from, whose key is not less than key. No key of s[from:] may
// be NaN, and from must be in [0, len(s)].
func Gallop[E Key](s []E, key E, from int) int {
	return gallop(arch.ViewOf(s), key, from)
}

// gallop returns the first position, not before from, whose key is not less than key. It counts the
// nearest keys, gallops if the answer is not among those, and bisects the range that the gallop leaves.
func gallop[T any, E Key](v arch.View[T, E], key E, from int) int {
	n := v.Len()
	reach := uint64(firstReach)
	if kind.IsString[E]() { // comparing ScanKeys strings would cost too much
		if from == n || v.At(from) >= key {
			return from
		}
		from++
		reach = 1
	} else if n-from >= arch.ScanKeys && !(v.At(from+arch.ScanKeys-1) < key) {
		return from + arch.Scan(v, from, key)
	}
	lo, hi := order.Gallop(from, n, reach, func(i int) bool { return !(v.At(i) >= key) })
	var i int
	switch {
	case lo == hi:
	case v.Adjacent():
		i, _ = Bound(v.Slice()[lo:hi], key, order.Lower)
	default:
		i, _ = InView(arch.View[arch.AnyStride, E](v).Window(lo, hi-lo), key, order.Lower)
	}
	return lo + i
}

// Near returns what InView does, for any key and any hint.
func Near[E Key](v arch.View[arch.AnyStride, E], key E, side Side, hint int) (int, bool) {
	reach := uint64(arch.ScanKeys)
	if kind.IsString[E]() {
		reach = 1
	}
	lo, hi := order.Bracket(v.Len(), hint, reach, func(i int) bool { return order.Precedes(v.At(i), key, side) })
	if lo < hi {
		i, _ := InView(v.Window(lo, hi-lo), key, side)
		lo += i
	}
	return lo, lo < v.Len() && order.Equal(v.At(lo), key)
}

// PrefixRange returns the bounds of the strings in s that start with prefix.
func PrefixRange[E ~string](s []E, prefix E) (lo, hi int) {
	lo, _ = Bound(s, prefix, order.Lower)
	starts := func(i int) bool { return len(s[i]) >= len(prefix) && s[i][:len(prefix)] == prefix }
	from, to := order.Gallop(lo, len(s), 1, starts)
	return lo, from + sort.Search(to-from, func(i int) bool { return !starts(from + i) })
}
