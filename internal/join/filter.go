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
	if !areFew(a, b) || arch.StartsInside(out, a) {
		return filterMany(out, a, b, present)
	}
	marks := arch.MarkFew(a, b) // b is not read again, so out may overwrite it
	if !present {
		marks ^= 1<<(len(a)&63) - 1
	}
	if len(a) > cap(out)-len(out) {
		return appendMarked(out, a, marks)
	}
	for ; marks != 0; marks &= marks - 1 {
		out = append(out, a[bits.TrailingZeros64(marks)])
	}
	return out
}

// areFew reports whether a and b are short enough for arch.MarkFew, which saves setting up a walk.
func areFew[E order.Key](a, b []E) bool {
	return len(a) <= fewKeys && uint(len(b)-1) < arch.FewKeys && !kind.IsString[E]() && b[0] == b[0]
}

func filterMany[E order.Key](out, a, b []E, present bool) []E {
	if arch.StartsInside(out, a) || arch.MayOverwrite(out, len(a), b) {
		return grow.Append(out, filterMany(nil, a, b, present))
	}
	done := 0 // every key of a before done has been appended or dropped
	visitPresent(a, b, 0, 0, func(start, end int, marks uint64) bool {
		switch {
		case !present:
			if out = grow.Append(out, a[done:start]); marks != all {
				out = appendMarked(out, a[start:end], ^marks&(all>>(64-(end-start))))
			}
			done = end
		case end-start == 1 && len(out) < cap(out):
			out = append(out, a[start])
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

func appendMarked[E order.Key](out, keys []E, marks uint64) []E {
	out, to := grow.Extend(out, bits.OnesCount64(marks))
	for k := 0; k < len(to); k, marks = k+1, marks&(marks-1) {
		to[k] = keys[bits.TrailingZeros64(marks)]
	}
	return out
}
