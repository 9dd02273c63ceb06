package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A Tree is a static B+ tree. It leads from a key to a window of WindowKeys sorted keys,
// which a lookup then counts.
//
// Its leaves are the keys themselves, cut into windows that start on cache lines. A
// node holds the last key of each of its children but the last, and a lookup counts
// those that are less to choose one. Nodes lie level by level, each level as if it
// were full, so that a child's place is arithmetic and a node needs no pointers.
//
// The places of children that do not exist hold the greatest value, which is less
// than no key. So a lookup never reaches one, whatever order the other keys are in.
// Lookups trust the nodes, which must be out of the reach of the library's callers.
type Tree struct {
	keys  unsafe.Pointer
	nodes unsafe.Pointer // from the root on
	Depth int            // the levels below the root, at least 1

	// These are in bytes, of which a 32-bit port can have more than an int counts. Offsets
	// count from the end of the root. The node at offset o has its first child at
	// (WindowKeys+1)*o + shift.
	shift  uint
	leaves uint // the offset that the first sorted key would have
	last   uint // where the last window starts among the keys

	// The same in keys, for the AVX2 routines. A place is an offset plus roots, which makes
	// that of a node's first child just WindowKeys+1 times its own.
	origin               unsafe.Pointer // the address of place 0, in or just before the root
	roots, first, lastAt int            // the root's children; the first key's place; the last window

	kind order.Kind
}

// WindowKeys returns the number of keys in a window, and in a node of a tree.
func WindowKeys[E Key]() int { return max(16, 32/int(unsafe.Sizeof(*(*E)(nil)))) }

// TreeKeys returns how many elements the nodes over n keys need, wherever those lie.
func TreeKeys[E Key](n int) int {
	_, _, _, nodes := treeShape(n/WindowKeys[E]()+2, WindowKeys[E]()+1)
	return (nodes + 1) * WindowKeys[E]() // one more, to align them and to hold the origin
}

// treeShape returns the depth of a tree over so many leaves, how many of them each child of
// its root is over, the number of its first node on the last level, and of all nodes.
func treeShape(leaves, fanout int) (depth, span, bottom, nodes int) {
	for depth, span = 1, fanout; span*fanout < leaves; span *= fanout {
		depth++
	}
	for range depth - 1 {
		bottom = bottom*fanout + (leaves+span-1)/span
	}
	return depth, span, bottom, 1 + bottom + (leaves+fanout-1)/fanout
}

// NewTree returns a tree over keys, of which there must be more than a window. It writes
// the nodes in room, which must have TreeKeys elements.
func NewTree[E Key](keys, room []E) Tree {
	size, width := order.SizeOf[E](), WindowKeys[E]()
	fanout, nodeBytes := width+1, width*size
	misalignment := func(s []E) int { return int(uintptr(data(s))%uintptr(nodeBytes)) / size }
	skew := misalignment(keys) // keys that the first leaf lacks
	leaves := int((uint(len(keys)) + uint(skew+width-1)) / uint(width))
	depth, span, bottom, count := treeShape(leaves, fanout)
	roots, nodes := (leaves+span-1)/span, room[width-misalignment(room):][:count*width]

	// The children of each level are over span leaves. The last level ends where they do.
	for level, n := nodes, width; len(level) > 0; span /= fanout {
		for i := range level[:n] {
			last, child := order.Greatest[E](), i+i/width
			if child < (leaves-1)/span {
				last = keys[(child+1)*span*width-skew-1]
			}
			level[i] = inNode(last)
		}
		children := n / width * fanout
		if len(level) == len(nodes) {
			children = roots
		}
		level = level[n:]
		n = min(children, len(level)/width) * width
	}
	return Tree{
		keys: data(keys), nodes: data(nodes), Depth: depth, kind: order.KindOf[E](),
		shift:  uint(roots * nodeBytes),
		leaves: uint((bottom*fanout+roots)*nodeBytes + skew*size),
		last:   uint(len(keys)-width) * uint(size),
		origin: unsafe.Add(data(nodes), (width-roots)*size),
		roots:  roots, first: (bottom*fanout+roots)*width + skew + roots, lastAt: len(keys) - width,
	}
}

// HasDescend reports whether Descend may run for a kind of key. If not, DescendGo serves.
func HasDescend[K order.Kind](kind K) bool { return descendKinds>>kind&1 != 0 && level >= levelVector }

// Descend returns the number of keys in t that are less than the key of these bits; 0 for
// a NaN. Like Climb, it inlines. tools/asm/descent.go describes the routines.
func Descend[P *Tree](t P, key uint64) int { return descend(t, key) }

// DescendLanes sets each lane of l to what Descend returns for its key.
func DescendLanes[E Key](t *Tree, l *Lanes[E]) { descendLanes(t, l) }

// inNode converts a key to or from the form in which a node holds it. An unsigned
// one has its top bit flipped, since vectors compare integers as signed.
func inNode[E Key](key E) E {
	if order.IsSigned[E]() {
		return key
	}
	return key + order.FromInt[E](-1<<(8*unsafe.Sizeof(key)-1))
}
