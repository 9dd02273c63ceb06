package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// VectorBytes is how many bytes of a string the assembly compares at once. It may read that many
	// from the start of a shorter string, if they all lie in the same page of memory.
	VectorBytes = 32
	pageBytes   = 4096

	// A key of over longestKey bytes is left to Go, which can yield between comparisons.
	longestKey = 1024
)

// Strings is a view of the headers of strings. A slice's header starts as a string's does.
type Strings = View[AnyStride, string]

// HeadersAt returns a view of n slices of bytes at a stride. The caller guarantees that they exist.
func HeadersAt[K any](first *K, n, stride int) Strings {
	return Strings{unsafe.Pointer(first), n, stride}
}

// CanBisectFor reports whether BisectStrings and BisectLongRecords may run for key. They load the
// start of key as one vector, which must not cross into another page.
func CanBisectFor(key string) bool {
	return bisectStringsKinds != 0 && bisectLongRecordsKinds != 0 && useAssembly && uint(len(key)-1) < longestKey &&
		(len(key) >= VectorBytes || uintptr(unsafe.Pointer(unsafe.StringData(key)))%pageBytes <= pageBytes-VectorBytes)
}

// BisectStrings returns the byte offset in v of the lower bound of key if limit is len(key), and of
// the upper bound if limit is len(key)+1. For the lower bound, it also reports whether key is there.
func BisectStrings(v Strings, key string, limit int) (at int, found bool) {
	return bisectStringsInVectors(v.first, v.n, v.stride, unsafe.Pointer(unsafe.StringData(key)), len(key), limit)
}

// BisectLongRecords is BisectStrings for the records of w, each cut to the length of key. They must
// have that many bytes, and at least VectorBytes.
func BisectLongRecords(w Records, key string, limit int) (at int, found bool) {
	return bisectLongRecordsInVectors(w.first, w.N, w.Stride, unsafe.Pointer(unsafe.StringData(key)), len(key), limit)
}

// SuitLanes reports whether BisectStringLanes may take keys.
func SuitLanes(keys []string) bool {
	for _, key := range keys {
		if len(key) > longestKey {
			return false
		}
	}
	return true
}

// BisectStringLanes sets pos[j] to the lower or upper bound of the key of lane j in v.
func BisectStringLanes(pos []int, l *Lanes[string], v Strings, side Side) {
	clear(l.At[:l.N])
	for m := uint(v.n) + 1; m > 1; {
		step := nearHalf(m)
		m -= step
		probes := unsafe.Add(v.first, int(step-1)*v.stride)
		ahead := (int(nearHalf(m)) - int(step)) * v.stride
		stepStrings(l, probes, int(step)*v.stride, ahead, side)
	}
	Positions(pos, l, v)
}

// stepStringsGo is stepRecordsGo for strings. It reads the first byte of every probe before it
// compares any, so that their cache misses overlap.
func stepStringsGo(l *Lanes[string], probes unsafe.Pointer, step, _ int, side Side) {
	var firsts [MaxLanes]byte
	for j, at := range l.At[:l.N] {
		if s := load[string](probes, at); s != "" {
			firsts[j] = s[0]
		}
	}
	for j, at := range l.At[:l.N] {
		s := load[string](probes, at)
		key := l.Keys[j]
		if s != "" && key != "" && firsts[j] != key[0] {
			l.At[j] = at + step*order.OneIf(firsts[j] < key[0])
		} else {
			l.At[j] = at + step*order.OneIf(order.Before(s, key, side))
		}
	}
}
