package main

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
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
	prefetch := regexp.MustCompile("PREFETCHT0|PRFM|prfm")
	files, err := generate()
	require.NoError(t, err)
	for _, name := range strings.Fields(`bisect_amd64 bisectrows_amd64 bisectwords_amd64 narrow_amd64
		lookuplanes_amd64 descendlanes_amd64 stepwords_amd64 bisectstrings_amd64 bisectrecords_amd64 bisectpointers_amd64 stepstrings_amd64 bisect_arm64 bisectrows_arm64 bisectwords_arm64 narrow_arm64 descendlanes_arm64`) {
		routines := bytes.Split(files[name+".s"], []byte("\nTEXT"))[1:]
		require.NotEmpty(t, routines, name)
		for _, text := range routines {
			assert.True(t, prefetch.Match(text) || bytes.Contains(text, []byte("NOFRAME")), "%.30s", text)
		}
	}
}
