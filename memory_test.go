package hybridsearch_test

import (
	"math"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
)

// This file measures memory for the other tests.

// allocated returns how many objects, and how many bytes, a call of f allocates.
//
// The counters take in the whole process, and now and then the runtime allocates for itself, above
// all when it collects. That can only add, so this takes the least of several calls.
func allocated(f func()) (objects, bytes int) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	objects, bytes = math.MaxInt, math.MaxInt
	for range 5 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		f()
		runtime.ReadMemStats(&after)
		objects = min(objects, int(after.Mallocs-before.Mallocs))
		bytes = min(bytes, int(after.TotalAlloc-before.TotalAlloc))
	}
	return objects, bytes
}

// allocations is the first result of allocated.
func allocations(f func()) int {
	objects, _ := allocated(f)
	return objects
}

// heap returns the bytes that are in use after a collection.
func heap() int {
	runtime.GC()
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int(m.HeapAlloc)
}

func TestAllocatedCountsWhatEveryCallAllocates(t *testing.T) {
	kept, calls := make([][]byte, 2), 0
	objects, bytes := allocated(func() {
		kept[0] = make([]byte, 1024)
		if calls++; calls%2 == 1 {
			kept[1] = make([]byte, 64)
		}
	})
	assert.Equal(t, 1, objects)
	assert.Equal(t, 1024, bytes)
}
