package keyfile

import (
	"bufio"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file reads columns that have only spaces between them, as in a log. A space may as well
// come before a unit, as in "12 KB". So unless each line starts with a time, the user must say.

// timeWords is the most words that one time has, as in "Sun Dec 4 4:47:44 PM UTC 2005".
const timeWords = 7

// cutCell returns the first cell of a line: the most words that make one time, or else one word.
func (o Options) cutCell(words []string) (cell string, rest []string) {
	for n := min(len(words), timeWords); n > 0; n-- {
		cell = strings.Trim(strings.Join(words[:n], " "), "[],;")
		if v, err := o.parse(cell, anyOrder); err == nil && v.kind == instant {
			// A clock that cannot be read must not leave the date to pass for midnight.
			if o.Layout == "" && n < len(words) && !strings.Contains(cell, ":") && clock.MatchString(words[n]) {
				return strings.Join(words[:n+1], " "), words[n+1:]
			}
			return cell, words[n:]
		}
	}
	return words[0], words[1:]
}

// cells returns the first cells of a line, and no more than most.
func (o Options) cells(line string, most int) (cells []string) {
	for words := strings.Fields(line); len(words) > 0 && len(cells) < most; {
		var cell string
		cell, words = o.cutCell(words)
		cells = append(cells, cell)
	}
	return cells
}

// isLog reports whether lines start with a time and go on after a space, as the first does and
// most do. A line that is nothing but a key is none of a log.
func (o Options) isLog(lines []string) bool {
	logged, others := 0, 0
	for i, line := range lines[:min(len(lines), 100)] {
		if line = unwrap(line); line == "" || isComment(line) {
			continue
		}
		cell, rest := o.cutCell(strings.Fields(line[:min(len(line), 200)]))
		// A date and a clock with a separator after it are cells of a table.
		if v, err := o.parse(cell, anyOrder); err == nil && v.kind == instant && len(rest) > 0 && !startsAsClock.MatchString(rest[0]) {
			logged++
		} else if others++; i == 0 {
			return false
		}
	}
	return logged > others
}

var (
	commaFraction = regexp.MustCompile(`:\d\d,\d{3,9}`)
	clock         = regexp.MustCompile(`^\d\d?:\d\d`)
	startsAsClock = regexp.MustCompile(`^(\d\d?:\d\d|[AaPp][Mm]|[-+]\d\d|[A-Z]{1,2}[SD]?T$|[,;|])`)
)

// beatsALog reports whether lines that start with times, of which this is the first, are better read as t.
func (t *table) beatsALog(line string) bool {
	even := !slices.ContainsFunc(t.rows, func(r row) bool { return len(r.cells) != t.width && !t.isNote(r.cells) })
	endsWithClock := t.separator != '\t' && t.isKey(t.rows[0].cells[0]) && strings.Contains(t.rows[0].cells[0], ":")
	return !commaFraction.MatchString(line) && (t.namesAColumn() && t.Column != "1" || even && (t.namesAColumn() || endsWithClock))
}

// startsWithKey reports whether a line is one of a log, or is a row of columns between spaces, as far as
// the user has said that it may be.
func (o Options) startsWithKey(line string) bool {
	cells := o.cells(line[:min(len(line), 200)], 2)
	if len(cells) < 2 {
		return false
	}
	v, err := o.parse(cells[0], anyOrder)
	return err == nil && (v.kind == instant && (o.Layout != "" || strings.Contains(cells[0], ":")) || o.Separator == ' ')
}

// findWords returns lines as columns between spaces, and whether the user has named one of several.
// First is the index of the first line that could not be a title.
func (o Options) findWords(lines []string, first int) (t table, named bool) {
	// Finding times among words is slow, so a line is cut only as far as the chosen column.
	split := func(line string, most int) []string {
		if isComment(unwrap(line)) {
			return []string{line}
		}
		return o.cells(line, most)
	}
	t = table{Options: o, separator: ' ', width: 2}
	t.cut = func(t *table, r *bufio.Reader, take func(row) error) error {
		return cutLines(func(line string) []string { return split(line, t.chosen+1) })(t, r, take)
	}
	if !o.namesAColumn() {
		t.firstLine = first + 1
		return t, false
	}

	const mostWords = 100
	cellsOf := func(i int) []string { return unwrapAll(split(lines[i][:min(len(lines[i]), 4096)], mostWords)) }
	n, notNumber := strconv.Atoi(o.Column)
	for i := range min(first+1, len(lines), mostAbove) {
		titles, cells := unwrapAll(strings.Fields(strings.TrimLeft(lines[i], "# "))), cellsOf(i)
		if notNumber != nil && slices.ContainsFunc(titles, func(title string) bool { return sameTitle(title, o.Column) }) {
			t.titles, first = titles, i+1
			break
		} else if notNumber == nil && (o.Strings && slices.ContainsFunc(cells, o.isKey) || n >= 1 && n <= len(cells) && o.isData(cells[n-1])) {
			first = i
			break
		}
	}
	if o.Strings && t.titles == nil && first > min(3, len(lines)-1) { // no number shows that titles end
		first = 0
	}
	most, several := 0, 0
	for i := first; i < min(first+mostAbove, len(lines)); i++ {
		if cells := cellsOf(i); len(cells) > 0 && !isComment(cells[0]) {
			t.rows, most, several = append(t.rows, row{cells: cells}), max(most, len(cells)), several+min(len(cells)-1, 1)
		}
	}
	if 2*several <= len(t.rows) || len(t.titles) == 1 || t.titles == nil && groupedDigits.MatchString(unwrap(lines[first])) {
		most = 0
	} else if len(t.titles) != len(t.rows[0].cells) {
		t.titles = nil // a title or a cell has a space in it
	}
	t.firstLine, t.width = first+1, max(most, 2)
	return t, most > 1
}
