package kernel

import (
	"math"
	"math/bits"
	"unsafe"
)

// A Table answers searches of one sorted slice with arithmetic in place of the
// upper levels of bisection.
//
// It sorts values into cells, in order, and stores where each cell's keys start.
// A lookup computes its cell and searches a window of one width from there,
// usually with a single scan of 16 keys. If all are less, the cell is crowded, and
// the lookup bisects the rest of it.
//
// A tree of nodes computes the cell. Each node divides the range from its least
// key to its greatest evenly, among a number of children in proportion to the
// keys it holds. So every level drops the empty space around its keys and spends
// cells where the keys are. Even keys need only the root; smooth skew needs one
// more level; outliers and clusters, a few. The depth and the width are chosen
// when the table is built, and are the same for all cells, so a lookup has no loop
// to mispredict. Keys that no depth spreads out cost a bisection of their cell.
//
// The table stores positions and never trusts the keys again, so a lookup stays
// inside the slice whatever becomes of them. The zero Table has no keys.
type Table[E Number] struct {
	keys  []E
	root  node
	width int      // how many keys a single lookup searches from the start of its cell
	depth int      // levels of nodes below the root
	nodes []node   // those levels, one after another
	cells []uint32 // where to start scanning, at most len(keys)-scanKeys; nil if there is no table
}

// A node maps ranks to its children: nodes of the next level, or cells.
type node struct {
	low   uint64 // the rank of its least key
	scale uint64 // children per rank, as a fraction of 2^64
	first uint32 // index of its first child
	last  uint32 // index of its last child, counted from the first
}

// child returns the index of the child for rank r. It never falls as r rises.
func (n *node) child(r uint64) int {
	if r < n.low {
		r = n.low
	}
	// Rounding, not truncating, lets the greatest scale give each rank a child.
	hi, lo := bits.Mul64(r-n.low, n.scale)
	return int(uint64(n.first) + min(hi+lo>>63, uint64(n.last)))
}

// rank maps keys to integers in the same order. Both zeros have one rank; that
// of a NaN means nothing.
func rank[E Number](key E) uint64 {
	if E(1)/E(2) != 0 {
		b := int64(math.Float64bits(float64(key) + 0))
		return uint64(b ^ (b>>63 | math.MinInt64))
	}
	if E(0)-1 < 0 {
		return uint64(key) ^ 1<<63
	}
	return uint64(key)
}

// end returns a position that no answer in cell c exceeds.
func (t *Table[E]) end(c int) int {
	return int(t.cells[c+1]) + scanKeys
}

// Search returns what the function Search does.
func (t *Table[E]) Search(key E, side Side) (int, bool) {
	if t.cells == nil || key != key {
		return Search(t.keys, Whole, key, side)
	}
	if side == Upper {
		next, ok := Successor(key)
		if !ok {
			return len(t.keys), false
		}
		key = next
	}
	r := rank(key)
	c := t.root.child(r)
	for range t.depth {
		c = t.nodes[c].child(r)
	}
	// The width is at most the number of keys, so the window lies among them.
	v := viewOf(t.keys)
	i := min(int(t.cells[c]), v.n-t.width)
	w := view[E, E]{v.addr(i), t.width}
	var less int
	switch {
	case w.n > maxScanWidth:
		less = bisect(w, key, 0)
	case w.vectorized():
		less = scanAVX2(w.first, w.n, bitsOf(key), kindOf[E]())
	default:
		less = scanGo(w, key)
	}
	if less < w.n {
		return i + less, w.at(less) == key
	}
	i += w.n
	less, _ = Search(t.keys[i:max(i, t.end(c))], Whole, key, Lower)
	i += less
	return i, i < v.n && v.at(i) == key
}

// SizeBytes returns the memory that t holds, apart from the keys.
func (t *Table[E]) SizeBytes() int {
	return int(unsafe.Sizeof(*t)) + cap(t.nodes)*nodeBytes + cap(t.cells)*cellBytes
}
