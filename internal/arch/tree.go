package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A Tree is a static B+ tree. It leads from a key to a window of WindowKeys sorted keys, and a
// lookup then counts the lesser keys in that window.
//
// The leaves are the caller's own keys, cut into windows that start on cache lines. A node has
// WindowKeys keys and one more child than that. It holds the last key of each child but the last,
// and a lookup counts the node's lesser keys to choose a child. The nodes lie level by level, each
// level as if it were full, so a node needs no pointers.
//
// A node's slot is its distance from origin, in keys. Origin is chosen so that the first child of
// the node at slot p is at (WindowKeys+1)*p. For example, take 16 keys in a node, and a root that
// has 3 children:
//
//	the root's children are at 3, 19 and 35, so origin is 3 keys before the end of the root;
//	the children of the node at 3 are at 51, 67, … 307, just after that level;
//	the children of the node at 19 start at 17*19 = 323, just after those.
//
// If the nodes at 3, 19 and 35 are the last level, their children are leaves. Then firstKey is 51,
// and a lookup that counts 2 lesser keys in the node at 19 comes to slot 323 + 2*16 = 355, which is
// the window that starts at key 355 - 51 = 304.
//
// For a child that does not exist, a node holds the greatest value, which is less than no key. So
// a lookup never goes there, even if the keys are unsorted. Lookups trust the nodes, which must
// be out of the reach of the library's callers.
type Tree struct {
	keys, root address
	Depth      int     // the number of levels of nodes below the root, at least 1
	origin     address // that of slot 0, which is in or just before the root

	// These are unsigned because on a 32-bit port a slot can be more than an int holds.
	firstKey     uint // the slot that the first sorted key would have, if the leaves followed the nodes
	lastWindow   uint // the position among the keys at which the last window starts
	rootChildren uint // their number, which is also the slot of the first
}

// TreeKeyBytes is the size of the narrowest key that a tree takes. One-byte keys have too few values to need one.
const TreeKeyBytes = 2

// WindowKeys is the number of keys in a window, and in a node of a tree.
const WindowKeys = 16

// TreeKeys returns how many elements NewTree needs for the nodes over n keys, however the keys are aligned.
func TreeKeys[E Key](n int) int {
	nodes := shapeOf(n/WindowKeys + 2).nodes
	return (nodes + 1) * WindowKeys // one more, to align them and to hold the origin
}

// A treeShape describes the tree over a number of leaves.
type treeShape struct {
	depth       int // as in Tree
	childLeaves int // the number of leaves under each child of the root
	bottom      int // the index of the first node on the last level
	nodes       int // on all levels
}

// fanout is the number of children of a node.
const fanout = WindowKeys + 1

func shapeOf(leaves int) treeShape {
	s := treeShape{depth: 1, childLeaves: fanout}
	for s.childLeaves*fanout < leaves {
		s.childLeaves *= fanout
		s.depth++
	}
	for range s.depth - 1 {
		s.bottom = s.bottom*fanout + (leaves+s.childLeaves-1)/s.childLeaves
	}
	s.nodes = 1 + s.bottom + (leaves+fanout-1)/fanout
	return s
}

// NewTree returns a tree over keys, of which there must be more than a window. It writes
// the nodes in room, which must have TreeKeys elements.
func NewTree[E Key](keys, room []E) Tree {
	const width = WindowKeys
	size := kind.SizeOf[E]()
	skew := Misalignment(keys, width) // the number of keys that the first leaf lacks
	leaves := int((uint(len(keys)) + uint(skew+width-1)) / uint(width))
	shape := shapeOf(leaves)
	childLeaves := shape.childLeaves
	roots := (leaves + childLeaves - 1) / childLeaves
	nodes := room[width-Misalignment(room, width):][:shape.nodes*width]

	// Fill one level after another, from the root down. A level has n keys, and each of its children
	// is over childLeaves leaves. The last level ends where the leaves do.
	for level, n := nodes, width; len(level) > 0; childLeaves /= fanout {
		for i := range level[:n] {
			last := order.Greatest[E]()
			child := i + i/width
			if child < (leaves-1)/childLeaves {
				last = keys[(child+1)*childLeaves*width-skew-1]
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
		keys:         addressOf(keys),
		root:         addressOf(nodes),
		Depth:        shape.depth,
		origin:       unsafe.Slice((*byte)(unsafe.Add(data(nodes), (width-roots)*size)), 0),
		firstKey:     uint((shape.bottom*fanout+roots)*width + skew + roots),
		lastWindow:   uint(len(keys) - width),
		rootChildren: uint(roots),
	}
}

// Misalignment returns how many keys lie between the start of s and the last aligned address at or before it.
// An address is aligned if it is a multiple of the size of n keys.
func Misalignment[E Key](s []E, n int) int {
	return int(uintptr(data(s)) / unsafe.Sizeof(s[0]) % uintptr(n))
}

// CanDescend reports whether the routine for keys of kind k may run: DescendInt64 or its like, which
// returns what DescendGo does. tools/asm/descent.go describes those routines.
func CanDescend[K kind.Kind](k K) bool { return descendKinds>>k&1 != 0 && useAssembly }

// DescendLanes sets each lane of l to the number of keys in t that are less than its key, or 0 for a NaN.
func DescendLanes[E Key](t *Tree, l *Lanes[E]) { descendLanes(t, l) }

// inNode converts a key to or from the form in which a node holds it. An unsigned
// one has its top bit flipped, since vectors compare integers as signed.
func inNode[E Key](key E) E {
	if kind.IsSigned[E]() {
		return key
	}
	return key + kind.FromInt[E](-1<<(8*unsafe.Sizeof(key)-1))
}
