package main

import (
	"fmt"

	op "github.com/mmcloughlin/avo/operand"
)

// A label is a place in a routine, on any port.
type label = op.LabelRef

// A climber writes the instructions of a bisection for one port. A window is a register
// that holds the address of the key before some others.
//
// Invariant: the key at the current window is less than the one sought, or is the place
// before the slice, and the answer lies among those that follow. Only they are read, and
// how many they are never depends on their values.
type climber[Window any] interface {
	label(name string) label
	mark(label) label
	jump(label)

	current() Window
	last(keys int) Window // the window of the last so many keys
	moveTo(Window)
	moveToIfLess(Window)

	jumpIfLonger(keys int, to label)
	jumpUnlessFirstIsLess(to label)
	jumpUnlessLessAt(w Window, to label)

	halve(limit int) // bisects in a loop, until there are at most limit keys
	setPart(rung)    // prepares the next three for the rung's round
	prefetch(w Window, r rung, parts []int)
	prefetchWhole(Window, rung)
	step(rung)
}

// An interpolator is a climber that can guess where the answer is.
type interpolator[Window any] interface {
	// jumpUnlessEven asks if the key that the rung is about to read is about halfway between
	// the window's ends, and is not in a run. If so, it notes the slope between those ends.
	jumpUnlessEven(r rung, to label)

	// guess follows that slope from that key, reads the key that it comes to, and follows the
	// slope again. It returns a window of so many keys around the place that it comes to
	// then. Both that and the key after it are inside the rung's window, or it jumps.
	guess(r rung, keys int, outside label) Window

	jumpIfLessAfter(w Window, keys int, to label) // reads the key after such a window
	jumpIfShorter(keys int, to label)
}

// A climb is one routine's way down a ladder. It ends on the lowest rung, or jumps to
// done with the answer just after the current window's start.
type climb[Window any] struct {
	climber[Window]
	ladder
	done label

	interpolator[Window]     // or nil
	largeKeys            int // from which it serves
}

func rungLabel(i int) label { return label(fmt.Sprint("rung", i)) }

// descend writes the ways onto the ladder, and then its rungs.
func (c climb[_]) descend() {
	short, long, top := c.label("short"), c.label("long"), len(c.ladder)-1
	ends := c.above(endKeys)
	c.jumpIfLonger(c.ladder[ends].keys, long)
	c.choose(-1, ends-1, short)

	c.mark(short)
	if c.ladder[0].keys > 0 {
		c.halve(0)
	}
	c.jump(c.done)

	c.mark(long)
	c.tryEnds()
	c.choose(ends, top, short)

	for i := top; i > 0; i-- {
		c.mark(rungLabel(i))
		if c.interpolator != nil && i == c.above(blockKeys) {
			c.tryInterpolation(c.ladder[i])
		}
		if r := c.ladder[i]; r.top && r.whole {
			c.prefetchWhole(c.current(), r)
		} else if r.top {
			c.setPart(r)
			c.prefetch(c.current(), r, r.ahead())
		}
		c.step(c.ladder[i])
	}
	c.mark(rungLabel(0))
}

// choose enters the highest of the rungs lo to hi whose window is smaller than the
// keys. In place of rung -1, it jumps to short.
func (c climb[_]) choose(lo, hi int, short label) {
	switch mid := (lo + hi + 1) >> 1; {
	case hi < 0:
		c.jump(short)
	case lo == hi:
		c.enter(lo)
	default:
		higher := c.label("higher")
		c.jumpIfLonger(c.ladder[mid].keys, higher)
		c.choose(lo, mid-1, short)
		c.mark(higher)
		c.choose(mid, hi, short)
	}
}

// tryEnds leaves at once if the answer is 0, and takes a short cut if it is near
// the end.
func (c climb[_]) tryEnds() {
	c.jumpUnlessFirstIsLess(c.done)
	near, far := c.above(recentKeys), c.label("far")
	last := c.last(c.ladder[near].keys)
	c.jumpUnlessLessAt(last, far)
	c.moveTo(last)
	if !c.ladder[near].top {
		c.setPart(c.ladder[near])
	}
	c.jump(rungLabel(near))
	c.mark(far)
}

// tryInterpolation skips most of the rungs below r, if two keys prove a guess right. On
// evenly spread keys each probe takes the error of a guess to about its square root.
func (c climb[_]) tryInterpolation(r rung) {
	near, bisect := c.above(guessKeys), c.label("bisect")
	c.jumpIfShorter(c.largeKeys, bisect)
	c.jumpUnlessEven(r, bisect)
	w := c.guess(r, c.ladder[near].keys, bisect)
	c.jumpUnlessLessAt(w, bisect)
	c.jumpIfLessAfter(w, c.ladder[near].keys, bisect)
	c.moveTo(w)
	c.jump(rungLabel(near))
	c.mark(bisect)
}

// enter takes the first step, which keeps the first or the last keys, as many as
// rung i has. Between them they cover all but the key that it reads.
func (c climb[Window]) enter(i int) {
	r := c.ladder[i]
	if i == len(c.ladder)-1 {
		c.halve(2*r.keys + 1)
	}
	last := c.last(r.keys)
	if i > 0 {
		c.setPart(r)
	}
	for _, w := range []Window{c.current(), last} {
		switch {
		case r.whole && !r.top:
			c.prefetchWhole(w, r)
		case i > 0:
			c.prefetch(w, r, r.onEntry())
		}
	}
	c.moveToIfLess(last)
	c.jump(rungLabel(i))
}
