package keyfile

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A row is the cells of one line or more, just as the format gives them. A blank line has none.
type row struct {
	line, lines int    // where it starts, and how many it takes
	quoted      bool   // whether its first cell is in quotes
	text        string // the line, in a format in which each line is a row
	cells       []string
}

// cell returns cell i, or "" if r is too short.
func (r row) cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// used returns the number of cells up to the last that is not empty.
func (r row) used() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// unwrapped returns a copy of r without the spaces and quotes around its cells.
func (r row) unwrapped() row {
	r.cells = unwrapAll(nil, r.cells)
	return r
}

// A cutter passes take every row of r, which starts at t.firstLine. It skips no line.
type cutter func(t *table, r *bufio.Reader, take func(row) error) error

// cutLines returns the cutter for a format in which each line is a row. Split appends the cells of a line.
func cutLines(split func(cells []string, line string) []string) cutter {
	return func(t *table, r *bufio.Reader, take func(row) error) error {
		lines := bufio.NewScanner(r)
		lines.Buffer(nil, maxLineBytes)
		var cells []string
		line := t.firstLine
		for ; lines.Scan(); line++ {
			text := lines.Text()
			cells = split(cells[:0], text)
			err := take(row{line: line, lines: 1, text: text, cells: cells})
			if err != nil && lines.Err() == nil { // a failed read cuts off the last line, and is the cause
				return err
			}
		}
		if errors.Is(lines.Err(), bufio.ErrTooLong) {
			return fmt.Errorf("line %d: longer than %d bytes", line, maxLineBytes)
		}
		return lines.Err()
	}
}

// cutCSV cuts at t.separator, outside quotes. A quote may stand inside a cell that does not start with one.
func cutCSV(t *table, r *bufio.Reader, take func(row) error) error {
	var seen bytes.Buffer // what package csv has read, and no row has taken yet
	ration := &rationed{from: io.TeeReader(r, &seen)}
	in := csv.NewReader(ration)
	in.Comma = t.separator
	in.LazyQuotes = true
	in.FieldsPerRecord = -1
	in.TrimLeadingSpace = t.padded
	wellQuoted := wellQuotedRow(t.separator)
	line := t.firstLine
	for {
		ration.left = maxLineBytes
		offset := in.InputOffset()
		cells, err := in.Read()
		text := seen.Next(int(in.InputOffset() - offset))

		// Package csv passes over blank lines.
		for bytes.HasPrefix(text, []byte("\n")) {
			if err := take(row{line: line, lines: 1}); err != nil {
				return err
			}
			text = text[1:]
			line++
		}
		if err == io.EOF { //nolint:errorlint // one that wraps it is a failure
			return nil
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
		next := row{line: line, quoted: bytes.HasPrefix(text, []byte(`"`)), cells: cells}
		next.lines = 1 + bytes.Count(bytes.TrimSuffix(text, []byte("\n")), []byte("\n"))
		if hasStrayQuote(next, text, wellQuoted) {
			return fmt.Errorf(`line %d: %w; close the quote, and write each inside the cell as ""`, line, csv.ErrQuote)
		}
		if err := take(next); err != nil {
			return err
		}
		line += next.lines
	}
}

// wellQuotedRow matches a row in which each cell that starts with a quote also ends with one.
func wellQuotedRow(separator rune) *regexp.Regexp {
	between := fmt.Sprintf(`\x{%x}`, separator)
	quoted := `[^\S\n]*"([^"]|"")*"`
	plain := `[^"` + between + `\n][^` + between + `\n]*`
	cell := `(` + quoted + `|` + plain + `|)`
	return regexp.MustCompile(`^` + cell + `(` + between + cell + `)*\n?$`)
}

// hasStrayQuote reports whether a quote in text may have swallowed cells or lines of r, as LazyQuotes lets it.
func hasStrayQuote(r row, text []byte, wellQuoted *regexp.Regexp) bool {
	quotes := bytes.Count(text, []byte(`"`))
	if quotes%2 == 1 {
		return r.lines > 1 || !wellQuoted.Match(text)
	}
	return quotes > 0 && strings.Contains(strings.Join(r.cells, ""), `"`) && !wellQuoted.Match(text)
}

// sampleCSV chooses between cutting t as CSV and at every separator, and returns the rows of lines that are
// not blank.
func (t *table) sampleCSV(lines []string) []row {
	separator := string(t.separator)
	t.padded = isPadded(strings.Join(lines, "\n"), separator)
	split := func(_ []string, line string) []string { return strings.Split(line, separator) }

	var rows []row
	next := 1     // the first line that is in no row yet
	minCells := 1 // rows with fewer cells are dropped
	cutRest := func(cut cutter) error {
		t.cut = cut
		t.firstLine = next
		rest := strings.NewReader(strings.Join(lines[next-1:], "\n"))
		return cut(t, bufio.NewReader(rest), func(r row) error {
			next = r.line + r.lines
			r = r.unwrapped()
			if len(r.cells) >= minCells && filled(r.cells) > 0 {
				rows = append(rows, r)
			}
			return nil
		})
	}
	err := cutRest(cutCSV)
	if err != nil && neverQuotes(lines, separator) {
		rows = nil
		next = 1
		err = cutRest(cutLines(split))
	}
	// Go on below a line with wrong quotes. That line is kept as a row with lines == 0, so that it is
	// reported later if it proves to be in the body. Rows of one cell below it may be the inside of a quoted
	// cell, and are dropped.
	for tries := 1; err != nil && tries < mostAbove && next <= len(lines); tries++ {
		if len(rows) > 0 {
			minCells = 2
		}
		rows = append(rows, row{line: next, cells: unwrapAll(nil, split(nil, lines[next-1]))})
		next++
		err = cutRest(cutCSV)
	}
	return rows
}

// isPadded reports whether spaces follow most separators in text, or come between one and a quote.
func isPadded(text, separator string) bool {
	if separator == "\t" {
		return false
	}
	return 2*strings.Count(text, separator+" ") > strings.Count(text, separator) ||
		strings.Contains(text, separator+` "`)
}

// neverQuotes reports whether lines come from a program to which a quote is a character like any
// other: all have as many separators, and their quotes come in pairs.
func neverQuotes(lines []string, separator string) bool {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == "" })
	for _, line := range lines {
		if strings.Count(line, `"`)%2 == 1 || strings.Count(line, separator) != strings.Count(lines[0], separator) {
			return false
		}
	}
	return true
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
