package arch

import (
	"math/bits"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// A Table divides the range of the keys into cells of equal width, and stores the position at which
// each cell's keys start. A lookup computes the cell of its key, and counts the WindowKeys keys from
// that position. Package index builds tables, for keys of 4 or 8 bytes.
//
// Lookups do not check the positions in Cells, so users of the library must not be able to write them.
type Table struct {
	Keys  unsafe.Pointer
	Cells unsafe.Pointer // a uint32 position for each cell

	// The least and the greatest key, and the number of cells per unit of value. For floats these hold
	// the bits of float64s. For integers, Scale is a fraction of 2^64.
	Low, High, Scale uint64
}

// IntegerCell returns the index of the cell for key. The index never falls as key rises, and keys
// outside the range get the first or the last cell.
func IntegerCell[E Key](t *Table, key E) int {
	// Subtracting in unsigned arithmetic of the key's size is right for signed keys too.
	clamped, low := max(key, kind.FromInt[E](int64(t.Low))), t.Low
	offset := uint64(*(*uint32)(unsafe.Pointer(&clamped)) - uint32(low))
	if unsafe.Sizeof(key) == 8 {
		offset = *(*uint64)(unsafe.Pointer(&clamped)) - low
	}
	c, _ := bits.Mul64(min(offset, t.High-low), t.Scale)
	return int(c)
}

// FloatCell is IntegerCell for floats. One function for both would not inline.
func FloatCell[E Key](t *Table, key E) int {
	v, low, high := float64(*(*float32)(unsafe.Pointer(&key))), *(*float64)(unsafe.Pointer(&t.Low)), *(*float64)(unsafe.Pointer(&t.High))
	if unsafe.Sizeof(key) == 8 {
		v = *(*float64)(unsafe.Pointer(&key))
	}
	if !(v > low) {
		return 0
	}
	if v > high {
		v = high
	}
	return int((v - low) * *(*float64)(unsafe.Pointer(&t.Scale)))
}

// LookupLanes sets each lane of l to the number that Lookup returns for its key, and reports
// whether any of those is negative.
func LookupLanes[E Key](t *Table, l *Lanes[E]) bool { return lookupLanes(t, l) }

// Lookup returns the number of keys in t that are less than key, or 0 for a NaN, and whether the next
// key equals key. If the answer lies beyond the cell's window, it returns ^end, where end is the
// position after the window.
//
// Lookup has no assembly: a routine that counted in vectors ran at 0.85 of its speed, because the call
// takes more instructions than the vectors save.
func Lookup[E Key](t *Table, key E) (i int, found bool) {
	size, cell := kind.SizeOf[E](), IntegerCell(t, key)
	if kind.IsFloat[E]() {
		cell = FloatCell(t, key)
	}
	i = int(load[uint32](t.Cells, 4*cell))
	i += 4 * count3(unsafe.Add(t.Keys, (i+3)*size), 4*size, key)
	i += count3(unsafe.Add(t.Keys, i*size), size, key)
	next := load[E](t.Keys, i*size)
	if next < key {
		return ^(i + 1), false
	}
	return i, next == key
}

func lookupLanesGo[E Key](t *Table, l *Lanes[E]) (crowded bool) {
	size, at := kind.SizeOf[E](), l.At[:l.N]
	for j, key := range l.Keys[:len(at)] {
		cell := IntegerCell(t, key)
		if kind.IsFloat[E]() {
			cell = FloatCell(t, key)
		}
		at[j] = int(load[uint32](t.Cells, 4*cell)) * size
	}
	var less [MaxLanes]uint8
	countWindows(&less, t.Keys, at, &l.Keys)
	for j, window := range at {
		if at[j] = int(uint(window)/uint(size)) + int(less[j]); int(less[j]) == WindowKeys {
			at[j], crowded = ^at[j], true
		}
	}
	return crowded
}

// Attach gives t its keys and its cells. Each cell must hold the start of a whole window of the keys.
func Attach[E Key](t *Table, keys []E, cells []uint32) { t.Keys, t.Cells = data(keys), data(cells) }
