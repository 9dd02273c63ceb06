// Package inlining_test checks what stays a call in a user's program. Generic code is
// compiled in its caller's package, where a helper that inlines in the library's own
// tests may not.
package inlining_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	_ "github.com/hybridsearch/hybridsearch" // so that a change to it reruns this test
)

const module = "github.com/hybridsearch/hybridsearch"

// calls lists the functions that do enough work, or run seldom enough, to be calls.
// So may every routine in assembly.
var calls = strings.Fields(`
	NewIndex Index.FindBatch Index.batch SearchBytesBatch UpperBoundBatch batch
	searchIndirect searchIndirect.func1 searchIndirect.func2

	arch.init arch.Agree arch.BisectWordLanes arch.InterpolateWords arch.Match arch.MatchLimit arch.Merge arch.Narrow arch.Tally
	arch.agree arch.lookupLanes arch.match arch.merge arch.narrow arch.stepWords arch.tally
	arch.agreeGo arch.bisectView arch.bisectWordsAhead arch.interpolateGo arch.lookupGo arch.lookupLanesGo arch.matchGo arch.mergeGo
	arch.stepWordsGo

	index.New index.aligned index.crowding index.divide index.newTable index.newTree index.starts index.Index.Many index.Index.lookUp

	join.Filter join.choose join.join.leap join.join.match join.join.searchA join.join.searchB join.join.step join.join.takeMarked

	order.init

	search.Batch.Load search.Batch.Shortcut search.Batch.bisect search.Batch.choose search.Batch.find search.Batch.tally
	search.CountNaNs search.CountNaNs.func1 search.Finish search.KeepFound search.Many search.many search.amongNaNs
	search.anywhere search.gallop search.Bytes search.ManyBytes search.compareBytes search.longBytes search.shortBytes
`)

var typeArguments = regexp.MustCompile(`\[.*\]|[()*]`)

func TestHotHelpersInline(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata")))
	sums, err := os.ReadFile("../../go.sum")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o600))
	text := fmt.Sprintf("module user\ngo 1.23.0\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte(text), 0o600))

	for _, arch := range []string{"amd64", "arm64"} {
		run := func(args ...string) string {
			cmd := exec.Command("go", args...)
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOOS=linux", "GOARCH="+arch)
			out, err := cmd.CombinedOutput()
			require.NoError(t, err, "%s", out)
			return string(out)
		}
		run("build", "-mod=mod", "-o", "user")
		var found []string
		for line := range strings.Lines(run("tool", "nm", "user")) {
			if _, name, ok := strings.Cut(strings.TrimSpace(line), " T "+module); ok && !strings.HasSuffix(name, ".abi0") {
				found = append(found, strings.TrimPrefix(typeArguments.ReplaceAllString(name[1:], ""), "internal/"))
			}
		}
		require.Contains(t, found, "NewIndex")
		slices.Sort(found)
		assert.Empty(t, slices.DeleteFunc(slices.Compact(found), func(name string) bool { return slices.Contains(calls, name) }),
			"these no longer inline on %s", arch)
	}
}
