package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file searches by a field that lies outside the element.

// byAccessor is Field for any field. It calls field for each probe.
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

// manyBehind sets pos[j] to one side of keys[j] in p. Pos may be the memory of keys.
func manyBehind[E Key](pos []int, p arch.Pointers[E], keys []E, side Side) {
	var l arch.Lanes[E]
	for len(keys) > 0 {
		l.N = copy(l.Keys[:], keys)
		arch.BisectPointerLanes(&l, p, side)
		copy(pos, l.At[:l.N])
		pos, keys = pos[l.N:], keys[l.N:]
	}
}
