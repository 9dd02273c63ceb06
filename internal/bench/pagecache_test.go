package bench_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sort"
	"testing"

	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

const (
	hashBytes   = 20
	blockHashes = 4096 / hashBytes
)

// interpolateInFile returns the position of a hash that is among the n of a file. It reads a block around each
// guess into buffer, and keeps nothing from one lookup to the next.
func interpolateInFile(file *os.File, n int, key, buffer []byte) (int, error) {
	value := func(hash []byte) float64 { return float64(binary.BigEndian.Uint64(hash)) }
	lo, hi := 0, n
	low, high := 0.0, 0x1p64
	for {
		guess := lo + int(float64(hi-lo)*(value(key)-low)/(high-low))
		first := max(min(guess-blockHashes/2, hi-blockHashes), lo)
		count := min(blockHashes, hi-first)
		if _, err := file.ReadAt(buffer[:count*hashBytes], int64(first)*hashBytes); err != nil {
			return 0, err
		}
		at := func(i int) []byte { return buffer[i*hashBytes:][:hashBytes] }
		switch {
		case bytes.Compare(key, at(0)) < 0:
			hi = first
			high = value(at(0))
		case bytes.Compare(key, at(count-1)) > 0:
			lo = first + count
			low = value(at(count - 1))
		default:
			return first + sort.Search(count, func(i int) bool { return bytes.Compare(at(i), key) >= 0 }), nil
		}
	}
}

// BenchmarkPageCache looks up hashes in a file that the operating system has in memory, and that is far larger than
// a File's cache. So it measures processor time.
func BenchmarkPageCache(b *testing.B) {
	n := 5_000_000
	if testing.Short() {
		n = 10_000
	}
	data := keyset.Records(keyset.Hashes, n)
	path := filepath.Join(b.TempDir(), "hashes")
	require.NoError(b, os.WriteFile(path, data, 0o600))
	file, err := os.Open(path)
	require.NoError(b, err)
	defer file.Close()
	asString := func(record []byte) string { return string(record) }
	f, err := hs.NewFile(file, int64(len(data)), asString, hs.FileConfig{RecordSize: hashBytes})
	require.NoError(b, err)

	buffer := make([]byte, blockHashes*hashBytes)
	run := func(name string, search func(key []byte) (int, error)) {
		b.Run("impl="+name, func(b *testing.B) {
			b.ReportAllocs()
			for range b.N {
				want := rand.IntN(n)
				if got, err := search(data[want*hashBytes:][:hashBytes]); got != want || err != nil {
					b.Fatalf("got %d, %v for position %d", got, err, want)
				}
			}
		})
	}
	run("by-hand", func(key []byte) (int, error) { return interpolateInFile(file, n, key, buffer) })
	run("File.Search", func(key []byte) (int, error) {
		i, _, err := f.Search(context.Background(), string(key))
		return i, err
	})
	run("SearchBytes", func(key []byte) (int, error) {
		i, _ := hs.SearchBytes(data, hashBytes, key)
		return i, nil
	})
}
