package keyfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A table is the layout of text in columns.
type table struct {
	Options
	separator rune
	lazy      bool     // whether quotes may stand inside a cell that is not quoted
	width     int      // the usual number of cells in a row
	regular   int      // how many lines the rows that have that number take
	titles    []string // or nil
	firstLine int      // of the rows
	headers   int      // lines above it that are not blank
	keyed     []int    // the columns that hold keys
	short     bool     // whether the titles are one fewer than the cells
	rows      []row    // those of the sample, from the titles on
}

type row struct {
	line, lines int  // where it starts, and how many it takes
	quoted      bool // whether its first cell is
	cells       []string
}

// findTable returns the table that lines start, if they have two columns or more. Its
// separator is the one that puts the most lines in rows of one width. Unless a column has been
// named, one number with a comma is not two cells.
//
// If two separators fit alike, it also returns the error to give for a table.
func (o Options) findTable(lines []string, named bool) (best table, ok bool, doubt error) {
	separators := "\t;|,"
	if o.Separator != 0 {
		separators = string(o.Separator)
	}
	anyCell := func(cell string) bool { return cell != "" }
	for _, separator := range separators {
		t := table{Options: o, separator: separator}
		if !t.layOut(lines, o.isUsualKey) && !t.layOut(lines, o.isData) && !(o.Strings && t.layOut(lines, anyCell)) {
			continue
		}
		switch {
		case t.regular > best.regular, t.regular == best.regular && named && t.hasNamedKeys() && !best.hasNamedKeys():
			best, ok, doubt = t, true, nil
		case t.regular == best.regular && (!named || t.hasNamedKeys()) && !(separator == ',' && best.commasAreInNumbers()):
			doubt = fmt.Errorf("both %q and %q split it into columns that hold keys; choose one with -separator", best.separator, separator)
		}
	}
	return best, ok && (named || o.Separator != 0 || best.separator != ',' || best.titles != nil || !commaInNumber.MatchString(unwrap(lines[best.firstLine-1]))), doubt
}

// hasNamedKeys reports whether the column that the user has named holds keys.
func (t table) hasNamedKeys() bool {
	t.Note = nil
	i, err := t.choose()
	return err == nil && (t.Strings || slices.Contains(t.columnsWith(t.isKey), i))
}

func (t *table) commasAreInNumbers() bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, ",") && !t.isData(cell) })
	})
}

func (t *table) newReader(r io.Reader) *csv.Reader {
	in := csv.NewReader(r)
	in.Comma, in.LazyQuotes, in.FieldsPerRecord, in.TrimLeadingSpace = t.separator, t.lazy, -1, t.separator != '\t'
	return in
}

// split returns the rows of lines, up to any whose quotes are wrong.
func (t *table) split(lines []string) (rows []row) {
	in := t.newReader(strings.NewReader(strings.Join(lines, "\n")))
	for {
		cells, err := in.Read()
		switch {
		case errors.Is(err, csv.ErrBareQuote):
			t.lazy = true
			return t.split(lines)
		case err != nil && (len(rows) > 0 || errors.Is(err, io.EOF)):
			return rows
		case err != nil:
			continue
		}
		taken := 1
		for i, cell := range cells {
			cells[i], taken = unwrap(cell), taken+strings.Count(cell, "\n")
		}
		if line, _ := in.FieldPos(0); filled(cells) > 0 {
			rows = append(rows, row{line, taken, strings.HasPrefix(lines[line-1], `"`), cells})
		}
	}
}

func filled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

var totalLabel = regexp.MustCompile(`(?i)^(grand |sub)?totals?:?$`)

// isNote reports whether a row is a comment, a rule or a total. A first cell such as "#17" is data
// if the row has all its cells and no space follows the mark.
func (t *table) isNote(cells []string) bool {
	return isComment(cells[0]) && (len(cells) != t.width || !strings.HasPrefix(cells[0], "#") || strings.HasPrefix(cells[0], "# ")) ||
		cells[0] == "" && len(cells) > 1 && decoration.MatchString(cells[1]) ||
		len(cells[0]) >= len("total") && totalLabel.MatchString(cells[0])
}

