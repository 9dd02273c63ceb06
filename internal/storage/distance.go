package storage

import (
	"encoding/binary"
	"math"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A ruler measures how far apart keys are. It takes a string as a fraction whose digits are its
// bytes, or those of an alphabet. It leaves out the digits that all the strings of one guess start
// with, so a long prefix costs no precision. The zero ruler serves for numbers.
type ruler[K order.Key] struct {
	digits  alphabet
	skipped int // how many digits it leaves out
}

// rulerFor returns a ruler that leaves out the prefix which key and all of others share.
func rulerFor[K order.Key](digits alphabet, key K, others ...K) ruler[K] {
	if !kind.IsString[K]() {
		return ruler[K]{}
	}
	prefix := kind.As[string](key)
	for _, other := range others {
		prefix = prefix[:sharedBytes(prefix, kind.As[string](other))]
	}
	if digits.isText() {
		return ruler[K]{digits, digits.digitsIn(prefix)}
	}
	return ruler[K]{skipped: len(prefix)}
}

func sharedBytes(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// difference returns to-from, without overflow between integers.
func (r ruler[K]) difference(from, to K) float64 {
	size := kind.SizeOf[K]()
	switch {
	case to < from:
		return -r.difference(to, from)
	case kind.IsString[K]():
		return r.stringDifference(kind.As[string](from), kind.As[string](to))
	case !kind.IsFloat[K]():
		spare := 64 - 8*size
		return float64((kind.Bits(to) - kind.Bits(from)) << spare >> spare)
	case size == 4:
		return float64(kind.As[float32](to)) - float64(kind.As[float32](from))
	}
	return kind.As[float64](to) - kind.As[float64](from)
}

// stringDifference is difference for a <= b. It measures from the first byte in which the two differ, and
// then scales the result down by the digits between r's prefix and that byte.
func (r ruler[K]) stringDifference(a, b string) float64 {
	n := sharedBytes(a, b)
	d := r.digits
	if !d.isText() {
		return math.Ldexp(float64(firstEight(b[n:])-firstEight(a[n:])), 8*(r.skipped-n))
	}
	scale := math.Pow(float64(d.radix()), float64(r.skipped-d.digitsIn(a[:n])))
	return (d.fraction(b[n:]) - d.fraction(a[n:])) * scale
}

// firstEight returns the first eight bytes of s as a number, with zeros for any that it lacks.
func firstEight(s string) uint64 {
	var word [8]byte
	copy(word[:], s)
	return binary.BigEndian.Uint64(word[:])
}

// toBound returns the difference between from and the point at which the copies of key start, or for
// an upper bound end. Among integers, that point is half a unit from key.
func (r ruler[K]) toBound(from, key K, side order.Side) float64 {
	if kind.IsString[K]() || kind.IsFloat[K]() {
		return r.difference(from, key)
	}
	if side == order.Upper {
		return r.difference(from, key) + 0.5
	}
	return r.difference(from, key) - 0.5
}

// origins returns values at which a file with the keys of s is likely to start. For hashes and ids
// those are zero and the least value of the type, and for strings the prefixes of the keys.
func origins[K order.Key](s span[K]) (starts []K) {
	if !kind.IsString[K]() {
		var zero K
		least := order.Greatest[K]() + kind.FromInt[K](1) // an integer wraps around
		return []K{zero, least}
	}
	first := kind.As[string](s.first)
	shared := sharedBytes(first, kind.As[string](s.last))
	for n := shared; n >= max(shared-8, 0); n-- {
		starts = append(starts, kind.As[K](first[:n]))
	}
	return starts
}
