package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// UniteGroup is how many keys of each list Unite compares at once.
const UniteGroup = 8

// UnitesInVectors reports whether Unite has a routine, as for numbers of over one byte.
func UnitesInVectors[E Key]() bool {
	return HasGroupRoutines() && kind.SizeOf[E]() > 1 && !kind.IsString[E]()
}

// Unite merges the first numbers of a and b into room, and is fastest if a is the longer list. It
// skips each key that equals the key before it, where last counts as the key before the first. It
// returns how many keys it kept, and how many keys of each list it consumed.
//
// Each list must have at least UniteGroup keys, and len(room) must be a multiple of UniteGroup. Unite
// may stop once a list has fewer keys than that left, or room is nearly full. It may write to all of
// room, past the keys that it keeps. Even if a list is unsorted, it keeps every value that it consumes,
// but it may then consume nothing.
func Unite[E Key](room, a, b []E, last E) (kept, passedA, passedB int) {
	return unite(room, a, b, last)
}

// uniteGo merges without branching on the keys. Each step takes, of the next four keys of a, those
// that are less than b[j]. If fewer than four are, it also takes b[j].
func uniteGo[E Key](room, a, b []E, last E) (kept, i, j int) {
	size := kind.SizeOf[E]()
	for kept+UniteGroup <= len(room) && len(a)-i >= UniteGroup && j < len(b) {
		from := unsafe.Add(data(a), i*size)
		to := unsafe.Add(data(room), kept*size)
		key := b[j]
		*(*[4]E)(to) = *(*[4]E)(from)
		less := count4(from, size, key)
		*(*E)(unsafe.Add(to, less*size)) = key
		taken := 1 - less>>2 // 1 unless all four are less
		i += less
		j += taken
		kept += less + taken&order.OneIf(load[E](from, less*size) != key)
	}
	// The loop dropped the keys that both lists have, but not the repeats within one list.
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
		n += order.OneIf(key != last)
		last = key
	}
	return n
}

// CopyDistinct copies keys[1:] into room until a key equals the key before it, and returns how many it
// copied. It may stop early, and writes nothing past those keys.
func CopyDistinct[E Key](room, keys []E) int {
	return copyDistinct(room, keys, min(len(room), len(keys)-1, 8*callKeys))
}

func copyDistinctGo[E Key](room, keys []E, n int) int {
	last := keys[0]
	room = room[:n]
	for i, key := range keys[1:][:n] {
		if kind.Same(key, last) {
			return i
		}
		room[i] = key
		last = key
	}
	return n
}
