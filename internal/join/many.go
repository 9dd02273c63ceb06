package join

import (
	"cmp"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file unites more than two lists. It unites them in pairs, and then the results in pairs, in
// scratch memory. Long lists are first cut into slabs (slab.go), so that the scratch memory stays in cache.

// A part is the keys lists[list][from:to]. If it held them as a slice, the compiler would move every
// caller's lists to the heap.
type part struct{ list, from, to int }

func (p part) len() int { return p.to - p.from }

func keysOf[S ~[]E, E order.Key](lists []S, p part) []E { return lists[p.list][p.from:p.to] }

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

func uniteMany[S ~[]E, E order.Key](out []E, lists []S) []E {
	// The same list may be given many times, so on a 32-bit port the total can be more than an int holds.
	count, total, inSequence, apart, overlaps := 0, uint64(0), true, true, false
	var first, last E // of the list before
	for _, list := range lists {
		if len(list) > 0 {
			if !(last <= list[0]) && (count > 0 || order.IsNaN(list[0])) {
				inSequence, apart = false, apart && list[len(list)-1] <= first && !order.IsNaN(list[0])
			}
			if arch.MayOverwrite(out, cap(out), list) {
				overlaps = true
			}
			count, total, first, last = count+1, total+uint64(len(list)), list[0], list[len(list)-1]
		}
	}
	if overlaps {
		return grow.Append(out, uniteMany([]E(nil), lists))
	}
	if inSequence {
		return appendInSequence(out, lists, nil)
	}
	if count > 2 && total <= sortKeys {
		var keys [sortKeys]E
		return unite(out, insertAll(keys[:0], lists), nil)
	}
	if apart && count > 2 && total >= apartKeys*uint64(count) { // no list overlaps the next, so perhaps none overlaps any
		if sequence := sequenceOf(lists, count); sequence != nil {
			return appendInSequence(out, lists, sequence)
		}
	}
	var few [8]part
	var memory scratch[E]
	if count > len(few) && total < min(shortKeys*uint64(count), mostSlabKeys) {
		keys, spare := memory.twoBuffers(int(total))
		keys = keys[:0]
		for _, list := range lists {
			keys = appendShort(keys, list)
		}
		return memory.uniteUnsorted(out, keys, spare)
	}
	if count > 2 && total > uint64(slabLimit(count, 0)) {
		return uniteInSlabs(out, lists, count)
	}
	parts := few[:0]
	if count > len(few) {
		parts = make([]part, 0, count)
	}
	return uniteWith(&memory, out, lists, appendParts(parts, lists), int(total))
}

// appendParts appends a part for the whole of each list that is not empty.
func appendParts[S ~[]E, E order.Key](parts []part, lists []S) []part {
	for i, list := range lists {
		if len(list) > 0 {
			parts = append(parts, part{i, 0, len(list)})
		}
	}
	return parts
}

// insertAll is an insertion sort of the keys of lists, into the room of keys. With append and slices.Sort, the
// union of three lists of one key ran at 0.8 of its speed (BenchmarkUnionOfVeryMany).
func insertAll[S ~[]E, E order.Key](keys []E, lists []S) []E {
	for _, list := range lists {
		for _, key := range list {
			i := len(keys)
			for keys = keys[:i+1]; i > 0 && order.Less(key, keys[i-1]); i-- {
				keys[i] = keys[i-1]
			}
			keys[i] = key
		}
	}
	return keys
}

// sequenceOf returns the count lists that are not empty, in an order in which each starts no lower than
// the one before ends. It returns nil if there is no such order. No list may start with a NaN.
func sequenceOf[S ~[]E, E order.Key](lists []S, count int) []listHead[E] {
	sequence := make([]listHead[E], 0, count)
	for i, list := range lists {
		if len(list) > 0 {
			sequence = append(sequence, listHead[E]{list[0], i})
		}
	}
	slices.SortFunc(sequence, func(a, b listHead[E]) int { return cmp.Compare(a.head, b.head) })
	for i, next := range sequence[1:] {
		if list := lists[sequence[i].list]; !(list[len(list)-1] <= next.head) {
			return nil
		}
	}
	return sequence
}

// appendInSequence is Union for lists that have no NaN, and of which each starts no lower than the one
// before ends: in the order of sequence, or in their own if that is nil.
func appendInSequence[S ~[]E, E order.Key](out []E, lists []S, sequence []listHead[E]) []E {
	start := len(out)
	for i := range cmp.Or(len(sequence), len(lists)) {
		if sequence != nil {
			i = sequence[i].list
		}
		list := lists[i]
		switch {
		case len(out) == start:
			out = unite(out, list, nil)
		case len(list) <= min(copyKeys, cap(out)-len(out)): // a call would take longer than the copy
			last := out[len(out)-1]
			for _, key := range list {
				if key != last {
					out, last = append(out, key), key
				}
			}
		default:
			out = appendDistinct(out, list)
		}
	}
	return out
}

// appendShort is append for a list that is usually too short to repay a call. Keys must have room.
func appendShort[E order.Key](keys, list []E) []E {
	if len(list) > copyKeys {
		return grow.Append(keys, list)
	}
	for _, key := range list { //nolint:staticcheck // append(keys, list...) calls memmove
		keys = append(keys, key)
	}
	return keys
}

// A scratch is the memory in which keys are united. It grows as needed, and serves one slab after another.
type scratch[E order.Key] struct {
	keys   []E
	bitmap []uint64 // all clear between uses
	expect int      // keys and bitmap are first allocated with room for a union of this size
}

// twoBuffers returns two slices of n keys.
func (s *scratch[E]) twoBuffers(n int) (first, second []E) {
	if 2*n > len(s.keys) {
		s.keys = make([]E, max(2*n, 2*s.expect, len(s.keys)+len(s.keys)/2))
	}
	return s.keys[:n], s.keys[n : 2*n]
}

// clearBitmap returns a bitmap of the given number of words, all zero.
func (s *scratch[E]) clearBitmap(words int) []uint64 {
	if words > len(s.bitmap) {
		s.bitmap = make([]uint64, max(words, s.expect*mostBitsPerKey/64+1, 2*len(s.bitmap)))
	}
	return s.bitmap[:words]
}

// uniteWith appends the union of parts, by the method that suits them. No part is empty, and keys
// is their total length.
func uniteWith[S ~[]E, E order.Key](s *scratch[E], out []E, lists []S, parts []part, keys int) []E {
	if len(parts) <= 2 {
		return unitePairwise(out, lists, parts, nil, nil)
	}
	if least, words := bitmapFor(lists, parts, keys); words > 0 {
		bitmap := s.clearBitmap(words)
		for _, p := range parts {
			setBits(bitmap, least, keysOf(lists, p))
		}
		return appendBits(out, least, bitmap)
	}
	if len(parts) <= 4 && s.expect == 0 { // no slab follows, so allocate only what unitePairwise needs
		return unitePairwise(out, lists, parts, make([]E, keys), nil)
	}
	room, spare := s.twoBuffers(keys)
	if len(parts) < bitmapParts || keys/len(parts) >= shortKeys {
		return unitePairwise(out, lists, parts, room, spare)
	}
	room = room[:0]
	for _, p := range parts {
		room = appendShort(room, keysOf(lists, p))
	}
	return s.uniteUnsorted(out, room, spare)
}

// unitePairwise splits the parts into two groups of about as many keys, and unites the unions of those.
// So a key is copied about log k times for k parts, and a key of a long part fewer.
//
// It builds the groups' unions in room, and the unions within a group in spare, which it allocates
// if that is nil. Each must have exactly one element for every key, but up to two parts need neither. Out may be the memory of spare.
func unitePairwise[S ~[]E, E order.Key](out []E, lists []S, parts []part, room, spare []E) []E {
	switch len(parts) {
	case 0:
		return out
	case 1:
		return unite(out, keysOf(lists, parts[0]), nil)
	case 2:
		return unite(out, keysOf(lists, parts[0]), keysOf(lists, parts[1]))
	}
	split, left := 1, parts[0].len()
	for ; split < len(parts)-1 && left+parts[split].len()/2 < len(room)/2; split++ {
		left += parts[split].len()
	}
	if spare == nil && max(split, len(parts)-split) > 2 {
		spare = make([]E, len(room))
	}
	group := func(parts []part, from, to int) []E {
		switch len(parts) {
		case 1:
			return keysOf(lists, parts[0])
		case 2:
			return unite(room[from:from:to], keysOf(lists, parts[0]), keysOf(lists, parts[1]))
		}
		return unitePairwise(room[from:from:to], lists, parts, spare[from:to], room[from:to])
	}
	return unite(out, group(parts[:split], 0, left), group(parts[split:], left, len(room)))
}

// uniteUnsorted appends the distinct values among keys, which are in any order. It serves lists so
// short that uniting them one by one would cost more than ignoring their order. There must be a
// key. It overwrites keys and spare, which are equally long.
func (s *scratch[E]) uniteUnsorted(out, keys, spare []E) []E {
	if least, words := bitmapForUnsorted(keys); words > 0 {
		bitmap := s.clearBitmap(words)
		setBits(bitmap, least, keys)
		return appendBits(out, least, bitmap)
	}
	half := len(keys) / 2
	return unite(out, mergeSort(keys[:half], spare[:half], false), mergeSort(keys[half:], spare[half:], false))
}

// mergeSort returns keys in order, perhaps without their repeats. The result is in the memory of
// spare if inSpare is true, and otherwise in that of keys.
func mergeSort[E order.Key](keys, spare []E, inSpare bool) []E {
	out, half := keys[:0], len(keys)/2
	if inSpare {
		out = spare[:0]
	}
	if len(keys) <= sortKeys {
		slices.Sort(keys)
		return append(out, keys...)
	}
	return unite(out, mergeSort(keys[:half], spare[:half], !inSpare), mergeSort(keys[half:], spare[half:], !inSpare))
}
