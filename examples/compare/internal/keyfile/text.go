package keyfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Every text goes through the same steps, whatever the type of its keys. docs/compare.md has the rules.
//
//  1. Its first lines are cut in each possible way (cut.go, words.go), each way is laid out as a table
//     (table.go), and the table with the most keys wins (format.go). Lists and JSON are tables too.
//  2. One column is chosen (choose.go).
//  3. The rows above the body are checked for keys (top.go).
//  4. Each row of the body is skipped and counted, or refused, or gives a cell (rows.go, shift.go).
//  5. Each cell is read as a number, a time or a string (column.go).
//
// Step 1 has to guess where the body starts. Steps 3 and 4 see to it that no key depends on the guess:
// a row that has a key in the chosen cell, and may or may not be data, is refused until -lines settles it.

const (
	maxLineBytes = 1 << 20

	// The format of a text is chosen from its first sampleLines lines, within sampleBytes bytes.
	sampleLines = 2 * maxLinesAbove
	sampleBytes = 4 * maxLineBytes
)

var (
	errNoNumbers  = errors.New("no numbers; for words, give -type string")
	errTooFarDown = fmt.Errorf("no key in the first %d lines, which is the limit; "+
		"cut off what is above the keys, or for words give -type string", maxLinesAbove+1)
	errNotText = errors.New("not text, as it has a zero byte; " +
		"convert UTF-16 without a byte-order mark with iconv -f UTF-16LE -t UTF-8, " +
		"and end the name of a binary key file in its key type, such as _uint64")
)

func readText(r io.Reader, o Options) (*Keys, error) {
	if o.Lines.Last > 0 {
		r = &firstLines{from: r, left: o.Lines.Last}
	}
	start, err := io.ReadAll(io.LimitReader(r, sampleBytes))
	if err != nil {
		return nil, err
	}
	t, err := o.findColumn(start)
	if err != nil {
		return nil, err
	}
	b := newBody(&t)
	in := bufio.NewReaderSize(io.MultiReader(bytes.NewReader(start), r), 1<<16)
	for range t.firstLine - 1 {
		line, err := in.ReadString('\n')
		if line == "" && err != nil { // a failure comes again at the next read
			break
		}
		b.addHeading(line)
	}
	if err := t.cut(&t, in, b.addRow); err != nil {
		return nil, err
	}
	return b.finish()
}

// findColumn returns the table that a text holds, given its first sampleBytes, with the column
// to read and the line to start at.
func (o Options) findColumn(start []byte) (table, error) {
	if bytes.IndexByte(start[:min(len(start), 256)], 0) >= 0 {
		return table{}, errNotText
	}
	t, err := o.findFormat(start, len(start) < sampleBytes)
	if err != nil {
		return t, err
	}
	if t.firstLine > maxLinesAbove+1 {
		return t, errTooFarDown
	}
	t.chosen, err = t.choose()
	if err != nil {
		return t, err
	}
	t.kind = t.kindOfChosen()
	err = t.settleFirstLine()
	return t, err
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
