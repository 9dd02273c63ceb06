package join

import (
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// IntersectAll appends to out each value that is in all of lists, once. Out may overlap them in any way.
//
// It filters the shortest list through the others, from the shorter to the longer. It does so a chunk at a
// time, on the stack, because out may have room only for the final result.
func IntersectAll[S ~[]E, E order.Key](out []E, lists []S) []E {
	if len(lists) == 0 || len(lists[0]) == 0 {
		return out
	}
	low, high := lists[0][0], lists[0][len(lists[0])-1] // the range that all the lists span
	for _, list := range lists {
		if len(list) == 0 {
			return out
		}
		if order.Less(low, list[0]) {
			low = list[0]
		}
		if order.Less(list[len(list)-1], high) {
			high = list[len(list)-1]
		}
		if order.Less(high, low) {
			return out
		}
	}
	var few [16]int
	byLength := slices.Grow(few[:0], len(lists))
	for i, list := range lists {
		if arch.MayOverwrite(out, cap(out), list) {
			return grow.Append(out, IntersectAll([]E(nil), lists))
		}
		byLength = append(byLength, i)
	}
	slices.SortStableFunc(byLength, func(i, j int) int { return len(lists[i]) - len(lists[j]) })

	a, others, start := []E(lists[byLength[0]]), byLength[1:], len(out)
	switch {
	case len(others) == 0:
		return unite(out, a, nil)
	case len(a) <= stackKeys:
		var room [stackKeys]E
		return unite(out, filterThrough(room[:0], a, lists, others), nil)
	}
	for {
		if a = a[firstMatch(a, lists[others[0]], 0, 0):]; len(a) == 0 || order.Less(high, a[0]) {
			return out
		}
		var room [chunkKeys]E
		n := min(len(a), len(room))
		out = unite(out, filterThrough(room[:0], a[:n], lists, others), nil)
		if a = a[n:]; len(out) > start && len(a) > 0 && order.Equal(a[0], out[len(out)-1]) {
			a = a[passRepeats(a, 0):]
		}
	}
}

// filterThrough returns those of keys that are in each of the other lists, in room.
func filterThrough[S ~[]E, E order.Key](room, keys []E, lists []S, others []int) []E {
	for _, i := range others {
		if keys = Filter(room, keys, lists[i], true); len(keys) == 0 {
			break
		}
	}
	return keys
}
