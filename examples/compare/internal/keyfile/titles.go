package keyfile

import (
	"slices"
	"strconv"
	"strings"
)

// findTitles returns which of rows has the titles, or -1. First is the first row of the usual width
// that has a key.
func (t *table) findTitles(rows []row, first int, hasKey func(row) bool) int {
	if i := t.findNamedTitles(rows, first); i >= 0 {
		return i
	}
	if t.hasNumberedTitles(rows, first) || t.hasCommentedTitles(rows[first:]) {
		return first
	}
	if i := t.findFullestTitles(rows, first, hasKey); i >= 0 {
		return i
	}
	// R gives no title to its first column, which names the rows.
	if first > 0 {
		r := rows[first-1]
		oneFewer := len(r.cells) == t.width-1 && filled(r.cells) == len(r.cells)
		if oneFewer && !hasKey(r) && !isComment(r.cells[0]) && mayBeTitles(r, rows[first]) {
			return first - 1
		}
	}
	return -1
}

// mayBeTitles reports whether r could be the titles over next, if r has another width. A lone cell is
// more often a line of text, unless both rows are quoted, as R writes them.
func mayBeTitles(r, next row) bool { return len(r.cells) > 1 || r.quoted && next.quoted }

// findNamedTitles returns the row that has the title from -column, or -1. That is the first such row
// of the usual width, or else the nearest one above the keys.
func (t *table) findNamedTitles(rows []row, first int) int {
	nearest := -1
	for i, r := range rows[:len(rows)-1] {
		if i > first && t.isData(t.Column) { // a title such as a year may also be among the keys
			break
		}
		if !t.hasNamedTitle(r.cells) {
			continue
		}
		if len(r.cells) == t.width && (i <= first || nearest < 0) {
			return i
		}
		if i < first && mayBeTitles(r, rows[first]) {
			nearest = i
		}
	}
	return nearest
}

// hasNumberedTitles reports whether rows[first] is the titles that pandas gives to columns without
// names: an empty cell, and then the numbers from 0.
func (t *table) hasNumberedTitles(rows []row, first int) bool {
	if first+1 == len(rows) || first > 0 && len(rows[first-1].cells) == t.width {
		return false
	}
	r := rows[first]
	for i := 1; i < t.width; i++ {
		if r.cells[i] != strconv.Itoa(i-1) {
			return false
		}
	}
	return t.width > 1 && r.cells[0] == "" && rows[first+1].cells[0] != ""
}

// hasCommentedTitles reports whether a table of strings starts with titles such as "#code": the first
// row has no number, and no other row of its width has the mark.
func (t *table) hasCommentedTitles(rows []row) bool {
	isMarked := func(r row) bool { return r.isMarked() && len(r.cells) == t.width }
	return len(rows) > 1 && isMarked(rows[0]) && !slices.ContainsFunc(rows[0].cells, t.isData) &&
		!slices.ContainsFunc(rows[1:], isMarked)
}

// findFullestTitles returns the row near the top that has the most cells and no key, or -1. Sparse
// rows with keys may be above that row, as "Exported,2025-03-31," is.
func (t *table) findFullestTitles(rows []row, first int, hasKey func(row) bool) int {
	best := -1
	for i, r := range rows[:min(first+mostAbove, len(rows))] {
		hasGap := slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && isMissing(cell) })
		isFull := filled(r.cells) >= t.width
		if i >= first {
			found := best >= 0 && rows[best].cell(t.width-1) != ""
			if found || isFull && (hasGap || hasKey(r) || slices.ContainsFunc(r.cells, t.isData)) {
				break
			}
		}
		if hasKey(r) || i >= first && !isFull || !t.canTitle(r, rows[first]) {
			continue
		}
		if best < 0 || !hasGap && t.betterTitles(r, rows[best]) {
			best = i
		}
	}
	return best
}

// canTitle reports whether r has enough cells to be the titles over a row of the body.
func (t *table) canTitle(r, bodyRow row) bool {
	untitledIndex := len(r.cells) == 2 && r.cells[0] == "" // as pandas writes one column
	if filled(r.cells) < 2 && !untitledIndex || decoration.MatchString(r.cells[1]) {
		return false
	}
	if len(r.cells) != t.width && isComment(r.cells[0]) {
		return false
	}
	return len(r.cells) >= min(t.width, filled(bodyRow.cells))
}

// betterTitles reports whether r is more likely to be the titles than the earlier row above. The row with
// more filled cells wins. In a tie, r wins unless it is right under the other, where it probably gives the
// units. Among strings r may just as well be data, so there it loses every tie.
func (t *table) betterTitles(r, above row) bool {
	lead := filled(r.cells) - filled(above.cells)
	return lead > 0 || lead == 0 && !t.Strings && r.line > above.line+1
}

// setTitles makes r the titles over the rows of body.
func (t *table) setTitles(r row, body []row) {
	t.titles = r.cells
	t.titleLine = r.line
	if len(r.cells) != t.width-1 {
		return
	}
	// If the last column is always empty, each line merely ends in a separator, and no title is missing.
	usesLast := slices.ContainsFunc(body, func(other row) bool { return other.cell(t.width-1) != "" })
	t.short = usesLast && len(body[0].cells) != len(r.cells)
}

// hasNamedTitle reports whether one of cells is what -column gives, if that is not the number of a column.
func (t *table) hasNamedTitle(cells []string) bool {
	if t.Column == "" || t.columnNumber() > 0 {
		return false
	}
	return slices.ContainsFunc(cells, func(cell string) bool { return sameTitle(cell, t.Column) })
}

func sameTitle(cell, title string) bool { return strings.EqualFold(cell, strings.TrimSpace(title)) }
