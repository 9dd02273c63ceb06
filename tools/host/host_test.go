// Package host_test checks what the library costs a program that imports it, without timing
// anything. Generic code is compiled in its caller's package, so each test builds a module
// of its own.
package host_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	_ "github.com/hybridsearch/hybridsearch" // so that a change to it reruns these tests
)

const module = "github.com/hybridsearch/hybridsearch"

var goCommand = flag.String("go", "go", "the `command` that builds the programs")

// A host is a module that requires the library.
type host struct {
	t   *testing.T
	dir string
	env []string
}

func newHost(t *testing.T, program, requirements string, env ...string) host {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	sums, err := os.ReadFile("../../go.sum")
	require.NoError(t, err)
	h := host{t, t.TempDir(), append([]string{"GOOS=linux", "GOFLAGS=" + os.Getenv("GOFLAGS") + " -mod=mod"}, env...)}
	for name, text := range map[string]string{
		"main.go": program, "go.sum": string(sums),
		"go.mod": fmt.Sprintf("module host\ngo 1.23.0\nrequire %s v0.0.0\nreplace %[1]s => %q\n%s", module, root, requirements),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(h.dir, name), []byte(text), 0o600))
	}
	return h
}

func (h host) run(args ...string) string {
	cmd := exec.Command(*goCommand, args...)
	cmd.Dir, cmd.Env = h.dir, append(os.Environ(), h.env...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	require.NoError(h.t, err, stderr.String())
	return string(out)
}

func TestACallSiteIsSmall(t *testing.T) {
	const sites, mostBytes = 200, 600
	size := func(sites int) int64 {
		program := "package main\nimport hs \"" + module + "\"\nvar s []int64\nvar calls []func(int64) (int, bool)\n" +
			"func main() { for _, f := range calls { f(1) } }\nfunc init() { calls = append(calls"
		for i := range sites {
			program += fmt.Sprintf(", func(key int64) (int, bool) { return hs.Search(s, key+%d) }", i)
		}
		h := newHost(t, program+") }", "")
		h.run("build", "-gcflags=-dwarf=true", "-o", "host") // debugging tables count, even if GOFLAGS turns them off
		info, err := os.Stat(filepath.Join(h.dir, "host"))
		require.NoError(t, err)
		return info.Size()
	}
	each := (size(1+sites) - size(1)) / sites
	t.Logf("%d bytes for each call site", each)
	assert.Less(t, each, int64(mostBytes))
}

// These are the versions of March 2023.
func TestNoVersionIsRaised(t *testing.T) {
	requirements := []string{
		"github.com/stretchr/testify v1.8.2", "golang.org/x/exp v0.0.0-20230321023759-10a507213a29",
		"golang.org/x/sys v0.6.0", "golang.org/x/text v0.8.0", "pgregory.net/rapid v0.5.5",
	}
	program := fmt.Sprintf(`package main
		import (_ %q; _ "github.com/stretchr/testify/assert"; _ "golang.org/x/exp/slices"; _ "golang.org/x/sys/cpu"; _ "golang.org/x/text/transform"; _ "pgregory.net/rapid")
		func main() {}`, module)
	versions := func(program string) []string {
		h := newHost(t, program, "require (\n"+strings.Join(requirements, "\n")+"\n)")
		h.run("mod", "tidy")
		h.run("build")
		return strings.Split(strings.TrimSpace(h.run("mod", "graph")), "\n")
	}
	ours := func(edges []string) (required []string) {
		for _, edge := range edges {
			if to, ok := strings.CutPrefix(edge, "host "); ok && !strings.HasPrefix(to, module) {
				required = append(required, to)
			}
		}
		return required
	}
	without := ours(versions(strings.Replace(program, module, "fmt", 1)))
	require.Contains(t, without, "golang.org/x/sys@v0.6.0")
	assert.Equal(t, without, ours(versions(program)))
}

func TestVetReportsACopiedCursor(t *testing.T) {
	program := fmt.Sprintf(`package main
		import hs %q
		func main() { c := hs.NewCursor([]int{1}); saved := *c; saved.Next() }`, module)
	h := newHost(t, program, "")
	h.run("build", "-o", "host")
	vet := exec.Command(*goCommand, "vet")
	vet.Dir = h.dir
	out, err := vet.CombinedOutput()
	require.Error(t, err)
	assert.Contains(t, string(out), "copies lock value")
}
