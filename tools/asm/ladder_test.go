package main

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestARoundPrefetchesAllButItsFirstProbe(t *testing.T) {
	for _, r := range slices.Concat(keyLadder(kind{signed, 8}), rowLadder()) {
		if r.top && !r.whole {
			assert.ElementsMatch(t, []int{1, 2, 3, 5, 6, 7}, r.ahead())
		}
	}
}

// No answer depends on a prefetch, so nothing else would notice one missing.
func TestRoutinesPrefetch(t *testing.T) {
	files, err := generate()
	require.NoError(t, err)
	for _, name := range []string{"bisect", "bisectrows", "interpolate", "narrow", "lookuplanes"} {
		routines := bytes.Split(files[name+"_amd64.s"], []byte("\nTEXT"))[1:]
		require.NotEmpty(t, routines, name)
		for _, text := range routines {
			assert.True(t, bytes.Contains(text, []byte("PREFETCHT0")), "%.30s", text)
		}
	}
}
