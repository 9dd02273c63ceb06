package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// cell returns the index of the table's cell for the key at m.
func (l structure) cell(m op.Mem) reg.GPVirtual {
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

// lookupLanes makes a pass over the lanes for each step, as a descent does.
func (g *x86) lookupLanes() {
	l := g.structure("Table")
	keys, cells := g.word(l.field("Keys")), g.word(l.field("Cells"))
	l.takeLanes()
	l.eachLane(func(key, _ op.Mem) reg.Register {
		cell := l.cell(key)
		g.PREFETCHT0(indexed(cells, cell, 4))
		return cell
	})
	l.eachLane(func(_, place op.Mem) reg.Register {
		i := g.word(place)
		g.MOVL(indexed(cells, i, 4), i.As32())
		g.prefetchWindow(indexed(keys, i, g.size), false)
		return i
	})
	crowded := g.word(op.U32(0))
	l.eachLane(func(key, place op.Mem) reg.Register {
		i := g.word(place)
		less := l.window(indexed(keys, i, g.size), i, l.load(key))
		g.SHRQ(imm(log2(g.windowKeys())), less)
		g.NEGQ(less)
		g.XORQ(less, i)
		g.ORQ(less, crowded)
		return i
	})
	g.TESTQ(crowded, crowded)
	g.SETNE(g.result())
	g.VZEROUPPER()
	g.RET()
}
