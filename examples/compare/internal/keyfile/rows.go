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
		return fmt.Sprintf("%d %.30q", i+1, asUTF8(t.titles[i]))
	}
	if len(t.rows) > 0 && i < len(t.rows[0].cells) {
		return fmt.Sprintf("%d (as in %.30q)", i+1, t.rows[0].cells[i])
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
func (t *table) choose() (int, error) {
	if len(t.keyed) == 1 && (t.Column == "" || t.OnlyIfNeeded) {
		if others := slices.DeleteFunc(t.columnsWith(t.isKey), func(i int) bool { return i == t.keyed[0] }); len(others) > 0 {
			t.Notef("read column %s; -column can also choose %s", t.describe(t.keyed[0]), t.list(others))
		} else {
			t.Notef("read column %s, the only one that holds keys", t.describe(t.keyed[0]))
		}
		return t.keyed[0], t.checkCorner(t.keyed[0])
	}
	if t.Column == "" {
		err := fmt.Errorf("several columns hold keys: %s; choose one with -column, by its title or number", t.list(t.keyed))
		if t.separator == ',' && t.titles == nil && commaFraction.MatchString(strings.Join(t.rows[0].cells, ",")) {
			err = fmt.Errorf("%w, or give -separator space if the comma marks a fraction of a second", err)
		}
		return 0, err
	}
	if n, err := strconv.Atoi(t.Column); err == nil && n >= 1 && n <= t.width {
		return n - 1, t.checkCorner(n - 1)
	}
	if t.titles == nil && len(t.rows) > 1 && slices.ContainsFunc(t.rows[0].cells, func(cell string) bool { return strings.EqualFold(asUTF8(cell), t.Column) }) {
		// Some titles are numbers, such as years, so their row passed for data.
		t.titles, t.firstLine, t.headers = t.rows[0].cells, t.rows[1].line, t.headers+1
	}
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		var named []int
		for i, title := range t.titles {
			if same(asUTF8(title), strings.TrimSpace(t.Column)) {
				named = append(named, i)
			}
		}
		switch {
		case len(named) == 1 && t.short:
			return 0, fmt.Errorf("the titles are one fewer than the cells, so %q is column %d or %d; give -column a number", t.Column, named[0]+1, named[0]+2)
		case len(named) == 1:
			return named[0], nil
		case len(named) > 1:
			return 0, fmt.Errorf("several columns have that title: %s; give -column a number", t.list(named))
		}
	}
	return 0, fmt.Errorf("it has no column %q; those that hold keys are %s", t.Column, t.list(t.keyed))
}

// checkCorner refuses a first row that may as well be titles over columns of labelled rows.
func (t *table) checkCorner(chosen int) error {
	unlabelled := func(r row) bool { return r.cells[0] == "" }
	if t.titles != nil || chosen == 0 || len(t.rows) < 2 || !unlabelled(t.rows[0]) || slices.ContainsFunc(t.rows[1:], unlabelled) || chosen >= len(t.rows[0].cells) {
		return nil
	}
	return fmt.Errorf("line %d: %.40q is a title or a key, since only this row has no label; name the title with -column, or fill the first cell",
		t.firstLine, t.rows[0].cells[chosen])
}

// nameRows gives the first column a title if it lacks one, and has the names that R gives
// rows: quoted, or else their numbers.
func (t *table) nameRows() {
	for i, r := range t.rows {
		if !t.short || !r.quoted && r.cells[0] != strconv.Itoa(i+1) {
			return
		}
	}
	t.titles, t.short = append([]string{""}, t.titles...), false
}

// readTable reads one column of t.
func (c *column) readTable(r io.Reader, t table) error {
	if t.firstLine > maxLinesAbove+1 {
		return errTooFarDown
	}
	t.nameRows()
	chosen, err := t.choose()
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
			c.headers, c.comments = c.headers+t.headers-min(len(t.titles), 1), c.comments+len(c.held)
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
	case slices.Equal(cells, t.titles):
		return c.skip(&c.comments)
	case t.isNote(cells):
		// One that has a key is data, unless it is at the end, as a total is.
		if len(cells) != t.width || !c.isKey(cells[chosen]) || len(c.held) == maxLinesAbove {
			return c.skip(&c.comments)
		}
		c.held = append(c.held, entry{line, cells[chosen]})
		return nil
	case len(cells) > most && filled(cells[most:]) > 0:
		return fmt.Errorf("line %d: %d cells, where the table has %d; put quotes around a cell that holds %q", line, len(cells), most, t.separator)
	case chosen >= len(cells):
		return c.skip(&c.missing)
	}
	for _, e := range c.held {
		if err := c.add(e.place, e.cell); err != nil {
			return err
		}
	}
	c.kept, c.held = c.kept+len(c.held), nil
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
