package keyfile

import (
	"encoding/binary"
	"errors"
	"math"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A kind is what a key is written as.
type kind string

const (
	number  kind = "a number"
	instant kind = "a time"
	address kind = "an IPv4 address"
)

// A value is one key as it was written.
type value struct {
	kind    kind
	class   class
	bits    uint64 // for a time, its Unix seconds
	nanos   int    // and what it has beyond them
	pointed bool   // whether it is an integer with a decimal point, as in 7.0
}

// A cell with one of these errors holds data, though not in a form that can be read.
var (
	errComma    = errors.New("is ambiguous: the comma could mark decimals, thousands or columns; write a point for decimals and nothing for thousands, or give -column")
	errDayMonth = errors.New("is a date whose day and month are ambiguous in this form; write it as 2025-03-31")
	errIPv6     = errors.New("is an IPv6 address, which is too wide for a number; SearchBytes takes those")
	errTooLarge = errors.New("is too large for a float64")
)

var (
	commaInNumber = regexp.MustCompile(`^[-+]?([\d.]*,\d+([eE][-+]?\d+)?|\d{1,3}(,\d{3})+(\.\d+)?)$`)
	dayAndMonth   = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})($|[ T,])`)
	yearFirst     = regexp.MustCompile(`^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[Tt ]\s*(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?\s*(?:[Zz]|UTC|GMT|([-+]\d\d):?(\d\d)?(?: [A-Z]+)?)?)?$`)
)

// parse returns the key that a cell holds. Its errors follow the cell's text in a sentence.
func parse(cell string) (value, error) {
	cell = strings.Replace(cell, "−", "-", 1) // the typographic minus
	whole, fraction, pointed := strings.Cut(cell, ".")
	if strings.Trim(fraction, "0") == "" && !(pointed && strings.HasPrefix(whole, "-0")) { // -0.0 is a float
		if i, err := strconv.ParseInt(whole, 10, 64); err == nil {
			return value{kind: number, class: signed, bits: uint64(i), pointed: pointed}, nil
		}
		if u, err := strconv.ParseUint(strings.TrimPrefix(whole, "+"), 10, 64); err == nil {
			return value{kind: number, class: unsigned, bits: u, pointed: pointed}, nil
		}
	}
	f, err := strconv.ParseFloat(cell, 64)
	if err == nil && !strings.ContainsAny(cell, "xX_") {
		return value{kind: number, class: float, bits: math.Float64bits(f)}, nil
	}
	if math.IsInf(f, 0) {
		return value{}, errTooLarge
	}
	if a, err := netip.ParseAddr(cell); err == nil && a.Is4() {
		return value{kind: address, class: unsigned, bits: uint64(binary.BigEndian.Uint32(a.AsSlice()))}, nil
	} else if err == nil {
		return value{}, errIPv6
	}
	if parts := yearFirst.FindStringSubmatch(cell); parts != nil {
		return parseTime(parts)
	}
	switch {
	case dayAndMonth.MatchString(cell):
		return value{}, errDayMonth
	case commaInNumber.MatchString(cell):
		return value{}, errComma
	case strings.ContainsFunc(cell, unicode.IsDigit) && (strings.ContainsAny(cell, ",;|\t") ||
		strings.ContainsAny(cell, " \u00a0\u202f") && !strings.ContainsFunc(cell, unicode.IsLetter)):
		return value{}, errors.New("has several columns or groups of digits; write plain keys, with commas, semicolons or tabs between columns")
	}
	return value{}, errors.New("is not a decimal number, a time such as 2025-03-31 10:00:00, or an IPv4 address")
}

// parseTime takes the parts that yearFirst matched.
func parseTime(parts []string) (value, error) {
	parts[7] = (parts[7] + "000000000")[:9]
	var n [10]int
	for i, text := range parts[1:] {
		n[i+1], _ = strconv.Atoi(text) // one that is absent is 0
	}
	t := time.Date(n[1], time.Month(n[2]), n[3], n[4], n[5], 0, 0, time.UTC)
	if int(t.Month()) != n[2] || t.Day() != n[3] || t.Hour() != n[4] || n[5] > 59 || n[6] > 60 || max(n[8], -n[8]) > 23 || n[9] > 59 {
		return value{}, errors.New("is not a time that exists, as year, month and day")
	}
	if strings.HasPrefix(parts[8], "-") {
		n[9] = -n[9]
	}
	return value{kind: instant, class: signed, bits: uint64(t.Unix() + int64(n[6]-3600*n[8]-60*n[9])), nanos: n[7]}, nil
}

func isKey(cell string) bool {
	_, err := parse(cell)
	return err == nil
}

// isData is isKey that also takes cells which fall a little short.
func isData(cell string) bool {
	_, err := parse(cell)
	return slices.Contains([]error{nil, errComma, errDayMonth, errIPv6, errTooLarge}, err)
}

func isMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"", "na", "n/a", "#n/a", "<na>", "null", "none", "nil", "nat", `\n`, "-", "?"}, strings.ToLower(cell))
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// unwrap removes the spaces, byte-order marks and pair of quotes around a cell or a line,
// and the empty columns after it.
func unwrap(text string) string {
	text = strings.TrimRightFunc(strings.TrimLeftFunc(text, isBlank), func(r rune) bool { return isBlank(r) || r == ',' || r == ';' })
	for _, quotes := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}} {
		if rest, ok := strings.CutPrefix(text, quotes[0]); ok {
			if inner, ok := strings.CutSuffix(rest, quotes[1]); ok && !strings.Contains(inner, quotes[1]) {
				return strings.TrimFunc(inner, isBlank)
			}
		}
	}
	return text
}
