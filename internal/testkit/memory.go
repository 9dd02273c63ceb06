// Package testkit has the helpers that the tests of several packages share.
package testkit

import (
	"math"
	"runtime"
	"runtime/debug"
)

// Allocated returns how many objects, and how many bytes, a call of f allocates.
//
// The counters take in the whole process, and now and then the runtime allocates for itself, above
// all when it collects. That can only add, so this takes the least of several calls.
func Allocated(f func()) (objects, bytes int) {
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

// Allocations is the first result of Allocated.
func Allocations(f func()) int {
	objects, _ := Allocated(f)
	return objects
}

// Heap returns the bytes that are in use after a collection.
func Heap() int {
	runtime.GC()
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int(m.HeapAlloc)
}
