package main

import "fmt"

// An a64Tree holds the steps of a lookup in a tree, as layout does for x86. Tables are left
// to the twins, which need little more than the call of a routine does.
type a64Tree struct{ *a64 }

// The registers of a lookup. Node holds an address, where a Layout speaks of offsets from
// the end of the root. Shift and leaves are changed to match, and rootShift is shift for
// the root.
const (
	treeKeys, root, depth, shift, leaves, lastLeaf gp = 0, 1, 2, 3, 4, 5
	rootShift, node, treeKey                       gp = 6, 7, 8
)

func (g *a64) tree() a64Tree {
	g.do("MOVD", g.arg("x"), node)
	// The generated Go does not compile unless these pairs of fields are adjacent.
	for i, first := range pairedFields {
		g.do("LDP", fmt.Sprintf("Layout_%s(%v)", first[0], node), fmt.Sprintf("(%v, %v)", treeKeys+gp(2*i), treeKeys+gp(2*i+1)))
	}
	g.do("ADD", g.windowBytes(), root, rootShift)
	g.do("ADD", rootShift, leaves)
	g.do("SUB", rootShift.times(g.windowKeys()), shift)
	g.do("SUB", root.times(g.windowKeys()), rootShift)
	return a64Tree{g}
}

var pairedFields = [][2]string{{"Keys", "Data"}, {"Depth", "Shift"}, {"Leaves", "Last"}}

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

// top sets node to the root's child that holds the answer.
func (t a64Tree) top() {
	t.toChild(root, func(from string) { t.do("ADD", from, rootShift, node) })
}

// descend moves node to its child.
func (t a64Tree) descend() {
	t.toChild(node, func(from string) {
		t.do("ADD", from, node)
		t.do("ADD", shift, node)
	})
}

// leaf turns the place of a leaf into the address of a window of the keys that covers it.
func (t a64Tree) leaf() {
	t.do("SUBS", leaves, node)
	t.do("CSEL", "LT", "ZR", node, node)
	t.do("CMP", lastLeaf, node)
	t.do("CSEL", "GT", lastLeaf, node, node)
	t.do("ADD", treeKeys, node)
}

// answer turns that address into the answer.
func (t a64Tree) answer() {
	from, unit := t.countLess(node, treeKey)
	t.do("SUB", treeKeys, from, node)
	t.toKeys(node)
	if unit < t.size {
		t.do("ASR", 1, probed)
	}
	t.do("SUB", probed, node)
}

// lookup is only for keys of up to 4 bytes. For wider ones, a count in vectors gives its
// answer too late to beat the twin's cycles, and one without takes too many instructions.
func (g *a64) lookup() {
	t := g.tree()
	t.seek(g.arg("key"), true)
	t.top()
	loop := g.mark(g.label("level"))
	t.descend()
	g.do("SUB", 1, depth)
	g.do("CBNZ", depth, loop)
	t.leaf()
	if g.class == unsigned {
		t.seek(g.arg("key"), false)
	}
	t.answer()
	g.leave(node)
}

// lookupLanes makes a pass over the lanes for each level, as for x86.
func (g *a64) lookupLanes() {
	const lanes, keys, end, lane, key gp = 12, 13, 14, 15, 16
	t := g.tree()
	g.do("MOVD", g.arg("at"), lanes)
	g.do("MOVD", g.arg("keys"), keys)
	g.do("MOVD", g.arg("lanes"), end)
	g.do("ADD", end.times(8), lanes, end)
	pass := func(inNode bool, body func()) {
		g.do("MOVD", lanes, lane)
		g.do("MOVD", keys, key)
		loop := g.mark(g.label("lane"))
		t.seek(key.at(0), inNode)
		g.do("MOVD", lane.at(0), node)
		body()
		g.do("MOVD", node, lane.at(0))
		g.do("ADD", 8, lane)
		g.do("ADD", g.size, key)
		g.do("CMP", end, lane)
		g.do("BLO", loop)
	}
	prefetch := func(address gp) {
		for offset := 0; offset < g.windowBytes(); offset += lineBytes {
			g.prefetchAt(address, offset)
		}
	}

	bottom := g.label("leaves")
	pass(true, t.top)
	level := g.mark(g.label("level"))
	g.do("SUB", 1, depth)
	g.do("CBZ", depth, bottom)
	pass(true, func() {
		t.descend()
		prefetch(node)
	})
	g.jump(level)
	g.mark(bottom)
	pass(true, func() {
		t.descend()
		t.leaf()
		prefetch(node)
	})
	pass(false, t.answer)
	g.do("MOVB", "ZR", g.address(g.signature.Results().At(0)))
	g.do("RET")
}
