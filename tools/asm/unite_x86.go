package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unite takes the least block of keys from the next block of a and of b, sorts it, and squeezes
// out its repeats. Every key is widened to a lane of 4 bytes.
func (g *x86) unite() {
	blockBytes := uniteBlock * g.size
	a, b, out := g.word(g.arg("a")), g.word(g.arg("b")), g.word(g.arg("room"))
	lastA := g.sum(indexed(a, g.word(g.arg("na")), g.size).Offset(-blockBytes))
	lastB := g.sum(indexed(b, g.word(g.arg("nb")), g.size).Offset(-blockBytes))
	steps, squeezes := g.word(g.arg("n")), g.sum(g.constant("squeezes", squeezeTable()...))

	rotate := g.YMM()
	g.VPMOVZXBD(g.constant("rotate", 0x0605040302010007), rotate)
	load := func(m op.Mem) reg.VecVirtual {
		v := g.YMM()
		switch {
		case g.size == 4:
			g.VMOVDQU(m, v)
		case g.class == signed:
			g.VPMOVSXWD(m, v)
		default:
			g.VPMOVZXWD(m, v)
		}
		return v
	}
	least, greatest := g.VPMINUD, g.VPMAXUD
	if g.class == signed {
		least, greatest = g.VPMINSD, g.VPMAXSD
	}
	// Lane 0 of previous is the last key that has passed.
	previous, last := g.YMM(), g.GP64()
	g.extend(g.arg("last"), last)
	g.VMOVD(last.As32(), previous.AsX())

	stop, loop := g.label("stop"), g.mark(g.label("block"))
	g.CMPQ(a, lastA)
	g.JHI(stop)
	g.CMPQ(b, lastB)
	g.JHI(stop)

	g.Comment("The lesser of each key of a and its opposite in b rise, and then fall.")
	fromA, keys, mask, bits := load(at(a, 0)), g.YMM(), g.YMM(), g.GP64()
	if g.size == 4 { // which takes less time than one permutation across the halves
		g.VMOVDQU(at(b, 16), keys.AsX())
		g.VINSERTI128(imm(1), at(b, 0), keys, keys)
	} else {
		keys = load(at(b, 0))
		g.VPERMQ(op.U8(0b01_00_11_10), keys, keys)
	}
	g.VPSHUFD(op.U8(0b00_01_10_11), keys, keys)
	least(fromA, keys, keys)
	g.VPCMPEQD(fromA, keys, mask)
	g.VMOVMSKPS(mask, bits.As32())
	g.POPCNTL(bits.As32(), bits.As32())
	g.LEAQ(indexed(a, bits, g.size), a)
	g.NEGQ(bits)
	g.LEAQ(indexed(b, bits, g.size).Offset(blockBytes), b)

	g.Comment("So ordering lanes that are 4, 2 and 1 apart sorts them.")
	for _, stage := range []struct {
		swap          func(...op.Op)
		order, uppers op.U8
	}{
		{g.VPERMQ, 0b01_00_11_10, 0b11110000},
		{g.VPSHUFD, 0b01_00_11_10, 0b11001100},
		{g.VPSHUFD, 0b10_11_00_01, 0b10101010},
	} {
		other, low := g.YMM(), g.YMM()
		stage.swap(stage.order, keys, other)
		least(keys, other, low)
		greatest(keys, other, keys)
		g.VPBLENDD(stage.uppers, keys, low, keys)
	}

	g.Comment("Keep those that differ from the one before.")
	rotated := g.YMM()
	g.VPERMD(keys, rotate, rotated)
	g.VPBLENDD(op.U8(1), previous, rotated, mask)
	g.VMOVDQA(rotated, previous)
	g.VPCMPEQD(keys, mask, mask)
	g.VMOVMSKPS(mask, bits.As32())
	g.XORL(op.U32(1<<uniteBlock-1), bits.As32())
	g.VPMOVZXBD(indexed(squeezes, bits, 8), mask)
	g.VPERMD(keys, mask, keys)
	if g.size == 4 {
		g.VMOVDQU(keys, at(out, 0))
	} else {
		high := g.XMM()
		g.VEXTRACTI128(imm(1), keys, high)
		map[class]func(...op.Op){signed: g.VPACKSSDW, unsigned: g.VPACKUSDW}[g.class](high, keys.AsX(), high)
		g.VMOVDQU(high, at(out, 0))
	}
	g.POPCNTL(bits.As32(), bits.As32())
	g.LEAQ(indexed(out, bits, g.size), out)
	g.SUBQ(imm(uniteBlock), steps)
	g.JHI(loop)

	g.mark(stop)
	for i, r := range []reg.Register{out, a, b} {
		g.SUBQ(g.arg([]string{"room", "a", "b"}[i]), r)
		g.toKeys(r)
		g.MOVQ(r, g.address(g.ReturnIndex(i)))
	}
	g.VZEROUPPER()
	g.RET()
}

// squeezeTable returns, for each set of lanes, their numbers in order, a byte each.
func squeezeTable() (table []uint64) {
	for set := range 1 << uniteBlock {
		var numbers uint64
		for lane := uniteBlock - 1; lane >= 0; lane-- {
			if set>>lane&1 != 0 {
				numbers = numbers<<8 | uint64(lane)
			}
		}
		table = append(table, numbers)
	}
	return table
}

// copyDistinct copies a vector at a time, once it knows that none of its keys is a repeat.
func (g *x86) copyDistinct() {
	const width = 32
	room, keys, last, i := g.word(g.arg("room")), g.word(g.arg("keys")), g.word(g.arg("n")), g.word(op.U32(0))
	stop := g.label("stop")
	copyAt := func(i reg.Register) {
		v := g.read(indexed(keys, i, g.size).Offset(g.size), width)
		repeats := g.equal(v, indexed(keys, i, g.size))
		bits := g.GP32()
		g.VPMOVMSKB(repeats, bits)
		g.TESTL(bits, bits)
		g.JNE(stop)
		g.VMOVUPS(v, indexed(room, i, g.size))
	}
	g.SUBQ(imm(width/g.size), last)
	g.JLT(stop)
	loop := g.mark(g.label("vector"))
	copyAt(i)
	g.PREFETCHT0(indexed(keys, i, g.size).Offset(streamAhead))
	g.PREFETCHT0(indexed(room, i, g.size).Offset(streamAhead))
	g.ADDQ(imm(width/g.size), i)
	g.CMPQ(i, last)
	g.JLT(loop)
	copyAt(last) // the last vector overlaps the one before
	g.MOVQ(g.arg("n"), i)
	g.mark(stop)
	g.leave(i)
}
