package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// UniteBlock is how many keys of each list Unite compares at once.
	UniteBlock = 8

	// CopyBlock is the fewest keys that repay a call of CopyDistinct (BenchmarkUnion).
	CopyBlock = 12
)

// UnitesInVectors reports whether Unite has a routine, as for numbers of over one byte.
func UnitesInVectors[E Key]() bool {
	return groupRoutines && level >= levelVector && order.SizeOf[E]() > 1
}

// UniteLimit returns how many keys a leap must pass to beat merging (BenchmarkUnion).
func UniteLimit[E Key]() int {
	switch {
	case order.IsString[E]():
		return 8
	case !UnitesInVectors[E]():
		return 24
	case order.SizeOf[E]() == 8:
		return 48
	}
	return 96
}

// Unite merges the first numbers of a and b into room, best if a has the more. It leaves out
// one of two that are equal across the lists, and in vectors any other repeat, of last too.
// It returns how many it has kept, and how many of each list it has passed.
//
// Each list must have a block. It stops when one has less than that left, or when room,
// which must be whole blocks, is about full. It may write to all of room.
func Unite[E Key](room, a, b []E, last E) (kept, passedA, passedB int) {
	return unite(room, a, b, last)
}

// uniteGo takes no branch on the keys. Each step keeps those of four keys of a that are less
// than the next of b, and if those are not all four, that one too.
func uniteGo[E Key](room, a, b []E, _ E) (kept, i, j int) {
	size := order.SizeOf[E]()
	for kept+UniteBlock <= len(room) && len(a)-i >= UniteBlock && j < len(b) {
		from, to, key := unsafe.Add(data(a), i*size), unsafe.Add(data(room), kept*size), b[j]
		*(*[4]E)(to) = *(*[4]E)(from)
		less := count4(from, size, key)
		*(*E)(unsafe.Add(to, less*size)) = key
		taken := 1 - less>>2
		i, j, kept = i+less, j+taken, kept+less+taken&order.OneIf(load[E](from, less*size) != key)
	}
	return kept, i, j
}

// CopyDistinct copies the keys after the first into room, for as long as each differs from the
// one before it, and returns how many. It may stop early, and writes no others.
func CopyDistinct[E Key](room, keys []E) int {
	return copyDistinct(room, keys, min(len(room), len(keys)-1, 8*callKeys))
}

func copyDistinctGo[E Key](room, keys []E, n int) int {
	last := keys[0]
	room = room[:n]
	for i, key := range keys[1:][:n] {
		if key == last {
			return i
		}
		room[i], last = key, key
	}
	return n
}
