package search

import (
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file searches by a field that lies outside the element.

// byAccessor is Field for any field. It calls field for each probe.
func byAccessor[T any, E Key](s []T, key E, field func(*T) *E, side Side) (i int, found bool) {
	if side == order.Upper {
		return sort.Search(len(s), func(i int) bool { return order.Less(key, *field(&s[i])) }), false
	}
	i = sort.Search(len(s), func(i int) bool { return !order.Less(*field(&s[i]), key) })
	return i, i < len(s) && order.Equal(*field(&s[i]), key)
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
