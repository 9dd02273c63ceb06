package bytewise

import (
	"encoding/binary"
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

const (
	// A search tries interpolation from manyRecords records on (BenchmarkBytes).
	manyRecords = 1 << 16

	// A search does not interpolate if the middle record has the same first 8 bytes as the record runRecords
	// after it, because long runs of duplicates defeat interpolation.
	runRecords = 7
)

// bisectRecords returns the number of records in w whose prefix of width W is less than key.
func bisectRecords[W arch.Width](w arch.Records, key arch.Key128) int {
	if w.N >= manyRecords && prefixesAreEven(w) {
		if i := arch.InterpolateRecords[W](w, key); i >= 0 {
			return i
		}
	}
	return arch.Quotient(arch.BisectRecords[W](w, key), w.Stride)
}

// prefixesDiffer samples two pairs of neighbours, to guess whether the first 16 bytes tell the records
// apart. The result does not depend on the key sought, so a branch on it is well predicted.
func prefixesDiffer(w arch.Records) bool {
	middle, quarter := w.N>>1, w.N>>2
	return w.N >= 4 && w.At(middle) != w.At(middle+1) && w.At(quarter) != w.At(quarter+1)
}

// prefixesAreEven reports whether the middle record's prefix is within about four standard deviations
// of where uniform keys would put it: the ranges of the two halves may differ by a share of 8/sqrt(n).
func prefixesAreEven(w arch.Records) bool {
	middle := w.High(w.N >> 1)
	below := middle - w.High(0)
	above := w.High(w.N-1) - middle
	slack := above >> ((bits.Len(uint(w.N))>>1 - 3) & 63)
	return above-below+slack < 2*slack && middle != w.High(w.N>>1+runRecords)
}

// key128Of returns the first 16 bytes of key as a big-endian number, padded with zeros.
func key128Of(key []byte) (w arch.Key128) {
	be := binary.BigEndian
	switch n := len(key); {
	case n >= 16:
		return arch.Key128{High: be.Uint64(key), Low: be.Uint64(key[8:])}
	case n >= 8:
		return arch.Key128{High: be.Uint64(key), Low: be.Uint64(key[n-8:]) << uint(8*(16-n))}
	case n >= 4:
		return arch.Key128{High: uint64(be.Uint32(key))<<32 | uint64(be.Uint32(key[n-4:]))<<uint(8*(8-n))}
	}
	for i, b := range key {
		w.High |= uint64(b) << uint(56-8*i)
	}
	return w
}

// successor takes w as a key of length bytes, and returns the next key of that length, if there is
// one.
func successor(w arch.Key128, length int) (next arch.Key128, ok bool) {
	if length > 8 {
		w.Low += 1 << (8 * (16 - length))
		if w.Low != 0 {
			return w, true
		}
		length = 8
	}
	w.High += 1 << (8 * (8 - length))
	return w, w.High != 0
}
