//go:build linux && (386 || arm)

package conformance

import (
	"math"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
)

// On a 32-bit port, keys can take more bytes than an int counts. These are zeros, which
// take no memory, and then 2,000 keys that are 1 or more.
func TestKeysOfOverTwoGiB(t *testing.T) {
	t.Run("uint32", func(t *testing.T) { checkMostlyZeros[uint32](t, 540_000_000) })
	t.Run("uint8", func(t *testing.T) { checkMostlyZeros[uint8](t, math.MaxInt32) })
}

func checkMostlyZeros[E hs.Number](t *testing.T, n int) {
	const tail = 2000
	bytes := uintptr(n) * unsafe.Sizeof(E(0))
	// Package syscall's Mmap takes its length as an int.
	p, _, errno := syscall.Syscall6(syscall.SYS_MMAP2, 0, bytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE, ^uintptr(0), 0)
	require.Zero(t, errno)
	defer func() {
		_, _, errno := syscall.Syscall(syscall.SYS_MUNMAP, p, bytes, 0)
		require.Zero(t, errno)
	}()
	s := unsafe.Slice(*(**E)(unsafe.Pointer(&p)), n)
	for i := range tail {
		s[n-tail+i] = E(1 + i/10)
	}
	x, err := hs.NewIndex(s)
	require.NoError(t, err)

	keys, want := []E{0}, []int{0}
	for i := 0; i <= tail; i += 10 {
		keys, want = append(keys, E(1+i/10)), append(want, n-tail+i)
	}
	self := func(e *E) *E { return e }
	for j, key := range keys {
		for _, r := range []result{
			{"Search", answerOf(hs.Search(s, key))},
			{"Index.Search", answerOf(x.Search(key))},
			{"SearchHint", answerOf(hs.SearchHint(s, key, 1))},
			{"SearchField", answerOf(hs.SearchField(s, key, self))},
			{"HybridSearch", answerOf(hs.HybridSearch(s, key))},
			{"AdaptiveSearch", answerOf(hs.AdaptiveSearch(s, key))},
		} {
			require.Equal(t, answer{want[j], want[j] < n}, r.answer, "%s of %v", r.name, key)
		}
	}
	assert.Equal(t, want, hs.SearchBatch(nil, s, keys))
	assert.Equal(t, want, x.SearchBatch(nil, keys))
	for j := range len(keys) / 2 { // and out of order
		keys[j], keys[2*j], want[j], want[2*j] = keys[2*j], keys[j], want[2*j], want[j]
	}
	assert.Equal(t, want, hs.SearchBatch(nil, s, keys))
	assert.Equal(t, want, x.SearchBatch(nil, keys))

	last := s[n-tail:]
	assert.Equal(t, last, hs.Intersect(nil, s, last))
	assert.Equal(t, last, hs.Intersect(nil, last, s))
}
