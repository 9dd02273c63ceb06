// Iprange finds the range that holds an IPv4 or IPv6 address.
package main

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/hybridsearch/hybridsearch"
)

// A span is the addresses from first to last, both of one family.
type span struct {
	first, last netip.Addr
	name        string
}

// A table holds spans that do not overlap. Both families share it, since the 16-byte form
// of an IPv4 address is the IPv6 address that maps it.
type table struct {
	spans  []span
	firsts []byte // 16 bytes for each span
}

// key returns the form in which a table compares addresses. It has no zone.
func key(a netip.Addr) netip.Addr { return netip.AddrFrom16(a.As16()) }

func newTable(spans []span) table {
	t := table{spans: slices.Clone(spans)}
	slices.SortFunc(t.spans, func(a, b span) int { return key(a.first).Compare(key(b.first)) })
	for _, s := range t.spans {
		t.firsts = append(t.firsts, key(s.first).AsSlice()...)
	}
	return t
}

// find returns the span that holds a, if there is one.
func (t table) find(a netip.Addr) (span, bool) {
	// Only the last span that starts at or before a can hold it.
	wide := a.As16()
	i := hybridsearch.UpperBoundBytes(t.firsts, len(wide), wide[:]) - 1
	if !a.IsValid() || i < 0 || key(t.spans[i].last).Less(key(a)) {
		return span{}, false
	}
	return t.spans[i], true
}

func main() {
	addr := netip.MustParseAddr
	t := newTable([]span{
		{addr("2001:db8::"), addr("2001:db8::ff"), "routers"},
		{addr("2001:db8::100"), addr("2001:db8::1ff"), "servers"},
		{addr("192.0.2.0"), addr("192.0.2.127"), "office"},
		{addr("198.51.100.0"), addr("198.51.100.255"), "lab"},
	})
	for _, text := range []string{"192.0.2.0", "192.0.2.128", "::ffff:198.51.100.9", "2001:db8::1ff%eth0", "2001:db8::200", "::1"} {
		if s, ok := t.find(addr(text)); ok {
			fmt.Println(text, "is in", s.name)
		} else {
			fmt.Println(text, "is in no range")
		}
	}
}
