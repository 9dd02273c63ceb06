package storage

import (
	"context"

	"github.com/hybridsearch/hybridsearch/internal/grow"
)

const (
	// A read of several blocks has at most mostBlocks, and at most mostBytes.
	mostBlocks = 64
	mostBytes  = 8 << 20

	// A scan copies firstCopyBytes from a cached block, or one record, and twice as much each time after.
	firstCopyBytes = 256
)

// longestRead returns the most blocks in one read.
func (f *File[K]) longestRead() int {
	return max(min(mostBlocks, mostBytes/(f.BlockRecords*f.RecordBytes)), 1)
}

// Scan yields records lo to hi-1, which must exist, or if backward is true hi-1 down to lo. It leaves the
// cache as it is. Each read is twice as long as the one before, and has a new buffer, since the caller may
// keep the records.
func (f *File[K]) Scan(ctx context.Context, lo, hi int, backward bool, yield func([]byte, error) bool) {
	// The records from lo to hi are left. Each pass takes some from one end.
	s := scan{lo: lo, hi: hi, backward: backward, blocks: 1, copyBytes: firstCopyBytes}
	for s.lo < s.hi {
		data, err := f.nextRecords(ctx, &s)
		n := len(data) / f.RecordBytes
		for j := 0; j < n && err == nil; j++ {
			i := j
			if backward {
				i = n - 1 - j
			}
			if !yield(f.record(data, i), nil) {
				return
			}
			if j%checkEvery == checkEvery-1 && j+1 < n {
				err = ctx.Err()
			}
		}
		switch {
		case err != nil:
			yield(nil, err)
			return
		case backward:
			s.hi -= n
		default:
			s.lo += n
		}
	}
}

// A scan is the records that are left to yield, and how many to take next.
type scan struct {
	lo, hi    int
	backward  bool
	blocks    int // in the next read
	copyBytes int // in the next copy from the cache
}

// nextRecords returns new bytes with the next few records of s. Until s has made a read, it copies from the cache
// where it can.
func (f *File[K]) nextRecords(ctx context.Context, s *scan) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if cached := f.peek(s.lo, s.hi, s.backward); cached != nil && s.blocks == 1 {
		bytes := min(len(cached), max(s.copyBytes/f.RecordBytes, 1)*f.RecordBytes)
		s.copyBytes = min(s.copyBytes+bytes, mostBytes)
		if s.backward {
			return grow.Append(nil, cached[len(cached)-bytes:]), nil
		}
		return grow.Append(nil, cached[:bytes]), nil
	}
	n := min(s.blocks*f.BlockRecords, s.hi-s.lo)
	s.blocks = min(2*s.blocks, f.longestRead())
	first := s.lo
	if s.backward {
		first = s.hi - n
	}
	own, err := f.readAlone(ctx, first, first+n)
	if err != nil {
		return nil, err
	}
	return own.data, nil
}

// peek looks for the cached block of the next record to be yielded, and returns that block's records
// from lo to hi-1. It makes no read.
func (f *File[K]) peek(lo, hi int, backward bool) []byte {
	index := lo / f.BlockRecords
	if backward {
		index = (hi - 1) / f.BlockRecords
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	b := f.cache.blocks[index]
	if b == nil {
		return nil
	}
	first := index * f.BlockRecords
	return b.data[max(lo-first, 0)*f.RecordBytes : min(hi-first, len(b.data)/f.RecordBytes)*f.RecordBytes]
}
