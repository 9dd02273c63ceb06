package join

import (
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A union of two lists gallops to the end of each stretch that only one list has, and copies the
// stretch. Where the stretches are short, it merges key by key for a while instead. Invariant: out is
// not empty, and its last key is the greatest so far. Every function here skips a key that equals the
// one before it.
//
// A union of many lists unites the unions of others, so one unsorted list can leave the values of sorted
// ones in an unsorted input here. So no step may lose a value, whatever the order of the keys. The one
// exception is the search that passes a run of repeats, which only a caller's own list can have.
//
// The loops test the capacity of out themselves, with an append on each side of the test. A helper
// function for that made short lists 5% slower (BenchmarkUnion).

// unite appends to out each value that is in a or b, once.
func unite[E order.Key](out, a, b []E) []E {
	if len(a) == 0 || len(b) > 0 && order.Less(b[0], a[0]) {
		if a, b = b, a; len(a) == 0 {
			return out
		}
	}
	if len(out) == cap(out) {
		out = grow.By(out, 1)
	}
	out = append(out, a[0])
	if order.IsNaN(a[0]) {
		a, b = dropNaNs(a), dropNaNs(b)
	} else {
		a = a[1:]
	}
	if len(a)+len(b) > fewKeys {
		return uniteLong(out, a, b)
	}
	if len(b) > 0 {
		if out, a, b = merge(out, a, b, fewKeys); len(a) == 0 {
			a = b
		}
	}
	return appendFew(out, a)
}

// dropNaNs returns keys without the NaNs that they start with. It does not bisect, as search.CountNaNs does, because
// in unsorted keys that could pass over numbers.
func dropNaNs[E order.Key](keys []E) []E {
	for len(keys) > 0 && order.IsNaN(keys[0]) {
		keys = keys[1:]
	}
	return keys
}

func uniteLong[E order.Key](out, a, b []E) []E {
	for burst, rounds := 1, firstRounds; len(a) > 0 && len(b) > 0; rounds = laterRounds {
		left, had := len(a)+len(b), len(out)
		out, a, b = gallopAndCopy(out, a, b, rounds)
		passed := left - len(a) - len(b)
		if agreed := passed - (len(out) - had); passed/rounds+agreedWeight*(agreed/rounds) >= mergeLimit[E]() {
			burst = 1
			continue
		}
		// Each time in a row that merging is chosen, it runs twice as long.
		if min(len(a), len(b)) >= arch.UniteBlock && !kind.IsString[E]() {
			out, a, b = mergeBlocks(out, a, b, burst*burstKeys)
		} else {
			out, a, b = merge(out, a, b, burst*burstKeys)
		}
		burst = min(2*burst, longestBurst)
	}
	return appendDistinct(appendDistinct(out, a), b)
}

// gallopAndCopy makes the given number of rounds. A round copies the keys of one list that are less
// than the other list's next key, or else a stretch in which the two lists are equal.
func gallopAndCopy[E order.Key](out, a, b []E, rounds int) (_, restA, restB []E) {
	for ; rounds > 0 && len(a) > 0 && len(b) > 0; rounds-- {
		if b[0] < a[0] {
			a, b = b, a
		}
		var n int
		switch next := b[0]; {
		case a[0] == next:
			n = max(arch.Agree(a, b), 1)
			b = b[n:]
		case !kind.IsString[E]() && arch.EndsWithinFour(a, 1, next):
			n = arch.PassThree(a, 1, next)
		default:
			n = search.Gallop(a, next, 1)
		}
		out, a = appendDistinct(out, a[:n]), a[n:]
	}
	return out, a, b
}

// merge is a plain merge that stops after the given number of steps.
func merge[E order.Key](out, a, b []E, steps int) (_, restA, restB []E) {
	i, j, last := 0, 0, out[len(out)-1]
	for ; steps > 0 && i < len(a) && j < len(b); steps-- {
		key, other := a[i], b[j]
		if !kind.IsString[E]() {
			// Beside a NaN, which only an unsorted list has here, this takes the key of a.
			if order.IsNaN(other) {
				i++
			} else {
				i, j, key = i+order.OneIf(!(key > other)), j+order.OneIf(key >= other), min(key, other)
			}
		} else if c := strings.Compare(kind.As[string](key), kind.As[string](other)); c > 0 {
			key, j = other, j+1
		} else if i++; c == 0 {
			j++
		}
		if key != last {
			if last = key; len(out) < cap(out) {
				out = append(out, key)
			} else {
				out = append(grow.By(out, 1), key)
			}
		}
	}
	return out, a[i:], b[j:]
}

// mergeBlocks is merge with vectors. It may stop up to a block before the end of a list. arch.Unite
// may write past its result, so merge into a buffer on the stack and copy from there.
func mergeBlocks[E order.Key](out, a, b []E, steps int) (_, restA, restB []E) {
	var room [burstKeys]E
	if len(a) < len(b) {
		a, b = b, a
	}
	for ; steps > 0 && min(len(a), len(b)) >= arch.UniteBlock; steps -= burstKeys {
		n, i, j := arch.Unite(room[:], a, b, out[len(out)-1])
		out, a, b = grow.Append(out, room[:n]), a[i:], b[j:]
	}
	return out, a, b
}

// appendDistinct appends each of keys that differs from the one before it.
func appendDistinct[E order.Key](out, keys []E) []E {
	for len(keys) > copyKeys {
		if keys[0] == out[len(out)-1] {
			keys = keys[passValue(keys):]
			continue
		}
		if len(out) == cap(out) {
			out = grow.By(out, 1)
		}
		out = append(out, keys[0])
		n := arch.CopyDistinct(out[len(out):cap(out)], keys)
		out, keys = out[:len(out)+n], keys[1+n:]
		if n < copyKeys { // CopyDistinct stops at each repeat, so copy by hand where repeats are frequent
			n = min(len(keys), 2*copyKeys)
			out, keys = appendFew(out, keys[:n]), keys[n:]
		}
	}
	return appendFew(out, keys)
}

// passValue returns how many times keys starts with its first key.
func passValue[E order.Key](keys []E) int {
	if len(keys) > 1 && keys[1] == keys[0] {
		return passRepeats(keys, 0)
	}
	return 1
}

func appendFew[E order.Key](out, keys []E) []E {
	last := out[len(out)-1]
	for _, key := range keys {
		if key != last {
			if last = key; len(out) < cap(out) {
				out = append(out, key)
			} else {
				out = append(grow.By(out, 1), key)
			}
		}
	}
	return out
}
