package join

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// This file has the joins that build no list. Any and Matches often stop early, so they take their
// first steps key by key, which is quicker than setting up a walk.

// Count returns how many keys of a are in b.
func Count[E order.Key](a, b []E) int {
	if areFew(a, b) {
		return bits.OnesCount64(arch.MarkFew(a, b))
	}
	return countMany(a, b)
}

func countMany[E order.Key](a, b []E) (n int) {
	visitPresent(a, b, 0, 0, func(start, end int, marks uint64) bool {
		if marks == all {
			n += end - start
		} else {
			n += bits.OnesCount64(marks)
		}
		return true
	})
	return n
}

// Any reports whether any key of a is in b.
func Any[E order.Key](a, b []E) bool {
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		switch x, y := a[i], b[j]; {
		case x == y:
			return true
		case i+j >= plainSteps || order.IsNaN(x) || order.IsNaN(y):
			return anyFrom(a, b, i, j)
		case x < y:
			i++
		default:
			j++
		}
	}
	return false
}

func anyFrom[E order.Key](a, b []E, i, j int) (found bool) {
	visitPresent(a, b, i, j, func(int, int, uint64) bool {
		found = true
		return false
	})
	return found
}

// Matches yields each position in a whose key is in b, with its first position there.
func Matches[E order.Key](a, b []E, yield func(i, j int) bool) {
	i, j := 0, 0
	if !kind.IsString[E]() && len(a) > 0 && len(b) > 0 && a[0] == a[0] && b[0] == b[0] {
		// Each early match renews steps, so a caller that wants only the first few matches need not
		// wait for a walk to start.
		for steps := plainSteps; steps > 0 && i < len(a) && len(b)-j >= 4; steps-- {
			key := a[i]
			if !arch.EndsWithinFour(b, j, key) {
				j += 4
				continue
			}
			if j = arch.PassThree(b, j, key); b[j] == key {
				if !yield(i, j) {
					return
				}
				if i < plainKeys {
					steps = plainSteps
				}
			}
			i++
		}
	}
	matchesFrom(a, b, i, j, yield)
}

func matchesFrom[E order.Key](a, b []E, i, j int, yield func(i, j int) bool) {
	visitPresent(a, b, i, j, func(start, end int, marks uint64) bool {
		at := j
		for i := start; i < end; i++ {
			if marks != all {
				if marks>>(i-start) == 0 {
					break
				}
				i += bits.TrailingZeros64(marks >> (i - start))
			}
			// The walk says that key is in b, but not where. Search forward from the previous match.
			switch key := a[i]; {
			case order.IsNaN(key):
				at = 0
			case b[at] == key:
			case at+1 < len(b) && b[at+1] == key:
				at++
			default:
				at, _ = search.LowerNear(b, key, at+1)
				at = min(at, len(b)-1) // in case the keys are unsorted
			}
			if !yield(i, at) {
				return false
			}
		}
		j = at
		return true
	})
}
