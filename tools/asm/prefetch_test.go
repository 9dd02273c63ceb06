package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// No answer depends on a prefetch, so only these tests would notice one that is missing or misplaced.

// routine returns the text of one generated routine.
func routine(t *testing.T, files map[string][]byte, file, name string) string {
	_, text, found := strings.Cut(string(files[file+".s"]), "\nTEXT ·"+name+"(")
	require.True(t, found, "%s has no %s", file, name)
	text, _, _ = strings.Cut(text, "\nTEXT")
	return text
}

func TestRoutinesHaveAllTheirPrefetches(t *testing.T) {
	files, err := generate()
	require.NoError(t, err)
	for _, c := range []struct {
		file, name string
		want       int
	}{
		{"bisect_amd64", "BisectInt64", 5*(6+2) + 10 + 5 + 8},         // five rounds and their middles, two whole windows, one guess
		{"bisect_arm64", "BisectInt64", 2*6 + (6 + 2*2) + 10 + 5 + 9}, // two loops, one round with two ways into its middle, and so on
		{"bisectstrided_amd64", "BisectStridedInt64", 6 + 3},
		{"bisectstrided_arm64", "BisectStridedInt64", 6 + 3},
		{"bisectrecords_amd64", "bisectRecords128", 6 + 3},
		{"bisectrecords_arm64", "bisectRecords128", 6 + 3},
		{"bisectstrings_amd64", "bisectStringsInVectors", 12},
		{"bisectlongrecords_amd64", "bisectLongRecordsInVectors", 12},
		{"narrow_amd64", "narrowInt64", laneGroup},
		{"narrow_arm64", "narrowInt64", laneGroup},
		{"descend_amd64", "DescendInt64", guessLines},
		{"descendlanes_amd64", "descendLanesInt64", 2 + 2}, // a node and a leaf
		{"descendlanes_arm64", "descendLanesInt64", 2 + 2},
		{"lookuplanes_amd64", "lookupLanesInt64", 2 + 2 + 3}, // a cell or a segment, from the root or a segment, and a window
		{"steprecords_amd64", "stepRecords128", 1},
		{"stepstrings_amd64", "stepStringsInVectors", 2},
		{"prefetcharound_amd64", "prefetchAround128", 2 * aroundLines},
	} {
		got := regexp.MustCompile("PREFETCHT0|PRFM|prfm").FindAllString(routine(t, files, c.file, c.name), -1)
		assert.Len(t, got, c.want, "%s in %s", c.name, c.file)
	}
}

// The second and third steps of a round read one, two or three parts past one of two addresses.
func TestAFixedRoundPrefetchesItsLaterProbes(t *testing.T) {
	files, err := generate()
	require.NoError(t, err)
	text, k := routine(t, files, "bisect_amd64", "BisectInt64"), kind{signed, 8}
	for _, step := range fixedSteps(k, x86FixedKeys) {
		if step.keys != 4*step.eighth {
			continue
		}
		for parts := 1; parts <= 3; parts++ {
			from := map[string]bool{}
			for _, match := range regexp.MustCompile(fmt.Sprintf(`PREFETCHT0 +%d\((\w+)\)`, parts*step.eighth*k.size)).FindAllStringSubmatch(text, -1) {
				from[match[1]] = true
			}
			assert.Len(t, from, 2, "%d parts of %d keys", parts, step.eighth)
		}
	}
}
