package keyfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file reads columns that have only spaces between them, as in a log. A space may also come before a
// unit, as in "12 KB". So spaces separate columns only if most lines start with a time, or if the user asks
// for a column.

// timeWords is the most words that one time has, as in "Sun Dec 4 4:47:44 PM UTC 2005".
const timeWords = 7

// A log may have these before and after a time.
const (
	beforeTime = "[(<"
	afterTime  = "])>,;:|"
)

// zonePatterns matches the words that may follow a clock and change its meaning.
var zonePatterns = []string{
	`[AaPp][Mm]`,
	`[-+]\d\d:?\d\d`,
	`(UTC|GMT)([-+].*)?`,
	`[A-Z]{1,3}[SD]T|[A-Z]{2}T|MSK`, // as in CEST and CET
	`(Africa|America|Asia|Australia|Europe|Pacific)/.*`,
}

var (
	commaFraction = regexp.MustCompile(`:\d\d,\d{3,9}`)
	clock         = regexp.MustCompile(`^\d\d?:\d\d`)
	zoneWord      = regexp.MustCompile(`^(` + strings.Join(zonePatterns, "|") + `)$`)
	logWord       = regexp.MustCompile(`^(GET|PUT|POST|SET|OUT|TEST|HOST|LIST)$`) // these only look like zones
)

// cutCell returns the first cell of a line: the most words that make one time, or else one word.
func (o Options) cutCell(words []string) (cell string, rest []string) {
	for n := min(len(words), timeWords); n > 0; n-- {
		text := strings.Join(words[:n], " ")
		cell = strings.TrimRight(strings.TrimLeft(text, beforeTime), afterTime)
		if o.kindOf(cell) != instant {
			continue
		}
		// If the next word is a clock or a zone that cannot be read, keep it in the cell, so that the cell is
		// refused. Dropping the word would give a wrong time.
		if n < len(words) && !strings.HasSuffix(text, ":") && o.continuesTime(cell, words[n]) {
			return text + " " + words[n], words[n+1:]
		}
		return cell, words[n:]
	}
	return words[0], words[1:]
}

// continuesTime reports whether word looks like the zone or the clock of the time in cell.
func (o Options) continuesTime(cell, word string) bool {
	word = strings.TrimRight(word, afterTime)
	if zoneWord.MatchString(word) && !logWord.MatchString(word) {
		return true
	}
	return o.Layout == "" && !strings.Contains(cell, ":") && clock.MatchString(word)
}

// appendWords appends the cells of a line. Finding times among words is slow, so it looks for a time of
// several words only in the first few cells, as many as timed says.
func (o Options) appendWords(cells []string, line string, timed int) []string {
	if isComment(unwrap(line)) {
		return append(cells, line)
	}
	words := strings.Fields(stripRemark(line))
	for len(words) > 0 && len(cells) < timed {
		var cell string
		cell, words = o.cutCell(words)
		cells = append(cells, cell)
	}
	return append(cells, words...)
}

// findWords returns lines as columns between spaces. It reports whether spaces split most rows, and
// either the user has asked for columns, or most rows start with a time.
func (o Options) findWords(lines []string) (table, bool) {
	t := table{Options: o, separator: ' ', width: 1}
	if o.Separator != 0 && o.Separator != ' ' {
		return t, false
	}
	t.sampleWords(lines, t.findTopOfWords(lines))
	split, timed := 0, 0
	for _, r := range t.rows {
		if len(r.cells) == 1 || groupedDigits.MatchString(unwrap(r.text)) {
			continue
		}
		split++
		if o.kindOf(r.cells[0]) == instant {
			timed++
		}
	}
	startsWithTimes := 2*timed > len(t.rows)
	asked := o.namesAColumn() || o.Separator != 0
	if len(t.rows) == 0 || t.titles == nil && 2*split <= len(t.rows) || !asked && !startsWithTimes {
		return t, false
	}
	t.isLog = startsWithTimes && t.chosen == 0
	for t.titles == nil && timed == 0 && t.startsWithAnotherShape() {
		t.above = append(t.above, t.rows[0])
		t.rows = t.rows[1:]
	}
	if t.titles == nil {
		t.model = t.fullRow()
		t.findTitlesOfStrings()
	}
	t.numeric = t.columnsWith(o.isData)
	t.keyed = t.numeric
	t.firstLine = t.rows[0].line
	t.agreeing = 2 * sampleLines // more than any other table
	t.cut = cutLines(func(cells []string, line string) []string { return o.appendWords(cells, line, t.chosen+1) })
	return t, true
}

