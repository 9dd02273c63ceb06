package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) {
	race.Rounds, race.Limit = 1, time.Millisecond
	os.Exit(m.Run())
}

func runWith(stdin string, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = run(args, strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

func write(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestOwnKeys(t *testing.T) {
	status, stdout, stderr := runWith("")
	assert.Zero(t, status)
	assert.Empty(t, stderr)
	assert.Regexp(t, `^\d{6} uint32 keys from 32 to \d+\n`, stdout)
	assert.Contains(t, stdout, "\n1000000 float64 keys from ")
	for _, name := range []string{"HybridSearch", "BinarySearch", "InterpolationSearch", "AdaptiveSearch"} {
		assert.Regexp(t, `\n`+name+` +\d+\.\d\d +\d+ +\d+\.\d +<?\d+\.\d\dx`, stdout)
	}
	for _, name := range []string{"slices.BinarySearch", "Search", "SearchBatch", "Index.Search", "Index.SearchBatch"} {
		assert.Regexp(t, `\n`+name+` +- +- +\d+\.\d +<?\d+\.\d\dx`, stdout)
	}
}

func TestUsersKeys(t *testing.T) {
	const two = "\x02\x00\x00\x00\x00\x00\x00\x00"
	for _, c := range []struct{ arg, stdin, first, notes string }{
		{write(t, "ids_uint16", two+"\x05\x00\xff\xff"), "", "2 uint16 keys from 5 to 65535", ""},
		{write(t, "x.float32", two+"\x00\x00\xc0\xbf\x00\x00\x80\x7f"), "", "2 float32 keys from -1.5 to +Inf", ""},
		{write(t, "times.txt", "1700000000000000001\n"), "", "1 int64 keys from 1700000000000000001 to 1700000000000000001", ""},
		{"-", "1\n18446744073709551615\n", "2 uint64 keys from 1 to 18446744073709551615", ""},
		{
			"-", "weight\n2.5\nNaN\n1\n", "3 float64 keys from NaN to 2.5",
			"compare: skipped 1 header line(s) above the numbers\ncompare: the keys were not in ascending order; sorted them\n",
		},
	} {
		status, stdout, stderr := runWith(c.stdin, c.arg)
		assert.Zero(t, status, c.first)
		first, _, _ := strings.Cut(stdout, "\n")
		assert.Equal(t, c.first, first)
		assert.Equal(t, c.notes, stderr)
	}
}

func TestBadInputGetsOneLine(t *testing.T) {
	for arg, want := range map[string]string{
		filepath.Join(t.TempDir(), "gone_uint64"):                  "gone_uint64",
		write(t, "cut_uint64", "\x02\x00\x00\x00\x00\x00\x00\x00"): "cut off",
		write(t, "none_int8", "\x00\x00\x00\x00\x00\x00\x00\x00"):  "no keys",
		write(t, "words", "title\n1\ntwo\n"):                       "line 3",
		t.TempDir():                                                "is a directory",
		"-":                                                        "no numbers",
	} {
		status, stdout, stderr := runWith("", arg)
		assert.Equal(t, 1, status, want)
		assert.Empty(t, stdout, want)
		assert.Contains(t, stderr, want)
		assert.Equal(t, 1, strings.Count(stderr, "\n"), stderr)
	}
}

func TestUsage(t *testing.T) {
	for _, args := range [][]string{{"-h"}, {"a", "b"}} {
		status, _, stderr := runWith("", args...)
		assert.Equal(t, 2, status)
		assert.Equal(t, usage, stderr)
	}
}
