package kernel

import (
	"math"
	"math/bits"
	"slices"
	"sort"
	"unsafe"
)

const (
	nodeBytes = int(unsafe.Sizeof(node{}))
	cellBytes = 4
	pageBytes = 8 << 10 // the allocator rounds up, but never past a multiple of this

	// minTableKeys is the number of keys below which there is no table to build.
	minTableKeys = 2 * scanKeys

	// maxScanWidth is the widest window that a lookup scans. It bisects wider ones.
	maxScanWidth = 4 * scanKeys

	maxDepth    = 4
	levelNodes  = 4096 // the most in the first level, to keep it cached; then twice as many in each
	costSamples = 256
)

// A span is the positions [lo, hi) of the keys in one node.
type span struct{ lo, hi int }

// NewTable builds a table over keys, which must be sorted. It holds at most an
// eighth of the keys' bytes, plus 16 KiB. If there are too few keys to need
// cells, or too many for their 32 bits, lookups fall back on Search.
func NewTable[E Number](keys []E) Table[E] {
	t := Table[E]{keys: keys}
	nans := countNaNs(keys)
	if len(keys)-nans < minTableKeys || uint64(len(keys)) > math.MaxUint32 {
		return t
	}
	b := builder[E]{keys: keys, all: span{nans, len(keys)}}
	b.budget = len(keys)/8*SizeOf[E]() + 2*pageBytes - 2*int(unsafe.Sizeof(t))
	b.levels, b.spans = [][]node{make([]node, 1)}, [][]span{{b.all}}

	// A level may be of no use until another follows, so try each depth.
	best := math.Inf(1)
	for depth := 0; ; depth++ {
		b.spread(depth, b.cellCount(b.nodeCount(depth)*nodeBytes))
		if width, cost := b.bestWidth(depth); float64(depth)+cost < best {
			best, t.depth, t.width = float64(depth)+cost, depth, width
		}
		if depth == maxDepth || best <= float64(depth+1) || !b.deepen() {
			break
		}
	}

	t.nodes = slices.Grow(t.nodes, b.nodeCount(t.depth))
	count := b.cellCount(cap(t.nodes) * nodeBytes)

	// Fewer cells stay in cache better, so take fewer if they are hardly more crowded.
	for _, keysPerCell := range []int{scanKeys - 2, scanKeys / 2} {
		fewer := len(keys)/keysPerCell + len(b.levels[t.depth])
		if fewer >= count {
			break
		}
		b.spread(t.depth, fewer)
		if width, cost := b.bestWidth(t.depth); float64(t.depth)+cost < best+0.25 {
			count, t.width = fewer, width
			break
		}
	}
	t.cells = b.fill(t.depth, b.spread(t.depth, count))
	t.root = b.levels[0][0]
	for depth := 1; depth <= t.depth; depth++ {
		next := uint32(len(t.nodes) + len(b.levels[depth]))
		for _, n := range b.levels[depth] {
			if depth < t.depth {
				n.first += next
			}
			t.nodes = append(t.nodes, n)
		}
	}
	return t
}

// countNaNs returns the number of NaNs that sorted keys begin with.
func countNaNs[E Number](keys []E) int {
	if len(keys) == 0 || !IsNaN(keys[0]) {
		return 0
	}
	n, _ := Search(keys, Whole, keys[0], Upper)
	return n
}

// A builder holds the levels of a table while its depth is being chosen. Its
// nodes number their children from the start of the next level.
type builder[E Number] struct {
	keys   []E
	all    span // the keys that are not NaN
	budget int  // bytes for nodes and cells
	levels [][]node
	spans  [][]span // the keys of each node
}

// nodeCount returns the number of nodes below the root, down to depth.
func (b *builder[E]) nodeCount(depth int) (n int) {
	for _, level := range b.levels[1 : depth+1] {
		n += len(level)
	}
	return n
}

// cellCount returns the number of cells that fit beside used bytes of nodes, or
// that the keys have a use for.
func (b *builder[E]) cellCount(used int) int {
	fit := (b.budget-used)/pageBytes*pageBytes/cellBytes - 1 // one more marks the end
	return min(fit, len(b.keys)/2+used/nodeBytes)
}

