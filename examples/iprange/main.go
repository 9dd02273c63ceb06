// Iprange finds the range that holds an IPv4 or IPv6 address.
package main

import (
	"fmt"
	"log"
	"net/netip"
	"slices"

	"github.com/hybridsearch/hybridsearch"
)

// A span is the addresses from first to last, both of one family.
type span struct {
	first, last netip.Addr
	name        string
}

// A table holds spans that do not overlap. It keeps the two families apart, since IPv6 spans
// such as ::/8 cover the 16-byte forms of all IPv4 addresses.
type table map[int]*family // by the bytes in an address

type family struct {
	spans  []span
	firsts []byte // the first address of each span
}

// plain returns an address without its zone, and as IPv4 if it maps one.
func plain(a netip.Addr) netip.Addr { return a.Unmap().WithZone("") }

func newTable(spans []span) (table, error) {
	spans = slices.Clone(spans)
	for i, s := range spans {
		spans[i].first, spans[i].last = plain(s.first), plain(s.last)
	}
	slices.SortFunc(spans, func(a, b span) int { return a.first.Compare(b.first) })
	t := table{4: {}, 16: {}}
	for i, s := range spans {
		switch {
		case !s.first.IsValid() || s.first.BitLen() != s.last.BitLen() || s.last.Less(s.first):
			return nil, fmt.Errorf("%s: %v to %v is no range of one family", s.name, s.first, s.last)
		case i > 0 && !spans[i-1].last.Less(s.first):
			return nil, fmt.Errorf("%s overlaps %s", s.name, spans[i-1].name)
		}
		f := t[s.first.BitLen()/8]
		f.spans = append(f.spans, s)
		f.firsts = append(f.firsts, s.first.AsSlice()...)
	}
	return t, nil
}

// find returns the span that holds a, if there is one.
func (t table) find(a netip.Addr) (span, bool) {
	a = plain(a)
	if !a.IsValid() {
		return span{}, false
	}
	// Only the last span that starts at or before a can hold it.
	key := a.AsSlice()
	f := t[len(key)]
	i := hybridsearch.UpperBoundBytes(f.firsts, len(key), key) - 1
	if i < 0 || f.spans[i].last.Less(a) {
		return span{}, false
	}
	return f.spans[i], true
}

func main() {
	addr := netip.MustParseAddr
	t, err := newTable([]span{
		{addr("::"), addr("ff:ffff:ffff:ffff:ffff:ffff:ffff:ffff"), "reserved"},
		{addr("2001:db8::"), addr("2001:db8::ff"), "routers"},
		{addr("2001:db8::100"), addr("2001:db8::1ff"), "servers"},
		{addr("192.0.2.0"), addr("192.0.2.127"), "office"},
		{addr("198.51.100.0"), addr("198.51.100.255"), "lab"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"192.0.2.0", "192.0.2.128", "::ffff:198.51.100.9", "2001:db8::1ff%eth0", "2001:db8::200", "::1"} {
		if s, ok := t.find(addr(text)); ok {
			fmt.Println(text, "is in", s.name)
		} else {
			fmt.Println(text, "is in no range")
		}
	}
}
