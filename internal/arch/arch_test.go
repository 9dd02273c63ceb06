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

func checkRungs[E order.Number](t *testing.T) {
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
				if a, b := climb(ViewOf(s).Window(most-want, n), 1), climb(field.Window(most-want, n), 1); a != want || b != want {
					t.Fatalf("with %s, %d keys of %T gave %d, and as rows %d; want %d", Backend(), n, s[0], a, b, want)
				}
			}
		}
	})
}

// climb runs the routine if it may, and otherwise its twin.
func climb[T any, E order.Number](v View[T, E], key E) (i int) {
	switch kind := order.KindOf[E](); {
	case !v.HasClimb(kind):
		i, _, _ = ClimbGo(v, key)
	case v.Adjacent():
		i, _ = v.Climb(kind, order.Bits(key))
	default:
		i = int(uint(v.ClimbRows(kind, order.Bits(key))) / uint(v.Stride()))
	}
	return i
}

func TestSmoothKeysInterpolate(t *testing.T) {
	const n = 1_000_000
	rng, hashes := rand.New(rand.NewPCG(1, 2)), make([]int64, n)
	for i := range hashes {
		hashes[i] = int64(rng.Uint64())
	}
	slices.Sort(hashes)
	OnEachBackend(func() {
		for name, share := range map[string]float64{
			"hashes":         interpolated(hashes),
			"uint32":         interpolated(keyset.Generate[uint32](keyset.Uniform, n)),
			"int32":          interpolated(keyset.Generate[int32](keyset.Normal, n)),
			"uint64":         interpolated(keyset.Generate[uint64](keyset.Exponential, n)),
			"float32":        interpolated(keyset.Generate[float32](keyset.Uniform, n)),
			"signed float64": interpolated(keyset.Generate[float64](keyset.Normal, n)),
		} {
			assert.Greater(t, share, 0.6, "with %s, %s", Backend(), name)
		}
		assert.Less(t, interpolated(hashes[:largeBytes/8-1]), 0.2, "with %s, few keys", Backend())
	})
}

// interpolated returns the share of lookups that skip the last steps of bisection. A
// stretch of keys just before the answer is made too great, which misleads only those steps.
func interpolated[E order.Number](s []E) float64 {
	const lookups, near, far = 300, 40, 300
	right := 0
	for j := range lookups {
		i := far + j*(len(s)-2*far)/lookups
		want, _ := slices.BinarySearch(s, s[i])
		stretch := s[want-far : want-near]
		saved := slices.Clone(stretch)
		for k := range stretch {
			stretch[k] = s[i]
		}
		right += order.OneIf(climb(ViewOf(s), s[i]) == want)
		copy(stretch, saved)
	}
	return float64(right) / lookups
}

func TestMergeGoesOnThroughDenseKeys(t *testing.T) {
	s := keyset.Generate[int64](keyset.Uniform, 2000)
	OnEachBackend(func() {
		pos := make([]int, 1000)
		done := Merge(pos, RowsOf(s), s[:len(pos)], 0, order.Upper)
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
