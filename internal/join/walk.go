// Package join intersects, subtracts and unites sorted lists.
//
// One rule keeps every join close to the plain loop with two pointers, whatever its lists: a method with
// a cost to start runs only once the plain loop has done, or is sure to face, more work than that, and no
// step costs much more than all the work before it. So short lists get the plain loop, and a join that can
// stop early starts with that loop, and then takes steps that double.
//
// No one method suits all long lists. Galloping (exponential search) is fastest where keys come in
// clusters, comparing groups of keys in vectors where the lists interleave finely, and a batch of
// searches where one list is far denser. Choosing once from the lists' lengths was rejected, because
// real lists change their character along the way.
//
// So on two long lists, every join but Union uses one walk, which finds the keys of a that are in b. The walk
// gallops for a few rounds, and sees from the distances how the lists interleave there. If another method
// suits, the walk runs that method for a bounded burst, and then gallops again. The gallops alone guarantee
// the bound on time. In one round, b skips to the next key of a, a skips to the key that b stopped at,
// and any stretch in which the lists then agree is reported:
//
//	a = 2 3 4 20 21 22 40
//	b = 1 20 21 30 40
//	round 1: b skips to 20, and a skips to 20. Both go on with 21, so report a[3:5].
//	round 2: b skips to 30, and a skips to 40. The keys differ, so report nothing.
//	round 3: b skips to 40, which is the next key of a. Report a[6:7].
//
// Invariant: the keys of a before i are settled, and no key of b before j is needed for the others. On
// unsorted lists every round still advances i, so the walk ends.
//
// Union has the same design for two lists (union.go). It cuts many lists into ranges of values, called
// slabs, and unites one slab at a time. A Cursor does that lazily.
package join

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A visitor receives the matches among a[start:end]: bit k of marks is set if a[start+k] is in b. The
// range has at most 64 keys, unless marks is the constant all, which means that every key matches.
// No match lies before b[from]. Each call has at least one match, and the ranges ascend. The visitor
// returns false to stop the walk. It may overwrite a[:end].
type visitor func(start, end, from int, marks uint64) bool

const all = ^uint64(0)

// A walk is the state of one join. The visitor is an argument of the methods and not a field, because
// escape analysis would otherwise move the variables that it captures to the heap.
type walk[E order.Key] struct {
	a, b []E
	i, j int // the next key of each list

	// A step passes about reach keys of a at most, and then reach doubles. So if the visitor stops
	// the walk, the work that is wasted is about as much as the work that was needed. A walk that
	// cannot be stopped starts with the most, arch.AgreeKeys.
	reach int
}

// run calls visit for the keys of a[i:] that are in b[j:].
func (x *walk[E]) run(visit visitor) {
	if startsWithNaN(x.a) || startsWithNaN(x.b) {
		x.passNaNs(visit)
	}
	if !x.more() || x.a[len(x.a)-1] < x.b[x.j] || x.b[len(x.b)-1] < x.a[x.i] {
		return // one list ends before the other starts
	}
	for x.more() {
		i, j := x.i, x.j
		x.gallop(visit)
		method := choose[E](x.i-i, x.j-j, len(x.a)-x.i, len(x.b)-x.j)
		suits := method != galloping
		for steps := 0; suits && steps < longestBurst && x.more(); steps++ {
			suits = x.step(visit, method)
			x.doubleReach()
		}
	}
}

func (x *walk[E]) doubleReach() { x.reach = min(2*x.reach, arch.AgreeKeys) }

// passNaNs moves past the NaNs that the lists start with. They match each other.
func (x *walk[E]) passNaNs(visit visitor) {
	nansA := search.CountNaNs(arch.ViewOf(x.a))
	nansB := search.CountNaNs(arch.ViewOf(x.b))
	if x.i < nansA && nansB > 0 {
		x.pass(visit, nansA, 0)
	}
	x.i = max(x.i, nansA)
	x.j = max(x.j, nansB)
}

func (x *walk[E]) more() bool { return x.i < len(x.a) && x.j < len(x.b) }

// pass reports that all of a[x.i:end] is in b[from:], and advances x.i to end. If the visitor asks to stop,
// pass sets x.i to len(a), which ends the walk.
func (x *walk[E]) pass(visit visitor, end, from int) {
	if !visit(x.i, end, from, all) {
		end = len(x.a)
	}
	x.i = end
}

