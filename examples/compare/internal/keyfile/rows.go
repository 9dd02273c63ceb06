package keyfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A body takes the rows of a table, and passes the chosen cell of each to its column.
type body struct {
	*table
	column  column
	heading map[string]bool // the plainWords of each line above the body
	cells   []string        // the last row, unwrapped

	// What the rows that were taken are like.
	taken       int
	least, most int  // the fewest and the most cells that one had, not counting empty cells at its end
	spaced      bool // whether a blank line came before the last of them
	afterBlank  bool // whether one has come since

	// A total, or text after a blank line, is a footer only if no row of the body follows it. Such rows are
	// held until that is known.
	held []row
}

func newBody(t *table) *body {
	b := &body{table: t, heading: map[string]bool{}}
	b.column = column{Options: t.Options, counted: "line"}
	if t.isJSON {
		b.column.counted = "value"
	}
	return b
}

// addHeading counts a line above the body, and remembers it in case it is repeated.
func (b *body) addHeading(line string) {
	b.afterBlank = unwrap(line) == ""
	if b.afterBlank {
		b.column.blanks++
		return
	}
	b.column.headers++
	if words := plainWords(line); words != "" {
		b.heading[words] = true
	}
}

// addRow takes, holds, skips or refuses a row. It does not keep raw.cells.
func (b *body) addRow(raw row) error {
	c := &b.column
	if b.isJSON {
		return c.add(raw.line, raw.cells[0])
	}
	if b.separator == 0 && !b.afterBlank && !b.spaced && b.held == nil && c.addPlain(raw.cells[0]) {
		return nil
	}
	b.cells = unwrapAll(b.cells[:0], raw.cells)
	r := raw
	r.cells = b.cells
	switch {
	case b.isBlankRow(r, raw):
		b.afterBlank = true
		return c.skip(&c.blanks)
	case b.verbatim:
		return c.add(raw.line, raw.cells[0])
	case b.isCommentRow(r) || b.repeatsHeading(r):
		return c.skip(&c.comments)
	case b.taken == 0 && b.isUnitsRow(r):
		c.headers++
		return nil
	case len(b.held) < maxLinesAbove && b.mayBeBelowBody(r, raw):
		raw.cells = slices.Clone(raw.cells)
		b.held = append(b.held, raw)
		return nil
	}
	if err := b.takeHeld(); err != nil {
		return err
	}
	if err := b.checkRow(r, raw); err != nil {
		return err
	}
	return b.take(r, raw)
}

// isBlankRow reports whether a row is empty. A cell of spaces or quotes is a string, if the row has all its cells.
func (b *body) isBlankRow(r, raw row) bool {
	if b.Strings && len(r.cells) >= b.width {
		return filled(raw.cells) == 0
	}
	return filled(r.cells) == 0
}

// isCommentRow reports whether r is a decoration, or starts with # and cannot be a row of the body.
func (b *body) isCommentRow(r row) bool {
	if !r.isMarked() {
		return r.isDecoration()
	}
	if len(r.cells) < max(b.width, 2) || !b.hasChosenKey(r) {
		return true
	}
	return b.Strings && b.isNote(r) && b.hasWordsForNumbers(r)
}

// repeatsHeading reports whether r repeats a line above the body, as where files are joined.
func (b *body) repeatsHeading(r row) bool {
	if len(r.cells) > 1 && slices.Equal(r.cells, b.titles) {
		// Under -lines, titles that were only guessed may be a row of data.
		return b.hasNamedTitle(b.titles) || b.Lines.First == 0 || !b.hasChosenKey(r)
	}
	if len(b.heading) == 0 || !b.heading[plainWords(strings.Join(r.cells, " "))] {
		return false
	}
	return !b.hasChosenKey(r) || b.Strings && len(r.cells) > 1 && b.Lines.First == 0
}

// isUnitsRow reports whether r, which is above the first key, gives the units of the columns.
func (b *body) isUnitsRow(r row) bool {
	return b.titles != nil && !b.Strings && b.column.headers < maxLinesAbove && !b.hasChosenKey(r) && b.isUnits(r)
}

// mayBeBelowBody reports whether r is a total, or text after a blank line with no key in the chosen cell.
func (b *body) mayBeBelowBody(r, raw row) bool {
	if !b.Strings && b.saysTotal(r) {
		return true
	}
	return b.afterBlank && !b.hasChosenKey(r) && (b.isText(r) || b.hasOtherShape(r, raw))
}

