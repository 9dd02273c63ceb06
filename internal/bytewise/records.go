package bytewise

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/grow"
	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Records are searched in up to three stages. Each takes what the one before left undecided.
//
// First, by their first 8 or 16 bytes as a number, if that prefix tells most records apart. This
// settles a key of up to 16 bytes.
//
// Second, by the whole key, with the vector comparison that strings use.
//
// Third, by bytes.Compare. This stage takes the last few records, which are too near the end of the
// data for a wide read, and replaces the second stage where there is no assembly.

// Fewer than fewRecords records are counted one by one (BenchmarkBytes).
const fewRecords = 16

// Records returns the lower or upper bound of key among the records in data. For the
// lower bound it also reports whether key is there.
//
//go:noinline
func Records(data []byte, stride int, key []byte, side order.Side) (i int, found bool) {
	CheckStride(stride)
	if len(key) > stride {
		// No record equals key, and a record that is a prefix of key is less.
		i, _ = Records(data, stride, key[:stride], order.Upper)
		return i, false
	}
	if len(data)/fewRecords < stride && len(key) >= 8 {
		// Count the records whose first 8 bytes are less, which needs no division and no choice of method.
		head := binary.BigEndian.Uint64(key)
		for at := uint(0); at+8 <= uint(len(data)); at += uint(stride) {
			i += order.OneIf(binary.BigEndian.Uint64(data[at:at+8]) < head)
		}
		rest := data[min(uint(i*stride), uint(len(data))):]
		switch {
		case len(rest) == 0:
			return i, false
		case len(rest) < len(key):
		case binary.BigEndian.Uint64(rest) != head:
			return i, false
		case side == order.Lower && string(rest[:len(key)]) == string(key):
			return i, true
		}
		return compareRecords(data, stride, key, side, i)
	}
	if len(key) <= arch.Key128Bytes {
		return shortKey(data, stride, key, side)
	}
	if w := arch.RecordsOf(data, stride, len(key)); prefixesDiffer(w) {
		head := key128Of(key)
		i = bisectRecords[arch.Key128](w, head)
		// Usually at most one record has the same prefix as key.
		for end := min(i+2, w.N); i < end; i++ {
			if c := bytes.Compare(data[i*stride:][:len(key)], key); !isBefore(c, side) {
				return i, c == 0
			}
		}
	}
	return longKey(data, stride, key, side, i)
}

// CheckStride panics unless stride is positive.
func CheckStride(stride int) {
	if stride < 1 {
		panic("hybridsearch: the stride of records must be at least 1")
	}
}

// isBefore reports whether a record lies before the given bound of a key, given how they compare.
func isBefore(comparison int, side order.Side) bool {
	return comparison < order.OneIf(side == order.Upper)
}

// shortKey is Records for a key that is no longer than 16 bytes or than a record.
//
// A read of 8 or 16 bytes takes in whatever follows a shorter key. That needs no mask: the number read
// is less than the key padded with zeros exactly when the record is less than the key.
func shortKey(data []byte, stride int, key []byte, side order.Side) (i int, found bool) {
	const halfBytes = arch.Key128Bytes / 2
	readBytes := halfBytes
	if len(key) > halfBytes {
		readBytes = arch.Key128Bytes
	}
	w := arch.RecordsOf(data, stride, readBytes)
	head := key128Of(key)
	sought, ok := head, true
	if side == order.Upper {
		sought, ok = successor(head, len(key))
	}
	switch {
	case !ok:
		i = w.N
	case len(key) <= halfBytes:
		i = bisectRecords[uint64](w, sought)
		if i < w.N {
			return i, (w.High(i)^head.High)>>uint(8*(halfBytes-len(key))) == 0
		}
	default:
		i = bisectRecords[arch.Key128](w, sought)
		if i < w.N {
			got := w.At(i)
			return i, (got.High^head.High)|(got.Low^head.Low)>>uint(8*(arch.Key128Bytes-len(key))) == 0
		}
	}
	return compareRecords(data, stride, key, side, i)
}

// longKey is Records for any key that fits a record, and an answer that is not before from.
//
//go:noinline
func longKey(data []byte, stride int, key []byte, side order.Side, from int) (i int, found bool) {
	w := arch.RecordsOf(data, stride, max(len(key), arch.VectorBytes))
	text := kind.StringOf(&key)
	i = from
	if i < w.N && arch.CanBisectFor(text) {
		at, found := arch.BisectLongRecords(w.From(i), text, len(key)+order.OneIf(side))
		i += arch.Quotient(at, stride)
		if i < w.N {
			return i, found
		}
	}
	return compareRecords(data, stride, key, side, i)
}

// compareRecords is longKey in plain Go. The very last record may be short. [Strings] says why the loop is
// written out.
func compareRecords(data []byte, stride int, key []byte, side order.Side, from int) (i int, found bool) {
	i = from
	last := 1 // how the record at hi compares
	for hi := arch.RecordsOf(data, stride, 1).N; i < hi; {
		mid := int(uint(i+hi) >> 1)
		if c := bytes.Compare(record(data, stride, mid, len(key)), key); isBefore(c, side) {
			i = mid + 1
		} else {
			hi = mid
			last = c
		}
	}
	return i, last == 0
}

// record returns the first length bytes of record i. Length must not exceed stride.
func record(data []byte, stride, i, length int) []byte {
	return data[i*stride:][:min(length, len(data)-i*stride)]
}

// ManyRecords appends to dst the lower bound of each of keys among the records in data.
//
//go:noinline
func ManyRecords(dst []int, data []byte, stride int, keys [][]byte) []int {
	CheckStride(stride)
	overwrites := func(b []byte) bool { return arch.MayOverwrite(dst, len(keys), b) }
	if overwrites(data) || slices.ContainsFunc(keys, overwrites) { // as when all are views of one mapped file
		return grow.Append(dst, ManyRecords(nil, data, stride, keys))
	}
	dst, pos := grow.Extend(dst, len(keys))
	w := arch.RecordsOf(data, stride, arch.Key128Bytes)
	if len(keys) < minBatch || w.N == 0 || stride > arch.Key128Bytes && !prefixesDiffer(w) {
		for j, key := range keys {
			pos[j], _ = Records(data, stride, key, order.Lower)
		}
		return dst
	}
	var l arch.RecordLanes
	for len(keys) > 0 {
		l.N = min(len(keys), arch.MaxLanes)
		for j, key := range keys[:l.N] {
			l.Keys[j] = key128Of(key[:min(len(key), stride)])
		}
		arch.BisectRecordLanes(&l, w)
		for j, key := range keys[:l.N] {
			i := l.At[j]
			switch {
			case len(key) > stride:
				pos[j], _ = Records(data, stride, key, order.Lower)
			case i == w.N || len(key) > arch.Key128Bytes && bytes.Compare(record(data, stride, i, len(key)), key) < 0:
				pos[j], _ = longKey(data, stride, key, order.Lower, i)
			default:
				pos[j] = i
			}
		}
		pos, keys = pos[l.N:], keys[l.N:]
	}
	return dst
}
