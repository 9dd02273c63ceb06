package main

import (
	"fmt"
	"slices"
)

// Among adjacent keys, the loop of bisect.go makes only the first rounds in a long slice. The last
// steps are written out with constant lengths, and a count in vectors finishes the search. A loop
// all the way down ran at 0.89 of this, for two reasons: computing an eighth takes a third of a round's
// instructions, and the loop's odd steps come last, where each is a cache miss of its own.
//
//	bisectAdjacent(keys, key):
//		take the rounds of bisect.go, until m is within the longest fixed step
//		for each fixed step that leaves fewer than m positions:
//			if the slice is large, the step is the first under regionKeys, and interpolate succeeds:
//				go to the last step
//			if base[step] < key: base += step
//		return base + 1 - keys + the number of lesser keys among the next 16
//
// For 8-byte keys, the fixed steps leave these numbers of positions:
//
//	… | 2152, 1080, 544 | 272, 136, 68 | 34, 17, and then the count
//
// Each group of three is a round, with its prefetches. The last two steps are a shorter round, which
// prefetches its whole window. A search joins at the first step that leaves fewer positions than it
// has, with probe set so that this step keeps that number of positions at the start or at the end.

const (
	// wholeBytes is the largest window that is prefetched whole. Half as much loses a tenth
	// on cold, chained lookups in 64 keys (BenchmarkCold).
	wholeBytes = 9 * lineBytes

	// Interpolation takes the first window of at least regionKeys. The steps before that stay in cache.
	regionKeys = 4000
)

// A fixedStep is one step of constant length.
type fixedStep struct {
	keys, leaves int // the step's length, and the positions that it leaves
	eighth       int // the round's eighth, or 0 in the last round
	label        label
}

// fixedSteps returns the steps for a window of at least the given number of keys, the last step
// first.
func fixedSteps(k kind, keys int) (steps []fixedStep) {
	m := k.windowKeys() + 1
	add := func(keys, eighth int) {
		steps = append(steps, fixedStep{keys, m, eighth, label(fmt.Sprint("leave", m))})
		m += keys
	}
	for 2*m*k.size <= wholeBytes {
		add(m, 0)
	}
	for m < keys {
		eighth := m
		if lines := eighth * k.size / lineBytes; lines > 16 {
			// The number of lines is odd, or the probes would share a few cache sets.
			eighth = ((lines - 1) | 1) * lineBytes / k.size
		}
		add(eighth, eighth)
		add(2*eighth, eighth)
		add(4*eighth, eighth)
	}
	return steps
}

// An adjacentBisection writes one routine's search of adjacent keys.
type adjacentBisection struct {
	bisector
	guesser interpolator // or nil
	kind    kind
	steps   []fixedStep
}

// bisectAdjacent leaves base just before the answer. Its fixed steps cover at least fixedKeys. Count must
// move base past the lesser keys among the next k.windowKeys().
func bisectAdjacent(b bisector, guesser interpolator, k kind, fixedKeys int, count func()) {
	if k.size < 4 { // a long slice of these is mostly duplicates, and seldom met
		guesser = nil
		fixedKeys = min(fixedKeys, endKeys)
	}
	a := adjacentBisection{b, guesser, k, fixedSteps(k, fixedKeys)}
	done := b.label("done")
	lastRound := len(fixedSteps(k, 0)) - 1 // its first step
	a.join(lastRound, done)
	for i, step := range slices.Backward(a.steps) {
		if guesser != nil && fixedKeys > regionKeys && i == a.leaving(regionKeys)-1 {
			bisect := b.label("bisect")
			guesser.jumpIfShorter(largeBytes/k.size, bisect)
			a.interpolate(step.leaves+step.keys, bisect)
			b.mark(bisect)
		}
		if i < len(a.steps)-1 {
			b.compareAt(step.keys)
		}
		b.mark(step.label)
		if i == lastRound {
			b.prefetchKeys(step.leaves + step.keys - 1)
		} else if step.keys == 4*step.eighth {
			b.prefetchFixedEighths(step.eighth, 2, 1, 3)
		}
		b.moveIfLess()
	}
	count()
	b.mark(done)
}

