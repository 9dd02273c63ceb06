package keyfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// An array is the keys of a binary file, which follow its header.
type array struct {
	keyType
	bigEndian bool
	count     uint64
	times     bool // whether the keys are times, among which the least int64 marks a missing one
	unit      Unit
}

const countBytes = 8

// fillsFile reports whether the count in head may be that of a key file of size bytes.
func fillsFile(head []byte, t keyType, size int64) bool {
	if len(head) < countBytes {
		return false
	}
	return size < 0 || binary.LittleEndian.Uint64(head) == uint64(size-countBytes)/uint64(t.bytes)
}

// readKeyFile reads a little-endian uint64 count, then that many little-endian keys.
func readKeyFile(r io.Reader, t keyType, size int64, o Options) (*Keys, error) {
	a := array{keyType: t}
	if err := binary.Read(r, binary.LittleEndian, &a.count); err != nil {
		return nil, fmt.Errorf("cut off within the count of keys: %w", err)
	}
	return a.read(r, size, o)
}

// read returns the keys of a, which are next in r. Size is the size of the file, or -1 if that is not known.
func (a array) read(r io.Reader, size int64, o Options) (*Keys, error) {
	if err := a.check(o); err != nil {
		return nil, err
	}
	all, err := a.readBytes(r, size)
	if err != nil {
		return nil, err
	}
	const notATime = 1 << 63
	data := all[:0]
	for key := range slices.Chunk(all, a.bytes) {
		if !a.times || a.widen(key) != notATime {
			data = append(data, key...)
		}
	}
	k := &Keys{
		Type:  a.String(),
		Unit:  a.unit,
		class: a.class,
		count: len(data) / a.bytes,
		at:    func(i int) uint64 { return a.widen(data[i*a.bytes:][:a.bytes]) },
	}
	if missing := int(a.count) - k.count; missing > 0 {
		o.Notef("skipped %d missing value(s)", missing)
	}
	if k.Type == "float16" {
		k.Type = "float32"
	}
	return k, nil
}

// check refuses a count that is too large, and the flags that are for text.
func (a array) check(o Options) error {
	limit := o.limit(maxBinaryKeys)
	switch {
	case a.count > uint64(limit):
		return fmt.Errorf("its %d keys are over the limit of %d; "+
			"raise that with -max-keys, unless the file is of another format", a.count, limit)
	case a.count > min(1<<40, math.MaxInt)/16:
		return fmt.Errorf("%d keys are too many for this platform", a.count)
	case o.Strings || o.Layout != "" || o.Lines != Lines{} || o.Separator != 0 && !o.OnlyIfNeeded:
		return errors.New("it holds binary numbers, and -type string, -layout, -lines and -separator are for text")
	case o.Column != "" && o.Column != "1" && !o.OnlyIfNeeded:
		return fmt.Errorf("it has no column %q, as it is one array", o.Column)
	}
	return nil
}

// readBytes returns the bytes of all the keys. It allocates only for bytes that are there.
func (a array) readBytes(r io.Reader, size int64) ([]byte, error) {
	want := int64(a.count) * int64(a.bytes)
	buffer := bytes.NewBuffer(make([]byte, 0, min(want, max(size, 0))+bytes.MinRead))
	n, err := buffer.ReadFrom(io.LimitReader(r, want+1)) // reading to the end also has gzip check its sum
	switch {
	case err != nil:
		return nil, err
	case n < want:
		return nil, fmt.Errorf("cut off, or of another format: its count says %d keys of %d bytes, but %d bytes follow",
			a.count, a.bytes, n)
	case n > want:
		return nil, fmt.Errorf("too long, or of another key type: more bytes follow its %d keys of %d bytes",
			a.count, a.bytes)
	}
	return buffer.Bytes(), nil
}

// widen returns a key in the 64 bits of its class.
func (a array) widen(key []byte) uint64 {
	var word [8]byte
	copy(word[:], key)
	if a.bigEndian {
		slices.Reverse(word[:a.bytes])
	}
	bits := binary.LittleEndian.Uint64(word[:])
	switch a.keyType {
	case keyType{signed, a.bytes}:
		spare := 64 - 8*a.bytes
		return uint64(int64(bits) << spare >> spare)
	case keyType{float, 4}:
		return math.Float64bits(float64(math.Float32frombits(uint32(bits))))
	case keyType{float, 2}:
		// Move the sign, the exponent and the fraction to their places in a float32. Multiplying by 2^112
		// then corrects for the different bias of the exponent.
		wide := uint32(bits&0x8000<<16 | bits&0x7fff<<13)
		if bits&0x7c00 == 0x7c00 { // an infinity or a NaN
			wide |= 0x7f80_0000
		}
		return math.Float64bits(float64(math.Float32frombits(wide)) * 0x1p112)
	}
	return bits
}
