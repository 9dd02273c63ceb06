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
	nanos   int    // for a time, the nanoseconds within its second
	pointed bool   // whether it is an integer with a decimal point, as in 7.0

	// Unusual forms, such as 1 Jan 1981 or 0x1F, also serve as titles and labels. So columns and lines with
	// usual keys are preferred to those with unusual ones.
	unusual bool

	notation  notation // the only notation in which the value can be read, or unsettled
	undecided bool     // whether the two notations give different values
}

// A notation says how to read the numbers or the dates that can be read in two ways. It holds for a whole column.
type notation string

const (
	unsettled    notation = ""
	monthFirst   notation = "the month first"
	dayFirst     notation = "the day first"
	decimalComma notation = "a decimal comma"
	decimalPoint notation = "a decimal point, and commas between thousands"
)

// A cell with one of these errors holds data, though not in a form that can be read.
var (
	errComma = errors.New("is ambiguous: the comma could mark decimals or thousands; " +
		"write a point for decimals and nothing for thousands")
	errIPv6     = errors.New("is an IPv6 address, which is too wide for a number; give -type string")
	errTooLarge = errors.New("is too large for a float64")
)

// A cell with one of these errors holds no data.
var (
	errHexadecimal = errors.New("is not a decimal number; " +
		"if it is hexadecimal, write 0x before each key, or give -type string")
	errSeveral = errors.New("has several columns or groups of digits; " +
		"give -column for the first, or write plain digits for the second")
	errNoKey = errors.New("is not a decimal number, a time such as 2025-03-31 10:00:00, or an IPv4 address; " +
		"give -type string for words, or -layout for other times")
)

const exponentPattern = `([eE][-+]?\d+)?`

var (
	// commaInNumber matches any number with a comma, withComma one such as 1.204,5 whose comma marks
	// decimals, and withThousands one such as 1,204.5.
	commaInNumber = regexp.MustCompile(`^[-+]?[\d.\pZ]*,[\d,.]+` + exponentPattern + `$`)
	withComma     = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([.\pZ]\d{3})+),\d+` + exponentPattern + `$`)
	withThousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)

	hexDigits = regexp.MustCompile(`^[\da-fA-F]+$`)
	remark    = regexp.MustCompile(`\s+#(\D.*|$)`)
)

// parse returns the key that a cell holds. Its errors are worded to follow the cell's text in a sentence.
func (o Options) parse(cell string, settled notation) (value, error) {
	if o.Layout != "" {
		return parseInLayout(o.Layout, cell)
	}
	cell = strings.Replace(cell, "−", "-", 1) // the typographic minus
	if strings.Contains(cell, ",") && (withComma.MatchString(cell) || withThousands.MatchString(cell)) {
		return o.parseWithComma(cell, settled)
	}
	if v, ok := parseInteger(cell); ok {
		return v, nil
	}
	f, err := strconv.ParseFloat(cell, 64)
	if err == nil && !isGoLiteral(cell) {
		return value{kind: number, class: float, bits: math.Float64bits(f)}, nil
	}
	if math.IsInf(f, 0) {
		return value{}, errTooLarge
	}
	if v, ok := parseHexadecimal(cell); ok {
		return v, nil
	}
	if v, err := parseAddress(cell); !errors.Is(err, errNoKey) {
		return v, err
	}
	if v, err := parseTime(cell, settled); !errors.Is(err, errNoTime) {
		return v, err
	}
	return value{}, whyNoKey(cell)
}

// parseInteger reads a decimal integer, which may be written as 7.0.
func parseInteger(cell string) (value, bool) {
	whole, fraction, pointed := strings.Cut(cell, ".")
	if strings.Trim(fraction, "0") != "" || pointed && strings.HasPrefix(whole, "-0") { // -0.0 is a float
		return value{}, false
	}
	if i, err := strconv.ParseInt(whole, 10, 64); err == nil {
		return value{kind: number, class: signed, bits: uint64(i), pointed: pointed}, true
	}
	u, err := strconv.ParseUint(strings.TrimPrefix(whole, "+"), 10, 64)
	return value{kind: number, class: unsigned, bits: u, pointed: pointed}, err == nil
}

