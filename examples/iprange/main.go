// Iprange finds the range that holds an IPv4 or IPv6 address.
package main

import (
	"fmt"
	"log"
	"net/netip"
	"slices"

	"github.com/hybridsearch/hybridsearch"
)

// An addressRange holds the addresses from first to last, both of one family.
type addressRange struct {
	first, last netip.Addr
	name        string
}

// A table holds ranges that do not overlap. It keeps the two families apart, since IPv6 ranges
// such as ::/8 cover the 16-byte forms of all IPv4 addresses.
type table map[int]*family // by the bytes in an address

type family struct {
	ranges []addressRange
	firsts []byte // the first address of each addressRange
}

// plain returns an address without its zone, and as IPv4 if it maps one.
func plain(a netip.Addr) netip.Addr { return a.Unmap().WithZone("") }

func newTable(ranges []addressRange) (table, error) {
	ranges = slices.Clone(ranges)
	for i, s := range ranges {
		ranges[i].first = plain(s.first)
		ranges[i].last = plain(s.last)
	}
	slices.SortFunc(ranges, func(a, b addressRange) int { return a.first.Compare(b.first) })
	t := table{4: {}, 16: {}}
	for i, s := range ranges {
		switch {
		case !s.first.IsValid() || s.first.BitLen() != s.last.BitLen() || s.last.Less(s.first):
			return nil, fmt.Errorf("%s: %v to %v is no range of one family", s.name, s.first, s.last)
		case i > 0 && !ranges[i-1].last.Less(s.first):
			return nil, fmt.Errorf("%s overlaps %s", s.name, ranges[i-1].name)
		}
		f := t[s.first.BitLen()/8]
		f.ranges = append(f.ranges, s)
		f.firsts = append(f.firsts, s.first.AsSlice()...)
	}
	return t, nil
}

// find returns the addressRange that holds a, if there is one.
func (t table) find(a netip.Addr) (addressRange, bool) {
	a = plain(a)
	if !a.IsValid() {
		return addressRange{}, false
	}
	// Only the last addressRange that starts at or before a can hold it.
	key := a.AsSlice()
	f := t[len(key)]
	i := hybridsearch.UpperBoundBytes(f.firsts, len(key), key) - 1
	if i < 0 || f.ranges[i].last.Less(a) {
		return addressRange{}, false
	}
	return f.ranges[i], true
}

func main() {
	addr := netip.MustParseAddr
	t, err := newTable([]addressRange{
		{addr("::"), addr("ff:ffff:ffff:ffff:ffff:ffff:ffff:ffff"), "reserved"},
		{addr("2001:db8::"), addr("2001:db8::ff"), "routers"},
		{addr("2001:db8::100"), addr("2001:db8::1ff"), "servers"},
		{addr("192.0.2.0"), addr("192.0.2.127"), "office"},
		{addr("198.51.100.0"), addr("198.51.100.255"), "lab"},
	})
	if err != nil {
		log.Fatal(err)
	}
	lookups := []string{"192.0.2.0", "192.0.2.128", "::ffff:198.51.100.9", "2001:db8::1ff%eth0", "2001:db8::200", "::1"}
	for _, text := range lookups {
		if s, ok := t.find(addr(text)); ok {
			fmt.Println(text, "is in", s.name)
		} else {
			fmt.Println(text, "is in no range")
		}
	}
}
