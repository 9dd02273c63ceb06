package bench

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// The searches of bytes. Their baseline is SortSearch, with binary.BigEndian for records
// of 4 or 8 bytes, and otherwise with bytes.Compare.
const (
	SearchBytes      m.Func = "SearchBytes"
	SortFind         m.Func = "sort.Find"
	SearchBytesBatch m.Func = "SearchBytesBatch"
)

// WideRecords returns sources of hashes, addresses and words.
func WideRecords() []Source {
	return slices.Concat(records(keyset.Hashes, 1000, 90_000, 1e6), records(keyset.Addresses, 200_000), records(keyset.PaddedWords, 100_000))
}

// FewHashes returns sources of a handful of hashes.
func FewHashes() []Source { return records(keyset.Hashes, 1, 2, 4, 12) }

// OtherRecords returns sources of integers, and of keys that share a long prefix.
func OtherRecords() []Source {
	return slices.Concat(records(keyset.BigEndian32, 1000, 100_000, 1e6), records(keyset.BigEndian64, 1000, 100_000, 1e6), records(keyset.SharedPrefix, 1000, 100_000))
}

// LongRecords returns sources of keys that share prefixes in groups, and of keys that are mostly zeros.
func LongRecords() []Source {
	return slices.Concat(records(keyset.Grouped48, 1000, 100_000), records(keyset.Grouped64, 100_000, 1e6), records(keyset.MostlyZeros, 10_000))
}

// records returns a source of sorted records for each size.
func records(shape keyset.RecordShape, sizes ...int) (sources []Source) {
	for _, n := range sizes {
		sources = append(sources, Source{shape.Name, fmt.Sprintf("[%d]byte", shape.Bytes), n, func() m.Subject {
			return table{keyset.Records(shape, n), shape.Bytes}
		}})
	}
	return sources
}

// A table is a Subject of records.
type table struct {
	data   []byte
	stride int
}

// A bytesJob looks up copies of present records, in random order.
type bytesJob struct {
	table
	f    m.Func
	rng  *rand.Rand
	keys [][]byte
	pos  []int
}

func (t table) Job(work m.Work) (m.Job, error) {
	switch work.Func {
	case m.SortSearch, SortFind, SearchBytes, SearchBytesBatch:
	default:
		return nil, fmt.Errorf("%s does not search bytes", work.Func)
	}
	j, all := &bytesJob{table: t, f: work.Func, rng: m.NewRand(), pos: make([]int, m.RoundKeys)}, make([]byte, m.RoundKeys*t.stride)
	for k := range m.RoundKeys {
		j.keys = append(j.keys, all[k*t.stride:][:t.stride])
	}
	return j, nil
}

func (j *bytesJob) Draw() int {
	for _, key := range j.keys {
		copy(key, j.data[j.rng.IntN(len(j.data)/j.stride)*j.stride:])
	}
	return len(j.keys)
}

func (j *bytesJob) Run(calls int) {
	data, stride, n, keys, pos := j.data, j.stride, len(j.data)/j.stride, j.keys[:calls], j.pos
	switch {
	case j.f == SearchBytesBatch:
		hs.SearchBytesBatch(pos[:0], data, stride, keys)
	case j.f == SearchBytes:
		for k, key := range keys {
			pos[k], _ = hs.SearchBytes(data, stride, key)
		}
	case j.f == SortFind:
		for k, key := range keys {
			pos[k], _ = sort.Find(n, func(i int) int { return bytes.Compare(key, data[i*stride:(i+1)*stride]) })
		}
	case stride == 4:
		for k, key := range keys {
			want := binary.BigEndian.Uint32(key)
			pos[k] = sort.Search(n, func(i int) bool { return binary.BigEndian.Uint32(data[4*i:]) >= want })
		}
	case stride == 8:
		for k, key := range keys {
			want := binary.BigEndian.Uint64(key)
			pos[k] = sort.Search(n, func(i int) bool { return binary.BigEndian.Uint64(data[8*i:]) >= want })
		}
	default:
		for k, key := range keys {
			pos[k] = sort.Search(n, func(i int) bool { return bytes.Compare(data[i*stride:(i+1)*stride], key) >= 0 })
		}
	}
}

func (j *bytesJob) Check(calls int) error {
	n := len(j.data) / j.stride
	for k, key := range j.keys[:calls] {
		before := func(i int) bool {
			return bytes.Compare(j.data[i*j.stride:][:j.stride], key) < 0
		}
		if i := j.pos[k]; i < 0 || i > n || i > 0 && !before(i-1) || i < n && before(i) {
			return fmt.Errorf("%s: wrong position %d for key %x", j.f, i, key)
		}
		j.pos[k] = -1
	}
	return nil
}

func (*bytesJob) Iterations(int) (mean float64, worst int, ok bool) { return 0, 0, false }
