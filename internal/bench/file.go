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
	"time"

	hs "github.com/hybridsearch/hybridsearch"
)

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
	delay time.Duration
}

func (d *disk) ReadAt(p []byte, offset int64) (int, error) {
	d.reads.Add(1)
	time.Sleep(d.delay)
	for at := 0; at < len(p); at += fileRecordBytes {
		binary.LittleEndian.PutUint64(p[at:], uint64(offset+int64(at))/fileRecordBytes)
	}
	return len(p), nil
}

func (s *set[E]) open(d *disk, parallel int) (*hs.File[E], error) {
	key := func(record []byte) E { return s.keys[binary.LittleEndian.Uint64(record)] }
	return hs.NewFile(d, int64(len(s.keys))*fileRecordBytes, key, hs.FileConfig{RecordSize: fileRecordBytes, Parallel: parallel})
}

// FileWork says how to look up present keys in a File.
type FileWork struct {
	Files   int // how many times to start again with nothing cached
	Warm    int // lookups to make in each before counting
	Lookups int // and then to count
}

func (s *set[E]) FileReads(work FileWork) (file, bisection float64, err error) {
	rng, d, share := rand.New(rand.NewPCG(3, 0)), new(disk), 1/float64(work.Files*work.Lookups)
	for range work.Files {
		f, err := s.open(d, 1)
		if err != nil {
			return 0, 0, err
		}
		cache := blockCache{places: map[int]*list.Element{}}
		for n := range work.Warm + work.Lookups {
			if n == work.Warm {
				d.reads.Store(0)
				cache.reads = 0
			}
			key := s.keys[rng.IntN(len(s.keys))]
			want := sort.Search(len(s.keys), func(i int) bool { cache.use(i / fileBlockKeys); return s.keys[i] >= key })
			if got, found, err := f.Search(context.Background(), key); got != want || !found || err != nil {
				return 0, 0, fmt.Errorf("File.Search: got %d, %t, %w for key %v; want %d", got, found, err, key, want)
			}
		}
		file, bisection = file+float64(d.reads.Load())*share, bisection+float64(cache.reads)*share
	}
	return file, bisection, nil
}

// A blockCache counts the reads of the baseline, which keeps the blocks that it used last.
type blockCache struct {
	order  list.List
	places map[int]*list.Element
	reads  int
}

func (c *blockCache) use(block int) {
	if place, ok := c.places[block]; ok {
		c.order.MoveToFront(place)
		return
	}
	c.reads++
	c.places[block] = c.order.PushFront(block)
	if c.order.Len() > fileCacheBlocks {
		delete(c.places, c.order.Remove(c.order.Back()).(int))
	}
}

func (s *set[E]) FileBatch(n, parallel int) (reads int, roundTrips float64, err error) {
	d := &disk{delay: 5 * time.Millisecond}
	f, err := s.open(d, parallel)
	if err != nil {
		return 0, 0, err
	}
	rng, keys := rand.New(rand.NewPCG(3, 0)), make([]E, n)
	for j := range keys {
		keys[j] = s.keys[rng.IntN(len(s.keys))]
	}
	start := time.Now()
	pos, err := f.SearchBatch(context.Background(), nil, keys)
	took := time.Since(start)
	if err == nil && !slices.Equal(pos, hs.SearchBatch(nil, s.keys, keys)) {
		err = fmt.Errorf("File.SearchBatch: wrong positions in %s", s.Name())
	}
	return int(d.reads.Load()), float64(took) / float64(d.delay), err
}
