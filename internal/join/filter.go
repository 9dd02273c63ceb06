package join

import (
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Filter appends to out the keys of a that are in b if present is true, and the other keys of a if
// not. Out may overlap a and b in any way.
//
// Filter reads each key of a before it overwrites that key. So it needs scratch memory only if the
// spare capacity of out starts inside a, or overlaps b.
func Filter[E order.Key](out, a, b []E, present bool) []E {
	if arch.StartsInside(out, a) || arch.MayOverwrite(out, len(a), b) {
		return grow.Append(out, Filter(nil, a, b, present))
	}
	if len(a)+len(b) > plainKeys || startsWithNaN(a) || startsWithNaN(b) {
		return filterByWalk(out, a, b, present)
	}
	i := 0
	for j := 0; i < len(a) && j < len(b); {
		key := a[i]
		switch {
		case key == b[j]:
			if present {
				out = grow.Push(out, key)
			}
			i++
			if i < len(a) && !kind.Same(key, a[i]) { // a repeat in a needs b[j] again
				j++
			}
		case key < b[j]:
			if !present {
				out = grow.Push(out, key)
			}
			i++
		default:
			j++
		}
	}
	if present || i == len(a) {
		return out
	}
	return grow.Append(out, a[i:])
}

func startsWithNaN[E order.Key](keys []E) bool {
	return kind.IsFloat[E]() && len(keys) > 0 && keys[0] != keys[0]
}

// filterByWalk is Filter for long lists, and for those with NaNs, which two pointers cannot pass.
func filterByWalk[E order.Key](out, a, b []E, present bool) []E {
	done := 0 // every key of a before done has been appended or dropped
	x := walk[E]{a: a, b: b, reach: arch.AgreeKeys}
	x.run(func(start, end, _ int, marks uint64) bool {
		switch {
		case !present:
			out = grow.Append(out, a[done:start])
			if marks != all {
				inRange := all >> (64 - (end - start))
				out = appendMarked(out, a[start:end], inRange&^marks)
			}
			done = end
		case end-start == 1:
			out = grow.Push(out, a[start])
		case marks == all:
			out = grow.Append(out, a[start:end])
		default:
			out = appendMarked(out, a[start:end], marks)
		}
		return true
	})
	if !present {
		out = grow.Append(out, a[done:])
	}
	return out
}

// appendMarked appends keys[k] for each bit k that is set in marks.
func appendMarked[E order.Key](out, keys []E, marks uint64) []E {
	out, to := grow.Extend(out, bits.OnesCount64(marks))
	for k := range to {
		to[k] = keys[bits.TrailingZeros64(marks)]
		marks &= marks - 1
	}
	return out
}
