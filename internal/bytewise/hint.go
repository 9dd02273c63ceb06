package bytewise

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// After it has counted the nearest records, a search from a hint gallops with a first step of
// firstReach records (BenchmarkHint).
const firstReach = 256

// RecordsNear returns the lower bound of key among the records, starting from hint, which may be any
// number.
//
// It handles the usual case itself: a key of up to 8 bytes whose answer is not before hint. It
// compares such a key as a number, as shortKey does, and counts the nearest records without branches.
//
//go:noinline
func RecordsNear(data []byte, stride int, key []byte, hint int) (i int, found bool) {
	var head uint64
	switch {
	case len(key) > min(stride, 8) || stride < 1:
		return anyRecordsNear(data, stride, key, hint)
	case len(key) == 4:
		head = uint64(binary.BigEndian.Uint32(key)) << 32
	default:
		head = key128Of(key).High
	}
	r := arch.RecordsOf(data, stride, 8)
	i = max(hint, 0)
	if i > r.N-4 {
		return lastRecordsNear(data, stride, key, head, i)
	}
	less := func(i int) int { return order.OneIf(r.High(i) < head) }
	switch {
	case i > 0 && r.High(i-1) >= head:
		return anyRecordsNear(data, stride, key, i)
	case r.High(i+3) >= head:
		i += less(i) + less(i+1) + less(i+2)
	case r.N-i >= arch.ScanKeys && r.High(i+arch.ScanKeys-1) >= head:
		i += 4 * (less(i+3) + less(i+7) + less(i+11) + less(i+15) + less(i+19) + less(i+23) + less(i+27))
		i += less(i) + less(i+1) + less(i+2)
	default:
		lo, hi := order.Gallop(i, r.N, firstReach, func(i int) bool { return r.High(i) < head })
		if hi == r.N && r.High(hi-1) < head {
			return lastRecordsNear(data, stride, key, head, hi)
		}
		window := r.From(lo)
		window.N = hi - lo
		i = lo + bisectRecords[uint64](window, arch.Key128{High: head})
	}
	return i, (r.High(i)^head)>>uint(8*(8-len(key))) == 0
}

// lastRecordsNear is RecordsNear for a hint among the last few records, of which some are too near the
// end for a read of 8 bytes. Head is the key as a number.
func lastRecordsNear(data []byte, stride int, key []byte, head uint64, hint int) (i int, found bool) {
	inData := uint64(hint|stride) <= math.MaxInt32 && uint64(hint)*uint64(stride) <= uint64(len(data))
	if len(data) < 8 || len(key) == 0 || !inData {
		return anyRecordsNear(data, stride, key, hint)
	}
	// Near the end of data, high reads the last 8 bytes and shifts out those before at.
	high := func(at int) uint64 {
		from := min(at, len(data)-8)
		return binary.BigEndian.Uint64(data[from:]) << uint(8*(at-from))
	}
	at := hint * stride
	if hint > 0 && high(at-stride) >= head {
		return anyRecordsNear(data, stride, key, hint)
	}
	for i = hint; uint(at) <= uint(len(data)-len(key)); i, at = i+1, at+stride {
		if got := high(at); got >= head {
			return i, (got^head)>>uint(8*(8-len(key))) == 0
		}
	}
	if uint(at) < uint(len(data)) { // the last record is shorter than key
		return anyRecordsNear(data, stride, key, i)
	}
	return i, false
}

// anyRecordsNear is RecordsNear for any key and hint.
func anyRecordsNear(data []byte, stride int, key []byte, hint int) (i int, found bool) {
	CheckStride(stride)
	n := arch.RecordsOf(data, stride, 1).N
	lo, hi := order.Bracket(n, hint, 1, func(i int) bool {
		return bytes.Compare(record(data, stride, i, min(len(key), stride)), key) < 0
	})
	if lo == n {
		return n, false
	}
	if hi+1 < n { // the record at hi stays, to tell whether it equals key
		data = data[:(hi+1)*stride]
	}
	i, found = Records(data[lo*stride:], stride, key, order.Lower)
	return lo + i, found
}
