package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An x86Climber's window is a register. The current one is before.
type x86Climber struct {
	*x86
	sought
	before, n reg.GPVirtual
	// These are in bytes, and nil if the keys are adjacent: offsets are then constant.
	stride, part reg.GPVirtual
}

func (g *x86) bisect() {
	first := g.word(g.arg("first"))
	c := x86Climber{x86: g, sought: g.seek(g.arg("key")), n: g.word(g.arg("n"))}
	c.before = g.sum(at(first, -g.size))
	countLess := g.countWindow(g.arg("key"), g.windowKeys())
	climb[reg.Register]{c, keyLadder(g.kind), "done", c.interpolator(), largeBytes / g.size}.descend()
	g.advance(c.before, countLess(at(c.before, g.size)))
	g.mark("done")
	g.ADDQ(imm(g.size), c.before)
	g.SUBQ(first, c.before)
	g.toKeys(c.before)

	found, end := g.address(g.ReturnIndex(1)), g.label("end")
	g.CMPQ(c.before, g.arg("n"))
	g.JEQ(end)
	g.isEqual(indexed(first, c.before, g.size), g.arg("key"), c.sought)
	g.SETEQ(found)
	g.leave(c.before)
	g.mark(end)
	g.MOVB(imm(0), found)
	g.leave(c.before)
}

func (g *x86) bisectRows() {
	c := x86Climber{x86: g, sought: g.seek(g.arg("key")), n: g.word(g.arg("n"))}
	c.before, c.stride, c.part = g.word(g.arg("first")), g.word(g.arg("stride")), g.GP64()
	g.SUBQ(c.stride, c.before)
	origin := g.word(c.before)
	climb[reg.Register]{climber: c, ladder: rowLadder(), done: rungLabel(0)}.descend()
	g.SUBQ(origin, c.before)
	g.MOVQ(c.before, g.result())
	g.RET()
}

func (c x86Climber) current() reg.Register { return c.before }
func (c x86Climber) moveTo(w reg.Register) { c.MOVQ(w, c.before) }

func (c x86Climber) moveToIfLess(w reg.Register) {
	c.compare(at(w, 0), c.sought)
	c.moveIfLess(w, c.before)
}

func (c x86Climber) jumpIfLonger(keys int, to label) {
	c.CMPQ(c.n, imm(keys))
	c.JHI(to)
}

func (c x86Climber) jumpUnlessFirstIsLess(to label) {
	if c.stride == nil {
		c.compare(at(c.before, c.size), c.sought)
	} else {
		c.compare(indexed(c.before, c.stride, 1), c.sought)
	}
	c.jumpUnlessLess(to)
}

func (c x86Climber) jumpUnlessLessAt(w reg.Register, to label) {
	c.compare(at(w, 0), c.sought)
	c.jumpUnlessLess(to)
}

func (c x86Climber) last(keys int) reg.Register {
	if c.stride == nil {
		return c.sum(indexed(c.before, c.n, c.size).Offset(-keys * c.size))
	}
	r := c.sum(at(c.n, -keys))
	c.IMULQ(c.stride, r)
	c.ADDQ(c.before, r)
	return r
}

func (c x86Climber) halve(limit int) {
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
	c.moveToIfLess(middle)
	c.mark(test)
	c.jumpIfLonger(limit, loop)
}

func (c x86Climber) step(r rung) {
	probe := c.probe(c.before, r, r.step())
	next := c.sum(probe)
	c.compare(probe, c.sought)
	c.moveIfLess(next, c.before)
}

func (c x86Climber) setPart(r rung) {
	if c.stride != nil {
		c.IMUL3Q(op.U32(r.part), c.stride, c.part)
	}
}

// probe returns the address that is 1, 2 or 4 parts of r past window, or any number
// of them if the keys are adjacent.
func (c x86Climber) probe(window reg.Register, r rung, parts int) op.Mem {
	if c.stride == nil {
		return at(window, parts*r.part*c.size)
	}
	return indexed(window, c.part, parts)
}

func (c x86Climber) prefetch(window reg.Register, r rung, probes []int) {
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

func (c x86Climber) prefetchWhole(window reg.Register, r rung) {
	for _, offset := range lines(r.keys * c.size) {
		c.PREFETCHT0(at(window, c.size+offset))
	}
}
