package main

// a64FixedKeys is how many adjacent keys the fixed steps cover at least: just enough for the loop to
// end in. More would need a gain that is measured on an arm64 machine.
const a64FixedKeys = 100

// An a64Bisector is the bisector for arm64.
type a64Bisector struct {
	*a64
	strided bool // if not, the keys are adjacent
}

// The registers of a bisection. Before is the window's base, positions is m, and next is the probe.
// In the loop, mBytes is m in bytes.
const (
	origin        gp = 0
	before        gp = 1
	positions     gp = 2
	next          gp = 3
	stride        gp = 4
	mBytes        gp = 5
	twiceM        gp = 6
	thriceM       gp = 7
	soughtKey     gp = 9 // and 10, for a key of 16 bytes
	timesConstant gp = 13
	roundConstant gp = 14
)

// bisector loads the address of the keys and their number. The caller sets before.
func (g *a64) bisector(strided bool) a64Bisector {
	b := a64Bisector{g, strided}
	g.do("MOVD", g.arg("first"), origin)
	g.do("MOVD", g.arg("n"), positions)
	g.do("ADD", 1, positions)
	return b
}

func (g *a64) bisect() {
	b := g.bisector(false)
	g.load(g.arg("key"), soughtKey)
	g.do("SUB", g.size, origin, before)
	bisectAdjacent(b, a64Interpolator{b}, g.kind, a64FixedKeys, func() {
		g.spread(soughtKey)
		g.do("ADD", g.size, before)
		from, unit := g.countLess(before, soughtKey)
		g.do("SUB", probed.times(unit), from, before)
		g.do("SUB", g.size, before)
	})
	g.do("ADD", g.size, before)
	g.do("SUB", origin, before, origin)
	g.toKeys(origin)
	end := g.label("pastTheEnd")
	g.do("MOVD", g.arg("n"), positions)
	g.do("SUBS", origin, positions, next)
	g.do("BEQ", end)
	g.compare(before.at(0), soughtKey)
	g.do("CSET", "EQ", next)
	g.mark(end)
	g.do("MOVB", next, g.address(g.signature.Results().At(1)))
	g.leave(origin)
}

func (g *a64) bisectStrided() {
	g.do("MOVD", g.arg("stride"), stride)
	b := g.bisector(true)
	if g.class == bigEndian {
		g.do("MOVD", g.arg("key"), soughtKey)
		g.do("MOVD", g.arg("low"), soughtKey+1)
	} else {
		g.load(g.arg("key"), soughtKey)
	}
	g.do("SUB", stride, origin)
	g.do("MOVD", origin, before)
	bisectAtStride(b)
	g.do("SUB", origin, before)
	g.leave(before)
}

// toKeys turns a number of bytes into a number of keys.
func (g *a64) toKeys(r gp) {
	if g.size > 1 {
		g.do("LSR", log2(g.size), r)
	}
}

// toBytes sets a register to a number of keys times their stride.
func (b a64Bisector) toBytes(keys, bytes gp) {
	if b.strided {
		b.do("MUL", stride, keys, bytes)
	} else {
		b.do("LSL", log2(b.size), keys, bytes)
	}
}

// pastBase turns the number of keys in next into the address that far past the window's base.
func (b a64Bisector) pastBase() {
	if b.strided {
		b.do("MADD", stride, before, next, next)
	} else {
		b.do("ADD", next.times(b.size), before, next)
	}
}

func (b a64Bisector) setPositions(m int) { b.do("MOVD", m, positions) }
func (b a64Bisector) moveToProbe()       { b.do("MOVD", next, before) }

func (b a64Bisector) jumpIfOver(m int, to label) {
	b.do("CMP", m, positions)
	b.do("BHI", to)
}

func (b a64Bisector) jumpIfAtMost(m int, to label) {
	b.do("CMP", m, positions)
	b.do("BLS", to)
}

func (b a64Bisector) compareAt(keys int) {
	if b.strided {
		b.do("ADD", stride.times(keys), before, next)
	} else {
		b.do("ADD", keys*b.size, before, next)
	}
	b.compareProbe()
}

func (b a64Bisector) probeLast(m int) {
	b.do("SUB", m, positions, next)
	b.pastBase()
}

func (b a64Bisector) compareProbe() {
	if b.class == bigEndian {
		b.compareBigEndian(next, soughtKey)
	} else {
		b.compare(next.at(0), soughtKey)
	}
}

func (b a64Bisector) moveIfLess()             { b.do("CSEL", b.less(), next, before, before) }
func (b a64Bisector) jumpUnlessLess(to label) { b.do("B"+b.notLess(), to) }

func (b a64Bisector) startRounds() {
	b.toBytes(positions, mBytes)
	b.do("MOVD", eighthTimes, timesConstant)
	b.do("MOVD", eighthRound, roundConstant)
}

func (b a64Bisector) startRound() {
	b.do("ADD", mBytes, before, next)
	b.do("MADD", timesConstant, roundConstant, positions, positions)
	b.do("LSR", eighthShift, positions)
	b.toBytes(positions, mBytes)
	b.do("LSL", 1, mBytes, twiceM)
	b.do("ADD", twiceM, mBytes, thriceM)
	b.do("SUB", mBytes.times(4), next)
}

func (b a64Bisector) prefetchEighths() {
	for _, offset := range []gp{twiceM, mBytes, thriceM} {
		b.prefetchSum(before, offset)
		b.prefetchSum(next, offset)
	}
}

func (b a64Bisector) prefetchFixedEighths(eighth int, eighths ...int) {
	for _, n := range eighths {
		b.prefetchAt(before, n*eighth*b.size)
		b.prefetchAt(next, n*eighth*b.size)
	}
}

func (b a64Bisector) stepEighths(eighths int) {
	b.do("ADD", mBytes+gp(eighths-1), before, next)
	b.compareProbe()
	b.moveIfLess()
}

func (b a64Bisector) halve() {
	b.do("LSR", 1, positions, next)
	b.do("SUB", next, positions)
	b.pastBase()
	b.compareProbe()
	b.moveIfLess()
}

func (b a64Bisector) prefetchKeys(keys int) {
	if !b.strided {
		for _, offset := range b.lines(keys) {
			b.prefetchAt(before, b.size+offset)
		}
		return
	}
	b.do("ADD", stride.times(2), before, next)
	b.prefetchSum(before, stride)
	b.prefetchAt(next, 0)
	b.prefetchSum(next, stride)
}