// gallop makes gallopRounds rounds, each of which advances x.i.
func (x *walk[E]) gallop(visit visitor) {
	a, b := x.a, x.b
	i, j := x.i, x.j
	for round := 0; round < gallopRounds && i < len(a); round++ {
		key := a[i]
		if !kind.IsString[E]() && arch.EndsWithinFour(b, j, key) {
			j = arch.PassThree(b, j, key)
		} else {
			j = search.Gallop(b, key, j)
			if j == len(b) {
				break
			}
		}
		if next := b[j]; next != key {
			if !kind.IsString[E]() && arch.EndsWithinFour(a, i+1, next) {
				i = arch.PassThree(a, i+1, next)
			} else {
				i = search.Gallop(a, next, i+1)
				if i == len(a) {
					break
				}
			}
			if a[i] != next {
				continue
			}
		}
		// Now a[i] == b[j]. Extend the match while the lists agree, and then over repeats in a.
		from := j
		end := i + 1
		if end < len(a) && j+1 < len(b) && a[end] == b[j+1] {
			n := arch.Agree(a[end:][:min(len(a)-end, x.reach)], b[j+1:])
			end += n
			j += n
			if n == x.reach {
				x.doubleReach()
			}
		}
		if end < len(a) && kind.Same(a[end], b[j]) {
			end = passRepeats(a, end)
		}
		if !visit(i, end, from, all) {
			end = len(a)
		}
		i = end
	}
	x.i, x.j = i, j
}

// passRepeats returns the end of the run of keys that equal s[i].
func passRepeats[E order.Key](s []E, i int) int {
	return i + max(search.UpperNear(s[i:], s[i], 1), 1)
}

// step takes one step of a burst, and reports whether the method still suits the lists.
func (x *walk[E]) step(visit visitor, method method) (suits bool) {
	switch method {
	case matching:
		return x.match(visit)
	case searchingB:
		return x.searchB(visit)
	}
	return x.searchA(visit)
}

// match compares the next keys of both lists, a group at a time.
func (x *walk[E]) match(visit visitor) (suits bool) {
	var marks arch.Marks
	a, b := x.a[x.i:], x.b[x.j:]
	wanted := min(x.reach, arch.MatchKeys)
	// Without this limit, a wrong choice of method could pass thousands of keys for the sake of a few.
	longest := searchRatio * min(len(a), len(b), wanted)
	done, passed := arch.Match(&marks, a[:min(len(a), longest, wanted+1)], b[:min(len(b), longest)])
	for start := 0; start < done; start += 64 {
		keys := min(done-start, 64)
		word := marks[start/64] & (all >> (64 - keys))
		if word != 0 && !visit(x.i+start, x.i+start+keys, x.j, word) {
			x.i = len(x.a)
			return false
		}
	}
	x.i += done
	x.j += passed
	return done >= wanted && passed > done/(2*searchRatio)
}

// lookUp returns the positions in s of the first few of keys, which ascend. Room is the memory for them.
func (x *walk[E]) lookUp(room []int, s, keys []E) []int {
	keys = keys[:min(len(keys), len(room), x.reach/searchCost)]
	if kind.IsString[E]() { // a batch of ascending numbers narrows its own range, but one of strings does not
		s = s[:search.Gallop(s, keys[len(keys)-1], 0)]
	}
	return search.InSlice(room[:0], s, keys, search.LowerBound)
}

// searchB looks up the next keys of a in b.
func (x *walk[E]) searchB(visit visitor) (suits bool) {
	var room [batchKeys]int
	a, b := x.a[x.i:], x.b[x.j:]
	positions := x.lookUp(room[:], b, a)
	for start := 0; start < len(positions); start += 64 {
		// Marking the matches first saves a branch for each key, which would often be mispredicted.
		var marks uint64
		for k, at := range positions[start:min(start+64, len(positions))] {
			marks |= uint64(order.OneIf(b[min(at, len(b)-1)] == a[start+k])) << (k & 63)
		}
		for ; marks != 0; marks &= marks - 1 {
			k := start + bits.TrailingZeros64(marks)
			if !visit(x.i+k, x.i+k+1, x.j+min(positions[k], len(b)-1), all) {
				x.i = len(x.a)
				return false
			}
		}
	}
	passed := positions[len(positions)-1] // the next key of a may be a repeat of the last
	x.i += len(positions)
	x.j += passed
	return passed > searchRatio/2*len(positions)
}

// searchA looks up the next keys of b in a.
func (x *walk[E]) searchA(visit visitor) (suits bool) {
	var room [batchKeys]int
	a, b := x.a, x.b[x.j:]
	start := x.i
	positions := x.lookUp(room[:], a[start:], b)
	for k, at := range positions {
		// A position before x.i means a repeat in b, or unsorted keys.
		if i := start + at; i >= x.i && i < len(a) && a[i] == b[k] {
			end := i + 1
			if end < len(a) && kind.Same(a[end], b[k]) {
				end = passRepeats(a, end)
			}
			x.i = i
			x.pass(visit, end, x.j+k)
		}
	}
	x.i = max(start+positions[len(positions)-1], x.i)
	x.j += len(positions)
	return x.i-start > searchRatio/2*len(positions)
}
