package keyset

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

const countBytes = 8

// ReadBinary reads a key file of size bytes: a little-endian uint64 count, then
// that many little-endian keys. E must have a fixed size. It checks the count
// against size before it allocates, and does not check the order of the keys.
func ReadBinary[E order.Number](r io.Reader, size int64) ([]E, error) {
	if size < countBytes {
		return nil, fmt.Errorf("cut off: %d bytes cannot hold the %d-byte count of keys", size, countBytes)
	}
	var count uint64
	if err := binary.Read(r, binary.LittleEndian, &count); err != nil {
		return nil, fmt.Errorf("reading the count of keys: %w", err)
	}
	body, width := uint64(size-countBytes), uint64(order.SizeOf[E]())
	switch {
	case count > body/width:
		return nil, fmt.Errorf("cut off, or not a key file: its count says %d keys of %d bytes, but %d bytes follow", count, width, body)
	case count*width != body:
		return nil, fmt.Errorf("too long, or of another key type: its count says %d keys of %d bytes, but %d bytes follow", count, width, body)
	case body > math.MaxInt:
		return nil, fmt.Errorf("%d keys are too many for this platform", count)
	}

	keys := make([]E, count)
	for chunk := range slices.Chunk(keys, 1<<16) { // binary.Read copies what it reads
		if err := binary.Read(r, binary.LittleEndian, chunk); err != nil {
			return nil, fmt.Errorf("reading the keys: %w", err)
		}
	}
	return keys, nil
}
