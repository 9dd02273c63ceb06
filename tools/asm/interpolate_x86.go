package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// aroundProbe is how many keys to prefetch on each side of the second probe
// (BenchmarkSearch).
const aroundProbe = 32

// interpolate follows its twin step for step.
func (g *x86) interpolate() {
	first, n, fail := g.word(g.arg("first")), g.word(g.arg("n")), g.label("fail")
	i, zero, slope := g.word(n), g.XMM(), g.XMM()
	g.SHRQ(imm(1), i)
	g.VXORPD(zero, zero, zero)
	span, places := g.offset(at(first, 0), indexed(first, n, g.size).Offset(-g.size), zero, true), n
	if g.halves() {
		places = i
	}
	g.VCVTSI2SDQ(places, zero, slope)
	g.VDIVSD(span, slope, slope)

	// approach moves i on by as many places as the key sought seems to be past key i.
	approach := func() {
		x, d := g.offset(indexed(first, i, g.size), g.arg("key"), zero, false), g.GP64()
		g.VMULSD(slope, x, x)
		g.VCVTSD2SIQ(x, d)
		g.ADDQ(d, i)
	}

	g.Comment("Probe the middle of a cell.")
	shift, cells, stagger := g.GP64(), g.GP64(), g.GP64()
	g.BSRQ(n, shift)
	g.SUBQ(imm(cellShift), shift)
	g.SHRXQ(shift, n, cells)
	g.DECQ(cells)
	approach()
	g.SHRXQ(shift, i, i)
	g.CMPQ(i, cells)
	g.JCC(fail)
	g.MOVQ(i, stagger)
	g.ANDQ(imm(31), stagger)
	g.LEAQ(indexed(i, i, 1).Offset(1), i)
	g.DECQ(shift)
	g.SHLXQ(shift, i, i)
	g.LEAQ(indexed(i, stagger, 8), i)
	approach()

	g.Comment("Probe again, while the lines that the scan is likely to read arrive.")
	g.CMPQ(i, n)
	g.JCC(fail)
	for line := 1; line <= aroundProbe*g.size/lineBytes; line++ {
		g.PREFETCHT0(indexed(first, i, g.size).Offset(line * lineBytes))
		g.PREFETCHT0(indexed(first, i, g.size).Offset(-line * lineBytes))
	}
	approach()

	g.Comment("A lesser key and another in the scan prove the answer.")
	g.SUBQ(imm(scanKeys/2), i)
	g.SUBQ(imm(scanKeys), n)
	g.CMPQ(i, n)
	g.JHI(fail)
	less := g.countWindow(g.arg("key"), scanKeys)(indexed(first, i, g.size))
	g.ADDQ(less, i)
	g.DECL(less.As32())
	g.CMPL(less.As32(), imm(scanKeys-1))
	g.JCC(fail)
	g.leave(i)

	g.mark(fail)
	g.leave(g.word(op.I32(-1)))
}

// halves reports whether a wide offset is halved, so that it fits a signed integer.
func (g *x86) halves() bool { return g.size == 8 && g.class != float }

// offset returns the key at to less the key at from, as a float64. A wide one is not
// negative, and may span the whole type.
func (g *x86) offset(from, to op.Mem, zero reg.VecVirtual, wide bool) reg.VecVirtual {
	if g.class == float {
		x := g.double(to)
		g.VSUBSD(g.double(from), x, x)
		return x
	}
	x, d := g.XMM(), g.GP64()
	g.extend(to, d)
	if g.size == 8 {
		g.SUBQ(from, d)
		if wide {
			g.SHRQ(imm(1), d)
		}
	} else {
		other := g.GP64()
		g.extend(from, other)
		g.SUBQ(other, d)
	}
	g.VCVTSI2SDQ(d, zero, x)
	return x
}
