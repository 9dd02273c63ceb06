// Package join intersects, subtracts and unites sorted lists.
//
// No one method suits all lists. Galloping (exponential search) is fastest where keys come in
// clusters, comparing whole blocks in vectors where the lists interleave finely, and a batch of
// searches where one list is far denser. Choosing once from the lists' lengths was rejected, because
// real lists change their character along the way.
//
// So every join but Union uses one walk, which finds the keys of a that are in b. The walk gallops for
// a few rounds, and sees from the distances how the lists interleave there. If another method suits,
// the walk runs that method for a bounded burst, and then gallops again. The gallops alone guarantee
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
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A visitor receives the matches among a[start:end]: bit k of marks is set if a[start+k] is in b. The
// range has at most 64 keys, unless marks is the constant all, which means that every key matches.
// Each call has at least one match, and the ranges ascend. The visitor returns false to stop the walk.
// It may overwrite a[:end].
type visitor func(start, end int, marks uint64) bool

const all = ^uint64(0)

// A walk is the state of one join. The visitor is an argument of the methods and not a field, because
// escape analysis would otherwise move the variables that it captures to the heap.
type walk[E order.Key] struct {
	a, b []E
	i, j int // the next key of each list
}

// visitPresent calls visit for the keys of a[i:] that are in b[j:].
func visitPresent[E order.Key](a, b []E, i, j int, visit visitor) {
	x := walk[E]{a, b, i, j}
	if !kind.IsString[E]() && kind.IsFloat[E]() {
		nansA, nansB := search.CountNaNs(arch.ViewOf(a)), search.CountNaNs(arch.ViewOf(b))
		if x.j = max(j, nansB); i < nansA && nansB > 0 {
			x.pass(visit, nansA)
		}
		x.i = max(x.i, nansA)
	}
	if !x.more() || a[len(a)-1] < b[x.j] || b[len(b)-1] < a[x.i] {
		return // one list ends before the other starts
	}
	rounds := firstRounds
	if kind.IsString[E]() && min(len(a), len(b)) <= fewStrings {
		x.gallop(visit, 1) // the distance to where the lists meet says nothing of how they interleave
		rounds = 1
	}
	for last, burst := galloping, 0; x.more(); rounds = laterRounds {
		i, j := x.i, x.j
		if x.gallop(visit, rounds); !x.more() {
			break
		}
		method := choose[E](rounds, x.i-i, x.j-j, len(a)-x.i, len(b)-x.j)
		// Each time in a row that the same method is chosen, its burst is twice as long.
		if burst = min(2*burst, longestBurst); method != last {
			last, burst = method, 1
		}
		for n, again := 0, method != galloping; again && n < burst && x.more(); n++ {
			again = x.step(visit, method)
		}
	}
}

func (x *walk[E]) more() bool { return x.i < len(x.a) && x.j < len(x.b) }

// pass reports that all of a[x.i:end] is in b, and advances x.i to end. If the visitor asks to stop,
// pass sets x.i to len(a), which ends the walk.
func (x *walk[E]) pass(visit visitor, end int) {
	if start := x.i; !visit(start, end, all) {
		end = len(x.a)
	}
	x.i = end
}

// passMarked is pass for the next n keys of a, of which only those with a bit in marks are in b.
func (x *walk[E]) passMarked(visit visitor, marks *arch.Marks, n int) {
	for w, word := range marks[:(n+63)/64] {
		keys := min(n-64*w, 64)
		if start := x.i + 64*w; word<<(64-keys) != 0 && !visit(start, start+keys, word&(all>>(64-keys))) {
			x.i = len(x.a)
			return
		}
	}
	x.i += n
}

// gallop makes the given number of rounds, each of which advances x.i.
func (x *walk[E]) gallop(visit visitor, rounds int) {
	a, b, i, j := x.a, x.b, x.i, x.j
	for ; rounds > 0 && i < len(a); rounds-- {
		key := a[i]
		if !kind.IsString[E]() && arch.EndsWithinFour(b, j, key) {
			j = arch.PassThree(b, j, key)
		} else if j = search.Gallop(b, key, j); j == len(b) {
			break
		}
		if next := b[j]; next != key {
			if !kind.IsString[E]() && arch.EndsWithinFour(a, i+1, next) {
				i = arch.PassThree(a, i+1, next)
			} else if i = search.Gallop(a, next, i+1); i == len(a) {
				break
			}
			if a[i] != next {
				continue
			}
		}
		// Now a[i] == b[j]. Extend the match while the lists agree, and then over repeats in a.
		end := i + 1
		if end < len(a) && j+1 < len(b) && a[end] == b[j+1] {
			n := arch.Agree(a[end:], b[j+1:])
			end, j = end+n, j+n
		}
		if end < len(a) && a[end] == b[j] {
			end = passRepeats(a, end)
		}
		if !visit(i, end, all) {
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
func (x *walk[E]) step(visit visitor, method method) (again bool) {
	switch method {
	case matching:
		return x.match(visit)
	case searchingB:
		return x.searchB(visit)
	}
	return x.searchA(visit)
}

func (x *walk[E]) match(visit visitor) bool {
	var marks arch.Marks
	a, b := x.a[x.i:], x.b[x.j:]
	longest := matchRatio * min(len(a), len(b), arch.MatchKeys)
	done, passed := arch.Match(&marks, a[:min(len(a), longest)], b[:min(len(b), longest)])
	x.j += passed
	x.passMarked(visit, &marks, done)
	return done >= arch.MatchKeys && passed > done/(2*searchRatio)
}

// lookUp sets pos to the positions in s of keys, which ascend.
func lookUp[E order.Key](pos []int, s, keys []E) {
	if kind.IsString[E]() { // a batch of ascending numbers narrows its own range, but one of strings does not
		s = s[:search.Gallop(s, keys[len(keys)-1], 0)]
	}
	search.InSlice(pos[:0], s, keys, search.LowerBound)
}

// searchB looks up the next keys of a in b.
func (x *walk[E]) searchB(visit visitor) bool {
	var marks arch.Marks
	var pos [batchKeys]int
	keys, b := x.a[x.i:][:min(batchKeys, len(x.a)-x.i)], x.b[x.j:]
	lookUp(pos[:], b, keys)
	for k, key := range keys {
		marks[k/64] |= uint64(order.OneIf(b[min(pos[k], len(b)-1)] == key)) << (k % 64)
	}
	passed := pos[len(keys)-1] // the next key of a may be a repeat of the last
	x.j += passed
	x.passMarked(visit, &marks, len(keys))
	return passed > searchRatio/2*len(keys)
}

// searchA looks up the next keys of b in a.
func (x *walk[E]) searchA(visit visitor) bool {
	var pos [batchKeys]int
	keys, a, start := x.b[x.j:][:min(batchKeys, len(x.b)-x.j)], x.a, x.i
	lookUp(pos[:], a[start:], keys)
	for k, key := range keys {
		// A position before x.i means a repeat in b, or unsorted keys.
		if i := start + pos[k]; i >= x.i && i < len(a) && a[i] == key {
			end := i + 1
			if end < len(a) && a[end] == key {
				end = passRepeats(a, end)
			}
			x.i = i
			x.pass(visit, end)
		}
	}
	x.i = max(start+pos[len(keys)-1], x.i)
	x.j += len(keys)
	return x.i-start > searchRatio/2*len(keys)
}
