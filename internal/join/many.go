package join

import (
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A union of many lists unites them in pairs, and then the results, in scratch memory. Long lists
// are first cut into slabs, each of which has all the keys in some range of values. One slab's
// scratch memory stays in cache and serves the next, and lists with no key in it drop out.

// Union appends to out each value that is in any of lists, once.
func Union[S ~[]E, E order.Key](out []E, lists []S) []E {
	if len(lists) == 2 {
		return unite(out, lists[0], lists[1])
	}
	var few [8]part
	parts, total := few[:0], 0
	if len(lists) > len(few) {
		parts = make([]part, 0, len(lists))
	}
	for i, list := range lists {
		if len(list) > 0 {
			parts, total = append(parts, part{i, 0, len(list)}), total+len(list)
		}
	}
	switch {
	case len(parts) <= 2:
		return uniteParts(out, lists, parts, nil, nil)
	case total > 2*slabKeys && total/len(parts) > 2*sampleStep:
		return uniteInSlabs(out, lists, parts, total)
	}
	if least, words := bitmapFor(lists, parts, total); words > 0 {
		return uniteInBitmap(out, lists, parts, least, make([]uint64, words))
	}
	return uniteParts(out, lists, parts, make([]E, total), nil)
}

// A part is some keys of one of the lists, at least one. If it held them as a slice, the compiler
// would move every caller's lists to the heap.
type part struct{ list, from, to int }

func (p part) len() int { return p.to - p.from }

func keysOf[S ~[]E, E order.Key](lists []S, p part) []E { return lists[p.list][p.from:p.to] }

// uniteInSlabs unites the parts in rest, which it uses up. They have total keys.
func uniteInSlabs[S ~[]E, E order.Key](out []E, lists []S, rest []part, total int) []E {
	samples, slab := sampleAll(lists, rest, total), make([]part, 0, len(rest))
	var scratch []E
	var bitmap []uint64
	for next := 0; next < len(samples); {
		next += max(slabKeys/sampleStep, len(rest)/listsPerSample, len(slab)*(partKeys/sampleStep))
		slab = slab[:0]
		keys, left := 0, 0
		for _, p := range rest {
			n := p.len()
			if next < len(samples) {
				n, _ = search.LowerNear(keysOf(lists, p), samples[next], 0)
			}
			if n > 0 {
				slab, keys = append(slab, part{p.list, p.from, p.from + n}), keys+n
			}
			if p.from += n; p.len() > 0 {
				rest[left], left = p, left+1
			}
		}
		rest = rest[:left]
		switch least, words := bitmapFor(lists, slab, keys); {
		case len(slab) <= 2:
			out = uniteParts(out, lists, slab, nil, nil)
		case words > 0:
			if words > len(bitmap) {
				bitmap = make([]uint64, words+words/2)
			}
			out = uniteInBitmap(out, lists, slab, least, bitmap[:words])
		default:
			if keys > len(scratch)/2 {
				scratch = make([]E, 2*min(keys+keys/2, total))
			}
			out = uniteParts(out, lists, slab, scratch[:keys], scratch[keys:2*keys])
		}
	}
	return out
}

// sampleAll returns the union of every sampleStep-th of the total keys in parts.
func sampleAll[S ~[]E, E order.Key](lists []S, parts []part, total int) []E {
	samples, sampled, i := make([]E, 0, total/sampleStep+1), make([]part, 0, len(parts)), 0
	for _, p := range parts {
		keys, from := keysOf(lists, p), len(samples)
		for ; i < len(keys); i += sampleStep {
			samples = append(samples, keys[i])
		}
		if i -= len(keys); len(samples) > from {
			sampled = append(sampled, part{0, from, len(samples)})
		}
	}
	room, spare := make([]E, len(samples)), make([]E, len(samples))
	return uniteParts(spare[:0], []S{samples}, sampled, room, spare)
}

// uniteParts splits the parts into two groups of about as many keys, and unites the unions of those.
// So a key is copied about log k times, and a key of a long part fewer.
//
// It builds the groups' unions in room, and theirs in spare, which it allocates if that is
// nil. Each has exactly an element for every key, but up to two parts need neither. Out may be
// the memory of spare.
func uniteParts[S ~[]E, E order.Key](out []E, lists []S, parts []part, room, spare []E) []E {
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
		return uniteParts(room[from:from:to], lists, parts, spare[from:to], room[from:to])
	}
	return unite(out, group(parts[:split], 0, left), group(parts[split:], left, len(room)))
}
