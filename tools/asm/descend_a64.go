package main

import "fmt"

// An a64Tree is the descender for arm64. A table has no routine there, because its Go version
// takes little more than the call of a routine would.
type a64Tree struct{ *a64 }

// The registers of a lookup. Node holds an address, where arch.Tree speaks of slots. If p is the
// address of a node's first key that is not less, the child's address is node + windowKeys*p + shift,
// or from the root windowKeys*p + rootShift. Leaves is the address that the first sorted key would
// have if it followed the nodes, and lastLeaf is the offset of the last window, in bytes.
const (
	treeKeys gp = iota
	root
	depth
	shift
	leaves
	lastLeaf
	rootShift
	node
	treeKey
)

// The further registers of a batch.
const (
	lanes gp = 12 + iota
	laneKeys
	lanesEnd
	lane
	laneKey
)

func (g *a64) tree() a64Tree {
	g.do("MOVD", g.arg("x"), node)
	// These go into the registers from treeKeys on.
	for i, field := range []string{"keys", "root", "Depth", "origin", "firstKey", "lastWindow"} {
		g.do("MOVD", fmt.Sprintf("Tree_%s(%v)", field, node), treeKeys+gp(i))
	}
	g.do("ADD", leaves.times(g.size), shift, leaves) // shift still holds the origin
	g.do("LSL", log2(g.size), lastLeaf)
	g.do("NEG", shift.times(g.windowKeys()), shift)
	g.do("ADD", g.windowBytes(), root, rootShift)
	g.do("SUB", root.times(g.windowKeys()), rootShift)
	return a64Tree{g}
}

// inNodes runs body with the type of key that the nodes hold, which is signed even if the sorted keys are
// unsigned.
func (t a64Tree) inNodes(body func()) {
	defer func(c class) { t.class = c }(t.class)
	if t.class == unsigned {
		t.class = signed
	}
	body()
}

// seek loads the key at m, to compare with nodes or with leaves.
func (t a64Tree) seek(m string, inNode bool) {
	t.load(m, treeKey)
	if inNode && t.class == unsigned {
		t.do("EOR", fmt.Sprintf("$%#x", uint64(1)<<(8*t.size-1)), treeKey)
	}
	t.spread(treeKey)
}

// toChild moves node to the child of parent that holds the answer. With p the address of the first
// key in parent that is not less than the key sought, it sets node to windowKeys*p plus the offset
// that base adds.
func (t a64Tree) toChild(parent gp, base func(from string)) {
	t.inNodes(func() {
		from, unit := t.countLess(parent, treeKey)
		base(from.times(t.windowKeys()))
		t.do("SUB", probed.times(unit*t.windowKeys()), node)
	})
}

func (t a64Tree) top() {
	t.toChild(root, func(from string) { t.do("ADD", from, rootShift, node) })
}

func (t a64Tree) descend() {
	t.toChild(node, func(from string) {
		t.do("ADD", from, node)
		t.do("ADD", shift, node)
	})
}

func (t a64Tree) leaf() {
	t.do("SUBS", leaves, node)
	t.do("CSEL", "LT", "ZR", node, node)
	t.do("CMP", lastLeaf, node)
	t.do("CSEL", "GT", lastLeaf, node, node)
	t.do("ADD", treeKeys, node)
}

func (t a64Tree) answer() {
	from, unit := t.countLess(node, treeKey)
	t.do("SUB", treeKeys, from, node)
	t.toKeys(node)
	if unit < t.size {
		t.do("ASR", 1, probed)
	}
	t.do("SUB", probed, node)
}

func (t a64Tree) jumpIfLevelsLeft(to label) {
	t.do("SUB", 1, depth)
	t.do("CBNZ", depth, to)
}

func (t a64Tree) jumpIfNoLevelLeft(to label) {
	t.do("SUB", 1, depth)
	t.do("CBZ", depth, to)
}

func (t a64Tree) pass(inNodes bool, body func()) {
	t.do("MOVD", lanes, lane)
	t.do("MOVD", laneKeys, laneKey)
	loop := t.mark(t.label("lane"))
	t.seek(laneKey.at(0), inNodes)
	t.do("MOVD", lane.at(0), node)
	body()
	t.do("MOVD", node, lane.at(0))
	t.do("ADD", 8, lane)
	t.do("ADD", t.size, laneKey)
	t.do("CMP", lanesEnd, lane)
	t.do("BLO", loop)
}

func (t a64Tree) prefetchNode() {
	for offset := 0; offset < t.windowBytes(); offset += lineBytes {
		t.prefetchAt(node, offset)
	}
}

func (t a64Tree) prefetchLeaf() { t.prefetchNode() }

// descend is only for keys of up to 4 bytes. A vector holds only two wider ones, so the routine
// would save few instructions.
func (g *a64) descend() {
	t := g.tree()
	t.seek(g.arg("key"), true)
	descendOnce(t)
	if g.class == unsigned {
		t.seek(g.arg("key"), false)
	}
	t.answer()
	end := g.label("allAreLess")
	g.do("ADDS", g.windowKeys(), probed, depth) // probed is minus the count
	g.do("BEQ", end)
	g.do("ADD", node.times(g.size), treeKeys, leaves)
	g.compare(leaves.at(0), treeKey)
	g.do("CSET", "EQ", depth)
	g.mark(end)
	g.do("MOVB", depth, g.address(g.signature.Results().At(1)))
	g.leave(node)
}

func (g *a64) descendLanes() {
	t := g.tree()
	g.do("MOVD", g.arg("at"), lanes)
	g.do("MOVD", g.arg("keys"), laneKeys)
	g.do("MOVD", g.arg("lanes"), lanesEnd)
	g.do("ADD", lanesEnd.times(8), lanes, lanesEnd)
	descendInPasses(t)
	g.do("RET")
}

// guessLeaf does nothing, since no gain has been timed on arm64.
func (a64Tree) guessLeaf() {}