func parseHexadecimal(cell string) (value, bool) {
	digits, ok := strings.CutPrefix(strings.ToLower(cell), "0x")
	if !ok {
		return value{}, false
	}
	u, err := strconv.ParseUint(digits, 16, 64)
	v := value{kind: number, class: signed, bits: u, unusual: true}
	if u > math.MaxInt64 {
		v.class = unsigned
	}
	return v, err == nil
}

// parseAddress reads an IP address, or the first address of a range such as 192.0.2.0/24.
func parseAddress(cell string) (value, error) {
	v := value{kind: address, class: unsigned}
	a, _ := netip.ParseAddr(cell) // a is invalid after an error
	if network, err := netip.ParsePrefix(cell); err == nil {
		a = network.Masked().Addr()
		v.unusual = true
	}
	switch {
	case !a.IsValid():
		return value{}, errNoKey
	case !a.Is4():
		return value{}, errIPv6
	}
	v.bits = uint64(binary.BigEndian.Uint32(a.AsSlice()))
	return v, nil
}

// whyNoKey returns the error that is the most help for a cell that holds no key.
func whyNoKey(cell string) error {
	onlySpacedDigits := strings.ContainsAny(cell, " \u00a0\u202f") && !strings.ContainsFunc(cell, unicode.IsLetter)
	switch {
	case hexDigits.MatchString(cell):
		return errHexadecimal
	case strings.ContainsFunc(cell, unicode.IsDigit) && (strings.ContainsAny(cell, ",;|\t") || onlySpacedDigits):
		return errSeveral
	}
	return errNoKey
}

// parseWithComma is parse for a number whose comma marks decimals, thousands, or either.
func (o Options) parseWithComma(cell string, settled notation) (value, error) {
	decimal := withComma.MatchString(cell)
	thousands := withThousands.MatchString(cell)
	plain := strings.ReplaceAll(cell, ",", "")
	own := decimalPoint
	if !thousands || decimal && settled == decimalComma {
		ungrouped := strings.Join(strings.Fields(strings.ReplaceAll(cell, ".", "")), "")
		plain = strings.Replace(ungrouped, ",", ".", 1)
		own = decimalComma
	}
	v, err := o.parse(plain, settled)
	v.unusual = true
	v.undecided = decimal && thousands && settled == unsettled
	if !v.undecided {
		v.notation = own
	}
	return v, err
}

// kindOf returns the kind of the key in a cell, or "" if it has none.
func (o Options) kindOf(cell string) kind {
	if v, err := o.parse(cell, unsettled); err == nil {
		return v.kind
	}
	return ""
}

func (o Options) isKey(cell string) bool { return o.kindOf(cell) != "" }

func (o Options) isUsualKey(cell string) bool {
	v, err := o.parse(cell, unsettled)
	return err == nil && !v.unusual
}

// isData is like isKey, but also takes a key that cannot be read, such as an IPv6 address.
func (o Options) isData(cell string) bool {
	_, err := o.parse(cell, unsettled)
	return slices.Contains([]error{nil, errShortDate, errIPv6, errTooLarge}, err)
}

// stripRemark removes a comment from the end of a line.
func stripRemark(line string) string {
	if !strings.Contains(line, "#") {
		return line
	}
	return remark.ReplaceAllString(line, "")
}

// missingWords has the words for a missing value, in lower case. None has over four bytes.
var missingWords = []string{"", "na", "n/a", "#n/a", "<na>", "null", "none", "nil", "nat", `\n`, "-", "?"}

func isMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains(missingWords, strings.ToLower(cell))
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// unwrap removes the spaces, byte-order marks and pair of quotes around a cell or a line,
// and the empty columns after it.
func unwrap(text string) string {
	text = strings.TrimLeftFunc(text, isBlank)
	text = strings.TrimRightFunc(text, func(r rune) bool { return isBlank(r) || r == ',' || r == ';' })
	for _, quotes := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}} {
		rest, opens := strings.CutPrefix(text, quotes[0])
		inner, closes := strings.CutSuffix(rest, quotes[1])
		if opens && closes && !strings.Contains(inner, quotes[1]) {
			return strings.TrimFunc(inner, isBlank)
		}
	}
	return text
}

func unwrapAll(unwrapped, cells []string) []string {
	for _, cell := range cells {
		unwrapped = append(unwrapped, unwrap(cell))
	}
	return unwrapped
}

// filled returns the number of cells that are not empty.
func filled(cells []string) int {
	n := 0
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}
