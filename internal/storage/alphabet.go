package storage

import (
	"math/bits"
	"strings"
)

// An alphabet is the bytes that serve as digits in keys that are text, such as the 16 of a hash in
// hexadecimal. Taken as digits of 256, such keys would seem to lie in clusters with wide gaps, and
// every guess would be far off. A byte that never varies, such as the colon in a time, is no digit.
//
// The zero alphabet has learned nothing.
type alphabet struct {
	set [2]uint64 // a bit for each ASCII byte
	raw bool      // whether a byte that is not printable ASCII varies; then every byte is a digit
}

// An alphabet is learned from the first sampledBytes that differ between two keys.
const sampledBytes = 32

// learn adds the bytes in which two keys differ.
func (a *alphabet) learn(x, y string) {
	if a.raw {
		return
	}
	start := sharedBytes(x, y)
	for i := start; i < min(len(x), len(y), start+sampledBytes); i++ {
		if x[i] != y[i] && !(a.has(x[i]) && a.has(y[i])) {
			a.add(x[i])
			a.add(y[i])
		}
	}
}

// classes has the sets of bytes that keys use together, with the digits of hexadecimal before all the letters.
var classes = [...]string{
	"0123456789",
	"abcdef",
	"ABCDEF",
	"abcdefghijklmnopqrstuvwxyz",
	"ABCDEFGHIJKLMNOPQRSTUVWXYZ",
}

// add adds b, and the other bytes of the first class that has it, which a small sample might miss.
func (a *alphabet) add(b byte) {
	if b < ' ' || b > '~' {
		a.raw = true
		return
	}
	class := string(rune(b))
	for _, c := range classes {
		if strings.IndexByte(c, b) >= 0 {
			class = c
			break
		}
	}
	for _, b := range []byte(class) {
		a.set[b/64] |= 1 << (b % 64)
	}
}

func (a alphabet) union(b alphabet) alphabet {
	return alphabet{[2]uint64{a.set[0] | b.set[0], a.set[1] | b.set[1]}, a.raw || b.raw}
}

// isText reports whether keys are to be measured in a's digits, and not in bytes.
func (a alphabet) isText() bool { return !a.raw && a.radix() > 1 }

func (a alphabet) radix() int      { return a.rank(128) }
func (a alphabet) has(b byte) bool { return b < 128 && a.set[b/64]>>(b%64)&1 != 0 }

// rank returns how many digits are less than b.
func (a alphabet) rank(b byte) int {
	if b < 64 {
		return bits.OnesCount64(a.set[0] & (1<<b - 1))
	}
	return bits.OnesCount64(a.set[0]) + bits.OnesCount64(a.set[1]&(1<<(b-64)-1))
}

// digitsIn returns how many bytes of s are digits.
func (a alphabet) digitsIn(s string) (n int) {
	for _, b := range []byte(s) {
		if a.has(b) {
			n++
		}
	}
	return n
}

// fraction returns s as a fraction from 0 to 1. It passes over the bytes that are not digits, unless
// the first byte is one of those: that alone then puts s between two digits.
func (a alphabet) fraction(s string) (x float64) {
	radix := float64(a.radix())
	if s != "" && !a.has(s[0]) {
		return float64(a.rank(s[0])) / radix
	}
	weight := 1.0
	for _, b := range []byte(s[:min(len(s), sampledBytes)]) {
		if a.has(b) {
			weight /= radix
			x += float64(a.rank(b)) * weight
		}
	}
	return x
}
