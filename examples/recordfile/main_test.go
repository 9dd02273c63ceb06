package main

import (
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOwnFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	var out strings.Builder
	require.NoError(t, run(&out, nil))
	assert.Equal(t, "ID 166720148 is record 333333 of 1000000, with value 3333330\n2 reads, where bisection takes 12: 10 saved\n", out.String())

	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestUsersFile(t *testing.T) {
	var data []byte
	for _, word := range []uint64{10, 100, 20, 200, 30, 300} {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	path := filepath.Join(t.TempDir(), "records")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	for id, want := range map[string]string{"30": "ID 30 is record 2 of 3, with value 300\n", "15": "ID 15 is absent; it would be record 1 of 3\n"} {
		var out strings.Builder
		require.NoError(t, run(&out, []string{path, id}))
		assert.Contains(t, out.String(), want)
	}
	require.ErrorContains(t, run(io.Discard, []string{path, "ten"}), `"ten"`)

	require.NoError(t, os.WriteFile(path, data[:20], 0o600))
	require.ErrorContains(t, run(io.Discard, []string{path}), "16-byte records")
}
