package arch

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Key128Bytes is the size of a Key128.
const Key128Bytes = 16

// A Key128 is 16 bytes as one big-endian number, so that Key128s are ordered as their bytes are.
type Key128 struct{ High, Low uint64 }

// Below returns all ones if w is less than v, and otherwise 0.
func (w Key128) Below(v Key128) int {
	_, borrow := bits.Sub64(w.Low, v.Low, 0)
	_, borrow = bits.Sub64(w.High, v.High, borrow)
	return -int(borrow)
}

// Records is N records of Stride bytes, in any alignment. The prefix of a record is the Key128 at its
// start, which reaches into the following records if Stride is under 16.
type Records struct {
	first     unsafe.Pointer
	N, Stride int
}

// RecordsOf returns the records of data that start at least the given number of bytes before its end. The
// caller must read no more than that many bytes from the start of any record.
func RecordsOf(data []byte, stride, bytes int) Records {
	w := Records{first: unsafe.Pointer(unsafe.SliceData(data)), Stride: stride}
	if len(data) >= bytes {
		w.N = Quotient(len(data)-bytes, stride) + 1
	}
	return w
}

// At returns the prefix of record i. Here and in the next two methods, the caller guarantees 0 <= i <
// w.N.
func (w Records) At(i int) Key128 { return key128At(w.first, i*w.Stride) }

// High returns the first 8 bytes of record i.
func (w Records) High(i int) uint64 { return bigEndian(w.first, i*w.Stride) }

// From returns the records from i on.
func (w Records) From(i int) Records {
	return Records{unsafe.Add(w.first, i*w.Stride), w.N - i, w.Stride}
}

func key128At(p unsafe.Pointer, offset int) Key128 {
	return Key128{bigEndian(p, offset), bigEndian(p, offset+8)}
}

func bigEndian(p unsafe.Pointer, offset int) uint64 {
	return binary.BigEndian.Uint64((*[8]byte)(unsafe.Add(p, offset))[:])
}

// A Width is how much of each record's prefix a search reads and compares: 16 bytes or 8.
type Width interface{ Key128 | uint64 }

// BisectRecords returns the byte offset of the first record in w whose prefix is not less than key.
func BisectRecords[W Width](w Records, key Key128) int {
	return bisectRecords[W](w.first, w.N, w.Stride, key.High, key.Low)
}

// Quotient returns a/b, for b > 0, with a taken as unsigned. Older processors divide
// several times as fast in 32 bits.
func Quotient[I ~int](a, b I) I {
	if uint64(uint(a|b))>>32 == 0 {
		return I(uint32(a) / uint32(b))
	}
	return I(uint(a) / uint(b))
}

// bisectRecordsGo is the Go version of BisectRecords.
func bisectRecordsGo[E Width](first unsafe.Pointer, n, stride int, high, low uint64) int {
	at, _ := bisectRecordsAhead[E](first, n, stride, Key128{high, low})
	return at
}

// bisectRecordsAhead reads a byte at both candidates for the next probe, in place of a prefetch. As in
// BisectGo, touched only keeps the compiler from dropping those reads.
func bisectRecordsAhead[E Width](first unsafe.Pointer, n, stride int, key Key128) (at int, touched byte) {
	for m := uint(n) + 1; m > 1; m -= m >> 1 {
		half := int(m>>1) * stride
		if next := int(m>>2) * stride; next > 0 {
			touched += load[byte](first, at+next-stride) + load[byte](first, at+half+next-stride)
		}
		if unsafe.Sizeof(*new(E)) == Key128Bytes {
			at += half & key128At(first, at+half-stride).Below(key)
		} else {
			at += half * order.OneIf(bigEndian(first, at+half-stride) < key.High)
		}
	}
	return at, touched
}

// RecordLanes is Lanes for the prefixes of records.
type RecordLanes struct {
	At   [MaxLanes]int
	Keys [MaxLanes]Key128
	N    int
}

// BisectRecordLanes sets each lane to the number of records in w whose prefix is less than the lane's
// key.
func BisectRecordLanes(l *RecordLanes, w Records) {
	at := l.At[:l.N]
	clear(at)
	for m := uint(w.N) + 1; m > 1; {
		step := nearHalf(m)
		m -= step
		probes := unsafe.Add(w.first, int(step-1)*w.Stride)
		ahead := (int(nearHalf(m)) - int(step)) * w.Stride
		stepRecords[Key128](l, probes, int(step)*w.Stride, ahead)
	}
	for j := range at {
		at[j] = Quotient(at[j], w.Stride)
	}
}

// stepRecordsGo advances lane j by step bytes if the prefix at probes+l.At[j] is less than the lane's
// key. The last parameter tells the assembly how far from those probes to prefetch.
func stepRecordsGo[E Key128](l *RecordLanes, probes unsafe.Pointer, step, _ int) {
	for j, at := range l.At[:l.N] {
		l.At[j] = at + step&key128At(probes, at).Below(l.Keys[j])
	}
}

// InterpolateRecords is interpolate for records. There must be at least 65,536, and their first 8
// bytes should be evenly spread.
func InterpolateRecords[W Width](w Records, key Key128) int {
	const window = ScanKeys - 1 // bisecting this many takes exactly five steps
	slope := float64(w.N) / float64(int64((w.High(w.N-1)-w.High(0))>>1)) / 2
	offset := func(i int) float64 { return float64(int64(key.High - w.High(i))) }
	i := cellMiddle(w.N, w.N>>1+round(offset(w.N>>1)*slope))
	if i < 0 {
		return -1
	}
	i += round(offset(i) * slope)
	if uint(i) >= uint(w.N) {
		return -1
	}
	prefetchAround[Key128](unsafe.Add(w.first, i*w.Stride))
	i += round(offset(i)*slope) - window/2
	if uint(i) <= uint(w.N-window) {
		// The window proves the answer only if it has a record that is less and one that is not.
		at := bisectRecords[W](unsafe.Add(w.first, i*w.Stride), window, w.Stride, key.High, key.Low)
		if n := Quotient(at, w.Stride); n > 0 && n < window {
			return i + n
		}
	}
	return -1
}

// prefetchAroundGo would prefetch the lines on each side of p, if Go could.
func prefetchAroundGo[E Key128](_ unsafe.Pointer) {}

// cellMiddle divides n positions into cells, and returns the middle of the cell that holds guess.
// First probes then fall on a few hundred records, which stay in cache. It returns -1 if guess is out
// of range or in the last cell, so that the caller bisects instead.
func cellMiddle(n, guess int) int {
	const cellShift = 8 // there are from 256 to 512 cells, so that their middles stay cached
	shift := uint(bits.Len(uint(n))-1-cellShift) & 63
	cell := uint(guess) >> shift
	if cell >= uint(n)>>shift-1 {
		return -1
	}
	// Stagger the middles, because positions a power of two apart compete for a few sets of the cache.
	middle := (2*cell + 1) << shift >> 1
	return int(middle + cell%32*8)
}
