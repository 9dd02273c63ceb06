package keyfile

import (
	"bufio"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A table is what the start of a text shows of its format and its columns. One key a line, a list and
// JSON are tables too.
type table struct {
	Options
	cut       cutter
	firstLine int      // of the rows
	width     int      // the usual number of cells in a row
	titles    []string // or nil
	keyed     []int    // the columns that hold keys
	rows      []row    // those of the sample, with their cells unwrapped
	chosen    int      // the column to read

	place     string // what an error counts, if not lines
	isJSON    bool
	verbatim  bool // whether each line is a string, whatever it looks like
	separator rune // or 0
	padded    bool // whether spaces after a separator are no part of the next cell
	short     bool // whether the titles are one fewer than the cells
	regular   int  // how many lines are in rows of the usual width
}

// findTable returns the table that lines start, if they have two columns or more. Its
// separator is the one that puts the most lines in rows of one width. Unless a column has been
// named, one number with a comma is not two cells.
//
// If two separators fit alike, it also returns the error to give for a table.
func (o Options) findTable(lines []string) (best table, ok bool, doubt error) {
	separators, named := "\t;|,", o.namesAColumn()
	if o.Separator != 0 {
		separators = string(o.Separator)
	}
	anyCell := func(cell string) bool { return cell != "" }
	hasNamed := func(t table) bool { return t.namedColumnHolds(o.isKey) || o.Strings && t.namedColumnHolds(anyCell) }
	commaIsNoDecimal := func(r row) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, ",") && !o.isData(cell) })
	}
	for _, separator := range separators {
		t := table{Options: o, separator: separator}
		rows := t.sample(lines)
		if !t.layOut(rows, o.isUsualKey) && !t.layOut(rows, o.isData) && !(o.Strings && t.layOut(rows, anyCell) && (o.Separator != 0 || 2*t.regular > len(rows))) {
			continue
		}
		if o.Strings {
			t.keyed = t.columnsWith(anyCell)
		}
		t.nameRows()
		switch {
		case t.regular > best.regular, t.regular == best.regular && named && hasNamed(t) && !hasNamed(best):
			best, ok, doubt = t, true, nil
		case t.regular == best.regular && (!named || hasNamed(t)) && (separator != ',' || slices.ContainsFunc(best.rows, commaIsNoDecimal)):
			doubt = fmt.Errorf("both %q and %q split it into columns that hold keys; choose one with -separator", best.separator, separator)
		}
	}
	return best, ok && (named || o.Separator != 0 || best.separator != ',' || best.titles != nil || !commaInNumber.MatchString(unwrap(lines[best.firstLine-1]))), doubt
}

// sample chooses how t is cut, and returns those rows of lines that are not blank.
func (t *table) sample(lines []string) (rows []row) {
	text, separator := strings.Join(lines, "\n"), string(t.separator)
	if !strings.Contains(text, separator) {
		return nil
	}
	t.padded = separator != "\t" && (2*strings.Count(text, separator+" ") > strings.Count(text, separator) || strings.Contains(text, separator+` "`))
	split := func(line string) []string { return strings.Split(line, separator) }
	next, minCells := 1, 1 // the first line that is in no row yet, and the cells that a row needs to be kept
	cutRest := func(cut cutter) error {
		t.cut, t.firstLine = cut, next
		return cut(t, bufio.NewReader(strings.NewReader(strings.Join(lines[next-1:], "\n"))), func(r row) error {
			if r.cells, next = unwrapAll(r.cells), r.line+r.lines; len(r.cells) >= minCells && filled(r.cells) > 0 {
				rows = append(rows, r)
			}
			return nil
		})
	}
	err := cutRest(cutCSV)
	// Some programs never quote, and then a quote is a character like any other.
	irregular := func(line string) bool {
		return line != "" && (strings.Count(line, `"`)%2 == 1 || strings.Count(line, separator) != strings.Count(lines[0], separator))
	}
	if err != nil && !slices.ContainsFunc(lines, irregular) {
		rows, next = nil, 1
		err = cutRest(cutLines(split))
	}
	// Go on below a line with wrong quotes. Above the first row, such a line is a title, and is dropped.
	// Otherwise the line stays as a row, so that reading the table reports the quote, but row.lines is 0, which
	// keeps the row out of t.regular. Later lines of one cell are dropped, since they may be inside the quote.
	for tries := 1; err != nil && tries < mostAbove && next <= len(lines); tries++ {
		if len(rows) > 0 {
			rows, minCells = append(rows, row{line: next, cells: unwrapAll(split(lines[next-1]))}), 2
		}
		next++
		err = cutRest(cutCSV)
	}
	return rows
}

// mostAbove limits the rows with keys, and the lines with wrong quotes, that the search for a table passes over.
const mostAbove = 20

func unwrapAll(cells []string) []string {
	unwrapped := make([]string, len(cells))
	for i, cell := range cells {
		unwrapped[i] = unwrap(cell)
	}
	return unwrapped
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
	return isComment(cells[0]) && (len(cells) == 1 || len(cells) != t.width || !strings.HasPrefix(cells[0], "#") || strings.HasPrefix(cells[0], "# ")) ||
		cells[0] == "" && len(cells) > 1 && decoration.MatchString(cells[1]) ||
		t.width > 1 && len(cells[0]) >= len("total") && totalLabel.MatchString(cells[0])
}

// layOut fills in t for its separator, and reports whether any column holds keys.
func (t *table) layOut(rows []row, holdsKey func(string) bool) bool {
	t.width, t.titles, t.short, t.regular = 0, nil, false, 0
	widths := map[int]int{}
	hasKey := func(r row) bool { return !t.isNote(r.cells) && slices.ContainsFunc(r.cells, holdsKey) }
	for _, r := range rows {
		if w := len(r.cells); slices.ContainsFunc(r.cells, holdsKey) && !strings.HasPrefix(r.cells[0], "# ") {
			if widths[w]++; widths[w] > widths[t.width] {
				t.width = w
			}
		}
	}
	if i := slices.IndexFunc(rows, t.hasNamedTitle); t.width == 1 && i >= 0 { // most rows are short
		t.width = len(rows[i].cells)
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
	t.rows, t.firstLine = rows[first:], rows[first].line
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
	// A name from the user settles it, even if some titles are numbers, such as years.
	if i := slices.IndexFunc(rows[:min(first+1, len(rows)-1)], func(r row) bool { return len(r.cells) == t.width && t.hasNamedTitle(r) }); i >= 0 {
		return i
	}
	// Take the last of the fullest, but not a row whose keys are missing. Any row may hold strings, so
	// for those take the first.
	title := -1
	for i, r := range rows[:first] {
		gaps := slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && isMissing(cell) })
		if couldBe(r) && (title < 0 || !gaps && filled(r.cells) >= filled(rows[title].cells)+order.OneIf(t.Strings)) {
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
	numbered := make([]string, t.width)
	for i := range numbered[1:] {
		numbered[i+1] = strconv.Itoa(i)
	}
	if first+1 < len(rows) && rows[first+1].cells[0] != "" && slices.Equal(rows[first].cells, numbered) {
		return first
	}
	// Sparse rows above full titles, such as "Exported,2025-03-31,", are no part of the table.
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

// hasNamedTitle reports whether a cell of r is what -column gives, if that is not the number of a column.
func (t *table) hasNamedTitle(r row) bool {
	n, _ := strconv.Atoi(t.Column)
	return t.Column != "" && (n < 1 || n > t.width) && slices.ContainsFunc(r.cells, func(cell string) bool { return sameTitle(cell, t.Column) })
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
