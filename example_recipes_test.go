package hybridsearch_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"net/netip"
	"time"

	"github.com/hybridsearch/hybridsearch"
)

// An as-of join gives each trade the last quote at or before it, unless that quote is too old. If the trades
// ascend too, the batch is one walk through both.
func ExampleUpperBoundBatch_asOfJoin() {
	const s, tolerance = time.Second, 3 * time.Second
	quotes, prices := []time.Duration{-2 * s, 5 * s, 5 * s, 20 * s}, []float64{99.5, 99.75, 100, 101}
	trades := []time.Duration{-3 * s, -2 * s, 8 * s, 9 * s, 21 * s}

	for j, i := range hybridsearch.UpperBoundBatch(nil, quotes, trades) {
		// As unsigned numbers, two times cannot be too far apart to subtract.
		if i == 0 || uint64(trades[j])-uint64(quotes[i-1]) > uint64(tolerance) {
			fmt.Printf("%v: no recent quote\n", trades[j])
		} else {
			fmt.Printf("%v: %.2f, from %v\n", trades[j], prices[i-1], quotes[i-1])
		}
	}
	// Output:
	// -3s: no recent quote
	// -2s: 99.50, from -2s
	// 8s: 100.00, from 5s
	// 9s: no recent quote
	// 21s: 101.00, from 20s
}

// A histogram has a bin from each edge up to, but not at, the next. As in NumPy, the last bin also holds its
// upper edge. That case and NaN are easy to miss.
func ExampleUpperBoundBatch_histogram() {
	edges := []float64{0, 50, 80, 100}
	values := []float64{0, 12.5, 50, 79.9, 80, 100, 100, 101, -3, math.NaN()}

	bins := make([]int, len(edges)-1)
	var below, above, missing int
	// Each answer is how many edges are at or below the value.
	for j, i := range hybridsearch.UpperBoundBatch(nil, edges, values) {
		switch v := values[j]; {
		case math.IsNaN(v): // a NaN is less than every edge, so it would pass for a low value
			missing++
		case i == 0:
			below++
		case i < len(edges):
			bins[i-1]++
		case v == edges[len(edges)-1]:
			bins[len(bins)-1]++
		default:
			above++
		}
	}
	fmt.Println(bins, "below:", below, "above:", above, "missing:", missing)
	// Output:
	// [2 2 3] below: 1 above: 1 missing: 1
}

// A time series is searched for a window of time, and for the value as of a moment. Unix nanoseconds hold only
// the years 1678 to 2262, and outside them UnixNano wraps around, so the times that are sought need a check.
func ExampleSearchField_timeSeries() {
	type sample struct {
		At      int64 // Unix nanoseconds
		Celsius float64
	}
	noon := time.Date(2025, time.June, 1, 12, 0, 0, 0, time.UTC)
	var samples []sample
	for i := range 6 {
		samples = append(samples, sample{noon.Add(time.Duration(i) * 5 * time.Minute).UnixNano(), 20 + float64(i)/4})
	}

	// before returns how many samples were taken before t.
	before := func(t time.Time) int {
		switch {
		case t.Before(time.Unix(0, math.MinInt64)):
			return 0
		case t.After(time.Unix(0, math.MaxInt64)):
			return len(samples)
		}
		i, _ := hybridsearch.SearchField(samples, t.UnixNano(), func(s *sample) *int64 { return &s.At })
		return i
	}
	year := func(y int) time.Time { return time.Date(y, time.January, 1, 0, 0, 0, 0, time.UTC) }

	for _, window := range [][2]time.Time{
		{noon.Add(10 * time.Minute), noon.Add(25 * time.Minute)},
		{year(1600), year(9999)},
		{{}, year(1600)},
		{year(2400), year(9999)},
	} {
		fmt.Println(len(samples[before(window[0]):before(window[1])]), "samples")
	}

	for _, t := range []time.Time{year(1600), noon.Add(-time.Minute), noon, noon.Add(13 * time.Minute), year(9999)} {
		if i := before(t.Add(time.Nanosecond)); i > 0 {
			fmt.Println("as of", t.Format("2006 15:04:"), samples[i-1].Celsius)
		} else {
			fmt.Println("as of", t.Format("2006 15:04:"), "no sample yet")
		}
	}
	// Output:
	// 3 samples
	// 6 samples
	// 0 samples
	// 0 samples
	// as of 1600 00:00: no sample yet
	// as of 2025 11:59: no sample yet
	// as of 2025 12:00: 20
	// as of 2025 12:13: 20.5
	// as of 9999 00:00: 21.25
}

// An Index takes numbers. For keys of 16 bytes, such as UUIDs and IPv6 addresses, index their first 8 bytes, and
// settle ties from there with SearchBytesHint. Beside the keys, that takes about 9 bytes for each.
func ExampleNewIndex_wideKeys() {
	const size = 16
	var records []byte
	var prefixes []uint64
	for _, text := range []string{"2001:db8::1", "2001:db8::100", "2001:db8::200", "2001:db8:7::1"} {
		key := netip.MustParseAddr(text).AsSlice()
		records = append(records, key...)
		prefixes = append(prefixes, binary.BigEndian.Uint64(key))
	}
	index, err := hybridsearch.NewIndex(prefixes)
	if err != nil {
		fmt.Println(err)
		return
	}
	search := func(key []byte) (i int, found bool) {
		i, found = index.Search(binary.BigEndian.Uint64(key))
		if !found {
			return i, false // no record shares the first 8 bytes, so those decide
		}
		return hybridsearch.SearchBytesHint(records, size, key, i)
	}
	fmt.Println(search(netip.MustParseAddr("2001:db8::200").AsSlice()))
	fmt.Println(search(netip.MustParseAddr("2001:db8::2").AsSlice()))
	fmt.Println(search(netip.MustParseAddr("2001:db8:5::").AsSlice()))
	// Output:
	// 2 true
	// 1 false
	// 3 false
}
