package keyfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// findFormat returns the table that a text holds, given its start. Whole says that nothing follows.
func (o Options) findFormat(start []byte, whole bool) (table, error) {
	if o.isJSONText(start, whole) {
		return o.findJSON(start, whole)
	}
	lines := wholeLines(start, whole)
	o.blankAboveFirst(lines)

	// The lines above first are no data in any format.
	first := 0
	for first < len(lines)-1 && !mayBeKey(unwrap(lines[first])) && !o.opensList(unwrap(lines[first])) {
		first++
	}
	if err := o.refuseLateJSON(lines, first); err != nil {
		return table{}, err
	}
	if o.Strings && o.Column == "" && o.Separator == 0 {
		return o.findStrings(lines), nil
	}
	several, doubt := o.findTable(lines)
	if o.Separator == 0 && !o.Strings && o.isList(lines[first:], several.titles != nil) {
		titles := unwrapAll(nil, lines[:first])
		return table{Options: o, cut: cutList, firstLine: first + 1, width: 1, titles: titles}, nil
	}
	one := o.oneColumn(lines)
	wins, err := several.beats(&one, lines)
	switch {
	case err != nil:
		return table{}, err
	case wins:
		return several, doubt
	case o.Strings:
		return o.findStrings(lines), nil
	}
	return one, one.checkOneColumn(lines)
}

// wholeLines returns the first sampleLines lines of a text, without one that the sample has cut off.
func wholeLines(start []byte, whole bool) []string {
	lines := strings.SplitN(string(start), "\n", sampleLines+1)
	last := len(lines) - 1
	if last == sampleLines || !whole && last > 0 && len(lines[last]) < maxLineBytes {
		return lines[:last]
	}
	return lines
}

// isJSONText reports whether a text is JSON, given its start.
func (o Options) isJSONText(start []byte, whole bool) bool {
	if startsAsJSON.Match(start) && (!o.Strings || o.Column != "") {
		return true
	}
	// A line that is a string may start with a bracket too, so among strings only valid JSON counts.
	return o.Strings && opensJSON.Match(start) && (json.Valid(start) || !whole && bytes.HasPrefix(start, []byte(`["`)))
}

// refuseLateJSON returns an error if JSON starts in lines[1:last+1], under something else.
func (o Options) refuseLateJSON(lines []string, last int) error {
	for i := 1; i <= last; i++ {
		rest := strings.Join(lines[i:min(i+2, len(lines))], "\n")
		starts := startsAsJSON.MatchString(rest) && unwrap(lines[i]) != ""
		if o.Strings {
			starts = strings.HasPrefix(lines[i-1], "```") && opensJSON.MatchString(rest)
		}
		if starts {
			return fmt.Errorf("line %d: JSON starts here, but line %d is not JSON; cut off what is around it", i+1, i)
		}
	}
	return nil
}

// beats reports whether lines are better read as t, which has several columns, than as one, which has a
// single column. It returns an error if both readings fit.
func (t *table) beats(one *table, lines []string) (bool, error) {
	switch {
	case t.agreeing == 0 || one.soleTitle(lines) >= 0 && !t.hasNamedTitle(t.titles):
		return false, nil
	case t.namesAColumn() || t.Separator != 0 || t.titles != nil || t.agreeing > one.agreeing:
		return true, nil
	case t.agreeing < one.agreeing || one.titles != nil:
		return false, nil
	}
	// Each line is one key, but also a row of t, and no title tells which.
	raw := lines[t.firstLine-1]
	line := unwrap(raw)
	if commaInNumber.MatchString(line) || commaFraction.MatchString(line) && !strings.Contains(raw, `"`) {
		return false, fmt.Errorf("line %d: %.40q is ambiguous: the comma could part two columns; "+
			"give -column, or -separator space if the comma marks a fraction or thousands", t.firstLine, line)
	}
	return false, nil
}

// oneColumn returns lines as a table of one number a line. If no line has a number, the table's body starts
// after the last line.
func (o Options) oneColumn(lines []string) table {
	t := table{Options: o}
	t.Strings = false
	t.cut = cutLines(func(cells []string, line string) []string { return append(cells, stripRemark(line)) })
	var rows []row
	for i, line := range lines {
		cell := unwrap(stripRemark(startOf(line)))
		if cell != "" {
			rows = append(rows, row{line: i + 1, lines: 1, cells: []string{cell}})
		}
	}
	if !t.layOut(rows) {
		t.firstLine = len(lines) + 1
		t.width = 1
	}
	return t
}

