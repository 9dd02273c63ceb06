package arch

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// A Table leads from a key to a window of WindowKeys sorted keys by arithmetic alone. Its root divides
// the range of the keys into parts of equal width. For evenly spread keys each part is a cell, which
// holds the position at which its keys start. A lookup counts the WindowKeys keys from that position.
//
// For skewed keys, each part is instead a Segment, which divides the range of its own keys again, into
// a number of parts in proportion to those keys. Every lookup passes Depth levels of segments, and
// the parts of the last level are cells. Package index builds tables, for keys of 4 or 8 bytes.
//
// Invariant: every key before a cell's position is less than any key that leads to that cell, in any rounding mode.
//
// Lookups do not check the segments or the cells, so users of the library must not be able to write them.
type Table struct {
	Keys  address
	Cells address // a uint32 position for each cell

	// The root's least and greatest key, and its number of parts per unit of value. For floats these hold
	// the bits of float64s. For integers, Scale is a fraction of 2^64.
	Low, High, Scale uint64

	Depth    int
	Segments address // all levels in one array, which starts with the parts of the root
}

// A Segment divides a range of ordinals into parts of equal width.
type Segment struct {
	Low, Scale  uint64 // as in Table
	First, Last uint32 // the index of its first part, and how many follow that one
}

// Part returns the index of the part for an ordinal. One outside the range gets the first or the last.
func Part[U ~uint64](s Segment, ordinal U) int {
	if uint64(ordinal) < s.Low {
		return int(s.First)
	}
	part, _ := bits.Mul64(uint64(ordinal)-s.Low, s.Scale)
	return int(s.First) + int(min(part, uint64(s.Last)))
}

// IntegerOrdinal maps integers to uint64s in the same order.
func IntegerOrdinal[E Key](key E) uint64 {
	bits := uint64(*(*uint32)(unsafe.Pointer(&key)))
	if unsafe.Sizeof(key) == 8 {
		bits = *(*uint64)(unsafe.Pointer(&key))
	}
	if minusOne := rune(-1); E(minusOne) < E('\x00') { // kind.IsSigned
		bits ^= 1 << (8*unsafe.Sizeof(key) - 1)
	}
	return bits
}

// FloatOrdinal is IntegerOrdinal for floats other than NaN. The ordinal rises evenly between any two
// powers of two. Subnormals get the ordinal of zero, which they equal in a thread that flushes them.
func FloatOrdinal[E Key](key E) uint64 {
	bits := int64(*(*uint32)(unsafe.Pointer(&key))) << 32
	exponent := int64(0xff << 55)
	if unsafe.Sizeof(key) == 8 {
		bits = *(*int64)(unsafe.Pointer(&key))
		exponent = 0x7ff << 52
	}
	if bits&exponent == 0 {
		return 1 << 63
	}
	return uint64(bits ^ (bits>>63 | math.MinInt64))
}

// IntegerPart returns the index of the root's part for key. A key outside the range gets the first or
// the last.
func IntegerPart[E Key](t *Table, key E) int {
	// Subtracting in unsigned arithmetic of the key's size is right for signed keys too.
	clamped := max(key, (E /* vet */)(int64(t.Low)))
	low := t.Low
	offset := uint64(*(*uint32)(unsafe.Pointer(&clamped)) - uint32(low))
	if unsafe.Sizeof(key) == 8 {
		offset = *(*uint64)(unsafe.Pointer(&clamped)) - low
	}
	c, _ := bits.Mul64(min(offset, t.High-low), t.Scale)
	return int(c)
}

// FloatPart is IntegerPart for floats. One function for both would not inline.
func FloatPart[E Key](t *Table, key E) int {
	var v float64
	if unsafe.Sizeof(key) == 8 { // to read a key at the other size, the compiler would keep it in memory
		v = *(*float64)(unsafe.Pointer(&key))
	} else {
		v = float64(*(*float32)(unsafe.Pointer(&key)))
	}
	low := *(*float64)(unsafe.Pointer(&t.Low))
	high := *(*float64)(unsafe.Pointer(&t.High))
	if !(v > low) {
		return 0
	}
	if v > high {
		v = high
	}
	return int((v - low) * *(*float64)(unsafe.Pointer(&t.Scale)))
}

// SegmentAt returns the segment of the given index, which must come from a part of t.
func SegmentAt[I ~int](t *Table, i I) Segment {
	return *(*Segment)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Segments)), int(i)*int(unsafe.Sizeof(Segment{}))))
}

// StartOf returns the position of the window of a cell. The index of the cell must come from a part of t, or
// follow such an index.
func StartOf[I ~int](t *Table, cell I) int {
	return int(*(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Cells)), 4*int(cell))))
}

// CellOf returns the index of the cell that key leads to.
func CellOf[E Key](t *Table, key E) int {
	cell := IntegerPart(t, key)
	ordinal := IntegerOrdinal(key)
	if kind.IsFloat[E]() {
		cell = FloatPart(t, key)
		ordinal = FloatOrdinal(key)
		if key != key { // a NaN comes before every other key
			ordinal = 0
		}
	}
	for range t.Depth {
		cell = Part(SegmentAt(t, cell), ordinal)
	}
	return cell
}

// LookupLanes sets each lane of l to the number of keys in t that are less than its key, or to 0 for a NaN. If that
// answer lies beyond the window of the key's cell, the cell is crowded. LookupLanes then sets the lane to ^end, where
// end is the position after the window, and reports true.
func LookupLanes[E Key](t *Table, l *Lanes[E]) (crowded bool) { return lookupLanes(t, l) }

func lookupLanesGo[E Key](t *Table, l *Lanes[E]) (crowded bool) {
	size := kind.SizeOf[E]()
	at := l.At[:l.N]
	for j, key := range l.Keys[:len(at)] {
		cell := IntegerPart(t, key)
		if kind.IsFloat[E]() {
			cell = FloatPart(t, key)
		}
		if t.Depth > 0 {
			cell = CellOf(t, key)
		}
		at[j] = StartOf(t, cell) * size
	}
	var less [MaxLanes]uint8
	countWindows(&less, data(t.Keys), at, &l.Keys)
	for j, window := range at {
		at[j] = int(uint(window)/uint(size)) + int(less[j])
		if int(less[j]) == WindowKeys {
			at[j] = ^at[j]
			crowded = true
		}
	}
	return crowded
}

// Attach gives t its memory. Each cell must hold the start of a whole window of the keys, and no key may
// lead to the last cell.
func Attach[E Key](t *Table, keys []E, segments []Segment, cells []uint32) {
	t.Keys = addressOf(keys)
	t.Segments = addressOf(segments)
	t.Cells = addressOf(cells)
}
