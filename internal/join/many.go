package join

import (
	"cmp"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file unites more than two lists. The plain way is to concatenate and sort them, and that is what
// short lists get. Longer ones are united in pairs, and then the results in pairs, in scratch memory.
// If they have many keys, they are first cut into slabs (slab.go), so that the scratch memory stays in cache.

// A sublist is the keys lists[list][from:to]. If it held them as a slice, the compiler would move every
// caller's lists to the heap.
type sublist struct{ list, from, to int }

func (s sublist) len() int { return s.to - s.from }

func keysOf[S ~[]E, E order.Key](lists []S, s sublist) []E { return lists[s.list][s.from:s.to] }

// Union appends to out each value that is in any of lists, once. Out may overlap them in any way.
func Union[S ~[]E, E order.Key](out []E, lists []S) []E {
	if len(lists) != 2 {
		return uniteMany(out, lists)
	}
	a, b := lists[0], lists[1]
	if n := len(a) + len(b); arch.MayOverwrite(out, n, a) || arch.MayOverwrite(out, n, b) {
		return uniteOverlapping(out, a, b)
	}
	return unite(out, a, b)
}

// measure returns how many of lists are not empty, and how many keys they have. The same list may be given
// many times, so on a 32-bit port the total can be more than an int holds.
func measure[S ~[]E, E order.Key](lists []S) (count int, total uint64) {
	for _, list := range lists {
		count += min(len(list), 1)
		total += uint64(len(list))
	}
	return count, total
}

// uniteMany is Union for any number of lists but two.
func uniteMany[S ~[]E, E order.Key](out []E, lists []S) []E {
	count, total := measure(lists)
	if total <= stackKeys {
		var room [stackKeys]E
		keys := concatenate(room[:], lists, stackKeys)
		slices.Sort(keys)
		return unite(out, keys, nil)
	}
	if total < min(shortKeys*uint64(count), mostSlabKeys) {
		// The lists are short on average, but a few may be long, and sorting those would waste their order.
		const limit = 2 * shortKeys
		keys := concatenate(make([]E, total), lists, limit)
		var others []E
		if len(keys) < int(total) {
			others = uniteLonger(keys[len(keys):], lists, limit, 0)
		}
		return unite(out, sortKeys(keys), others)
	}
	return uniteLonger(out, lists, 0, count)
}

// concatenate copies into room each list that has up to limit keys, and returns the keys that it copied. It
// copies in a loop, because such lists are too short to repay a call of memmove.
func concatenate[S ~[]E, E order.Key](room []E, lists []S, limit int) []E {
	n := 0
	for _, list := range lists {
		if len(list) > limit {
			continue
		}
		for _, key := range list {
			room[n] = key
			n++
		}
	}
	return room[:n]
}

// sortKeys returns keys in order, in the same memory. It may drop repeats.
func sortKeys[E order.Key](keys []E) []E {
	if slices.IsSorted(keys) {
		return keys
	}
	if least, words := bitmapForUnsorted(keys); words > 0 {
		bitmap := make([]uint64, words)
		setBits(bitmap, least, keys)
		return appendBits(keys[:0], least, bitmap)
	}
	slices.Sort(keys)
	return keys
}

// uniteLonger appends the union of those lists that have more than limit keys. Count is an estimate of how
// many such lists there are, and only sizes an allocation.
func uniteLonger[S ~[]E, E order.Key](out []E, lists []S, limit, count int) []E {
	var few [stackLists]sublist
	sublists := slices.Grow(few[:0], count)
	var total uint64
	for i, list := range lists {
		if len(list) <= limit {
			continue
		}
		if arch.MayOverwrite(out, cap(out), list) {
			return grow.Append(out, uniteLonger([]E(nil), lists, limit, count))
		}
		sublists = append(sublists, sublist{i, 0, len(list)})
		total += uint64(len(list))
	}
	return uniteSublists(out, lists, sublists, total)
}

// uniteSublists appends the union of sublists, which are not empty, and have total keys. It may reorder them.
func uniteSublists[S ~[]E, E order.Key](out []E, lists []S, sublists []sublist, total uint64) []E {
	switch {
	case len(sublists) <= 2:
		return unitePairwise(out, lists, sublists, nil, nil)
	case putInSequence(lists, sublists):
		out = unite(out, keysOf(lists, sublists[0]), nil)
		for _, s := range sublists[1:] {
			out = appendDistinct(out, keysOf(lists, s))
		}
		return out
	case total > uint64(slabLimit(len(sublists), 0)):
		return uniteInSlabs(out, lists, sublists)
	}
	var memory scratch[E]
	return uniteSlab(&memory, out, lists, sublists, int(total))
}

// putInSequence tries to order sublists so that none overlaps the next, which lets a union simply append
// them, and reports whether it succeeded. Sorting is wasted on sublists that overlap, so it sorts only if no
// two neighbours overlap in their given order.
func putInSequence[S ~[]E, E order.Key](lists []S, sublists []sublist) bool {
	inOrder, apart := compareNeighbours(lists, sublists)
	if apart && !inOrder {
		slices.SortFunc(sublists, func(a, b sublist) int {
			return cmp.Compare(lists[a.list][a.from], lists[b.list][b.from])
		})
		inOrder, _ = compareNeighbours(lists, sublists)
	}
	return inOrder
}

// compareNeighbours reports whether each sublist lies after the one before it, and whether each lies either
// after or before. A sublist that starts with a NaN does not lie after any.
func compareNeighbours[S ~[]E, E order.Key](lists []S, sublists []sublist) (inOrder, apart bool) {
	inOrder = true
	previous := keysOf(lists, sublists[0])
	for _, s := range sublists[1:] {
		keys := keysOf(lists, s)
		if !(previous[len(previous)-1] <= keys[0]) {
			if !(keys[len(keys)-1] <= previous[0]) {
				return false, false
			}
			inOrder = false
		}
		previous = keys
	}
	return inOrder, true
}
