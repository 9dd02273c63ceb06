package hybridsearch_test

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// This file tests what a File answers and reads. file_io_test.go has errors, sharing
// and real storage.

var ctx = context.Background()

// A disk is a reader of 8-byte records that each hold their own position.
type disk struct {
	records int
	before  func(offset int64) error // if not nil, it is called before each read

	mu      sync.Mutex
	offsets []int64
}

func (d *disk) ReadAt(p []byte, offset int64) (int, error) {
	d.mu.Lock()
	d.offsets = append(d.offsets, offset)
	d.mu.Unlock()
	if offset < 0 || offset%8 != 0 || offset+int64(len(p)) > 8*int64(d.records) {
		panic("a stray read")
	}
	if d.before != nil {
		if err := d.before(offset); err != nil {
			return 0, err
		}
	}
	for at := 0; at < len(p); at += 8 {
		binary.LittleEndian.PutUint64(p[at:], uint64(offset+int64(at))/8)
	}
	if offset+int64(len(p)) == 8*int64(d.records) {
		return len(p), io.EOF
	}
	return len(p), nil
}

// reads returns the offsets that have been read since it was last called.
func (d *disk) reads() []int64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	offsets := d.offsets
	d.offsets = nil
	return offsets
}

// openFile returns a File of n keys that key computes from their positions.
func openFile[E cmp.Ordered](t require.TestingT, n int, key func(i int) E, config hs.FileConfig) (*hs.File[E], *disk) {
	d := &disk{records: n}
	config.RecordSize = 8
	f, err := hs.NewFile(d, 8*int64(n), func(record []byte) E { return key(int(binary.LittleEndian.Uint64(record))) }, config)
	require.NoError(t, err)
	require.Equal(t, n, f.Len())
	require.Empty(t, d.reads())
	return f, d
}

func identity(i int) int { return i }

// checkFile looks keys up in Files of s. It wants the answers of the functions for slices
// if s is sorted, and in any case the bounds on reads.
func checkFile[E cmp.Ordered](t require.TestingT, s, keys []E, sorted bool) {
	for _, config := range []hs.FileConfig{{BlockSize: 1, CacheSize: 1, Parallel: 1}, {BlockSize: 45, CacheSize: 5000, Parallel: 3}} {
		f, d := openFile(t, len(s), func(i int) E { return s[i] }, config)
		perBlock := max(config.BlockSize/8, 1)
		most := bits.Len(uint((len(s)+perBlock-1)/perBlock)) + 4
		check := func(name string, key E, want, got answer, reads int, err error) {
			if err != nil || reads > most || sorted && got != want || got.I < 0 || got.I > len(s) || got.OK && got.I == len(s) {
				require.Failf(t, "wrong answer", "%s for %v in %d keys gave %v, %v in %d reads; want %v", name, key, len(s), got, err, reads, want)
			}
		}

		if len(s)%2 == 0 { // in a new File, as well as in one that knows its way
			checkFindRecords(t, f, d, s, keys, sorted)
		}
		pos, err := f.SearchBatch(ctx, nil, keys)
		reads := d.reads()
		require.NoError(t, err)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(reads))), len(reads), "a batch read a block twice")
		require.LessOrEqual(t, len(reads), most*len(keys))
		checkFindRecords(t, f, d, s, keys, sorted)
		for j, key := range keys {
			want := answerOf(slices.BinarySearch(s, key))
			check("File.SearchBatch", key, answer{I: want.I}, answer{I: pos[j]}, 0, nil)
			i, err := f.UpperBound(ctx, key)
			check("File.UpperBound", key, answer{I: hs.UpperBound(s, key)}, answer{I: i}, len(d.reads()), err)
			i, found, err := f.Search(ctx, key)
			check("File.Search", key, want, answer{i, found}, len(d.reads()), err)
			if found {
				record, err := f.Record(ctx, nil, i)
				check("File.Record", key, answer{I: i}, answer{I: int(binary.LittleEndian.Uint64(record))}, (most+1)*len(d.reads()), err)
			}
		}
	}
}

// The cache has room for the ends of every block, and for the bytes of few.
func checkFindRecords[E cmp.Ordered](t require.TestingT, f *hs.File[E], d *disk, s, keys []E, sorted bool) {
	want, got := slices.Repeat([]int{-1}, len(keys)), slices.Repeat([]int{-1}, len(keys))
	for j, key := range keys {
		if i, found := slices.BinarySearch(s, key); found {
			want[j] = i
		}
	}
	require.NoError(t, f.FindRecords(ctx, keys, func(j int, record []byte) {
		require.Equal(t, -1, got[j], "a key was found twice")
		got[j] = int(binary.LittleEndian.Uint64(record))
		clear(record) // which must not reach the cache
	}))
	if reads := d.reads(); sorted && !slices.Equal(want, got) || len(slices.Compact(slices.Sorted(slices.Values(reads)))) != len(reads) {
		require.Failf(t, "FindRecords is wrong", "%v in the reads %v; want %v, and no block twice", got, reads, want)
	}
}

