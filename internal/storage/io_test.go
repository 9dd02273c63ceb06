package storage_test

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

var errBroken = errors.New("broken")

// eachMethod calls every method of f that reads, and passes check its error.
func eachMethod(ctx context.Context, t *testing.T, f *hs.File[int], check func(error)) {
	i, found, err := f.Search(ctx, 5)
	check(err)
	assert.Equal(t, answer{}, answer{i, found})
	i, err = f.UpperBound(ctx, 5)
	check(err)
	assert.Zero(t, i)
	record, err := f.Record(ctx, []byte{7}, 5)
	check(err)
	assert.Equal(t, []byte{7}, record)
	room := []int{7, 7, 7}
	pos, err := f.SearchBatch(ctx, room[:1], []int{5, 9000})
	check(err)
	assert.Equal(t, []int{7}, pos)
	assert.Equal(t, []int{7, 7, 7}, room)
	check(f.FindRecords(ctx, []int{5}, func(int, []byte) { t.Error("found a record") }))
	yields := 0
	for _, records := range []iter.Seq2[[]byte, error]{f.Records(ctx, 0, 9000), f.RecordsBackward(ctx, 0, 100)} {
		for record, err := range records {
			check(err)
			assert.Nil(t, record)
			yields++
		}
	}
	assert.Equal(t, 2, yields)
}

func TestFailedReadsAreNotRemembered(t *testing.T) {
	f, d := testkit.OpenFile(t, 10_000, identity, hs.FileConfig{})
	for cause, want := range map[error]error{errBroken: errBroken, io.EOF: io.ErrUnexpectedEOF} {
		d.Before = func(offset int64) error {
			if offset == 0 {
				return cause
			}
			return nil
		}
		eachMethod(ctx, t, f, func(err error) { require.ErrorIs(t, err, want) })
	}
	d.Before = nil
	keys := []int{5, 9999}
	pos, err := f.SearchBatch(ctx, keys[:0], keys)
	require.NoError(t, err)
	assert.Equal(t, []int{5, 9999}, pos)
}

func TestContextIsCheckedBeforeEachRead(t *testing.T) {
	f, d := testkit.OpenFile(t, 10_000, identity, hs.FileConfig{})
	cancelled, cancel := context.WithCancel(ctx)
	d.Before = func(int64) error { cancel(); return nil }
	eachMethod(cancelled, t, f, func(err error) { require.ErrorIs(t, err, context.Canceled) })
	assert.Len(t, d.Reads(), 1)
}

func TestBatchReadsInParallel(t *testing.T) {
	const parallel = 8
	s := keyset.Generate[uint64](keyset.Uniform, 1_000_000)
	f, d := testkit.OpenFile(t, len(s), func(i int) uint64 { return s[i] }, hs.FileConfig{Parallel: parallel})
	var mu sync.Mutex
	inFlight, most := 0, 0
	count := func(n int) {
		mu.Lock()
		defer mu.Unlock()
		inFlight += n
		most = max(most, inFlight)
	}
	d.Before = func(int64) error {
		count(1)
		defer count(-1)
		time.Sleep(time.Millisecond)
		return nil
	}

	keys := keyset.Pick(s, 1000)
	pos, err := f.SearchBatch(ctx, nil, keys)
	require.NoError(t, err)
	assert.Equal(t, hs.SearchBatch(nil, s, keys), pos)
	assert.Equal(t, parallel, most)
	assert.Less(t, len(d.Reads()), 1100)
}

func TestAPanicInTheReaderReachesTheCaller(t *testing.T) {
	f, d := testkit.OpenFile(t, 10_000, identity, hs.FileConfig{})
	d.Before = func(int64) error { panic(errBroken) }
	assert.PanicsWithValue(t, errBroken, func() { _, _, _ = f.Search(ctx, 1) })
	assert.PanicsWithValue(t, errBroken, func() { _, _ = f.SearchBatch(ctx, nil, []int{1, 9000}) })
	d.Before = nil
	i, _, err := f.Search(ctx, 1)
	require.NoError(t, err)
	assert.Equal(t, 1, i)
}

// recordsOf returns keys as 12-byte records.
func recordsOf(keys []uint64) (data []byte) {
	for i, key := range keys {
		data = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64(data, key), uint32(i))
	}
	return data
}

// checkShared has several goroutines use one File of s. They try again after errBroken.
func checkShared(t *testing.T, r io.ReaderAt, s []uint64) {
	f, err := hs.NewFile(r, 12*int64(len(s)), binary.BigEndian.Uint64, hs.FileConfig{RecordSize: 12, CacheSize: 100_000})
	require.NoError(t, err)
	retry := func(call func() error) {
		err := call()
		for errors.Is(err, errBroken) {
			err = call()
		}
		assert.NoError(t, err)
	}
	var wg sync.WaitGroup
	for keys := range slices.Chunk(keyset.Around(keyset.Pick(s, 60)), 6) {
		wg.Add(1)
		go func() {
			defer wg.Done()
			var pos []int
			retry(func() (err error) { pos, err = f.SearchBatch(ctx, nil, keys); return err })
			assert.Equal(t, hs.SearchBatch(nil, s, keys), pos)
			var got answer
			retry(func() (err error) { got.I, got.OK, err = f.Search(ctx, keys[1]); return err })
			assert.Equal(t, answerOf(hs.Search(s, keys[1])), got)
			var record []byte
			retry(func() (err error) { record, err = f.Record(ctx, nil, got.I); return err })
			assert.Equal(t, recordsOf(s[:got.I+1])[12*got.I:], record)
		}()
	}
	wg.Wait()
}

func TestFileOnDisk(t *testing.T) {
	s, path := keyset.Generate[uint64](keyset.Lognormal, 50_000), filepath.Join(t.TempDir(), "records")
	require.NoError(t, os.WriteFile(path, append([]byte("header"), recordsOf(s)...), 0o600))
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	checkShared(t, io.NewSectionReader(file, 6, 12*int64(len(s))), s)
}
