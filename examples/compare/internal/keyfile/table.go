package keyfile

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A table is the layout of text in columns.
type table struct {
	separator rune
	lazy      bool     // whether quotes may stand inside a cell that is not quoted
	width     int      // the usual number of cells in a row
	regular   int      // how many rows have that number
	titles    []string // or nil
	firstLine int      // of the rows
	headers   int      // lines above it that are not blank
	keyed     []int    // the columns that hold keys
	rows      []row    // those of the sample, from the titles on
}

type row struct {
	line  int
	cells []string
}

// findTable returns the table that lines start, if they have two columns or more. Its
// separator is the one that gives the most rows of one width. Unless a column has been
// named, one number with a comma is not two cells.
func findTable(lines []string, named bool) (best table, ok bool) {
	for _, separator := range "\t;|," {
		t := table{separator: separator}
		if (t.layOut(lines, isKey) || t.layOut(lines, isData)) && t.regular > best.regular {
			best, ok = t, true
		}
	}
	return best, ok && (named || best.separator != ',' || best.titles != nil || !commaInNumber.MatchString(unwrap(lines[best.firstLine-1])))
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
		for i := range cells {
			cells[i] = unwrap(cells[i])
		}
		if line, _ := in.FieldPos(0); filled(cells) > 0 {
			rows = append(rows, row{line, cells})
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
	*t = table{separator: t.separator}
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
			t.regular++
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
