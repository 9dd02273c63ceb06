package join

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file has the joins that build no list.

// Count returns how many keys of a are in b.
func Count[E order.Key](a, b []E) int {
	if len(a)+len(b) > plainKeys || startsWithNaN(a) || startsWithNaN(b) {
		return countByWalk(a, b)
	}
	count := 0
	for i, j := 0, 0; i < len(a) && j < len(b); {
		key := a[i]
		switch {
		case key == b[j]:
			count++
			i++
			if i < len(a) && !kind.Same(key, a[i]) {
				j++
			}
		case key < b[j]:
			i++
		default:
			j++
		}
	}
	return count
}

func countByWalk[E order.Key](a, b []E) int {
	count := 0
	x := walk[E]{a: a, b: b, reach: arch.AgreeKeys}
	x.run(func(start, end, _ int, marks uint64) bool {
		if marks == all {
			count += end - start
		} else {
			count += bits.OnesCount64(marks)
		}
		return true
	})
	return count
}

// FirstMisses returns how many steps without a match Any and Matches take with two pointers, before they
// start the walk. Two pointers cannot pass a NaN, so those go to the walk at once.
func FirstMisses[E order.Key](a, b []E) int {
	switch {
	case len(a) == 0 || len(b) == 0 || order.IsNaN(a[0]) || order.IsNaN(b[0]):
		return 0
	case len(a)+len(b) <= plainKeys:
		return plainKeys
	}
	return plainSteps
}

// Any reports whether any key of a is in b.
func Any[E order.Key](a, b []E) bool {
	limit := FirstMisses(a, b)
	for i, j := 0, 0; i < len(a) && j < len(b); {
		key := a[i]
		switch {
		case key == b[j]:
			return true
		case i+j >= limit:
			return firstMatch(a, b, i, j) < len(a)
		case key < b[j]:
			i++
		default:
			j++
		}
	}
	return false
}

// firstMatch returns len(a) if no key of a[i:] is in b[j:], and otherwise a position shortly before the first that is.
func firstMatch[E order.Key](a, b []E, i, j int) int {
	first := len(a)
	x := walk[E]{a: a, b: b, i: i, j: j, reach: firstReach}
	x.run(func(start, _, _ int, _ uint64) bool {
		first = start
		return false
	})
	return first
}

// Matches yields each position in a, from i on, whose key is in b[j:], with its first position there. It
// stops where the lists become so alike that two pointers are faster, and returns where those go on, and how
// many misses they may make. The position in a is its end if nothing is left to do.
func Matches[E order.Key](a, b []E, i, j int, yield func(i, j int) bool) (nextI, nextJ, misses int) {
	nextI = len(a)
	x := walk[E]{a: a, b: b, i: i, j: j, reach: firstReach}
	x.run(func(start, end, from int, marks uint64) bool {
		from = max(from, j)
		at := from
		matches := 0
		for i := start; i < end; i++ {
			if marks != all {
				if marks>>(i-start) == 0 {
					break
				}
				i += bits.TrailingZeros64(marks >> (i - start))
			}
			// The walk says that key is in b, but not where. The walk has compared all the keys that
			// this loop passes, so the loop does not change the bound on time.
			key := a[i]
			for at < len(b)-1 && !kind.Same(key, b[at]) && !order.IsNaN(key) {
				at++
			}
			if !yield(i, at) {
				return false
			}
			matches++
			if matches == alikeRun && (i-start)+(at-from) < 3*alikeRun && !order.IsNaN(key) {
				nextI = i + 1
				j = at
				return false
			}
		}
		j = at
		return true
	})
	return nextI, j, plainKeys
}
