package storage

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestTheTimeForAReadFollowsRecentReadsAndItsLength(t *testing.T) {
	const hour = time.Hour // the tests' least patience
	var f File[int]
	assert.Equal(t, hour, f.timeFor(100))
	f.noteTime(readTime{100, hour})
	assert.Equal(t, 4*hour, f.timeFor(10), "a shorter read may take as long")
	assert.Equal(t, 64*4*hour, f.timeFor(6400))

	f.noteTime(readTime{100, 50 * hour})
	assert.Equal(t, 4*hour, f.timeFor(100), "one slow read changes nothing")
	f.noteTime(readTime{6400, 2 * hour})
	f.noteTime(readTime{6400, 2 * hour})
	assert.Equal(t, 8*hour, f.timeFor(6400))
}
