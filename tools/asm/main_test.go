package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutputIsCurrent(t *testing.T) {
	const dir = "../../internal/arch"
	files, err := generate()
	require.NoError(t, err)
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		require.NoError(t, err)
		if bytes.HasPrefix(text, []byte(header)) || filepath.Ext(entry.Name()) == ".s" {
			assert.True(t, bytes.Equal(files[entry.Name()], text), "%s is stale: run go -C tools run ./asm", entry.Name())
			delete(files, entry.Name())
		}
	}
	for name := range files {
		t.Errorf("%s is missing: run go -C tools run ./asm", name)
	}
}

func TestEveryPrimitiveIsExplained(t *testing.T) {
	assert.Len(t, about, len(primitives))
	for _, p := range primitives {
		assert.Contains(t, about[p.name], "See tools/asm/", p.name)
	}
}
