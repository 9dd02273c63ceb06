package hybridsearch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"

	"golang.org/x/exp/constraints"

	"github.com/hybridsearch/hybridsearch/internal/grow"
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

// maxBlockBytes is far more than any storage needs to read at once.
const maxBlockBytes = 1 << 30

// A File searches fixed-width records on storage, such as a disk or an object store,
// in few reads. It needs no index, because it learns one: it remembers the first and
// last key of the blocks that it reads, and guesses from them where others are.
//
// Its keys are numbers or strings. For a wide key such as a hash or an address, use a string
// of its bytes. For keys that are text, such as hexadecimal, it learns which bytes are the digits.
//
// One lookup needs at most ceil(log2(blocks+1))+4 reads.
//
// A File checks the keys that it sees against each other, with no extra read. If two contradict each other,
// as when the records are unsorted, are read in the wrong byte order or have been replaced, the call
// returns an error that wraps [ErrUnsorted] and names two positions. So does every later call but a scan.
//
// # Memory
//
// A File keeps at most CacheSize bytes, but always the last block that it used. While they run,
// its calls also hold:
//   - each read in flight. A lookup reads one block. A read of a batch or a scan has up to 64 blocks, and
//     no more than 8 MiB unless one block is. A batch holds such a read twice over for a moment;
//   - in a batch, 32 bytes for each number or 40 for each string, and up to about 500 more for
//     each block that it will read, with a record too in [File.FindRecords].
//
// # Deadlines and errors
//
// If the reader has this method, or is an [io.SectionReader] of one that has, a File calls it in
// place of ReadAt, and every call returns when its context ends:
//
//	ReadAtContext(ctx context.Context, p []byte, off int64) (n int, err error)
//
// The two methods must read the same bytes. So a wrapper that embeds such a reader, as to decrypt or
// to shift what it reads, must override both.
//
// A File is safe to share between goroutines, and those that want one block at once share one read.
// That read belongs to the File. ReadAtContext runs in a goroutine of its own, under a context that has the
// values of the call that began the read, but not its deadline. The context ends once no call waits for the read.
//
// A read is overdue after a second, or after four times as long as recent reads suggest for its length, if that
// is longer. The File then reads again, allows twice as long, and so on. The first read to succeed serves all the
// calls. With ReadAtContext, it cancels all but the oldest and the newest of those reads.
//
// A plain [io.ReaderAt] runs in the goroutine of the call that began the read, and cannot be interrupted, so it
// needs a timeout of its own. A read that hangs then holds up that one call, and no other.
//
// A failed read returns to the call that began it an error that wraps the reader's, or [io.ErrUnexpectedEOF] if it
// was short. The other calls try again, so a call fails only by its own context or its own read. If the reader or
// the key function panics in a goroutine of the File, the call repeats that work in its own, so that the stack
// names the function. Should that not panic again, the call panics with an error that has the first value and stack.
type File[K constraints.Ordered] struct {
	file *storage.File[K] // nil in the zero File, which has no records
}

// NewFile returns a File of the first size bytes of r, which must be whole records in
// ascending order of key. It reads nothing. To skip a header, pass an [io.SectionReader].
//
// Key returns the key of a record, which it must not change. It and r may be called
// from several goroutines at once. Some clients of object stores, such as the Object of
// minio-go, read one range at a time, so a batch gains nothing from Parallel with those.
//
// It refuses a block of over 1 GiB.
func NewFile[K constraints.Ordered](
	r io.ReaderAt, size int64, key func(record []byte) K, config FileConfig,
) (*File[K], error) {
	if r == nil || key == nil {
		return nil, errors.New("hybridsearch: NewFile needs a reader and a key function, not nil")
	}
	if err := config.check(size); err != nil {
		return nil, err
	}
	recordSize := int64(config.RecordSize)
	records := int(size / recordSize)
	blockRecords := max(min(cmp.Or(config.BlockSize, 4096)/config.RecordSize, records), 1)
	if bytes := int64(blockRecords) * recordSize; bytes > maxBlockBytes && records > 0 {
		return nil, fmt.Errorf("hybridsearch: a block of %d bytes is over the limit of 1 GiB; "+
			"lower BlockSize or RecordSize", bytes)
	}
	f := &File[K]{new(storage.File[K])}
	f.file.Open(storage.Source[K]{
		Reader:       r,
		Key:          key,
		Records:      records,
		RecordBytes:  config.RecordSize,
		BlockRecords: blockRecords,
		CacheBytes:   min(cmp.Or(config.CacheSize, 8<<20), math.MaxInt-maxBlockBytes),
		Parallel:     cmp.Or(config.Parallel, 16),
	})
	return f, nil
}

