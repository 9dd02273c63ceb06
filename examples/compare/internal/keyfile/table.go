package keyfile

import (
	"slices"
	"strconv"
	"strings"
)

// A table is what the start of a text shows of its format and its columns.
type table struct {
	Options
	cut       cutter
	separator rune // or 0, for one column
	padded    bool // whether spaces after a separator are no part of the next cell
	verbatim  bool // whether each line is a string, whatever it looks like
	isJSON    bool
	isLog     bool // whether its lines start with times, and the rest is free text

	titles    []string // or nil
	titleLine int      // or 0
	short     bool     // whether the titles are one fewer than the cells

	// The sample, with its cells unwrapped and without its blank lines.
	above []row // the rows above the body
	rows  []row // the others
	model row   // between spaces, a row whose cells show where the columns are

	firstLine int   // of the body
	width     int   // the usual number of cells in a row
	widest    int   // the most cells in a row
	agreeing  int   // 0 if there is no body; else 1, plus its lines in rows of the usual width that have a key
	keyed     []int // the columns that hold keys
	numeric   []int // those that hold numbers or times, even if the keys are strings

	chosen int  // the column to read
	kind   kind // the kind of the keys in that column, or "" if the sample does not show it
}

// mostAbove limits the rows with keys, and the lines with wrong quotes, that the search for the
// body passes over.
const mostAbove = 20

// layOut finds the titles and the body among rows, and reports whether any column holds keys. Rare forms
// of key, such as 1 Jan 1981, also serve as titles and labels, so they count only if there are no others.
func (t *table) layOut(rows []row) bool {
	isString := func(cell string) bool { return t.Strings && cell != "" }
	if !t.findBody(rows, t.isUsualKey) && !t.findBody(rows, t.isData) && !t.findBody(rows, isString) {
		return false
	}
	t.numeric = t.columnsWith(t.isData)
	if t.Strings {
		t.keyed = t.columnsWith(isString)
	}
	t.agreeing = 1
	for _, r := range t.rows {
		if len(r.cells) == t.width && (t.Strings || slices.ContainsFunc(r.cells, t.isData)) {
			t.agreeing += r.lines
		}
	}
	if t.short && t.hasRowNames() {
		t.titles = append([]string{""}, t.titles...)
		t.short = false
	}
	return true
}

// hasRowNames reports whether the first column names the rows as R does, with no title: in quotes,
// or else by their numbers.
func (t *table) hasRowNames() bool {
	for _, r := range t.rows {
		if !r.quoted && r.cells[0] != strconv.Itoa(r.line-t.firstLine+1) {
			return false
		}
	}
	return true
}

// findBody sets the titles and the rows of t, and reports whether any column holds keys.
func (t *table) findBody(rows []row, isKey func(string) bool) bool {
	t.titles = nil
	t.titleLine = 0
	t.short = false
	t.measure(rows, isKey)
	hasKey := func(r row) bool { return !t.isNote(r) && slices.ContainsFunc(r.cells, isKey) }
	first := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) == t.width && hasKey(r) })
	if first < 0 {
		return false
	}
	t.rows = rows[first:]
	t.keyed = t.columnsWith(isKey)
	for first > 0 && t.hasKeyLike(rows[first-1], rows[first]) {
		first--
	}
	if title := t.findTitles(rows, first, hasKey); title >= 0 {
		t.setTitles(rows[title], rows[title+1:])
		first = title + 1
	} else {
		first = t.findFirstRow(rows, first, hasKey)
	}
	if first == len(rows) {
		return false
	}
	t.above = rows[:first]
	t.rows = rows[first:]
	t.firstLine = rows[first].line
	hasData := func(r row) bool { return slices.ContainsFunc(r.cells, t.isData) }
	if i := slices.IndexFunc(t.rows, hasData); i > 0 && t.titles != nil && !t.Strings {
		t.rows = t.rows[i:] // rows of units have no say in what a column holds
	}
	t.keyed = t.columnsWith(isKey)
	return len(t.keyed) > 0
}

