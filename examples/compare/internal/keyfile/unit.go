package keyfile

import (
	"fmt"
	"math"
	"time"
)

// A Unit is what times count in. Other keys have the zero Unit.
type Unit struct {
	Name   string        // as NumPy writes it, such as "ns" or "10s"
	Length time.Duration // or 0 if no Duration holds it, as for a month or a picosecond
}

var npyLengths = map[string]time.Duration{
	"ns": time.Nanosecond,
	"us": time.Microsecond,
	"ms": time.Millisecond,
	"s":  time.Second,
	"m":  time.Minute,
	"h":  time.Hour,
	"D":  24 * time.Hour,
	"W":  7 * 24 * time.Hour,
}

// npyUnit returns a multiple of one of NumPy's base units.
func npyUnit(multiple int64, base string) Unit {
	u := Unit{Name: base}
	if multiple != 1 {
		u.Name = fmt.Sprint(multiple, base)
	}
	if length := npyLengths[base]; length > 0 && multiple <= int64(math.MaxInt64/length) {
		u.Length = time.Duration(multiple) * length
	}
	return u
}

// CountIn makes times count in another unit, in which each must be whole. It leaves other keys alone.
func (k *Keys) CountIn(unit Unit) error {
	if k.Unit == (Unit{}) || unit == (Unit{}) || k.Unit == unit {
		return nil
	}
	refuse := func(what string) error {
		return fmt.Errorf("%s in the unit %s cannot be counted in the unit of the keys, %s; save both in one unit",
			what, k.Unit.Name, unit.Name)
	}
	if k.Unit.Length == 0 || unit.Length == 0 {
		return refuse("times")
	}
	common := greatestCommonDivisor(k.Unit.Length, unit.Length)
	times := int64(k.Unit.Length / common)
	over := int64(unit.Length / common)
	at := k.at
	for i := range k.count {
		n := int64(at(i))
		if n%over != 0 || n/over*times/times != n/over { // the latter if it overflows
			return refuse(fmt.Sprint("time ", i+1))
		}
	}
	k.Unit = unit
	k.at = func(i int) uint64 { return uint64(int64(at(i)) / over * times) }
	return nil
}

func greatestCommonDivisor(a, b time.Duration) time.Duration {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
