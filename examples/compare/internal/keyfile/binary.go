package keyfile

import (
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
	times     bool // whether the least int64 marks a missing one
}

const countBytes = 8

// fillsFile reports whether the count in head may be that of a key file of size bytes.
func fillsFile(head []byte, t keyType, size int64) bool {
	return len(head) >= countBytes && array{keyType: t, count: binary.LittleEndian.Uint64(head)}.checkSize(size-countBytes) == nil
}

// readKeyFile reads a little-endian uint64 count, then that many little-endian keys.
func readKeyFile(r io.Reader, t keyType, size int64, o Options) (*Keys, error) {
	var count [countBytes]byte
	if err := readFull(r, count[:], "the count of keys"); err != nil {
		return nil, err
	}
	return array{keyType: t, count: binary.LittleEndian.Uint64(count[:])}.read(r, size-countBytes, o)
}

func readFull(r io.Reader, p []byte, what string) error {
	_, err := io.ReadFull(r, p)
	if err == io.EOF || err == io.ErrUnexpectedEOF { //nolint:errorlint // one that wraps these says more
		return fmt.Errorf("cut off within %s", what)
	}
	return err
}

// checkSize checks the count against the bytes that follow, if those are known.
func (a array) checkSize(size int64) error {
	switch {
	case size < 0:
		return nil
	case a.count > uint64(size)/uint64(a.bytes):
		return fmt.Errorf("cut off, or of another format: its count says %d keys of %d bytes, but %d bytes follow", a.count, a.bytes, size)
	case a.count*uint64(a.bytes) != uint64(size):
		return fmt.Errorf("too long, or of another key type: its count says %d keys of %d bytes, but %d bytes follow", a.count, a.bytes, size)
	}
	return nil
}

// read checks the count, before anything is allocated for it.
func (a array) read(r io.Reader, size int64, o Options) (*Keys, error) {
	if err := a.checkSize(size); err != nil {
		return nil, err
	}
	const mostBytes = min(1<<40, math.MaxInt) // that make can be asked for
	switch limit := o.limit(maxBinaryKeys); {
	case a.count > uint64(limit):
		return nil, fmt.Errorf("its %d keys are over the limit of %d; raise that with -max-keys", a.count, limit)
	case a.count > mostBytes/8:
		return nil, fmt.Errorf("%d keys are too many for this platform", a.count)
	case o.Strings || o.Layout != "" || o.Separator != 0 && !o.OnlyIfNeeded:
		return nil, errors.New("it holds binary numbers, and -type string, -layout and -separator are for text")
	case o.Column != "" && o.Column != "1" && !o.OnlyIfNeeded:
		return nil, fmt.Errorf("it has no column %q, as it is one array", o.Column)
	}
	k := &Keys{Type: a.String(), class: a.class}
	if size >= 0 {
		k.count = int(a.count)
	}
	if k.Type == "float16" {
		k.Type = "float32"
	}
	k.each = func(take func([]uint64) error) error { return a.each(r, o, take) }
	return k, nil
}

func (a array) each(r io.Reader, o Options, take func([]uint64) error) error {
	const partKeys = 1 << 13
	data, keys, missing := make([]byte, partKeys*a.bytes), make([]uint64, partKeys), 0
	for left := a.count; left > 0; left -= min(left, partKeys) {
		data, keys = data[:int(min(left, partKeys))*a.bytes], keys[:0]
		if err := readFull(r, data, fmt.Sprintf("its %d keys", a.count)); err != nil {
			return err
		}
		for key := range slices.Chunk(data, a.bytes) {
			if bits := a.widen(key); a.times && bits == 1<<63 {
				missing++
			} else {
				keys = append(keys, bits)
			}
		}
		if err := take(keys); err != nil {
			return err
		}
	}
	if missing > 0 {
		o.Notef("skipped %d missing value(s)", missing)
	}
	// Reading to the end also has gzip check its sum.
	switch _, err := io.ReadFull(r, make([]byte, 1)); {
	case err == nil:
		return fmt.Errorf("too long, or of another key type: more bytes follow its %d keys", a.count)
	case !errors.Is(err, io.EOF):
		return err
	}
	return nil
}

// widen returns a key in the 64 bits of its class.
func (a array) widen(key []byte) uint64 {
	var word [8]byte
	if copy(word[:], key); a.bigEndian {
		slices.Reverse(word[:a.bytes])
	}
	bits, spare := binary.LittleEndian.Uint64(word[:]), 64-8*a.bytes
	switch a.keyType {
	case keyType{signed, a.bytes}:
		return uint64(int64(bits) << spare >> spare)
	case keyType{float, 4}:
		return math.Float64bits(float64(math.Float32frombits(uint32(bits))))
	case keyType{float, 2}:
		return math.Float64bits(halfFloat(bits&0x7fff)) | bits>>15<<63
	}
	return bits
}

// halfFloat returns the positive float16 of some bits.
func halfFloat(bits uint64) float64 {
	const infinity, one = 0x7c00, 1 << 10
	switch {
	case bits > infinity:
		return math.NaN()
	case bits == infinity:
		return math.Inf(1)
	case bits < one:
		return math.Ldexp(float64(bits), -24)
	}
	return math.Ldexp(float64(one+bits%one), int(bits/one)-25)
}
