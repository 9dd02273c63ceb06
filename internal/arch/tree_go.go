package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file has the Go versions of the lookups in a tree. The nodes hold unsigned keys with their top
// bit flipped, so a lookup compares them as the signed type of the same size.

// DescendGo returns the number of keys in t that are less than key, and whether the next one
// equals it. The key must not be NaN.
func DescendGo[E Key](t *Tree, key E) (i int, found bool) {
	var leaf uint
	size := kind.SizeOf[E]()
	flipped := kind.Bits(key) ^ 1<<(8*size-1)
	switch {
	case kind.IsSigned[E]():
		leaf = findLeaf(t, key)
	case size == 2:
		leaf = findLeaf(t, int16(flipped))
	case size == 4:
		leaf = findLeaf(t, int32(flipped))
	default:
		leaf = findLeaf(t, int64(flipped))
	}
	at := windowOf[E](t, leaf)
	window := unsafe.Add(data(t.keys), at*uint(size))
	i = 4 * count3(unsafe.Add(window, 3*size), 4*size, key)
	i += count3(unsafe.Add(window, i*size), size, key)
	next := load[E](window, i*size)
	return int(at) + i + order.OneIf(next < key), next == key
}

// findLeaf returns the slot of the leaf that holds the answer.
func findLeaf[E Key](t *Tree, key E) uint {
	size := kind.SizeOf[E]()
	node := data(t.root)
	children := t.rootChildren // the slot of the node's first child
	for depth := t.Depth; ; depth-- {
		i := 4 * count3(unsafe.Add(node, 3*size), 4*size, key)
		i += count4(unsafe.Add(node, i*size), size, key)
		child := children + uint(i*WindowKeys)
		if depth == 0 {
			return child
		}
		node = unsafe.Add(data(t.origin), child*uint(size))
		children = child * fanout
	}
}

// windowOf returns the position of a window of the keys that covers the leaf at a slot. The
// first leaf may start before the keys, and the last may end after them.
func windowOf[E Key](t *Tree, leaf uint) uint {
	return min(max(leaf, t.firstKey)-t.firstKey, t.lastWindow)
}

func descendLanesGo[E Key](t *Tree, l *Lanes[E]) {
	size := kind.SizeOf[E]()
	at := l.At[:l.N]
	flipped := l.Keys
	for j, key := range flipped[:l.N] {
		at[j] = 0
		flipped[j] = inNode(key)
	}
	var less [MaxLanes]uint8
	// Here at holds byte offsets from nodes. For the root, nodes is its address and every offset is 0.
	nodes := data(t.root)
	first := int(t.rootChildren) * size
	keys := unsafe.Pointer(&flipped)
	for depth := t.Depth; depth >= 0; depth-- {
		switch {
		case kind.IsSigned[E]():
			countWindows(&less, nodes, at, &flipped)
		case size == 2:
			countWindows(&less, nodes, at, (*[MaxLanes]int16)(keys))
		case size == 4:
			countWindows(&less, nodes, at, (*[MaxLanes]int32)(keys))
		default:
			countWindows(&less, nodes, at, (*[MaxLanes]int64)(keys))
		}
		for j, node := range at {
			at[j] = node*fanout + first + int(less[j])*WindowKeys*size
		}
		nodes = data(t.origin)
		first = 0
	}
	for j, leaf := range at {
		at[j] = int(windowOf[E](t, uint(leaf)/uint(size))) * size
	}
	countWindows(&less, data(t.keys), at, &l.Keys)
	for j, window := range at {
		at[j] = int(uint(window)/uint(size)) + int(less[j])
	}
}

// countWindows sets less[j] to how many keys are less than keys[j], in the window that
// starts at[j] bytes past p.
func countWindows[E Key](less *[MaxLanes]uint8, p unsafe.Pointer, at []int, keys *[MaxLanes]E) {
	size := kind.SizeOf[E]()
	for j, key := range keys[:len(at)] {
		window := unsafe.Add(p, at[j])
		i := 4 * count3(unsafe.Add(window, 3*size), 4*size, key)
		less[j] = uint8(i + count4(unsafe.Add(window, i*size), size, key))
	}
}
