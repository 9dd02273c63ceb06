package keyfile

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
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

	negative, pointed bool // whether any integer is
	// Floats that were written with more digits than a float64 keeps have a hash of those
	// here, and the others 0. It ends after the last one that has.
	long []uint64

	// Times count nanoseconds until one is out of their range, and then microseconds.
	micros, rounded bool

	strings []string // in place of the keys, if the options ask for them

	// Until a date settles the order of days and months, those that are in doubt wait, and so
	// do the cells after them.
	order   dateOrder
	waiting []entry

	unusual bool // whether the first key is

	held  []entry // the keys of the last rows, if those look like comments or totals
	place string  // what an error counts

	missing, comments, blanks, headers, kept int
}

// An entry is a cell, and the number of its line.
type entry struct {
	place int
	cell  string
}

// addRow takes the chosen cell of a row, or counts the row as skipped.
func (c *column) addRow(t *table, r row) error {
	if t.isJSON {
		return c.add(r.line, r.cells[0])
	}
	if t.separator == 0 && !c.Strings {
		r.cells[0] = stripRemark(r.cells[0])
	}
	cells := unwrapAll(r.cells)
	switch most := max(t.width, len(t.titles)); {
	case strings.Join(r.cells, "") == "" || filled(cells) == 0 && !c.Strings:
		return c.skip(&c.blanks)
	case t.verbatim:
	case len(cells) > 1 && slices.Equal(cells, t.titles):
		return c.skip(&c.comments)
	case t.isNote(cells) && (!c.Strings || isComment(cells[0]) && (len(cells) != t.width || t.width == 1) || decoration.MatchString(strings.Join(cells, "|"))):
		// A row that has a key is data after all, unless it is at the end, as a total is.
		if c.Strings || t.chosen >= len(cells) || len(cells) != t.width || !c.isKey(cells[t.chosen]) || len(c.held) == maxLinesAbove {
			return c.skip(&c.comments)
		}
		c.held = append(c.held, entry{r.line, cells[t.chosen]})
		return nil
	case len(cells) > most && filled(cells[most:]) > 0:
		return fmt.Errorf("line %d: %d cells, where the table has %d; put quotes around a cell that holds %q", r.line, len(cells), most, t.separator)
	}
	if t.chosen >= len(cells) {
		return c.skip(&c.missing)
	}
	for _, e := range c.held {
		if err := c.add(e.place, e.cell); err != nil {
			return err
		}
	}
	c.kept, c.held = c.kept+len(c.held), nil
	if c.Strings && !(t.padded && t.separator == '|') { // a table drawn with bars pads its cells
		return c.add(r.line, r.cells[t.chosen])
	}
	return c.add(r.line, cells[t.chosen])
}

// add takes a cell from a line.
func (c *column) add(place int, cell string) error {
	if c.Strings && cell == "" || !c.Strings && (isMissing(cell) || c.kind != number && c.kind != "" && strings.EqualFold(cell, "nan")) {
		return c.skip(&c.missing)
	}
	if limit := c.limit(maxTextKeys); len(c.keys)+len(c.waiting)+len(c.strings) == limit {
		return fmt.Errorf("more keys than the limit of %d; raise that with -max-keys", limit)
	}
	if c.Strings {
		c.strings = append(c.strings, strings.Clone(cell))
		return nil
	}
	v, err := c.parse(cell, c.order)
	if err == nil && c.kind != "" && v.kind != c.kind {
		err = c.startAgain(v)
	}
	if err != nil {
		return fmt.Errorf("%s %d: %.40q %w", c.place, place, cell, err)
	}
	if c.kind == "" {
		c.kind, c.unusual = v.kind, v.unusual
	}
	if v.order != anyOrder && c.order == anyOrder {
		waiting := c.waiting
		c.order, c.waiting = v.order, nil
		c.Notef("took the dates as %s, as %s %d has it", c.order, c.place, place)
		for _, e := range waiting {
			if err := c.add(e.place, e.cell); err != nil {
				return err
			}
		}
	}
	if v.undecided || c.waiting != nil {
		c.waiting = append(c.waiting, entry{place, strings.Clone(cell)})
		return nil
	}

	switch c.class = cmp.Or(c.class, v.class); v.kind {
	case instant:
		c.addTime(time.Unix(int64(v.bits), int64(v.nanos)))
	case number:
		c.addNumber(v, cell)
	default:
		c.keys = append(c.keys, v.bits)
	}
	return nil
}

