package storage_test

import (
	"encoding/binary"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

// findAll checks FindRecords of the keys at some positions in s, and returns the bytes of each read.
func findAll(t *testing.T, f *hs.File[uint64], d *testkit.Disk, s []uint64, positions []int) []int {
	keys, got := make([]uint64, len(positions)), make([]int, len(positions))
	for j, i := range positions {
		keys[j] = s[i]
	}
	require.NoError(t, f.FindRecords(ctx, keys, func(j int, record []byte) { got[j] = int(binary.LittleEndian.Uint64(record)) }))
	require.Equal(t, positions, got)
	_, lengths := d.ReadsAndLengths()
	return lengths
}

func sum(lengths []int) (total int) {
	for _, n := range lengths {
		total += n
	}
	return total
}

// clusters returns four runs of 1,000 positions, 90 apart. They lie in some 706 blocks.
func clusters() (positions []int) {
	for _, start := range []int{30_000, 300_000, 520_000, 860_000} {
		for i := range 1000 {
			positions = append(positions, start+90*i)
		}
	}
	return positions
}

func TestABatchMergesTheReadsOfNeighbours(t *testing.T) {
	serials := make([]uint64, 1_000_000)
	for i := range serials {
		serials[i] = uint64(i)
	}
	for _, s := range [][]uint64{serials, keyset.Generate[uint64](keyset.Uniform, len(serials)), keyset.Generate[uint64](keyset.Lognormal, len(serials))} {
		// The small cache holds the ends of all the blocks, and the bytes of few.
		for _, cacheSize := range []int{0, 100_000} {
			f, d := testkit.OpenFile(t, len(s), func(i int) uint64 { return s[i] }, hs.FileConfig{CacheSize: cacheSize})
			for again := range 2 {
				lengths := findAll(t, f, d, s, clusters())
				t.Log(len(lengths), "reads of", sum(lengths)/4096, "blocks")
				assert.LessOrEqual(t, len(lengths), 70)
				assert.LessOrEqual(t, sum(lengths), 740*4096)
				assert.Equal(t, again == 1 && cacheSize == 0, len(lengths) == 0)
			}
		}
	}
}

func TestAMergedReadHasALimitAndLeavesOutWhatIsCached(t *testing.T) {
	s := keyset.Generate[uint64](keyset.Uniform, 4<<20)
	var positions []int
	for i := 0; i < len(s); i += 100 {
		positions = append(positions, i)
	}
	for blockSize, longest := range map[int]int{4096: 64 * 4096, 1 << 20: 8 << 20} {
		f, d := testkit.OpenFile(t, len(s), func(i int) uint64 { return s[i] }, hs.FileConfig{BlockSize: blockSize, CacheSize: 1 << 30})
		_, err := f.Record(ctx, nil, 777_777)
		require.NoError(t, err)
		lengths := findAll(t, f, d, s, positions)
		assert.Equal(t, 8*len(s), sum(lengths))
		assert.InDelta(t, 3*longest/4, slices.Max(lengths), float64(longest/4))
	}
}

// costOf looks up keys in a new File of s. It returns the reads, the blocks that they bring, and the blocks that hold answers.
func costOf(t *testing.T, s, keys []uint64) (reads, blocks, needed int) {
	f, d := testkit.OpenFile(t, len(s), func(i int) uint64 { return s[i] }, hs.FileConfig{BlockSize: 8 * 256})
	pos, err := f.SearchBatch(ctx, nil, keys)
	require.NoError(t, err)
	require.Equal(t, hs.SearchBatch(nil, s, keys), pos)
	for j := range pos {
		pos[j] /= 256
	}
	slices.Sort(pos)
	_, lengths := d.ReadsAndLengths()
	reads, blocks, needed = len(lengths), sum(lengths)/(8*256), len(slices.Compact(pos))
	t.Logf("%d keys: %d reads of %d blocks, for %d", len(keys), reads, blocks, needed)
	return reads, blocks, needed
}

func everyNth(s []uint64, n int) (keys []uint64) {
	for i := 0; i < len(s); i += n {
		keys = append(keys, s[i])
	}
	return keys
}

func randomKeys(s []uint64, n int) (keys []uint64) {
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(s))[:n] {
		keys = append(keys, s[i])
	}
	return keys
}

