package keyfile

import (
	"bytes"
	"hash/maphash"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file has what a column does if its keys are numbers. They are int64 while all fit, then uint64,
// and then float64.

// addPlain is a shortcut for add. It takes a cell only if that is a plain number of the column's class,
// and reports whether it took the cell.
func (c *column) addPlain(cell string) bool {
	if c.kind != number || c.waiting != nil || len(c.keys) == c.limit(maxTextKeys) {
		return false
	}
	switch c.class {
	case signed:
		i, err := strconv.ParseInt(cell, 10, 64)
		if err != nil {
			return false
		}
		c.negative = c.negative || i < 0
		c.keys = append(c.keys, uint64(i))
	case unsigned:
		u, err := strconv.ParseUint(cell, 10, 64)
		if err != nil {
			return false
		}
		c.keys = append(c.keys, u)
	default:
		f, err := strconv.ParseFloat(cell, 64)
		if err != nil || c.notation != decimalPoint || isGoLiteral(cell) {
			return false
		}
		c.long = append(c.long, hashIfLong(cell, f))
		c.keys = append(c.keys, math.Float64bits(f))
	}
	return true
}

// isGoLiteral reports whether a number is hexadecimal or has underscores, which ParseFloat accepts.
func isGoLiteral(cell string) bool { return strings.ContainsAny(cell, "xX_") }

func (c *column) addNumber(v value, text string) {
	c.pointed = c.pointed || v.pointed
	c.negative = c.negative || v.class == signed && int64(v.bits) < 0
	fitsNoInteger := v.class == float || c.negative && (v.class == unsigned || c.class == unsigned)
	if c.class != float && fitsNoInteger {
		c.toFloats()
	} else if c.class == signed {
		c.class = v.class
	}
	if c.class == float {
		key, _ := convert[float64](v.class, v.bits) // it may round: finishNumbers reports keys that become equal
		v.bits = math.Float64bits(key)
		c.long = append(c.long, hashIfLong(text, key))
	}
	c.keys = append(c.keys, v.bits)
}

func (c *column) toFloats() {
	integers := c.keys
	from := c.class
	c.keys = c.keys[:0]
	c.class = float
	for _, bits := range integers {
		c.addNumber(value{class: from, bits: bits}, from.format(bits))
	}
}

// sumsTo reports whether a cell holds the sum of the keys.
func (c *column) sumsTo(cell string) bool {
	total, err := c.parse(cell, c.notation)
	if err != nil || c.kind != number || total.kind != number {
		return false
	}
	if c.class != float {
		var sum uint64
		for _, bits := range c.keys {
			sum += bits
		}
		return total.class != float && sum == total.bits
	}
	var sum, size float64
	for _, bits := range c.keys {
		if key := math.Float64frombits(bits); !math.IsNaN(key) {
			sum += key
			size += math.Abs(key)
		}
	}
	const roundingError = 1e-12
	want, _ := convert[float64](total.class, total.bits)
	return math.Abs(sum-want) <= roundingError*size
}

// finishNumbers settles the class of the keys, and says if that has made distinct keys equal.
func (c *column) finishNumbers() {
	changes := func(bits uint64) bool {
		_, fits := convert[float64](c.class, bits)
		return !fits
	}
	// Integers written as 7.0 are floats, unless that would change one.
	if c.pointed && c.class != float && !slices.ContainsFunc(c.keys, changes) {
		c.toFloats()
	}
	if n := c.lost(); n > 0 {
		c.Notef("%d distinct number(s) became equal to another as float64, the only type that holds them all", n)
	}
}

// lost returns how many distinct numbers the column has lost, because they have become equal to another.
func (c *column) lost() int {
	if c.class != float || slices.Max(c.long) == 0 {
		return 0
	}
	pairs := make([][2]uint64, len(c.keys)) // a key, and the hash of its digits
	for i, bits := range c.keys {
		if math.Float64frombits(bits) == 0 { // the two zeros are equal
			bits = 0
		}
		pairs[i] = [2]uint64{bits, c.long[i]}
	}
	slices.SortFunc(pairs, func(a, b [2]uint64) int { return slices.Compare(a[:], b[:]) })
	written := slices.Compact(pairs)
	stored := slices.CompactFunc(written, func(a, b [2]uint64) bool { return a[0] == b[0] })
	return len(written) - len(stored)
}

var seed = maphash.MakeSeed()

// hashIfLong returns a hash of the significant digits in text, or 0 if key, its value as a float64, is sure
// to keep them all. The hashes let lost tell apart numbers that round to the same float64.
func hashIfLong(text string, key float64) uint64 {
	const (
		exactDigits    = 15
		smallestNormal = 0x1p-1022
	)
	digits := make([]byte, 0, 32)
	for i := 0; i < len(text) && text[i] != 'e' && text[i] != 'E'; i++ {
		if '0' <= text[i] && text[i] <= '9' {
			digits = append(digits, text[i])
		}
	}
	digits = bytes.Trim(digits, "0")
	if len(digits) > exactDigits || math.Abs(key) < smallestNormal && len(digits) > 0 {
		return maphash.Bytes(seed, digits)
	}
	return 0
}
