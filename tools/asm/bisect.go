package main

import (
	op "github.com/mmcloughlin/avo/operand"
)

// This file describes bisection once, for every port, for adjacent keys, for keys at a stride and
// for records. bisect_adjacent.go has the last steps among adjacent keys. The files bisect_x86.go
// and bisect_a64.go supply each port's instructions.
//
//	bisect(keys, key):
//		base, m = keys - 1, n + 1
//		if there are many keys, and the answer is at the start or near the end: go straight there
//		while m is large:
//			eighth = about m/8
//			prefetch the six keys that the last two of these steps may read
//			for step in m - 4*eighth, 2*eighth, eighth:
//				if base[step] < key: base += step
//			m = eighth
//		while m > 1:
//			if base[m/2] < key: base += m/2
//			m -= m/2
//		return base + 1 - keys
//
// A routine keeps a window: a register base, and a number of positions m. The invariant is that
// the answer is one of the m positions after base. The key at base is less than the key sought,
// or base is one stride before the first key. Only the m-1 keys after base are read. Since m never
// depends on the values of the keys, unsorted keys cannot lead outside the slice.
//
// The main loop makes rounds of three steps, each by a conditional move. A round cuts the window to
// about an eighth. It first prefetches the six keys that its second and third
// steps may read, so it waits for one cache miss and not three. Eight such eighths may be a little more
// than the window, so the first step keeps either the first four eighths or the last four:
//
//	base            probe
//	 |---|---|---|---|                 the first four eighths
//	                 |---|---|---|---| the last four
//	     ^   ^   ^       ^   ^   ^     prefetched

const (
	// An eighth has (m*eighthTimes + eighthRound) >> eighthShift positions, which is m/8 rounded up, and 0.4%
	// more. With exact eighths, the probes of a power-of-two length would share a few cache sets.
	eighthTimes = 8221
	eighthRound = 7 << 13
	eighthShift = 16

	// The rounds that leave more than cachedKeys positions do not prefetch. Their few probes are the same for
	// every lookup, and so are cached, and prefetching them costs a tenth of the speed in 23 million keys
	// (BenchmarkSearch).
	cachedKeys = 500_000

	// A search of keys at a stride first tests whether the answer is among the last recentRows positions
	// (BenchmarkField, with recent keys).
	recentRows = 64

	// While interpolation reads its one probe, it prefetches aroundProbe keys on each side (BenchmarkSearch).
	aroundProbe = 32
)

// A label is the target of a jump, on any port.
type label = op.LabelRef

// A bisector writes the instructions of a bisection for one port. Besides the window, it keeps a
// register called probe: the address of the key that the next step reads.
type bisector interface {
	label(name string) label
	mark(label) label
	jump(label)
	jumpIfOver(m int, to label)   // if the window has more than m positions
	jumpIfAtMost(m int, to label) // if the window has at most m positions
	setPositions(m int)

	probeLast(m int)    // sets probe to the base of the window's last m positions
	compareProbe()      // compares the key at probe with the one sought; prefetches keep the result
	compareAt(keys int) // sets probe to base+keys, and compares; at a stride, keys must be 1
	moveIfLess()        // moves base to probe, if the key there was less
	moveToProbe()       // moves base to probe, whatever the key there
	jumpUnlessLess(to label)

	startRounds()
	startRound()             // sets m to one eighth, and probe to the base of the last four eighths
	prefetchEighths()        // prefetches the keys one, two and three eighths after base, and after probe
	stepEighths(eighths int) // steps by one or two eighths
	halve()                  // steps by half of m, and takes that from m
	prefetchKeys(keys int)   // prefetches that number of keys after base; at a stride, three

	prefetchFixedEighths(eighth int, eighths ...int) // is prefetchEighths for adjacent keys and a constant eighth
}

// An interpolator writes the instructions that guess where the answer is. The parameter window is the
// number of positions if that is a constant, as it is among the fixed steps, and otherwise 0.
type interpolator interface {
	jumpIfShorter(keys int, to label) // if the whole slice has fewer keys

	// jumpUnlessEven jumps unless the window's middle key is about halfway between its first and
	// its last, and is not in a run of duplicates. It notes the slope between the first and last.
	jumpUnlessEven(window int, to label)

	// guess follows the slope from the middle key, reads the key that it comes to, and follows
	// the slope again. It sets probe to the base of m positions around the position that it reaches.
	// It jumps unless the keys at that base and m positions on are both inside the window.
	guess(window, m int, outside label)

	jumpIfLessAfterProbe(keys int, to label) // compares the key at probe+keys
}

// rounds writes the main loop, which runs until the window has at most limit positions. On entry the window
// must have more than limit positions, and limit must be at least 4.
func rounds(b bisector, limit int) {
	b.startRounds()
	loop := b.mark(b.label("round"))
	b.startRound()
	b.compareProbe()
	if limit < cachedKeys {
		b.prefetchEighths()
	}
	b.moveIfLess()
	b.stepEighths(2)
	b.stepEighths(1)
	b.jumpIfOver(limit, loop)
}

// halveToTheEnd takes single steps until one position is left, and then falls through to done.
func halveToTheEnd(b bisector, done label) {
	b.jumpIfAtMost(1, done)
	loop := b.mark(b.label("halve"))
	b.halve()
	b.jumpIfOver(1, loop)
}

// testEnds jumps to done if the answer is the first position. If the answer is among the last m,
// as for the newest times in a series, it moves base there and runs what atTheEnd writes.
// Random keys are at the ends so seldom that the processor predicts both branches.
func testEnds(b bisector, m int, done label, atTheEnd func()) {
	inside := b.label("notAtTheEnd")
	b.compareAt(1)
	b.jumpUnlessLess(done)
	b.probeLast(m)
	b.compareProbe()
	b.jumpUnlessLess(inside)
	b.moveToProbe()
	atTheEnd()
	b.mark(inside)
}

// bisectAtStride leaves base just before the answer.
func bisectAtStride(b bisector) {
	const fewest = 4
	loop := b.label("rounds")
	few := b.label("fewKeys")
	done := b.label("done")
	b.jumpIfAtMost(fewest, few)
	b.jumpIfAtMost(endKeys, loop)
	testEnds(b, recentRows, done, func() { b.setPositions(recentRows) })
	b.mark(loop)
	rounds(b, fewest)
	b.mark(few)
	b.prefetchKeys(fewest - 1)
	halveToTheEnd(b, done)
	b.mark(done)
}

// lines returns an offset in every cache line that n adjacent keys of kind k may touch.
func (k kind) lines(n int) (offsets []int) {
	last := (n - 1) * k.size
	for at := 0; at < last; at += lineBytes {
		offsets = append(offsets, at)
	}
	return append(offsets, last)
}
