package hybridsearch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/storage"
)

// A FileConfig describes a [File]'s records, and what it may spend on them.
type FileConfig struct {
	RecordSize int // required
	BlockSize  int // bytes per read, rounded down to whole records, at least one; 0 means 4096
	CacheSize  int // bytes of blocks and of remembered keys together; 0 means 8 MiB
	Parallel   int // reads in flight for one batch; 0 means 16
}

// A File searches fixed-width records on storage, such as a disk or an object store,
// in few reads. It needs no index, because it learns one: it remembers the first and
// last key of the blocks that it reads, and guesses from them where others are.
//
// One lookup makes at most ceil(log2(blocks+1))+4 reads. If the records are unsorted
// or change, its answer is unspecified, but that still holds. Memory stays within
// CacheSize, plus the blocks in flight; the last block used is kept even if it is larger.
//
// A File is safe to share between goroutines, and those that want one block at once
// cause one read. Each method checks its context before each read, but cannot
// interrupt one that it has begun. A failed read returns an error that wraps the
// reader's, or [io.ErrUnexpectedEOF] if it was short, and is tried again by the next call.
type File[K Number] struct {
	file storage.File[K]
}

// NewFile returns a File of the first size bytes of r, which must be whole records in
// ascending order of key. It reads nothing. To skip a header, pass an [io.SectionReader].
//
// Key returns the key of a record, which it must not change. It and r may be called
// from several goroutines at once.
func NewFile[K Number](r io.ReaderAt, size int64, key func(record []byte) K, config FileConfig) (*File[K], error) {
	recordSize := int64(config.RecordSize)
	switch {
	case r == nil || key == nil:
		return nil, errors.New("hybridsearch: NewFile needs a reader and a key function, not nil")
	case recordSize < 1:
		return nil, fmt.Errorf("hybridsearch: RecordSize is %d; it must be at least 1", recordSize)
	case config.BlockSize < 0:
		return nil, fmt.Errorf("hybridsearch: BlockSize is %d; it must not be negative", config.BlockSize)
	case config.CacheSize < 0:
		return nil, fmt.Errorf("hybridsearch: CacheSize is %d; it must not be negative", config.CacheSize)
	case config.Parallel < 0:
		return nil, fmt.Errorf("hybridsearch: Parallel is %d; it must not be negative", config.Parallel)
	case size < 0 || size%recordSize != 0:
		return nil, fmt.Errorf("hybridsearch: a size of %d bytes is not a whole number of %d-byte records", size, recordSize)
	case size/recordSize > math.MaxInt:
		return nil, fmt.Errorf("hybridsearch: %d records are more than an int can count", size/recordSize)
	}
	f := new(File[K])
	f.file.Open(storage.Source[K]{
		Reader: r, Key: key, Records: int(size / recordSize), RecordBytes: config.RecordSize,
		BlockRecords: max(cmp.Or(config.BlockSize, 4096)/config.RecordSize, 1),
		CacheBytes:   cmp.Or(config.CacheSize, 8<<20),
		Parallel:     cmp.Or(config.Parallel, 16),
	})
	return f, nil
}

// Len returns the number of records in f.
func (f *File[K]) Len() int { return f.file.Records }

// Search returns the first position of key, or where it would be inserted, and whether
// it is there. With an error it returns 0 and false.
func (f *File[K]) Search(ctx context.Context, key K) (i int, found bool, err error) {
	return f.file.Search(ctx, key, true)
}

// UpperBound returns the first position whose key is greater than key, or f.Len() if
// there is none. With an error it returns 0.
func (f *File[K]) UpperBound(ctx context.Context, key K) (int, error) {
	next, ok := order.Successor(key)
	if !ok {
		return f.Len(), nil
	}
	i, _, err := f.file.Search(ctx, next, false)
	return i, err
}

// SearchBatch appends to dst the position that [File.Search] returns for each of keys,
// which may come in any order. It has up to Parallel reads in flight, reads no block
// twice, and leaves no goroutine behind. Dst may be keys[:0]. With an error it returns
// dst as it came.
func (f *File[K]) SearchBatch(ctx context.Context, dst []int, keys []K) ([]int, error) {
	return f.file.SearchBatch(ctx, dst, keys)
}

// Record appends to dst the bytes of record i, and returns the result. Right after a
// Search that found the record, it makes no read. With an error, as for an i out of
// range, it returns dst as it came.
func (f *File[K]) Record(ctx context.Context, dst []byte, i int) ([]byte, error) {
	if i < 0 || i >= f.Len() {
		return dst, fmt.Errorf("hybridsearch: position %d is out of range for %d records", i, f.Len())
	}
	record, err := f.file.Record(ctx, i)
	return append(dst, record...), err
}
