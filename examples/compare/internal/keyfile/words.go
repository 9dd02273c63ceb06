package keyfile

import (
	"fmt"
	"io"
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
		cell = strings.Trim(strings.Join(words[:n], " "), "[]")
		if v, err := o.parse(cell, anyOrder); err == nil && v.kind == instant {
			return cell, words[n:]
		}
	}
	return unwrap(words[0]), words[1:]
}

// cells returns at most so many cells of a line.
func (o Options) cells(line string, most int) (cells []string) {
	for words := strings.Fields(stripRemark(line)); len(words) > 0 && len(cells) < most; {
		var cell string
		cell, words = o.cutCell(words)
		cells = append(cells, cell)
	}
	return cells
}

var commaFraction = regexp.MustCompile(`:\d\d,\d{3,9}`)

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

var startsAsClock = regexp.MustCompile(`^(\d\d?:\d\d|[AaPp][Mm]|[-+]\d\d|[A-Z]{1,2}[SD]?T$|[,;|])`)

// readWords reads one column. The lines above may end with its titles.
func (c *column) readWords(r io.Reader, above, sample []string) error {
	const all = maxLineBytes
	width, chosen := len(c.cells(sample[0], all)), 0
	if c.Column != "" && !c.OnlyIfNeeded {
		n, err := strconv.Atoi(c.Column)
		if err != nil && len(above) > 0 {
			if titles := strings.Fields(strings.TrimLeft(above[len(above)-1], "# ")); len(titles) == width {
				n = 1 + slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(asUTF8(title), c.Column) })
			}
		}
		if chosen = n - 1; n < 1 || n > width {
			return fmt.Errorf("it has no column %q; give a number from 1 to %d", c.Column, width)
		}
	} else {
		c.Notef("read what starts each line")
	}
	return c.eachLine(r, func(line int, text string) error {
		switch text = unwrap(text); {
		case text == "":
			return c.skip(&c.blanks)
		case line <= len(above):
			c.headers++
			return nil
		case isComment(text):
			return c.skip(&c.comments)
		case chosen == 0:
			return c.add(line, c.cells(text, 1)[0])
		}
		// An empty cell, or one with a space in it, would move those after it.
		cells := c.cells(text, all)
		if len(cells) != width {
			return fmt.Errorf("line %d: %d cells between spaces, where the first row has %d; put commas or tabs between the columns", line, len(cells), width)
		}
		return c.add(line, cells[chosen])
	})
}
