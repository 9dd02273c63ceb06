package bench

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// WideRecords returns sources of hashes, addresses and words.
func WideRecords() []Source {
	return slices.Concat(
		Records(keyset.Hashes, 1000, 90_000, 1e6),
		Records(keyset.Addresses, 200_000),
		Records(keyset.PaddedWords, 100_000),
	)
}

// Records returns a source of sorted records for each size.
func Records(shape keyset.RecordShape, sizes ...int) (sources []Source) {
	for _, n := range sizes {
		sources = append(sources, Source{shape.Name, fmt.Sprintf("[%d]byte", shape.Bytes), n, func() Subject {
			return records{keyset.Records(shape, n), shape.Bytes}
		}})
	}
	return sources
}

// records is a Subject of keys that are packed in bytes.
type records struct {
	data   []byte
	stride int
}

// Job looks up copies of present records.
func (r records) Job(work Work) (Job, error) {
	n := len(r.data) / r.stride
	copies := make([]byte, RoundKeys*r.stride)
	at := func(i int) []byte { return r.data[i*r.stride:][:r.stride] }
	l := lookups[[]byte]{
		choices: n,
		take:    func(k, i int) []byte { return append(copies[k*r.stride:][:0], at(i)...) },
		length:  n,
		compare: func(_, i int, key []byte) int { return bytes.Compare(at(i), key) },
		loop:    r.loop(work),
	}
	return l.job(work)
}

// loop has baselines that read records of 4 or 8 bytes as integers, as a programmer would.
func (r records) loop(work Work) loop[[]byte] {
	f := work.Func
	data := r.data
	stride := r.stride
	n := len(data) / stride
	switch {
	case f == SearchBytesBatch:
		return inBatches(work.Batch, func(dst []int, keys [][]byte) []int {
			return hs.SearchBytesBatch(dst, data, stride, keys)
		})
	case f == SearchBytes:
		return func(pos []int, keys [][]byte) {
			for j, key := range keys {
				pos[j], _ = hs.SearchBytes(data, stride, key)
			}
		}
	case f == SearchBytesHint:
		return func(pos []int, keys [][]byte) {
			i := 0
			for j, key := range keys {
				i, _ = hs.SearchBytesHint(data, stride, key, i)
				pos[j] = i
			}
		}
	case f == SortFind:
		return func(pos []int, keys [][]byte) {
			for j, key := range keys {
				pos[j], _ = sort.Find(n, func(i int) int { return bytes.Compare(key, data[i*stride:(i+1)*stride]) })
			}
		}
	case f == SortSearch && stride == 4:
		return func(pos []int, keys [][]byte) {
			for j, key := range keys {
				want := binary.BigEndian.Uint32(key)
				pos[j] = sort.Search(n, func(i int) bool { return binary.BigEndian.Uint32(data[4*i:]) >= want })
			}
		}
	case f == SortSearch && stride == 8:
		return func(pos []int, keys [][]byte) {
			for j, key := range keys {
				want := binary.BigEndian.Uint64(key)
				pos[j] = sort.Search(n, func(i int) bool { return binary.BigEndian.Uint64(data[8*i:]) >= want })
			}
		}
	case f == SortSearch:
		return func(pos []int, keys [][]byte) {
			for j, key := range keys {
				pos[j] = sort.Search(n, func(i int) bool {
					return bytes.Compare(data[i*stride:(i+1)*stride], key) >= 0
				})
			}
		}
	case f == Galloping && stride == 4:
		return r.gallop32
	case f == Galloping:
		return r.gallop
	}
	return nil
}

// gallop is gallopingLoop for records.
func (r records) gallop(pos []int, keys [][]byte) {
	n := len(r.data) / r.stride
	lo := 0
	last := keys[0]
	for j, key := range keys {
		if bytes.Compare(key, last) < 0 {
			lo = 0
		}
		less := func(i int) bool { return bytes.Compare(r.data[i*r.stride:][:r.stride], key) < 0 }
		hi := lo
		for step := 1; hi < n && less(hi); step *= 2 {
			lo = hi + 1
			hi += step
		}
		lo += sort.Search(min(hi, n)-lo, func(i int) bool { return !less(lo + i) })
		pos[j] = lo
		last = key
	}
}

// gallop32 is gallop for records of 4 bytes, which it reads as integers.
func (r records) gallop32(pos []int, keys [][]byte) {
	data := r.data
	n := len(r.data) / 4
	lo := 0
	last := uint32(0)
	for j := range keys {
		key := binary.BigEndian.Uint32(keys[j])
		if key < last {
			lo = 0
		}
		hi := lo
		for step := 1; hi < n && binary.BigEndian.Uint32(data[4*hi:]) < key; step *= 2 {
			lo = hi + 1
			hi += step
		}
		hi = min(hi, n)
		for lo < hi {
			mid := int(uint(lo+hi) >> 1)
			if binary.BigEndian.Uint32(data[4*mid:]) < key {
				lo = mid + 1
			} else {
				hi = mid
			}
		}
		pos[j] = lo
		last = key
	}
}
