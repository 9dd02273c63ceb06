package storage

import (
	"context"
	"io"
	"sync"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A Source describes sorted records on storage, and what a File may spend on them.
// Every number but Records must be positive.
type Source[K order.Key] struct {
	Reader       io.ReaderAt
	Key          func(record []byte) K
	Records      int
	RecordBytes  int
	BlockRecords int
	CacheBytes   int
	Parallel     int
}

// A File searches a Source block by block. It caches the blocks that it used last, and
// remembers the ends of many more, from which it guesses where other keys are. The zero
// File has no records.
type File[K order.Key] struct {
	Source[K]
	blocks       int
	takesContext bool // whether Reader has ReadAtContext, or is a section of a reader that has

	mu     sync.Mutex // guards the rest, and is never held during a read or a callback
	cache  cache[K]
	shared *request // a linked list of the requests that calls may join
	memory memory[K]
	digits alphabet

	readTimes [3]readTime // of the last reads that succeeded
	unsorted  error       // the first contradiction among the keys
}

// Open makes f search s.
func (f *File[K]) Open(s Source[K]) {
	f.Source = s
	f.blocks = s.Records/s.BlockRecords + min(s.Records%s.BlockRecords, 1)
	f.takesContext = takesContext(s.Reader)
	f.cache.init()
}

// Record returns the bytes of record i, which must exist. The caller must not change them.
func (f *File[K]) Record(ctx context.Context, i int) ([]byte, error) {
	b, err := f.fetch(ctx, i/f.BlockRecords)
	if err != nil {
		return nil, err
	}
	return f.record(b.data, i%f.BlockRecords), nil
}

func (f *File[K]) record(data []byte, i int) []byte {
	return data[i*f.RecordBytes:][:f.RecordBytes:f.RecordBytes]
}

// Search returns the lower or upper bound of key. For the lower bound it also reports whether key is there, and if so
// leaves its block in the cache.
func (f *File[K]) Search(ctx context.Context, key K, side order.Side) (i int, found bool, err error) {
	q := []query[K]{{key: key}}
	for t := f.newTask(q, side); len(t.queries) > 0 && err == nil; {
		var rest halves[K]
		rest, err = f.step(ctx, t)
		t = rest[0]
	}
	// Cache the block of a key that was found, so that Record needs no read. This makes a read only if key is
	// the first of its block, and was found from the remembered spans alone.
	if err == nil && q[0].found {
		_, err = f.fetch(ctx, q[0].position/f.BlockRecords)
	}
	if err != nil {
		return 0, false, err
	}
	return q[0].position, q[0].found, nil
}
