// Package storage searches keys that are costly to read. It chooses which key or
// block to read next, and keeps a File's cache.
package storage

import (
	"math"
	"math/bits"
)

// spareReads is how many reads more than bisection a search may make.
const spareReads = 4

// A loop over keys or records that are at hand looks at its context once in checkEvery.
const checkEvery = 256

// project returns which of the places from 1 to width-1 to read, given that this many
// reads are left. It is the guess, moved toward the middle as far as it takes for
// bisection still to finish in time. (That is the projection of the ITP method.)
func project(guess float64, width uint, reads int) int {
	// Invariant: width <= 2^reads. So neither side may be wider than 2^(reads-1).
	// Stake only half of the slack on one guess: with none left, the search could
	// never leave the middle again to win some back.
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
