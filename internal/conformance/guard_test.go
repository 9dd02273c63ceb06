//go:build linux || darwin

package conformance

import (
	"os"
	"runtime/debug"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
)

// A guardedT is a placer that puts each slice against a page that faults when it is
// touched: the page before it, or the one after.
type guardedT struct {
	*testing.T
	last     bool
	mappings map[string][]byte
}

// onEachGuard runs test twice, once for each of those pages.
func onEachGuard(t *testing.T, test func(t require.TestingT)) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	for _, last := range []bool{false, true} {
		g := guardedT{t, last, map[string][]byte{}}
		test(g)
		for _, mapping := range g.mappings {
			require.NoError(t, syscall.Munmap(mapping))
		}
	}
}

func (g guardedT) memory(role string, bytes int) unsafe.Pointer {
	page, all := os.Getpagesize(), g.mappings[role]
	if len(all) < bytes+2*page {
		if all != nil {
			require.NoError(g, syscall.Munmap(all))
		}
		var err error
		all, err = syscall.Mmap(-1, 0, (bytes/page+3)*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
		require.NoError(g, err)
		require.NoError(g, syscall.Mprotect(all[page:len(all)-page], syscall.PROT_READ|syscall.PROT_WRITE))
		g.mappings[role] = all
	}
	if g.last {
		return unsafe.Pointer(&all[len(all)-page-bytes])
	}
	return unsafe.Pointer(&all[page])
}

func TestGuardPagesFault(t *testing.T) {
	onEachGuard(t, func(g require.TestingT) {
		stray := -1
		if g.(guardedT).last {
			stray = 1
		}
		s := place(g, "sorted", []byte{1})
		require.Panics(t, func() { t.Log(*(*byte)(unsafe.Add(unsafe.Pointer(&s[0]), stray))) })
	})
}

// The first match comes after the steps that Intersects takes one by one. The second half of each list cannot be read.
func TestIntersectsStopsAtTheFirstMatch(t *testing.T) {
	onEachGuard(t, func(g require.TestingT) {
		const n = 1 << 18
		a, b := place(g, "a", make([]int64, n)), place(g, "b", make([]int64, n))
		for i := range a {
			a[i], b[i] = int64(2*i), int64(2*i+1)
		}
		b[500]--
		for _, s := range [][]int64{a, b} { // but for the last page, which tells if the lists overlap at all
			hidden := unsafe.Slice((*byte)(unsafe.Pointer(&s[n/2])), 8*n/2-os.Getpagesize())
			require.NoError(t, syscall.Mprotect(hidden, syscall.PROT_NONE))
		}
		require.True(t, hs.Intersects(a, b))
		require.Panics(t, func() { hs.IntersectCount(a, b) })
	})
}
