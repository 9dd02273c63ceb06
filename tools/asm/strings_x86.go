package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//	bisectByVectors(strings, key):
//		before, m = strings - 1, n + 1
//		while m > 2:
//			low, middle, high = a quarter, a half and three quarters of m after before
//			for probe in low, middle, high:
//				if isBefore(probe, key): before = probe
//			m = about m/4
//		if m == 2 and isBefore(before + 1, key): before++
//		return before + 1 - strings
//
//	isBefore(string, key):
//		at = the first of 32 bytes in which the two differ
//		if there is none, or a vector would cross into another page: compareSlowly
//		if at is past the end of either: their lengths decide
//		return string[at] < key[at]
//
// stepStrings is stepRecords of records_x86.go, with isBefore for its comparison.

// Among fewer than aheadStrings strings, prefetching costs more time in instructions than it saves
// in cache misses (BenchmarkStrings).
const aheadStrings = 8192

// A text is a key sought that has any length.
type text struct {
	data, length op.Op
	head         reg.VecVirtual // the first 32 bytes at data, which may run past length; or nil if not yet read

	// A sorted key that ties on the common bytes comes before the answer if its length is under limit.
	limit op.Op
}

// A comparer writes comparisons of strings.
type comparer struct {
	*x86
	shorter, index, notAbove reg.GPVirtual
}

func (g *x86) comparer() *comparer {
	return &comparer{x86: g, shorter: g.GP64(), index: g.GP64(), notAbove: g.GP64()}
}

// isBefore sets the carry flag if the length bytes at data come before the answer for key. It
// overwrites length.
//
// The usual case compares one vector from each string, with no branch that depends on the result.
// The loads may read past the end of either string, but never into another page, so they cannot
// fault. The bytes past the end do not affect the result.
func (c *comparer) isBefore(data, length reg.GPVirtual, key text, checkPage bool) {
	shorter := c.shorter
	at := c.index
	notAbove := c.notAbove
	slow := c.label("slow")
	decide := c.label("decide")
	c.CMPQ(length, key.limit)
	c.CMOVQCC(key.length, length) // now the shorter of the two
	c.SBBQ(shorter, shorter)
	if checkPage {
		c.TESTQ(length, length)
		c.JEQ(slow)
		c.jumpIfNearPageEnd(data, slow)
	}
	head := key.head
	if head == nil {
		start := c.word(key.data)
		c.jumpIfNearPageEnd(start, slow)
		head = c.read(op.Mem{Base: start}, vectorBytes)
	}
	c.compareVectors(op.Mem{Base: data}, head, at, notAbove)
	c.JEQ(slow)
	c.TZCNTL(at.As32(), at.As32())
	c.CMPQ(at, length)
	c.CMOVQCC(shorter, notAbove)
	c.mark(decide)
	c.BTL(at.As32(), notAbove.As32())

	c.aside(slow, decide, func() {
		c.compareSlowly(data, c.word(key.data), length, at, notAbove, decide)
		c.MOVQ(shorter, notAbove)
	})
}

func (g *x86) jumpIfNearPageEnd(p reg.Register, to label) {
	end := g.GP32()
	g.LEAL(at(p, vectorBytes), end)
	g.TESTL(op.U32(pageBytes-vectorBytes), end)
	g.JEQ(to)
}

// compareVectors sets the zero flag if the bytes at m are those of key. If not, the lowest
// bit that is set in differ is that of the first byte that differs. NotAbove gets a bit for
// each byte at m that is not greater.
func (g *x86) compareVectors(m op.Mem, key reg.VecVirtual, differ, notAbove reg.GPVirtual) {
	bytes := g.read(m, vectorBytes)
	equal := g.YMM()
	least := g.YMM()
	g.VPCMPEQB(bytes, key, equal)
	g.VPMINUB(bytes, key, least)
	g.VPCMPEQB(bytes, least, least)
	g.VPMOVMSKB(equal, differ.As32())
	g.VPMOVMSKB(least, notAbove.As32())
	g.INCL(differ.As32())
}

// compareSlowly reads just length bytes of a and b, and changes length. If they differ, it
// jumps, with bit i of notAbove set if a is less.
func (g *x86) compareSlowly(a, b, length, i, notAbove reg.GPVirtual, differ label) {
	short := g.label("short")
	found := g.label("found")
	same := g.label("same")
	offset := g.word(op.U32(0))
	compare := func(offset reg.Register) {
		g.compareVectors(indexed(a, offset, 1), g.read(indexed(b, offset, 1), vectorBytes), i, notAbove)
		g.JNE(found)
	}
	g.SUBQ(imm(vectorBytes), length)
	g.JCS(short)
	loop := g.mark(g.label("vector"))
	compare(offset)
	g.ADDQ(imm(vectorBytes), offset)
	g.CMPQ(offset, length)
	g.JCS(loop)
	compare(length) // the last vector overlaps the one before
	g.JMP(same)

	g.mark(found)
	g.TZCNTL(i.As32(), i.As32())
	g.JMP(differ)

	g.mark(short)
	g.ADDQ(imm(vectorBytes), length)
	next := g.mark(g.label("byte"))
	g.CMPQ(offset, length)
	g.JEQ(same)
	g.MOVBQZX(indexed(a, offset, 1), i)
	g.INCQ(offset)
	g.CMPB(i.As8(), indexed(b, offset, 1).Offset(-1))
	g.JEQ(next)
	g.SBBQ(notAbove, notAbove)
	g.JMP(differ)
	g.mark(same)
}

