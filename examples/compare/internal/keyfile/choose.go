package keyfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// choose returns the column to read.
func (t *table) choose() (int, error) {
	switch {
	case t.width == 1 && !t.isJSON:
		if t.Column == "" || t.Column == "1" || t.hasNamedTitle(t.titles) || t.OnlyIfNeeded {
			return 0, nil
		}
		return 0, fmt.Errorf("it has one column, which is not %q; leave out -column, or give the -separator", t.Column)
	case t.separator == ' ' && !t.namesAColumn():
		t.Notef("read what starts each line")
		return 0, nil
	case len(t.keyed) == 1 && (t.Column == "" || t.OnlyIfNeeded):
		t.noteOnlyColumn()
		return t.keyed[0], nil
	case t.Column == "":
		return 0, fmt.Errorf("several columns hold keys: %s; choose one with -column, by its title or number",
			t.list(t.keyed))
	case t.columnNumber() > 0:
		return t.columnNumber() - 1, nil
	}
	return t.chooseByTitle()
}

// noteOnlyColumn says which column holds the keys, and which others hold keys of a rare form.
func (t *table) noteOnlyColumn() {
	others := slices.DeleteFunc(t.columnsWith(t.isKey), func(i int) bool { return i == t.keyed[0] })
	if len(others) > 0 {
		t.Notef("read column %s; -column can also choose %s", t.list(t.keyed), t.list(others))
	} else {
		t.Notef("read column %s, the only one that holds keys", t.list(t.keyed))
	}
}

func (t *table) chooseByTitle() (int, error) {
	named := t.namedColumns()
	switch {
	case len(named) == 1 && t.short:
		return 0, fmt.Errorf("the titles are one fewer than the cells, so %q is column %d or %d; give -column a number",
			t.Column, named[0]+1, named[0]+2)
	case len(named) == 1:
		return named[0], nil
	case len(named) > 1:
		return 0, fmt.Errorf("several columns have that title: %s; give -column a number", t.list(named))
	case !utf8.ValidString(strings.Join(t.titles, "")):
		return 0, fmt.Errorf("it has no column %q, and its titles are not UTF-8; "+
			"give -column a number, or convert it with iconv -f CP1252 -t UTF-8", t.Column)
	}
	return 0, fmt.Errorf("it has no column %q; give -column a number from 1 to %d, of which these hold keys: %s",
		t.Column, max(t.width, t.widest), t.list(t.keyed))
}

// namedColumns returns the columns whose title is the one from -column. Letter case counts only if
// a title matches exactly.
func (t *table) namedColumns() []int {
	exact := slices.Contains(t.titles, t.Column)
	var named []int
	for i, title := range t.titles {
		if title == t.Column || !exact && sameTitle(title, t.Column) {
			named = append(named, i)
		}
	}
	return named
}

// columnNumber returns the number from -column, or 0 if t has no column with that number.
func (t *table) columnNumber() int {
	n, err := strconv.Atoi(t.Column)
	if err != nil || n < 1 || n > max(t.width, t.widest) {
		return 0
	}
	return n
}

// namesAColumn reports whether -column must be obeyed. OnlyIfNeeded has no effect on strings, since every
// column holds strings.
func (o Options) namesAColumn() bool { return o.Column != "" && (!o.OnlyIfNeeded || o.Strings) }

// fit rates how well t suits the column that the user has named, so that formats can be compared. The rating
// is 2 if t has that title, plus 1 if the column holds numbers.
func (t table) fit() int {
	t.Note = nil // the choice is only a trial
	rating := 0
	if t.hasNamedTitle(t.titles) {
		rating = 2
	}
	i, err := t.choose()
	if err == nil && t.namesAColumn() && t.mostlyHolds(i, t.isData) {
		rating++
	}
	return rating
}

// list names the first few of some columns, each by its number and its title, or else its first cell.
func (t *table) list(columns []int) string {
	const mostListed = 20
	var names []string
	for _, i := range columns[:min(len(columns), mostListed)] {
		title := row{cells: t.titles}.cell(i)
		if title != "" || len(t.rows) == 0 {
			names = append(names, fmt.Sprintf("%d %.30q", i+1, title))
		} else {
			names = append(names, fmt.Sprintf("%d (as in %.30q)", i+1, t.rows[0].cell(i)))
		}
	}
	if len(columns) > mostListed {
		names = append(names, "and more")
	}
	return strings.Join(names, ", ")
}
