package arch

import "github.com/hybridsearch/hybridsearch/internal/order"

const (
	// GroupKeys is how many keys sought Tally and Merge compare at once.
	GroupKeys = 16

	// mergeReach is how far the answers of one group may spread in Merge. It fits the
	// counts of one-byte keys.
	mergeReach = 128

	// callKeys bounds the work of one call of assembly.
	callKeys = 1024
)

// TallyLimit returns the most sorted keys for which Tally beats Narrow
// (BenchmarkBuckets).
func TallyLimit[E Number]() int {
	if !groupRoutines || level == levelGo {
		return 3
	}
	return min(48*int(level)*8/order.SizeOf[E](), 127)
}

// Tally sets pos[j] to one side of keys[j] in s, by comparing it with every key
// there. A NaN gets 0. There must be from 1 to TallyLimit keys in s, and the others
// must come in whole groups. It reads each group before it writes its answers.
func Tally[E Number](pos []int, s, keys []E, side Side) {
	for len(keys) > 0 {
		n := min(len(keys), callKeys)
		tally(pos[:n], s, keys[:n], side)
		pos, keys = pos[n:], keys[n:]
	}
}

func tallyGo[E Number](pos []int, s, keys []E, side Side) {
	for j, key := range keys {
		i := 0
		for _, v := range s {
			i += order.Count(order.Before(v, key, side))
		}
		pos[j] = i
	}
}

// Merge sets pos[j] to one side of keys[j] in s, by walking through both. It starts
// at position from, which must not be past the first answer. It returns how many it
// has set, and stops a little before any NaN, fall or long leap in keys, and before
// the end of either slice. It reads each group before it writes its answers.
func Merge[E Number](pos []int, s, keys []E, from int, side Side) int {
	n := min(len(keys), callKeys+1)
	return merge(pos[:n], s, keys[:n], from, side)
}

func mergeGo[E Number](pos []int, s, keys []E, from int, side Side) (done int) {
	for ; done+1 < len(keys) && from+4 <= len(s) && keys[done] <= keys[done+1]; done++ {
		// Four keys at a time, so that most keys sought take no branch.
		key, limit := keys[done], min(from+mergeReach/4, len(s)-4)
		for order.Before(s[from+3], key, side) {
			if from += 4; from > limit {
				return done
			}
		}
		w := s[from : from+3]
		from += order.Count(order.Before(w[0], key, side)) + order.Count(order.Before(w[1], key, side)) + order.Count(order.Before(w[2], key, side))
		pos[done] = from
	}
	return done
}
