package main

import (
	"fmt"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//	lookupLanes(table, keys):
//		for each lane: part = rootPart(key)
//		for each of Depth levels:
//			for each lane: part = arch.Part(Segments[part], key)
//		for each lane: i = Cells[part]
//		for each lane:
//			less = the number of keys in Keys[i:i+16] that are less than key
//			answer = i + less, with its bits inverted if less is 16: the cell is then crowded
//		return whether any was crowded
//
// Each pass prefetches what the next one reads.

// rootPart returns the index of the root's part for the key at m.
func (l structure) rootPart(m op.Mem) reg.GPVirtual {
	c := l.GP64()
	if l.class == float {
		x := l.double(m)
		l.VMAXSD(l.field("Low"), x, x) // a NaN becomes Low
		l.VMINSD(l.field("High"), x, x)
		l.VSUBSD(l.field("Low"), x, x)
		l.VMULSD(l.field("Scale"), x, x)
		l.VCVTTSD2SIQ(x, c)
		return c
	}
	raise, lower := l.CMOVQCS, l.CMOVQHI
	if l.class == signed {
		raise, lower = l.CMOVQLT, l.CMOVQGT
	}
	low := l.word(l.field("Low"))
	l.extend(m, c)
	l.CMPQ(c, low)
	raise(low, c)
	l.CMPQ(c, l.field("High"))
	lower(l.field("High"), c)
	l.SUBQ(low, c)
	l.MOVQ(c, reg.RDX)
	l.MULXQ(l.field("Scale"), c, c)
	return c
}

// ordinal returns arch.IntegerOrdinal or arch.FloatOrdinal of the key at m, or 0 for a NaN.
func (l structure) ordinal(m op.Mem) reg.GPVirtual {
	u := l.GP64()
	if l.size == 4 {
		l.MOVL(m, u.As32())
	} else {
		l.MOVQ(m, u)
	}
	if l.class == signed {
		l.BTCQ(imm(8*l.size-1), u)
	}
	if l.class != float {
		return u
	}
	l.shiftRight(8*l.size-64, u)
	x := l.scalar(m)
	flip := l.word(u)
	tiny := l.label("zeroOrNaN")
	bySize(l.kind, nil, nil, l.VUCOMISS, l.VUCOMISD)(x, x)
	nan := l.label("NaN")
	l.JPS(nan)
	l.TESTQ(u, l.constant(fmt.Sprint("exponent", 8*l.size), bySize[uint64](l.kind, 0, 0, 0xff<<55, 0x7ff<<52)))
	l.JEQ(tiny)
	l.SARQ(imm(63), flip)
	l.BTSQ(imm(63), flip)
	l.XORQ(flip, u)
	done := l.mark(l.label("ordinal"))
	l.aside(nan, done, func() { l.XORL(u.As32(), u.As32()) })
	l.aside(tiny, done, func() { l.MOVQ(op.U64(1<<63), u) })
	return u
}

// part returns arch.Part for the address of a segment, and the key at m. Few keys are outside the range of
// their segment, so branches are faster than conditional moves.
func (l structure) part(segment reg.Register, m op.Mem) reg.GPVirtual {
	field := func(name string) op.Mem { return op.Mem{Symbol: op.Symbol{Name: "Segment_" + name}, Base: segment} }
	part := l.GP64()
	last := l.GP64()
	below := l.label("below")
	above := l.label("above")
	l.MOVQ(l.ordinal(m), reg.RDX)
	l.SUBQ(field("Low"), reg.RDX)
	l.JCS(below)
	l.MULXQ(field("Scale"), part, part)
	l.MOVL(field("Last"), last.As32())
	l.CMPQ(part, last)
	l.JHI(above)
	done := l.mark(l.label("part"))
	l.ADDL(field("First"), part.As32())
	l.aside(below, done, func() { l.MOVL(op.U32(0), part.As32()) })
	l.aside(above, done, func() { l.MOVQ(last, part) })
	return part
}

// lookupLanes makes a pass over the lanes for each step, as a descent does.
func (g *x86) lookupLanes() {
	l := g.structure("Table")
	cells := g.word(l.field("Cells"))
	depth := g.word(l.field("Depth"))
	l.takeLanes()
	toCell := func(part reg.GPVirtual) reg.Register {
		g.PREFETCHT0(indexed(cells, part, 4))
		return part
	}
	toSegment := func(part reg.GPVirtual) reg.Register {
		g.IMUL3Q(imm(segmentBytes), part, part)
		g.ADDQ(l.field("Segments"), part)
		g.PREFETCHT0(at(part, 0))
		return part
	}
	deep := g.label("segments")
	lastLevel := g.label("lastLevel")
	atCells := g.label("cells")
	g.TESTQ(depth, depth)
	g.JNE(deep)
	l.eachLane(func(key, _ op.Mem) reg.Register { return toCell(l.rootPart(key)) })
	g.JMP(atCells)

	g.mark(deep)
	l.eachLane(func(key, _ op.Mem) reg.Register { return toSegment(l.rootPart(key)) })
	level := g.mark(g.label("level"))
	g.DECQ(depth)
	g.JEQ(lastLevel)
	l.eachLane(func(key, state op.Mem) reg.Register { return toSegment(l.part(g.word(state), key)) })
	g.JMP(level)
	g.mark(lastLevel)
	l.eachLane(func(key, state op.Mem) reg.Register { return toCell(l.part(g.word(state), key)) })

	g.mark(atCells)
	keys := g.word(l.field("Keys"))
	l.eachLane(func(_, state op.Mem) reg.Register {
		i := g.word(state)
		g.MOVL(indexed(cells, i, 4), i.As32())
		g.prefetchWindow(indexed(keys, i, g.size), false)
		return i
	})
	crowded := g.word(op.U32(0))
	l.eachLane(func(key, state op.Mem) reg.Register {
		i := g.word(state)
		less := l.window(indexed(keys, i, g.size), i, l.load(key))
		g.SHRQ(imm(log2(g.windowKeys())), less)
		g.NEGQ(less) // all ones if the cell is crowded
		g.XORQ(less, i)
		g.ORQ(less, crowded)
		return i
	})
	g.TESTQ(crowded, crowded)
	g.SETNE(g.result())
	g.VZEROUPPER()
	g.RET()
}
