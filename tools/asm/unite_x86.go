package main

import (
	"fmt"
	"math/bits"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//	unite(room, a, b):
//		while a and b each have 8 keys:
//			keys[i] = min(a[i], b[7-i]), which are the least 8 of the 16
//			advance a and b by the keys taken from each, or stop if those were not their first
//			sort keys, by ordering the lanes that are 4, 2 and 1 apart
//			append to out those that differ from the key before
//
//	copyDistinct(room, keys, n):
//		for each vector of keys[1:]:
//			stop if any equals the key before it
//			copy the vector to room

// A uniter writes the steps of unite. A group of eight keys of up to 4 bytes fills one vector, with
// each key widened to 4 bytes. A group of 8-byte keys fills two vectors.
type uniter struct {
	*x86
	a, b, out        reg.GPVirtual
	squeezes         reg.GPVirtual
	rotate, previous reg.VecVirtual // the first lane of previous is the last key that was merged
	signs            reg.VecVirtual // for flip
	stop             label
}

// Orders of four lanes, as VPERMQ and VPSHUFD take them.
const (
	reversed      = op.U8(0b00_01_10_11)
	halvesSwapped = op.U8(0b01_00_11_10)
	pairsSwapped  = op.U8(0b10_11_00_01)
)

// unite is a bitonic merge. Each step takes the least eight keys among the next eight of a and the
// next eight of b, sorts them, removes their repeats, and stores the rest.
func (g *x86) unite() {
	u := uniter{x86: g, a: g.word(g.arg("a")), b: g.word(g.arg("b")), out: g.word(g.arg("room")), rotate: g.YMM()}
	lastA := g.sum(indexed(u.a, g.word(g.arg("na")), g.size).Offset(-uniteGroup * g.size))
	lastB := g.sum(indexed(u.b, g.word(g.arg("nb")), g.size).Offset(-uniteGroup * g.size))
	steps := g.word(g.arg("n"))
	u.squeezes = g.sum(g.constant("squeezes", append(squeezeTable(), u.sortedMasks()...)...))
	const laneNumbers = 0x07_06_05_04_03_02_01_00
	byOneKey := bits.RotateLeft64(laneNumbers, 8*u.words())
	g.VPMOVZXBD(g.constant(fmt.Sprint("rotate", u.words()), byOneKey), u.rotate)
	if g.size == 2 {
		last := g.GP64()
		g.extend(g.arg("last"), last)
		u.previous = g.YMM()
		g.VMOVD(last.As32(), u.previous.AsX())
	} else {
		u.previous = g.broadcast(g.arg("last"), 32)
	}
	if g.size == 8 {
		u.signs = g.signs(32)
	}

	stop := g.label("stop")
	loop := g.mark(g.label("block"))
	u.stop = stop
	g.CMPQ(u.a, lastA)
	g.JHI(stop)
	g.CMPQ(u.b, lastB)
	g.JHI(stop)
	g.Comment("min(a[i], b[7-i]) is a bitonic sequence: it rises and then falls.",
		"So ordering the keys that are 4, 2 and 1 lanes apart sorts it.")
	if g.size == 8 {
		for _, keys := range u.nextInTwoVectors() {
			u.keepDistinct(keys)
		}
	} else {
		u.keepDistinct(u.nextInOneVector())
	}
	g.SUBQ(imm(uniteGroup), steps)
	g.JHI(loop)

	g.mark(stop)
	g.returnKeysPast(0, u.out, "room")
	g.returnKeysPast(1, u.a, "a")
	g.returnKeysPast(2, u.b, "b")
	g.VZEROUPPER()
	g.RET()
}

// words returns how many lanes of 4 bytes a key takes.
func (u uniter) words() int { return max(u.size/4, 1) }

// equalLanes is equal for keys that may have been widened.
func (u uniter) equalLanes(a, b reg.VecVirtual) reg.VecVirtual {
	if u.size > 2 {
		return u.equal(a, b)
	}
	mask := u.YMM()
	u.VPCMPEQD(a, b, mask)
	return mask
}

// pass consumes a group of keys. It advances one by a key for each bit that is set in mask, and
// advances other by the rest of the group.
//
// Among sorted keys, those that the mask takes from each list are that list's first. Any other mask
// would lose a key, so pass then stops the routine.
func (u uniter) pass(one, other, mask reg.GPVirtual) {
	n := u.GP64()
	u.POPCNTL(mask.As32(), n.As32())
	u.CMPB(mask.As8(), indexed(u.squeezes, n, 8).Offset(8<<uniteGroup+u.words()-1))
	u.JNE(u.stop)
	u.LEAQ(indexed(one, n, u.size), one)
	u.NEGQ(n)
	u.LEAQ(indexed(other, n, u.size).Offset(uniteGroup*u.size), other)
}

// sortedMasks returns, for each number of bits, the mask that pass gets from sorted keys. Byte 0 of
// a word is for nextInOneVector. Byte 1 is for nextInTwoVectors, whose mask marks the keys of b, and has
// its second and third pairs of bits swapped by packing.
func (uniter) sortedMasks() (table []uint64) {
	for n := range uniteGroup + 1 {
		last := uint64(0xff00) >> n & 0xff
		packed := last&0b11000011 | last&0b00001100<<2 | last&0b00110000>>2
		table = append(table, 1<<n-1|packed<<8)
	}
	return table
}

// nextInOneVector passes the least group of keys of up to 4 bytes, and returns it in order.
func (u uniter) nextInOneVector() reg.VecVirtual {
	least, greatest := u.VPMINUD, u.VPMAXUD
	switch u.class {
	case signed:
		least, greatest = u.VPMINSD, u.VPMAXSD
	case float:
		least, greatest = u.VMINPS, u.VMAXPS
	}
	fromA := u.YMM()
	keys := u.YMM()
	bits := u.GP64()
	if u.size == 4 {
		u.VMOVDQU(at(u.a, 0), fromA)
		// This takes less time than one permutation across the halves.
		u.VMOVDQU(at(u.b, 16), keys.AsX())
		u.VINSERTI128(imm(1), at(u.b, 0), keys, keys)
	} else {
		widen := u.VPMOVZXWD
		if u.class == signed {
			widen = u.VPMOVSXWD
		}
		widen(at(u.a, 0), fromA)
		widen(at(u.b, 0), keys)
		u.VPERMQ(halvesSwapped, keys, keys)
	}
	u.VPSHUFD(reversed, keys, keys)
	takesA := u.YMM()
	if u.class == float { // beside a NaN, least takes the key of a
		u.compareFloats(predicateNotLess, fromA, keys, takesA)
	}
	least(fromA, keys, keys)
	if u.class != float {
		u.VPCMPEQD(keys, fromA, takesA)
	}
	u.VMOVMSKPS(takesA, bits.As32())
	u.pass(u.a, u.b, bits)

	for _, stage := range []struct {
		swap          func(...op.Op)
		order, uppers op.U8
	}{
		{u.VPERMQ, halvesSwapped, 0b11110000},
		{u.VPSHUFD, halvesSwapped, 0b11001100},
		{u.VPSHUFD, pairsSwapped, 0b10101010},
	} {
		other, low := u.YMM(), u.YMM()
		stage.swap(stage.order, keys, other)
		least(keys, other, low)
		greatest(keys, other, keys)
		u.VPBLENDD(stage.uppers, keys, low, keys)
	}
	return keys
}

// nextInTwoVectors is nextInOneVector for keys of 8 bytes. AVX2 cannot take the least of such
// integers, so it compares and blends.
func (u uniter) nextInTwoVectors() (keys [2]reg.VecVirtual) {
	blend := func(mask, ifSet, ifClear reg.VecVirtual) reg.VecVirtual {
		v := u.YMM()
		u.VBLENDVPD(mask, ifSet, ifClear, v)
		return v
	}
	flip := func(v reg.VecVirtual) reg.VecVirtual { return u.flip(v, u.signs).(reg.VecVirtual) }

	var takesB [2]reg.VecVirtual
	for i := range keys {
		fromA := flip(u.read(at(u.a, 32*i), 32))
		fromB := u.YMM()
		u.VMOVDQU(at(u.b, 48-32*i), fromB.AsX())
		u.VINSERTI128(imm(1), at(u.b, 32-32*i), fromB, fromB)
		u.VPSHUFD(halvesSwapped, fromB, fromB)
		fromB = flip(fromB)
		takesB[i] = u.greater(fromA, fromB)
		keys[i] = blend(takesB[i], fromB, fromA)
	}
	bits := u.GP64()
	u.VPACKSSDW(takesB[1], takesB[0], takesB[0])
	u.VMOVMSKPS(takesB[0], bits.As32())
	u.pass(u.b, u.a, bits)

	// Each lane of the first vector is ordered with the same lane of the second. In between, the
	// two trade halves or neighbours, so that other keys face each other.
	order := func() {
		swap := u.greater(keys[0], keys[1])
		keys = [2]reg.VecVirtual{blend(swap, keys[1], keys[0]), blend(swap, keys[0], keys[1])}
	}
	tradeHalves := func() {
		low, high := u.YMM(), u.YMM()
		u.VPERM2I128(op.U8(0x20), keys[1], keys[0], low)
		u.VPERM2I128(op.U8(0x31), keys[1], keys[0], high)
		keys = [2]reg.VecVirtual{low, high}
	}
	tradeNeighbours := func() {
		low, high := u.YMM(), u.YMM()
		u.VPUNPCKLQDQ(keys[1], keys[0], low)
		u.VPUNPCKHQDQ(keys[1], keys[0], high)
		keys = [2]reg.VecVirtual{low, high}
	}
	order() // 0 1 2 3 with 4 5 6 7
	tradeHalves()
	order() // 0 1 4 5 with 2 3 6 7
	tradeNeighbours()
	order() // 0 2 4 6 with 1 3 5 7
	tradeNeighbours()
	tradeHalves()
	return [2]reg.VecVirtual{flip(keys[0]), flip(keys[1])}
}

// keepDistinct stores those of a vector of keys that differ from the one before.
func (u uniter) keepDistinct(keys reg.VecVirtual) {
	u.Comment("Keep those that differ from the one before.")
	rotated := u.YMM()
	before := u.YMM()
	bits := u.GP64()
	u.VPERMD(keys, u.rotate, rotated)
	u.VPBLENDD(op.U8(1<<u.words()-1), u.previous, rotated, before)
	u.VMOVDQA(rotated, u.previous)
	u.VMOVMSKPS(u.equalLanes(keys, before), bits.As32())
	u.XORL(op.U32(1<<uniteGroup-1), bits.As32())
	squeeze := u.YMM()
	u.VPMOVZXBD(indexed(u.squeezes, bits, 8), squeeze)
	u.VPERMD(keys, squeeze, keys)
	if u.size > 2 {
		u.VMOVDQU(keys, at(u.out, 0))
	} else {
		high := u.XMM()
		u.VEXTRACTI128(imm(1), keys, high)
		pack := u.VPACKUSDW
		if u.class == signed {
			pack = u.VPACKSSDW
		}
		pack(high, keys.AsX(), high)
		u.VMOVDQU(high, at(u.out, 0))
	}
	u.POPCNTL(bits.As32(), bits.As32())
	u.LEAQ(indexed(u.out, bits, u.size/u.words()), u.out)
}

// squeezeTable returns, for each set of lanes, their numbers in order, a byte each.
func squeezeTable() (table []uint64) {
	for set := range 1 << uniteGroup {
		var numbers uint64
		for lane := uniteGroup - 1; lane >= 0; lane-- {
			if set>>lane&1 != 0 {
				numbers = numbers<<8 | uint64(lane)
			}
		}
		table = append(table, numbers)
	}
	return table
}

// copyDistinct copies a vector at a time, once it knows that none of its keys is a repeat. The last
// vector overlaps the one before, and is read first, since in a union in place the loop may overwrite it.
//
// The loop loads the vector at index ahead before storing the vector at index i. In a union in place
// the store can cover some of the keys at ahead, and a load issued after such a store must wait for it.
func (g *x86) copyDistinct() {
	room := g.word(g.arg("room"))
	keys := g.word(g.arg("keys"))
	last := g.word(g.arg("n"))
	i := g.word(op.U32(0))
	ahead := g.word(op.U32(0))
	stop := g.label("stop")
	read := func(i reg.Register) (v, repeats reg.VecVirtual) {
		v = g.read(indexed(keys, i, g.size).Offset(g.size), vectorBytes)
		return v, g.equal(v, indexed(keys, i, g.size))
	}
	write := func(i reg.Register, v, repeats reg.VecVirtual) {
		bits := g.GP32()
		g.VPMOVMSKB(repeats, bits)
		g.TESTL(bits, bits)
		g.JNE(stop)
		g.VMOVUPS(v, indexed(room, i, g.size))
	}
	g.SUBQ(imm(vectorBytes/g.size), last)
	g.JLT(stop)
	lastKeys, lastRepeats := read(last)
	v, repeats := read(i)
	test := g.label("test")
	g.JMP(test)
	loop := g.mark(g.label("vector"))
	next, nextRepeats := read(ahead)
	write(i, v, repeats)
	g.PREFETCHT0(indexed(keys, i, g.size).Offset(streamAhead))
	g.PREFETCHT0(indexed(room, i, g.size).Offset(streamAhead))
	g.MOVQ(ahead, i)
	g.VMOVUPS(next, v)
	g.VMOVUPS(nextRepeats, repeats)
	g.mark(test)
	g.ADDQ(imm(vectorBytes/g.size), ahead)
	g.CMPQ(ahead, last)
	g.JLT(loop)
	write(i, v, repeats)
	g.MOVQ(ahead, i)
	write(last, lastKeys, lastRepeats)
	g.MOVQ(g.arg("n"), i)
	g.mark(stop)
	g.leave(i)
}
