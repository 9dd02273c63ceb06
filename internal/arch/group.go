package arch

import (
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// GroupKeys is how many keys sought Tally and Merge compare at once.
	GroupKeys = 16

	// In Merge, the answers of one group may be at most mergeReach positions apart, so that a count fits
	// in a vector lane of one byte.
	mergeReach = 128

	// MostTallied is the most sorted keys that Tally takes. Their count fits a lane of one byte.
	MostTallied = 127

	// callKeys bounds the work of one call of assembly.
	callKeys = 1024
)

// Tally sets pos[j] to the given bound of keys[j] in s, by comparing keys[j] with every key in s. A
// NaN gets 0. It returns how many keys it answered, which is at most callKeys.
//
// s must have from 1 to MostTallied keys, and len(keys) must be a multiple of GroupKeys. Pos may be
// the memory of keys, since each group is read before its answers are written.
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

// Merge sets pos[j] to the given bound of keys[j] in v, by walking forward through both. It starts at
// position from, which must not be past the first answer, and returns how many keys it answered. It
// stops shortly before a key that has no kind.Target, a descent or a long gap in keys, and before the end
// of either slice. Pos may be the memory of keys.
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
		done += n
		from += n
		if n > 0 && !order.Before(v.At(from-1), keys[done], side) {
			break // keys does not ascend here
		}
		for end := min(done+2*GroupKeys, len(keys)-1); done < end; done++ {
			key := keys[done]
			ok := key <= keys[done+1]
			if side == order.Upper && ok {
				key, ok = kind.Target(key, order.Upper)
			}
			// Skip four sorted keys at a time, so that for most keys sought the loop ends at once.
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

// inStep answers keys for as long as each answer is one position after the previous one, as when two time
// series have the same period, and returns how many. From is the position of v in the whole slice.
func inStep[E Key](pos []int, v View[AnyStride, E], keys []E, from int, side Side) (j int) {
	keys = keys[:min(len(keys), v.n-1)]
	pos = pos[:len(keys)]
	p := v.first
	last := v.At(0)
	if side == order.Upper {
		for ; j < len(keys); j++ {
			p = unsafe.Add(p, v.stride)
			next := *(*E)(p)
			if key := keys[j]; !(last <= key && key < next) {
				break
			}
			pos[j] = from + j + 1
			last = next
		}
		return j
	}
	for ; j < len(keys); j++ {
		p = unsafe.Add(p, v.stride)
		next := *(*E)(p)
		if key := keys[j]; !(last < key && key <= next) {
			break
		}
		pos[j] = from + j + 1
		last = next
	}
	return j
}
