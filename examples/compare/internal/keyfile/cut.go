package keyfile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// A row is the cells of one line or more, just as the format gives them. A blank line has none.
type row struct {
	line, lines int  // where it starts, and how many it takes
	quoted      bool // whether its first cell is
	cells       []string
}

// A cutter passes take every row of r, which starts at t.firstLine. It skips no line.
type cutter func(t *table, r *bufio.Reader, take func(row) error) error

// cutLines returns the cutter for a format in which each line is a row.
func cutLines(cells func(line string) []string) cutter {
	return func(t *table, r *bufio.Reader, take func(row) error) (err error) {
		lines, line := bufio.NewScanner(r), t.firstLine
		lines.Buffer(nil, maxLineBytes)
		for ; err == nil && lines.Scan(); line++ {
			err = take(row{line: line, lines: 1, cells: cells(lines.Text())})
		}
		if errors.Is(lines.Err(), bufio.ErrTooLong) {
			return fmt.Errorf("line %d: longer than %d bytes", line, maxLineBytes)
		}
		return cmp.Or(lines.Err(), err)
	}
}

// cutCSV cuts at t.separator, outside quotes. A quote may stand inside a cell that does not start with one.
func cutCSV(t *table, r *bufio.Reader, take func(row) error) error {
	var seen bytes.Buffer // what package csv has read, and no row has taken yet
	ration := &rationed{from: io.TeeReader(r, &seen)}
	in := csv.NewReader(ration)
	in.Comma, in.LazyQuotes, in.FieldsPerRecord, in.TrimLeadingSpace = t.separator, true, -1, t.padded
	// LazyQuotes also lets a stray quote swallow cells and lines, so a row with one must match this.
	cell := fmt.Sprintf(`([^\S\n]*"([^"]|"")*"|[^"\x{%x}\n][^\x{%[1]x}\n]*|)`, t.separator)
	wellQuoted := regexp.MustCompile(fmt.Sprintf(`^%s(\x{%x}%[1]s)*\n?$`, cell, t.separator))
	for line, taken := t.firstLine, int64(0); ; {
		ration.left = maxLineBytes
		cells, err := in.Read()
		text := seen.Next(int(in.InputOffset() - taken))
		for taken = in.InputOffset(); len(text) > 0 && text[0] == '\n'; line, text = line+1, text[1:] {
			if err := take(row{line: line, lines: 1}); err != nil {
				return err
			}
		}
		lines, quotes := 1+bytes.Count(bytes.TrimSuffix(text, []byte("\n")), []byte("\n")), bytes.Count(text, []byte(`"`))
		switch {
		case err == io.EOF: //nolint:errorlint // one that wraps it is a failure
			return nil
		case err == nil && (quotes%2 == 1 || quotes > 0 && strings.Contains(strings.Join(cells, ""), `"`)) &&
			(!wellQuoted.Match(text) || lines > 1 && quotes%2 == 1):
			return fmt.Errorf(`line %d: %w; close the quote, and write each inside the cell as ""`, line, csv.ErrQuote)
		case err != nil:
			return fmt.Errorf("line %d: %w", line, err)
		}
		if err := take(row{line, lines, bytes.HasPrefix(text, []byte(`"`)), cells}); err != nil {
			return err
		}
		line += lines
	}
}

var errLongRow = fmt.Errorf("a row is longer than %d bytes; is a quote not closed?", maxLineBytes)

// A rationed reader fails once it has given its limit of bytes, since packages csv and json have no
// limit of their own.
type rationed struct {
	from io.Reader
	left int
}

func (r *rationed) Read(p []byte) (int, error) {
	if r.left <= 0 {
		return 0, errLongRow
	}
	n, err := r.from.Read(p)
	r.left -= n
	return n, err
}
