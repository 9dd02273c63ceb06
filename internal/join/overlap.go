package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/search"
)

// uniteOverlapping is unite for an out whose spare capacity overlaps a or b.
//
// The output of unite is never longer than the input that it has read. So if a starts at least len(b)
// keys into the spare capacity, the output cannot overtake the unread keys of a. If a starts at the
// beginning, its keys are first moved up by len(b). Any other overlap needs scratch memory.
func uniteOverlapping[E order.Key](out, a, b []E) []E {
	n := len(a) + len(b)
	if arch.MayOverwrite(out, n, b) {
		a, b = b, a
	}
	start := arch.OffsetInRoom(out, a)
	switch {
	case arch.MayOverwrite(out, n, b): // both lists overlap
	case start >= len(b):
		return unite(out, a, b)
	case start == 0 && n <= cap(out)-len(out):
		moved := out[len(out)+len(b) : len(out)+n]
		if len(a) <= plainKeys { // too few keys to repay the search and the second call of unite below
			copy(moved, a)
			return unite(out, moved, b)
		}
		// The keys of a that are less than all of b need not move. An empty b never gets here,
		// because start >= len(b) then holds.
		stay, _ := search.Bound(a, b[0], order.Lower)
		grow.MoveUp(moved[stay:], a[stay:])
		return unite(unite(out, a[:stay], nil), moved[stay:], b)
	}
	return grow.Append(out, unite(nil, a, b))
}
