package bytewise

import (
	"encoding/binary"
	"math/bits"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

const (
	// Records interpolate from manyWords on (BenchmarkBytes).
	manyWords = 1 << 16

	// They are in runs too long for that if the middle one equals that runWords on.
	runWords = 7
)

// bisectWords returns the number of words in w that are less than key.
func bisectWords[W arch.Width](w arch.Words, key arch.Word) int {
	if w.N >= manyWords && wordsAreEven(w) {
		if i := arch.InterpolateWords[W](w, key); i >= 0 {
			return i
		}
	}
	return arch.Quotient(arch.BisectWords[W](w, key), w.Stride)
}

// wordsDiffer reports whether the first words of records seem to tell them apart. It does
// not depend on the key sought, so the processor predicts it.
func wordsDiffer(w arch.Words) bool {
	middle, quarter := w.N>>1, w.N>>2
	return w.N >= 4 && w.At(middle) != w.At(middle+1) && w.At(quarter) != w.At(quarter+1)
}

// wordsAreEven reports whether the middle word is within about four standard deviations of
// where uniform ones would put it. The spans of the halves may differ by 8/sqrt(n) of one.
func wordsAreEven(w arch.Words) bool {
	middle := w.High(w.N >> 1)
	below, above := middle-w.High(0), w.High(w.N-1)-middle
	slack := above >> ((bits.Len(uint(w.N))>>1 - 3) & 63)
	return above-below+slack < 2*slack && middle != w.High(w.N>>1+runWords)
}

// wordOf returns the word that key starts, padded with zeros.
func wordOf(key []byte) (w arch.Word) {
	be := binary.BigEndian
	switch n := len(key); {
	case n >= 16:
		return arch.Word{High: be.Uint64(key), Low: be.Uint64(key[8:])}
	case n >= 8:
		return arch.Word{High: be.Uint64(key), Low: be.Uint64(key[n-8:]) << uint(8*(16-n))}
	case n >= 4:
		return arch.Word{High: uint64(be.Uint32(key))<<32 | uint64(be.Uint32(key[n-4:]))<<uint(8*(8-n))}
	}
	for i, b := range key {
		w.High |= uint64(b) << uint(56-8*i)
	}
	return w
}

// successor returns the word of the next key of so many bytes, if there is one.
func successor(w arch.Word, length int) (next arch.Word, ok bool) {
	if length > 8 {
		if w.Low += 1 << (8 * (16 - length)); w.Low != 0 {
			return w, true
		}
		length = 8
	}
	w.High += 1 << (8 * (8 - length))
	return w, w.High != 0
}
