package main

import "slices"

// An a64Climber's window is a register.
type a64Climber struct {
	*a64
	rows bool // whether keys are at a stride; if not, offsets are constant
}

// The registers of a climb. Part and its multiples are in bytes, where partInRegister says so.
const (
	origin, window, length, next, stride gp = 0, 1, 2, 3, 4
	part, twoParts, threeParts, ahead    gp = 5, 6, 7, 8
	soughtKey                            gp = 9 // and 10, for a word of 16 bytes
)

func (g *a64) bisect() {
	g.do("MOVD", g.arg("first"), origin)
	g.do("MOVD", g.arg("n"), length)
	g.load(g.arg("key"), soughtKey)
	g.do("SUB", g.size, origin, window)
	answer := label("answer")
	c := a64Climber{a64: g}
	climb[gp]{c, keyLadder(g.kind), "done", c.interpolator(), largeBytes / g.size}.descend()
	g.spread(soughtKey)
	g.do("ADD", g.size, window)
	g.skipLess(window, soughtKey)
	g.mark(answer)
	g.do("SUB", origin, window, origin)
	g.toKeys(origin)
	end := g.label("end")
	g.do("MOVD", g.arg("n"), length)
	g.do("SUBS", origin, length, next)
	g.do("BEQ", end)
	g.compare(window.at(0), soughtKey)
	g.do("CSET", "EQ", next)
	g.mark(end)
	g.do("MOVB", next, g.address(g.signature.Results().At(1)))
	g.leave(origin)

	g.mark("done")
	g.do("ADD", g.size, window)
	g.jump(answer)
}

// toKeys turns a number of bytes into a number of keys.
func (g *a64) toKeys(r gp) {
	if g.size > 1 {
		g.do("LSR", log2(g.size), r)
	}
}

func (g *a64) bisectRows() {
	g.do("MOVD", g.arg("first"), origin)
	g.do("MOVD", g.arg("n"), length)
	g.do("MOVD", g.arg("stride"), stride)
	if g.class == word {
		g.do("MOVD", g.arg("key"), soughtKey)
		g.do("MOVD", g.arg("low"), soughtKey+1)
	} else {
		g.load(g.arg("key"), soughtKey)
	}
	g.do("SUB", stride, origin)
	g.do("MOVD", origin, window)
	climb[gp]{climber: a64Climber{g, true}, ladder: rowLadder(), done: rungLabel(0)}.descend()
	g.do("SUB", origin, window)
	g.leave(window)
}

func (a64Climber) current() gp { return window }

func (c a64Climber) last(keys int) gp {
	c.do("SUB", keys, length, next)
	c.pastWindow(next)
	return next
}

// pastWindow turns a number of keys into the address that far past the window.
func (c a64Climber) pastWindow(r gp) {
	if c.rows {
		c.do("MADD", stride, window, r, r)
	} else {
		c.do("ADD", r.times(c.size), window, r)
	}
}

func (c a64Climber) compareAt(address gp) {
	if c.class == word {
		c.compareWord(address, soughtKey)
	} else {
		c.compare(address.at(0), soughtKey)
	}
}

func (c a64Climber) moveTo(w gp) { c.do("MOVD", w, window) }

func (c a64Climber) moveToIfLess(w gp) {
	c.compareAt(w)
	c.do("CSEL", c.less(), w, window, window)
}

func (c a64Climber) jumpIfLonger(keys int, to label) {
	c.do("CMP", keys, length)
	c.do("BHI", to)
}

func (c a64Climber) jumpUnlessFirstIsLess(to label) {
	if c.rows {
		c.do("ADD", stride, window, next)
		c.compareAt(next)
	} else {
		c.compare(origin.at(0), soughtKey)
	}
	c.do("B"+c.notLess(), to)
}

func (c a64Climber) jumpUnlessLessAt(w gp, to label) {
	c.compareAt(w)
	c.do("B"+c.notLess(), to)
}

func (c a64Climber) halve(limit int) {
	test := c.label("test")
	c.jump(test)
	loop := c.mark(c.label("halve"))
	c.do("SUB", length.String()+">>1", length, next)
	c.do("LSR", 1, length)
	c.pastWindow(next)
	c.moveToIfLess(next)
	c.mark(test)
	c.jumpIfLonger(limit, loop)
}

// partInRegister reports whether the offsets of r's round come from registers. They do if they
// depend on the stride, or are too long to fit in an instruction.
func (c a64Climber) partInRegister(r rung) bool {
	return c.rows || r.part*c.size<<roundSteps > maxPrefetch
}

func (c a64Climber) setPart(r rung) {
	switch {
	case !c.partInRegister(r):
		return
	case !c.rows:
		c.do("MOVD", r.part*c.size, part)
	case r.part == 1:
		c.do("MOVD", stride, part)
	default:
		c.do("MOVD", r.part, part)
		c.do("MUL", stride, part)
	}
	if r.left > 1 {
		c.do("LSL", 1, part, twoParts)
		c.do("ADD", twoParts, part, threeParts)
	}
}

func (c a64Climber) step(r rung) {
	offset := r.step() * r.part * c.size
	switch {
	case c.partInRegister(r) && r.top: // prefetchParts has just found the place
		c.moveToIfLess(ahead)
		return
	case c.partInRegister(r):
		c.do("ADD", part.times(r.step()), window, next)
	default:
		c.do("ADD", offset, window, next)
	}
	if c.partInRegister(r) || offset >= c.size<<12 {
		c.moveToIfLess(next)
		return
	}
	// The offset fits in the load, which then need not wait for the sum.
	c.compare(window.at(offset), soughtKey)
	c.do("CSEL", c.less(), next, window, window)
}

func (c a64Climber) prefetch(w gp, r rung, parts []int) {
	if parts = slices.Sorted(slices.Values(parts)); c.partInRegister(r) {
		c.prefetchParts(w, parts)
		return
	}
	for _, p := range parts {
		c.prefetchAt(w, p*r.part*c.size)
	}
}

// prefetchParts adds one, two or three parts to w, or to the place four parts on.
func (c a64Climber) prefetchParts(w gp, parts []int) {
	base := w
	for _, p := range parts {
		if p >= 4 && base == w {
			base = ahead
			c.do("ADD", part.times(4), w, ahead)
		}
		if p == 4 {
			c.prefetchAt(base, 0)
		} else {
			c.prefetchSum(base, part+gp(p%4-1))
		}
	}
}

func (c a64Climber) prefetchWhole(w gp, r rung) {
	for _, offset := range lines(r.keys * c.size) {
		c.prefetchAt(w, c.size+offset)
	}
}