// startAgain drops the keys before one of another kind, if they were NaNs that marked missing
// values, or one title such as a date in words.
func (c *column) startAgain(v value) error {
	switch {
	case c.class == float && !slices.ContainsFunc(c.keys, func(bits uint64) bool { return !math.IsNaN(math.Float64frombits(bits)) }):
		c.missing += len(c.keys)
	case c.unusual && len(c.keys)+len(c.waiting) == 1:
		c.headers++
	default:
		return fmt.Errorf("is %s, but the key before it is %s", v.kind, c.kind)
	}
	*c = column{Options: c.Options, place: c.place, held: c.held, missing: c.missing, comments: c.comments, blanks: c.blanks, headers: c.headers}
	return nil
}

// skip counts a line without a key. An endless stream of those must end too.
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
	c.keys, c.rounded = append(c.keys, uint64(count)), c.rounded || t.Nanosecond()%1000 != 0
}

func (c *column) addNumber(v value, text string) {
	c.pointed, c.negative = c.pointed || v.pointed, c.negative || v.class == signed && int64(v.bits) < 0
	if c.class != float && (v.class == float || c.negative && (v.class == unsigned || c.class == unsigned)) {
		c.toFloats()
	} else if c.class == signed {
		c.class = v.class
	}
	if c.class == float {
		c.addFloat(v.class, v.bits, text)
	} else {
		c.keys = append(c.keys, v.bits)
	}
}

func (c *column) toFloats() {
	integers, from := c.keys, c.class
	c.keys, c.class = c.keys[:0], float
	for _, bits := range integers {
		c.addFloat(from, bits, from.format(bits))
	}
}

var seed = maphash.MakeSeed()

func (c *column) addFloat(from class, bits uint64, text string) {
	key, _ := convert[float64](from, bits) // rounding is allowed: finish reports any keys that become equal
	// A normal float64 tells apart all numbers of up to 15 digits.
	if tiny := math.Abs(key) < 0x1p-1022; tiny || len(text) > 15 {
		mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
		if digits := strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-−0"); len(digits) > 15 || tiny && digits != "" {
			c.long = append(append(c.long, make([]uint64, len(c.keys)-len(c.long))...), maphash.String(seed, digits))
		}
	}
	c.keys = append(c.keys, math.Float64bits(key))
}

// merged returns how many distinct numbers now equal another.
func (c *column) merged() (n int) {
	if len(c.long) == 0 {
		return 0
	}
	pairs := make([][2]uint64, len(c.keys))
	for i, bits := range c.keys {
		if bits<<1 != 0 { // the two zeros are equal
			pairs[i][0] = bits
		}
		if i < len(c.long) {
			pairs[i][1] = c.long[i]
		}
	}
	slices.SortFunc(pairs, func(a, b [2]uint64) int { return slices.Compare(a[:], b[:]) })
	pairs = slices.Compact(pairs)
	for i, p := range pairs {
		if i > 0 && pairs[i-1][0] == p[0] || i+1 < len(pairs) && pairs[i+1][0] == p[0] {
			n++
		}
	}
	return n
}

var skipReasons = []string{"header line(s) above the keys", "blank line(s)", "missing value(s)", "comment, total or footer line(s)"}

// finish returns the keys, and says what became of them.
func (c *column) finish() (*Keys, error) {
	switch {
	case c.waiting != nil:
		return nil, fmt.Errorf("%s %d: %.40q is a date whose day and month are ambiguous, and no other settles them; give -layout, as 01/02/2006 for month first or 02/01/2006 for day first",
			c.place, c.waiting[0].place, c.waiting[0].cell)
	case c.Strings && len(c.strings) == 0:
		return nil, errors.New("no keys")
	case !c.Strings && len(c.keys) == 0:
		return nil, errNoNumbers
	}
	for i, n := range []int{c.headers, c.blanks, c.missing, c.comments + len(c.held)} {
		if n > 0 {
			c.Notef("skipped %d %s", n, skipReasons[i])
		}
	}
	if c.kept > 0 {
		c.Notef("kept %d row(s) that start as a comment or a total does, since they hold keys and others follow", c.kept)
	}
	// Integers written as 7.0 are floats, unless that would change one.
	if c.pointed && c.class != float && !slices.ContainsFunc(c.keys, func(bits uint64) bool {
		_, ok := convert[float64](c.class, bits)
		return !ok
	}) {
		c.toFloats()
	}
	if n := c.merged(); n > 0 {
		c.Notef("%d distinct numbers became equal to another as float64, the only type that holds them all", n)
	}

	if c.Strings {
		return &Keys{Type: "string", Strings: c.strings}, nil
	}
	k := inMemory(keyType{c.class, 8}, c.keys)
	switch c.kind {
	case address:
		k.Type = "uint32"
	case instant:
		if k.Unit = "nanoseconds"; c.micros {
			k.Unit = "microseconds"
		}
		c.Notef("the times are Unix %s; those without a zone are taken as UTC", k.Unit)
		if c.micros && c.rounded {
			c.Notef("some lost their nanoseconds, which an int64 can count only from 1678 to 2262")
		}
	}
	return k, nil
}
