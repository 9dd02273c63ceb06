package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file has the twins of the lookups in a tree. They go through the nodes with the
// signed type of the same size as the keys.

// DescendGo is the twin of Descend.
func DescendGo[E Key](t *Tree, key E) int {
	var leaf uint
	size := order.SizeOf[E]()
	switch flipped := order.Bits(key) ^ 1<<(8*size-1); {
	case order.IsSigned[E]():
		leaf = findLeaf(t, key)
	case size == 1:
		leaf = findLeaf(t, int8(flipped))
	case size == 2:
		leaf = findLeaf(t, int16(flipped))
	case size == 4:
		leaf = findLeaf(t, int32(flipped))
	default:
		leaf = findLeaf(t, int64(flipped))
	}
	at := windowOf[E](t, leaf)
	window := unsafe.Add(t.keys, at)
	i := 4 * count3(unsafe.Add(window, 3*size), 4*size, key)
	if size == 1 {
		i += 4 * count4(unsafe.Add(window, 15), 4, key)
	}
	return int(at/uint(size)) + i + count4(unsafe.Add(window, i*size), size, key)
}

// findLeaf returns the offset of the leaf that holds the answer.
func findLeaf[E Key](t *Tree, key E) uint {
	size, width := order.SizeOf[E](), WindowKeys[E]()
	for node, children, depth := t.nodes, uint(0), t.Depth; ; depth-- {
		i := 4 * count3(unsafe.Add(node, 3*size), 4*size, key)
		if size == 1 {
			i += 4 * count4(unsafe.Add(node, 15), 4, key)
		}
		child := children + uint((i+count4(unsafe.Add(node, i*size), size, key))*width*size)
		if depth == 0 {
			return child
		}
		node, children = unsafe.Add(t.nodes, child+uint(width*size)), child*uint(width+1)+t.shift
	}
}

// windowOf returns where, in bytes, a window of the keys starts that covers a leaf. The
// first leaf may start before the keys, and the last may end after them.
func windowOf[E Key](t *Tree, leaf uint) uint {
	const margin = 2 * LineBytes // no leaf is longer
	return min(max(leaf-t.leaves+margin, margin)-margin, t.last)
}

func descendLanesGo[E Key](t *Tree, l *Lanes[E]) {
	size, width := order.SizeOf[E](), WindowKeys[E]()
	at, flipped := l.At[:l.N], l.Keys
	for j, key := range flipped[:l.N] {
		at[j], flipped[j] = 0, inNode(key)
	}
	var less [MaxLanes]uint8
	for nodes, shift, depth := t.nodes, uint(0), t.Depth; depth >= 0; depth-- {
		switch keys := unsafe.Pointer(&flipped); {
		case order.IsSigned[E]():
			countWindows(&less, nodes, at, &flipped)
		case size == 1:
			countWindows(&less, nodes, at, (*[MaxLanes]int8)(keys))
		case size == 2:
			countWindows(&less, nodes, at, (*[MaxLanes]int16)(keys))
		case size == 4:
			countWindows(&less, nodes, at, (*[MaxLanes]int32)(keys))
		default:
			countWindows(&less, nodes, at, (*[MaxLanes]int64)(keys))
		}
		for j, node := range at {
			at[j] = node*(width+1) + int(shift) + int(less[j])*width*size
		}
		nodes, shift = unsafe.Add(t.nodes, width*size), t.shift
	}
	for j, leaf := range at {
		at[j] = int(windowOf[E](t, uint(leaf)))
	}
	countWindows(&less, t.keys, at, &l.Keys)
	for j, window := range at {
		at[j] = int(uint(window)/uint(size)) + int(less[j])
	}
}

// countWindows sets less[j] to how many keys are less than keys[j], in the window that
// starts at[j] bytes past p.
func countWindows[E Key](less *[MaxLanes]uint8, p unsafe.Pointer, at []int, keys *[MaxLanes]E) {
	size := order.SizeOf[E]()
	for j, key := range keys[:len(at)] {
		window := unsafe.Add(p, at[j])
		i := 4 * count3(unsafe.Add(window, 3*size), 4*size, key)
		if size == 1 {
			i += 4 * count4(unsafe.Add(window, 15), 4, key)
		}
		less[j] = uint8(i + count4(unsafe.Add(window, i*size), size, key))
	}
}
