package arch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// The root package's tests hold the answers to an oracle. These go where those would
// be too slow, and check that a primitive which may give up seldom does.

// The ladders' rungs differ by type, so this takes every length at first, and then
// lengths close enough to enter each rung several times, and past the top one.
func TestBisectAtEveryRung(t *testing.T) {
	checkRungs[uint8](t)
	checkRungs[int16](t)
	checkRungs[uint32](t)
	checkRungs[float32](t)
	checkRungs[int64](t)
	checkRungs[float64](t)
}

func checkRungs[E Number](t *testing.T) {
	const most = 9_000_000
	type row struct{ key, _ E }
	// All keys before position most are less, so a window's start sets its answer.
	s, rows := make([]E, 2*most), make([]row, 2*most)
	for i := most; i < len(s); i++ {
		s[i], rows[i].key = 1, 1
	}
	field, _ := FieldView(rows, &rows[0].key)
	OnEachBackend(func() {
		for n := 1; n < most; n += 1 + n/5000*n/100 {
			for _, want := range []int{0, 1, n / 2, rand.New(rand.NewPCG(1, uint64(n))).IntN(n), max(n-70, 0), n - 1, n} {
				if a, b := Bisect(ViewOf(s).Window(most-want, n), 1), Bisect(field.Window(most-want, n), 1); a != want || b != want {
					t.Fatalf("with %s, %d keys of %T gave %d, and as rows %d; want %d", Backend(), n, s[0], a, b, want)
				}
			}
		}
	})
}

func TestInterpolateSeldomGivesUpOnUniformKeys(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	hashes, signed := make([]uint64, 200_000), make([]int64, 200_000)
	for i := range hashes {
		hashes[i], signed[i] = rng.Uint64(), int64(rng.Uint64())
	}
	checkInterpolate(t, slices.Sorted(slices.Values(hashes)))
	checkInterpolate(t, slices.Sorted(slices.Values(signed)))
	checkInterpolate(t, keyset.Generate[uint32](keyset.Uniform, 300_000))
	checkInterpolate(t, keyset.Generate[int32](keyset.Uniform, 300_000))
	checkInterpolate(t, keyset.Generate[float32](keyset.Uniform, 300_000))
	checkInterpolate(t, keyset.Generate[float64](keyset.Uniform, 65_536))
}

func checkInterpolate[E Number](t *testing.T, s []E) {
	OnEachBackend(func() {
		failures := 0
		for _, key := range s {
			want, _ := slices.BinarySearch(s, key)
			if got := Interpolate(ViewOf(s), key); got == -1 {
				failures++
			} else if got != want {
				t.Fatalf("with %s, %v gave %d; want %d", Backend(), key, got, want)
			}
		}
		assert.Less(t, failures, len(s)/40, "with %s, %T", Backend(), s)
	})
}

func TestMergeGoesOnThroughDenseKeys(t *testing.T) {
	s := keyset.Generate[int64](keyset.Uniform, 2000)
	OnEachBackend(func() {
		pos := make([]int, 1000)
		done := Merge(pos, s, s[:len(pos)], 0, order.Upper)
		assert.Greater(t, done, len(pos)-2*GroupKeys, Backend())
		assert.Equal(t, done, pos[done-1], Backend())
	})
}

func TestInterpolateWordsSeldomGivesUpOnHashes(t *testing.T) {
	w, failures := WordsOf(keyset.Records(keyset.Hashes, 100_000), 20, WordBytes), 0
	for i := range w.N {
		if got := InterpolateWords[Word](w, w.At(i)); got == -1 {
			failures++
		} else if got != i {
			t.Fatalf("record %d gave %d", i, got)
		}
	}
	assert.Less(t, failures, w.N/40)
}

// Agree finishes in Go whatever its routine leaves, so only this sees one stop too soon.
func TestAgreeStopsNearTheDifference(t *testing.T) {
	a := keyset.Generate[int64](keyset.Uniform, 200)
	OnEachBackend(func() {
		for at := range 150 {
			b := slices.Clone(a)
			b[at]++
			assert.Equal(t, at, Agree(a, b), Backend())
			assert.InDelta(t, at, agree(a, b, len(a)), 3, Backend())
		}
	})
}
