// Package join has the operations on sorted lists.
//
// All but Union rest on one walk, which finds the keys of a that are in b. It has three
// methods. Leaping takes turns to skip, in each list, the keys that are less than the
// other's next one, and passes the stretches where they agree. That alone keeps the bounds
// on time, and is the fastest where keys come in clusters. It also shows how the lists
// interleave just there. If they do so finely, a burst of matching compares whole blocks; if
// one has lone keys among many of the other, a burst of searching looks those up in batches.
// A burst's work is bounded, and then leaping resumes.
package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A visitor is told that, of the keys a[start:end], those that have a bit in marks are in b.
// With all for marks there may be any number, and otherwise there are at most 64. Each call
// has at least one such key, and starts after the last. It returns whether to go on.
//
// It may overwrite the keys of a up to end.
type visitor func(start, end int, marks uint64) bool

const all = ^uint64(0)

// A walk is how far one call has come. Its methods take a visitor that is not part of it, or
// the compiler would move what that refers to to the heap.
type walk[E order.Key] struct {
	a, b []E
	i, j int // the keys of a before i are done, and those of b before j are less than the rest
}

// visitPresent tells visit of the keys of a, from i on, that are in b from j on.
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
		return // one list ends before the other starts, which leaping would take long to find
	}
	rounds := firstRounds
	if kind.IsString[E]() && min(len(a), len(b)) <= fewStrings {
		x.leap(visit, 1) // to where the lists meet, which says nothing of how they go on
		rounds = 1
	}
	for last, burst := leaping, 0; x.more(); rounds = laterRounds {
		i, j := x.i, x.j
		if x.leap(visit, rounds); !x.more() {
			break
		}
		method := choose[E](rounds, x.i-i, x.j-j, len(a)-x.i, len(b)-x.j)
		// Each time that leaping gives the same advice, the burst is twice as long.
		if burst = min(2*burst, longestBurst); method != last {
			last, burst = method, 1
		}
		for n, again := 0, method != leaping; again && n < burst && x.more(); n++ {
			again = x.step(visit, method)
		}
	}
}

func (x *walk[E]) more() bool { return x.i < len(x.a) && x.j < len(x.b) }

// pass passes the keys of a up to end, which are all in b. To stop, it passes all the rest.
func (x *walk[E]) pass(visit visitor, end int) {
	if start := x.i; !visit(start, end, all) {
		end = len(x.a)
	}
	x.i = end
}

// passMarked passes n keys of a, of which those marked are in b.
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

// leap makes so many rounds, each of which passes at least one key of a.
func (x *walk[E]) leap(visit visitor, rounds int) {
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
		// The last key of b that agrees stays, and so do the repeats of it that a may have.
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

// step takes one step of a method, and reports whether it is worth another.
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
	if kind.IsString[E]() { // a batch of numbers finds its own bracket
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
		// A position before x.i is that of a repeat in b, or comes of unsorted keys.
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
