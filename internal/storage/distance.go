package storage

import (
	"encoding/binary"
	"math"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A ruler measures how far apart keys are. It takes a string as a fraction whose digits are its
// bytes, and leaves out the first so many of those, which the strings of one guess share. So a
// long prefix costs no precision. For numbers it is 0.
type ruler[K order.Key] int

// rulerFor returns the ruler for key and some others.
func rulerFor[K order.Key](key K, others ...K) ruler[K] {
	if !kind.IsString[K]() {
		return 0
	}
	text := kind.As[string](key)
	for _, other := range others {
		text = text[:sharedBytes(text, kind.As[string](other))]
	}
	return ruler[K](len(text))
}

func sharedBytes(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// difference returns to-from, without overflow between integers.
func (r ruler[K]) difference(from, to K) float64 {
	switch size := kind.SizeOf[K](); {
	case to < from:
		return -r.difference(to, from)
	case kind.IsString[K]():
		a, b := kind.As[string](from), kind.As[string](to)
		n := sharedBytes(a, b)
		return math.Ldexp(float64(digits(b[n:])-digits(a[n:])), 8*(int(r)-n))
	case !kind.IsFloat[K]():
		spare := 64 - 8*size
		return float64((kind.Bits(to) - kind.Bits(from)) << spare >> spare)
	case size == 4:
		return float64(kind.As[float32](to)) - float64(kind.As[float32](from))
	}
	return kind.As[float64](to) - kind.As[float64](from)
}

// digits returns the first eight bytes of s as a number, with zeros for any that it lacks.
func digits(s string) uint64 {
	var word [8]byte
	copy(word[:], s)
	return binary.BigEndian.Uint64(word[:])
}

// toStart returns the difference from a value to where a run of key starts. Among
// integers, that is where a line through them crosses key-1/2.
func (r ruler[K]) toStart(from, key K) float64 {
	if kind.IsString[K]() || kind.IsFloat[K]() {
		return r.difference(from, key)
	}
	return r.difference(from, key) - 0.5
}

// origins returns the values from which keys such as those of s often start. For hashes and ids
// that is zero or the least value, and for strings some prefix of theirs.
func origins[K order.Key](s span[K]) (starts []K) {
	if !kind.IsString[K]() {
		var zero K
		return []K{zero, order.Greatest[K]() + kind.FromInt[K](1)}
	}
	first := kind.As[string](s.first)
	shared := sharedBytes(first, kind.As[string](s.last))
	for n := shared; n >= max(shared-8, 0); n-- {
		starts = append(starts, kind.As[K](first[:n]))
	}
	return starts
}
