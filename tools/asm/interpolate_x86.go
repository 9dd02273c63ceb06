package main

import (
	"math"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// interpolate follows its twin step for step.
func (g *x86) interpolate() {
	first, n, half := g.word(g.arg("first")), g.word(g.arg("n")), g.word(g.arg("half"))
	key, fail, scan := g.seek(g.arg("key")), g.label("fail"), g.label("scan")
	countLess := g.countWindow(g.arg("key"), scanKeys)

	g.Comment("Find the block.")
	block, step := g.word(first), g.word(half)
	g.SHLQ(imm(blockShift+log2(g.size)), step)
	for range blockShift {
		next := g.sum(indexed(block, step, 1))
		g.compare(indexed(block, step, 1), key)
		g.moveIfLess(next, block)
		g.SHRQ(imm(1), step)
	}
	lo := g.word(block)
	g.SUBQ(first, lo)
	g.toKeys(lo)

	g.Comment("Give up if its middle is in a run, or off the line between its ends.")
	low, middle, high := at(block, 0), indexed(block, step, 1), indexed(block, step, 2)
	bits := g.GP64()
	g.extend(middle, bits)
	bySize(g.kind, nil, nil, g.CMPL, g.CMPQ)(middle.Offset(runKeys*g.size), g.sized(bits))
	g.JEQ(fail)
	zero, places, slope, limit := g.XMM(), g.XMM(), g.XMM(), g.XMM()
	g.VXORPD(zero, zero, zero)
	g.VCVTSI2SDQ(half, zero, places)
	g.VADDSD(places, places, slope)
	g.VDIVSD(g.offset(low, high, zero), slope, slope)
	miss := g.offset(low, middle, zero)
	g.VMULSD(slope, miss, miss)
	g.VSUBSD(places, miss, miss)
	g.VMULSD(miss, miss, miss)
	g.VMULSD(g.constant("tolerance", math.Float64bits(8)), places, limit)
	g.VUCOMISD(miss, limit)
	g.JLS(fail)

	// distance returns how many places the key sought seems to be past the one at m.
	distance := func(m op.Mem) reg.Register {
		x, d := g.offset(m, g.arg("key"), zero), g.GP64()
		g.VMULSD(slope, x, x)
		g.VCVTSD2SIQ(x, d)
		return d
	}

	g.Comment("Probe. Keys at fixed steps need no more.")
	i := g.sum(indexed(lo, half, 1).Offset(-1))
	g.ADDQ(distance(middle), i)
	g.SUBQ(imm(2), n)
	g.CMPQ(i, n)
	g.JCC(fail)
	probe := indexed(first, i, g.size).Offset(g.size)
	d := distance(probe)
	g.TESTQ(d, d)
	g.JNE(scan)
	g.compare(probe.Offset(-g.size), key)
	g.jumpUnlessLess(scan)
	g.compare(probe.Offset(g.size), key)
	g.jumpIfLess(scan)
	answer, after := g.sum(at(i, 1)), g.sum(at(i, 2))
	g.compare(probe, key)
	g.moveIfLess(after, answer)
	g.leave(answer)

	g.mark(scan)
	g.Comment("A lesser key and another in the scan prove the answer.")
	g.LEAQ(indexed(i, d, 1).Offset(1-scanKeys/2), i)
	g.SUBQ(imm(scanKeys-2), n)
	g.CMPQ(i, n)
	g.JHI(fail)
	less := countLess(indexed(first, i, g.size))
	g.ADDQ(less, i)
	g.DECL(less.As32())
	g.CMPL(less.As32(), imm(scanKeys-1))
	g.JCC(fail)
	g.leave(i)

	g.mark(fail)
	g.NOTQ(lo)
	g.leave(lo)
}

// offset returns the key at to less the key at from, as a float64.
func (g *x86) offset(from, to op.Mem, zero reg.VecVirtual) reg.VecVirtual {
	if g.class == float {
		x := g.double(to)
		g.VSUBSD(g.double(from), x, x)
		return x
	}
	x, d := g.XMM(), g.GP64()
	g.extend(to, d)
	if g.size == 8 {
		g.SUBQ(from, d)
	} else {
		other := g.GP64()
		g.extend(from, other)
		g.SUBQ(other, d)
	}
	g.VCVTSI2SDQ(d, zero, x)
	return x
}
