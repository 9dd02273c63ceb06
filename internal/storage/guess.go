package storage

import "math"

// BenchmarkFile chose these.
const (
	// Two slopes count as equal if they differ by fewer than noise standard deviations of one block's
	// slope.
	noise = 3

	// A block's own slope is clamped to between 1/steepest and steepest times the mean slope. Trusting
	// it further costs reads on clustered keys.
	steepest = 8
)

// guess returns how many blocks past t.lo the key of t's pivot probably is. The result is never NaN.
func (f *File[K]) guess(t *task[K]) float64 {
	key := t.queries[t.pivot].key
	blocks := float64(t.width() - 1)
	r := f.rulerOf(t)
	at := math.NaN() // in blocks from the end of t.lo
	hasLo := t.lo.block >= 0
	hasHi := t.hi.block < f.blocks
	switch {
	case hasLo && hasHi:
		at = blocks * f.between(r, t, key)
	case hasLo:
		at = r.toBound(t.lo.last, key, t.side) / f.outerSlope(r, t.lo, t.old)
	case hasHi:
		at = blocks + r.toBound(t.hi.first, key, t.side)/f.outerSlope(r, t.hi, t.old)
	}
	if !(at >= 0 && at <= blocks) {
		at = blocks / 2
	}
	return at + 0.5
}

// rulerOf returns the ruler for the pivot of t, and for those ends of t that are known.
func (f *File[K]) rulerOf(t *task[K]) ruler[K] {
	f.mu.Lock()
	digits := f.digits
	f.mu.Unlock()
	key := t.queries[t.pivot].key
	lo, hi := key, key
	if t.lo.block >= 0 {
		lo = t.lo.first
	}
	if t.hi.block < f.blocks {
		hi = t.hi.last
	}
	return rulerFor(digits, key, lo, hi)
}

// slope returns how much the keys rise in one block, as estimated from the first and the last key of s.
func (f *File[K]) slope(r ruler[K], s span[K]) float64 {
	n := min(f.BlockRecords, f.Records-s.block*f.BlockRecords)
	return r.difference(s.first, s.last) * float64(f.BlockRecords) / float64(n-1)
}

// agrees reports whether own, the slope of a block, differs from other by no more than chance explains among
// random keys. A block of one record has no slope, and agrees with any.
func (f *File[K]) agrees(own, other float64) bool {
	return !(math.Abs(math.Log(own/other)) > noise/math.Sqrt(float64(f.BlockRecords)))
}

// outerSlope returns the slope with which to extrapolate past s. A slope measured from a distant point is
// more exact than the slope within s. That point is old, if old is known. Otherwise it is a value from
// origins, which costs no read, provided that the slope from there agrees with the slope within s.
func (f *File[K]) outerSlope(r ruler[K], s, old span[K]) float64 {
	if old.block >= 0 {
		return r.difference(old.first, s.first) / float64(s.block-old.block)
	}
	own := f.slope(r, s)
	for _, start := range origins(s) {
		if long := r.difference(start, s.first) / float64(s.block); long > 0 && f.agrees(own, long) {
			return long
		}
	}
	return own
}

// between returns what share of the blocks of t probably come before key. It follows a monotonic curve
// that matches the density of the keys at each end: the rational quadratic of Gregory and Delbourgo.
// On evenly spread keys the curve is a straight line.
func (f *File[K]) between(r ruler[K], t *task[K], key K) float64 {
	rise := r.difference(t.lo.last, t.hi.first)
	mean := rise / float64(t.width()-1)
	density := func(s span[K]) float64 {
		if own := f.slope(r, s); !f.agrees(own, mean) {
			return min(max(mean/own, 1.0/steepest), steepest)
		}
		return 1
	}
	x := r.toBound(t.lo.last, key, t.side) / rise
	lo := density(t.lo)
	hi := density(t.hi)
	share := (x*x + lo*x*(1-x)) / (1 + (lo+hi-2)*x*(1-x))
	switch { // if copies of key fill a whole block, they may fill any number more, so values say little
	case t.hi.last == key:
		return min(share, 0.5)
	case t.lo.first == key:
		return max(share, 0.5)
	}
	return share
}
