package storage

import "context"

// Each read of a scan is twice as long as the last, from one block up to scanBlocks. It goes past
// one block only within scanBytes.
const (
	scanBlocks = 64
	scanBytes  = 8 << 20
)

// Scan yields records lo to hi-1, which must exist. It leaves the cache as it is, and reads
// into one buffer of its own.
func (f *File[K]) Scan(ctx context.Context, lo, hi int, yield func([]byte, error) bool) {
	var buffer []byte
	for blocks := 1; lo < hi; {
		err := ctx.Err()
		if cached := f.peek(lo); err == nil && cached != nil && blocks == 1 {
			buffer = append(buffer[:0], cached[:min(len(cached)/f.RecordBytes, hi-lo)*f.RecordBytes]...)
		} else if err == nil {
			size := min(blocks*f.BlockRecords, hi-lo) * f.RecordBytes
			if size > cap(buffer) {
				buffer = make([]byte, size)
			}
			buffer = buffer[:size]
			err = f.read(ctx, buffer, lo)
			blocks = max(min(2*blocks, scanBlocks, scanBytes/(f.BlockRecords*f.RecordBytes)), 1)
		}
		if err != nil {
			yield(nil, err)
			return
		}
		for i := range len(buffer) / f.RecordBytes {
			if lo++; !yield(f.record(buffer, i), nil) {
				return
			}
		}
	}
}

// peek returns the bytes from record i to the end of its block, if that is cached.
func (f *File[K]) peek(i int) []byte {
	f.mu.Lock()
	defer f.mu.Unlock()
	if b := f.cache.blocks[i/f.BlockRecords]; b != nil {
		return b.data[i%f.BlockRecords*f.RecordBytes:]
	}
	return nil
}
