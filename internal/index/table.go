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
)

// newTable returns a table over keys and its size in bytes, which is 0 if none suits them.
func newTable[E order.Number](keys []E) (x arch.Table, bytes int) {
	if kind.SizeOf[E]() < cellBytes || uint64(len(keys)) > math.MaxUint32 {
		return arch.Table{}, 0
	}
	// Try ever more cells, until they would take over an eighth of the keys' memory.
	densest, share := 8*cellBytes/kind.SizeOf[E](), 1.0
	for keysPerCell := 12; keysPerCell >= densest && share > littleCrowding; keysPerCell -= 4 {
		var ok bool
		if x, ok = divide(keys[0], keys[len(keys)-1], len(keys)/keysPerCell); !ok {
			return arch.Table{}, 0
		}
		share = crowding(&x, keys)
	}
	if share > someCrowding {
		return arch.Table{}, 0
	}
	// Allocate one spare cell, in case foreign code has changed a thread's rounding mode.
	cells, bytes := grow.Allocate[uint32](cell(&x, order.Greatest[E]()) + 2)
	fill(cells, x, keys)
	arch.Attach(&x, keys, cells)
	return x, bytes
}

func cell[E order.Number](x *arch.Table, key E) int {
	if kind.IsFloat[E]() {
		return arch.FloatCell(x, key)
	}
	return arch.IntegerCell(x, key)
}

// divide returns a table, without its cells, whose cells are numbered from 0 to at most
// last. It reports false if the range is empty or infinite.
func divide[E order.Number](low, high E, last int) (x arch.Table, ok bool) {
	if kind.IsFloat[E]() {
		scale := float64(last) / order.Distance(low, high)
		x.Low, x.High, x.Scale = math.Float64bits(float64(low)), math.Float64bits(float64(high)), math.Float64bits(scale)
		return x, scale > 0 && scale <= math.MaxFloat64
	}
	x.Low, x.High, x.Scale = uint64(low), uint64(high), math.MaxUint64
	if span := x.High - x.Low; span > uint64(last) {
		x.Scale, _ = bits.Div64(uint64(last), 0, span)
	}
	return x, low < high
}

// crowding estimates the share of keys that lie a window or more into their cell.
func crowding[E order.Number](x *arch.Table, keys []E) float64 {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio, whose multiples spread evenly and follow no period in the keys
	width, crowded := arch.WindowKeys, 0
	samples := min(crowdingSamples, len(keys)/32+32)
	for j := range samples {
		place, _ := bits.Mul64(uint64(j)*golden, uint64(len(keys)-width))
		i := int(place)
		crowded += order.OneIf(cell(x, keys[i]) == cell(x, keys[i+width]))
	}
	return float64(crowded) / float64(samples)
}

// fill sets each cell to the position at which its window starts. X is passed by value, so the
// compiler knows that stores to cells cannot change it, and keeps it in registers.
func fill[E order.Number](cells []uint32, x arch.Table, keys []E) {
	ends := cells[1:]
	for i, key := range keys {
		if kind.IsFloat[E]() { // as in cell, which does not inline
			ends[arch.FloatCell(&x, key)] = uint32(i + 1)
		} else {
			ends[arch.IntegerCell(&x, key)] = uint32(i + 1)
		}
	}
	// Each cell now holds the end of the cell before it, or 0 if that one is empty. Fill those gaps.
	start, limit := uint32(0), uint32(len(keys)-arch.WindowKeys)
	for c, end := range cells {
		start = max(start, end)
		cells[c] = min(start, limit)
	}
}
