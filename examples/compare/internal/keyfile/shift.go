package keyfile

import (
	"fmt"
	"slices"
	"strings"
)

// The chosen cell is found by counting cells from the left. This file finds the rows in which that count may
// be wrong. A separator inside a value adds a cell. In columns between spaces, a space inside a value adds a
// cell, and an empty value takes one away.

// mayHaveShifted reports whether the value of the chosen column may be in another cell of r.
func (t *table) mayHaveShifted(r row) bool {
	switch t.separator {
	case 0, '\t': // a tab is seldom inside a cell
		return false
	case ' ':
		return t.wordsMayHaveShifted(r)
	}
	extra := r.used() - max(t.width, len(t.titles))
	if extra <= 0 || !t.hasChosenKey(r) {
		return false
	}
	if t.chosen > 0 {
		return t.fitsChosen(r.cell(t.chosen + extra))
	}
	// The first cell cannot move, but its end may have become the second.
	return !isMissing(r.cells[1]) && t.isData(r.cells[1]) != slices.Contains(t.numeric, 1)
}

// refuseShifted returns the error for a row whose cells may have shifted.
func (t *table) refuseShifted(r row) error {
	usual := max(t.width, len(t.titles))
	remedy := fmt.Sprintf("put quotes around a cell that holds %q", t.separator)
	if t.separator == ' ' {
		usual = len(t.model.cells)
		remedy = "fill each empty cell and take the spaces out of the others"
	}
	if !t.OnlyIfNeeded {
		remedy += fmt.Sprintf(", or give %s to count cells from the left", Lines{t.Lines.First, endOfText})
	}
	return fmt.Errorf("line %d: %d cells, where the table has %d, so the key is in cell %d or in another; %s",
		r.line, len(r.cells), usual, t.chosen+1, remedy)
}

// wordsMayHaveShifted is mayHaveShifted for columns between spaces. If r has more or fewer cells than
// t.model, its chosen cell is usually trusted only if it lines up with the model's.
func (t *table) wordsMayHaveShifted(r row) bool {
	switch {
	case len(r.cells) == len(t.model.cells) || t.chosen >= len(t.model.cells):
		return false
	case t.chosen == 0: // the first cell is empty if the row starts to the right of it
		return len(r.cells) < len(t.model.cells) && r.placeOf(0).start >= t.model.placeOf(0).end && !t.isLog
	case t.titles == nil && t.endOfNumbers(r) >= t.endOfNumbers(t.model):
		return false
	case t.titles != nil && len(r.cells) > len(t.titles) && t.endsInText(r):
		return false
	}
	last := min(t.chosen, len(r.cells)-1)
	return !r.placeOf(last).overlaps(t.model.placeOf(last)) && slices.ContainsFunc(r.cells, t.fitsChosen)
}

// endsInText reports whether the words that r has beyond the titles can all belong to the last column.
func (t *table) endsInText(r row) bool {
	cells := t.appendWords(nil, startOf(r.text), len(t.titles)) // with each time as one cell
	return len(cells) <= len(t.titles) || !t.isData(unwrap(cells[len(t.titles)-1]))
}

// endOfNumbers returns the number of cells in r up to the first text after the chosen cell. Rows that
// end in free text still agree in that number.
func (t *table) endOfNumbers(r row) int {
	end := min(t.chosen+1, len(r.cells))
	for end < len(r.cells) && (isMissing(r.cells[end]) || t.isData(r.cells[end])) {
		end++
	}
	return end
}

// fullRow returns a sampled row that has no empty cell, as far as the sample shows: the longest that
// ends in numbers, or else one with as many numbers as most rows have.
func (t *table) fullRow() row {
	rows := slices.Clone(t.rows)
	slices.SortStableFunc(rows, func(a, b row) int { return t.endOfNumbers(a) - t.endOfNumbers(b) })
	full := rows[len(rows)/2]
	for _, r := range rows[len(rows)/2:] {
		if len(r.cells) > len(full.cells) && t.endOfNumbers(r) == len(r.cells) {
			full = r
		}
	}
	return full
}

// hasKeyInChosenPlace reports whether a short row has a key right above the model's chosen cell.
func (t *table) hasKeyInChosenPlace(r row) bool {
	if t.chosen >= len(t.model.cells) || len(r.cells) >= len(t.model.cells) || r.isMarked() {
		return false
	}
	for i, cell := range r.cells {
		if t.fitsChosen(cell) && r.placeOf(i).overlaps(t.model.placeOf(t.chosen)) {
			return true
		}
	}
	return false
}

// A place is the bytes of a line that one cell takes.
type place struct{ start, end int }

func (p place) overlaps(q place) bool { return p.start < q.end && q.start < p.end }

// placeOf returns where cell i is in r.text.
func (r row) placeOf(i int) place {
	var p place
	for _, cell := range r.cells[:i+1] {
		p.start = p.end + max(strings.Index(r.text[p.end:], cell), 0)
		p.end = min(p.start+len(cell), len(r.text))
	}
	return p
}
