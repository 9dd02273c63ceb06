package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An x86Interpolator takes floats as the integers that have their bits, which rise evenly
// between any two powers of two.
type x86Interpolator struct {
	x86Climber
	middle      reg.GPVirtual  // the key that the rung is about to read
	slope, zero reg.VecVirtual // in keys for each unit of value
}

// interpolator returns nil for 8- and 16-bit keys, so many of which are in long runs.
func (c x86Climber) interpolator() interpolator[reg.Register] {
	if c.size < 4 {
		return nil
	}
	return &x86Interpolator{x86Climber: c}
}

// integer returns the key at m as the ladder compares it.
func (c *x86Interpolator) integer(m op.Mem) reg.GPVirtual {
	r := c.GP64()
	if c.extend(m, r); c.class == float {
		c.XORQ(c.sought.flip, r)
	}
	return r
}

func (c *x86Interpolator) jumpIfShorter(keys int, to label) {
	c.CMPQ(c.n, imm(keys))
	c.JCS(to)
}

func (c *x86Interpolator) jumpUnlessEven(r rung, to label) {
	middle := r.step() * r.part
	low, span := c.integer(at(c.before, c.size)), c.integer(at(c.before, r.keys*c.size))
	c.middle = c.integer(at(c.before, middle*c.size))
	miss := c.sum(indexed(low, span, 1))
	c.SUBQ(low, span)
	c.SUBQ(c.middle, miss)
	c.SUBQ(c.middle, miss)
	slack := c.word(span)
	c.SHRQ(imm(evenShift), slack)
	c.ADDQ(slack, miss)
	c.ADDQ(slack, slack)
	c.CMPQ(miss, slack)
	c.JCC(to)
	c.CMPQ(c.middle, c.integer(at(c.before, (middle+runKeys)*c.size)))
	c.JEQ(to)

	c.slope, c.zero = c.XMM(), c.XMM()
	width := c.XMM()
	c.VXORPS(c.zero, c.zero, c.zero)
	c.VCVTSI2SDQ(span, c.zero, c.slope)
	c.VCVTSI2SDQ(c.word(op.U32(r.keys-1)), c.zero, width)
	c.VDIVSD(c.slope, width, c.slope)
}

// places turns a key into how many places it seems to be past the key sought.
func (c *x86Interpolator) places(key reg.GPVirtual) reg.GPVirtual {
	x := c.XMM()
	c.SUBQ(c.key, key)
	c.VCVTSI2SDQ(key, c.zero, x)
	c.VMULSD(c.slope, x, x)
	c.VCVTSD2SIQ(x, key)
	return key
}

func (c *x86Interpolator) guess(r rung, keys int, outside label) reg.Register {
	i := c.word(op.U32(r.step()*r.part - 1)) // from 0
	c.SUBQ(c.places(c.middle), i)
	c.CMPQ(i, imm(r.keys))
	c.JCC(outside)
	probe := indexed(c.before, i, c.size).Offset(c.size)
	key := c.integer(probe)
	for line := 1; line <= aroundProbe*c.size/lineBytes; line++ {
		c.PREFETCHT0(probe.Offset(line * lineBytes))
		c.PREFETCHT0(probe.Offset(-line * lineBytes))
	}
	c.SUBQ(imm(keys/2+1), i)
	c.SUBQ(c.places(key), i)
	c.CMPQ(i, imm(r.keys-keys-1))
	c.JCC(outside)
	return c.sum(indexed(c.before, i, c.size).Offset(c.size))
}

func (c *x86Interpolator) jumpIfLessAfter(w reg.Register, keys int, to label) {
	c.compare(at(w, (keys+1)*c.size), c.sought)
	c.jumpIfLess(to)
}
