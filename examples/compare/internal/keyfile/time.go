package keyfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A time is a date in one of dateLayouts, and then perhaps a clock in any unambiguous form.

// dateLayouts is in the notation of package time. The first usualLayouts are the usual ones.
var dateLayouts = []string{
	"2006-1-2", "2006/1/2",
	"2006.1.2", "2006-01",
	"2 Jan 2006", "2 January 2006", "2-Jan-2006", "2/Jan/2006",
	"Jan 2 2006", "Jan 2, 2006", "January 2 2006", "January 2, 2006",
	"1/2/2006", "1-2-2006", "1.2.2006",
	"2/1/2006", "2-1-2006", "2.1.2006",
}

const usualLayouts = 2

// layoutOrders has the layouts whose day and month may be mistaken for each other.
var layoutOrders = map[string]notation{
	"1/2/2006": monthFirst, "1-2-2006": monthFirst, "1.2.2006": monthFirst,
	"2/1/2006": dayFirst, "2-1-2006": dayFirst, "2.1.2006": dayFirst,
}

// The patterns that make up dateAndClock.
const (
	datePattern   = `(?P<date>.*?\d),?(?:[Tt:]|\s+)` // with what joins it to the clock
	clockPattern  = `(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?`
	halfPattern   = `\s*(?P<half>(?i)[AP]M)?`
	offsetPattern = `(?:UTC|GMT)?(?P<zoneHours>[-+]\d\d?):?(?P<zoneMinutes>\d\d)?(?: [A-Z]+)?`
	zonePattern   = `\s*(?:[Zz]|UTC|GMT|` + offsetPattern + `)?`
	yearPattern   = `(?P<year> \d{4})?` // which the program date prints last
)

var (
	dateAndClock = regexp.MustCompile(`^` + datePattern + clockPattern + halfPattern + zonePattern + yearPattern + `$`)
	hasYear      = regexp.MustCompile(`\d{4}`)
	weekday      = regexp.MustCompile(`^(?i)(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +`)
	isoWeek      = regexp.MustCompile(`^(?P<year>\d{4})-W(?P<week>\d\d)(?:-(?P<day>[1-7]))?$`)
	looksDate    = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})$`)
	shortDate    = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.]\d\d($|[ T,])`)
	offsetLayout = regexp.MustCompile(`[-Z]07`)

	errNoTime      = errors.New("is no time")
	errNoSuchTime  = errors.New("is not a time that exists")
	errDayAndMonth = errors.New("is a date whose day and month are ambiguous, and no other settles them; " +
		"give -layout, as 01/02/2006 for month first or 02/01/2006 for day first")
	errShortDate = errors.New("is a date whose year, day and month are ambiguous; " +
		"give its -layout, such as 01/02/06 for month, day and year")
	errZoneName = errors.New("has a zone whose name does not tell its offset to -layout; write the zone as in +03:00")
)

// longestTime is more bytes than any time without a layout has.
const longestTime = 80

// A match is what the named groups of a regular expression have matched. Groups is nil for no match.
type match struct {
	pattern *regexp.Regexp
	groups  []string
}

func matchNamed(pattern *regexp.Regexp, text string) match {
	return match{pattern, pattern.FindStringSubmatch(text)}
}

func (m match) group(name string) string { return m.groups[m.pattern.SubexpIndex(name)] }

// number returns a group of digits, or 0 if the group is absent.
func (m match) number(name string) int {
	n, _ := strconv.Atoi(m.group(name))
	return n
}

func timeValue(t time.Time) value {
	return value{kind: instant, class: signed, bits: uint64(t.Unix()), nanos: t.Nanosecond()}
}

// parseInLayout is parseTime for a layout that the user has given.
func parseInLayout(layout, cell string) (value, error) {
	// Package time ignores an offset beside the name UTC, and takes one after GMT for part of the name.
	// So where the layout has an offset, those names are matched as plain text.
	hasOffset := offsetLayout.MatchString(layout)
	exact := layout
	for _, name := range []string{"UTC", "GMT"} {
		if hasOffset && strings.Contains(cell, name) {
			exact = strings.Replace(layout, "MST", name, 1)
		}
	}
	t, err := time.ParseInLocation(exact, cell, time.UTC)
	if err != nil {
		return value{}, fmt.Errorf("is not a time in the layout %q", layout)
	}
	// Package time does not apply the offset of a zone that is given by its name alone, even GMT+3.
	zone, _ := t.Zone()
	if !hasOffset && zone != "" && zone != "UTC" && zone != "GMT" {
		return value{}, errZoneName
	}
	return timeValue(t), nil
}

