package keyfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// This file chooses a column of a table, and reads it. table.go finds the table.

// describe names a column by its number and its title, or else its first cell.
func (t *table) describe(i int) string {
	if i < len(t.titles) && t.titles[i] != "" {
		return fmt.Sprintf("%d %.30q", i+1, t.titles[i])
	}
	if cells := t.rows[0].cells; i < len(cells) {
		return fmt.Sprintf("%d (as in %.30q)", i+1, cells[i])
	}
	return strconv.Itoa(i + 1)
}

func (t *table) list(columns []int) string {
	const most = 20
	var names []string
	for _, i := range columns[:min(len(columns), most)] {
		names = append(names, t.describe(i))
	}
	if len(columns) > most {
		names = append(names, fmt.Sprint("and ", len(columns)-most, " more"))
	}
	return strings.Join(names, ", ")
}

// choose returns the column to read.
func (t *table) choose(o Options) (int, error) {
	if len(t.keyed) == 1 && (o.Column == "" || o.OnlyIfNeeded) {
		o.Notef("read column %s, the only one that holds keys", t.describe(t.keyed[0]))
		return t.keyed[0], nil
	}
	if o.Column == "" {
		return 0, fmt.Errorf("several columns hold keys: %s; choose one with -column, by its title or number", t.list(t.keyed))
	}
	if n, err := strconv.Atoi(o.Column); err == nil && n >= 1 && n <= t.width {
		return n - 1, nil
	}
	if t.titles == nil && len(t.rows) > 1 && slices.Contains(t.rows[0].cells, o.Column) {
		// Some titles are numbers, such as years, so their row passed for data.
		t.titles, t.firstLine, t.headers = t.rows[0].cells, t.rows[1].line, t.headers+1
	}
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		var named []int
		for i, title := range t.titles {
			if same(title, strings.TrimSpace(o.Column)) {
				named = append(named, i)
			}
		}
		if len(named) == 1 {
			return named[0], nil
		} else if len(named) > 1 {
			return 0, fmt.Errorf("several columns have that title: %s; give -column a number", t.list(named))
		}
	}
	return 0, fmt.Errorf("it has no column %q; those that hold keys are %s", o.Column, t.list(t.keyed))
}

// readTable reads one column of t.
func (c *column) readTable(r io.Reader, t table) error {
	if t.firstLine > maxLinesAbove+1 {
		return errTooFarDown
	}
	chosen, err := t.choose(c.Options)
	if err != nil {
		return err
	}
	ration := &rationed{from: r}
	in := t.newReader(ration)
	in.ReuseRecord = true
	for line := 0; ; {
		ration.left = maxLineBytes
		cells, err := in.Read()
		var wrong *csv.ParseError
		switch {
		case errors.As(err, &wrong) && wrong.StartLine < t.firstLine:
			continue
		case wrong != nil:
			return fmt.Errorf("line %d: %w", wrong.StartLine, wrong.Err)
		case errors.Is(err, errLongRow):
			return fmt.Errorf("after line %d: %w", line, err)
		case err == io.EOF: //nolint:errorlint // one that wraps it is a failure
			c.noteHeaders(t.headers - min(len(t.titles), 1))
			return nil
		case err != nil:
			return err
		}
		if line, _ = in.FieldPos(0); line >= t.firstLine {
			if err := c.addRow(&t, line, cells, chosen); err != nil {
				return err
			}
		}
	}
}

func (c *column) addRow(t *table, line int, cells []string, chosen int) error {
	for i := range cells {
		cells[i] = unwrap(cells[i])
	}
	switch most := max(t.width, len(t.titles)); {
	case filled(cells) == 0:
		return c.skip(&c.blanks)
	case t.isNote(cells) || slices.Equal(cells, t.titles):
		return c.skip(&c.comments)
	case len(cells) > most && filled(cells[most:]) > 0:
		return fmt.Errorf("line %d: %d cells, where the table has %d; put quotes around a cell that holds %q", line, len(cells), most, t.separator)
	case chosen >= len(cells):
		return c.skip(&c.missing)
	}
	return c.add(line, cells[chosen])
}

var errLongRow = fmt.Errorf("a row is longer than %d bytes; is a quote not closed?", maxLineBytes)

// A rationed reader fails once it has given so many bytes, since package csv has no limit.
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
