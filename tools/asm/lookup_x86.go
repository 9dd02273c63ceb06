package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A layout holds the steps of a lookup in an arch.Layout, which a single lookup
// takes in turn, and a batch takes one at a time for all its lanes.
type layout struct {
	*x86
	x     reg.Register
	signs reg.VecVirtual
}

func (g *x86) layout() layout {
	return layout{g, g.word(g.arg("x")), g.signs(g.vectorBytes(g.windowBytes()))}
}

func (l layout) field(name string) op.Mem {
	return op.Mem{Symbol: op.Symbol{Name: "Layout_" + name}, Base: l.x}
}

// key returns the key at m, ready for child and window.
func (l layout) key(m op.Mem) op.Op {
	return l.flip(l.broadcast(m, l.vectorBytes(l.windowBytes())), l.signs)
}

// child returns the offset, among the children of the node at m, of the one that
// holds the answer.
func (l layout) child(m op.Mem, key op.Op) reg.GPVirtual {
	c := l.countLess(m, l.windowKeys(), key, nil)
	l.shiftRight(log2(c.times)-log2(l.windowBytes()), c)
	return c.GPVirtual
}

// descend moves the offset of a node, counted from after the root, to its child's.
func (l layout) descend(nodes reg.Register, node reg.GPVirtual, key op.Op) {
	child := l.child(indexed(nodes, node, 1).Offset(l.windowBytes()), key)
	l.IMUL3Q(imm(l.windowKeys()+1), node, node)
	l.ADDQ(l.field("Shift"), node)
	l.ADDQ(child, node)
}

// leaf turns the offset of a leaf into that of a window of the keys that covers it.
func (l layout) leaf(node reg.GPVirtual) {
	zero := l.GP64()
	l.XORL(zero.As32(), zero.As32())
	l.SUBQ(l.field("Leaves"), node)
	l.CMOVQLT(zero, node)
	l.CMPQ(node, l.field("Last"))
	l.CMOVQGT(l.field("Last"), node)
}

// cell returns the index of the table's cell for the key at m.
func (l layout) cell(m op.Mem) reg.GPVirtual {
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

// window adds to i how many keys of the window at m are less than key, and returns
// that count.
func (l layout) window(m op.Mem, i reg.Register, key op.Op) reg.GPVirtual {
	c := l.countLess(m, l.windowKeys(), key, l.signs)
	l.shiftRight(log2(c.times), c)
	l.ADDQ(c, i)
	return c.GPVirtual
}

// ifTable writes body to run if the layout is a table. The body must return.
func (l layout) ifTable(depth reg.Register, body func()) {
	if l.size < 4 {
		return // narrow keys have no room for one
	}
	tree := l.label("tree")
	l.TESTQ(depth, depth)
	l.JNE(tree)
	body()
	l.mark(tree)
}

func (g *x86) lookup() {
	g.atEachLevel(func() {
		l := g.layout()
		keys, data, depth := g.word(l.field("Keys")), g.word(l.field("Data")), g.word(l.field("Depth"))
		key := l.key(g.arg("key"))

		l.ifTable(depth, func() {
			i, crowded := g.GP64(), g.label("crowded")
			g.MOVL(indexed(data, l.cell(g.arg("key")), 4), i.As32())
			g.CMPQ(l.window(indexed(keys, i, g.size), i, key), imm(g.windowKeys()))
			g.JEQ(crowded)
			g.leave(i)
			g.mark(crowded)
			g.NOTQ(i)
			g.leave(i)
		})

		node := l.child(at(data, 0), key)
		loop := g.mark(g.label("level"))
		l.descend(data, node, key)
		g.DECQ(depth)
		g.JNE(loop)
		l.leaf(node)
		i := g.word(node)
		g.toKeys(i)
		l.window(indexed(keys, node, 1), i, key)
		g.leave(i)
	})
}

// lookupLanes makes a pass over the lanes for each step. A lane prefetches what its
// next step reads, which then has a whole pass in which to arrive.
func (g *x86) lookupLanes() {
	l := g.layout()
	keys, data, depth := g.word(l.field("Keys")), g.word(l.field("Data")), g.word(l.field("Depth"))
	lanes := g.word(g.arg("lanes"))
	atEnd, keysEnd := g.sum(indexed(g.word(g.arg("at")), lanes, 8)), g.sum(indexed(g.word(g.arg("keys")), lanes, g.size))
	g.NEGQ(lanes)
	pass := func(body func(key, lane op.Mem) reg.Register) {
		j := g.word(lanes)
		loop := g.mark(g.label("lane"))
		g.MOVQ(body(indexed(keysEnd, j, g.size), indexed(atEnd, j, 8)), indexed(atEnd, j, 8))
		g.INCQ(j)
		g.JNE(loop)
	}
	prefetch := func(m op.Mem, offsets []int) {
		for _, offset := range offsets {
			g.PREFETCHT0(m.Offset(offset))
		}
	}
	unaligned := lines(g.windowBytes())
	aligned := unaligned[:len(unaligned)-1]

	l.ifTable(depth, func() {
		pass(func(key, _ op.Mem) reg.Register {
			cell := l.cell(key)
			g.PREFETCHT0(indexed(data, cell, 4))
			return cell
		})
		pass(func(_, lane op.Mem) reg.Register {
			i := g.word(lane)
			g.MOVL(indexed(data, i, 4), i.As32())
			prefetch(indexed(keys, i, g.size), unaligned)
			return i
		})
		crowded := g.word(op.U32(0))
		pass(func(key, lane op.Mem) reg.Register {
			i := g.word(lane)
			less := l.window(indexed(keys, i, g.size), i, l.key(key))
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
	})

	bottom := g.label("leaves")
	pass(func(key, _ op.Mem) reg.Register { return l.child(at(data, 0), l.key(key)) })
	level := g.mark(g.label("level"))
	g.DECQ(depth)
	g.JEQ(bottom)
	pass(func(key, lane op.Mem) reg.Register {
		node := g.word(lane)
		l.descend(data, node, l.key(key))
		prefetch(indexed(data, node, 1).Offset(g.windowBytes()), aligned)
		return node
	})
	g.JMP(level)
	g.mark(bottom)
	pass(func(key, lane op.Mem) reg.Register {
		node := g.word(lane)
		l.descend(data, node, l.key(key))
		l.leaf(node)
		prefetch(indexed(keys, node, 1), aligned)
		return node
	})
	pass(func(key, lane op.Mem) reg.Register {
		i := g.word(lane)
		window := g.sum(indexed(keys, i, 1))
		g.toKeys(i)
		l.window(at(window, 0), i, l.key(key))
		return i
	})
	g.MOVB(imm(0), g.result())
	g.VZEROUPPER()
	g.RET()
}
