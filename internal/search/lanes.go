package search

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// inLanes searches for up to arch.MaxLanes of keys in lockstep, so that their cache misses overlap,
// and returns how many. It uses guide if that is not nil. Otherwise every answer must be in [lo, hi].
func (b *batch[E]) inLanes(pos []int, keys []E, guide *Guide, lo, hi int) int {
	l := b.lanes
	noTarget := b.load(keys)
	at := l.At[:l.N]
	n := b.sorted.Len()
	switch {
	case guide == nil:
		for j := range l.At[:l.Padded()] {
			l.At[j] = lo * b.sorted.Stride()
		}
		b.bisect(pos, uint(hi-lo)+1, uint(n)>>cachedShift)
	case guide.Tree.Depth == 0:
		if arch.LookupLanes(&guide.Table, l) {
			b.pastWindows(&guide.Table)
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
	// Search one by one for the keys that load could not convert. They are NaNs, zeros or the greatest value,
	// and so mostly repeat the one before, whose answer then serves again.
	for last := -1; noTarget != 0; noTarget &= noTarget - 1 {
		j := bits.TrailingZeros64(noTarget)
		if last < 0 || !order.Equal(l.Keys[j], l.Keys[last]) {
			last = j
			l.At[j], _ = InView(b.sorted, l.Keys[j], order.Upper)
		}
		pos[j] = l.At[last]
	}
	return l.N
}

// load copies the first keys to the lanes. For upper bounds it loads the kind.Target of each key. If key
// j has none, load copies the key and sets bit j of noTarget.
func (b *batch[E]) load(keys []E) (noTarget uint64) {
	l := b.lanes
	l.N = copy(l.Keys[:], keys)
	if b.want == UpperBound {
		for j, key := range l.Keys[:l.N] {
			if target, ok := kind.Target(key, order.Upper); ok {
				l.Keys[j] = target
			} else {
				noTarget |= 1 << j
			}
		}
	}
	return noTarget
}

// bisect finishes lanes that each have m candidate positions left. While a lane has more than cached
// candidates, its probes are the few that all lanes share, and need no prefetch.
func (b *batch[E]) bisect(pos []int, m, cached uint) {
	l := b.lanes
	v := b.sorted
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
