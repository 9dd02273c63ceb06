package keyfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A list is keys with commas, semicolons or spaces between them: on one line, or on any
// number between square brackets.

// groupedDigits matches what may be one number, such as "1 000".
var groupedDigits = regexp.MustCompile(`^[-+]?\d{1,3}( \d{3})+([.,]\d+)?$`)

// separators returns what is between the keys of a list that starts with line. Spaces
// count only without the others, since a time may hold one.
func (o Options) separators(line string) string {
	for _, s := range []string{";", "\t", ","} {
		if strings.Contains(line, s) {
			return s + "\n"
		}
	}
	if o.isKey(unwrap(strings.Trim(line, "[] "))) || line == "[" {
		return ",\n"
	}
	return " \n"
}

// hasOnlyKeys reports whether the first items of a list have a key, and otherwise only missing values.
func (o Options) hasOnlyKeys(line string) bool {
	between := o.separators(line)
	cells := unwrapAll(strings.FieldsFunc(strings.Trim(line[:min(len(line), 4096)], "[]"), func(r rune) bool { return strings.ContainsRune(between, r) }))
	if len(line) > 4096 && len(cells) > 0 { // the last may be cut off
		cells = cells[:len(cells)-1]
	}
	cells = slices.DeleteFunc(cells, isMissing)
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !o.isKey(cell) })
}

func (o Options) opensList(line string) bool {
	return strings.HasPrefix(line, "[") && o.hasOnlyKeys(line)
}

// isList reports whether lines start with a list. Whole says that no more lines follow, and
// titled that those above could be the titles of a table with this one row.
func (o Options) isList(lines []string, whole, titled bool) bool {
	if len(lines) == 0 {
		return false
	}
	line := strings.TrimFunc(lines[0], isBlank)
	if line == "[" || o.opensList(line) {
		return true
	}
	alone := (whole || len(lines) == 1) && !slices.ContainsFunc(lines[1:], func(next string) bool { return unwrap(next) != "" && !isComment(unwrap(next)) })
	return alone && !titled && !o.isData(unwrap(line)) && !groupedDigits.MatchString(line) && o.hasOnlyKeys(line)
}

// cutList makes a row of each item of a list.
func cutList(t *table, in *bufio.Reader, take func(row) error) error {
	head, _ := in.Peek(1 << 16) // any error comes again
	first, _, _ := strings.Cut(string(head), "\n")
	first = strings.TrimFunc(first, isBlank)
	between, bracketed := t.separators(first), strings.HasPrefix(first, "[")

	cells := bufio.NewScanner(in)
	cells.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexAny(data, between); i >= 0 {
			return i + 1, data[:i+1], nil
		}
		return bufio.ScanLines(data, atEOF) // for the last item
	})
	line, opened, closed, startsLine := t.firstLine, false, false, true
	for cells.Scan() {
		text := cells.Text()
		cell, ended := unwrap(text), closed
		if bracketed && !opened {
			cell, opened = strings.CutPrefix(cell, "[")
		}
		if bracketed && !closed {
			cell, closed = strings.CutSuffix(cell, "]")
		}
		if cell = unwrap(cell); ended && cell != "" && !isComment(cell) {
			return fmt.Errorf("line %d: %.40q follows the end of the list", line, cell)
		}
		if cell != "" || startsLine && strings.TrimLeft(text, " \t") == "\n" {
			if err := take(row{line: line, lines: 1, cells: []string{cell}}); err != nil {
				return err
			}
		}
		if startsLine = strings.HasSuffix(text, "\n"); startsLine {
			if line, closed = line+1, closed || !bracketed; closed {
				between = "\n"
			}
		}
	}
	if errors.Is(cells.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d: an item of the list is too long to be a key", line)
	} else if cells.Err() == nil && bracketed && !closed {
		return errors.New("cut off: the list has no closing bracket")
	}
	return cells.Err()
}
