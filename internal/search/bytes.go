package search

import (
	"bytes"
	"encoding/binary"
	"sort"
	"unsafe"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Records of bytes are compared a word at a time. A word runs on into whatever follows
// a short key, and needs no mask: it is less than the key padded with zeros just if the
// record is less than the key.

// Bytes returns the position of one side of key among the records in data. For the
// lower side it also reports whether key is there.
//
// It must not inline. In another package the compiler would not know that shortBytes
// keeps no pointer, and would move data to the heap.
//
//go:noinline
func Bytes(data []byte, stride int, key []byte, side Side) (i int, found bool) {
	switch CheckStride(stride); {
	case len(key) > stride || len(key) > 2*arch.WordBytes || len(data) < 2*arch.WordBytes:
		return longBytes(data, stride, key, side)
	case len(key) <= arch.WordBytes/2:
		return shortBytes[uint64](data, stride, key, side)
	}
	return shortBytes[arch.Word](data, stride, key, side)
}

// CheckStride panics unless stride is positive.
func CheckStride(stride int) {
	if stride < 1 {
		panic("hybridsearch: the stride of records must be at least 1")
	}
}

// shortBytes is Bytes for a key that fits a record, and is no longer than two words. W is
// as much of a word as the key needs. It mostly makes no call but that of the routine.
func shortBytes[W arch.Width](data []byte, stride int, key []byte, side Side) (i int, found bool) {
	// The records of w have all the bytes that this reads of them.
	size := int(unsafe.Sizeof(*new(W)))
	wide, head, w := size == arch.WordBytes, wordOf(key), arch.WordsOf(data, stride, max(len(key), size))
	if wide && len(key) > arch.WordBytes && w.At(0) == w.At(w.N-1) {
		return longBytes(data, stride, key, side)
	}
	sought, ok := head, true
	if side == order.Upper {
		sought, ok = successor(head, min(len(key), arch.WordBytes))
	}

	if i = -1; !ok {
		i = w.N
	} else if wordsAreEven(w) {
		i = arch.InterpolateWords[W](w, sought)
	}
	if i < 0 {
		i = arch.BisectWords[W](w, sought)
	}

	// A long key's tail may show that the record next to i belongs on its other side.
	switch tail := len(key) - arch.WordBytes; {
	case side == order.Upper:
		if wide && tail > 0 && i > 0 && w.At(i-1).Same(head)&wordOf(key[tail:]).Below(w.Tail(i-1, tail)) != 0 {
			return longBytes(data, stride, key, side)
		}
	case i == w.N:
	case !wide:
		return i, (w.High(i)^head.High)>>uint(64-8*len(key)) == 0
	case tail <= 0:
		got := w.At(i)
		return i, (got.High^head.High)|(got.Low^head.Low)>>uint(-8*tail) == 0
	default:
		same, got, want := w.At(i).Same(head), w.Tail(i, tail), wordOf(key[tail:])
		if same&got.Below(want) == 0 {
			return i, same&got.Same(want) != 0
		}
		rest, found := longBytes(data[i*stride:], stride, key, side)
		return i + rest, found
	}
	if i == w.N && len(data)-(i-1)*stride > stride {
		rest, found := compareBytes(data[i*stride:], stride, key, side)
		return i + rest, found
	}
	return i, false
}

// record returns record i, cut to so many bytes, which must not be more than the stride.
func record(data []byte, stride, i, length int) []byte {
	return data[i*stride:][:min(length, len(data)-i*stride)]
}

// countRecords returns the number of records in data, of which the last may be short.
func countRecords(data []byte, stride int) int {
	if len(data) == 0 {
		return 0
	}
	return arch.Quotient(len(data)-1, stride) + 1
}

// compareBytes is Bytes without words, for the few records that are too near the end of
// data to be read as words. Key must not be longer than the stride.
func compareBytes(data []byte, stride int, key []byte, side Side) (i int, found bool) {
	n := countRecords(data, stride)
	i = sort.Search(n, func(i int) bool { return bytes.Compare(record(data, stride, i, len(key)), key) >= order.OneIf(side) })
	return i, i < n && bytes.Equal(record(data, stride, i, len(key)), key)
}

// longBytes is Bytes for any input. Each round keeps the records that agree with one
// more word of key, and cuts that word from both.
func longBytes(data []byte, stride int, key []byte, side Side) (i int, found bool) {
	if len(key) > stride {
		// No record equals key, and one that starts it is less.
		i, _ = Bytes(data, stride, key[:stride], order.Upper)
		return i, false
	}
	for len(key) > arch.WordBytes && len(data) > max(stride, 2*arch.WordBytes) {
		n, head := countRecords(data, stride), key[:arch.WordBytes]
		if !bytes.HasPrefix(data, head) || !bytes.HasPrefix(data[(n-1)*stride:], head) {
			// Mostly, no more than one record agrees.
			lo, _ := Bytes(data, stride, head, order.Lower)
			for end := min(lo+2, n); lo < end; lo++ {
				if c := bytes.Compare(record(data, stride, lo, len(key)), key); c >= order.OneIf(side) {
					return i + lo, c == 0
				}
			}
			if i += lo; lo == n {
				return i, false
			}
			data = data[lo*stride:]
			if n, _ = Bytes(data, stride, head, order.Upper); n == 0 {
				return i, false
			}
		}
		// A last record that ends with the word is less than key, as are all before it.
		end := (n-1)*stride + len(record(data, stride, n-1, stride))
		if end-(n-1)*stride <= arch.WordBytes {
			return i + n, false
		}
		data, key = data[arch.WordBytes:end], key[arch.WordBytes:]
	}
	rest := 0
	if len(data) > max(stride, 2*arch.WordBytes) {
		rest, found = Bytes(data, stride, key, side)
	} else {
		rest, found = compareBytes(data, stride, key, side)
	}
	return i + rest, found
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

// ManyBytes sets pos[j] to the lower side of keys[j] among the records in data.
func ManyBytes(pos []int, data []byte, stride int, keys [][]byte) {
	w := arch.WordsOf(data, stride, arch.WordBytes)
	if len(keys) < MinBatch || w.N == 0 || w.At(0) == w.At(w.N-1) { // then words tell no records apart
		for j, key := range keys {
			pos[j], _ = Bytes(data, stride, key, order.Lower)
		}
		return
	}
	var l arch.WordLanes
	for len(keys) > 0 {
		l.N = min(len(keys), arch.MaxLanes)
		for j, key := range keys[:l.N] {
			l.Keys[j] = wordOf(key[:min(len(key), stride)])
		}
		arch.BisectWordLanes(&l, w)
		for j, key := range keys[:l.N] {
			i := l.At[j]
			if i == w.N || len(key) > stride || len(key) > arch.WordBytes && bytes.Compare(record(data, stride, i, len(key)), key) < 0 {
				rest, _ := Bytes(data[min(uint(i)*uint(stride), uint(len(data))):], stride, key, order.Lower)
				i += rest
			}
			pos[j] = i
		}
		pos, keys = pos[l.N:], keys[l.N:]
	}
}
