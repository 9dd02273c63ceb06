package main

import (
	"net/netip"
	"testing"

	"github.com/stretchr/testify/require"
)

func Example() {
	main()
	// Output:
	// 192.0.2.0 is in office
	// 192.0.2.128 is in no range
	// ::ffff:198.51.100.9 is in lab
	// 2001:db8::1ff%eth0 is in servers
	// 2001:db8::200 is in no range
	// ::1 is in reserved
}

func TestBadSpansAreRefused(t *testing.T) {
	addr := netip.MustParseAddr
	for want, ranges := range map[string][]addressRange{
		"b overlaps a":           {{addr("10.0.0.0"), addr("10.0.0.9"), "a"}, {addr("::ffff:10.0.0.9"), addr("10.0.1.0"), "b"}},
		"no range of one family": {{addr("10.0.0.0"), addr("2001:db8::"), "a"}},
		"::2 to ::1 is no range": {{addr("::2"), addr("::1"), "a"}},
	} {
		_, err := newTable(ranges)
		require.ErrorContains(t, err, want)
	}
}
