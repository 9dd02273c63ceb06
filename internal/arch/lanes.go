package arch

import (
	"math/bits"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

const (
	// MaxLanes is how many searches advance in lockstep. One step of them all takes about as long as a
	// cache miss.
	MaxLanes = 64

	// LaneGroup is how many lanes the assembly holds in registers at a time.
	LaneGroup = 8
)

// Lanes is the state of searches that advance in lockstep, so that their cache misses overlap. Lane j
// seeks Keys[j], and has come to At[j]. The assembly reads memory at the positions in At without
// checking them, so At must never be memory that a user can write.
type Lanes[E Key] struct {
	At   [MaxLanes]int
	Keys [MaxLanes]E // a lane that seeks a NaN never moves
	N    int         // how many are in use, at least 1
}

// Padded returns the number of lanes that Narrow may move: N, rounded up to whole groups.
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
	// Every offset is a multiple of the stride. So dividing by the stride is a shift, and a
	// multiplication by the modular inverse of the stride's odd factor.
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

// Narrow takes steps of bisection in every lane. On entry, the answer of lane j must be one of the m
// positions that start at byte offset l.At[j] in v. Narrow halves m until it is at most until, moves
// the lanes to match, and returns the new m. It also prefetches the probes of the next step.
//
// The caller guarantees that v has m-1 keys from each lane's offset on, and that the same holds for
// the unused lanes up to l.Padded().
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

// narrowGo takes each of steps, which are in bytes, in every lane: the lane advances by the step if
// the last key that it would pass is less than the key it seeks. The last parameter is the step that
// the assembly prefetches for.
func narrowGo[E Key](l *Lanes[E], first unsafe.Pointer, stride int, steps []int, _ int) {
	for _, step := range steps {
		probes := unsafe.Add(first, step-stride)
		for j, at := range l.At[:l.N] {
			l.At[j] = at + step*order.OneIf(load[E](probes, at) < l.Keys[j])
		}
	}
}
