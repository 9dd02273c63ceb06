package bench

import (
	"container/list"
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"
	"sync/atomic"

	hs "github.com/hybridsearch/hybridsearch"
)

// Stored is what an extended Source makes. It counts the reads of lookups of present keys.
type Stored interface {
	// FileReads returns the mean reads of a lookup in a File, and by bisection with a cache of the same size.
	FileReads(work FileWork) (file, bisection float64, err error)
	// Reads returns the mean reads of a lookup by SearchExternal.
	Reads(lookups int) (mean float64, err error)
}

// A File is measured with the default sizes, over records of 16 bytes.
const (
	fileRecordBytes = 16
	fileBlockKeys   = 4096 / fileRecordBytes
	fileCacheBlocks = 8 << 20 / 4096
)

// A disk makes up records as they are read, and counts the reads. A record holds its
// own position, which leads to its key.
type disk struct {
	reads atomic.Int64
}

func (d *disk) ReadAt(p []byte, offset int64) (int, error) {
	d.reads.Add(1)
	for at := 0; at < len(p); at += fileRecordBytes {
		binary.LittleEndian.PutUint64(p[at:], uint64(offset+int64(at))/fileRecordBytes)
	}
	return len(p), nil
}

func (s *extended[E]) open(d *disk) (*hs.File[E], error) {
	key := func(record []byte) E { return s.sorted[binary.LittleEndian.Uint64(record)] }
	return hs.NewFile(d, int64(len(s.sorted))*fileRecordBytes, key, hs.FileConfig{RecordSize: fileRecordBytes})
}

// FileWork says how to look up present keys in a File.
type FileWork struct {
	Files   int // how many times to start again with nothing cached
	Warm    int // lookups to make in each before counting
	Lookups int // and then to count
}

func (s *extended[E]) FileReads(work FileWork) (file, bisection float64, err error) {
	rng := rand.New(rand.NewPCG(3, 0))
	d := new(disk)
	share := 1 / float64(work.Files*work.Lookups)
	for range work.Files {
		f, err := s.open(d)
		if err != nil {
			return 0, 0, err
		}
		cache := blockCache{entries: map[int]*list.Element{}}
		for n := range work.Warm + work.Lookups {
			if n == work.Warm {
				d.reads.Store(0)
				cache.reads = 0
			}
			key := s.sorted[rng.IntN(len(s.sorted))]
			want := sort.Search(len(s.sorted), func(i int) bool {
				cache.use(i / fileBlockKeys)
				return s.sorted[i] >= key
			})
			if got, found, err := f.Search(context.Background(), key); got != want || !found || err != nil {
				return 0, 0, fmt.Errorf("File.Search: got %d, %t, %w for key %v; want %d", got, found, err, key, want)
			}
		}
		file += float64(d.reads.Load()) * share
		bisection += float64(cache.reads) * share
	}
	return file, bisection, nil
}

// A blockCache counts the reads of the baseline, which keeps the blocks that it used last.
type blockCache struct {
	order   list.List
	entries map[int]*list.Element
	reads   int
}

func (c *blockCache) use(block int) {
	if entry, ok := c.entries[block]; ok {
		c.order.MoveToFront(entry)
		return
	}
	c.reads++
	c.entries[block] = c.order.PushFront(block)
	if c.order.Len() > fileCacheBlocks {
		delete(c.entries, c.order.Remove(c.order.Back()).(int))
	}
}

func (s *extended[E]) Reads(lookups int) (mean float64, err error) {
	rng := rand.New(rand.NewPCG(3, 0))
	reads := 0
	for range lookups {
		key := s.sorted[rng.IntN(len(s.sorted))]
		want, _ := slices.BinarySearch(s.sorted, key)
		got, found, err := hs.SearchExternal(len(s.sorted), key, func(i int) (E, error) {
			reads++
			return s.sorted[i], nil
		})
		if got != want || !found || err != nil {
			return 0, fmt.Errorf("SearchExternal: got %d, %t, %w for key %v; want %d", got, found, err, key, want)
		}
	}
	return float64(reads) / float64(lookups), nil
}
