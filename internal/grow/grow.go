// Package grow lengthens slices without holding up the garbage collector.
//
// The built-in append clears and copies memory in assembly, which cannot be preempted. With millions
// of elements, a collection that starts meanwhile stops the whole program for milliseconds. These
// functions allocate with make, which can be preempted while it clears, and copy at most chunkElements
// between two points at which the goroutine can yield.
package grow

import (
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/kind"
)

// A copy of chunkElements takes some microseconds.
const chunkElements = 8192

// By returns a copy of s with room for n more elements. Call it only if s lacks that room.
//
//go:noinline
func By[T any](s []T, n int) []T {
	larger := make([]T, len(s), max(len(s)+n, 2*cap(s)))
	copyInChunks(larger, s)
	return larger
}

// Push is append for one element. Unlike append, it doubles a long slice that is full.
func Push[T any](s []T, element T) []T {
	if len(s) == cap(s) {
		s = By(s, 1)
	}
	return append(s, element)
}

// Extend lengthens s by n elements, and also returns just those n. It allocates at most once.
func Extend[T any](s []T, n int) (all, added []T) {
	if n > cap(s)-len(s) {
		s = By(s, n)
	}
	return s[:len(s)+n], s[len(s):][:n]
}

// Append is append for any number of elements. More may overlap the spare capacity of s, provided that
// it does not start before that capacity.
//
//go:noinline
func Append[T any](s, more []T) []T {
	if len(more) > cap(s)-len(s) {
		s = By(s, len(more))
	}
	if len(more) <= chunkElements {
		return append(s, more...)
	}
	copyInChunks(s[len(s):cap(s)], more)
	return s[:len(s)+len(more)]
}

// MoveUp is copy for two slices of one length, where to may overlap from if it starts after it.
func MoveUp[T any](to, from []T) {
	for end := len(from); end > 0; end -= chunkElements {
		start := max(end-chunkElements, 0)
		copyChunk(to[start:end], from[start:end])
	}
}

func copyInChunks[T any](to, from []T) {
	for done := 0; done < len(from); {
		done += copyChunk(to[done:], from[done:])
	}
}

// copyChunk is not inlined, so that the goroutine can yield at its start.
//
//go:noinline
func copyChunk[T any](to, from []T) int { return copy(to, from[:min(len(from), chunkElements)]) }

// Allocate returns a slice of n elements, and the bytes of heap that the slice really occupies.
func Allocate[T any](n int) (s []T, bytes int) {
	// slices.Grow reveals how the allocator rounds a size up, but cannot be preempted while it clears.
	// So a large slice comes from make, and its size is rounded up to whole pages here.
	const smallBytes, pageBytes = 32 << 10, 8 << 10
	size := kind.SizeOf[T]()
	if n*size > smallBytes {
		return make([]T, n), (n*size + pageBytes - 1) &^ (pageBytes - 1)
	}
	s = slices.Grow(s, n)[:n]
	return s, cap(s) * size
}
