package keyfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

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

// list describes the first few of some columns.
func (t *table) list(columns []int) (text string) {
	for n, i := range columns {
		if n == 20 {
			return fmt.Sprint(text[2:], ", and ", len(columns)-n, " more")
		}
		text += ", " + t.describe(i)
	}
	return strings.TrimPrefix(text, ", ")
}

// choose returns the column to read.
func (t *table) choose() (int, error) {
	if t.width == 1 && !t.isJSON {
		if t.Column == "" || t.Column == "1" || t.titles != nil || t.OnlyIfNeeded {
			return 0, nil
		}
		return 0, fmt.Errorf("it has one column, which is not %q; leave out -column, or give the -separator", t.Column)
	}
	if t.separator == ' ' && !t.namesAColumn() {
		t.Notef("read what starts each line")
		return 0, nil
	}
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
	if len(t.keyed) == 0 {
		return 0, fmt.Errorf("it has no column %q; give -column a number from 1 to %d", t.Column, t.width)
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

// namesAColumn reports whether -column must be obeyed. Any cell holds a string, so for those it always must.
func (o Options) namesAColumn() bool { return o.Column != "" && (!o.OnlyIfNeeded || o.Strings) }

func sameTitle(cell, title string) bool {
	return strings.EqualFold(asUTF8(cell), strings.TrimSpace(title))
}

// namedColumnHolds reports whether the column that the user has named exists, and mostly holds such cells.
func (t table) namedColumnHolds(holdsKey func(string) bool) bool {
	t.Note = nil
	i, err := t.choose()
	return err == nil && slices.Contains(t.columnsWith(holdsKey), i)
}
