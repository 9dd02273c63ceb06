package storage

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Search returns the lower or upper bound of key among n keys, and for the lower bound whether key is there. It
// reads one key at a time.
func Search[K order.Number](n int, key K, side order.Side, read func(i int) (K, error)) (i int, found bool, err error) {
	n = max(n, 0)
	b := bracket[K]{key: key, side: side, n: n, lo: point[K]{i: -1}, hi: point[K]{i: n}, old: point[K]{i: -1}}
	for reads := bits.Len(uint(n)) + spareReads; b.width() > 1; reads-- {
		i := b.lo.i + project(b.guess(), b.width(), reads)
		value, err := read(i)
		if err != nil {
			return 0, false, fmt.Errorf("hybridsearch: reading key %d: %w", i, err)
		}
		b.add(point[K]{i, value})
	}
	return b.hi.i, b.hi.i < n && order.Equal(b.hi.value, key), nil
}

// A point is a key that has been read, and its position.
type point[K order.Number] struct {
	i     int
	value K
}

// A bracket is what an external search knows: the answer is in (lo.i, hi.i].
//
// The search does not begin by reading the first and the last key. Those reads would rule out nothing,
// and outliers lie at the ends. It begins by bisecting, and extrapolates until it has a point on each
// side of the key.
type bracket[K order.Number] struct {
	key    K
	side   order.Side
	n      int
	lo, hi point[K] // the answer is after lo and no later than hi; the positions are -1 and n until read
	old    point[K] // the last lo or hi that was replaced; at position -1 if none
	run    int      // how many keys after hi, or before lo, are known to equal key
}

// width returns the number of possible answers, which can be one over MaxInt.
func (b *bracket[K]) width() uint { return uint(b.hi.i) - uint(b.lo.i) }

// add narrows the bracket to one side of p.
func (b *bracket[K]) add(p point[K]) {
	end := &b.hi
	if order.Precedes(p.value, b.key, b.side) {
		end = &b.lo
	}
	if end.i >= 0 && end.i < b.n {
		b.old = *end
		if end.value == b.key {
			b.run += max(end.i-p.i, p.i-end.i)
		}
	}
	*end = p
}

// guess returns how far past lo the keys probably reach key. It is never NaN.
func (b *bracket[K]) guess() float64 {
	width := float64(b.width())
	target := func(from K) float64 { return ruler[K]{}.toBound(from, b.key, b.side) }

	// While only one end is known, extrapolate from that end and the point that it replaced.
	if b.lo.i < 0 || b.hi.i == b.n {
		end, at := b.lo, 0.0
		if b.lo.i < 0 {
			end, at = b.hi, width
		}
		at += target(end.value) * float64(end.i-b.old.i) / ruler[K]{}.difference(b.old.value, end.value)
		if b.old.i >= 0 && at > 0 && at <= width {
			return at
		}
		return width / 2
	}

	// Scaled so that lo is (0, 0) and hi is (1, 1), the line is position = t. The
	// hyperbola t/(t + bend*(1-t)) also passes through old, and never turns back.
	rise := ruler[K]{}.difference(b.lo.value, b.hi.value)
	t := target(b.lo.value) / rise
	if b.old.i >= 0 {
		value := ruler[K]{}.difference(b.lo.value, b.old.value) / rise
		position := float64(b.old.i-b.lo.i) / width
		if bend := value * (1 - position) / (position * (1 - value)); bend > 0 && bend <= math.MaxFloat64 {
			t /= t + bend*(1-t)
		}
	}
	if !(t >= 0 && t <= 1) {
		return width / 2
	}

	// Inside a run of copies of the key, values say little about where the run ends. Step away from
	// the run by the geometric mean of the run's known length and the bracket's width.
	away := min(math.Sqrt(float64(b.run)*width), width/2)
	if b.side == order.Upper {
		return max(t*width, away)
	}
	return min(t*width, width-away)
}
