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
	"unicode"
)

const (
	maxLineBytes = 1 << 20

	// The layout of a text is chosen from its start: so many lines, within so many bytes.
	sampleLines = 2 * maxLinesAbove
	sampleBytes = 4 * maxLineBytes
)

var errTooFarDown = fmt.Errorf("no key in the first %d lines, which is the limit; cut off what is above the keys, or for words give -type string", maxLinesAbove+1)

// readText reads one key a line, a list, or a column of a table.
func readText(r io.Reader, o Options) (*Keys, error) {
	start, err := io.ReadAll(io.LimitReader(r, sampleBytes))
	if err != nil {
		return nil, err
	}
	whole := len(start) < sampleBytes
	start = bytes.TrimPrefix(start, []byte("\uFEFF"))
	lines := strings.SplitN(string(start), "\n", sampleLines+1)
	if whole = whole && len(lines) <= sampleLines; !whole && len(lines) > 1 && len(lines[len(lines)-1]) < maxLineBytes || len(lines) > sampleLines {
		lines = lines[:len(lines)-1] // it is not one whole line
	}
	if !whole {
		r = io.MultiReader(bytes.NewReader(start), r)
	} else {
		r = bytes.NewReader(start)
	}

	c := &column{Options: o, place: "line"}
	if startsAsJSON.Match(start) && (!o.Strings || o.Column != "" || whole && json.Valid(start)) {
		err = c.readJSON(r, start)
	} else {
		err = c.readLayout(r, lines, whole)
	}
	if err != nil {
		return nil, err
	}
	return c.finish()
}

// readLayout reads r in the layout that its first lines have. Whole says that no more follow.
func (c *column) readLayout(r io.Reader, lines []string, whole bool) error {
	named, first := c.Column != "" && !c.OnlyIfNeeded, c.firstData(lines)
	if c.Strings && !named {
		return c.readStrings(r)
	}
	above, data := lines[:first], lines[first:]
	opensJSON := func(line string) bool { return startsAsJSON.MatchString(line) || unwrap(line) == "{" }
	if i := slices.IndexFunc(lines[:min(first+1, len(lines))], opensJSON); i > 0 && !c.Strings {
		return fmt.Errorf("line %d: JSON starts here; cut off what is around it", i+1)
	}
	t, isTable, doubt := c.findTable(lines, named)
	titled, oneColumn := isTable && t.titles != nil, c.isOneColumn(data)
	switch {
	case c.Separator == ' ' && len(data) > 0:
		return c.readWords(r, above, data)
	case c.Separator == 0 && !titled && !oneColumn && c.isLog(data) && (!named || !isTable || commaFraction.MatchString(data[0])):
		return c.readWords(r, above, data)
	case c.Separator == 0 && !named && c.isList(data, whole, titled):
		return c.readList(r, above)
	case isTable && (named && (titled || !oneColumn || c.Strings) || c.Separator != 0 || !oneColumn):
		if doubt != nil {
			return doubt
		}
		return c.readTable(r, t)
	case c.Strings && (c.Column == "1" || len(lines) > 0 && isTitleAbove(lines[:1], c.Column)):
		return c.readStrings(r)
	case named && len(data) > 0 && !oneColumn && len(c.cells(data[0], 2)) > 1 && !groupedDigits.MatchString(unwrap(data[0])):
		return c.readWords(r, above, data)
	case named && (len(data) > 0 || c.Strings) && c.Column != "1" && !isTitleAbove(above, c.Column):
		return fmt.Errorf("it has one column, which is not %q", c.Column)
	}
	return c.readLines(r)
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

// isHeader reports whether a line can be skipped as a title, with no risk that it is data
// in a form that cannot be read.
func (o Options) isHeader(line string) bool {
	return isComment(line) || !o.isData(stripRemark(line)) && line != "[" && !o.opensList(line) &&
		(!startsAsData.MatchString(line) || numberedTitle.MatchString(line)) && !numberColumn.MatchString(line) && !o.startsWithKey(line)
}

// startsWithKey reports whether a line is a row of columns between spaces, as far as the user has
// said that it may be, or is one of a log.
func (o Options) startsWithKey(line string) bool {
	cells := o.cells(line[:min(len(line), 200)], 2)
	if len(cells) < 2 {
		return false
	}
	v, err := o.parse(cells[0], anyOrder)
	return err == nil && (v.kind == instant && strings.Contains(cells[0], ":") || o.Separator == ' ')
}

// firstData returns the index of the first line that is no title, or else len(lines).
func (o Options) firstData(lines []string) int {
	for i, line := range lines {
		if !o.isHeader(unwrap(line)) {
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

func isTitleAbove(lines []string, title string) bool {
	for _, line := range lines {
		if strings.EqualFold(asUTF8(unwrap(line)), title) {
			return true
		}
	}
	return false
}

// eachLine passes take each line of r, with its number.
func (c *column) eachLine(r io.Reader, take func(line int, text string) error) (err error) {
	lines, line := bufio.NewScanner(r), 1
	lines.Buffer(nil, maxLineBytes)
	for ; err == nil && lines.Scan(); line++ {
		err = take(line, lines.Text())
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d: longer than %d bytes", line, maxLineBytes)
	}
	return cmp.Or(lines.Err(), err)
}

// readStrings takes every line that is not empty as it is, but for a title that the user names.
func (c *column) readStrings(r io.Reader) error {
	return c.eachLine(r, func(line int, text string) error {
		switch {
		case text == "":
			return c.skip(&c.blanks)
		case line == 1 && c.Column != "" && c.Column != "1" && isTitleAbove([]string{text}, c.Column):
			c.headers++
			return nil
		}
		return c.add(line, text)
	})
}

// readLines reads one key a line.
func (c *column) readLines(r io.Reader) error {
	var suspect error // why the first header that has a digit is no key
	var hex []string  // the headers that could be keys in hexadecimal
	err := c.eachLine(r, func(line int, text string) error {
		switch text = unwrap(stripRemark(text)); {
		case c.kind == "" && line > maxLinesAbove+1:
			return errTooFarDown
		case text == "":
			return c.skip(&c.blanks)
		case c.kind == "" && !isMissing(text) && c.isHeader(text):
			if c.headers++; suspect == nil && strings.ContainsFunc(text, unicode.IsDigit) {
				suspect = (&column{Options: c.Options, place: c.place}).add(line, text)
			}
			if hexDigits.MatchString(text) && !strings.EqualFold(text, c.Column) {
				hex = append(hex, text)
			}
			return nil
		case isComment(text):
			return c.skip(&c.comments)
		case c.kind == "" && hexDigits.MatchString(text) && (len(hex) > 1 || len(hex) == 1 && len(text) > 2 && len(hex[0]) == len(text)):
			return fmt.Errorf("%.40q is either a title or a key in hexadecimal; name it with -column, or else write 0x before each key or give -type string", hex[0])
		}
		return c.add(line, text)
	})
	if err == nil && c.kind == "" && suspect != nil {
		return fmt.Errorf("no numbers: %w", suspect)
	}
	return err
}
