package bytewise

import (
	"bytes"
	"encoding/binary"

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
	if hint < 1 || hint > r.N-4 || r.High(hint-1) >= head {
		return anyRecordsNear(data, stride, key, hint)
	}
	less := func(i int) int { return order.OneIf(r.High(i) < head) }
	switch i = hint; {
	case r.High(i+3) >= head:
		i += less(i) + less(i+1) + less(i+2)
	case r.N-i >= arch.ScanKeys && r.High(i+arch.ScanKeys-1) >= head:
		i += 4 * (less(i+3) + less(i+7) + less(i+11) + less(i+15) + less(i+19) + less(i+23) + less(i+27))
		i += less(i) + less(i+1) + less(i+2)
	default:
		lo, hi := order.Gallop(i, r.N, firstReach, func(i int) bool { return r.High(i) < head })
		if hi == r.N { // the last records may be too near the end to read as numbers
			return anyRecordsNear(data, stride, key, lo)
		}
		window := r.From(lo)
		window.N = hi - lo
		i = lo + bisectRecords[uint64](window, arch.Key128{High: head})
	}
	return i, (r.High(i)^head)>>uint(8*(8-len(key))) == 0
}

// anyRecordsNear is RecordsNear for any key and hint.
func anyRecordsNear(data []byte, stride int, key []byte, hint int) (i int, found bool) {
	CheckStride(stride)
	n := arch.RecordsOf(data, stride, 1).N
	lo, hi := order.Bracket(n, hint, 1, func(i int) bool { return bytes.Compare(record(data, stride, i, min(len(key), stride)), key) < 0 })
	if lo == n {
		return n, false
	}
	if hi+1 < n { // the record at hi stays, to tell whether it equals key
		data = data[:(hi+1)*stride]
	}
	i, found = Records(data[lo*stride:], stride, key, order.Lower)
	return lo + i, found
}
