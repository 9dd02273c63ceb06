package bench_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/bench"
)

func TestKeyFiles(t *testing.T) {
	const two, one, most = "\x02\x00\x00\x00\x00\x00\x00\x00", "\x01\x00\x00\x00", "\xff\xff\xff\xff"
	for _, c := range []struct{ name, content, want string }{
		{"a_uint32", two + one + most, "keys=a_uint32/type=uint32/n=2"},
		{"a_uint32", two + most + one, "do not ascend"},
		{"a_uint32", two + one, "not a count"},
		{"a_uint32", "", "not a count"},
		{"a_int32", two + one + one, "the benchmarks take keys of [float64 int64 uint32 uint64]"},
		{"notes.txt", two, "no file's name ends in a key type"},
	} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, c.name), []byte(c.content), 0o600))
		if sources, err := bench.KeyFiles(dir); err != nil {
			require.ErrorContains(t, err, c.want)
		} else {
			require.Len(t, sources, 1)
			require.Equal(t, c.want, sources[0].String())
		}
	}
}
