package storage

import (
	"context"

	"github.com/hybridsearch/hybridsearch/internal/grow"
)

// Each read of a scan is twice as long as the one before, from one block up to scanBlocks. A read of
// more than one block never exceeds scanBytes.
const (
	scanBlocks = 64
	scanBytes  = 8 << 20
)

// Scan yields records lo to hi-1, which must exist, or if backward is true hi-1 down to lo. It
// leaves the cache as it is, and reads into one buffer of its own.
func (f *File[K]) Scan(ctx context.Context, lo, hi int, backward bool, yield func([]byte, error) bool) {
	var buffer []byte
	// The records from lo to hi are left. Each pass takes n of them from one end.
	for blocks := 1; lo < hi; {
		var n int
		err := ctx.Err()
		if cached := f.peek(lo, hi, backward); cached != nil && blocks == 1 {
			n, buffer = len(cached)/f.RecordBytes, grow.Append(buffer[:0], cached)
		} else if err == nil {
			n = min(blocks*f.BlockRecords, hi-lo)
			if n*f.RecordBytes > cap(buffer) {
				buffer = make([]byte, n*f.RecordBytes)
			}
			first := lo
			if backward {
				first = hi - n
			}
			buffer = buffer[:n*f.RecordBytes]
			err = f.read(ctx, buffer, first)
			blocks = max(min(2*blocks, scanBlocks, scanBytes/(f.BlockRecords*f.RecordBytes)), 1)
		}
		for j := 0; j < n && err == nil; j++ {
			i := j
			if backward {
				i = n - 1 - j
			}
			if !yield(f.record(buffer, i), nil) {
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
			hi -= n
		default:
			lo += n
		}
	}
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
