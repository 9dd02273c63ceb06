package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//	match(marks, a, b):
//		while a has a group and one more key, and b has 8 keys:
//			found |= a bit for each key of a's group that equals one of the 8
//			mark = found
//			endB = the last of the 8
//			if endB is less than the key after a's group: advance b
//			unless endB is less than the last key of a's group: advance a and mark; found = 0
//		return how far a and b are done
//
//	agree(a, b, n):
//		compare 32 bytes at a time, and return the index of the first that differs

// matchKeysOfB is the number of keys of b that are compared with one group of a at a time.
const matchKeysOfB = 8

// laneBits returns a register with a bit for each lane of masks, in order.
func (g *x86) laneBits(masks []reg.VecVirtual) reg.GPVirtual {
	bits := g.GP64()
	v := masks[0]
	switch g.size {
	case 1:
		g.VPMOVMSKB(v, bits.As32())
	case 2:
		high := g.XMM()
		g.VEXTRACTI128(imm(1), v, high)
		g.VPACKSSWB(high, v.AsX(), high)
		g.VPMOVMSKB(high, bits.As32())
	case 4:
		g.VMOVMSKPS(v, bits.As32())
	default:
		g.VPACKSSDW(masks[1], v, v)
		g.VPERMQ(op.U8(0b11_01_10_00), v, v)
		g.VMOVMSKPS(v, bits.As32())
	}
	return bits
}

// match compares every key in a group of a with every key in a group of b. Then it advances past
// the group that ends with the lower key, or past both, without a branch. The group of b is kept
// while it may hold the first key of a's next group, because a may repeat a key.
func (g *x86) match() {
	keysOfA := bySize(g.kind, 16, 16, 8, 8) // as arch.MatchGroup
	bytesOfA := keysOfA * g.size
	bytesOfB := matchKeysOfB * g.size
	mark := g.word(g.arg("marks"))
	a := g.word(g.arg("a"))
	b := g.word(g.arg("b"))
	lastA := g.sum(indexed(a, g.word(g.arg("na")), g.size).Offset(-bytesOfA - g.size))
	lastB := g.sum(indexed(b, g.word(g.arg("nb")), g.size).Offset(-bytesOfB))
	// The current group of a has been compared with the keys of b from passed on, and found has a
	// bit for each of its keys that matched.
	passed := g.word(b)
	found := g.word(op.U32(0))
	zero := g.word(op.U32(0))

	stop := g.label("stop")
	loop := g.mark(g.label("blocks"))
	g.CMPQ(a, lastA)
	g.JHI(stop)
	g.CMPQ(b, lastB)
	g.JHI(stop)

	width := min(bytesOfA, vectorBytes)
	var keys, masks []reg.VecVirtual
	for offset := 0; offset < bytesOfA; offset += width {
		keys = append(keys, g.read(at(a, offset), width))
	}
	for offset := 0; offset < bytesOfB; offset += g.size {
		keyOfB := g.broadcast(at(b, offset), width)
		for i, key := range keys {
			mask := g.equal(key, keyOfB)
			if offset == 0 {
				masks = append(masks, mask)
			} else {
				g.VPOR(mask, masks[i], masks[i])
			}
		}
	}
	g.ORQ(g.laneBits(masks), found)
	if keysOfA == 8 {
		g.MOVB(found.As8(), at(mark, 0))
	} else {
		g.MOVW(found.As16(), at(mark, 0))
	}
	if g.size >= 4 {
		g.PREFETCHT0(at(a, streamAhead))
		g.PREFETCHT0(at(b, streamAhead))
	}

	// Advance b if endB is less than the first key of a's next group. Advance a unless endB is less
	// than the last key of a's current group. At least one advances, even if the keys are unsorted.
	endB := g.scalar(at(b, bytesOfB-g.size))
	nextA := g.sum(at(a, bytesOfA))
	nextB := g.sum(at(b, bytesOfB))
	nextMark := g.sum(at(mark, keysOfA/8))
	moveIf, _ := g.isLess(endB, at(a, bytesOfA))
	moveIf(nextB, b)
	moveIf, moveUnless := g.isLess(endB, at(a, bytesOfA-g.size))
	moveIf(nextB, b)
	moveUnless(nextA, a)
	moveUnless(nextMark, mark)
	moveUnless(zero, found)
	moveUnless(b, passed)
	g.JMP(loop)

	g.mark(stop)
	g.returnKeysPast(0, a, "a")
	g.returnKeysPast(1, passed, "b")
	g.VZEROUPPER()
	g.RET()
}

// agree counts the leading bytes that a and b have in common. It compares only whole vectors, so it
// does not count the bytes after the last whole vector.
func (g *x86) agree() {
	const width = 32
	a := g.word(g.arg("a"))
	b := g.word(g.arg("b"))
	last := g.word(g.arg("n"))
	i := g.word(op.U32(0))
	g.SUBQ(imm(width/g.size), last)
	bits := g.GP64()
	stop := g.label("stop")
	g.JLT(stop)
	differ := g.label("differ")
	loop := g.mark(g.label("vector"))
	g.VPMOVMSKB(g.equal(g.read(indexed(a, i, g.size), width), indexed(b, i, g.size)), bits.As32())
	g.INCL(bits.As32())
	g.JNE(differ)
	g.PREFETCHT0(indexed(a, i, g.size).Offset(streamAhead))
	g.PREFETCHT0(indexed(b, i, g.size).Offset(streamAhead))
	g.ADDQ(imm(width/g.size), i)
	g.CMPQ(i, last)
	g.JLE(loop)
	g.mark(stop)
	g.leave(i)

	g.mark(differ)
	g.TZCNTL(bits.As32(), bits.As32())
	g.toKeys(bits)
	g.ADDQ(bits, i)
	g.leave(i)
}
