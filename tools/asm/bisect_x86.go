package main

import (
	"fmt"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A climb is one routine's way down a ladder.
//
// Invariant: the key at before is less than the one sought, or is the place before
// the slice, and the answer lies in the window that follows. Only keys in the
// window are read, and the window never depends on them for its size.
type climb struct {
	*x86
	ladder
	sought
	before, n reg.GPVirtual
	// These are in bytes, and nil if the keys are adjacent: offsets are then constant.
	stride, part reg.GPVirtual
	done         op.LabelRef
}

func (g *x86) bisect() {
	first := g.word(g.arg("first"))
	c := climb{x86: g, ladder: keyLadder(g.kind), sought: g.seek(g.arg("key")), n: g.word(g.arg("n")), done: "done"}
	c.before = g.sum(at(first, -g.size))
	countLess := g.countWindow(g.arg("key"), g.windowKeys())
	c.descend()
	g.advance(c.before, countLess(at(c.before, g.size)))
	g.mark(c.done)
	g.ADDQ(imm(g.size), c.before)
	g.SUBQ(first, c.before)
	g.toKeys(c.before)
	g.leave(c.before)
}

func (g *x86) bisectRows() {
	c := climb{x86: g, ladder: rowLadder(), sought: g.seek(g.arg("key")), n: g.word(g.arg("n")), done: rungLabel(0)}
	c.before, c.stride, c.part = g.word(g.arg("first")), g.word(g.arg("stride")), g.GP64()
	g.SUBQ(c.stride, c.before)
	origin := g.word(c.before)
	c.descend()
	g.SUBQ(origin, c.before)
	g.MOVQ(c.before, g.result())
	g.RET()
}

func rungLabel(i int) op.LabelRef { return op.LabelRef(fmt.Sprint("rung", i)) }

// descend writes the ways onto the ladder, and then its rungs.
func (c climb) descend() {
	short, long, top := c.label("short"), c.label("long"), len(c.ladder)-1
	ends := c.above(endKeys)
	c.CMPQ(c.n, imm(c.ladder[ends].keys))
	c.JHI(long)
	c.choose(-1, ends-1, short)

	c.mark(short)
	if c.stride == nil {
		c.halve(0)
	}
	c.JMP(c.done)

	c.mark(long)
	c.tryEnds()
	c.choose(ends, top, short)

	for i := top; i > 0; i-- {
		c.mark(rungLabel(i))
		c.step(c.ladder[i])
	}
	c.mark(rungLabel(0))
}

// choose enters the highest of the rungs lo to hi whose window is smaller than the
// keys. In place of rung -1, it jumps to short.
func (c climb) choose(lo, hi int, short op.LabelRef) {
	switch mid := (lo + hi + 1) >> 1; {
	case hi < 0:
		c.JMP(short)
	case lo == hi:
		c.enter(lo)
	default:
		higher := c.label("higher")
		c.CMPQ(c.n, imm(c.ladder[mid].keys))
		c.JHI(higher)
		c.choose(lo, mid-1, short)
		c.mark(higher)
		c.choose(mid, hi, short)
	}
}

// tryEnds leaves at once if the answer is 0, and takes a short cut if it is near
// the end.
func (c climb) tryEnds() {
	if c.stride == nil {
		c.compare(at(c.before, c.size), c.sought)
	} else {
		c.compare(indexed(c.before, c.stride, 1), c.sought)
	}
	c.jumpUnlessLess(c.done)

	near, far := c.above(50), c.label("far")
	last := c.beforeLast(c.ladder[near].keys)
	c.compare(at(last, 0), c.sought)
	c.jumpUnlessLess(far)
	c.MOVQ(last, c.before)
	if !c.ladder[near].top {
		c.setPart(c.ladder[near])
	}
	c.JMP(rungLabel(near))
	c.mark(far)
}

// beforeLast returns the address of the key before the last so many.
func (c climb) beforeLast(keys int) reg.GPVirtual {
	if c.stride == nil {
		return c.sum(indexed(c.before, c.n, c.size).Offset(-keys * c.size))
	}
	r := c.sum(at(c.n, -keys))
	c.IMULQ(c.stride, r)
	c.ADDQ(c.before, r)
	return r
}

// enter takes the first step, which keeps the first or the last keys, as many as
// rung i has. Between them they cover all but the key that it reads.
func (c climb) enter(i int) {
	r := c.ladder[i]
	if i == len(c.ladder)-1 {
		c.halve(2*r.keys + 1)
	}
	last := c.beforeLast(r.keys)
	if i > 0 {
		c.setPart(r)
	}
	for _, window := range []reg.GPVirtual{c.before, last} {
		switch {
		case r.whole && !r.top:
			c.prefetchWhole(window, r)
		case i > 0:
			c.prefetch(window, r, r.onEntry())
		}
	}
	c.compare(at(last, 0), c.sought)
	c.moveIfLess(last, c.before)
	c.JMP(rungLabel(i))
}

// halve bisects in a loop, until the window has at most limit keys.
func (c climb) halve(limit int) {
	test := c.label("test")
	c.JMP(test)
	loop := c.mark(c.label("halve"))
	middle := c.sum(at(c.n, 1))
	c.SHRQ(imm(1), middle)
	c.SUBQ(middle, c.n)
	if c.stride == nil {
		c.LEAQ(indexed(c.before, middle, c.size), middle)
	} else {
		c.IMULQ(c.stride, middle)
		c.ADDQ(c.before, middle)
	}
	c.compare(at(middle, 0), c.sought)
	c.moveIfLess(middle, c.before)
	c.mark(test)
	c.CMPQ(c.n, imm(limit))
	c.JHI(loop)
}

func (c climb) step(r rung) {
	if r.top && r.whole {
		c.prefetchWhole(c.before, r)
	} else if r.top {
		c.setPart(r)
		c.prefetch(c.before, r, r.ahead())
	}
	probe := c.probe(c.before, r, r.step())
	next := c.sum(probe)
	c.compare(probe, c.sought)
	c.moveIfLess(next, c.before)
}

// setPart makes probe and prefetch work in the round of r.
func (c climb) setPart(r rung) {
	if c.stride != nil {
		c.IMUL3Q(op.U32(r.part), c.stride, c.part)
	}
}

// probe returns the address that is 1, 2 or 4 parts of r past window, or any number
// of them if the keys are adjacent.
func (c climb) probe(window reg.Register, r rung, parts int) op.Mem {
	if c.stride == nil {
		return at(window, parts*r.part*c.size)
	}
	return indexed(window, c.part, parts)
}

func (c climb) prefetch(window reg.Register, r rung, probes []int) {
	// At a stride, an address adds 1, 2 or 4 parts. These help it to 3, 5, 6 and 7.
	var triple, third reg.Register
	for _, parts := range probes {
		if c.stride == nil || parts&(parts-1) == 0 {
			c.PREFETCHT0(c.probe(window, r, parts))
			continue
		}
		if triple == nil {
			triple = c.sum(indexed(c.part, c.part, 2))
		}
		if parts%3 == 0 {
			c.PREFETCHT0(indexed(window, triple, parts/3))
			continue
		}
		if third == nil {
			third = c.sum(indexed(window, triple, 1))
		}
		c.PREFETCHT0(indexed(third, c.part, parts-3))
	}
}

func (c climb) prefetchWhole(window reg.Register, r rung) {
	for _, offset := range lines(r.keys * c.size) {
		c.PREFETCHT0(at(window, c.size+offset))
	}
}
