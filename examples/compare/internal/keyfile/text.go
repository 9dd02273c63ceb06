package keyfile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// Every text goes through the same four steps, whatever the type of its keys:
//
//  1. Its first lines decide the format (this file, table.go and words.go).
//  2. The format cuts the text into rows of cells (cut.go and json.go).
//  3. One column is chosen (choose.go).
//  4. Each row is skipped and counted, or its cell is read as a number, a time or a string (column.go).

const (
	maxLineBytes = 1 << 20

	// The format of a text is chosen from its first sampleLines lines, within sampleBytes bytes.
	sampleLines = 2 * maxLinesAbove
	sampleBytes = 4 * maxLineBytes
)

var errNoNumbers = errors.New("no numbers; for words, give -type string")

var errTooFarDown = fmt.Errorf("no key in the first %d lines, which is the limit; cut off what is above the keys, or for words give -type string", maxLinesAbove+1)

func readText(r io.Reader, o Options) (*Keys, error) {
	start, err := io.ReadAll(io.LimitReader(r, sampleBytes))
	if err != nil {
		return nil, err
	}
	whole := len(start) < sampleBytes
	start = bytes.TrimPrefix(start, []byte("\uFEFF"))
	in, c := bufio.NewReaderSize(io.MultiReader(bytes.NewReader(start), r), 1<<16), &column{Options: o}

	t, err := o.findFormat(start, whole)
	if err != nil {
		return nil, err
	}
	if t.firstLine > maxLinesAbove+1 {
		return nil, errTooFarDown
	}
	if t.chosen, err = t.choose(); err != nil {
		return nil, err
	}
	for range t.firstLine - 1 {
		if line, _ := in.ReadString('\n'); unwrap(line) != "" { // these are in the sample, and so cannot fail
			c.headers++
		} else if line != "" {
			c.blanks++
		}
	}
	c.place = cmp.Or(t.place, "line")
	if err := t.cut(&t, in, func(r row) error { return c.addRow(&t, r) }); err != nil {
		return nil, err
	}
	return c.finish()
}

// findFormat returns the table that a text holds, given its start. Whole says that nothing follows.
func (o Options) findFormat(start []byte, whole bool) (table, error) {
	// Lines of words may start with a bracket, so for those only JSON that is valid counts.
	if startsAsJSON.Match(start) && (!o.Strings || o.Column != "") || o.Strings && opensJSON.Match(start) && (json.Valid(start) || !whole && bytes.HasPrefix(start, []byte(`["`))) {
		return o.findJSON(start, whole)
	}
	lines := strings.SplitN(string(start), "\n", sampleLines+1)
	if whole = whole && len(lines) <= sampleLines; !whole && len(lines) > 1 && len(lines[len(lines)-1]) < maxLineBytes || len(lines) > sampleLines {
		lines = lines[:len(lines)-1] // it is not one whole line
	}
	named, first := o.namesAColumn(), o.firstData(lines)
	for i := 1; i <= min(first, len(lines)-1); i++ {
		rest := strings.Join(lines[i:min(i+2, len(lines))], "\n")
		if fenced := strings.HasPrefix(lines[i-1], "```"); startsAsJSON.MatchString(rest) && unwrap(lines[i]) != "" && (fenced || !o.Strings) || fenced && o.Strings && opensJSON.MatchString(rest) {
			return table{}, fmt.Errorf("line %d: JSON starts here, but line %d is not JSON; cut off what is around it", i+1, i)
		}
	}
	if o.Strings && !named && o.Separator == 0 {
		return o.findLines(lines, first)
	}

	data := lines[first:]
	t, isTable, doubt := o.findTable(lines)
	titled, oneColumn := isTable && t.titles != nil, o.isOneColumn(data) && (!o.Strings || first <= 1)
	words, inWords := o.findWords(lines, first)
	switch {
	case o.Separator == ' ':
		return words, nil
	case o.Separator == 0 && !titled && !oneColumn && o.isLog(data) && !(isTable && t.beatsALog(data[0])):
		return words, nil
	case o.Separator == 0 && o.isList(data, whole, titled) && (!named || strings.HasPrefix(unwrap(data[0]), "[")):
		return table{Options: o, cut: cutList, firstLine: first + 1, width: 1, titles: titleAbove(lines[:first], o.Column)}, nil
	case isTable && (named && titled || o.Separator != 0 || !oneColumn) && !(inWords && words.namedColumnHolds(o.isKey) && !t.namedColumnHolds(o.isKey) && !titled):
		return t, doubt
	case inWords && !oneColumn:
		return words, nil
	}
	return o.findLines(lines, first)
}

