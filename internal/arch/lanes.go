package arch

import (
	"math/bits"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// MaxLanes is how many searches advance together. It is enough to cover a cache
	// miss with one pass over them.
	MaxLanes = 64

	// LaneGroup of them are in registers at a time.
	LaneGroup = 8
)

// Lanes is the working space of searches that advance together, so that their cache
// misses overlap. Routines trust At, so it must never be a caller's memory.
type Lanes[E Key] struct {
	At   [MaxLanes]int
	Keys [MaxLanes]E // for a NaN, the answer is the least that is possible
	N    int         // how many are in use, at least 1
}

// Padded returns the number of lanes that Narrow may move: N, in whole groups.
func (l *Lanes[E]) Padded() int { return (l.N + LaneGroup - 1) &^ (LaneGroup - 1) }

// Positions sets pos[j] to the position in v of lane j.
func Positions[E Key](pos []int, l *Lanes[E], v View[AnyStride, E]) {
	at := l.At[:l.N]
	pos = pos[:len(at)]
	if v.Adjacent() {
		for j, bytes := range at {
			pos[j] = int(uint(bytes) / uint(kind.SizeOf[E]()))
		}
		return
	}
	// The division is exact, so it is a product with the inverse of the stride's odd part.
	shift := uint(bits.TrailingZeros(uint(v.stride))) % bits.UintSize
	odd := uint(v.stride) >> shift
	inverse := odd
	for range 5 { // Newton's method, which starts with three right bits and doubles them
		inverse *= 2 - odd*inverse
	}
	for j, bytes := range at {
		pos[j] = int(uint(bytes) >> shift * inverse)
	}
}

// Narrow bisects for every lane. Each answer must be one of the m positions from the
// lane's own, which At gives in bytes from the start of v. Narrow cuts m down to
// until or less, moves the lanes to match, and returns the new m. It prefetches the
// probes that would come next.
//
// The caller guarantees that m-1 keys follow each position, and that the lanes from
// N to Padded also hold such positions.
func Narrow[E Key](l *Lanes[E], v View[AnyStride, E], m, until uint) uint {
	var steps [8]int
	for m > until {
		n := 0
		for ; m > until && n < len(steps); n++ {
			steps[n] = int(nearHalf(m)) * v.Stride()
			m -= nearHalf(m)
		}
		narrow(l, v.first, v.Stride(), steps[:n], int(nearHalf(m))*v.Stride())
	}
	return m
}

// nearHalf returns half of m, or a little less if m is large. Otherwise the probes of a
// power-of-two length would compete for a few cache sets. It is generic so that it
// inlines in a user's package.
func nearHalf[U ~uint](m U) U { return m>>1 - m>>11*8 }

// narrowGo moves each lane on by each of steps, in bytes, if the key before that
// place is less than the lane's. The last parameter is the step to prefetch for.
func narrowGo[E Key](l *Lanes[E], first unsafe.Pointer, stride int, steps []int, _ int) {
	for _, step := range steps {
		probes := unsafe.Add(first, step-stride)
		for j, at := range l.At[:l.N] {
			l.At[j] = at + step*order.OneIf(load[E](probes, at) < l.Keys[j])
		}
	}
}