// layOut fills in t for its separator, and reports whether any column holds keys.
func (t *table) layOut(lines []string, holdsKey func(string) bool) bool {
	*t = table{Options: t.Options, separator: t.separator}
	rows, widths := t.split(lines), map[int]int{}
	hasKey := func(r row) bool { return !t.isNote(r.cells) && slices.ContainsFunc(r.cells, holdsKey) }
	for _, r := range rows {
		if w := len(r.cells); slices.ContainsFunc(r.cells, holdsKey) && !strings.HasPrefix(r.cells[0], "# ") {
			if widths[w]++; widths[w] > widths[t.width] {
				t.width = w
			}
		}
	}
	first := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) == t.width && hasKey(r) })
	if t.width < 2 || first < 0 {
		return false
	}
	title := t.findTitles(rows, first, hasKey)
	if title >= 0 {
		t.titles, first = rows[title].cells, title+1
		// A last column that is always empty comes of a separator at the end of each line.
		t.short = len(t.titles) == t.width-1 && slices.ContainsFunc(rows[first:], func(r row) bool { return len(r.cells) == t.width && r.cells[t.width-1] != "" })
	}
	// A short row of keys may be the first of the table.
	for title < 0 && first > 0 && holdsKey(rows[first-1].cells[0]) {
		first--
	}
	if first == len(rows) {
		return false
	}
	t.rows, t.firstLine, t.headers = rows[first:], rows[first].line, first
	for _, r := range rows {
		if len(r.cells) == t.width {
			t.regular += r.lines
		}
	}
	t.keyed = t.columnsWith(holdsKey)
	return len(t.keyed) > 0
}

// findTitles returns which of rows has the titles, or -1. First is the first with a key.
func (t *table) findTitles(rows []row, first int, hasKey func(row) bool) int {
	couldBe := func(r row) bool {
		// pandas leaves its first column without a title.
		return (filled(r.cells) > 1 || len(r.cells) == 2 && r.cells[0] == "") && len(r.cells) >= min(t.width, filled(rows[first].cells)) && !hasKey(r) &&
			!decoration.MatchString(r.cells[1]) && (len(r.cells) == t.width || !isComment(r.cells[0]))
	}
	// Take the last of the fullest, but not a row whose keys are missing.
	title := -1
	for i, r := range rows[:first] {
		gaps := slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && isMissing(cell) })
		if couldBe(r) && (title < 0 || !gaps && filled(r.cells) >= filled(rows[title].cells)) {
			title = i
		}
	}
	if title >= 0 {
		return title
	}
	// R gives no title to its first column, which names the rows.
	if above := rows[max(first-1, 0)]; first > 0 && filled(above.cells) == t.width-1 && len(above.cells) == t.width-1 && !hasKey(above) &&
		!isComment(above.cells[0]) && (t.width > 2 || above.quoted && rows[first].quoted) {
		return first - 1
	}
	// pandas numbers the columns that have no names, and leaves the first cell empty.
	if cells := rows[first].cells; first+1 < len(rows) && rows[first+1].cells[0] != "" && slices.Equal(cells, numbered(len(cells))) {
		return first
	}
	// Sparse rows above full titles, such as "Exported,2025-03-31,", are no part of the table.
	const mostAbove = 20
	for i := first; i < min(first+mostAbove, len(rows)); i++ {
		if r := rows[i]; filled(r.cells) >= t.width {
			if couldBe(r) && !slices.ContainsFunc(r.cells, isMissing) {
				return i
			}
			break
		}
	}
	return -1
}

// numbered returns n cells: an empty one, and then the numbers from 0.
func numbered(n int) []string {
	cells := make([]string, n)
	for i := 1; i < n; i++ {
		cells[i] = strconv.Itoa(i - 1)
	}
	return cells
}

// columnsWith returns the columns in which at least half the cells that are present hold keys.
func (t *table) columnsWith(holdsKey func(string) bool) (columns []int) {
	for i := range t.width {
		keys, others := 0, 0
		for _, r := range t.rows {
			switch {
			case i >= len(r.cells) || isMissing(r.cells[i]) || t.isNote(r.cells):
			case holdsKey(r.cells[i]):
				keys++
			default:
				others++
			}
		}
		if keys > 0 && keys >= others {
			columns = append(columns, i)
		}
	}
	return columns
}