// parseTime returns the time in a cell, or errNoTime if the cell does not look like one. If the
// order of its day and month matters and is not given, the value is undecided.
func parseTime(cell string, order notation) (value, error) {
	if !hasYear.MatchString(cell) && shortDate.MatchString(cell) {
		return value{}, errShortDate
	}
	if !hasYear.MatchString(cell) || len(cell) > longestTime {
		return value{}, errNoTime
	}
	m := matchNamed(dateAndClock, cell)
	if m.groups == nil {
		return parseDate(cell, 0, order)
	}
	clock, err := parseClock(m)
	if err != nil {
		return value{}, err
	}
	v, err := parseDate(m.group("date")+m.group("year"), clock, order)
	v.unusual = v.unusual || m.group("half") != "" || strings.Contains(cell, ",")
	return v, err
}

// parseDate returns the start of a date, plus clock.
func parseDate(date string, clock time.Duration, order notation) (value, error) {
	date = weekday.ReplaceAllString(date, "")
	var v value
	if day, ok := parseWeek(date); ok {
		v = timeValue(day.Add(clock))
		v.unusual = true
		return v, nil
	}
	for i, layout := range dateLayouts {
		own := layoutOrders[layout]
		day, err := time.Parse(layout, date)
		if err != nil || own != unsettled && order != unsettled && own != order {
			continue
		}
		if v.kind != "" { // both orders fit
			v.undecided = timeValue(day.Add(clock)).bits != v.bits
			v.notation = unsettled
			return v, nil
		}
		v = timeValue(day.Add(clock))
		v.notation = own
		v.unusual = i >= usualLayouts
		if own == unsettled {
			return v, nil
		}
	}
	switch {
	case v.kind != "":
		return v, nil
	case !looksDate.MatchString(date):
		return v, errNoTime
	case order != unsettled:
		return v, fmt.Errorf("%w with %s, as a row above has it", errNoSuchTime, order)
	}
	return v, errNoSuchTime
}

// parseClock returns the time of day in UTC, from a match of dateAndClock.
func parseClock(m match) (time.Duration, error) {
	hour := m.number("hour")
	minute := m.number("minute")
	second := m.number("second")
	half := strings.ToUpper(m.group("half"))
	if hour > 23 || half != "" && hour > 12 || minute > 59 || second > 60 {
		return 0, errNoSuchTime
	}
	switch half {
	case "AM":
		hour %= 12
	case "PM":
		hour = hour%12 + 12
	}
	zoneHours := m.number("zoneHours")
	zoneMinutes := m.number("zoneMinutes")
	if zoneHours < -23 || zoneHours > 23 || zoneMinutes > 59 {
		return 0, errNoSuchTime
	}
	if strings.HasPrefix(m.group("zoneHours"), "-") {
		zoneMinutes = -zoneMinutes
	}
	nanos, _ := strconv.Atoi((m.group("fraction") + "000000000")[:9]) // these are digits
	seconds := (hour-zoneHours)*3600 + (minute-zoneMinutes)*60 + second
	return time.Duration(seconds)*time.Second + time.Duration(nanos), nil
}

// parseWeek returns the day of a date such as 2011-W22, for which package time has no layout.
func parseWeek(date string) (day time.Time, ok bool) {
	m := matchNamed(isoWeek, date)
	if m.groups == nil {
		return day, false
	}
	week := m.number("week")
	inWeekOne := time.Date(m.number("year"), time.January, 4, 0, 0, 0, 0, time.UTC)
	sinceMonday := (int(inWeekOne.Weekday()) + 6) % 7
	day = inWeekOne.AddDate(0, 0, 7*(week-1)-sinceMonday+max(m.number("day"), 1)-1)
	_, got := day.ISOWeek()
	return day, got == week
}
