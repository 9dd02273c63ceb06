package hybridsearch_test

import (
	"flag"
	"log"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

// TestMain changes the defaults of some flags. The command line still wins.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{
		"rapid.seed":       "1",
		"rapid.nofailfile": "true",
		// There are hundreds of benchmarks, and this is still 100,000 lookups each.
		"test.benchtime": "100ms",
	} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	// The tests make much garbage and keep little. The benchmarks keep much.
	if flag.Parse(); flag.Lookup("test.bench").Value.String() == "" {
		debug.SetGCPercent(400)
	}
	os.Exit(m.Run())
}

// TestBackends logs the back ends on which every test runs. With -backend, it fails
// unless the highest is the one expected of the processor.
func TestBackends(t *testing.T) {
	var names []string
	arch.OnEachBackend(func() { names = append(names, arch.Backend()) })
	t.Log("back ends:", strings.Join(names, "; "))
	require.Equal(t, "pure Go", names[0])
	require.Equal(t, arch.Backend(), names[len(names)-1])
	require.Contains(t, arch.Backend(), *backend)
}

var backend = flag.String("backend", "", "part of the name of the back end that must run")