// leaving returns the last step that leaves at least m positions, or len(a.steps) if none does.
func (a adjacentBisection) leaving(m int) int {
	i, _ := slices.BinarySearchFunc(a.steps, m, func(s fixedStep, m int) int { return s.leaves - m })
	return i
}

// join writes the code that leads from the start of the routine to the right one of the fixed steps.
// LastRound is the index of the first step of the last round.
func (a adjacentBisection) join(lastRound int, done label) {
	top := len(a.steps) - 1
	medium := min(a.leaving(endKeys), top)
	limit := 2 * a.steps[top].leaves
	short := a.label("short")
	long := a.label("long")
	loop := a.label("loop")
	fixed := a.label("fixedSteps")
	a.jumpIfOver(a.steps[medium].leaves, long)
	if medium > lastRound {
		a.jumpIfAtMost(a.steps[lastRound].leaves, short)
		a.chooseStep(medium-1, lastRound)
		a.mark(short)
	}
	a.prefetchKeys(a.steps[lastRound].leaves - 1)
	if a.kind.windowKeys() > fewKeys {
		enough := a.label("enoughToCount")
		a.jumpIfOver(a.steps[0].leaves, enough)
		halveToTheEnd(a, done)
		a.jump(done)
		a.mark(enough)
	}
	a.chooseStep(lastRound-1, 0)

	a.mark(long)
	if a.steps[medium].leaves < endKeys {
		a.jumpIfAtMost(endKeys, loop)
	}
	testEnds(a, a.steps[2].leaves, done, func() { a.continueAt(1) })
	if a.guesser != nil && limit < regionKeys { // the fixed steps start too late to interpolate
		a.guesser.jumpIfShorter(largeBytes/a.kind.size, loop)
		rounds(a, 4*regionKeys)
		a.interpolate(0, loop)
	}
	if a.steps[medium].leaves < endKeys {
		a.mark(loop)
	}
	a.jumpIfAtMost(limit, fixed)
	rounds(a, limit)
	a.mark(fixed)
	a.chooseStep(top, min(medium, a.leaving(limit/8+1)-1)) // the loop leaves over an eighth of limit
}

// chooseStep jumps into the fixed steps, at the highest index in [to, from] whose step leaves fewer positions
// than the window has. It finds that step by bisection too.
func (a adjacentBisection) chooseStep(from, to int) {
	if from > to {
		middle := (from + to + 1) / 2
		longer := a.label("longer")
		a.jumpIfOver(a.steps[middle].leaves, longer)
		a.chooseStep(middle-1, to)
		a.mark(longer)
		a.chooseStep(from, middle)
		return
	}
	step := a.steps[to]
	a.probeLast(step.leaves)
	a.compareProbe()
	if step.keys == 2*step.eighth { // the round's own prefetches come before this step
		a.prefetchFixedEighths(step.eighth, 1)
	}
	a.jump(step.label)
}

// continueAt jumps to step i, for a window of just the size that step i+1 leaves.
func (a adjacentBisection) continueAt(i int) {
	a.compareAt(a.steps[i].keys)
	a.jump(a.steps[i].label)
}

// interpolate skips to the last step, if the keys on both sides of a guess prove it right, and otherwise
// jumps to bisect. On evenly spread keys, each probe cuts the error of a guess to about its square root.
func (a adjacentBisection) interpolate(window int, bisect label) {
	m := a.steps[1].leaves
	a.guesser.jumpUnlessEven(window, bisect)
	a.guesser.guess(window, m, bisect)
	a.compareProbe()
	a.jumpUnlessLess(bisect)
	a.guesser.jumpIfLessAfterProbe(m, bisect)
	a.moveToProbe()
	a.continueAt(0)
}
