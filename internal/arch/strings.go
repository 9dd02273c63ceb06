package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// TextBytes is how many bytes of a string the routines compare at once. They may read that
	// many from the start of a shorter one, if all are within its page.
	TextBytes = 32
	pageBytes = 4096

	// A key of over longText bytes is left to Go, which can yield between comparisons.
	longText = 1024
)

// Strings is a view of the headers of strings. A slice's header starts as a string's does.
type Strings = View[AnyStride, string]

// StringsAt returns a view of n headers at a stride.
func StringsAt(first unsafe.Pointer, n, stride int) Strings { return Strings{first, n, stride} }

// CanClimbTo reports whether ClimbStrings and ClimbRecords may run for key. They hold its
// start in a vector.
func CanClimbTo(key string) bool {
	return bisectStringsExists && bisectRecordsExists && level >= levelVector &&
		uint(len(key)-1) < longText && (len(key) >= TextBytes || uintptr(unsafe.Pointer(unsafe.StringData(key)))%pageBytes <= pageBytes-TextBytes)
}

// ClimbStrings returns the number of strings in v that come before key, times the stride, and
// if the next is not less, whether it equals key. A string comes before if it is less, or if
// it equals key and limit is more than their length. Like Climb, it inlines.
func ClimbStrings(v Strings, key string, limit int) (at int, found bool) {
	return bisectStringsInVectors(v.first, v.n, v.stride, unsafe.Pointer(unsafe.StringData(key)), len(key), limit)
}

// ClimbRecords is ClimbStrings for the records of w, each cut to the length of key. They must
// have that many bytes, and at least TextBytes.
func ClimbRecords(w Words, key string, limit int) (at int, found bool) {
	return bisectRecordsInVectors(w.first, w.N, w.Stride, unsafe.Pointer(unsafe.StringData(key)), len(key), limit)
}

// SuitLanes reports whether BisectStringLanes may take keys.
func SuitLanes(keys []string) bool {
	for _, key := range keys {
		if len(key) > longText {
			return false
		}
	}
	return true
}

// BisectStringLanes sets pos[j] to one side of the key of lane j in v.
func BisectStringLanes(pos []int, l *Lanes[string], v Strings, side Side) {
	clear(l.At[:l.N])
	for m := uint(v.n) + 1; m > 1; {
		step := nearHalf(m)
		m -= step
		stepStrings(l, unsafe.Add(v.first, int(step-1)*v.stride), int(step)*v.stride, (int(nearHalf(m))-int(step))*v.stride, side)
	}
	Positions(pos, l, v)
}

// stepStringsGo is as stepWordsGo. It reads the first byte of every probe before it compares
// any, so that their cache misses overlap.
func stepStringsGo(l *Lanes[string], probes unsafe.Pointer, step, _ int, side Side) {
	var firsts [MaxLanes]byte
	for j, at := range l.At[:l.N] {
		if s := load[string](probes, at); s != "" {
			firsts[j] = s[0]
		}
	}
	for j, at := range l.At[:l.N] {
		s, key := load[string](probes, at), l.Keys[j]
		if s != "" && key != "" && firsts[j] != key[0] {
			l.At[j] = at + step*order.OneIf(firsts[j] < key[0])
		} else {
			l.At[j] = at + step*order.OneIf(order.Before(s, key, side))
		}
	}
}
