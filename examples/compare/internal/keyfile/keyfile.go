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

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// The limits, unless Options.MaxKeys sets another for the first two.
const (
	maxTextKeys   = 50_000_000
	maxBinaryKeys = 250_000_000
	maxLinesAbove = 1000
)

// Options says how to read one input.
type Options struct {
	// Column is a title, or a number from 1. If OnlyIfNeeded is set, Column is ignored unless several columns
	// hold keys. That lets a file of lookups take the flags that were given for the file of keys.
	Column       string
	OnlyIfNeeded bool

	Separator rune   // between columns, or 0 to detect it; a space stands for any number of spaces
	Layout    string // if not "", every key is a time in this layout of package time
	Strings   bool   // whether to take lines or cells as they are

	Lines Lines // where the keys are, or the zero value to detect that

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

// foreign lists the formats that this package recognizes by their magic bytes, but does not read.
var foreign = []struct {
	at             int
	magic, refusal string
}{
	{0, "\x28\xb5\x2f\xfd", "this is zstd data; decompress it with zstd -dc"},
	{0, "\xfd7zXZ\x00", "this is xz data; decompress it with xz -dc"},
	{4, "1AY&SY", "this is bzip2 data; decompress it with bzip2 -dc"},
	{0, gzipMagic, "this is gzipped twice; decompress it with gzip -dc"},
	{0, "PK\x03\x04", "this is an xlsx workbook, or another zip file such as .npz; save the sheet as CSV, or unzip it"},
	{0, "\xd0\xcf\x11\xe0", "this is an xls workbook; save the sheet as CSV"},
	{0, "PAR1\x15", "this is a Parquet file; export the column as CSV"},
	{0, "ARROW1\x00", "this is an Arrow or Feather file; export the column as CSV"},
	{0, "SQLite format 3\x00", "this is an SQLite database; export the column as CSV"},
	{0, "\xff\xfe\x00\x00", "the text is UTF-32; save it as UTF-8"},
	{0, "\x00\x00\xfe\xff", "the text is UTF-32; save it as UTF-8"},
}

const (
	gzipMagic  = "\x1f\x8b"
	gzipDamage = "the gzip data is cut off, damaged or padded (%w); see whether gzip -dc can decompress it"
)

// Read returns the keys in r. Name is the name of the file, which tells the type of a key file. Size is its
// size in bytes, or -1 if that is not known.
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
		t, typed = typeNamed(strings.TrimSuffix(name, ".gz"))
		size = -1
		in = bufio.NewReaderSize(gzipReader{unzipped}, 1<<16)
		head, _ = in.Peek(64)
	}
	err := refuseForeign(head)
	switch {
	case bytes.HasPrefix(head, []byte(npyMagic)):
		return readNPY(in, size, o)
	case typed && (err == nil || fillsFile(head, t, size)):
		return readKeyFile(in, t, size, o)
	case err != nil:
		return nil, err
	}
	return readText(&lineFeeds{from: transform.NewReader(in, unicode.BOMOverride(transform.Nop))}, o)
}

func refuseForeign(head []byte) error {
	for _, format := range foreign {
		if bytes.HasPrefix(head[min(format.at, len(head)):], []byte(format.magic)) {
			return errors.New(format.refusal)
		}
	}
	return nil
}

// A gzipReader adds to each error that the gzip data is at fault.
type gzipReader struct{ from *gzip.Reader }

func (r gzipReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf(gzipDamage, err)
	}
	return n, err
}
