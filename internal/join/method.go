package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// The thresholds of the joins of two lists. BenchmarkJoin and tools/sweep chose them.
const (
	// Two lists with up to plainKeys keys between them are joined with two pointers, which is over before a walk
	// would have repaid its start. On longer lists, the joins that can stop early first try plainSteps such steps.
	plainKeys  = 100
	plainSteps = 8

	// A walk chooses its method after each gallopRounds rounds of galloping, and keeps to that method for up to
	// longestBurst steps.
	gallopRounds = 8
	longestBurst = 16

	// In a walk that can stop early, the first step passes about firstReach keys (see walk.reach). Looking
	// one key up counts as passing searchCost keys.
	firstReach = 32
	searchCost = 8

	// Searching beats galloping and matching if one list has searchRatio times as many keys as the
	// other, and the shorter list's keys do not come in clusters. One step looks up at most batchKeys keys.
	searchRatio = 16
	batchKeys   = 256

	// Matches goes back to two pointers after alikeRun matches, if it passed fewer than alikeRun other keys
	// to find them.
	alikeRun = 16

	// A call that copies keys is faster than a loop in Go for more than copyKeys keys.
	copyKeys = 12

	// A union merges mergeKeys in one step, through a buffer of that many keys on the stack. This is not tuned. It
	// is long enough to spread the cost of a call, and keeps the buffer, which each burst must clear, within 2 KiB.
	mergeKeys = 256

	// When a union of numbers chooses between galloping and merging, a key that is in both lists counts
	// agreedWeight times more, because galloping passes such keys in vectors.
	agreedWeight = 6
)

// The thresholds of the joins of many lists. BenchmarkUnion and tools/sweep chose them.
const (
	// A join keeps up to stackKeys keys, and its state for up to stackLists lists, on the stack.
	stackKeys  = 16
	stackLists = 16

	// Lists that have fewer than shortKeys keys on average are concatenated and sorted.
	shortKeys = 6

	// A union of many lists works through one range of values, a slab, at a time. A slab has up to
	// slabKeys keys. The limit rises to keysPerList for each list, because cutting a list takes a
	// search, and to sublistKeys for each list in the previous slab, because short sublists merge slowly.
	// It never exceeds mostSlabKeys.
	slabKeys     = 12288
	keysPerList  = 64
	sublistKeys  = 1536
	mostSlabKeys = 1 << 24

	// The bound of a slab is chosen among slabSamples keys, and is greater than at least leastRank of those.
	slabSamples = 32
	leastRank   = 3

	// A union of bitmapLists lists or more may use a bitmap, if that needs no more bits per key than
	// there are lists, and at most mostBitsPerKey. Half of the keys must also be in lists that
	// interleave with the others. A list counts as interleaving if probeKeys keys from its middle cover
	// probeSpread times the range that probeKeys neighbours cover in the union.
	bitmapLists    = 8
	mostBitsPerKey = 32
	probeKeys      = 32
	probeSpread    = 4

	// Moving a list in a Cursor's heap costs about as much as moveCost keys of a slab. A Cursor changes to slabs
	// once they would have saved slabCredit keys' work, and listCredit more for each list (BenchmarkCursor).
	moveCost   = 8
	slabCredit = 2048
	listCredit = 64

	// A Cursor's slabs hold at most cursorBytes, and cursorListBytes more for each list.
	cursorBytes     = 6144
	cursorListBytes = 384

	// An intersection of many lists tries leapfrogKeys keys of its shortest list one by one. It then takes chunks of
	// that list, which grow from firstChunk keys to chunkKeys (BenchmarkIntersectAll).
	leapfrogKeys = 32
	firstChunk   = 256
	chunkKeys    = 512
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
func choose[E order.Key](passedA, passedB, leftA, leftB int) method {
	switch {
	case min(leftA, leftB) <= arch.MatchGroup[E]():
		return galloping
	case passedA <= 2*gallopRounds && passedB/searchRatio >= passedA && leftB/searchRatio >= leftA:
		return searchingB
	case passedB <= 2*gallopRounds && passedA/searchRatio >= passedB && leftA/searchRatio >= leftB:
		return searchingA
	case uint(passedA+passedB) < uint(matchLimit[E]()*gallopRounds):
		return matching
	}
	return galloping
}

// matchLimit returns how many keys a pair of gallops, one in each list, must pass to beat matching.
func matchLimit[E order.Key]() int {
	const (
		forStrings = 20
		inGo       = 10
		inVectors  = 32
	)
	switch {
	case kind.IsString[E]():
		return forStrings
	case !arch.HasGroupRoutines():
		return inGo
	}
	return inVectors
}

// gallopingPays reports whether a union should go on galloping. The last rounds consumed passed keys of the
// two lists together, and appended is how many of those were distinct. The limits are in keys for each round
// (BenchmarkUnion).
func gallopingPays[E order.Key](passed, appended int) bool {
	const (
		forStrings   = 16
		inGo         = 24
		inTwoVectors = 48
		inOneVector  = 96
	)
	perRound := passed / gallopRounds
	if kind.IsString[E]() {
		return perRound >= forStrings
	}
	perRound += agreedWeight * ((passed - appended) / gallopRounds)
	switch {
	case !arch.UnitesInVectors[E]():
		return perRound >= inGo
	case kind.SizeOf[E]() == 8:
		return perRound >= inTwoVectors
	}
	return perRound >= inOneVector
}

// slabLimit returns the most keys in the next slab of a union, given the number of lists, and how many
// of them had keys in the previous slab.
func slabLimit(lists, inLastSlab int) int {
	return int(min(max(slabKeys, keysPerList*int64(lists), sublistKeys*int64(inLastSlab)), mostSlabKeys))
}