// check returns an error if c cannot describe a file of size bytes.
func (c FileConfig) check(size int64) error {
	recordSize := int64(c.RecordSize)
	switch {
	case recordSize < 1:
		return fmt.Errorf("hybridsearch: RecordSize is %d; it must be at least 1", recordSize)
	case c.BlockSize < 0:
		return fmt.Errorf("hybridsearch: BlockSize is %d; it must not be negative", c.BlockSize)
	case c.CacheSize < 0:
		return fmt.Errorf("hybridsearch: CacheSize is %d; it must not be negative", c.CacheSize)
	case c.Parallel < 0:
		return fmt.Errorf("hybridsearch: Parallel is %d; it must not be negative", c.Parallel)
	case size < 0 || size%recordSize != 0:
		return fmt.Errorf("hybridsearch: a size of %d bytes is not a whole number of %d-byte records",
			size, recordSize)
	case size/recordSize > math.MaxInt:
		return fmt.Errorf("hybridsearch: %d records are more than an int can count", size/recordSize)
	}
	return nil
}

// shared returns the state of f, which all copies of f share.
func (f *File[K]) shared() *storage.File[K] {
	if f.file == nil {
		return new(storage.File[K])
	}
	return f.file
}

// Len returns the number of records in f.
func (f *File[K]) Len() int { return f.shared().Records }

// Search returns the first position of key, or where it would be inserted, and whether
// it is there. With an error it returns 0 and false.
func (f *File[K]) Search(ctx context.Context, key K) (i int, found bool, err error) {
	return f.shared().Search(ctx, key, order.Lower)
}

// UpperBound returns the first position whose key is greater than key, or f.Len() if
// there is none. With an error it returns 0.
func (f *File[K]) UpperBound(ctx context.Context, key K) (int, error) {
	i, _, err := f.shared().Search(ctx, key, order.Upper)
	return i, err
}

// SearchBatch appends to dst the position that [File.Search] returns for each of keys,
// which may come in any order. It waits for up to Parallel reads at once, and reads no block twice
// unless a read is overdue. It leaves no goroutine behind but a read that another call waits for, or that
// ignores its context. Where it needs most blocks of a range, it reads them all in one request, which by
// its estimate at most doubles the bytes. Dst may overlap keys. With an error it returns dst as it came.
func (f *File[K]) SearchBatch(ctx context.Context, dst []int, keys []K) ([]int, error) {
	err := f.shared().Positions(ctx, keys, func() (pos []int) {
		dst, pos = grow.Extend(dst, len(keys))
		return pos
	})
	return dst, err
}

// FindRecords calls found once for each keys[j] that is in f, with a copy of its first record, which is
// the caller's. The calls come in any order, one at a time, in the caller's goroutine.
//
// It reads as [File.SearchBatch] does, so it reads no block twice, however small the cache is. After
// an error, found may have been called for some of the keys.
func (f *File[K]) FindRecords(ctx context.Context, keys []K, found func(j int, record []byte)) error {
	if found == nil {
		return errors.New("hybridsearch: FindRecords needs a function, not nil")
	}
	return f.shared().FindRecords(ctx, keys, found)
}

// Records yields records lo to hi-1, in order. After an error, as for
// a range that is not within f or a context that has ended, the sequence ends.
//
// Each record is the caller's, to keep, to change and to append to. A record that is kept holds in memory
// the whole read that brought it, of up to 64 blocks or 8 MiB, so clone the records if you keep only a few.
//
// Its reads start at one block and grow, so a short loop reads little and a long one seldom. It
// adds nothing to the cache, so a scan evicts no block.
func (f *File[K]) Records(ctx context.Context, lo, hi int) iter.Seq2[[]byte, error] {
	return f.scan(ctx, lo, hi, false)
}

// RecordsBackward yields records hi-1 down to lo, and is otherwise like [File.Records].
func (f *File[K]) RecordsBackward(ctx context.Context, lo, hi int) iter.Seq2[[]byte, error] {
	return f.scan(ctx, lo, hi, true)
}

func (f *File[K]) scan(ctx context.Context, lo, hi int, backward bool) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		if lo < 0 || lo > hi || hi > f.Len() {
			yield(nil, fmt.Errorf("hybridsearch: the range from %d to %d is not within %d records", lo, hi, f.Len()))
			return
		}
		f.shared().Scan(ctx, lo, hi, backward, yield)
	}
}

// Record appends to dst the bytes of record i, and returns the result. Right after a
// Search that found the record, it makes no read. With an error, as for an i out of
// range, it returns dst as it came.
func (f *File[K]) Record(ctx context.Context, dst []byte, i int) ([]byte, error) {
	if i < 0 || i >= f.Len() {
		return dst, fmt.Errorf("hybridsearch: position %d is out of range for %d records", i, f.Len())
	}
	record, err := f.shared().Record(ctx, i)
	return append(dst, record...), err
}