// measure sets the usual and the greatest width of the rows that have a key.
func (t *table) measure(rows []row, isKey func(string) bool) {
	t.width, t.widest = 0, 0
	counts := map[int]int{}
	for _, r := range rows {
		if !slices.ContainsFunc(r.cells, isKey) || strings.HasPrefix(r.cells[0], "# ") {
			continue
		}
		width := len(r.cells)
		counts[width]++
		t.widest = max(t.widest, width)
		if counts[width] > counts[t.width] {
			t.width = width
		}
	}
	// If most rows have one cell, only the named titles can show that there are several columns.
	titles := slices.IndexFunc(rows, func(r row) bool { return t.hasNamedTitle(r.cells) })
	if t.width == 1 && titles >= 0 {
		t.width = len(rows[titles].cells)
	}
}

// hasKeyLike reports whether r has the usual width, and a key of the same kind as next has in some
// column. That key may be in a rare form.
func (t *table) hasKeyLike(r, next row) bool {
	return len(r.cells) == t.width && slices.ContainsFunc(t.keyed, func(i int) bool {
		return t.isKey(r.cells[i]) && t.kindOf(r.cells[i]) == t.kindOf(next.cells[i])
	})
}

// findFirstRow returns the index at which the body starts, in rows that have no row of titles. First is the
// first row that has the usual width and a key. A row above that one joins the body if it has a key, even a
// mistyped one, and some row of the body has its width. In a table of one column, the nearest row that does
// not join becomes the title.
func (t *table) findFirstRow(rows []row, first int, hasKey func(row) bool) int {
	for i := first - 1; i >= 0; i-- {
		r := rows[i]
		recurs := slices.ContainsFunc(t.rows, func(other row) bool {
			return len(other.cells) == len(r.cells) && hasKey(other)
		})
		switch {
		case recurs && (mayBeKey(r.cells[0]) || len(r.cells) > 1 && hasKey(r)):
			first = i
		case t.width > 1:
			return first
		case !t.isNote(r):
			t.titles = r.cells
			t.titleLine = r.line
			return first
		}
	}
	return first
}

// columnsWith returns the columns that mostly hold keys.
func (t *table) columnsWith(isKey func(string) bool) []int {
	var columns []int
	for i := range t.width {
		if t.mostlyHolds(i, isKey) {
			columns = append(columns, i)
		}
	}
	return columns
}

// mostlyHolds reports whether at least half the cells that are present in a column hold keys.
func (t *table) mostlyHolds(column int, isKey func(string) bool) bool {
	keys, others := t.count(column, isKey)
	return keys > 0 && keys >= others
}

// count returns how many sampled cells of a column hold keys, and how many hold something else.
// Missing values, comments, totals and lone cells of text are neither.
func (t *table) count(column int, isKey func(string) bool) (keys, others int) {
	for _, r := range t.rows {
		cell := r.cell(column)
		switch {
		case isMissing(cell) || t.isNote(r):
		case isKey(cell):
			keys++
		case !isTotal(cell) && len(r.cells) > 1:
			others++
		}
	}
	return keys, others
}

// kindOfChosen returns the kind of the first key in the chosen column. NaN also marks a missing time.
func (t *table) kindOfChosen() kind {
	for _, r := range t.rows {
		cell := r.cell(t.chosen)
		if t.isKey(cell) && !strings.EqualFold(cell, "nan") {
			return t.kindOf(cell)
		}
	}
	return ""
}

// fitsChosen reports whether a cell could be a key of the chosen column.
func (t *table) fitsChosen(cell string) bool {
	if t.Strings {
		return cell != ""
	}
	found := t.kindOf(cell)
	return found != "" && (t.kind == "" || found == t.kind)
}

// hasChosenKey reports whether r has a key in the chosen cell.
func (t *table) hasChosenKey(r row) bool { return t.fitsChosen(r.cell(t.chosen)) }
