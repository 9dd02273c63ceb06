package index

import (
	"math"
	"slices"
	"sort"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// This file builds a table with segments, for skewed keys. It adds one level after another, until the
// keys of each segment are spread evenly enough for cells.
//
// Each level has narrower parts where the keys are dense, for two reasons: a segment covers only its own keys, and
// it has parts in proportion to their number. So one level suits a smooth curve, an outlier or clusters
// that lie far apart, and a few more suit bursts or keys of many orders of magnitude.

// BenchmarkSkewed chose these.
const (
	// Under skewedKeys keys a tree stays in cache, and is as fast as one level of segments. Under deepKeys,
	// a batch is faster in the tree than in several levels.
	skewedKeys = 1 << 18
	deepKeys   = 3 << 19

	// A level has a segment for about every segmentKeys keys. Beyond levelSegments segments it would
	// not stay in cache, so from there on they hold more keys.
	segmentKeys   = 1024
	levelSegments = 1 << 15

	// The builder stops at the first level with at most mostCrowding. With more than that, or with more
	// than mostLevels, a batch is faster in the tree.
	mostCrowding = 0.04
	mostLevels   = 4

	// The range of a segment leaves out 1/outlierShare of its keys at each end, so that outliers do not widen
	// every part. Those keys go to the first and the last part. On the last level that crowds two cells, so
	// there the outliers are left out only if that halves the range.
	outlierShare = 256

	segmentSamples = 512
)

// A level is some segments, and their keys: segment j has those from starts[j] to starts[j+1]. The last segment
// has none. A level reads its n keys through a function, so that a program compiles its code once, and not for
// each type of key.
type level struct {
	n, keyBytes int
	ordinal     func(i int) uint64  // of the key at position i
	differ      func(i, j int) bool // whether the keys at two positions have different bits

	starts   []int
	segments []arch.Segment
	parts    int // how many the segments have

	depth int            // 1 for the level under the root
	above []arch.Segment // those of the levels above this one
}

// newSegmented returns a table with segments, and reports whether one suits the keys.
func newSegmented[E order.Number](keys []E) (_ sizedTable, ok bool) {
	n := len(keys)
	root := newRoot(keys[n/outlierShare], keys[n-1-n/outlierShare], n/keysPerSegment(n))
	builder := roundedUp[E](root)
	l := level{
		n:        n,
		keyBytes: kind.SizeOf[E](),
		ordinal:  func(i int) uint64 { return ordinal(keys[i]) },
		differ:   func(i, j int) bool { return kind.Bits(keys[i]) != kind.Bits(keys[j]) },
		starts:   split([]int{0}, n, rootParts[E](&builder)+1, func(i int) int { return rootPart(&builder, keys[i]) }),
	}
	if !l.addLevels() {
		return sizedTable{}, false
	}
	segments, segmentBytes := grow.Allocate[arch.Segment](len(l.above) + len(l.segments))
	copy(segments, l.above)
	copy(segments[len(l.above):], l.segments)
	cells, bytes := grow.Allocate[uint32](l.parts + 1)
	for j, s := range l.segments {
		setEnds(cells[1:], s, keys, l.starts[j], l.starts[j+1])
	}
	fillGaps(cells, n)
	root.Depth = l.depth
	arch.Attach(&root, keys, segments, cells)
	return sizedTable{root, segmentBytes + bytes}, true
}

func keysPerSegment(n int) int { return max(segmentKeys, n/levelSegments) }

// addLevels adds levels of segments until the keys of each segment are spread evenly enough for cells, and
// leaves the last level in l. It reports false if the levels that it may add are not enough.
func (l *level) addLevels() bool {
	levels := 1
	if l.n >= deepKeys {
		levels = mostLevels
	}
	before := 1.0 // the crowding of the level above
	for {
		// Try this level as the last.
		l.depth++
		l.starts = append(l.starts, l.n)
		segments := len(l.above) + len(l.starts) - 1
		l.divide(0, l.keysPerCell(segments), true)
		share := l.crowding()
		if share <= mostCrowding {
			return true
		}
		left := levels - l.depth
		if left == 0 || share-(before-share)*float64(left) > mostCrowding { // at this rate, more levels would not do
			return false
		}
		before = share
		l.divide(segments, keysPerSegment(l.n), false)
		l.above = append(l.above, l.segments...)
		l.starts = l.startsOfParts()
	}
}

// keysPerCell returns the least number of keys for each cell with which the table stays within an eighth of
// the memory of the keys. It allows one extra cell for each segment, since divide rounds their number up.
func (l *level) keysPerCell(segments int) int {
	const rounding = 8 << 10 // that the allocator may add
	segmentBytes := segments * (kind.SizeOf[arch.Segment]() + cellBytes)
	cells := (l.n/8*l.keyBytes - segmentBytes - rounding) / cellBytes
	return l.n/cells + 1
}

func ordinal[E order.Number](key E) uint64 {
	if kind.IsFloat[E]() {
		return arch.FloatOrdinal(key)
	}
	return arch.IntegerOrdinal(key)
}

// divide makes a segment for each range of l.starts, with a part for about every keysPerPart keys, and sets
// l.segments and l.parts. It numbers the parts from first on. Cells says whether l is the last level, whose
// parts are cells.
//
// A segment without keys has no part of its own, and leads to the next segment's first. So l.parts
// includes one last part that belongs to no segment.
func (l *level) divide(first, keysPerPart int, cells bool) {
	l.segments = make([]arch.Segment, len(l.starts)-1)
	l.parts = 0
	for j := range l.segments {
		s := &l.segments[j]
		s.First = uint32(first + l.parts)
		count := l.starts[j+1] - l.starts[j]
		if count == 0 {
			continue
		}
		low, width := l.rangeOf(j, count/outlierShare)
		if wholeLow, wholeWidth := l.rangeOf(j, 0); cells && wholeWidth/2 <= width {
			low = wholeLow
			width = wholeWidth
		}
		last := count / keysPerPart
		if width < uint64(last) && low > 0 {
			// Give each value a part, and one more to the next value, which an upper bound seeks.
			s.Low = low - 1
			s.Scale = partPerValue
			s.Last = uint32(width + 1)
		} else {
			s.Low = low
			s.Scale = min(scale(width, last+1), partPerValue-1)
			s.Last = uint32(last)
		}
		l.parts += int(s.Last) + 1
	}
	l.parts++
}

// rangeOf returns the least ordinal of segment j and the distance to its greatest. It ignores the given
// number of outliers at each end.
func (l *level) rangeOf(j, outliers int) (low, width uint64) {
	low = l.ordinal(l.starts[j] + outliers)
	high := l.ordinal(l.starts[j+1] - 1 - outliers)
	return low, max(high, low) - low
}

// With the scale partPerValue, which is just under 1, the ordinal Low+1 gets part 0, Low+2 part 1, and so on.
const partPerValue = math.MaxUint64

// startsOfParts returns where the keys of each part of each segment start, and then l.n.
func (l *level) startsOfParts() []int {
	starts := []int{0}
	for j, s := range l.segments {
		if l.starts[j] < l.starts[j+1] {
			partOf := func(i int) int { return arch.Part(s, l.ordinal(i)) - int(s.First) }
			starts = split(starts, l.starts[j+1], int(s.Last)+1, partOf)
		}
	}
	return starts
}

// split divides the positions from the last of starts up to n into parts, and appends the end of each.
func split(starts []int, n, parts int, partOf func(i int) int) []int {
	from := starts[len(starts)-1]
	reach := 1
	for part := range parts - 1 {
		inPart := func(i int) bool { return partOf(i) <= part }
		if from < n && inPart(from) {
			lo, hi := order.Gallop(from+1, n, uint64(reach), inPart)
			end := lo + sort.Search(hi-lo, func(i int) bool { return !inPart(lo + i) })
			reach = (end-from)/8*9 + 1 // the next part is likely to be about as long
			from = end
		}
		starts = append(starts, from)
	}
	return append(starts, n)
}

// crowding estimates the share of keys that lie beyond the window of their cell.
func (l *level) crowding() float64 {
	crowded := 0
	for k := range segmentSamples {
		i := sample(k, l.n)
		next, _ := slices.BinarySearch(l.starts, i+1)
		s := l.segments[next-1]
		// The key at i is beyond its window if the key at back has the same cell. Back is a window earlier, and
		// rounded up to a position that setEnds looks at.
		back := (i - arch.WindowKeys) | (l.keyBytes - 1)
		if back < l.starts[next-1] || arch.Part(s, l.ordinal(back)) != arch.Part(s, l.ordinal(i)) {
			continue
		}
		// Where each ordinal has a cell, a lookup finds the start of a run however long that is. But subnormal
		// floats differ, and share one ordinal.
		if s.Scale != partPerValue || l.differ(back, i) {
			crowded++
		}
	}
	return float64(crowded) / segmentSamples
}

// setEnds records in ends where the keys of each cell of s end, rounded down to an aligned position. The keys
// of s are keys[from:to].
//
// A position is aligned if its address is a multiple of step keys, where step is 4 for keys of 4 bytes and 8
// for keys of 8. An aligned window touches fewer cache lines, and the builder need only look at one key in
// step. But the rounding uses up part of the window, so the table needs more cells. A table of 8-byte keys
// has memory for twice as many cells, and so can round further.
//
//go:noinline
func setEnds[E order.Number](ends []uint32, s arch.Segment, keys []E, from, to int) {
	step := kind.SizeOf[E]()
	keys = keys[:to]
	first := from + step - 1 - arch.Misalignment(keys[from:], step)
	for i := first; uint(i) < uint(len(keys)); i += step {
		if kind.IsFloat[E]() { // as in ordinal, which does not inline
			ends[arch.Part(s, arch.FloatOrdinal(keys[i]))] = uint32(i + 1)
		} else {
			ends[arch.Part(s, arch.IntegerOrdinal(keys[i]))] = uint32(i + 1)
		}
	}
}
