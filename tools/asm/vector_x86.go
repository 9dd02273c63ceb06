package main

import (
	"fmt"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Predicates of VCMPPS and VCMPPD. The ordered ones are false
// beside a NaN.
const (
	predicateEqual          = op.U8(0)
	predicateNotLess        = op.U8(5)
	predicateNotLessOrEqual = op.U8(6)
	predicateOrderedGE      = op.U8(29)
	predicateOrderedGT      = op.U8(30)
)

func (g *x86) vector(bytes int) reg.VecVirtual {
	if bytes == 16 {
		return g.XMM()
	}
	return g.YMM()
}

// broadcast returns a vector with the key at m in every lane.
func (g *x86) broadcast(m op.Op, bytes int) reg.VecVirtual {
	v := g.vector(bytes)
	bySize(g.kind, g.VPBROADCASTB, g.VPBROADCASTW, g.VBROADCASTSS, g.VPBROADCASTQ)(m, v) // vet misreads VPBROADCASTD
	return v
}

// signs returns a vector with the top bit of every lane set if keys are unsigned,
// and otherwise nil. AVX2 compares integers as signed, so those bits need flipping.
func (g *x86) signs(bytes int) reg.VecVirtual {
	if g.class != unsigned {
		return nil
	}
	return g.broadcast(g.constant(fmt.Sprint("sign", 8*g.size), 1<<(8*g.size-1)), bytes)
}

// flip returns v with the bits of signs flipped, or v itself if there are none.
func (g *x86) flip(v op.Op, signs reg.VecVirtual) op.Op {
	if signs == nil {
		return v
	}
	flipped := g.vector(int(signs.Size()))
	g.VPXOR(v, signs, flipped)
	return flipped
}

// greater returns a vector with all bits set in the lanes where a > b, as signed
// integers or as floats. Only b may be in memory.
func (g *x86) greater(a, b op.Op) reg.VecVirtual {
	mask := g.vector(int(a.(reg.Register).Size()))
	if g.class == float {
		g.compareFloats(predicateOrderedGT, b, a, mask)
	} else {
		bySize(g.kind, g.VPCMPGTB, g.VPCMPGTW, g.VPCMPGTD, g.VPCMPGTQ)(b, a, mask)
	}
	return mask
}

func (g *x86) compareFloats(ops ...op.Op) { bySize(g.kind, nil, nil, g.VCMPPS, g.VCMPPD)(ops...) }

// A count is a register that holds a number of keys, times a constant.
type count struct {
	reg.GPVirtual
	times int
}

// countLess counts the keys, among the n at m, that are less than key, which is a vector with the
// key sought in every lane. If signs is not nil, countLess flips the sign bits of the keys that it
// reads, and the caller must have flipped those of key.
func (g *x86) countLess(m op.Mem, n int, key op.Op, signs reg.VecVirtual) count {
	c := count{g.GP64(), 1}
	width := min(n*g.size, vectorBytes)
	var masks []reg.VecVirtual
	for offset := 0; offset < n*g.size; offset += width {
		masks = append(masks, g.greater(key, g.flip(m.Offset(offset), signs)))
	}
	// Packing halves each lane and shuffles them, which leaves their count alone.
	for c.times = g.size; len(masks) > 1; c.times /= 2 {
		for i := range len(masks) / 2 {
			g.VPACKSSWB(masks[2*i+1], masks[2*i], masks[2*i])
			masks[i] = masks[2*i]
		}
		masks = masks[:len(masks)/2]
	}
	g.VPMOVMSKB(masks[0], c.As32())
	g.POPCNTL(c.As32(), c.As32())
	return c
}

// countWindow loads the key sought from the address key. It returns a function that counts the
// lesser keys among the n keys at a given address.
func (g *x86) countWindow(key op.Mem, n int) func(op.Mem) count {
	width := min(n*g.size, vectorBytes)
	signs := g.signs(width)
	sought := g.flip(g.broadcast(key, width), signs)
	return func(m op.Mem) count { return g.countLess(m, n, sought, signs) }
}

// advance moves a pointer or an offset in bytes on by c keys.
func (g *x86) advance(r reg.Register, c count) { g.LEAQ(indexed(r, c, g.size/c.times), r) }

// leave returns r from a routine that has used vectors.
func (g *x86) leave(r reg.Register) {
	g.MOVQ(r, g.result())
	g.VZEROUPPER()
	g.RET()
}

// equal returns a vector with all bits set in the lanes where a and b are equal. Only
// b may be in memory.
func (g *x86) equal(a reg.VecVirtual, b op.Op) reg.VecVirtual {
	mask := g.vector(int(a.Size()))
	if g.class == float {
		g.compareFloats(predicateEqual, b, a, mask)
	} else {
		bySize(g.kind, g.VPCMPEQB, g.VPCMPEQW, g.VPCMPEQD, g.VPCMPEQQ)(b, a, mask)
	}
	return mask
}

// read returns a vector of the given width in bytes, loaded from m.
func (g *x86) read(m op.Mem, bytes int) reg.VecVirtual {
	v := g.vector(bytes)
	g.VMOVUPS(m, v)
	return v
}
