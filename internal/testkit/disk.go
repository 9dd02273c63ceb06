package testkit

import (
	"cmp"
	"encoding/binary"
	"io"
	"sync"

	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
)

// A Disk is a reader of 8-byte records that each hold their own position.
type Disk struct {
	Records int
	Before  func(offset int64) error // if not nil, it is called before each read

	mu      sync.Mutex
	offsets []int64
	bytes   []int
}

// ReadAt notes the offset, and panics if the read is not of whole records inside the disk.
func (d *Disk) ReadAt(p []byte, offset int64) (int, error) {
	d.mu.Lock()
	d.offsets = append(d.offsets, offset)
	d.bytes = append(d.bytes, len(p))
	d.mu.Unlock()
	if offset < 0 || offset%8 != 0 || offset+int64(len(p)) > 8*int64(d.Records) {
		panic("a stray read")
	}
	if d.Before != nil {
		if err := d.Before(offset); err != nil {
			return 0, err
		}
	}
	for at := 0; at < len(p); at += 8 {
		binary.LittleEndian.PutUint64(p[at:], uint64(offset+int64(at))/8)
	}
	if offset+int64(len(p)) == 8*int64(d.Records) {
		return len(p), io.EOF
	}
	return len(p), nil
}

// Reads returns the offsets that have been read since it or ReadsAndLengths was last called.
func (d *Disk) Reads() []int64 {
	offsets, _ := d.ReadsAndLengths()
	return offsets
}

// ReadsAndLengths is Reads, with the bytes of each read.
func (d *Disk) ReadsAndLengths() (offsets []int64, bytes []int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	offsets = d.offsets
	bytes = d.bytes
	d.offsets = nil
	d.bytes = nil
	return offsets, bytes
}

// OpenFile returns a File of n keys that key computes from their positions.
func OpenFile[E cmp.Ordered](t require.TestingT, n int, key func(i int) E, config hs.FileConfig) (*hs.File[E], *Disk) {
	d := &Disk{Records: n}
	config.RecordSize = 8
	keyOf := func(record []byte) E { return key(int(binary.LittleEndian.Uint64(record))) }
	f, err := hs.NewFile(d, 8*int64(n), keyOf, config)
	require.NoError(t, err)
	require.Equal(t, n, f.Len())
	require.Empty(t, d.Reads())
	return f, d
}
