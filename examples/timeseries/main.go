// Timeseries finds a window of time, and the value as of a moment, in a slice of
// structs sorted by timestamp.
package main

import (
	"fmt"
	"math"
	"time"

	"github.com/hybridsearch/hybridsearch"
)

type sample struct {
	At      int64 // Unix nanoseconds
	Celsius float64
}

func timestamp(s *sample) *int64 { return &s.At }

// A timestamp holds only the years 1678 to 2262. Outside them, UnixNano wraps around.
var earliest, latest = time.Unix(0, math.MinInt64), time.Unix(0, math.MaxInt64)

// before returns how many samples were taken before t.
func before(samples []sample, t time.Time) int {
	switch {
	case t.Before(earliest):
		return 0
	case t.After(latest):
		return len(samples)
	}
	i, _ := hybridsearch.SearchField(samples, t.UnixNano(), timestamp)
	return i
}

// window returns the samples taken from start up to, but not at, end.
func window(samples []sample, start, end time.Time) []sample {
	samples = samples[before(samples, start):]
	return samples[:before(samples, end)]
}

// asOf returns the last sample taken at or before t, if there is one.
func asOf(samples []sample, t time.Time) (sample, bool) {
	if t.After(latest) {
		t = latest
	}
	i := hybridsearch.UpperBoundField(samples, t.UnixNano(), timestamp)
	if i == 0 || t.Before(earliest) {
		return sample{}, false
	}
	return samples[i-1], true
}

func main() {
	noon := time.Date(2025, time.June, 1, 12, 0, 0, 0, time.UTC)
	var samples []sample
	for i := range 12 {
		samples = append(samples, sample{noon.Add(time.Duration(i) * 5 * time.Minute).UnixNano(), 20 + float64(i)/4})
	}

	fmt.Println("from 12:10 until 12:25:")
	for _, s := range window(samples, noon.Add(10*time.Minute), noon.Add(25*time.Minute)) {
		fmt.Printf("  %s %.2f\n", time.Unix(0, s.At).UTC().Format("15:04"), s.Celsius)
	}

	for _, t := range []time.Time{noon.Add(-time.Minute), noon, noon.Add(33 * time.Minute)} {
		if s, ok := asOf(samples, t); ok {
			fmt.Printf("as of %s: %.2f\n", t.Format("15:04"), s.Celsius)
		} else {
			fmt.Printf("as of %s: no sample yet\n", t.Format("15:04"))
		}
	}
}
