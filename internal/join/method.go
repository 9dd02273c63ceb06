package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// BenchmarkJoin chose these.
const (
	// How many rounds of leaping come before each choice. The first is early, for the
	// sake of short lists.
	firstRounds, laterRounds = 4, 8

	// A leap among strings is so slow that another method pays with only leastStrings left. A
	// list of up to fewStrings would be nearly over by the first choice, so it gets an earlier one.
	leastStrings, fewStrings = 6, 16

	// The most steps in one burst of another method.
	longestBurst = 16

	// Searching beats both if one list has searchRatio times the keys of the other, whose
	// keys mostly come singly. A step looks up batchKeys.
	searchRatio = 16
	batchKeys   = 256

	// Matching takes at most matchRatio times as many keys of one list as of the other. Otherwise a
	// wrong choice of that method would walk through thousands of keys for the sake of a few.
	matchRatio = 16

	// Copying in vectors repays its call from copyKeys keys on.
	copyKeys = 12

	// A union merges burstKeys in one step.
	burstKeys = 256

	// A union of many lists cuts them into slabs of up to slabKeys. A slab may have keysPerList more for
	// each list, since each takes a search to cut, and partKeys for each list that the last slab had,
	// since short parts merge slowly. It never has over mostSlabKeys (BenchmarkUnion).
	slabKeys     = 12288
	keysPerList  = 64
	partKeys     = 1536
	mostSlabKeys = 1 << 24

	// The bound of a slab is chosen among slabSamples keys, and is greater than at least leastRank of those.
	slabSamples, leastRank = 32, 3

	// Lists of under shortKeys on average are sorted together, and a merge sort starts from sortKeys
	// at a time (BenchmarkUnion).
	shortKeys, sortKeys = 24, 12

	// A Cursor turns to slabs when it has slabCredit, and a slab then has at most cursorBytes, and
	// cursorKeysPerList for each list. From the heap it takes up to leastRun keys, and more as it
	// earns credit (BenchmarkCursor).
	slabCredit        = 128
	cursorBytes       = 96 << 10
	cursorKeysPerList = 8
	leastRun          = 16

	// From bitmapParts lists on, a union may use a bitmap, if that takes no more bits for each key
	// than there are lists, or than mostBitsPerKey. Half of the keys must also be in lists that mingle
	// with the others: probeKeys from their middle span over probeSpread times the range that so many
	// of all the keys do (BenchmarkUnion).
	bitmapParts            = 8
	mostBitsPerKey         = 32
	probeKeys, probeSpread = 32, 4

	// Leaping gains more on keys that are in both lists, so each counts agreedWeight times more.
	agreedWeight = 6

	// Up to fewKeys take less time one by one than a walk takes to start. So do plainSteps,
	// which Matches takes again after each match among its first plainKeys.
	fewKeys    = 40
	plainSteps = 16
	plainKeys  = 64
)

type method int

const (
	leaping method = iota
	matching
	searchingB // for the keys of a
	searchingA // for the keys of b
)

// choose returns the method to go on with, after some rounds of leaping have passed so
// many keys of each list, and left so many.
func choose[E order.Key](rounds, passedA, passedB, leftA, leftB int) method {
	least := arch.MatchBlock[E]() + 1
	if kind.IsString[E]() {
		least = leastStrings
	}
	switch {
	case min(leftA, leftB) < least:
		return leaping
	case passedA <= 2*rounds && passedB/searchRatio >= passedA && leftB/searchRatio >= leftA:
		return searchingB
	case passedB <= 2*rounds && passedA/searchRatio >= passedB && leftA/searchRatio >= leftB:
		return searchingA
	case uint(passedA+passedB) < uint(matchLimit[E]()*rounds):
		return matching
	}
	return leaping
}

// matchLimit returns how many keys a pair of gallops, one in each list, must pass to beat matching.
func matchLimit[E order.Key]() int {
	const forStrings, inGo, inVectors = 20, 10, 32
	switch {
	case kind.IsString[E]():
		return forStrings
	case !arch.HasGroupRoutines():
		return inGo
	}
	return inVectors
}

// mergeLimit returns how many keys a gallop of a union must pass to beat merging (BenchmarkUnion).
func mergeLimit[E order.Key]() int {
	const forStrings, inGo, inTwoVectors, inOneVector = 8, 24, 48, 96
	switch {
	case kind.IsString[E]():
		return forStrings
	case !arch.UnitesInVectors[E]():
		return inGo
	case kind.SizeOf[E]() == 8:
		return inTwoVectors
	}
	return inOneVector
}

// slabLimit returns the most keys for the next slab of a union of so many lists, of which the last slab had some.
func slabLimit(lists, inLastSlab int) int {
	return int(min(max(slabKeys, keysPerList*int64(lists), partKeys*int64(inLastSlab)), mostSlabKeys))
}
