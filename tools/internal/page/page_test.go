package page

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFill(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	require.NoError(t, os.WriteFile(path, []byte("a\n<!-- begin x -->\nold\n<!-- end x -->\nb\n"), 0o600))
	require.ErrorContains(t, Fill(path, map[string]string{"y": ""}), `no section named "y"`)
	require.NoError(t, Fill(path, map[string]string{"x": Table(1, [][]string{{"keys", "n"}, {"few", Count(1_002_003)}})}))
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "a\n<!-- begin x -->\n| keys | n |\n|---|--:|\n| few | 1,002,003 |\n<!-- end x -->\nb\n", string(got))
}
