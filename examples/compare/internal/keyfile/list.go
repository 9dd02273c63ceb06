package keyfile

import (
	"bufio"
	"bytes"
	"cmp"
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

// hasOnlyKeys reports whether each of the first items of a list is a key or a missing value, and at least one
// is a key.
func (o Options) hasOnlyKeys(line string) bool {
	between := o.separators(line)
	start := startOf(line)
	isBetween := func(r rune) bool { return strings.ContainsRune(between, r) }
	items := strings.FieldsFunc(strings.Trim(start, "[]"), isBetween)
	if len(start) < len(line) && len(items) > 0 {
		items = items[:len(items)-1] // it may be cut off
	}
	items = slices.DeleteFunc(unwrapAll(nil, items), isMissing)
	return len(items) > 0 && !slices.ContainsFunc(items, func(item string) bool { return !o.isKey(item) })
}

func (o Options) opensList(line string) bool {
	return line == "[" || strings.HasPrefix(line, "[") && o.hasOnlyKeys(line)
}

// isList reports whether lines start with a list. Titled says that the lines above could be the titles of a
// table with this one row.
func (o Options) isList(lines []string, titled bool) bool {
	line := strings.TrimFunc(lines[0], isBlank)
	if o.opensList(line) {
		return true
	}
	isContent := func(next string) bool { return unwrap(next) != "" && !isComment(unwrap(next)) }
	if titled || o.namesAColumn() || slices.ContainsFunc(lines[1:], isContent) {
		return false
	}
	return !o.isData(unwrap(line)) && !groupedDigits.MatchString(line) && o.hasOnlyKeys(line)
}

// cutList makes a row of each item of a list, and then of each line that follows the list.
func cutList(t *table, in *bufio.Reader, take func(row) error) error {
	head, _ := in.Peek(1 << 16) // any error comes again
	first, _, _ := strings.Cut(strings.TrimLeftFunc(string(head), isBlank), "\n")
	open := strings.HasPrefix(first, "[")
	between := t.separators(strings.TrimSpace(first))
	const afterList = "\n" // what is between the rows once the list has ended

	items := bufio.NewScanner(in)
	items.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexAny(data, between); i >= 0 {
			return i + 1, data[:i+1], nil
		}
		return bufio.ScanLines(data, atEOF) // for the last item
	})
	line := t.firstLine
	for items.Scan() {
		cell := unwrap(items.Text())
		if between == afterList && cell != "" && !isComment(cell) {
			return fmt.Errorf("line %d: %.40q follows the end of the list", line, cell)
		}
		if open && line == t.firstLine {
			cell = strings.TrimPrefix(cell, "[")
		}
		if open && strings.HasSuffix(cell, "]") {
			cell = strings.TrimSuffix(cell, "]")
			open = false
			between = afterList
		}
		cell = unwrap(cell)
		if cell != "" || items.Text() == "\n" {
			if err := take(row{line: line, lines: 1, cells: []string{cell}}); err != nil {
				return cmp.Or(items.Err(), err)
			}
		}
		if strings.HasSuffix(items.Text(), "\n") {
			line++
			if !open {
				between = afterList
			}
		}
	}
	if items.Err() == nil && open {
		return errors.New("cut off: the list has no closing bracket")
	}
	return items.Err()
}
