package storage_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/order"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

// This file tests how a File fetches records, and its keys that are strings.

// scan returns the positions that the first so many of records lo to hi hold.
func scan(t *testing.T, f *hs.File[int], lo, hi, most int) (got []int) {
	for record, err := range f.Records(ctx, lo, hi) {
		require.NoError(t, err)
		require.Equal(t, 8, cap(record))
		got = append(got, int(binary.LittleEndian.Uint64(record)))
		if clear(record); len(got) == most {
			break
		}
	}
	return got
}

func TestRecordsYieldsEveryRange(t *testing.T) {
	f, _ := testkit.OpenFile(t, 40, identity, hs.FileConfig{BlockSize: 24, CacheSize: 700})
	for lo := range 41 {
		var want []int
		for hi := lo; hi <= 40; want, hi = append(want, hi), hi+1 {
			require.Equal(t, want, scan(t, f, lo, hi, -1))
		}
		_, _, err := f.Search(ctx, lo+1) // so that the next start from the cache
		require.NoError(t, err)
	}
	for _, r := range [][2]int{{-1, 3}, {4, 3}, {0, 41}, {41, 41}} {
		var errs []error
		for _, err := range f.Records(ctx, r[0], r[1]) {
			errs = append(errs, err)
		}
		require.Len(t, errs, 1)
		require.ErrorContains(t, errs[0], "is not within 40 records")
	}
}

func TestRecordsReadsLittleOrSeldom(t *testing.T) {
	f, d := testkit.OpenFile(t, 1_000_000, identity, hs.FileConfig{CacheSize: 100_000})
	assert.Len(t, scan(t, f, 1019, 101_019, -1), 100_000)
	assert.Len(t, d.Reads(), 9, "for 800 KB")
	assert.Len(t, scan(t, f, 1019, 101_019, 10), 10)
	assert.Len(t, d.Reads(), 1)

	i, _, err := f.Search(ctx, 777_000)
	require.NoError(t, err)
	d.Reads()
	assert.Equal(t, []int{i, i + 1}, scan(t, f, i, f.Len(), 2))
	assert.Empty(t, d.Reads(), "the block is cached")

	before, most := testkit.Heap(), 0
	for record := range f.Records(ctx, 0, f.Len()) {
		if binary.LittleEndian.Uint64(record)%200_000 == 199_999 {
			most = max(most, testkit.Heap()-before)
		}
	}
	assert.Less(t, most, 70*4096)
	d.Reads()
	_, err = f.Record(ctx, nil, i)
	require.NoError(t, err)
	assert.Empty(t, d.Reads(), "a scan must leave the cache alone")
}

func TestFindRecordsReadsWhatABatchDoes(t *testing.T) {
	s := keyset.Generate[uint64](keyset.Uniform, 1_000_000)
	keys := keyset.Pick(s, 900)
	for i := range 100 {
		keys = append(keys, s[512*7*i]) // the first of a block
	}
	config := hs.FileConfig{CacheSize: 1, Parallel: 1}
	f, d := testkit.OpenFile(t, len(s), func(i int) uint64 { return s[i] }, config)
	_, err := f.SearchBatch(ctx, nil, keys)
	require.NoError(t, err)
	want := d.Reads()
	found := 0
	require.NoError(t, f.FindRecords(ctx, keys, func(j int, record []byte) {
		found += order.OneIf(s[binary.LittleEndian.Uint64(record)] == keys[j])
	}))
	assert.Equal(t, len(keys), found)
	assert.Equal(t, want, d.Reads())
	assert.ErrorContains(t, f.FindRecords(ctx, keys, nil), "not nil")
}

func TestFindRecordsStopsWithItsCaller(t *testing.T) {
	f, d := testkit.OpenFile(t, 1_000_000, identity, hs.FileConfig{})
	keys, calls := rand.New(rand.NewPCG(1, 2)).Perm(1_000_000)[:1000], 0
	var inFlight atomic.Int64
	d.Before = func(int64) error {
		defer inFlight.Add(-1)
		inFlight.Add(1)
		time.Sleep(100 * time.Microsecond)
		return nil
	}
	assert.PanicsWithValue(t, errBroken, func() { _ = f.FindRecords(ctx, keys, func(int, []byte) { panic(errBroken) }) })
	assert.Zero(t, inFlight.Load())
	assert.Less(t, len(d.Reads()), 500)

	cancelled, cancel := context.WithCancel(ctx)
	require.ErrorIs(t, f.FindRecords(cancelled, keys, func(int, []byte) { calls++; cancel() }), context.Canceled)
	assert.Equal(t, 1, calls)
}

func TestWideKeysTakeFewReads(t *testing.T) {
	numbers := keyset.Even[uint64](rand.New(rand.NewPCG(1, 2)), 1_000_000)
	for name, ends := range map[string][2]string{
		"hashes": {"", "rest of hash"}, "addresses": {"\x20\x01\x0d\xb8\x00\x07\x00\x01", ""}, "a long prefix": {strings.Repeat("p", 300), ""},
	} {
		key := func(i int) string { return ends[0] + string(binary.BigEndian.AppendUint64(nil, numbers[i])) + ends[1] }
		const lookups = 300
		reads, most := 0, 0
		for j := range lookups {
			f, d := testkit.OpenFile(t, len(numbers), key, hs.FileConfig{BlockSize: 8 * 204})
			i, found, err := f.Search(ctx, key(j*3333))
			require.NoError(t, err)
			require.Equal(t, answer{j * 3333, true}, answer{i, found})
			n := len(d.Reads())
			reads, most = reads+n, max(most, n)
		}
		t.Logf("%s: %.2f reads, and at most %d", name, float64(reads)/lookups, most)
		assert.Less(t, reads, 4*lookups, name) // bisection takes 12
	}
}

func TestCacheSizeCountsStrings(t *testing.T) {
	const cacheSize, records = 1 << 20, 2_000_000
	for _, length := range []int{10, 3000} {
		// Each key is a small part of a large string, which a File must not keep.
		key := func(i int) string { return fmt.Sprintf("%010d%4000s", i, "")[:length] }
		testkit.Heap()
		before := testkit.Heap()
		f, d := testkit.OpenFile(t, records, key, hs.FileConfig{BlockSize: 256, CacheSize: cacheSize})
		for i := range 4000 {
			_, err := f.Record(ctx, nil, i*7919%records)
			require.NoError(t, err)
		}
		d.Reads()
		assert.InDelta(t, 0.7*cacheSize, testkit.Heap()-before, 0.3*cacheSize, "keys of %d bytes", length)
		runtime.KeepAlive(f)
	}
}
