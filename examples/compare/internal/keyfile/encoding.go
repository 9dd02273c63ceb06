package keyfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
)

func isText(head []byte) bool { return bytes.IndexByte(head, 0) < 0 }

// decode returns the text of in, which starts with head, as UTF-8 or another 8-bit
// encoding, with every line ending in LF.
func decode(in *bufio.Reader, head []byte) (io.Reader, error) {
	// Without a mark, ASCII in UTF-16 has a zero in every other byte.
	wide := len(head) >= 4 && (head[0] == 0) != (head[1] == 0) && !bytes.Contains(head, []byte{0, 0}) &&
		(head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0)
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")), wide && head[1] == 0:
		return &lineFeeds{from: &utf16Reader{from: in, order: binary.LittleEndian}}, nil
	case bytes.HasPrefix(head, []byte("\xfe\xff")), wide:
		return &lineFeeds{from: &utf16Reader{from: in, order: binary.BigEndian}}, nil
	case !isText(head):
		return nil, errors.New("not text, as it has a zero byte; the name of a binary key file must end in its key type, such as _uint64")
	}
	return &lineFeeds{from: in}, nil
}

// A utf16Reader turns UTF-16 into UTF-8.
type utf16Reader struct {
	from    *bufio.Reader
	order   binary.ByteOrder
	decoded []byte
}

func (r *utf16Reader) Read(p []byte) (int, error) {
	if len(r.decoded) == 0 {
		data, err := r.from.Peek(4096)
		if len(data) == 1 && errors.Is(err, io.EOF) {
			return 0, errors.New("the UTF-16 text is cut off within a character")
		}
		if len(data) < 2 || err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		units := make([]uint16, len(data)/2)
		_, _ = binary.Decode(data, r.order, units) // data has them all
		if last := len(units) - 1; last > 0 && units[last]&0xfc00 == 0xd800 {
			units = units[:last] // the rest of this character is still to come
		}
		r.decoded = []byte(string(utf16.Decode(units)))
		_, _ = r.from.Discard(2 * len(units)) // these are in its buffer
	}
	n := copy(p, r.decoded)
	r.decoded = r.decoded[n:]
	return n, nil
}

// A lineFeeds turns CRLF and CR into LF.
type lineFeeds struct {
	from    io.Reader
	afterCR bool
}

func (r *lineFeeds) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	kept := p[:0]
	for _, c := range p[:n] {
		if c == '\r' {
			kept = append(kept, '\n')
		} else if c != '\n' || !r.afterCR {
			kept = append(kept, c)
		}
		r.afterCR = c == '\r'
	}
	return len(kept), err
}
