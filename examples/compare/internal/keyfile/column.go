package keyfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// A column gathers the keys of a text, in the first class that holds them all.
type column struct {
	Options
	kind  kind
	class class
	keys  []uint64

	negative, pointed bool // whether any integer is negative; whether any is written as in 7.0

	long []uint64 // hashIfLong of each key, if the keys are floats

	// Times count nanoseconds until one is out of their range, and then microseconds.
	micros bool

	strings []string // in place of the keys, if the options ask for them

	// A cell such as 1,000 can be read in two ways. That cell and all later ones stay in waiting until some
	// cell settles the notation.
	notation notation
	waiting  []entry
	points   bool // whether any number has a point and no comma

	counted string // what an error counts: lines, or values

	missing, comments, blanks, headers int // lines that were skipped
	doubtful                           int // rows that were taken, although they may not be data
}

// An entry is a cell, and the number of its line.
type entry struct {
	line int
	cell string
}

// add takes a cell from a line.
func (c *column) add(line int, cell string) error {
	if c.isMissing(cell) {
		return c.skip(&c.missing)
	}
	if limit := c.limit(maxTextKeys); len(c.keys)+len(c.waiting)+len(c.strings) == limit {
		return fmt.Errorf("more keys than the limit of %d; raise that with -max-keys", limit)
	}
	if c.Strings {
		c.strings = append(c.strings, strings.Clone(cell))
		return nil
	}
	v, err := c.parse(cell, c.notation)
	if err == nil {
		err = c.settle(v, line, cell)
	}
	if err != nil {
		return c.cellError(entry{line, cell}, err)
	}
	if err := c.addWaiting(); err != nil {
		return err
	}
	if v.undecided || c.waiting != nil {
		c.waiting = append(c.waiting, entry{line, strings.Clone(cell)})
		return nil
	}
	c.class = cmp.Or(c.class, v.class)
	switch v.kind {
	case instant:
		c.addTime(time.Unix(int64(v.bits), int64(v.nanos)))
	case number:
		c.addNumber(v, cell)
	default:
		c.keys = append(c.keys, v.bits)
	}
	return nil
}

// isMissing reports whether a cell marks a missing value. Among times or addresses, so does NaN.
func (c *column) isMissing(cell string) bool {
	if c.Strings {
		return cell == ""
	}
	return isMissing(cell) || c.kind != number && c.kind != "" && strings.EqualFold(cell, "nan")
}

func (c *column) cellError(e entry, err error) error {
	return fmt.Errorf("%s %d: %.40q %w", c.counted, e.line, e.cell, err)
}

// addWaiting adds the cells that wait, once the notation is settled.
func (c *column) addWaiting() error {
	if c.notation == unsettled {
		return nil
	}
	waiting := c.waiting
	c.waiting = nil
	for _, e := range waiting {
		if err := c.add(e.line, e.cell); err != nil {
			return err
		}
	}
	return nil
}

// settle takes the kind and the notation of the column from v, and returns an error if v disagrees with them.
func (c *column) settle(v value, line int, cell string) error {
	if c.kind != "" && v.kind != c.kind {
		if !c.hasOnlyNaNs() {
			return fmt.Errorf("is %s, but the key before it is %s", v.kind, c.kind)
		}
		// The NaNs marked missing values.
		c.missing += len(c.keys)
		c.keys, c.long = nil, nil
		c.class = ""
	}
	c.kind = v.kind
	_, fraction, pointed := strings.Cut(cell, ".")
	if pointed && v.kind == number && !v.unusual {
		c.points = true
		if len(fraction) != 3 { // 1.500 may be a thousand and a half
			v.notation = decimalPoint
		}
	}
	if c.notation == unsettled && v.notation != unsettled {
		c.notation = v.notation
		if v.unusual || c.waiting != nil {
			c.Notef("read the keys with %s, as %s %d has it", c.notation, c.counted, line)
		}
	}
	disagrees := v.notation != unsettled && v.notation != c.notation || c.points && c.notation == decimalComma
	if v.kind == number && disagrees {
		return errComma
	}
	return nil
}

func (c *column) hasOnlyNaNs() bool {
	isNumber := func(bits uint64) bool { return !math.IsNaN(math.Float64frombits(bits)) }
	return c.class == float && c.waiting == nil && !slices.ContainsFunc(c.keys, isNumber)
}

// skip counts a line without a key. It limits such lines too, so that an endless stream of them ends in an
// error.
func (c *column) skip(count *int) error {
	*count++
	if limit := max(c.limit(maxTextKeys), maxTextKeys); c.missing+c.comments+c.blanks > limit {
		return fmt.Errorf("more lines without a key than the limit of %d; raise that with -max-keys", limit)
	}
	return nil
}

var earliest, latest = time.Unix(0, math.MinInt64), time.Unix(0, math.MaxInt64)

func (c *column) addTime(t time.Time) {
	if !c.micros && (t.Before(earliest) || t.After(latest)) {
		c.micros = true
		for i, nanos := range c.keys {
			c.keys[i] = uint64(time.Unix(0, int64(nanos)).UnixMicro())
		}
	}
	count := t.UnixNano()
	if c.micros {
		count = t.UnixMicro()
	}
	c.keys = append(c.keys, uint64(count))
}

// finish returns the keys, and notes what was skipped or changed.
func (c *column) finish() (*Keys, error) {
	switch {
	case c.waiting != nil && c.kind == number:
		return nil, c.cellError(c.waiting[0], errComma)
	case c.waiting != nil:
		return nil, c.cellError(c.waiting[0], errDayAndMonth)
	case c.Strings && len(c.strings) == 0:
		return nil, errors.New("no keys")
	case !c.Strings && len(c.keys) == 0:
		return nil, errNoNumbers
	}
	c.noteCounts()
	if c.Strings {
		return &Keys{Type: "string", Strings: c.strings}, nil
	}
	c.finishNumbers()
	k := &Keys{
		Type:  keyType{c.class, 8}.String(),
		class: c.class,
		count: len(c.keys),
		at:    func(i int) uint64 { return c.keys[i] },
	}
	const zones = "those without a zone are taken as UTC"
	switch {
	case c.kind == address:
		k.Type = "uint32"
	case c.micros:
		k.Unit = Unit{"us", time.Microsecond}
		c.Notef("the times are Unix microseconds, and have lost any nanoseconds, "+
			"since one is outside 1678 to 2262; %s", zones)
	case c.kind == instant:
		k.Unit = Unit{"ns", time.Nanosecond}
		c.Notef("the times are Unix nanoseconds; %s", zones)
	}
	return k, nil
}

// noteCounts accounts for the lines that gave no key.
func (c *column) noteCounts() {
	note := func(format string, n int) {
		if n > 0 {
			c.Notef(format, n)
		}
	}
	note("skipped %d header line(s) above the keys", c.headers)
	note("skipped %d blank line(s)", c.blanks)
	note("skipped %d missing value(s)", c.missing)
	note("skipped %d comment, total or footer line(s)", c.comments)
	note("kept %d row(s) that look like a comment, a total or a footer, or whose cells may have shifted", c.doubtful)
	if c.Lines.Last != endOfText {
		note("read nothing below line %d", c.Lines.Last)
	}
}
