package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// The thresholds of the joins. BenchmarkJoin chose those that name no other benchmark.
const (
	// The number of rounds of galloping before each choice of method. The first choice comes early,
	// because short lists would otherwise be over by then.
	firstRounds, laterRounds = 4, 8

	// Galloping among strings is so slow that another method pays with only leastStrings keys left.
	// For a list of up to fewStrings strings, the first choice comes after a single round.
	leastStrings, fewStrings = 6, 16

	// The most steps in one burst of another method.
	longestBurst = 16

	// Searching beats galloping and matching if one list has searchRatio times as many keys as the
	// other, and the shorter list's keys do not come in clusters. One step looks up batchKeys keys.
	searchRatio = 16
	batchKeys   = 256

	// Matching takes at most matchRatio times as many keys of one list as of the other. Otherwise a
	// wrong choice of that method would walk through thousands of keys for the sake of a few.
	matchRatio = 16

	// A call that copies keys is faster than a loop in Go for more than copyKeys keys (BenchmarkUnionOfVeryMany,
	// with lists of 8 and of 16 keys that do not overlap).
	copyKeys = 12

	// A union merges burstKeys in one step, through a buffer of that many keys on the stack. This is not tuned. It
	// is long enough to spread the cost of a call, and keeps the buffer, which each burst must clear, within 2 KiB.
	burstKeys = 256

	// A union of many lists works through one range of values, a slab, at a time. A slab has up to
	// slabKeys keys. The limit rises to keysPerList for each list, because cutting a list takes a
	// search, and to partKeys for each list in the previous slab, because short parts merge slowly. It
	// never exceeds mostSlabKeys (BenchmarkUnion).
	slabKeys     = 12288
	keysPerList  = 64
	partKeys     = 1536
	mostSlabKeys = 1 << 24

	// The bound of a slab is chosen among slabSamples keys, and is greater than at least leastRank of those.
	slabSamples, leastRank = 32, 3

	// Lists of under shortKeys on average are sorted together, and a merge sort starts from sortKeys
	// at a time (BenchmarkUnion).
	shortKeys, sortKeys = 24, 12

	// Lists that do not overlap are put in order and appended, if they have apartKeys on average
	// (BenchmarkUnionOfVeryMany).
	apartKeys = 2

	// A Cursor changes from its heap to slabs when its credit reaches slabCredit. Its slabs hold at
	// most cursorBytes, or cursorKeysPerList keys for each list. From the heap it takes up to leastRun
	// keys at a time, and more as its credit grows (BenchmarkCursor).
	slabCredit        = 128
	cursorBytes       = 96 << 10
	cursorKeysPerList = 8
	leastRun          = 16

	// A Cursor does without its heap while a skip moves more than fewMoves lists plus one list in
	// movedShare (BenchmarkCursor).
	fewMoves, movedShare = 2, 4

	// IntersectAll filters its shortest list through the others chunkKeys at a time
	// (BenchmarkIntersectAll).
	chunkKeys = 512

	// A union of bitmapParts lists or more may use a bitmap, if that needs no more bits per key than
	// there are lists, and at most mostBitsPerKey. Half of the keys must also be in lists that
	// interleave with the others. A list counts as interleaving if probeKeys keys from its middle span
	// probeSpread times the range that probeKeys neighbours span in the union (BenchmarkUnion).
	bitmapParts            = 8
	mostBitsPerKey         = 32
	probeKeys, probeSpread = 32, 4

	// When a union chooses between galloping and merging, a key that is in both lists counts
	// agreedWeight times more, because galloping passes such keys in vectors (BenchmarkUnion, with lists that are
	// 70 to 99% alike).
	agreedWeight = 6

	// Up to fewKeys keys are joined one by one, which is quicker than setting up a walk. Any begins with
	// plainSteps such steps.
	fewKeys    = 40
	plainSteps = 16

	// Matches starts with two pointers, and changes to the walk after about PlainMisses steps that find no match.
	// The limit is PlainKeys steps if the lists have no more keys than that, or if Matches has changed back from
	// the walk. Matches changes back where three in four of alikeRun keys or more match (BenchmarkMatches).
	PlainMisses = 8
	PlainKeys   = 64
	alikeRun    = 32
)

type method int

const (
	galloping method = iota
	matching
	searchingB // look up the keys of a in b
	searchingA // look up the keys of b in a
)

// choose returns the method for the next burst. The last rounds of galloping passed passedA keys of a
// and passedB keys of b, and leftA and leftB keys remain.
func choose[E order.Key](rounds, passedA, passedB, leftA, leftB int) method {
	least := arch.MatchBlock[E]() + 1
	if kind.IsString[E]() {
		least = leastStrings
	}
	switch {
	case min(leftA, leftB) < least:
		return galloping
	case passedA <= 2*rounds && passedB/searchRatio >= passedA && leftB/searchRatio >= leftA:
		return searchingB
	case passedB <= 2*rounds && passedA/searchRatio >= passedB && leftA/searchRatio >= leftB:
		return searchingA
	case uint(passedA+passedB) < uint(matchLimit[E]()*rounds):
		return matching
	}
	return galloping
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

// slabLimit returns the most keys in the next slab of a union, given the number of lists, and how many
// of them had keys in the previous slab.
func slabLimit(lists, inLastSlab int) int {
	return int(min(max(slabKeys, keysPerList*int64(lists), partKeys*int64(inLastSlab)), mostSlabKeys))
}
