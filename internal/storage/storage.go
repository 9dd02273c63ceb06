// Package storage searches keys that are costly to read, as on a disk or in an object store.
// Computation is free beside a read, so the aim is the fewest reads.
//
// A search keeps the two known keys that enclose the key sought, and guesses a position between them
// by interpolation. A File reads whole blocks, caches the recent ones, and remembers the first and
// last key of many more, so later lookups start from a narrower range.
//
// Plain interpolation was rejected, because skewed keys make it take linear time, and so was
// alternating it with bisection, which wastes half of the reads on even keys. Instead, project moves
// each guess toward the middle just far enough to keep the invariant: bisection could still finish in
// the reads that are left. So no search takes over spareReads reads more than bisection.
package storage

import (
	"math"
	"math/bits"
)

// spareReads is how many reads more than bisection a search may make.
const spareReads = 4

// A loop that makes no reads checks its context once in checkEvery keys or records.
const checkEvery = 256

// project returns how far into a range of the given width to read, from 1 to width-1, given the number of
// reads that are left. The result is guess, moved toward the middle as far as it takes for bisection still to
// finish in time. This is the projection step of the ITP method (interpolate, truncate, project).
func project(guess float64, width uint, reads int) int {
	// Invariant: width <= 2^reads, so neither side of the probe may be wider than 2^(reads-1). One
	// guess may use only half of the slack that this leaves. A search with no slack could only bisect
	// from then on.
	half := float64(width) / 2
	stake := math.Sqrt(half * math.Ldexp(1, reads-1))
	offset := max(min(guess, stake, float64(width)), float64(width)-stake, 0)

	// Floats round, so the bound itself is kept in integers.
	side := width - 1
	if reads <= bits.UintSize {
		side = min(side, 1<<(reads-1))
	}
	return int(max(min(uint(offset+0.5), side), width-side))
}
