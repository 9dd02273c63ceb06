package join

import (
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// This file intersects any number of lists. It begins as the plain loop does, with a leapfrog: it takes a key of the
// shortest list, and gallops to that key in the others. If one lacks the key, the shortest gallops to that list's
// next key, and that list is asked first the next time.
//
// If the leapfrog goes on for long, the joins of two lists are faster. The shortest list is then filtered through
// the others, from the shorter to the longer, a chunk at a time. Before each chunk every list gallops once, so any
// list can make the others skip. Chunks start short and double, which bounds the work that a skip or an early stop
// can waste.
//
// The functions here pass each value to yield, or if that is nil append it to out.

// IntersectAll appends to out each value that is in all of lists, once. Out may overlap them in any way.
func IntersectAll[S ~[]E, E order.Key](out []E, lists []S) []E {
	low, ok := commonStart(lists)
	if !ok {
		return out
	}
	for _, list := range lists {
		if arch.MayOverwrite(out, cap(out), list) {
			return grow.Append(out, intersect([]E(nil), lists, low, nil))
		}
	}
	return intersect(out, lists, low, nil)
}

// IntersectSeq yields each value that is in all of lists, once.
func IntersectSeq[S ~[]E, E order.Key](lists []S, yield func(E) bool) {
	if low, ok := commonStart(lists); ok {
		intersect(nil, lists, low, yield)
	}
}

// commonStart compares the ends of the lists, and returns a key that no common value is less than. It reports false
// if there is no common value, because a list is empty or ends before another starts.
func commonStart[S ~[]E, E order.Key](lists []S) (low E, ok bool) {
	if len(lists) == 0 || len(lists[0]) == 0 {
		return low, false
	}
	// The lists so far all cover the range from low to high. A NaN never narrows that range.
	low = lists[0][0]
	high := lists[0][len(lists[0])-1]
	for _, list := range lists[1:] {
		if len(list) == 0 {
			return low, false
		}
		if kind.IsString[E]() && len(list) <= leapfrogKeys { // these comparisons could cost more than they save
			continue
		}
		if list[0] > low {
			low = list[0]
		}
		if list[len(list)-1] < high {
			high = list[len(list)-1]
		}
		if high < low {
			return low, false
		}
	}
	return low, true
}

// intersect passes on the values that are in all of lists. There must be at least one list, and none may be
// empty. No common value is less than low.
func intersect[S ~[]E, E order.Key](out []E, lists []S, low E, yield func(E) bool) []E {
	var few [stackLists]int
	at := few[:] // the next position in each list
	if len(lists) > len(few) {
		at = make([]int, len(lists))
	}
	at = at[:len(lists)]
	lead := 0 // which list is the shortest
	nans := 0 // how many lists start with a NaN
	for i, list := range lists {
		if len(list) < len(lists[lead]) {
			lead = i
		}
		if order.IsNaN(list[0]) {
			at[i] = search.CountNaNs(arch.ViewOf(list))
			nans++
		}
	}
	more := true
	if nans == len(lists) {
		out, more = emit(out, lists[0][:1], yield)
	}
	if more {
		if keys := lists[lead]; at[lead] < len(keys) && keys[at[lead]] < low {
			at[lead] = seek(keys, at[lead]+1, low)
		}
		out, more = leapfrog(out, lists, at, lead, yield)
	}
	if more {
		out = intersectInChunks(out, lists, at, lead, yield)
	}
	return out
}

// emit passes on the values of keys, each once, and reports whether more are wanted.
func emit[E order.Key](out, keys []E, yield func(E) bool) (_ []E, more bool) {
	if yield == nil {
		return unite(out, keys, nil), true
	}
	for i, key := range keys {
		if (i == 0 || !kind.Same(key, keys[i-1])) && !yield(key) {
			return out, false
		}
	}
	return out, true
}

// leapfrog passes on the common values among the next few keys of lists[lead]. It reports whether enough keys
// are left for intersectInChunks to take over.
func leapfrog[S ~[]E, E order.Key](out []E, lists []S, at []int, lead int, yield func(E) bool) (_ []E, more bool) {
	keys := lists[lead]
	turn := 0 // the list to ask next
	for i, tried := at[lead], 0; uint(i) < uint(len(keys)); tried++ {
		if tried >= leapfrogKeys && len(keys)-i > 2*leapfrogKeys {
			at[lead] = i
			return out, true
		}
		key := keys[i]
		i++
		// Ask the other lists in a circle, until one lacks key or all have it.
		unasked := len(lists) - 1
		for unasked > 0 {
			if turn == len(lists) {
				turn = 0
			}
			if turn == lead {
				turn++
				continue
			}
			list := lists[turn]
			j := at[turn]
			if uint(j) >= uint(len(list)) || list[j] != key {
				j = seek(list, j, key)
				if j == len(list) {
					return out, false
				}
				if list[j] != key {
					at[turn] = j
					break
				}
			}
			at[turn] = j + 1 // every later key of the lead is greater
			unasked--
			if unasked > 0 {
				turn++
			}
		}
		switch {
		case unasked > 0:
			if next := lists[turn][at[turn]]; i < len(keys) && keys[i] < next {
				i = seek(keys, i+1, next)
			}
			continue
		case yield == nil:
			out = grow.Push(out, key)
		case !yield(key):
			return out, false
		}
		if i < len(keys) && kind.Same(keys[i], key) {
			i = passRepeats(keys, i)
		}
	}
	return out, false
}

// seek returns the first position in keys, from at on, whose key is not less than key. It settles the usual cases
// without a gallop: a short step, and a list that has ended.
func seek[E order.Key](keys []E, at int, key E) int {
	switch {
	case !kind.IsString[E]() && arch.EndsWithinFour(keys, at, key):
		return arch.PassThree(keys, at, key)
	case at == len(keys) || keys[at] >= key:
		return at
	case keys[len(keys)-1] < key:
		return len(keys)
	}
	return search.Gallop(keys, key, at+1)
}

// intersectInChunks finishes an intersection by filtering lists[lead] through the other lists, a chunk at a
// time. It is a function of its own, so that only the calls that come this far clear the memory for a chunk.
func intersectInChunks[S ~[]E, E order.Key](out []E, lists []S, at []int, lead int, yield func(E) bool) []E {
	var few [stackLists]int
	others := slices.Grow(few[:0], len(lists))
	for i := range lists {
		if i != lead {
			others = append(others, i)
		}
	}
	slices.SortFunc(others, func(i, j int) int { return len(lists[i]) - len(lists[j]) })

	var room [chunkKeys]E // out may have room only for the final result
	rest := []E(lists[lead][at[lead]:])
	more := true
	for size := firstChunk; more && len(rest) > 0; size = min(2*size, len(room)) {
		key, ok := skipAll(lists, at, others, rest[0])
		if !ok {
			break
		}
		skipped := seek(rest, 0, key)
		if skipped > size {
			size = firstChunk
		}
		rest = rest[skipped:]
		if len(rest) == 0 {
			break
		}
		n := min(size, len(rest))
		keys := rest[:n]
		rest = rest[n-1:]
		rest = rest[passValue(rest):] // so that the next chunk does not repeat the last value of this one
		for _, i := range others {
			list := lists[i][at[i]:]
			if arch.Agree(keys, list) == len(keys) { // list starts with all of keys, so there is nothing to filter
				at[i] += len(keys)
				continue
			}
			keys = Filter(room[:0], keys, list, true)
			if len(keys) == 0 {
				break
			}
		}
		out, more = emit(out, keys, yield)
	}
	return out
}

// skipAll moves each of the other lists in turn to the greatest key so far, starting with key, and returns the last
// such key. No value in all the lists is less. It reports false if a list has no such key left.
func skipAll[S ~[]E, E order.Key](lists []S, at, others []int, key E) (_ E, ok bool) {
	for _, i := range others {
		at[i] = seek(lists[i], at[i], key)
		if at[i] == len(lists[i]) {
			return key, false
		}
		key = lists[i][at[i]]
	}
	return key, true
}
