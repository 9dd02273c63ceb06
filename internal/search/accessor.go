package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file searches by a field that lies outside the element, as in a slice of pointers.

// byAccessor is Field for any field.
func byAccessor[T any, E Key](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	for hi := len(s); i < hi; {
		mid := int(uint(i+hi) >> 1)
		if v := *field(&s[mid]); side == order.Upper && !order.Less(key, v) || side == order.Lower && order.Less(v, key) {
			i = mid + 1
		} else {
			hi = mid
		}
	}
	return i, side == order.Lower && i < len(s) && order.Equal(*field(&s[i]), key)
}

// behindPointers is Field for the keys of p. The key sought must not be NaN.
func behindPointers[E Key](p arch.Pointers[E], key E, side Side) (i int, found bool) {
	if !kind.IsString[E]() && side == order.Upper {
		if key, found = kind.Next(key); !found {
			return p.Len(), false
		}
	}
	if kind.IsString[E]() || p.Len() >= manyPointers {
		// A branch lets the processor run ahead on its prediction, past a cache miss or the call
		// that compares two strings.
		upper := Side(kind.IsString[E]() && side == order.Upper) // a constant, for numbers
		for hi := p.Len(); i < hi; {
			if mid := int(uint(i+hi) >> 1); order.BeforeOrNaN(p.At(mid), key, upper) {
				i = mid + 1
			} else {
				hi = mid
			}
		}
	} else {
		// Invariant: the answer is one of the m positions from i on.
		for m := uint(p.Len()) + 1; m > 1; m -= m >> 1 {
			half := int(m >> 1)
			i += half * order.OneIf(!(p.At(i+half-1) >= key))
		}
	}
	return i, i < p.Len() && p.At(i) == key
}

// nearByAccessor is FieldNear for any field.
func nearByAccessor[T any, E Key](s []T, key E, field func(*T) *E, hint int) (i int, found bool) {
	lo, hi := order.Bracket(len(s), hint, 1, func(i int) bool { return order.Less(*field(&s[i]), key) })
	i, found = byAccessor(s[lo:min(hi+1, len(s))], key, field, order.Lower)
	return lo + i, found
}

// manyBehindPointers sets pos[j] to one side of keys[j] in p. Pos may be the memory of keys.
func manyBehindPointers[E Key](pos []int, p arch.Pointers[E], keys []E, side Side) {
	var l arch.Lanes[E]
	for len(keys) > 0 {
		l.N = copy(l.Keys[:], keys)
		arch.BisectPointerLanes(&l, p, side)
		copy(pos, l.At[:l.N])
		pos, keys = pos[l.N:], keys[l.N:]
	}
}
