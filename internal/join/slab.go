package join

import (
	"math/bits"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A slab is all the keys that are left in some lists and are less than some value. The union of the
// lists is the union of one slab after another. Union and Cursor both work that way.

// slabs cuts lists into slabs, and unites each.
type slabs[E order.Key] struct {
	rest   []sublist // what is left of each list, which has no NaN and may be empty
	slab   []sublist // the last slab
	memory scratch[E]
}

// uniteInSlabs appends the union of sublists, which are not empty.
func uniteInSlabs[S ~[]E, E order.Key](out []E, lists []S, sublists []sublist) []E {
	// With slices.Clone, Go 1.23 would move the sublists of every union to the heap.
	s := slabs[E]{rest: append([]sublist(nil), sublists...)}
	start := len(out)
	s.memory.expect = slabKeys
	for i, sub := range s.rest {
		if keys := keysOf(lists, sub); order.IsNaN(keys[0]) {
			s.rest[i].from = search.CountNaNs(arch.ViewOf(keys))
			if len(out) == start {
				out = grow.Append(out, keys[:1])
			}
		}
	}
	for len(s.rest) > 2 {
		out = uniteNextSlab(&s, out, lists, slabLimit(len(s.rest), len(s.slab)))
	}
	return unitePairwise(out, lists, s.rest, nil, nil)
}

// uniteNextSlab appends the union of a slab of up to limit keys, and takes the slab from s.rest.
func uniteNextSlab[S ~[]E, E order.Key](s *slabs[E], out []E, lists []S, limit int) []E {
	keys, bound := cutSlab(s, lists, limit)
	if keys > 0 {
		out = uniteSlab(&s.memory, out, lists, s.slab, keys)
	} else {
		out = takeLeast(s, out, lists, bound, limit)
	}

	left := s.rest[:0]
	taken := s.slab // in the same order as s.rest
	for _, sub := range s.rest {
		if len(taken) > 0 && taken[0].list == sub.list {
			sub.from = taken[0].to
			taken = taken[1:]
		}
		if sub.len() > 0 {
			left = append(left, sub)
		}
	}
	s.rest = left
	return out
}

// takeLeast handles a least value that repeats too often for cutSlab to make a slab. It sets s.slab to all
// the keys that equal least, and appends that value once.
//
// If no list starts with least, some list is unsorted. The order of the union is then unspecified, but
// no value may be lost, so the slab is up to limit keys of the first list that has any.
func takeLeast[S ~[]E, E order.Key](s *slabs[E], out []E, lists []S, least E, limit int) []E {
	s.slab = s.slab[:0]
	for _, sub := range s.rest {
		if rest := keysOf(lists, sub); len(rest) > 0 && rest[0] == least {
			s.slab = append(s.slab, sublist{sub.list, sub.from, sub.from + passValue(rest)})
		}
	}
	if len(s.slab) > 0 {
		return grow.Append(out, keysOf(lists, s.slab[0])[:1])
	}
	for _, sub := range s.rest {
		if sub.len() > 0 {
			s.slab = append(s.slab, sublist{sub.list, sub.from, sub.from + min(sub.len(), limit)})
			break
		}
	}
	return unitePairwise(out, lists, s.slab, nil, nil)
}

// cutSlab sets s.slab to the sublists of a slab, and returns its number of keys, which is at most limit.
// That number is 0 if the bound has fallen to the least value, so that no key is less than bound, or if a
// list proves to be unsorted.
//
// It starts with all that could be in the slab. While that is too much, it chooses a bound from a
// sample of those keys, and cuts each sublist there.
func cutSlab[S ~[]E, E order.Key](s *slabs[E], lists []S, limit int) (keys int, bound E) {
	s.slab = s.slab[:0]
	if cap(s.slab) < len(s.rest) {
		s.slab = make([]sublist, 0, len(s.rest))
	}
	total := uint64(0)
	for _, sub := range s.rest {
		// A sublist of limit+1 keys makes total exceed limit, so the loop below will cut it again, by value.
		if n := min(sub.len(), limit+1); n > 0 {
			s.slab = append(s.slab, sublist{sub.list, sub.from, sub.from + n})
			total += uint64(n)
		}
	}
	for total > uint64(limit) {
		bound = sampleBound(lists, s.slab, total, limit)
		kept := s.slab[:0]
		before := total
		total = 0
		for _, sub := range s.slab {
			if keys := keysOf(lists, sub); keys[0] < bound {
				n := search.Gallop(keys, bound, 1)
				kept = append(kept, sublist{sub.list, sub.from, sub.from + n})
				total += uint64(n)
			}
		}
		s.slab = kept
		if total == before { // unsorted, since cutting sorted keys removes at least the key chosen as bound
			return 0, bound
		}
	}
	return int(total), bound
}

// sampleBound returns one of the total keys in sublists, such that about three quarters of limit are less.
// If total is far more than limit, the sample is too small to find so low a quantile. The key that is
// returned is then higher, and the caller samples again.
func sampleBound[S ~[]E, E order.Key](lists []S, sublists []sublist, total uint64, limit int) E {
	const golden = 0x9e3779b97f4a7c15 // its multiples spread evenly, and fall in step with no pattern in the lists
	var samples [slabSamples]E
	passed := uint64(0)
	for j := range samples {
		// One key from each of slabSamples equal stretches of the sublists.
		within, _ := bits.Mul64(uint64(j+1)*golden, total)
		at := (uint64(j)*total + within) / slabSamples
		for ; at-passed >= uint64(sublists[0].len()); sublists = sublists[1:] {
			passed += uint64(sublists[0].len())
		}
		samples[j] = keysOf(lists, sublists[0])[at-passed]
	}
	slices.Sort(samples[:])
	return samples[max(uint64(limit)*(slabSamples*3/4)/total, leastRank)]
}
