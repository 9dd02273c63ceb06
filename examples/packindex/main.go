// Packindex looks up full or abbreviated object ids in a git pack index, and prints each
// one's offset in the pack and its full id.
//
// Usage:
//
//	go run ./examples/packindex .git/objects/pack/pack-….idx ID...
//
// It reads version 2 of the format, with SHA-1 or SHA-256 ids.
package main

import (
	"bytes"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/hybridsearch/hybridsearch"
)

// An index starts with the magic bytes and 256 running counts of its objects. Tables of
// their ids, checksums and offsets follow, and then the offsets that need 64 bits. It
// ends with the hash of the pack, and the hash of all before.
const (
	magic       = "\xfftOc\x00\x00\x00\x02"
	headerBytes = len(magic) + 256*4
)

type index struct {
	idBytes                    int
	ids, offsets, largeOffsets []byte
}

func parse(data []byte) (index, error) {
	if len(data) < headerBytes+2*sha1.Size || !bytes.HasPrefix(data, []byte(magic)) {
		return index{}, errors.New("not a version 2 pack index")
	}
	// Only the final hash tells which kind the ids are.
	var x index
	end := len(data)
	switch {
	case sha1.Sum(data[:end-sha1.Size]) == [sha1.Size]byte(data[end-sha1.Size:]):
		x.idBytes = sha1.Size
	case sha256.Sum256(data[:end-sha256.Size]) == [sha256.Size]byte(data[end-sha256.Size:]):
		x.idBytes = sha256.Size
	default:
		return index{}, errors.New("the pack index is damaged or cut off: its checksum is wrong")
	}
	count := binary.BigEndian.Uint32(data[headerBytes-4:])
	tables := data[headerBytes:]
	if int64(count)*int64(x.idBytes+8) > int64(len(tables)-2*x.idBytes) {
		return index{}, fmt.Errorf("the pack index is too short for its %d objects", count)
	}
	n := int(count)
	x.ids = tables[:n*x.idBytes]
	x.offsets = tables[n*(x.idBytes+4):][:4*n]
	x.largeOffsets = tables[n*(x.idBytes+8) : len(tables)-2*x.idBytes]
	return x, nil
}

// find returns the position of the one object whose id starts with some hex digits.
func (x index) find(digits string) (int, error) {
	// An odd number of digits stands for a range of last bytes.
	odd := len(digits) % 2
	least, err := hex.DecodeString(digits + strings.Repeat("0", odd))
	if err != nil || len(least) == 0 {
		return 0, fmt.Errorf("%q is not hexadecimal", digits)
	}
	greatest := bytes.Clone(least)
	if odd == 1 {
		greatest[len(greatest)-1] |= 0x0f
	}

	lo, _ := hybridsearch.SearchBytes(x.ids, x.idBytes, least)
	hi := hybridsearch.UpperBoundBytes(x.ids, x.idBytes, greatest)
	n := 0
	for i := lo; i < hi; i++ { // a pack may hold an object twice
		if i == lo || !bytes.Equal(x.ids[(i-1)*x.idBytes:][:x.idBytes], x.ids[i*x.idBytes:][:x.idBytes]) {
			n++
		}
	}
	switch {
	case n < 1:
		return 0, fmt.Errorf("%s: no such object", digits)
	case n > 1:
		return 0, fmt.Errorf("%s is ambiguous: %d objects start with it", digits, n)
	}
	return lo, nil
}

func (x index) offset(i int) (uint64, error) {
	const large = 1 << 31 // marks a position in the other table
	offset := uint64(binary.BigEndian.Uint32(x.offsets[4*i:]))
	if offset < large {
		return offset, nil
	}
	if at := 8 * (offset - large); at+8 <= uint64(len(x.largeOffsets)) {
		return binary.BigEndian.Uint64(x.largeOffsets[at:]), nil
	}
	return 0, fmt.Errorf("the pack index lacks the offset of object %d", i)
}

func run(w io.Writer, args []string) error {
	if len(args) < 2 {
		return errors.New("usage: packindex FILE ID [ID ...]")
	}
	data, err := os.ReadFile(args[0])
	if err != nil {
		return fmt.Errorf("%q: %w", args[0], errors.Unwrap(err)) // err has the name too, but without quotes
	}
	x, err := parse(data)
	if err != nil {
		return fmt.Errorf("%q: %w", args[0], err)
	}
	for _, digits := range args[1:] {
		i, err := x.find(digits)
		if err != nil {
			return err
		}
		offset, err := x.offset(i)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%d %x\n", offset, x.ids[i*x.idBytes:][:x.idBytes]); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	if err := run(os.Stdout, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "packindex:", err)
		os.Exit(1)
	}
}