// spread shares at most total children among the nodes at depth, and returns how
// many it used. Each node with keys gets one, so total must cover those.
func (b *builder[E]) spread(depth, total int) (used int) {
	for _, s := range b.spans[depth] {
		total -= min(s.hi-s.lo, 1)
	}
	for i, s := range b.spans[depth] {
		// An empty node borrows the next child, whose first key is its answer.
		// There always is one: a parent's greatest key is in its last child.
		n := node{first: uint32(used)}
		if s.lo < s.hi {
			n.low = rank(b.keys[s.lo])
			high := rank(b.keys[s.hi-1])
			extra := uint64(s.hi-s.lo) * uint64(max(total, 0)) / uint64(b.all.hi-b.all.lo)
			n.scale = math.MaxUint64
			if extra < high-n.low {
				n.scale, _ = bits.Div64(extra, 0, high-n.low)
			}
			n.last = uint32(extra)
			n.last = uint32(n.child(high) - used)
			used += int(n.last) + 1
		}
		b.levels[depth][i] = n
	}
	return used
}

// deepen adds a level of nodes, if that leaves most of the budget for cells.
func (b *builder[E]) deepen() bool {
	depth := len(b.levels) - 1
	parents := 0
	for _, s := range b.spans[depth] {
		parents += min(s.hi-s.lo, 1)
	}
	total := parents + min(b.budget/8/nodeBytes, levelNodes<<depth, len(b.keys)/scanKeys)
	if (b.nodeCount(depth)+total)*nodeBytes > (b.budget-pageBytes)/2 {
		return false
	}

	spans := make([]span, 0, b.spread(depth, total))
	for i, s := range b.spans[depth] {
		parent := &b.levels[depth][i]
		for s.lo < s.hi {
			n := sort.Search(s.hi-s.lo, func(j int) bool {
				return parent.child(rank(b.keys[s.lo+j])) > len(spans)
			})
			spans = append(spans, span{s.lo, s.lo + n})
			s.lo += n
		}
	}
	b.levels, b.spans = append(b.levels, make([]node, len(spans))), append(b.spans, spans)
	return true
}

// bestWidth returns the width of window that makes lookups fastest in cells under
// the nodes at depth, and their time as estimated from a sample of the keys. The
// unit is the time to descend one level, and a scan of the least width is free.
func (b *builder[E]) bestWidth(depth int) (best int, cost float64) {
	overflowCost, doublingCost := 10.0, 0.7 // mispredicted branches; one more probe
	if len(b.keys) >= farBytes/SizeOf[E]() {
		doublingCost = 3
	}
	cell := func(i int) (c int) {
		r := rank(b.keys[i])
		for _, level := range b.levels[:depth+1] {
			c = level[c].child(r)
		}
		return c
	}

	// beyond[d] is the share of keys that lie scanKeys<<d or more into their cell.
	n := b.all.hi - b.all.lo
	beyond := make([]float64, bits.Len(uint(n/scanKeys)))
	samples := min(costSamples, n/scanKeys)
	for j := range samples {
		i := b.all.lo + n/samples*j + n/samples/2
		i, _ = SearchHint(b.keys, b.keys[i], i) // the first of its run
		for d, c := 0, cell(i); d < len(beyond) && scanKeys<<d <= i-b.all.lo && cell(i-scanKeys<<d) == c; d++ {
			beyond[d] += 1 / float64(samples)
		}
	}

	cost = math.Inf(1)
	for d := range beyond {
		// A key beyond the window pays for every doubling again.
		c := doublingCost*float64(d) + beyond[d]*(overflowCost+doublingCost*float64(d))
		for _, share := range beyond[d:] {
			c += share * doublingCost
		}
		width := scanKeys << d
		if width > maxScanWidth {
			width-- // bisection tells width+1 positions apart
			c += 2  // and is slower to start than a scan
		}
		if c < cost {
			best, cost = width, c
		}
	}
	return best, cost
}

// fill returns the starts of the count cells under the nodes at depth, and of
// one more that follows them.
func (b *builder[E]) fill(depth, count int) []uint32 {
	cells := slices.Grow([]uint32(nil), count+1)[:count+1]
	for i, s := range b.spans[depth] {
		n := b.levels[depth][i]
		markEnds(cells[n.first+1:], b.keys[:s.hi], s.lo, n.low, n.scale)
	}
	// A cell starts where the last one that has keys ends.
	start, limit := uint32(b.all.lo), uint32(len(b.keys)-scanKeys)
	for c, end := range cells {
		start = max(start, end)
		cells[c] = min(start, limit)
	}
	return cells
}

// markEnds stores, for each child of one node that has keys, the position after
// its last. This is the only loop of the build that visits every key, so it
// repeats node.child without the clamps, which a node's own keys do not need.
func markEnds[E Number](ends []uint32, keys []E, from int, low, scale uint64) {
	for i, key := range keys[from:] {
		hi, lo := bits.Mul64(rank(key)-low, scale)
		ends[hi+lo>>63] = uint32(from + i + 1)
	}
}
