package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file searches by a key that lies outside the element, as in a slice of pointers. Its bisections
// are written out, for the reason that bytewise.Strings gives.

// byAccessor is Field with a call of the accessor at every probe.
func byAccessor[T any, E Key](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	for hi := len(s); i < hi; {
		mid := int(uint(i+hi) >> 1)
		if order.Precedes(*field(&s[mid]), key, side) {
			i = mid + 1
		} else {
			hi = mid
		}
	}
	return i, side == order.Lower && i < len(s) && order.Equal(*field(&s[i]), key)
}

// behindPointers is Field for a slice of pointers to structs. It repeats the test that confirm makes, and
// calls nothing else in the usual case. The processor overlaps successive lookups only if each has few
// instructions, and two more calls cost a third of the speed (BenchmarkPointers).
func behindPointers[T any, E Key](s []T, key E, field func(*T) *E, side Side, first *E) (i int, found bool) {
	p := arch.PointersOf(s, first)
	if !p.AreInside(arch.PointeeSize(*new(T))) {
		return byAccessor(s, key, field, side)
	}
	target := key
	upper := Side(kind.IsString[E]() && side == order.Upper) // a constant false for numbers
	if !kind.IsString[E]() {
		target, _ = kind.Target(key, side) // if key has no target, the proof below rejects the guess
	}
	if kind.IsString[E]() || len(s) >= manyPointers {
		// A branch lets the processor run ahead on its prediction, past a cache miss or the call
		// that compares two strings.
		for hi := len(s); i < hi; {
			mid := int(uint(i+hi) >> 1)
			if order.Before(p.At(mid), target, upper) {
				i = mid + 1
			} else {
				hi = mid
			}
		}
	} else {
		// Invariant: the answer is one of the m positions from i on.
		for m := uint(len(s)) + 1; m > 1; m -= m >> 1 {
			half := int(m >> 1)
			i += half * order.OneIf(p.At(i+half-1) < target)
		}
	}
	if uint(i-1) < uint(len(s)-1) && order.Before(*field(&s[i-1]), key, side) {
		if next := *field(&s[i]); !order.Precedes(next, key, side) {
			return i, next == key
		}
	}
	return confirm(s, key, field, side, i)
}

// nearByAccessor is FieldNear with a call of the accessor at every probe.
func nearByAccessor[T any, E Key](s []T, key E, field func(*T) *E, hint int) (i int, found bool) {
	lo, hi := order.Bracket(len(s), hint, 1, func(i int) bool { return order.Less(*field(&s[i]), key) })
	i, found = byAccessor(s[lo:min(hi+1, len(s))], key, field, order.Lower)
	return lo + i, found
}

// manyBehindPointers sets pos[j] to the lower or upper bound of keys[j] in p.
func manyBehindPointers[E Key](pos []int, p arch.Pointers[E], keys []E, side Side) {
	var l arch.Lanes[E]
	for len(keys) > 0 {
		l.N = copy(l.Keys[:], keys)
		arch.BisectPointerLanes(&l, p, side)
		copy(pos, l.At[:l.N])
		pos, keys = pos[l.N:], keys[l.N:]
	}
}
