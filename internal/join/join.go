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

// A join is the state of one call. Its methods append to an out that is not part of it,
// or the compiler would move the caller's lists to the heap. Out may share a's memory,
// since it never passes i.
type join[E order.Number] struct {
	a, b    []E
	i, j    int  // the keys of a before i are done, and those of b before j are less than the rest
	present bool // whether to keep the keys that are in b, or the others
}

// Filter appends to out the keys of a that are in b if present is true, and the
// others if not. Out may be a[:0].
func Filter[E order.Number](out, a, b []E, present bool) []E {
	x := join[E]{a: a, b: b, present: present}
	if order.IsFloat[E]() {
		x.j = search.CountNaNs(arch.RowsOf(b))
		out = x.take(out, search.CountNaNs(arch.RowsOf(a)), x.j > 0)
	}
	for last, spell, rounds := leaping, 0, firstRounds; x.more(); rounds = laterRounds {
		i, j := x.i, x.j
		if out = x.leap(out, rounds); !x.more() {
			break
		}
		method := choose[E](rounds, x.i-i, x.j-j, len(a)-x.i, len(b)-x.j)
		// Each time that leaping gives the same advice, the spell is twice as long.
		if spell = min(2*spell, longestSpell); method != last {
			last, spell = method, 1
		}
		for n, again := 0, method != leaping; again && n < spell && x.more(); n++ {
			out, again = x.step(out, method)
		}
	}
	return x.take(out, len(a), false)
}

func (x *join[E]) more() bool { return x.i < len(x.a) && x.j < len(x.b) }

// take passes the keys of a up to end, which are all present or all absent.
func (x *join[E]) take(out []E, end int, present bool) []E {
	keys := x.a[x.i:end]
	if x.i = end; present != x.present {
		return out
	}
	return appendInParts(out, keys)
}

// appendInParts is append. That copies in assembly, which cannot be preempted, so this
// copies a part in each call, at whose start the goroutine can yield.
//
//go:noinline
func appendInParts[E order.Number](out, keys []E) []E {
	if len(keys) <= copyKeys {
		return append(out, keys...)
	}
	out = slices.Grow(out, len(keys))
	for ; len(keys) > copyKeys; keys = keys[copyKeys:] {
		out = appendInParts(out, keys[:copyKeys])
	}
	return append(out, keys...)
}

// leap makes so many rounds, each of which passes at least one key of a.
func (x *join[E]) leap(out []E, rounds int) []E {
	a, b := x.a, x.b
	for ; rounds > 0 && x.i < len(a); rounds-- {
		key := a[x.i]
		if arch.EndsWithinFour(b, x.j, key) {
			x.j = arch.PassThree(b, x.j, key)
		} else if x.j = search.Gallop(b, key, x.j); x.j == len(b) {
			break
		}
		if next := b[x.j]; next != key {
			end := x.i + 1
			if arch.EndsWithinFour(a, end, next) {
				end = arch.PassThree(a, end, next)
			} else {
				end = search.Gallop(a, next, end)
			}
			if !x.present { // take does not inline
				out = appendInParts(out, a[x.i:end])
			}
			if x.i = end; x.i == len(a) || a[x.i] != next {
				continue
			}
		}
		// The last key of b that agrees stays, for any repeats in a.
		n := 0
		if i, j := x.i+1, x.j+1; i < len(a) && j < len(b) && a[i] == b[j] {
			n = arch.Agree(a[i:], b[j:])
		}
		x.j += n
		out = x.take(out, x.i+n+1, true)
	}
	return out
}

// step takes one step of a method, and reports whether it is worth another.
func (x *join[E]) step(out []E, method method) (_ []E, again bool) {
	switch method {
	case matching:
		return x.match(out)
	case searchingB:
		return x.searchB(out)
	}
	return x.searchA(out)
}

func (x *join[E]) match(out []E) ([]E, bool) {
	var marks arch.Marks
	done, passed := arch.Match(&marks, x.a[x.i:], x.b[x.j:])
	x.j += passed
	return x.takeMarked(out, &marks, done), done == arch.MatchKeys
}

// takeMarked passes n keys of a, of which those marked are present.
func (x *join[E]) takeMarked(out []E, marks *arch.Marks, n int) []E {
	keys := x.a[x.i : x.i+n]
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
	x.i += n
	return out
}

// searchB looks up the next keys of a in b.
func (x *join[E]) searchB(out []E) ([]E, bool) {
	var marks arch.Marks
	var pos [batchKeys]int
	keys, b := x.a[x.i:][:min(batchKeys, len(x.a)-x.i)], x.b[x.j:]
	search.InSlice(pos[:0], b, keys, search.LowerBound)
	for k, key := range keys {
		marks[k/64] |= uint64(order.OneIf(b[min(pos[k], len(b)-1)] == key)) << (k % 64)
	}
	passed := pos[len(keys)-1]
	x.j += passed
	return x.takeMarked(out, &marks, len(keys)), passed > searchRatio/2*len(keys)
}

// searchA looks up the next keys of b in a.
func (x *join[E]) searchA(out []E) ([]E, bool) {
	var pos [batchKeys]int
	keys, a, start := x.b[x.j:][:min(batchKeys, len(x.b)-x.j)], x.a, x.i
	search.InSlice(pos[:0], a[start:], keys, search.LowerBound)
	for k, key := range keys {
		// A position before x.i is that of a repeat in b, or comes of unsorted keys.
		if i := start + pos[k]; i >= x.i && i < len(a) && a[i] == key {
			out = x.take(out, i, false)
			for i++; i < len(a) && a[i] == key; {
				i++
			}
			out = x.take(out, i, true)
		}
	}
	out = x.take(out, max(start+pos[len(keys)-1], x.i), false)
	x.j += len(keys)
	return out, x.i-start > searchRatio/2*len(keys)
}
