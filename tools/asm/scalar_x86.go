package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A sought is the key to find, in general registers.
//
// Floats are compared as integers, which takes half as long. Flipping the sign bit
// puts every float in order beside a positive key, and flipping all the bits does
// beside a negative one. The key sought must be neither zero nor NaN.
type sought struct {
	key, flip reg.GPVirtual
	low       reg.GPVirtual // the second half of a 16-byte key
}

// sized returns the low bytes of r that hold a key.
func (g *x86) sized(r reg.GPVirtual) reg.Register {
	return bySize(g.kind, r.As8(), r.As16(), r.As32(), r.As64())
}

// extend loads the integer key at m into all of r.
func (g *x86) extend(m op.Mem, r reg.GPVirtual) {
	switch {
	case g.class == signed:
		bySize(g.kind, g.MOVBQSX, g.MOVWQSX, g.MOVLQSX, g.MOVQ)(m, r)
	case g.size == 4:
		g.MOVL(m, r.As32())
	default:
		bySize(g.kind, g.MOVBQZX, g.MOVWQZX, nil, g.MOVQ)(m, r)
	}
}

// seek loads the key at m.
func (g *x86) seek(m op.Mem) sought {
	if g.class == bigEndian {
		return sought{key: g.word(m), low: g.word(g.arg("low"))}
	}
	s := sought{key: g.GP64()}
	g.extend(m, s.key)
	if g.class == float {
		sign := g.word(op.U64(1 << (8*g.size - 1)))
		s.flip = g.word(s.key)
		bySize(g.kind, nil, nil, g.SARL, g.SARQ)(imm(8*g.size-1), g.sized(s.flip))
		g.ORQ(sign, s.flip)
		g.XORQ(s.flip, s.key)
	}
	return s
}

// compare sets the flags for moveIfLess, jumpIfLess and jumpUnlessLess, which ask
// if the key at m is less than s. It sets the zero flag if the two are equal.
func (g *x86) compare(m op.Mem, s sought) {
	if g.class == bigEndian {
		g.compareBigEndian(m, s)
		return
	}
	cmp := bySize(g.kind, g.CMPB, g.CMPW, g.CMPL, g.CMPQ)
	if g.class != float {
		cmp(m, g.sized(s.key))
		return
	}
	flipped := g.GP64()
	g.extend(m, flipped)
	g.XORQ(s.flip, flipped)
	cmp(g.sized(flipped), g.sized(s.key))
}

func (g *x86) compareBigEndian(m op.Mem, s sought) {
	high := g.word(m)
	g.BSWAPQ(high)
	if g.size == 8 {
		g.CMPQ(high, s.key)
		return
	}
	low := g.word(m.Offset(8))
	g.BSWAPQ(low)
	g.CMPQ(low, s.low)
	g.SBBQ(s.key, high)
}

func (g *x86) moveIfLess(from, to reg.Register) {
	if g.class == signed {
		g.CMOVQLT(from, to)
	} else {
		g.CMOVQCS(from, to)
	}
}

func (g *x86) jumpIfLess(to op.LabelRef) {
	if g.class == signed {
		g.JLT(to)
	} else {
		g.JCS(to)
	}
}

func (g *x86) jumpUnlessLess(to op.LabelRef) {
	if g.class == signed {
		g.JGE(to)
	} else {
		g.JCC(to)
	}
}

// double returns a register that holds the float key at m as a float64.
func (g *x86) double(m op.Mem) reg.VecVirtual {
	x := g.XMM()
	if g.size == 8 {
		g.VMOVSD(m, x)
	} else {
		g.VMOVSS(m, x)
		g.VCVTSS2SD(x, x, x)
	}
	return x
}

// toKeys turns a number of bytes into a number of keys.
func (g *x86) toKeys(r reg.Register) { g.shiftRight(log2(g.size), r) }

// shiftRight shifts r by any number of bits, to the left if that is negative.
func (g *x86) shiftRight(bits int, r reg.Register) {
	if bits > 0 {
		g.SHRQ(imm(bits), r)
	} else if bits < 0 {
		g.SHLQ(imm(-bits), r)
	}
}

// scalar returns a register that holds the key at m, for isLess.
func (g *x86) scalar(m op.Mem) reg.Register {
	if g.class == float {
		x := g.XMM()
		bySize(g.kind, nil, nil, g.VMOVSS, g.VMOVSD)(m, x)
		return x
	}
	r := g.GP64()
	g.extend(m, r)
	return g.sized(r)
}

// isLess compares the key in r with the key at m. It returns two conditional moves: one that moves
// if the key in r is less, and one that moves if it is not.
func (g *x86) isLess(r reg.Register, m op.Mem) (moveIf, moveUnless func(from, to op.Op)) {
	if g.class == float {
		bySize(g.kind, nil, nil, g.VUCOMISS, g.VUCOMISD)(m, r)
	} else {
		bySize(g.kind, g.CMPB, g.CMPW, g.CMPL, g.CMPQ)(r, m)
	}
	if g.class == signed {
		return g.CMOVQLT, g.CMOVQGE
	}
	return g.CMOVQCS, g.CMOVQCC
}
