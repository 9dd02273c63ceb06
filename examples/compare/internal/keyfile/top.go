package keyfile

import (
	"fmt"
	"slices"
)

// settleFirstLine makes sure that no key is above the line at which the body starts, and that the
// row there is no heading. If the user gives the first line, the body starts with the first key from there.
func (t *table) settleFirstLine() error {
	given := t.Lines.First
	t.firstLine = max(t.firstLine, given)
	for _, r := range t.above {
		if r.line < given || !t.mayBeData(r) {
			continue
		}
		if given > 0 {
			t.firstLine = r.line
			return nil
		}
		return t.refuseAtTop(r, t.firstLine, "part of a heading")
	}
	if given == 0 && t.firstRowMayBeTitles() {
		return t.refuseAtTop(t.rows[0], t.firstLine+1, "a title")
	}
	return nil
}

// refuseAtTop returns the error for a row r that may be the first of the body, or may be what other
// describes. In that case the body starts at the line next.
func (t *table) refuseAtTop(r row, next int, other string) error {
	doubt := fmt.Sprintf("%.40q is a key, or %s", r.cells[min(t.chosen, len(r.cells)-1)], other)
	return t.refuseRow(r.line, doubt, Lines{next, t.Lines.Last}, Lines{r.line, t.Lines.Last})
}

// mayBeData reports whether a row above the body has a key, which must not be skipped on a guess.
func (t *table) mayBeData(r row) bool {
	named := t.hasNamedTitle(t.titles)
	switch {
	case r.isDecoration():
		return false
	case !t.hasChosenKey(r):
		return t.separator == ' ' && !named && t.hasKeyInChosenPlace(r)
	case r.line == t.titleLine:
		return !named && (t.Lines.First > 0 || t.Strings && !t.isClearlyTitles(r))
	case r.isMarked():
		return t.titles == nil && len(t.numeric) > 0 && t.looksLikeBody(r)
	case named:
		// The user has said where the body starts. But sorting a file moves its titles among the rows.
		return t.looksLikeBody(r)
	}
	return true
}

// looksLikeBody reports whether r has all the cells of a row of the body, with numbers in the same ones.
func (t *table) looksLikeBody(r row) bool {
	return len(r.cells) == t.width && !t.hasWordsForNumbers(r)
}

// isClearlyTitles reports whether r is surely the titles of a table of strings, in which any word may be a
// key. The signs are a leading #, the empty cell that pandas puts over its index, or text over a column of
// numbers.
func (t *table) isClearlyTitles(r row) bool {
	return r.isMarked() || r.cells[0] == "" || t.hasTitleOverNumbers(r)
}

// hasTitleOverNumbers reports whether r has text in a column that otherwise has few cells but numbers.
func (t *table) hasTitleOverNumbers(r row) bool {
	return slices.ContainsFunc(t.numeric, func(i int) bool {
		numbers, others := t.count(i, t.isData)
		return 4*others <= numbers && r.cell(i) != "" && !t.isData(r.cell(i))
	})
}

// firstRowMayBeTitles reports whether the first row of a table without titles has a key, but differs
// from all the others as titles would: it has text over numbers, or lacks the label that starts each row.
func (t *table) firstRowMayBeTitles() bool {
	if t.titles != nil || t.isLog || len(t.rows) < 2 || !t.hasChosenKey(t.rows[0]) {
		return false
	}
	first := t.rows[0]
	rest := *t
	rest.rows = t.rows[1:]
	if t.hasWordsForNumbers(first) && rest.hasTitleOverNumbers(first) {
		return true
	}
	unlabelled := func(r row) bool { return r.cells[0] == "" }
	return unlabelled(first) && !slices.ContainsFunc(rest.rows, unlabelled)
}
