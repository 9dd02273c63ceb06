package index

import (
	"math"
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	cellBytes = 4

	// Crowding is the share of keys that lie beyond the window of their cell. Each such key costs a
	// second search. With up to someCrowding a table still beats the tree, in batches too. A smaller
	// table stays in cache better, so a table has only the cells that it needs to reach littleCrowding
	// (BenchmarkThroughput).
	someCrowding   = 1.0 / 8
	littleCrowding = 1.0 / 200

	crowdingSamples = 2048

	// The root takes a scale of at most mostScale. Then no subnormal float can change a key's part, so a
	// table serves threads that flush subnormals and threads that do not.
	mostScale = 1 << 60
)

// A sizedTable is a table, and the bytes of heap that it holds.
type sizedTable struct {
	arch.Table
	bytes int
}

// newTable returns a table over keys, and reports whether one suits them.
func newTable[E order.Number](keys []E) (_ sizedTable, ok bool) {
	if kind.SizeOf[E]() < cellBytes || uint64(len(keys)) > math.MaxUint32 {
		return sizedTable{}, false
	}
	// Try a root alone, with ever more cells, until they would take over an eighth of the keys' memory.
	var root arch.Table
	densest := 8 * cellBytes / kind.SizeOf[E]()
	share := 1.0
	for keysPerCell := 12; keysPerCell >= densest && share > littleCrowding; keysPerCell -= 4 {
		root = newRoot(keys[0], keys[len(keys)-1], len(keys)/keysPerCell)
		share = crowding(&root, keys)
	}
	switch {
	case share <= someCrowding:
		return withCells(root, keys), true
	case len(keys) >= skewedKeys:
		return newSegmented(keys)
	}
	return sizedTable{}, false
}

// roundedUp returns the copy of root that a builder uses to assign the sorted keys to parts.
//
// The part of a float depends on the rounding mode, which C code can change for a thread. A lookup may start too
// early, but never too late. So the builder's root has a slightly greater scale, with which no key gets an earlier
// part than it gets in a lookup, whatever the modes of the two. Each of the few roundings errs by 2^-52 at most.
func roundedUp[E order.Number](root arch.Table) arch.Table {
	if kind.IsFloat[E]() {
		root.Scale = math.Float64bits(math.Float64frombits(root.Scale) * (1 + 0x1p-48))
	}
	return root
}

func rootPart[E order.Number](x *arch.Table, key E) int {
	if kind.IsFloat[E]() {
		return arch.FloatPart(x, key)
	}
	return arch.IntegerPart(x, key)
}

// rootParts returns how many parts root has. Root must come from roundedUp, so that the count covers any
// lookup.
func rootParts[E order.Number](root *arch.Table) int { return rootPart(root, order.Greatest[E]()) + 1 }

// newRoot returns a table that has only a root, whose parts are numbered from 0 to at most last.
func newRoot[E order.Number](low, high E, last int) (x arch.Table) {
	if kind.IsFloat[E]() {
		const limit = math.MaxFloat64 / 4 // so that the range is finite
		from := max(float64(low), -limit)
		to := min(float64(high), limit)
		if from < to {
			x.Low = math.Float64bits(from)
			x.High = math.Float64bits(to)
			x.Scale = math.Float64bits(min(float64(last)/(to-from), mostScale))
		}
		return x
	}
	x.Low = uint64(low)
	x.High = uint64(max(low, high))
	x.Scale = scale(x.High-x.Low, last)
	return x
}

// scale returns last/width as a fraction of 2^64, or the greatest such fraction if last/width is 1 or more.
func scale(width uint64, last int) uint64 {
	if width <= uint64(last) {
		return math.MaxUint64
	}
	fraction, _ := bits.Div64(uint64(last), 0, width)
	return fraction
}

// sample returns the position of sample j among n keys.
func sample(j, n int) int {
	// The multiples of the golden ratio spread evenly, and follow no period in the keys.
	const golden = 0x9e3779b97f4a7c15 // 2^64 over that ratio
	i, _ := bits.Mul64(uint64(j)*golden, uint64(n))
	return int(i)
}

// crowding estimates the share of keys that lie a window or more into their part of the root.
func crowding[E order.Number](x *arch.Table, keys []E) float64 {
	crowded := 0
	samples := min(crowdingSamples, len(keys)/32+32)
	for j := range samples {
		i := sample(j, len(keys)-arch.WindowKeys)
		crowded += order.OneIf(rootPart(x, keys[i]) == rootPart(x, keys[i+arch.WindowKeys]))
	}
	return float64(crowded) / float64(samples)
}

// withCells completes a table without segments.
func withCells[E order.Number](root arch.Table, keys []E) sizedTable {
	builder := roundedUp[E](root)
	cells, bytes := grow.Allocate[uint32](rootParts[E](&builder) + 1)
	ends := cells[1:]
	for i, key := range keys {
		if kind.IsFloat[E]() { // as in rootPart, which does not inline
			ends[arch.FloatPart(&builder, key)] = uint32(i + 1)
		} else {
			ends[arch.IntegerPart(&builder, key)] = uint32(i + 1)
		}
	}
	fillGaps(cells, len(keys))
	arch.Attach(&root, keys, nil, cells)
	return sizedTable{root, bytes}
}

// fillGaps sets each cell to the position at which its window starts, among n keys. On entry, each cell
// holds the end of the cell before it, or 0 if that one is empty.
func fillGaps(cells []uint32, n int) {
	start := uint32(0)
	limit := uint32(n - arch.WindowKeys)
	for c, end := range cells {
		start = max(start, end)
		cells[c] = min(start, limit)
	}
}
