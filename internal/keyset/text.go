package keyset

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// Text is the numbers of a text file, in the file's order. They are all in one
// of the three slices: the first whose type holds them all.
type Text struct {
	Ints   []int64
	Uints  []uint64
	Floats []float64

	Headers int // how many lines above the numbers were skipped, blank ones aside
}

const maxLineBytes = 1 << 20

// ReadText reads one number a line. It ignores a byte-order mark, the kind of
// line ending, blank lines, spaces and quotes around a number, and titles above
// the first. It refuses what it would have to guess at, naming the line.
func ReadText(r io.Reader) (Text, error) {
	in := bufio.NewReader(r)
	head, err := in.Peek(64)
	if err != nil && !errors.Is(err, io.EOF) {
		return Text{}, err
	}
	if err := checkEncoding(head); err != nil {
		return Text{}, err
	}

	var (
		text    Text
		started bool
		suspect error // why the first header that has a digit is no number
	)
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, maxLineBytes)
	lines.Split(splitLines)
	line := 1
	for ; lines.Scan(); line++ {
		field := unwrap(lines.Text())
		if field == "" {
			continue
		}
		err := text.add(field)
		if err == nil {
			started = true
			continue
		}
		err = fmt.Errorf("line %d: %.40q %w", line, field, err)
		if started || !isHeader(field) {
			return Text{}, err
		}
		if suspect == nil && strings.ContainsFunc(field, unicode.IsDigit) {
			suspect = err
		}
		text.Headers++
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return Text{}, fmt.Errorf("line %d: longer than %d bytes; put one number on each line", line, maxLineBytes)
	case err != nil:
		return Text{}, err
	case !started && suspect != nil:
		return Text{}, fmt.Errorf("no numbers: %w", suspect)
	case !started:
		return Text{}, errors.New("no numbers")
	}
	return text, nil
}

// checkEncoding refuses a file whose first bytes are not those of 8-bit text.
func checkEncoding(head []byte) error {
	hasPrefix := func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }
	// Without a mark, ASCII in UTF-16 has a zero in every other byte.
	wide := len(head) >= 4 && (head[0] == 0) != (head[1] == 0) &&
		(head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0)
	switch {
	case hasPrefix("\xff\xfe\x00\x00"), hasPrefix("\x00\x00\xfe\xff"):
		return errors.New("the text is UTF-32; save it as UTF-8")
	case hasPrefix("\xff\xfe"), hasPrefix("\xfe\xff"), wide && !bytes.Contains(head, []byte{0, 0}):
		return errors.New("the text is UTF-16; save it as UTF-8")
	case bytes.IndexByte(head, 0) >= 0:
		return errors.New("not text; the name of a binary key file must end in its key type, such as _uint64")
	}
	return nil
}

// splitLines is a bufio.SplitFunc for lines that end in LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	i := bytes.IndexAny(data, "\r\n")
	switch {
	case i < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case i < 0, data[i] == '\r' && i+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[i:], []byte("\r\n")):
		return i + 2, data[:i], nil
	}
	return i + 1, data[:i], nil
}

// unwrap removes the spaces, byte-order marks and pair of quotes around a line, and
// the empty columns after it.
func unwrap(line string) string {
	blank := func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }
	line = strings.TrimRightFunc(strings.TrimLeftFunc(line, blank), func(r rune) bool { return blank(r) || r == ',' || r == ';' })
	for _, quotes := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}} {
		if rest, ok := strings.CutPrefix(line, quotes[0]); ok {
			if inner, ok := strings.CutSuffix(rest, quotes[1]); ok && !strings.Contains(inner, quotes[1]) {
				return strings.TrimFunc(inner, blank)
			}
		}
	}
	return line
}

var (
	// startsAsData matches a digit before any letter, as in "2,5", "$3" or "0x1F".
	startsAsData = regexp.MustCompile(`^[^\pL#]*\pN`)
	// numberedTitle matches the likes of "2024 sales" and "10 largest files".
	numberedTitle = regexp.MustCompile(`^[^,;|\t]* [^,;|\t]*\pL{3}`)
	// numberColumn matches a number in a later column, as in "alice,12".
	numberColumn = regexp.MustCompile(`[,;|\t]["']?[-+]?[\d.]+["']?$`)

	decimalComma = regexp.MustCompile(`^[-+]?[\d.]*,\d+([eE][-+]?\d+)?$`)
)

// isHeader reports whether a line that is no number can be skipped as a title,
// with no risk that it is data in a form that ReadText does not take.
func isHeader(line string) bool {
	return (!startsAsData.MatchString(line) || numberedTitle.MatchString(line)) && !numberColumn.MatchString(line)
}

// add appends the number in field, widening the type of t if it must.
func (t *Text) add(field string) error {
	field = strings.Replace(field, "−", "-", 1) // the typographic minus
	if t.Floats == nil {
		i, err := strconv.ParseInt(field, 10, 64)
		switch {
		case err == nil && t.Uints == nil:
			t.Ints = append(t.Ints, i)
			return nil
		case err == nil && i >= 0:
			t.Uints = append(t.Uints, uint64(i))
			return nil
		}
		u, err := strconv.ParseUint(strings.TrimPrefix(field, "+"), 10, 64)
		if err == nil && !slices.ContainsFunc(t.Ints, func(i int64) bool { return i < 0 }) {
			t.Ints, t.Uints = nil, append(appendAs(t.Uints, t.Ints), u)
			return nil
		}
	}

	f, err := strconv.ParseFloat(field, 64)
	switch {
	case err == nil && !strings.ContainsAny(field, "xX_"):
		t.Ints, t.Uints, t.Floats = nil, nil, append(appendAs(appendAs(t.Floats, t.Ints), t.Uints), f)
		return nil
	case math.IsInf(f, 0):
		return errors.New("is too large for a float64")
	case decimalComma.MatchString(field):
		return errors.New("is ambiguous: the comma could mark decimals, thousands or columns; write one plain number, with a point for decimals")
	case strings.ContainsFunc(field, unicode.IsDigit) && strings.ContainsAny(field, ",;|\t \u00a0\u202f"):
		return errors.New("has several columns or groups of digits; put one plain number on each line")
	}
	return errors.New("is not a decimal number")
}

// appendAs appends the elements of from to to, converted.
func appendAs[To, From order.Number](to []To, from []From) []To {
	for _, v := range from {
		to = append(to, To(v))
	}
	return to
}
