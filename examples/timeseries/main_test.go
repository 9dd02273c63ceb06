package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestDatesThatUnixNanoCannotHold(t *testing.T) {
	year := func(y int) time.Time { return time.Date(y, time.January, 1, 0, 0, 0, 0, time.UTC) }
	samples := []sample{{At: year(2025).UnixNano()}}
	assert.Equal(t, samples, window(samples, year(1600), year(9999)))
	assert.Empty(t, window(samples, time.Time{}, year(1600)))
	assert.Empty(t, window(samples, year(2400), year(9999)))

	got, ok := asOf(samples, year(9999))
	assert.True(t, ok)
	assert.Equal(t, samples[0], got)
	_, ok = asOf(samples, year(1600))
	assert.False(t, ok)
}

func Example() {
	main()
	// Output:
	// from 12:10 until 12:25:
	//   12:10 20.50
	//   12:15 20.75
	//   12:20 21.00
	// as of 11:59: no sample yet
	// as of 12:00: 20.00
	// as of 12:33: 21.50
}