func TestFileRemembersBlocksThatLeftTheCache(t *testing.T) {
	s := keyset.Generate[float64](keyset.Hostile[3], 200_000)
	f, d := openFile(t, len(s), func(i int) float64 { return s[i] }, hs.FileConfig{CacheSize: 64 << 10})
	keys := sample(s, 3000)
	_, err := f.SearchBatch(ctx, nil, keys)
	require.NoError(t, err)
	for _, key := range keys[:300] {
		d.reads()
		_, _, err := f.Search(ctx, key)
		require.NoError(t, err)
		require.LessOrEqual(t, len(d.reads()), 1)
	}
}

func TestFileKeepsItsBoundWhenBytesChange(t *testing.T) {
	const blocks = 1<<20 - 1
	rng := rand.New(rand.NewPCG(1, 2))
	f, d := openFile(t, 4*blocks, func(int) float64 { return math.Exp(50 * rng.NormFloat64()) }, hs.FileConfig{BlockSize: 32, CacheSize: 4000})
	for range 2000 {
		i, found, err := f.Search(ctx, math.Exp(50*rng.NormFloat64()))
		require.NoError(t, err)
		require.True(t, i >= 0 && (i < f.Len() || i == f.Len() && !found))
		require.LessOrEqual(t, len(d.reads()), 24)
	}
}

// Every guess on these keys lands next to an end, so only the projection keeps the bound.
func TestFileKeepsItsBoundOnSteepKeys(t *testing.T) {
	for _, key := range []func(i int) float64{
		func(i int) float64 { return math.Exp(float64(i) / 100) },
		func(i int) float64 { return -math.Exp(float64(-i) / 100) },
	} {
		for i := 0; i < 2*32767; i += 202 {
			f, d := openFile(t, 2*32767, key, hs.FileConfig{BlockSize: 16, CacheSize: 1})
			got, _, err := f.Search(ctx, key(i))
			require.NoError(t, err)
			require.Equal(t, i, got)
			require.LessOrEqual(t, len(d.reads()), 19)
		}
	}
}

func TestFileStaysWithinItsCacheSize(t *testing.T) {
	for _, blockSize := range []int{8, 1000} {
		const limit = 1 << 19
		f, d := openFile(t, 2e9, identity, hs.FileConfig{BlockSize: blockSize, CacheSize: limit})
		heap() // it takes two collections to empty the pools
		rng, most := rand.New(rand.NewPCG(1, 2)), 0
		for range 8 {
			for range 2500 {
				key := rng.IntN(f.Len())
				i, found, err := f.Search(ctx, key)
				require.True(t, i == key && found && err == nil, "offsets pass 32 bits here")
			}
			d.reads()
			most = max(most, heap())
		}
		runtime.KeepAlive(f)
		most -= heap() // taken last, so that threads that the runtime has started meanwhile do not count
		assert.Less(t, most, limit)
		assert.Greater(t, most, limit/2)
	}
}

func TestNewFileNamesWhatIsWrong(t *testing.T) {
	d, key := new(disk), func([]byte) int { return 0 }
	for want, config := range map[string]hs.FileConfig{
		"RecordSize is 0":  {},
		"RecordSize is -1": {RecordSize: -1},
		"BlockSize is -1":  {RecordSize: 8, BlockSize: -1},
		"CacheSize is -1":  {RecordSize: 8, CacheSize: -1},
		"Parallel is -1":   {RecordSize: 8, Parallel: -1},
		"16 bytes is not a whole number of 5-byte records": {RecordSize: 5},
	} {
		f, err := hs.NewFile(d, 16, key, config)
		assert.Nil(t, f)
		require.ErrorContains(t, err, want)
	}
	good := hs.FileConfig{RecordSize: 1}
	_, err := hs.NewFile(d, -1, key, good)
	require.ErrorContains(t, err, "-1 bytes")
	_, err = hs.NewFile(nil, 1, key, good)
	require.ErrorContains(t, err, "nil")
	_, err = hs.NewFile[int](d, 1, nil, good)
	require.ErrorContains(t, err, "nil")
	_, err = hs.NewFile(d, math.MaxInt64, key, good)
	assert.Equal(t, bits.UintSize == 32, err != nil, "only a 32-bit int is too small to count these")
}

func TestRecordOutOfRange(t *testing.T) {
	f, d := openFile(t, 3, identity, hs.FileConfig{BlockSize: math.MaxInt})
	for _, i := range []int{-1, 3} {
		dst, err := f.Record(ctx, []byte{7}, i)
		require.ErrorContains(t, err, "out of range")
		assert.Equal(t, []byte{7}, dst)
	}
	assert.Empty(t, d.reads())
	dst, err := f.Record(ctx, []byte{7}, 2)
	require.NoError(t, err)
	assert.Equal(t, []byte{7, 2, 0, 0, 0, 0, 0, 0, 0}, dst)
}

func TestZeroFile(t *testing.T) {
	var f hs.File[int]
	i, found, err := f.Search(ctx, 1)
	require.NoError(t, err)
	assert.Equal(t, answer{}, answer{i, found})
	pos, err := f.SearchBatch(ctx, nil, []int{1, 2})
	require.NoError(t, err)
	assert.Equal(t, []int{0, 0}, pos)
}
