package keyfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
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

// items returns the first few cells of a list, which may be cut off.
func (o Options) items(line string) []string {
	line = strings.TrimFunc(line, isBlank)
	between := o.separators(line)
	cells := strings.FieldsFunc(strings.Trim(line[:min(len(line), 4096)], "[]"), func(r rune) bool { return strings.ContainsRune(between, r) })
	if len(line) > 4096 && len(cells) > 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (o Options) areKeys(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return o.isKey(unwrap(cell)) }) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return !o.isKey(unwrap(cell)) && !isMissing(unwrap(cell)) })
}

func (o Options) opensList(line string) bool {
	return strings.HasPrefix(line, "[") && o.areKeys(o.items(line))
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
	return alone && !titled && !o.isData(unwrap(line)) && !groupedDigits.MatchString(line) && o.areKeys(o.items(line))
}

// readList reads the list that follows some lines.
func (c *column) readList(r io.Reader, above []string) error {
	if len(above) > maxLinesAbove {
		return errTooFarDown
	}
	in := bufio.NewReaderSize(r, 1<<16)
	for range above {
		if _, err := in.ReadString('\n'); err != nil {
			return err
		}
	}
	head, _ := in.Peek(1 << 16) // any error comes again
	first, _, _ := strings.Cut(string(head), "\n")
	first = strings.TrimFunc(first, isBlank)
	between, bracketed := c.separators(first), strings.HasPrefix(first, "[")

	cells := bufio.NewScanner(in)
	cells.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexAny(data, between); i >= 0 {
			return i + 1, data[:i+1], nil
		} else if atEOF && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	})
	line, opened, closed := len(above)+1, false, false
	for cells.Scan() {
		text := cells.Text()
		cell, ended := unwrap(text), closed
		if bracketed && !opened {
			cell, opened = strings.CutPrefix(cell, "[")
		}
		if bracketed && !closed {
			cell, closed = strings.CutSuffix(cell, "]")
		}
		var err error
		switch cell = unwrap(cell); {
		case cell == "":
			err = c.skip(&c.blanks)
		case ended && isComment(cell):
			err = c.skip(&c.comments)
		case ended:
			err = fmt.Errorf("line %d: %.40q follows the end of the list", line, cell)
		default:
			err = c.add(line, cell)
		}
		if err != nil {
			return err
		}
		if strings.HasSuffix(text, "\n") {
			if line, closed = line+1, closed || !bracketed; closed {
				between = "\n"
			}
		}
	}
	switch err := cells.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("line %d: an item of the list is too long to be a key", line)
	case err != nil:
		return err
	case bracketed && !closed:
		return errors.New("cut off: the list has no closing bracket")
	}
	c.headers += len(slices.DeleteFunc(slices.Clone(above), func(line string) bool { return unwrap(line) == "" }))
	return nil
}
