package main

import "fmt"

// An a64Tree is a descender. Tables are left to the twins, which need little more than
// the call of a routine does.
type a64Tree struct{ *a64 }

// The registers of a lookup. Node holds an address, where a Tree speaks of offsets from
// the end of the root. Shift and leaves are changed to match, and rootShift is shift for
// the root.
const (
	treeKeys, root, depth, shift, leaves, lastLeaf gp = 0, 1, 2, 3, 4, 5
	rootShift, node, treeKey                       gp = 6, 7, 8
	lanes, laneKeys, lanesEnd, lane, laneKey       gp = 12, 13, 14, 15, 16
)

func (g *a64) tree() a64Tree {
	g.do("MOVD", g.arg("x"), node)
	// The generated Go does not compile unless these pairs of fields are adjacent.
	for i, first := range pairedFields {
		g.do("LDP", fmt.Sprintf("Tree_%s(%v)", first[0], node), fmt.Sprintf("(%v, %v)", treeKeys+gp(2*i), treeKeys+gp(2*i+1)))
	}
	g.do("ADD", g.windowBytes(), root, rootShift)
	g.do("ADD", rootShift, leaves)
	g.do("SUB", rootShift.times(g.windowKeys()), shift)
	g.do("SUB", root.times(g.windowKeys()), rootShift)
	return a64Tree{g}
}

var pairedFields = [][2]string{{"keys", "nodes"}, {"Depth", "shift"}, {"leaves", "last"}}

// inNodes runs body with keys as nodes hold them: an unsigned one is signed there.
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

// toChild finds the first key in parent that is not less, and sets node to that key's address
// times the keys in a node, plus what base adds.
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

// descend is only for keys of up to 4 bytes. For wider ones, a count in vectors gives its
// answer too late to beat the twin's cycles, and one without takes too many instructions.
func (g *a64) descend() {
	t := g.tree()
	t.seek(g.arg("key"), true)
	descendOnce(t)
	if g.class == unsigned {
		t.seek(g.arg("key"), false)
	}
	t.answer()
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
