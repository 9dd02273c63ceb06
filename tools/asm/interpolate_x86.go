package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Positions count from the first key of the window.
//
//	interpolate(base, window, key):
//		fail unless middle, the window's middle key, is about halfway between its first and last
//		slope = window / (last - first)
//		position = window/2 + slope*(key - middle)
//		position += slope*(key - keys[position]) - m/2
//		fail if either position was outside the window
//		probe = the address of keys[position]
//
// bisect_adjacent.go then checks that the answer is among the m positions after probe.

// An x86Interpolator is the interpolator for amd64. It takes floats as the integers that have
// their bits, which rise evenly between any two powers of two. It needs a window of constant size.
type x86Interpolator struct {
	x86Bisector
	middle      reg.GPVirtual  // the window's middle key
	slope, zero reg.VecVirtual // the slope is in positions for each unit of value
}

// integer returns the key at m in the form that compare uses.
func (c *x86Interpolator) integer(m op.Mem) reg.GPVirtual {
	r := c.GP64()
	c.extend(m, r)
	if c.class == float {
		c.XORQ(c.sought.flip, r)
	}
	return r
}

func (c *x86Interpolator) jumpUnlessEven(window int, to label) {
	middle := at(c.base, window/2*c.size)
	low := c.integer(at(c.base, c.size))
	rise := c.integer(at(c.base, (window-1)*c.size))
	c.middle = c.integer(middle)

	// The test is |low + high - 2*middle| < slack, made with one unsigned comparison.
	miss := c.sum(indexed(low, rise, 1))
	c.SUBQ(low, rise)
	c.SUBQ(c.middle, miss)
	c.SUBQ(c.middle, miss)
	slack := c.word(rise)
	c.SHRQ(imm(evenShift), slack)
	c.ADDQ(slack, miss)
	c.ADDQ(slack, slack)
	c.CMPQ(miss, slack)
	c.JCC(to)
	c.CMPQ(c.middle, c.integer(middle.Offset(runKeys*c.size)))
	c.JEQ(to)

	c.slope, c.zero = c.XMM(), c.XMM()
	width := c.XMM()
	c.VXORPS(c.zero, c.zero, c.zero)
	c.VCVTSI2SDQ(rise, c.zero, c.slope)
	c.VCVTSI2SDQ(c.word(op.U32(window-2)), c.zero, width)
	c.VDIVSD(c.slope, width, c.slope)
}

// positionsPast replaces key with an estimate of how many positions key lies after the key sought.
func (c *x86Interpolator) positionsPast(key reg.GPVirtual) reg.GPVirtual {
	x := c.XMM()
	c.SUBQ(c.key, key)
	c.VCVTSI2SDQ(key, c.zero, x)
	c.VMULSD(c.slope, x, x)
	c.VCVTSD2SIQ(x, key)
	return key
}

func (c *x86Interpolator) guess(window, m int, outside label) {
	i := c.word(op.U32(window/2 - 1)) // counted from the window's first key
	limit := imm(window - m - 1)
	address := indexed(c.base, i, c.size).Offset(c.size)
	c.SUBQ(c.positionsPast(c.middle), i)
	c.CMPQ(i, limit)
	c.JCC(outside)
	key := c.integer(address)
	for line := 1; line <= aroundProbe*c.size/lineBytes; line++ {
		c.PREFETCHT0(address.Offset(line * lineBytes))
		c.PREFETCHT0(address.Offset(-line * lineBytes))
	}
	c.SUBQ(imm(m/2), i)
	c.SUBQ(c.positionsPast(key), i)
	c.CMPQ(i, limit)
	c.JCC(outside)
	c.LEAQ(address, c.probe)
}

func (c *x86Interpolator) jumpIfLessAfterProbe(keys int, to label) {
	c.compare(at(c.probe, keys*c.size), c.sought)
	c.jumpIfLess(to)
}

func (c *x86Interpolator) jumpIfShorter(keys int, to label) {
	c.CMPQ(c.arg("n"), imm(keys))
	c.JCS(to)
}
