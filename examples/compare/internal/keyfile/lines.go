package keyfile

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Lines is a range of lines, numbered from 1, in which the user says that the keys are. It settles
// the rows that may or may not be data. An end that is 0 is not given, and settles nothing.
type Lines struct{ First, Last int }

// endOfText is the Last of a range that goes on to the end.
const endOfText = math.MaxInt

// ParseLines reads FIRST:LAST, of which one may be left out. LAST may be the word "end".
func ParseLines(text string) (Lines, error) {
	first, last, ok := strings.Cut(text, ":")
	if last == "end" {
		last = strconv.Itoa(endOfText)
	}
	var lines Lines
	var firstOK, lastOK bool
	lines.First, firstOK = parseLineNumber(first)
	lines.Last, lastOK = parseLineNumber(last)
	if !ok || !firstOK || !lastOK || text == ":" || lines.Last > 0 && lines.Last < lines.First {
		return Lines{}, errors.New("give FIRST:LAST in ascending order from 1, as in 3:90, 3:, :90 or :end")
	}
	if lines.First > maxLinesAbove+1 {
		return Lines{}, fmt.Errorf("FIRST is past the limit of %d; cut off what is above the keys", maxLinesAbove+1)
	}
	return lines, nil
}

// parseLineNumber returns 0 for an empty text.
func parseLineNumber(text string) (n int, ok bool) {
	n, err := strconv.Atoi(text)
	return n, text == "" || err == nil && n > 0
}

// String returns l as the flag that gives it.
func (l Lines) String() string {
	text := "-lines "
	if l.First > 0 {
		text += strconv.Itoa(l.First)
	}
	switch l.Last {
	case 0:
		return text + ":"
	case endOfText:
		return text + ":end"
	}
	return text + ":" + strconv.Itoa(l.Last)
}

// refuseRow returns the error for a row that may or may not be data. Doubt describes both readings. The error
// offers two ranges: without, which leaves the row out, and with, which reads it.
func (o Options) refuseRow(line int, doubt string, without, with Lines) error {
	if o.OnlyIfNeeded {
		return fmt.Errorf("line %d: %s; -lines is for the keys alone, so save the lookups one on a line", line, doubt)
	}
	leave := "stop above it"
	if without.First > line {
		leave = "start below it"
	}
	return fmt.Errorf("line %d: %s; give %s to %s, or %s to read it", line, doubt, without, leave, with)
}

// blankAboveFirst empties the lines above o.Lines.First, so that they do not affect the choice of format. It
// keeps the nearest line that has the title from -column, unless that title also occurs at the top of the
// range.
func (o Options) blankAboveFirst(lines []string) {
	above := min(max(o.Lines.First-1, 0), len(lines))
	number, err := strconv.Atoi(o.Column)
	const earliestYear = 1000
	wantsTitle := o.Column != "" && (err != nil || number >= earliestYear)
	hasTitle := func(line string) bool {
		return wantsTitle && strings.Contains(" "+plainWords(line)+" ", " "+plainWords(o.Column)+" ")
	}
	found := slices.ContainsFunc(lines[above:min(above+mostAbove, len(lines))], hasTitle)
	for i := above - 1; i >= 0; i-- {
		if !found && hasTitle(lines[i]) {
			found = true
		} else {
			lines[i] = ""
		}
	}
}

// plainWords returns the words and numbers in text, in lower case and with one space between them.
// A line and the cells that were cut from it have the same plain words.
func plainWords(text string) string {
	isBetween := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(text), isBetween), " ")
}

// A firstLines reader ends after a number of lines.
type firstLines struct {
	from io.Reader
	left int
}

func (r *firstLines) Read(p []byte) (int, error) {
	if r.left == 0 {
		return 0, io.EOF
	}
	n, err := r.from.Read(p)
	for i, c := range p[:n] {
		if c != '\n' {
			continue
		}
		r.left--
		if r.left == 0 {
			return i + 1, nil
		}
	}
	return n, err
}
