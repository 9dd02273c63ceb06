package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An x86Tree is a descender. Node holds a place, in keys; or with AVX-512 an offset, in bytes.
type x86Tree struct {
	structure
	keys, nodes, origin, depth, node reg.GPVirtual
	key                              op.Op
}

func (g *x86) tree() *x86Tree {
	l := g.structure("Tree")
	t := &x86Tree{structure: l, keys: g.word(l.field("keys")), nodes: g.word(l.field("nodes")), depth: g.word(l.field("Depth"))}
	if !g.avx512 {
		t.origin = g.word(l.field("origin"))
	}
	return t
}

// child returns the offset, among the children of the node at m, of the one that
// holds the answer.
func (t *x86Tree) child(m op.Mem) reg.GPVirtual {
	c := t.countLess(m, t.windowKeys(), t.key, nil)
	t.shiftRight(log2(c.times)-log2(t.windowBytes()), c)
	return c.GPVirtual
}

// addChild adds to a place that of the same child, in keys.
func (t *x86Tree) addChild(m op.Mem, to func() reg.GPVirtual) {
	c := t.countLess(m, t.windowKeys(), t.key, nil)
	scale := min(t.windowKeys()/c.times, 8)
	t.shiftRight(log2(c.times*scale)-log2(t.windowKeys()), c)
	t.node = to()
	t.LEAQ(indexed(t.node, c, scale), t.node)
}

func (t *x86Tree) nodeAddress() op.Mem {
	if t.avx512 {
		return indexed(t.nodes, t.node, 1).Offset(t.windowBytes())
	}
	return indexed(t.origin, t.node, t.size)
}

func (t *x86Tree) leafAddress() op.Mem {
	if t.avx512 {
		return indexed(t.keys, t.node, 1)
	}
	return indexed(t.keys, t.node, t.size)
}

func (t *x86Tree) top() {
	if t.avx512 {
		t.node = t.child(at(t.nodes, 0))
		return
	}
	t.addChild(at(t.nodes, 0), func() reg.GPVirtual { return t.word(t.field("roots")) })
}

func (t *x86Tree) descend() {
	multiply := func() reg.GPVirtual {
		t.IMUL3Q(imm(t.windowKeys()+1), t.node, t.node)
		return t.node
	}
	if !t.avx512 {
		t.addChild(t.nodeAddress(), multiply)
		return
	}
	child := t.child(t.nodeAddress())
	t.ADDQ(t.field("shift"), multiply())
	t.ADDQ(child, t.node)
}

func (t *x86Tree) leaf() {
	first, last, zero := t.field("first"), t.field("lastAt"), t.GP64()
	if t.avx512 {
		first, last = t.field("leaves"), t.field("last")
	}
	t.XORL(zero.As32(), zero.As32())
	t.SUBQ(first, t.node)
	t.CMOVQLT(zero, t.node)
	t.CMPQ(t.node, last)
	t.CMOVQGT(last, t.node)
}

func (t *x86Tree) answer() {
	i := t.node
	if t.avx512 {
		i = t.word(t.node)
		t.toKeys(i)
	}
	t.window(t.leafAddress(), i, t.key)
	t.node = i
}

func (t *x86Tree) jumpIfLevelsLeft(to label) {
	t.DECQ(t.depth)
	t.JNE(to)
}

func (t *x86Tree) jumpIfNoLevelLeft(to label) {
	t.DECQ(t.depth)
	t.JEQ(to)
}

func (t *x86Tree) pass(_ bool, body func()) {
	t.eachLane(func(key, place op.Mem) reg.Register {
		t.node, t.key = t.word(place), t.load(key)
		body()
		return t.node
	})
}

func (t *x86Tree) prefetchNode() { t.prefetchWindow(t.nodeAddress(), true) }
func (t *x86Tree) prefetchLeaf() { t.prefetchWindow(t.leafAddress(), true) }

func (g *x86) descend() {
	g.atEachLevel(func() {
		t := g.tree()
		t.key = t.load(g.arg("key"))
		descendOnce(t)
		t.answer()
		g.leave(t.node)
	})
}

func (g *x86) descendLanes() {
	t := g.tree()
	t.takeLanes()
	descendInPasses(t)
	g.VZEROUPPER()
	g.RET()
}
