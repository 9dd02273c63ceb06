package main

// This file describes the lookup in an arch.Tree once, for every port. That type says what a slot is.
//
//	descend(tree, key):
//		node = rootChildren + 16*(the number of keys in the root that are less than key)
//		for each of Depth levels:
//			node = 17*node + 16*(the number of lesser keys in the node at slot node)
//		node = node - firstKey, but at least 0 and at most lastWindow
//		return node + the number of lesser keys in keys[node:node+16]
//
// In a deep tree, descend also prefetches the leaf that it expects, while it waits for the last node.
//
// descendLanes takes each of those steps for all the lanes, before it takes the next.

// A descender writes the instructions of a lookup in an arch.Tree for one port. It keeps
// the key sought, and the slot of the node that the lookup has reached.
type descender interface {
	label(name string) label
	mark(label) label
	jump(label)

	top()     // goes from the root to its child
	descend() // goes from a node to its child
	leaf()    // turns the slot of a leaf into that of a window of the keys that covers it
	answer()  // turns that into the answer

	// guessLeaf may go down some levels itself, and prefetch the leaf that the key probably leads to.
	guessLeaf()

	// These count off one level.
	jumpIfLevelsLeft(label)
	jumpIfNoLevelLeft(label)

	// pass writes a loop that runs body for every lane, with its key and its slot. InNodes
	// says whether the key is to be compared with nodes.
	pass(inNodes bool, body func())
	prefetchNode()
	prefetchLeaf()
}

// descendOnce takes one key down to its leaf.
func descendOnce(d descender) {
	d.top()
	d.guessLeaf()
	loop := d.mark(d.label("level"))
	d.descend()
	d.jumpIfLevelsLeft(loop)
	d.leaf()
}

// descendInPasses makes a pass over the lanes for each level. A lane prefetches what its
// next step reads, which then has a whole pass in which to arrive.
func descendInPasses(d descender) {
	bottom := d.label("leaves")
	d.pass(true, d.top)
	level := d.mark(d.label("level"))
	d.jumpIfNoLevelLeft(bottom)
	d.pass(true, func() {
		d.descend()
		d.prefetchNode()
	})
	d.jump(level)
	d.mark(bottom)
	d.pass(true, func() {
		d.descend()
		d.leaf()
		d.prefetchLeaf()
	})
	d.pass(false, d.answer)
}