// hasOtherShape reports whether r, which follows a blank line, is unlike the rows that were taken.
func (b *body) hasOtherShape(r, raw row) bool {
	switch {
	case b.taken == 0 || b.isLog:
		return false
	case b.spaced: // blank lines are usual here, so only a plain difference counts
		return b.isText(r) || b.separator != ' ' && len(r.cells) < b.least
	case b.hasWordsForNumbers(r) || b.isText(r):
		return true
	case b.separator == ' ': // a row may end in any number of words, unless all so far have had as many
		return b.least == b.most && len(r.cells) != b.most
	case b.separator == ',' && !b.padded && strings.HasPrefix(raw.cell(1), " "): // a comma in a sentence
		return true
	}
	// A spreadsheet pads a line of text with empty cells.
	isShort := len(r.cells) < b.least || r.used() < b.least && !b.isData(r.cells[0])
	return isShort || r.used() > max(b.most, b.width)
}

// checkRow refuses r if r may not be data, or if its key may be in another cell than the chosen one.
func (b *body) checkRow(r, raw row) error {
	switch {
	case r.isMarked() && (b.isNote(r) || slices.Contains(b.numeric, 0)):
		return b.doubt(r, "a key, or part of a comment")
	case b.afterBlank && b.hasChosenKey(r) && b.hasOtherShape(r, raw):
		return b.doubt(r, "a key, or part of the text under the table")
	case !b.mayHaveShifted(r):
		return nil
	case b.Lines.Last > 0:
		b.column.doubtful++
		return nil
	}
	return b.refuseShifted(r)
}

// doubt refuses a row whose chosen cell has two readings, unless -lines says that the row is data.
func (b *body) doubt(r row, readings string) error {
	atTop := b.taken == 0
	if b.Lines.Last > 0 || atTop && b.Lines.First > 0 {
		b.column.doubtful++
		return nil
	}
	text := fmt.Sprintf("%.40q is %s", r.cell(b.chosen), readings)
	if atTop {
		return b.refuseRow(r.line, text, Lines{First: r.line + 1}, Lines{First: r.line})
	}
	return b.refuseRow(r.line, text, Lines{b.Lines.First, r.line - 1}, Lines{b.Lines.First, endOfText})
}

// take adds the chosen cell of a row of the body.
func (b *body) take(r, raw row) error {
	b.least = min(cmp.Or(b.least, r.used()), r.used())
	b.most = max(b.most, r.used())
	b.spaced = b.afterBlank
	b.afterBlank = false
	b.taken++
	drawn := b.padded && b.separator == '|' // a table drawn with bars pads its cells
	if b.Strings && !drawn {
		return b.column.add(r.line, raw.cell(b.chosen))
	}
	return b.column.add(r.line, r.cell(b.chosen))
}

// takeHeld takes the rows in b.held. A row of the body has followed them, so they are no footer.
func (b *body) takeHeld() error {
	afterBlank := b.afterBlank
	for _, raw := range b.held {
		r := raw.unwrapped()
		// In a row with other labels, such as "NL,Total,9", the word Total is just one value of a category.
		if b.hasChosenKey(r) && !b.hasOtherLabel(r) {
			if err := b.doubt(r, "a key, or a total"); err != nil {
				return err
			}
		} else if !isMissing(r.cell(b.chosen)) {
			b.column.doubtful++
		}
		if err := b.take(r, raw); err != nil {
			return fmt.Errorf("%w; if the keys end above it, give %s", err, Lines{b.Lines.First, r.line - 1})
		}
	}
	if b.held != nil {
		b.spaced = false
	}
	b.held = nil
	b.afterBlank = afterBlank
	return nil
}

// finish skips, takes or refuses each row that is still held, and returns the keys.
func (b *body) finish() (*Keys, error) {
	for _, raw := range b.held {
		r := raw.unwrapped()
		if !b.hasChosenKey(r) || b.Lines.Last == 0 && b.column.sumsTo(r.cell(b.chosen)) {
			b.column.comments++
			continue
		}
		if err := b.doubt(r, "a key, or a total, though it is not the sum of the keys"); err != nil {
			return nil, err
		}
		if err := b.take(r, raw); err != nil {
			return nil, err
		}
	}
	return b.column.finish()
}