func (g *x86) bisectStrings()     { g.bisectByVectors(true) }
func (g *x86) bisectLongRecords() { g.bisectByVectors(false) }

// bisectByVectors searches the headers of strings, or records that are as long as the key. It
// returns the answer times the stride, and for a lower bound whether the key is there.
//
// A comparison has a long latency. So each round takes two steps of bisection, and starts all three
// comparisons that those steps may need at once. The cache misses of the three overlap too.
func (g *x86) bisectByVectors(headers bool) {
	c := g.comparer()
	key := text{data: g.arg("key"), length: g.arg("length"), limit: g.arg("limit")}
	key.head = g.read(at(g.word(key.data), 0), vectorBytes)
	isBefore := func(probe reg.GPVirtual) {
		if headers {
			c.isBefore(g.word(at(probe, 0)), g.word(at(probe, 8)), key, true)
		} else {
			c.isBefore(probe, g.word(key.length), key, false)
		}
	}

	// Invariant: the answer is one of the m positions that follow the key at before.
	before := g.word(g.arg("first"))
	m := g.sum(at(g.word(g.arg("n")), 1))
	g.SUBQ(g.arg("stride"), before)
	halve := func(m reg.Register) (step reg.GPVirtual) {
		step = g.word(m)
		g.SHRQ(imm(1), step)
		g.SUBQ(step, m)
		g.IMULQ(g.arg("stride"), step)
		return step
	}
	test := g.label("test")
	found := g.label("found")
	g.JMP(test)
	loop := g.mark(g.label("round"))
	compare := g.label("compare")
	middle, high := halve(m), halve(m)
	g.ADDQ(before, middle)
	low := g.sum(indexed(before, high, 1))
	g.ADDQ(middle, high)
	g.CMPQ(g.arg("n"), imm(aheadStrings))
	g.JCS(compare)
	rest := g.word(m) // prefetch the twelve probes that the next round may make
	half, quarter := halve(rest), halve(rest)
	g.LEAQ(indexed(half, quarter, 1), rest)
	for _, window := range []reg.Register{before, low, middle, high} {
		for _, step := range []reg.Register{quarter, half, rest} {
			g.PREFETCHT0(indexed(window, step, 1))
		}
	}
	g.mark(compare)
	for _, probe := range []reg.GPVirtual{low, middle, high} {
		isBefore(probe)
		g.CMOVQCS(probe, before)
	}
	g.mark(test)
	g.CMPQ(m, imm(2))
	g.JHI(loop)
	g.JNE(found)
	last := g.word(g.arg("stride"))
	g.ADDQ(before, last)
	isBefore(last)
	g.CMOVQCS(last, before)

	// The key is present if the string at the answer comes before the key's upper bound.
	g.mark(found)
	g.ADDQ(g.arg("stride"), before)
	answer := g.word(before)
	end := g.word(g.arg("n"))
	done := g.label("done")
	g.SUBQ(g.arg("first"), answer)
	g.MOVQ(answer, g.result())
	g.IMULQ(g.arg("stride"), end)
	g.CMPQ(answer, end)
	g.JCC(done)
	key.limit = g.sum(at(g.word(key.length), 1))
	isBefore(before)
	g.mark(done)
	g.SETCS(g.address(g.ReturnIndex(1)))
	g.VZEROUPPER()
	g.RET()
}

// stepStrings makes two passes over the lanes. The first prefetches the bytes of each probe,
// and the second takes the step and prefetches the header of the next.
func (g *x86) stepStrings() {
	c := g.comparer()
	probes := g.word(g.arg("probes"))
	end := g.arg("lanes") // there are no registers to spare
	g.MOVQ(g.sum(indexed(g.word(g.arg("at")), g.word(end), 8)), end)
	eachLane := func(body func(state op.Mem)) {
		lane := g.word(g.arg("at"))
		loop := g.mark(g.label("lane"))
		body(at(lane, 0))
		g.ADDQ(imm(8), lane)
		g.CMPQ(lane, end)
		g.JCS(loop)
	}
	eachLane(func(state op.Mem) { g.PREFETCHT0(at(g.word(indexed(probes, g.word(state), 1)), 0)) })

	keys := g.word(g.arg("keys"))
	eachLane(func(state op.Mem) {
		offset := g.word(state)
		limit := g.word(at(keys, 8))
		g.ADDQ(g.arg("upper"), limit)
		header := indexed(probes, offset, 1)
		key := text{data: at(keys, 0), length: at(keys, 8), limit: limit}
		c.isBefore(g.word(header), g.word(header.Offset(8)), key, true)
		step := c.shorter
		g.SBBQ(step, step)
		g.ANDQ(g.arg("step"), step)
		g.ADDQ(step, offset)
		g.MOVQ(offset, state)
		g.ADDQ(g.arg("ahead"), offset)
		g.PREFETCHT0(indexed(probes, offset, 1))
		g.ADDQ(imm(16), keys)
	})
	g.VZEROUPPER()
	g.RET()
}
