package join

import (
	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// uniteOverlapping is unite for an out whose room overlaps a or b.
//
// Unite never writes more keys than it has read. So it cannot overtake a list that starts as many
// places into the room as the other list has keys, and a list at the start of the room is moved there.
// Any other overlap takes scratch memory.
func uniteOverlapping[E order.Key](out, a, b []E) []E {
	n := len(a) + len(b)
	if arch.MayOverwrite(out, n, b) {
		a, b = b, a
	}
	switch start := arch.PlaceInRoom(out, a); {
	case arch.MayOverwrite(out, n, b):
	case start >= len(b):
		return unite(out, a, b)
	case start == 0 && n <= cap(out)-len(out):
		moved := out[len(out)+len(b) : len(out)+n]
		grow.MoveUp(moved, a)
		return unite(out, moved, b)
	}
	return grow.Append(out, unite(nil, a, b))
}
