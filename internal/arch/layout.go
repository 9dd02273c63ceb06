package arch

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A Layout is what a lookup reads of an index. It leads from a key to a window of
// WindowKeys sorted keys, which the lookup then counts. Package index describes the
// two kinds, and builds them.
//
// Lookups trust it, so it must be out of the reach of the library's callers. They
// never trust the sorted keys.
type Layout struct {
	Keys  unsafe.Pointer
	Data  unsafe.Pointer // a tree's nodes, from the root on; or a table's uint32 cells
	Depth int            // a tree's levels below the root, at least 1; or 0 for a table

	// For a tree, in bytes. Offsets count from the end of the root. The node at offset
	// o has its first child at Fanout*o + Shift.
	Shift  int
	Leaves int // the offset that the first sorted key would have
	Last   int // where the last window starts among the keys

	// For a table: the range of its keys, and cells per unit of value. They are the
	// bits of float64s if keys are floats, and otherwise Scale is a fraction of 2^64.
	Low, High, Scale uint64
}

// WindowKeys returns the number of keys in a window, and in a node of a tree.
func WindowKeys[E Number]() int { return max(16, 32/int(unsafe.Sizeof(E(0)))) }

// InNode converts a key to or from the form in which a node holds it. An unsigned
// one has its top bit flipped, since vectors compare integers as signed.
func InNode[E Number](key E) E {
	if order.IsSigned[E]() {
		return key
	}
	return key + E(uint64(1)<<(8*unsafe.Sizeof(key)-1))
}

// Cell returns the index of a table's cell for key. It never falls as key rises, and
// is greatest at High.
func Cell[E Number](x *Layout, key E) int {
	return inlineInner(func() int {
		if !order.IsFloat[E]() {
			c, _ := bits.Mul64(uint64(min(max(key, E(x.Low)), E(x.High)))-x.Low, x.Scale)
			return int(c)
		}
		v, low, high := float64(key), math.Float64frombits(x.Low), math.Float64frombits(x.High)
		if !(v > low) {
			return 0
		}
		if v > high {
			v = high
		}
		return int((v - low) * math.Float64frombits(x.Scale))
	})
}

// Lookup returns the number of keys that are less than key; 0 for a NaN. If a table's
// window ends too soon to tell, it returns the complement of where that ends.
func Lookup[E Number](x *Layout, key E) int { return lookup(x, key) }

// LookupLanes sets each lane of l to what Lookup returns for its key, and reports
// whether any of those is negative.
func LookupLanes[E Number](x *Layout, l *Lanes[E]) bool { return lookupLanes(x, l) }

func lookupGo[E Number](x *Layout, key E) int {
	if x.Depth == 0 {
		return tableAnswer(x, int(load[uint32](x.Data, 4*Cell(x, key))), key)
	}
	node := child(x.Data, key)
	for range x.Depth {
		node = descend(x, node, key)
	}
	return leafAnswer(x, node, key)
}

func lookupLanesGo[E Number](x *Layout, l *Lanes[E]) bool {
	keys, at, signs := l.Keys[:l.N], l.At[:l.N], 0
	if x.Depth == 0 {
		for j, key := range keys {
			at[j] = int(load[uint32](x.Data, 4*Cell(x, key)))
		}
		for j, key := range keys {
			at[j] = tableAnswer(x, at[j], key)
			signs |= at[j]
		}
		return signs < 0
	}
	for j, key := range keys {
		at[j] = child(x.Data, key)
	}
	for range x.Depth {
		for j, key := range keys {
			at[j] = descend(x, at[j], key)
		}
	}
	for j, key := range keys {
		at[j] = leafAnswer(x, at[j], key)
	}
	return false
}

func tableAnswer[E Number](x *Layout, i int, key E) int {
	return inline(func() int {
		n := countLess(unsafe.Add(x.Keys, i*order.SizeOf[E]()), WindowKeys[E](), order.SizeOf[E](), key)
		if n == WindowKeys[E]() {
			return ^(i + n)
		}
		return i + n
	})
}

// child returns the offset, among the children of a node, of the one that holds the
// answer.
func child[E Number](node unsafe.Pointer, key E) int {
	return inline(func() (i int) {
		switch n, size, flipped := WindowKeys[E](), order.SizeOf[E](), InNode(key); {
		case order.IsSigned[E]():
			i = countLess(node, n, size, key)
		case size == 1:
			i = countLess(node, n, size, int8(flipped))
		case size == 2:
			i = countLess(node, n, size, int16(flipped))
		case size == 4:
			i = countLess(node, n, size, int32(flipped))
		default:
			i = countLess(node, n, size, int64(flipped))
		}
		return i * WindowKeys[E]() * order.SizeOf[E]()
	})
}

func descend[E Number](x *Layout, node int, key E) int {
	return inlineOuter(func() int {
		n := WindowKeys[E]()
		return node*(n+1) + x.Shift + child(unsafe.Add(x.Data, node+n*order.SizeOf[E]()), key)
	})
}

func leafAnswer[E Number](x *Layout, leaf int, key E) int {
	return inline(func() int {
		at := min(max(leaf-x.Leaves, 0), x.Last)
		return int(uint(at)/uint(order.SizeOf[E]())) + countLess(unsafe.Add(x.Keys, at), WindowKeys[E](), order.SizeOf[E](), key)
	})
}
