package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Many sets pos[j] to one side of keys[j] in v. Pos may be the memory of keys.
func Many[T any, E Number](pos []int, v arch.View[T, E], keys []E, side Side) {
	if nans := CountNaNs(v); nans > 0 {
		if nans < v.Len() {
			many(pos, v.Window(nans, v.Len()-nans), keys, side)
		} else {
			clear(pos)
		}
		AddNaNs(pos, keys, side, nans)
	} else {
		many(pos, v, keys, side)
	}
}

// AddNaNs corrects answers that were found without the NaNs that come first.
func AddNaNs[E Number](pos []int, keys []E, side Side, nans int) {
	for j, key := range keys {
		if side == order.Upper || !order.IsNaN(key) {
			pos[j] += nans
		}
	}
}

func many[T any, E Number](pos []int, v arch.View[T, E], keys []E, side Side) {
	if v.Len() == 0 {
		clear(pos)
		return
	}
	b := Batch[T, E]{Sorted: v, Side: side}
	for len(keys) > 0 {
		n := b.Shortcut(pos, keys, v.Len())
		if n == 0 {
			n = b.bisect(pos, keys, 0, v.Len())
		}
		pos, keys = pos[n:], keys[n:]
	}
}

// A Batch answers many keys, a stretch at a time. Each of its ways reads a key before
// it writes that key's answer, and trusts no answer that it reads back.
type Batch[T any, E Number] struct {
	Sorted arch.View[T, E] // at least one key, and no NaN
	Side   Side
	Lanes  arch.Lanes[E]
	hint   int // near the last answer
}

// Shortcut answers some of the first keys, if a method other than a search of all the
// sorted keys suits them. It returns how many. It brackets at most widest keys.
func (b *Batch[T, E]) Shortcut(pos []int, keys []E, widest int) (done int) {
	method, lo, hi := b.choose(keys, widest)
	s, _ := b.Sorted.Slice()
	switch method {
	case Tallying:
		return b.tally(pos, s, keys)
	case Merging:
		if done = arch.Merge(pos, s, keys, lo, b.Side); done > 0 {
			break
		}
		fallthrough
	case Bracketing:
		done = b.bisect(pos, keys, lo, hi)
	default:
		return 0
	}
	b.hint = pos[done-1]
	return done
}

// choose returns the method for the first keys. If they ascend, their answers are
// from lo to hi.
func (b *Batch[T, E]) choose(keys []E, widest int) (method Method, lo, hi int) {
	v := b.Sorted
	_, adjacent := v.Slice()
	if adjacent && v.Len() <= arch.TallyLimit[E]() {
		return Tallying, 0, 0
	}
	keys = keys[:min(len(keys), arch.MaxLanes)]
	// A bracket takes two searches to find, which a few keys do not repay at first.
	if b.hint == 0 && len(keys) < arch.GroupKeys || !ascending(keys) {
		return Bisecting, 0, 0
	}
	last := keys[len(keys)-1]
	if lo, _ = b.find(keys[0], b.hint); widest < v.Len()-lo && v.At(lo+widest) < last {
		return Bisecting, 0, 0
	}
	hi, _ = b.find(last, lo+len(keys))
	if hi = max(hi, lo); adjacent && hi-lo <= mergeGap*len(keys) {
		return Merging, lo, hi
	}
	return Bracketing, lo, hi
}

// find answers one key, from hint if there has been an answer before.
func (b *Batch[T, E]) find(key E, hint int) (int, bool) {
	if b.hint == 0 {
		return One(b.Sorted, key, b.Side)
	}
	return Near(b.Sorted, key, b.Side, hint)
}

// ascending reports whether keys are sorted and free of NaNs.
func ascending[E Number](keys []E) bool {
	last := keys[0]
	if !(last <= keys[len(keys)/2]) {
		return false
	}
	for _, key := range keys {
		if !(last <= key) {
			return false
		}
		last = key
	}
	return true
}

// tally answers whole groups in place, or else what is left, by way of the lanes.
func (b *Batch[T, E]) tally(pos []int, s, keys []E) int {
	if n := len(keys) &^ (arch.GroupKeys - 1); n > 0 {
		arch.Tally(pos, s, keys[:n], b.Side)
		return n
	}
	copy(b.Lanes.Keys[:], keys)
	arch.Tally(b.Lanes.At[:], s, b.Lanes.Keys[:arch.GroupKeys], b.Side)
	return copy(pos, b.Lanes.At[:len(keys)])
}

// bisect answers the first keys, whose answers are from lo to hi, and returns how many.
func (b *Batch[T, E]) bisect(pos []int, keys []E, lo, hi int) int {
	l, v, beyond := &b.Lanes, b.Sorted, b.Load(keys)
	clear(l.At[:min(l.N+arch.LaneGroup-1, arch.MaxLanes)])
	if m, stride := uint(hi-lo)+1, uint(v.Stride()); lo < hi {
		w := v.Window(lo, hi-lo)
		if prefetches(v) {
			// A pass over the lanes for each step gives its prefetches time to arrive.
			m = arch.Narrow(l, w, m, max(uint(v.Len())>>cachedShift, 1))
			for m > 1 && m*stride > arch.LineBytes {
				m = arch.Narrow(l, w, m, m-1)
			}
		}
		arch.Narrow(l, w, m, 1)
	}
	pos = pos[:l.N]
	for j, at := range l.At[:len(pos)] {
		pos[j] = lo + int(uint(at)/uint(v.Stride()))
	}
	Finish(pos, beyond, v.Len())
	return l.N
}

// Load puts the first keys in the lanes, as keys whose lower bounds are the answers.
// It returns a bit for each that has no such key, since no value is greater.
func (b *Batch[T, E]) Load(keys []E) (beyond uint64) {
	l := &b.Lanes
	l.N = copy(l.Keys[:], keys)
	if b.Side == order.Upper {
		for j, key := range l.Keys[:l.N] {
			var ok bool
			if l.Keys[j], ok = order.Sought(key, order.Upper); !ok {
				beyond |= 1 << j
			}
		}
	}
	return beyond
}

// Finish sets to n the answers that Load marked.
func Finish(pos []int, beyond uint64, n int) {
	for j := 0; beyond != 0; j, beyond = j+1, beyond>>1 {
		if beyond&1 != 0 {
			pos[j] = n
		}
	}
}

// KeepFound sets pos[j] to at[j] if s has keys[j] there, and otherwise to -1.
func KeepFound[E Number](pos, at []int, s, keys []E) {
	for j, key := range keys {
		i, found := at[j], 0
		if len(s) > 0 {
			// At len(s), this reads a key that is less.
			v := s[min(i, len(s)-1)]
			found = (order.Count(v == key) | order.Count(v != v)&order.Count(key != key)) & order.Count(i < len(s))
		}
		pos[j] = i | (found - 1)
	}
}
