package search

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// inLanes searches for up to arch.MaxLanes of keys in lockstep, so that their cache misses overlap,
// and returns how many. It uses guide if that is not nil. Otherwise every answer must be in [lo, hi].
func (b *batch[E]) inLanes(pos []int, keys []E, guide *Guide, lo, hi int) int {
	l, beyond := b.lanes, b.load(keys)
	at, n := l.At[:l.N], b.sorted.Len()
	switch {
	case guide == nil:
		for j := range l.At[:l.Padded()] {
			l.At[j] = lo * b.sorted.Stride()
		}
		b.bisect(pos, uint(hi-lo)+1, uint(n)>>cachedShift)
	case guide.Tree.Depth == 0:
		if arch.LookupLanes(&guide.Table, l) {
			for j, i := range at {
				if i < 0 {
					at[j], _ = Near(b.sorted, l.Keys[j], order.Lower, ^i)
				}
			}
		}
		copy(pos, at)
	case b.step == 1:
		arch.DescendLanes(&guide.Tree, l)
		copy(pos, at)
	default:
		// The tree counts the samples that are less than each key. Bisect the b.step positions after
		// the last of those.
		arch.DescendLanes(&guide.Tree, l)
		clear(l.At[l.N:l.Padded()])
		for j, samples := range at {
			at[j] = int(min(uint(samples*b.step), uint(n-b.step+1))) * b.sorted.Stride()
		}
		b.bisect(pos, uint(b.step), uint(b.step))
	}
	for j := 0; beyond != 0; j, beyond = j+1, beyond>>1 {
		if beyond&1 != 0 {
			pos[j] = n
		}
	}
	return l.N
}

// load copies the first keys to the lanes. For upper bounds it loads each key's successor, whose lower
// bound is the same position. Bit j of beyond is set if key j is the greatest value, and so has no
// successor.
func (b *batch[E]) load(keys []E) (beyond uint64) {
	l := b.lanes
	l.N = copy(l.Keys[:], keys)
	if b.want == UpperBound {
		for j, key := range l.Keys[:l.N] {
			var ok bool
			if key != key {
				l.Keys[j], _ = order.Successor(key)
			} else if l.Keys[j], ok = kind.Next(key); !ok {
				beyond |= 1 << j
			}
		}
	}
	return beyond
}

// bisect finishes lanes that each have m candidate positions left. While a lane has more than cached
// candidates, its probes are the few that all lanes share, and need no prefetch.
func (b *batch[E]) bisect(pos []int, m, cached uint) {
	l, v := b.lanes, b.sorted
	if prefetches(v) {
		// A pass over the lanes for each step gives its prefetches time to arrive.
		m = arch.Narrow(l, v, m, max(cached, 1))
		for m > 1 && m*uint(v.Stride()) > arch.LineBytes {
			m = arch.Narrow(l, v, m, m-1)
		}
	}
	arch.Narrow(l, v, m, 1)
	arch.Positions(pos, l, v)
}
