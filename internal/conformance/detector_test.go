//go:build race

package conformance

import (
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
)

// The race detector fails a process in which it finds a race, so this runs another.
func TestDetectorSeesWhatABatchReads(t *testing.T) {
	const variable = "HYBRIDSEARCH_RACE"
	if os.Getenv(variable) == "" {
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), variable+"=1")
		out, err := cmd.CombinedOutput()
		require.Error(t, err)
		require.Contains(t, string(out), "DATA RACE")
		return
	}
	s := evens(t, 1000).s
	keys, done := []int{1999, 0, 1998, 2, 4, 6, 8, 10, 12, 14}, make(chan bool)
	go func() {
		s[999] = 1998
		close(done)
	}()
	hs.SearchBatch(nil, s, keys)
	<-done
}
