package conformance

import (
	"flag"
	"log"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

// TestMain changes the defaults of some flags. The command line still wins.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{
		"rapid.seed":       "1",
		"rapid.nofailfile": "true",
	} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	debug.SetGCPercent(400) // the tests make much garbage and keep little
	os.Exit(m.Run())
}

// TestBackends logs the back ends on which every test runs, and fails unless the highest is the one
// that the build and the processor call for. With -backend, it must also be the one named.
func TestBackends(t *testing.T) {
	var names []string
	arch.OnEachBackend(func() { names = append(names, arch.Backend()) })
	t.Log("back ends:", strings.Join(names, "; "))
	require.Equal(t, "pure Go", names[0])
	require.Equal(t, arch.Backend(), names[len(names)-1])

	switch x := cpu.X86; {
	case builtWithAssembly && runtime.GOARCH == "arm64":
		require.Contains(t, arch.Backend(), "NEON")
	case builtWithAssembly && x.HasAVX && x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT:
		require.Contains(t, names[min(1, len(names)-1)], "AVX2")
	default:
		require.Len(t, names, 1)
	}
	if *backend != "" {
		require.Contains(t, arch.Backend(), *backend)
	}
}

var backend = flag.String("backend", "", "part of the name of the back end that must run")

// assembly_test.go sets this.
var builtWithAssembly bool
