package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// A union of two long lists gallops to the end of each stretch that only one list has, and copies the
// stretch. Where the stretches are short, it merges for a while instead. Invariant: out is not empty,
// and its last key is the greatest so far. Every function here skips a key that equals the one before it.
//
// A union of many lists unites the unions of others, so one unsorted list can leave the values of sorted
// ones in an unsorted input here. So no step may lose a value, whatever the order of the keys. The one
// exception is the search that passes a run of repeats, which only a caller's own list can have.
//
// A loop that takes one key at a time returns when out is full, and out grows outside the loop. A call inside
// the loop, even one that is seldom made, would make the compiler save the loop's variables for every key.

// unite appends to out each value that is in a or b, once.
func unite[E order.Key](out, a, b []E) []E {
	if len(a) == 0 || len(b) > 0 && order.Less(b[0], a[0]) {
		a, b = b, a
	}
	if len(a) == 0 {
		return out
	}
	out = grow.Push(out, a[0])
	if order.IsNaN(a[0]) {
		a = dropNaNs(a)
		b = dropNaNs(b)
	} else {
		a = a[1:]
	}
	for len(a) > 0 && len(b) > 0 {
		if len(a)+len(b) > plainKeys {
			return uniteLong(out, a, b)
		}
		out, a, b = merge(out, a, b)
	}
	if len(a) == 0 {
		a = b
	}
	return appendDistinct(out, a)
}

// dropNaNs returns keys without the NaNs that they start with. It does not bisect, as search.CountNaNs
// does, because in unsorted keys that could pass over numbers.
func dropNaNs[E order.Key](keys []E) []E {
	for len(keys) > 0 && order.IsNaN(keys[0]) {
		keys = keys[1:]
	}
	return keys
}

// uniteLong finishes unite for lists that are long enough to repay a choice of method. It gallops for as long
// as that pays, and otherwise merges, in bursts that double.
func uniteLong[E order.Key](out, a, b []E) []E {
	burst := 1
	for len(a) > 0 && len(b) > 0 {
		left := len(a) + len(b)
		had := len(out)
		out, a, b = gallopAndCopy(out, a, b)
		if gallopingPays[E](left-len(a)-len(b), len(out)-had) {
			burst = 1
			continue
		}
		out, a, b = mergeBurst(out, a, b, burst)
		burst = min(2*burst, longestBurst)
	}
	return appendDistinct(appendDistinct(out, a), b)
}

// gallopAndCopy makes gallopRounds rounds. A round copies the keys of one list that are less than the
// other list's next key, or else a stretch in which the two lists are equal.
func gallopAndCopy[E order.Key](out, a, b []E) (_, restA, restB []E) {
	for round := 0; round < gallopRounds && len(a) > 0 && len(b) > 0; round++ {
		if b[0] < a[0] {
			a, b = b, a
		}
		var n int
		next := b[0]
		switch {
		case a[0] == next:
			n = max(arch.Agree(a, b), 1)
			b = b[n:]
		case !kind.IsString[E]() && arch.EndsWithinFour(a, 1, next):
			n = arch.PassThree(a, 1, next)
		default:
			n = search.Gallop(a, next, 1)
		}
		out = appendDistinct(out, a[:n])
		a = a[n:]
	}
	return out, a, b
}

// mergeBurst takes the given number of steps, each of which merges about mergeKeys keys.
func mergeBurst[E order.Key](out, a, b []E, steps int) (_, restA, restB []E) {
	if kind.IsString[E]() || min(len(a), len(b)) < arch.UniteGroup {
		fromA := min(len(a), steps*mergeKeys)
		fromB := min(len(b), steps*mergeKeys)
		out, restA, restB = merge(out, a[:fromA], b[:fromB])
		return out, a[fromA-len(restA):], b[fromB-len(restB):]
	}
	// arch.Unite may write past its result, so it merges into a buffer on the stack.
	var room [mergeKeys]E
	if len(a) < len(b) {
		a, b = b, a
	}
	for ; steps > 0 && min(len(a), len(b)) >= arch.UniteGroup; steps-- {
		n, i, j := arch.Unite(room[:], a, b, out[len(out)-1])
		out = grow.Append(out, room[:n])
		a = a[i:]
		b = b[j:]
	}
	return out, a, b
}

// merge is the plain loop with two pointers. It stops at the end of a list, or once out has had to grow.
func merge[E order.Key](out, a, b []E) (_, restA, restB []E) {
	last := out[len(out)-1]
	var i, j int
	for uint(i) < uint(len(a)) && uint(j) < uint(len(b)) {
		key := a[i]
		other := b[j]
		switch {
		case key == other:
			i++
			j++
		case other < key:
			key = other
			j++
		default:
			i++
		}
		if kind.Same(key, last) {
			continue
		}
		if len(out) >= cap(out) {
			return grow.Push(out, key), a[i:], b[j:]
		}
		out = out[:len(out)+1]
		out[len(out)-1] = key
		last = key
	}
	return out, a[i:], b[j:]
}

// appendDistinct appends each of keys that differs from the one before it.
func appendDistinct[E order.Key](out, keys []E) []E {
	for len(keys) > copyKeys {
		if keys[0] == out[len(out)-1] {
			keys = keys[passValue(keys):]
			continue
		}
		out = grow.Push(out, keys[0])
		n := arch.CopyDistinct(out[len(out):cap(out)], keys)
		out = out[:len(out)+n]
		keys = keys[1+n:]
		if n < copyKeys { // CopyDistinct stops at each repeat, so copy by hand where repeats are frequent
			n = min(len(keys), 2*copyKeys)
			out = appendFew(out, keys[:n])
			keys = keys[n:]
		}
	}
	return appendFew(out, keys)
}

// passValue returns the length of the run of equal keys at the start of keys.
func passValue[E order.Key](keys []E) int {
	if len(keys) > 1 && kind.Same(keys[1], keys[0]) {
		return passRepeats(keys, 0)
	}
	return 1
}

// appendFew is appendDistinct for too few keys to repay a call of arch.CopyDistinct.
func appendFew[E order.Key](out, keys []E) []E {
	last := out[len(out)-1]
	for i, key := range keys {
		if kind.Same(key, last) {
			continue
		}
		if len(out) >= cap(out) {
			return appendFew(grow.Push(out, key), keys[i+1:])
		}
		out = out[:len(out)+1]
		out[len(out)-1] = key
		last = key
	}
	return out
}