// wordRow returns line i, counted from 0, as a row.
func (t *table) wordRow(lines []string, i int) row {
	text := startOf(lines[i])
	return row{line: i + 1, text: text, cells: unwrapAll(nil, t.appendWords(nil, text, t.chosen+1))}
}

// findTopOfWords sets the chosen column and any titles, and returns the index of the line at which
// the body seems to start: under the named title, or else at the first key.
func (t *table) findTopOfWords(lines []string) int {
	top := lines[:min(len(lines), maxLinesAbove+2)]
	n, err := strconv.Atoi(t.Column)
	if t.namesAColumn() && err != nil {
		return t.findTitlesOfWords(top)
	}
	if t.namesAColumn() {
		t.chosen = max(min(n, maxLineBytes), 1) - 1
	}
	if t.Strings { // any word is a string, so only a number near the top shows where the body starts
		top = top[:min(len(top), t.Lines.First+4)]
	}
	for i := range top {
		r := t.wordRow(lines, i)
		if len(r.cells) == 0 || isTotal(r.cells[0]) {
			continue
		}
		hasKey := t.isData(r.cell(t.chosen)) || t.chosen == 0 && mayBeKey(unwrap(r.text))
		if hasKey || t.Strings && slices.ContainsFunc(r.cells, t.isKey) {
			return i
		}
	}
	return 0
}

// findTitlesOfWords is findTopOfWords for a column that the user has named.
func (t *table) findTitlesOfWords(top []string) int {
	if t.Strings {
		top = top[:min(len(top), t.Lines.First+mostAbove)]
	}
	for i, line := range top {
		titles := unwrapAll(nil, strings.Fields(strings.TrimLeft(line, "# ")))
		if len(titles) < 2 || !t.hasNamedTitle(titles) {
			continue
		}
		t.titles = titles
		t.titleLine = i + 1
		t.model = row{text: line, cells: titles}
		t.chosen = t.namedColumns()[0]
		return i + 1
	}
	return 0
}

// sampleWords cuts the lines above lines[first], and the first rows from there on.
func (t *table) sampleWords(lines []string, first int) {
	for i := 0; i < len(lines) && len(t.rows) < mostAbove; i++ {
		r := t.wordRow(lines, i)
		switch {
		case len(r.cells) == 0 || isComment(r.cells[0]):
		case i < first:
			t.above = append(t.above, r)
		default:
			t.rows = append(t.rows, r)
			t.width = max(t.width, len(r.cells))
		}
	}
}

// findTitlesOfStrings notes the row right above a body of strings, which may be its titles.
func (t *table) findTitlesOfStrings() {
	if t.Strings && len(t.above) > 0 {
		t.titleLine = t.above[len(t.above)-1].line
	}
}

// A wordShape is how many cells a row has, and where its first run of numbers starts and ends.
type wordShape struct{ width, start, end int }

func (t *table) shapeOf(r row) wordShape {
	s := wordShape{width: len(r.cells), start: max(slices.IndexFunc(r.cells, t.isData), 0)}
	s.end = s.start
	for t.isData(r.cell(s.end)) {
		s.end++
	}
	return s
}

// startsWithAnotherShape reports whether the first row differs from the later half of the rows, which
// all agree, both in its width and in its run of numbers. If those rows end in text, a longer run is
// no difference, since the text may start with numbers.
func (t *table) startsWithAnotherShape() bool {
	later := t.rows[len(t.rows)/2:]
	usual := t.shapeOf(later[0])
	if len(later) < 2 || slices.ContainsFunc(later, func(r row) bool { return t.shapeOf(r) != usual }) {
		return false
	}
	first := t.shapeOf(t.rows[0])
	lead := (first.end - first.start) - (usual.end - usual.start)
	return first.width != usual.width && (lead < 0 || lead > 0 && usual.end == usual.width)
}
