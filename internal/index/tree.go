package index

import (
	"slices"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// newTree returns a static B+ tree over keys, and its size in bytes.
//
// Its leaves are the keys themselves, cut into windows that start on cache lines. A
// node holds the last key of each of its children but the last, and a lookup counts
// those that are less to choose one. Nodes lie level by level, each level as if it
// were full, so that a child's place is arithmetic and a node needs no pointers.
//
// The places of children that do not exist hold the greatest value, which is less
// than no key. So a lookup never reaches one, whatever order the other keys are in.
func newTree[E order.Number](keys []E) (arch.Layout, int) {
	size, width := order.SizeOf[E](), arch.WindowKeys[E]()
	fanout, nodeBytes := width+1, width*size
	skew := misalignment(keys, nodeBytes) // keys that the first leaf lacks
	leaves := (skew + len(keys) + width - 1) / width

	// The root has roots children, each over span leaves. The last level of nodes starts
	// at node bottom, and ends where its leaves do.
	x, span := arch.Layout{Depth: 1}, fanout
	for ; span*fanout < leaves; span *= fanout {
		x.Depth++
	}
	roots, bottom := (leaves+span-1)/span, 0
	for range x.Depth - 1 {
		bottom = bottom*fanout + roots
	}
	nodes, bytes := aligned[E]((1+bottom+(leaves+fanout-1)/fanout)*width, nodeBytes)

	// fill writes the nodes of a level whose children are each over span leaves.
	fill := func(nodes []E, span int) {
		for i := range nodes {
			last, child := order.Greatest[E](), i+i/width
			if child < (leaves-1)/span {
				last = keys[(child+1)*span*width-skew-1]
			}
			nodes[i] = arch.InNode(last)
		}
	}
	fill(nodes[:width], span)
	for level, n := nodes[width:], roots*width; len(level) > 0; n *= fanout {
		span /= fanout
		n = min(n, len(level))
		fill(level[:n], span)
		level = level[n:]
	}

	x.Data, x.Shift = unsafe.Pointer(&nodes[0]), roots*nodeBytes
	x.Leaves, x.Last = (bottom*fanout+roots)*nodeBytes+skew*size, (len(keys)-width)*size
	return x, bytes
}

// misalignment returns how many elements s starts past a multiple of so many bytes.
func misalignment[E order.Number](s []E, bytes int) int {
	return int(uintptr(unsafe.Pointer(&s[0]))%uintptr(bytes)) / order.SizeOf[E]()
}

// aligned returns n elements that start at a multiple of so many bytes, and the
// memory that they take.
func aligned[E order.Number](n, bytes int) (s []E, held int) {
	spare := bytes / order.SizeOf[E]()
	s = slices.Grow(s, n+spare)[:n+spare]
	return s[spare-misalignment(s, bytes):][:n], cap(s) * order.SizeOf[E]()
}