// findLines returns the table of one key a line. First is the index of the first line that is no title.
func (o Options) findLines(lines []string, first int) (table, error) {
	if o.Strings { // any line is a string, so only a title that the user names is skipped
		first = 1 + slices.IndexFunc(lines[:min(first+1, len(lines), mostAbove)], func(line string) bool { return titleAbove([]string{line}, o.Column) != nil })
	}
	t := table{Options: o, firstLine: first + 1, width: 1, titles: titleAbove(lines[:first], o.Column)}
	t.cut, t.verbatim = cutLines(func(line string) []string { return []string{line} }), o.Strings && (first == 0 || !o.isOneColumn(lines[first:]))
	if !o.Strings && first == len(lines) && first <= maxLinesAbove {
		for i, line := range lines {
			if _, err := o.parse(unwrap(line), anyOrder); err != nil && strings.ContainsAny(line, "0123456789") {
				return t, fmt.Errorf("no numbers: line %d: %.40q %w", i+1, unwrap(line), err)
			}
		}
		return t, errNoNumbers
	}
	hex := slices.DeleteFunc(unwrapAll(lines[:first]), func(title string) bool { return !hexDigits.MatchString(title) || sameTitle(title, o.Column) })
	if key := unwrap(lines[min(first, len(lines)-1)]); !o.Strings && len(hex) > 0 && hexDigits.MatchString(key) && (len(hex) > 1 || len(key) > 2 && len(hex[0]) == len(key)) {
		return t, fmt.Errorf("%.40q is either a title or a key in hexadecimal; name it with -column, or else write 0x before each key or give -type string", hex[0])
	}
	return t, nil
}

// titleAbove returns the title of a single column if one of lines is that, and otherwise nil.
func titleAbove(lines []string, title string) []string {
	if title != "" && title != "1" && slices.ContainsFunc(lines, func(line string) bool { return sameTitle(unwrap(line), title) }) {
		return []string{title}
	}
	return nil
}

var (
	// startsAsData matches a digit before any letter, as in "2,5", "$3" or "0x1F".
	startsAsData = regexp.MustCompile(`^[^\pL#]*\pN`)
	// numberedTitle matches the likes of "2024 sales" and "10 largest files".
	numberedTitle = regexp.MustCompile(`^[^,;|\t]* [^,;|\t]*\pL{3}`)
	// numberColumn matches a number in a later column, as in "alice,12".
	numberColumn = regexp.MustCompile(`[,;|\t]["']?[-+]?[\d.]+["']?$`)
	// decoration matches the rules and the count of rows that databases print, and
	// the fences of Markdown.
	decoration = regexp.MustCompile(`^([-+=|: ]*[-=]{2}[-+=|: ]*|\(\d+ rows?( affected)?\)|\x60{3}\w*)$`)
)

// isComment reports whether a line can be skipped wherever it is.
func isComment(line string) bool {
	return line != "" && (line[0] == '#' && !isMissing(line) || strings.IndexByte("-+=|(`", line[0]) >= 0 && decoration.MatchString(line))
}

// firstData returns the index of the first line that may be data, even in a form that cannot be
// read, or else len(lines). The lines above are titles, comments or blank.
func (o Options) firstData(lines []string) int {
	for i, line := range lines {
		if line = unwrap(line); line != "" && !isComment(line) && (isMissing(line) || o.isData(stripRemark(line)) || line == "[" || o.opensList(line) ||
			startsAsData.MatchString(line) && !numberedTitle.MatchString(line) || numberColumn.MatchString(line) || o.startsWithKey(line)) {
			return i
		}
	}
	return len(lines)
}

// isOneColumn reports whether there are lines, and none has more than a key.
func (o Options) isOneColumn(lines []string) bool {
	for _, line := range lines {
		// A comma after the seconds of a time may as well end a cell, unless quotes hold both.
		parted := o.Layout == "" && commaFraction.MatchString(line) && !strings.Contains(line, `"`)
		if line = unwrap(stripRemark(line)); parted || !o.isKey(line) && !isMissing(line) && !isComment(line) {
			return false
		}
	}
	return len(lines) > 0
}
