package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// GroupKeys is how many keys sought Tally and Merge compare at once.
	GroupKeys = 16

	// mergeReach is how far the answers of one group may spread in Merge. It fits the
	// counts of one-byte keys.
	mergeReach = 128

	// MostTallied is the most sorted keys that Tally takes. Their count fits a lane of one byte.
	MostTallied = 127

	// callKeys bounds the work of one call of assembly.
	callKeys = 1024
)

// Tally sets pos[j] to one side of keys[j] in s, by comparing it with every key
// there. A NaN gets 0. There must be from 1 to MostTallied keys in s, and the others
// must come in whole groups. It reads each group before it writes its answers, and
// returns how many keys it has answered.
func Tally[E Key](pos []int, s, keys []E, side Side) (done int) {
	n := min(len(keys), callKeys)
	tally(pos[:n], s, keys[:n], side)
	return n
}

func tallyGo[E Key](pos []int, s, keys []E, side Side) {
	for j, key := range keys {
		i := 0
		for _, v := range s {
			i += order.OneIf(order.Before(v, key, side))
		}
		pos[j] = i
	}
}

// Merge sets pos[j] to one side of keys[j] in v, by walking through both. It starts
// at position from, which must not be past the first answer. It returns how many it
// has set, and stops a little before any NaN, fall or long leap in keys, and before
// the end of either slice. It reads each group before it writes its answers.
func Merge[E Key](pos []int, v View[AnyStride, E], keys []E, from int, side Side) int {
	n := min(len(keys), callKeys+1)
	if v.Adjacent() {
		return merge(pos[:n], v.Slice(), keys[:n], from, side)
	}
	return mergeStrided(pos[:n], v, keys[:n], from, side)
}

func mergeGo[E Key](pos []int, s, keys []E, from int, side Side) int {
	return mergeStrided(pos, StridedOf(s), keys, from, side)
}

func mergeStrided[E Key](pos []int, v View[AnyStride, E], keys []E, from int, side Side) (done int) {
	for done+1 < len(keys) && v.n-from >= 4 {
		n := inStep(pos[done:], v.Window(from, v.n-from), keys[done:len(keys)-1], from, side)
		if done, from = done+n, from+n; n > 0 && !order.Before(v.At(from-1), keys[done], side) {
			break // the keys fall
		}
		for end := min(done+2*GroupKeys, len(keys)-1); done < end; done++ {
			key, ok := keys[done], keys[done] <= keys[done+1]
			if side == order.Upper && ok {
				key, ok = kind.Next(key)
			}
			// Four keys at a time, so that most keys sought take no branch.
			for limit := from + min(mergeReach/4, v.n-4-from); ; from += 4 {
				if !ok || from > limit {
					return done
				}
				if !(v.At(from+3) < key) {
					break
				}
			}
			from += count3(unsafe.Add(v.first, from*v.stride), v.stride, key)
			pos[done] = from
		}
	}
	return done
}

// inStep answers keys for as long as each answer is one place after the last, as when two
// series have the same rhythm. V starts at position from. It returns how many.
func inStep[E Key](pos []int, v View[AnyStride, E], keys []E, from int, side Side) (j int) {
	keys = keys[:min(len(keys), v.n-1)]
	pos = pos[:len(keys)]
	p, last := v.first, v.At(0)
	if side == order.Upper {
		for ; j < len(keys); j++ {
			p = unsafe.Add(p, v.stride)
			next, key := *(*E)(p), keys[j]
			if !(last <= key && key < next) {
				break
			}
			pos[j], last = from+j+1, next
		}
		return j
	}
	for ; j < len(keys); j++ {
		p = unsafe.Add(p, v.stride)
		next, key := *(*E)(p), keys[j]
		if !(last < key && key <= next) {
			break
		}
		pos[j], last = from+j+1, next
	}
	return j
}
