package keyfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
)

const (
	maxLineBytes = 1 << 20

	// The layout of a text is chosen from its start: so many lines, within so many bytes.
	sampleLines = 2 * maxLinesAbove
	sampleBytes = 4 * maxLineBytes
)

var errTooFarDown = fmt.Errorf("no key in the first %d lines, which is the limit; cut off what is above the keys", maxLinesAbove+1)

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

	c, first := &column{Options: o}, firstData(lines)
	named := o.Column != "" && !o.OnlyIfNeeded
	table, isTable := findTable(lines, named)
	switch {
	case !named && isList(lines[first:], whole, isTable && table.titles != nil):
		err = c.readList(r, lines[:first])
	case isTable && (named || !isOneColumn(lines[first:])):
		err = c.readTable(r, table)
	case named && first < len(lines) && o.Column != "1" && !isTitleAbove(lines[:first], o.Column):
		err = fmt.Errorf("it has one column, which is not %q", o.Column)
	default:
		err = c.readLines(r)
	}
	if err != nil {
		return nil, err
	}
	return c.finish()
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
func isHeader(line string) bool {
	return isComment(line) || !isData(line) && line != "[" && !opensList(line) &&
		(!startsAsData.MatchString(line) || numberedTitle.MatchString(line)) && !numberColumn.MatchString(line)
}

// firstData returns the index of the first line that is no title, or else len(lines).
func firstData(lines []string) int {
	for i, line := range lines {
		if !isHeader(unwrap(line)) {
			return i
		}
	}
	return len(lines)
}

// isOneColumn reports whether there are lines, and none has more than a key.
func isOneColumn(lines []string) bool {
	for _, line := range lines {
		if line = unwrap(line); !isKey(line) && !isMissing(line) && !isComment(line) {
			return false
		}
	}
	return len(lines) > 0
}

func isTitleAbove(lines []string, title string) bool {
	for _, line := range lines {
		if strings.EqualFold(unwrap(line), title) {
			return true
		}
	}
	return false
}

func (c *column) noteHeaders(n int) {
	if n > 0 {
		c.Notef("skipped %d header line(s) above the numbers", n)
	}
}

// readLines reads one key a line.
func (c *column) readLines(r io.Reader) (err error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLineBytes)
	var suspect error // why the first header that has a digit is no key
	line, headers := 1, 0
	for ; err == nil && lines.Scan(); line++ {
		switch text := unwrap(lines.Text()); {
		case c.kind == "" && line > maxLinesAbove+1:
			err = errTooFarDown
		case text == "":
			err = c.skip(&c.blanks)
		case c.kind == "" && !isMissing(text) && isHeader(text):
			if headers++; suspect == nil && strings.ContainsFunc(text, unicode.IsDigit) {
				suspect = new(column).add(line, text)
			}
		case isComment(text):
			err = c.skip(&c.comments)
		default:
			err = c.add(line, text)
		}
	}
	switch {
	case errors.Is(lines.Err(), bufio.ErrTooLong):
		return fmt.Errorf("line %d: longer than %d bytes", line, maxLineBytes)
	case lines.Err() != nil:
		return lines.Err()
	case err != nil:
		return err
	case c.kind == "" && suspect != nil:
		return fmt.Errorf("no numbers: %w", suspect)
	case c.kind != "":
		c.noteHeaders(headers)
	}
	return nil
}