func TestABatchThatNeedsMostBlocksMergesItsReads(t *testing.T) {
	for _, shape := range keyset.EvenAndSkewed {
		s := keyset.Generate[uint64](shape, 1_000_000)
		for _, keys := range [][]uint64{everyNth(s, 128), everyNth(s, 190), everyNth(s, 256), everyNth(s, 400), randomKeys(s, 3*3907)} {
			reads, blocks, needed := costOf(t, s, keys)
			assert.LessOrEqual(t, reads, 3907/8)
			assert.LessOrEqual(t, blocks, 2*needed)
		}
	}
}

func TestScatteredKeysMergeNextToNothing(t *testing.T) {
	s := keyset.Generate[uint64](keyset.Uniform, 1_000_000)
	for _, keys := range [][]uint64{randomKeys(s, 100), randomKeys(s, 1000), everyNth(s, 600), slices.Concat(s[5000:6000], s[15_000:16_000])} {
		reads, blocks, _ := costOf(t, s, keys)
		assert.LessOrEqual(t, blocks, reads+reads/20+4)
	}
}

// Interpolation would spread the keys sought over all the blocks near a gap, but those in the gap need only one.
func TestKeysInAGapMergeNothing(t *testing.T) {
	s := make([]uint64, 200_000)
	for i := range s {
		s[i] = uint64(i + i/10_000*200_000)
	}
	var keys []uint64
	for key := uint64(0); key < s[len(s)-1]; key += 500 {
		if key%210_000 >= 10_000 {
			keys = append(keys, key)
		}
	}
	reads, blocks, _ := costOf(t, s, keys)
	assert.LessOrEqual(t, blocks, reads+10)
}

// Whether its merged reads succeed or fail, a batch leaves nothing behind but what the cache may hold.
func TestAnIdleFileKeepsWithinItsCacheSizeAfterMergedReads(t *testing.T) {
	const cacheSize = 64 << 10
	keys := make([]int, 100_000)
	for j := range keys {
		keys[j] = 32 * j
	}
	for _, outcome := range []error{nil, errBroken} {
		disk := &testkit.Disk{Records: 32 * len(keys)}
		var merged atomic.Int64
		f := fileOn(t, readerFunc(func(p []byte, offset int64) (int, error) {
			time.Sleep(time.Millisecond) // so that many reads are in flight
			if len(p) > 512 && merged.Add(1) > 0 && outcome != nil {
				return 0, outcome
			}
			return disk.ReadAt(p, offset)
		}), disk.Records, hs.FileConfig{BlockSize: 512, CacheSize: cacheSize, Parallel: 256})
		for start := 0; merged.Load() < 800; start += 1000 {
			_, err := f.SearchBatch(ctx, nil, keys[start%len(keys):])
			require.ErrorIs(t, err, outcome)
		}
		disk.Reads()
		testkit.Heap() // it takes two collections to empty the pools
		held := testkit.Heap()
		runtime.KeepAlive(f)
		held -= testkit.Heap()
		t.Log(held, "bytes")
		assert.LessOrEqual(t, held, cacheSize)
		runtime.KeepAlive(keys)
	}
}

func TestAMergedReadServesOthersAndMayFail(t *testing.T) {
	for _, outcome := range []error{nil, errBroken} {
		disk, started, release, waiting := &testkit.Disk{Records: 1_000_000}, make(chan int64), make(chan bool), make(chan bool)
		var merged atomic.Int64
		f := fileOn(t, readerFunc(func(p []byte, offset int64) (int, error) {
			if len(p) > 4096 && merged.Add(1) == 1 {
				started <- offset
				if <-release; outcome != nil {
					return 0, outcome
				}
			}
			return disk.ReadAt(p, offset)
		}), disk.Records, hs.FileConfig{Parallel: 1})
		batch, other := make(chan error), make(chan error)
		go func() { _, err := f.SearchBatch(ctx, nil, clusters()); batch <- err }()
		second := <-started + 4096
		go func() { _, err := f.Record(watchedContext{ctx, waiting}, nil, int(second/8)); other <- err }()
		<-waiting
		close(release)
		require.ErrorIs(t, <-batch, outcome)
		require.NoError(t, <-other)
		assert.Equal(t, outcome != nil, slices.Contains(disk.Reads(), second), "the other call reads only if the batch has failed")
	}
}
