package join

import "github.com/hybridsearch/hybridsearch/internal/order"

// This file unites the sublists of one slab, in scratch memory.

// A scratch is the memory in which keys are united. It grows as needed, and serves one slab after another.
type scratch[E order.Key] struct {
	keys   []E
	bitmap []uint64 // all clear between uses
	expect int      // keys and bitmap are first allocated with room for a union of this size
}

// buffer returns a slice of n keys.
func (s *scratch[E]) buffer(n int) []E {
	if n > len(s.keys) {
		s.keys = make([]E, max(n, 2*s.expect, len(s.keys)+len(s.keys)/2))
	}
	return s.keys[:n]
}

// clearBitmap returns a bitmap of the given number of words, all zero.
func (s *scratch[E]) clearBitmap(words int) []uint64 {
	if words > len(s.bitmap) {
		s.bitmap = make([]uint64, max(words, s.expect*mostBitsPerKey/64+1, 2*len(s.bitmap)))
	}
	return s.bitmap[:words]
}

// uniteSlab appends the union of the sublists of a slab, by the method that suits them. No sublist is
// empty, and keys is their total length.
func uniteSlab[S ~[]E, E order.Key](memory *scratch[E], out []E, lists []S, slab []sublist, keys int) []E {
	if len(slab) <= 2 {
		return unitePairwise(out, lists, slab, nil, nil)
	}
	if least, words := bitmapFor(lists, slab, keys); words > 0 {
		bitmap := memory.clearBitmap(words)
		for _, s := range slab {
			setBits(bitmap, least, keysOf(lists, s))
		}
		return appendBits(out, least, bitmap)
	}
	if len(slab) <= 4 && memory.expect == 0 { // no slab follows, so allocate only what unitePairwise needs
		return unitePairwise(out, lists, slab, make([]E, keys), nil)
	}
	room := memory.buffer(2 * keys)
	return unitePairwise(out, lists, slab, room[:keys], room[keys:])
}

// unitePairwise splits the sublists into two groups of about as many keys, and unites the unions of those.
// So a key is copied about log k times for k sublists, and a key of a long sublist fewer.
//
// It builds the groups' unions in room, and the unions within a group in spare, which it allocates if that
// is nil. Each must have exactly one element for every key, but up to two sublists need neither. Out may
// be the memory of spare.
func unitePairwise[S ~[]E, E order.Key](out []E, lists []S, sublists []sublist, room, spare []E) []E {
	switch len(sublists) {
	case 0:
		return out
	case 1:
		return unite(out, keysOf(lists, sublists[0]), nil)
	case 2:
		return unite(out, keysOf(lists, sublists[0]), keysOf(lists, sublists[1]))
	}
	split := 1
	left := sublists[0].len() // the keys before split
	for split < len(sublists)-1 && left+sublists[split].len()/2 < len(room)/2 {
		left += sublists[split].len()
		split++
	}
	if spare == nil && max(split, len(sublists)-split) > 2 {
		spare = make([]E, len(room))
	}
	uniteGroup := func(group []sublist, from, to int) []E {
		switch len(group) {
		case 1:
			return keysOf(lists, group[0])
		case 2:
			return unite(room[from:from:to], keysOf(lists, group[0]), keysOf(lists, group[1]))
		}
		return unitePairwise(room[from:from:to], lists, group, spare[from:to], room[from:to])
	}
	return unite(out, uniteGroup(sublists[:split], 0, left), uniteGroup(sublists[split:], left, len(room)))
}
