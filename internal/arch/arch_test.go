package arch

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

func TestMergeGoesOnThroughDenseKeys(t *testing.T) {
	s := keyset.Generate[int64](keyset.Uniform, 2000)
	OnEachBackend(func() {
		pos := make([]int, 1000)
		done := Merge(pos, StridedOf(s), s[:len(pos)], 0, order.Upper)
		assert.Greater(t, done, len(pos)-2*GroupKeys, Backend())
		assert.Equal(t, done, pos[done-1], Backend())
	})
}

func TestInterpolateRecordsSeldomGivesUpOnHashes(t *testing.T) {
	w, failures := RecordsOf(keyset.Records(keyset.Hashes, 100_000), 20, Key128Bytes), 0
	for i := range w.N {
		if got := InterpolateRecords[Key128](w, w.At(i)); got == -1 {
			failures++
		} else if got != i {
			t.Fatalf("record %d gave %d", i, got)
		}
	}
	assert.Less(t, failures, w.N/40)
}

func TestAgreeStopsAtTheDifference(t *testing.T) {
	a := keyset.Generate[int64](keyset.Uniform, 200)
	for at := range a {
		b := slices.Clone(a)
		b[at]++
		OnEachBackend(func() {
			assert.Equal(t, at, Agree(a, b))
			if useAssembly && agreeKinds != 0 { // Agree would finish in Go whatever the routine left
				assert.Equal(t, at, agreeUint8(data(a), data(b), 8*len(a))/8)
			}
		})
	}
}

// No answer depends on the reads that the Go versions make ahead, but the byte that they return
// does. With 63 keys, BisectGo makes one round, which must read every eighth key but the middle one.
func TestTheGoVersionReadsAhead(t *testing.T) {
	var read []int
	for i := range 63 {
		s := make([]uint64, 63)
		s[i] = 0x0101010101010101
		if _, _, touched := BisectGo(ViewOf(s), 0); touched != 0 {
			read = append(read, i)
		}
	}
	if RaceDetector {
		assert.Empty(t, read)
	} else {
		assert.Equal(t, []int{7, 15, 23, 39, 47, 55}, read)
	}
}

// Each step reads both keys that the next may probe: here 1 and 5, and then 0 and 2.
func TestTheGoVersionForRecordsReadsAhead(t *testing.T) {
	var read []int
	for i := range 7 {
		data := make([]byte, 7*8)
		data[8*i] = 1
		if _, touched := bisectRecordsAhead[uint64](RecordsOf(data, 8, 8).first, 7, 8, Key128{}); touched != 0 {
			read = append(read, i)
		}
	}
	assert.Equal(t, []int{0, 1, 2, 5}, read)
}
