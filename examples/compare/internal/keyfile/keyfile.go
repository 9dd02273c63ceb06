// Package keyfile reads keys from the files that people have: text, tables, JSON, NumPy
// arrays and key files, gzipped or not. It refuses what it would have to guess at, in one line
// that names the cause. docs/compare.md lists the forms.
package keyfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// The limits, unless Options.MaxKeys sets another for the first two.
const (
	maxTextKeys   = 50_000_000
	maxBinaryKeys = 250_000_000
	maxLinesAbove = 1000
)

// Options says how to read one input.
type Options struct {
	// Column is a title, or a number from 1. If OnlyIfNeeded is set, it counts only where
	// several columns hold keys.
	Column       string
	OnlyIfNeeded bool

	Separator rune   // between columns, if it is not to be found out; a space stands for any number
	Layout    string // that of the times, in the notation of package time, if every key is one
	Strings   bool   // whether to take lines or cells as they are

	MaxKeys int          // or 0 for the usual limits
	Note    func(string) // is told what was skipped, chosen or changed; may be nil
}

// Notef formats a note for o.Note.
func (o Options) Notef(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}

func (o Options) limit(usual int) int { return cmp.Or(o.MaxKeys, usual) }

// foreign lists, by their first bytes, formats that this package does not read.
var foreign = []struct{ magic, refusal string }{
	{"\x28\xb5\x2f\xfd", "this is zstd data; decompress it with zstd -dc"},
	{"\xfd7zXZ\x00", "this is xz data; decompress it with xz -dc"},
	{"PK\x03\x04", "this is an xlsx workbook, or another zip file such as .npz; save the sheet as CSV, or unzip it"},
	{"\xd0\xcf\x11\xe0", "this is an xls workbook; save the sheet as CSV"},
	{"ARROW1\x00", "this is an Arrow or Feather file; export the column as CSV"},
	{"SQLite format 3\x00", "this is an SQLite database; export the column as CSV"},
	{"\xff\xfe\x00\x00", "the text is UTF-32; save it as UTF-8"},
	{"\x00\x00\xfe\xff", "the text is UTF-32; save it as UTF-8"},
}

const gzipMagic, gzipDamage = "\x1f\x8b", "the gzip data is cut off or damaged: %w"

// Read starts to read the input of some name, whose size is -1 if it is not known. The
// keys may be left in r until As takes them.
func Read(name string, r io.Reader, size int64, o Options) (*Keys, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	head, _ := in.Peek(64) // an error comes again at the next read
	// The count that starts a key file can look like anything.
	t, typed := typeNamed(name)
	if bytes.HasPrefix(head, []byte(gzipMagic)) && !(typed && fillsFile(head, t, size)) {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf(gzipDamage, err)
		}
		unzipped.Multistream(false)
		t, typed = typeNamed(strings.TrimSuffix(name, ".gz"))
		size, in = -1, bufio.NewReaderSize(gzipReader{unzipped, in}, 1<<16)
		head, _ = in.Peek(64)
	}
	switch err := refuseForeign(name, head); {
	case bytes.HasPrefix(head, []byte(npyMagic)):
		return readNPY(in, size, o)
	case typed && (err == nil || fillsFile(head, t, size)):
		return readKeyFile(in, t, size, o)
	case err != nil:
		return nil, err
	}
	text, err := decode(in, head)
	if err != nil {
		return nil, err
	}
	return readText(text, o)
}

func refuseForeign(name string, head []byte) error {
	for _, format := range foreign {
		if bytes.HasPrefix(head, []byte(format.magic)) {
			return errors.New(format.refusal)
		}
	}
	// These two start with letters, as a title may.
	switch text := string(head); {
	case strings.HasPrefix(text, "BZh") && (strings.Contains(text, "1AY&SY") || !isText(head) || strings.HasSuffix(name, ".bz2")):
		return errors.New("this is bzip2 data; decompress it with bzip2 -dc")
	case strings.HasPrefix(text, "PAR1") && (!isText(head) || strings.HasPrefix(text, "PAR1\x15") || strings.HasSuffix(name, ".parquet")):
		return errors.New("this is a Parquet file; export the column as CSV")
	case strings.HasPrefix(text, gzipMagic):
		return errors.New("this is gzipped twice; decompress it with gzip -dc")
	}
	return nil
}

// A gzipReader reads one member after another, and passes over the zeros with which tapes and
// some tools pad the last. It says that its errors come of damaged data.
type gzipReader struct {
	member *gzip.Reader
	from   *bufio.Reader
}

func (r gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = r.member.Read(p); errors.Is(err, io.EOF) {
			err = r.nextMember()
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf(gzipDamage, err)
	}
	return n, err
}

func (r gzipReader) nextMember() error {
	const mostPadding = 1 << 20
	for range mostPadding {
		if b, err := r.from.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			_ = r.from.UnreadByte() // which cannot fail after ReadByte
			break
		}
	}
	defer r.member.Multistream(false)
	return r.member.Reset(r.from)
}
