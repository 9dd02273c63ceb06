package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// UniteBlock is how many keys of each list Unite compares at once.
const UniteBlock = 8

// UnitesInVectors reports whether Unite has a routine, as for numbers of over one byte.
func UnitesInVectors[E Key]() bool {
	return HasGroupRoutines() && kind.SizeOf[E]() > 1 && !kind.IsString[E]()
}

// Unite merges the first numbers of a and b into room, and is fastest if a is the longer. It leaves
// out each key that equals the one before it; last stands before the first. It returns how many keys
// it has kept, and how many of each list it has passed.
//
// Each list must have a block. It stops when one has less than that left, or when room,
// which must be whole blocks, is about full. It may write to all of room.
func Unite[E Key](room, a, b []E, last E) (kept, passedA, passedB int) {
	return unite(room, a, b, last)
}

// uniteGo takes no branch on the keys. Each step keeps those of four keys of a that are less
// than the next of b, and if those are not all four, that one too.
func uniteGo[E Key](room, a, b []E, last E) (kept, i, j int) {
	size := kind.SizeOf[E]()
	for kept+UniteBlock <= len(room) && len(a)-i >= UniteBlock && j < len(b) {
		from, to, key := unsafe.Add(data(a), i*size), unsafe.Add(data(room), kept*size), b[j]
		*(*[4]E)(to) = *(*[4]E)(from)
		less := count4(from, size, key)
		*(*E)(unsafe.Add(to, less*size)) = key
		taken := 1 - less>>2
		i, j, kept = i+less, j+taken, kept+less+taken&order.OneIf(load[E](from, less*size) != key)
	}
	// That has dropped the keys that both lists have, but not the repeats within a list.
	for n, key := range room[:kept] {
		if key == last {
			return n + dropRepeats(room[n:kept], last), i, j
		}
		last = key
	}
	return kept, i, j
}

// dropRepeats moves to the front each of keys that differs from the one before it, and returns how many.
func dropRepeats[E Key](keys []E, last E) (n int) {
	for _, key := range keys {
		keys[n] = key
		n, last = n+order.OneIf(key != last), key
	}
	return n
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
