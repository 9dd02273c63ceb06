package keyfile

import (
	"regexp"
	"slices"
	"strings"
)

// This file tells what a cell or a row looks like. top.go and rows.go decide what becomes of it.

var (
	// startsAsData matches a digit before any letter, as in "$3" or "1O0".
	startsAsData = regexp.MustCompile(`^[^\pL#]*\pN`)
	// numberedTitle matches the likes of "2024 sales" and "10 largest files".
	numberedTitle = regexp.MustCompile(`^[^,;|\t]* [^,;|\t]*\pL{3}`)
	// numberColumn matches a number in a later column, as in "alice,12".
	numberColumn = regexp.MustCompile(`[,;|\t]["']?[-+]?[\d.]+["']?$`)

	decoration = regexp.MustCompile(`^(` + rulePattern + `|` + rowCountPattern + `|` + fencePattern + `)$`)
	// totalLabel matches a word for a total, with any numbers around it.
	totalLabel = regexp.MustCompile(`(?i)^[\d\s.,]*(grand |sub)?totals?:?[\d\s.,]*$`)
)

const (
	rulePattern     = `[-+=|: ]*[-=]{2}[-+=|: ]*` // as in "----+----"
	rowCountPattern = `\(\d+ rows?( affected)?\)` // as databases print it
	fencePattern    = "```\\w*"                   // around code in Markdown
)

// startOf returns as much of a line as is needed to tell its format.
func startOf(line string) string { return line[:min(len(line), 4096)] }

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

// mayBeKey reports whether a cell may be a key, even a mistyped or a missing one.
func mayBeKey(cell string) bool {
	cell = startOf(cell)
	switch {
	case cell == "" || isComment(cell):
		return false
	case isMissing(cell) || numberColumn.MatchString(cell):
		return true
	}
	return startsAsData.MatchString(cell) && !numberedTitle.MatchString(cell)
}

// isComment reports whether a line starts with # or only decorates a table.
func isComment(line string) bool {
	return strings.HasPrefix(line, "#") && !isMissing(line) || isDecoration(line)
}

func isDecoration(text string) bool {
	return text != "" && strings.IndexByte("-+=|(`", text[0]) >= 0 && decoration.MatchString(text)
}

func isTotal(cell string) bool {
	// The regular expression is too slow to try on every cell.
	return (strings.Contains(cell, "otal") || strings.Contains(cell, "OTAL")) && totalLabel.MatchString(cell)
}

// isMarked reports whether r starts with #, as a comment does.
func (r row) isMarked() bool {
	return !r.quoted && strings.HasPrefix(r.cells[0], "#") && !isMissing(r.cells[0])
}

// isDecoration reports whether all of r only decorates a table.
func (r row) isDecoration() bool {
	startsSo := isDecoration(r.cells[0]) || r.cells[0] == "" && isDecoration(r.cell(1))
	return startsSo && isDecoration(strings.Join(r.cells, "|"))
}

// isNote reports whether r looks like a comment or a decoration. A first cell such as "#17" does not
// make a comment if the row has all its cells.
func (t *table) isNote(r row) bool {
	if r.isMarked() {
		return len(r.cells) < max(t.width, 2) || strings.HasPrefix(r.cells[0], "# ")
	}
	return r.isDecoration()
}

// isWords reports whether a cell is text, and not a key that is missing or mistyped.
func (t *table) isWords(cell string) bool {
	return cell != "" && !t.isData(cell) && !mayBeKey(cell) && (strings.Contains(cell, " ") || !hasDigit(cell))
}

// hasWordsForNumbers reports whether r has text in a column in which the body has numbers.
func (t *table) hasWordsForNumbers(r row) bool {
	return slices.ContainsFunc(t.numeric, func(i int) bool { return t.isWords(r.cell(i)) })
}

// isText reports whether r is a lone cell of text in a table of several columns, or has text in
// place of the first number or the key.
func (t *table) isText(r row) bool {
	if t.isWords(r.cells[0]) && (slices.Contains(t.numeric, 0) || len(r.cells) == 1 && t.width > 1) {
		return true
	}
	return slices.Contains(t.numeric, t.chosen) && t.isWords(r.cell(t.chosen))
}

// isUnits reports whether r, which is under the titles, has units where the body has numbers. A unit
// such as m2 looks like a mistyped key, so it counts only if the row has no other text, or says "units".
func (t *table) isUnits(r row) bool {
	var unitLikeKey, labelled, hasText bool
	for i, cell := range r.cells {
		switch {
		case isMissing(cell) || cell[0] == '(' || cell[0] == '[':
		case strings.HasPrefix(strings.ToLower(cell), "unit"):
			labelled = true
		case !slices.Contains(t.numeric, i):
			hasText = true
		case t.isData(cell) || !labelled && mayBeKey(cell):
			return false
		case hasDigit(cell):
			unitLikeKey = true
		}
	}
	if hasText && unitLikeKey && !labelled {
		return false
	}
	return slices.ContainsFunc(r.cells, func(cell string) bool { return !isMissing(cell) })
}

// saysTotal reports whether a cell of r is a word for a total. In columns between spaces, the words after the
// chosen cell are tested as one text, so that "total" within a sentence does not count.
func (t *table) saysTotal(r row) bool {
	if !slices.ContainsFunc(r.cells, isTotal) {
		return false
	}
	if t.separator != ' ' {
		return true
	}
	end := min(t.chosen+1, len(r.cells))
	return slices.ContainsFunc(r.cells[:end], isTotal) || isTotal(strings.Join(r.cells[end:], " "))
}

// hasOtherLabel reports whether r has any text but a word for a total.
func (t *table) hasOtherLabel(r row) bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool { return !isTotal(cell) && t.isWords(cell) })
}
