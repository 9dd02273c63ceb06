// Package join filters one sorted list by another.
//
// It has three methods. Leaping takes turns to skip, in each list, the keys that are
// less than the other's next one, and copies the stretches where they agree. That
// alone keeps the bounds on time, and is the fastest where keys come in clusters. It
// also shows how the lists interleave just there. If they do so finely, a spell of
// matching compares whole blocks; if one has lone keys among many of the other, a
// spell of searching looks those up in batches. A spell's work is bounded, and then
// leaping resumes.
package join

import (
	"math/bits"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A join is the state of one call. Out may share a's memory, since it never passes i.
type join[E order.Number] struct {
	a, b, out []E
	i, j      int  // the keys of a before i are done, and those of b before j are less than the rest
	present   bool // whether to keep the keys that are in b, or the others
}

// Filter appends to dst the keys of a that are in b if present is true, and the
// others if not. Dst may be a[:0].
func Filter[E order.Number](dst, a, b []E, present bool) []E {
	x := join[E]{a: a, b: b, out: dst, present: present}
	if order.IsFloat[E]() {
		x.j = search.CountNaNs(arch.ViewOf(b))
		x.take(search.CountNaNs(arch.ViewOf(a)), x.j > 0)
	}
	for last, spell, rounds := leaping, 0, firstRounds; x.more(); rounds = laterRounds {
		i, j := x.i, x.j
		if x.leap(rounds); !x.more() {
			break
		}
		method := choose[E](rounds, x.i-i, x.j-j, len(a)-x.i, len(b)-x.j)
		// Each time that leaping gives the same advice, the spell is twice as long.
		if spell = min(2*spell, longestSpell); method != last {
			last, spell = method, 1
		}
		for n := 0; method != leaping && n < spell && x.more() && x.run(method); {
			n++
		}
	}
	x.take(len(a), false)
	return x.out
}

func (x *join[E]) more() bool { return x.i < len(x.a) && x.j < len(x.b) }

// take passes the keys of a up to end, which are all present or all absent.
func (x *join[E]) take(end int, present bool) {
	if present == x.present {
		x.out = append(x.out, x.a[x.i:end]...)
	}
	x.i = end
}

// leap makes so many rounds, each of which passes at least one key of a.
func (x *join[E]) leap(rounds int) {
	a, b := x.a, x.b
	for ; rounds > 0 && x.i < len(a); rounds-- {
		key := a[x.i]
		if x.j = search.Ahead(arch.ViewOf(b), key, x.j); x.j == len(b) {
			return
		}
		if b[x.j] != key {
			if x.take(search.Ahead(arch.ViewOf(a), b[x.j], x.i+1), false); x.i == len(a) || a[x.i] != b[x.j] {
				continue
			}
		}
		// The last key of b that agrees stays, for any repeats in a.
		n := 0
		if i, j := x.i+1, x.j+1; i < len(a) && j < len(b) && a[i] == b[j] {
			n = arch.Agree(a[i:], b[j:])
		}
		x.j += n
		x.take(x.i+n+1, true)
	}
}

// run takes one step of a method, and reports whether it is worth another.
func (x *join[E]) run(method method) bool {
	switch method {
	case matching:
		return x.match()
	case searchingB:
		return x.searchB()
	}
	return x.searchA()
}

func (x *join[E]) match() bool {
	var marks arch.Marks
	done, passed := arch.Match(&marks, x.a[x.i:], x.b[x.j:])
	x.j += passed
	x.takeMarked(&marks, done)
	return done == arch.MatchKeys
}

// takeMarked passes n keys of a, of which those marked are present.
func (x *join[E]) takeMarked(marks *arch.Marks, n int) {
	out, keys := x.out, x.a[x.i:x.i+n]
	for w, word := range marks[:(n+63)/64] {
		if !x.present {
			word = ^word
		}
		part := keys[64*w : min(64*w+64, n)]
		word &= 1<<len(part) - 1
		if kept := bits.OnesCount64(word); kept == len(part) {
			out = append(out, part...)
		} else if kept > 0 {
			out = slices.Grow(out, kept)[:len(out)+kept]
			for k, to := 0, out[len(out)-kept:]; k < len(to); k, word = k+1, word&(word-1) {
				to[k] = part[bits.TrailingZeros64(word)]
			}
		}
	}
	x.out, x.i = out, x.i+n
}

// searchB looks up the next keys of a in b.
func (x *join[E]) searchB() bool {
	var marks arch.Marks
	var pos [batchKeys]int
	keys, b := x.a[x.i:min(x.i+batchKeys, len(x.a))], x.b[x.j:]
	search.Many(pos[:len(keys)], arch.ViewOf(b), keys, order.Lower)
	for k, key := range keys {
		marks[k/64] |= uint64(order.Count(b[min(pos[k], len(b)-1)] == key)) << (k % 64)
	}
	x.j += pos[len(keys)-1]
	x.takeMarked(&marks, len(keys))
	return pos[len(keys)-1] > searchRatio/2*len(keys)
}

// searchA looks up the next keys of b in a.
func (x *join[E]) searchA() bool {
	var pos [batchKeys]int
	keys, a, start := x.b[x.j:min(x.j+batchKeys, len(x.b))], x.a, x.i
	search.Many(pos[:len(keys)], arch.ViewOf(a[start:]), keys, order.Lower)
	for k, key := range keys {
		// A position before x.i is that of a repeat in b, or comes of unsorted keys.
		if i := start + pos[k]; i >= x.i && i < len(a) && a[i] == key {
			x.take(i, false)
			for i++; i < len(a) && a[i] == key; {
				i++
			}
			x.take(i, true)
		}
	}
	x.take(max(start+pos[len(keys)-1], x.i), false)
	x.j += len(keys)
	return x.i-start > searchRatio/2*len(keys)
}