// checkOneColumn refuses a table of one column that has no keys, or whose titles may be keys.
func (t *table) checkOneColumn(lines []string) error {
	if t.agreeing == 0 && len(lines) <= maxLinesAbove {
		for i, line := range lines {
			_, err := t.parse(unwrap(line), unsettled)
			if err != nil && hasDigit(line) {
				return fmt.Errorf("no numbers: line %d: %.40q %w", i+1, unwrap(line), err)
			}
		}
		return errNoNumbers
	}
	var hex []string
	for _, title := range unwrapAll(nil, lines[:t.firstLine-1]) {
		if hexDigits.MatchString(title) && !sameTitle(title, t.Column) {
			hex = append(hex, title)
		}
	}
	key := unwrap(lines[min(t.firstLine, len(lines))-1])
	if len(hex) > 0 && hexDigits.MatchString(key) && (len(hex) > 1 || len(key) > 2 && len(hex[0]) == len(key)) {
		return fmt.Errorf("%.40q is either a title or a key in hexadecimal; "+
			"name it with -column, or else write 0x before each key or give -type string", hex[0])
	}
	return nil
}

// soleTitle returns the index of the line near the top that is the named title and nothing else, or -1.
func (t *table) soleTitle(lines []string) int {
	top := lines[:min(len(lines), t.Lines.First+mostAbove)]
	return slices.IndexFunc(top, func(line string) bool { return t.hasNamedTitle([]string{unwrap(line)}) })
}

// findStrings returns the table of one string a line. Any line may be a string, so only a title that
// the user names is skipped. If the user names the column, its cells may be quoted as in CSV.
func (o Options) findStrings(lines []string) table {
	t := table{Options: o, width: 1, verbatim: true}
	t.cut = cutLines(func(cells []string, line string) []string { return append(cells, line) })
	if o.Column != "" {
		t.separator = '\x1f' // which no text has
		t.sampleCSV(lines)
	}
	t.firstLine = 1
	if title := t.soleTitle(lines); title >= 0 {
		t.firstLine = title + 2
		t.titles = []string{o.Column}
		t.verbatim = o.oneColumn(lines).agreeing == 0
	}
	return t
}

// findTable returns the table of several columns that lines hold, or else the zero table.
// It also returns an error if two separators fit alike.
func (o Options) findTable(lines []string) (table, error) {
	best, doubt := o.findSeparated(lines)
	words, ok := o.findWords(lines)
	if ok && words.beatsSeparated(&best, lines) {
		return words, nil
	}
	return best, doubt
}

// beatsSeparated reports whether lines are better read as t, whose columns are between spaces, than as other,
// which has a separator. Any text has spaces, so other usually wins. But the time in a log may have a tab
// before its clock, or a comma before its fraction, and neither is a separator.
func (t *table) beatsSeparated(other *table, lines []string) bool {
	switch {
	case other.agreeing == 0 || t.hasNamedTitle(t.titles) && !other.hasNamedTitle(other.titles):
		return true
	case other.titles != nil:
		return false
	}
	return t.fit() > other.fit() || !t.namesAColumn() || commaFraction.MatchString(lines[t.firstLine-1])
}

// findSeparated returns the table whose separator splits most rows, or else the zero table. Of two
// separators it takes the one that gives the named column, and then the one with more rows that agree.
// If they fit alike, it also returns an error.
func (o Options) findSeparated(lines []string) (best table, doubt error) {
	separators := "\t;|,"
	if o.Separator != 0 {
		separators = strings.TrimPrefix(string(o.Separator), " ")
	}
	for _, separator := range separators {
		t := table{Options: o, separator: separator}
		occurs := slices.ContainsFunc(lines, func(line string) bool { return strings.ContainsRune(line, separator) })
		if !occurs || !t.splitsMostRows(t.sampleCSV(lines)) {
			continue
		}
		lead := cmp.Or(t.fit()-best.fit(), t.agreeing-best.agreeing)
		if lead > 0 {
			best = t
			doubt = nil
		} else if lead == 0 && (separator != ',' || best.hasCommaInText()) {
			doubt = fmt.Errorf("both %q and %q split it into columns that hold keys; choose one with -separator",
				best.separator, separator)
		}
	}
	return best, doubt
}

// hasCommaInText reports whether a cell of t has a comma that is no part of a number or a time.
func (t *table) hasCommaInText() bool {
	for _, r := range t.rows {
		for _, cell := range r.cells {
			if strings.Contains(cell, ",") && !t.isData(cell) {
				return true
			}
		}
	}
	return false
}

// splitsMostRows lays out rows, and reports whether t's separator splits most of those that have a
// number in any word. Rows above the titles do not count, and nor does text after a blank line.
func (t *table) splitsMostRows(rows []row) bool {
	if !t.layOut(rows) || t.width < 2 {
		return false
	}
	if t.titles != nil {
		rows = t.rows
	}
	lead := 0
	for i, r := range rows {
		if len(r.cells) > 1 {
			lead++
			continue
		}
		if i > 0 && r.line > t.firstLine && r.line > rows[i-1].line+rows[i-1].lines {
			break
		}
		if !isComment(r.cells[0]) && slices.ContainsFunc(strings.Fields(r.cells[0]), t.isData) {
			lead--
		}
	}
	return lead > 0 || t.Separator != 0 || t.hasNamedTitle(t.titles)
}
