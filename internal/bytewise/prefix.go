package bytewise

import (
	"encoding/binary"
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

const (
	// Records interpolate from manyRecords on (BenchmarkBytes).
	manyRecords = 1 << 16

	// They are in runs too long for that if the middle one equals that runRecords on.
	runRecords = 7
)

// bisectRecords returns the number of words in w that are less than key.
func bisectRecords[W arch.Width](w arch.Records, key arch.Key128) int {
	if w.N >= manyRecords && prefixesAreEven(w) {
		if i := arch.InterpolateRecords[W](w, key); i >= 0 {
			return i
		}
	}
	return arch.Quotient(arch.BisectRecords[W](w, key), w.Stride)
}

// prefixesDiffer reports whether the first words of records seem to tell them apart. It does
// not depend on the key sought, so the processor predicts it.
func prefixesDiffer(w arch.Records) bool {
	middle, quarter := w.N>>1, w.N>>2
	return w.N >= 4 && w.At(middle) != w.At(middle+1) && w.At(quarter) != w.At(quarter+1)
}

// prefixesAreEven reports whether the middle word is within about four standard deviations of
// where uniform ones would put it. The spans of the halves may differ by 8/sqrt(n) of one.
func prefixesAreEven(w arch.Records) bool {
	middle := w.High(w.N >> 1)
	below, above := middle-w.High(0), w.High(w.N-1)-middle
	slack := above >> ((bits.Len(uint(w.N))>>1 - 3) & 63)
	return above-below+slack < 2*slack && middle != w.High(w.N>>1+runRecords)
}

// key128Of returns the word that key starts, padded with zeros.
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

// successor returns the word of the next key of so many bytes, if there is one.
func successor(w arch.Key128, length int) (next arch.Key128, ok bool) {
	if length > 8 {
		if w.Low += 1 << (8 * (16 - length)); w.Low != 0 {
			return w, true
		}
		length = 8
	}
	w.High += 1 << (8 * (8 - length))
	return w, w.High != 0
}
