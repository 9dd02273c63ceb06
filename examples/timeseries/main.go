// Timeseries finds a window of time, and the value as of a moment, in a slice of
// structs sorted by timestamp.
package main

import (
	"fmt"
	"time"

	"github.com/hybridsearch/hybridsearch"
)

type sample struct {
	At      int64 // Unix nanoseconds
	Celsius float64
}

func timestamp(s *sample) *int64 { return &s.At }

// window returns the samples taken from start up to, but not at, end.
func window(samples []sample, start, end time.Time) []sample {
	lo, _ := hybridsearch.SearchField(samples, start.UnixNano(), timestamp)
	n, _ := hybridsearch.SearchField(samples[lo:], end.UnixNano(), timestamp)
	return samples[lo : lo+n]
}

// asOf returns the last sample taken at or before t, if there is one.
func asOf(samples []sample, t time.Time) (sample, bool) {
	i := hybridsearch.UpperBoundField(samples, t.UnixNano(), timestamp)
	if i == 0 {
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
