package conformance

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

var hugeCounts = []int{1<<20 - 1, 1 << 20, math.MaxInt32, math.MaxInt/2 + 1, math.MaxInt - 1, math.MaxInt}

func TestExternalOnHugeCounts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range hugeCounts {
		for name, at := range map[string]func(int) uint64{
			"linear":  func(i int) uint64 { return uint64(i) },
			"runs":    func(i int) uint64 { return uint64(i / (n / 7)) },
			"log":     func(i int) uint64 { return uint64(bits.Len(uint(i))) },
			"outlier": func(i int) uint64 { return uint64(i) | uint64(i/(n-1))*math.MaxUint64 },
		} {
			for _, key := range keyset.Around([]uint64{at(0), at(n - 1), at(n - 2), at(rng.IntN(n)), at(rng.IntN(n)), at(rng.IntN(1000))}) {
				want := sort.Search(n, func(i int) bool { return at(i) >= key })
				i, found, err := hs.SearchExternal(n, key, strictReader(t, n, at))
				require.NoError(t, err)
				require.Equal(t, answer{want, want < n && at(want) == key}, answer{i, found}, "%s: %d in %d keys", name, key, n)
			}
		}
	}
}

// The adversary makes up each value as it is read, so as to keep the longer side
// and to mislead the next guess. strictReader enforces the bound.
func TestExternalAgainstAnAdversary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range append([]int{1, 2, 3, 7, 8, 63, 64, 1000}, hugeCounts...) {
		for range 50 {
			lo, hi := 0, n // the answer is in [lo, hi]
			i, _, err := hs.SearchExternal(n, 0, strictReader(t, n, func(i int) float64 {
				size := math.Exp(100 * rng.NormFloat64())
				if i-lo < hi-i {
					lo = i + 1
					return -size
				}
				hi = i
				return size
			}))
			require.NoError(t, err)
			require.Equal(t, []int{i, i}, []int{lo, hi})
		}
	}
}

func TestExternalStopsAtAFailedRead(t *testing.T) {
	errDisk := errors.New("disk on fire")
	for failAt := 1; failAt <= 3; failAt++ {
		reads := 0
		read := func(i int) (int, error) {
			if reads++; reads == failAt {
				return 0, errDisk
			}
			return i * i, nil
		}
		i, found, err := hs.SearchExternal(1000, 640_000, read)
		require.ErrorIs(t, err, errDisk)
		assert.Equal(t, answer{0, false}, answer{i, found})
		assert.Equal(t, failAt, reads)

		reads = 0
		i, err = hs.UpperBoundExternal(1000, 640_000, read)
		require.ErrorIs(t, err, errDisk)
		assert.Zero(t, i)
		assert.Equal(t, failAt, reads)
	}
}

func TestExternalWithoutKeys(t *testing.T) {
	for _, n := range []int{0, -1, math.MinInt} {
		for _, key := range []uint8{0, 255} {
			read := strictReader(t, n, func(int) uint8 { return 0 })
			i, found, err := hs.SearchExternal(n, key, read)
			require.NoError(t, err)
			assert.Equal(t, answer{0, false}, answer{i, found})
			i, err = hs.UpperBoundExternal(n, key, read)
			require.NoError(t, err)
			assert.Zero(t, i)
		}
	}
}
