package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
	"github.com/hybridsearch/hybridsearch/internal/bench"
)

func TestMain(tests *testing.M) {
	race.Rounds, race.Limit = 1, time.Millisecond
	os.Exit(tests.Run())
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
		assert.Regexp(t, `\n`+name+` +\d+\.\d\d +\d+ +\d+\.\d+ +<?\d+\.\d\dx  <?[\d.]+x to <?[\d.]+x`, stdout)
	}
	for _, name := range []string{"slices.BinarySearch", "Search", "SearchBatch", "Index.Search", "Index.SearchBatch"} {
		assert.Regexp(t, `\n`+name+` +- +- +\d+\.\d+ +<?\d+\.\d\dx  <?[\d.]+x to <?[\d.]+x`, stdout)
	}
}

func TestSpeedsAgreeWithTimes(t *testing.T) {
	race.Rounds = 3
	defer func() { race.Rounds = 1 }()
	_, stdout, _ := runWith("1 2 3", "-")
	rows := regexp.MustCompile(`(?m)^(?:row|chained|creeping) +(\S+) +(\S+) +(\S+)x  (\S+)x to (\S+)x$`).FindAllStringSubmatch(stdout, -1)
	require.Len(t, rows, 3, stdout)
	for _, row := range rows {
		var n [5]float64
		for i := range n {
			var err error
			n[i], err = strconv.ParseFloat(strings.TrimPrefix(row[i+1], "<"), 64)
			require.NoError(t, err)
		}
		assert.InDelta(t, n[0]/n[1], n[2], 0.01+n[2]/50, row[0])
		assert.True(t, n[3] <= n[2] && n[2] <= n[4], row[0])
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
			"compare: skipped 1 header line(s) above the keys\ncompare: the keys were not in ascending order; sorted them\n",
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

func TestFlags(t *testing.T) {
	table := write(t, "orders.csv", "id,qty\n7,2\n9,1\n")
	for want, args := range map[string][]string{
		"2 int64 keys from 7 to 9\n":                       {"-column", "id", table},
		"2 uint8 keys from 1 to 2\n":                       {table, "-column=2", "-type", "uint8", "-max-keys", "2"},
		"; lookups: your 2, in their order (so few":        {"-column", "id", "-lookups", table, table},
		"; lookups: your 3, in their order":                {"-column", "id", "-lookups", "-", table},
		"1 int64 keys from 9 to 9\n":                       {"-column", "id", "-lines", "3:", "-lookups", "-", table},
		"3 float32 keys from 1 to 3\nkeys: standard input": {"-type", "float32", "-"},
	} {
		status, stdout, stderr := runWith("3 1 2", args...)
		assert.Zero(t, status, stderr)
		assert.Contains(t, stdout, want)
		assert.Equal(t, !slices.Contains(args, "-lookups"), strings.Contains(stdout, "\ncreeping "), stdout)
	}
	for want, args := range map[string][]string{
		"choose one with -column":           {table},
		"2.5 does not fit the type int8":    {"-type", "int8", "-"},
		"is not one of the types":           {"-type", "xint8", "-"},
		"more keys than the limit of 1":     {"-max-keys", "1", "-"},
		"give a -type that holds both":      {"-column", "id", "-lookups", "-", table},
		"float32, in which it equals 2.5\n": {"-type", "float32", "-"},
	} {
		status, stdout, stderr := runWith("2.5\n2.5000000001", args...)
		assert.Equal(t, 1, status, want)
		assert.Empty(t, stdout)
		assert.Contains(t, stderr, want)
		assert.Equal(t, 1, strings.Count(strings.TrimPrefix(stderr, "compare: skipped 1 header line(s) above the keys\n"), "\n"), stderr)
	}
}

func TestUsage(t *testing.T) {
	status, stdout, stderr := runWith("", "-h")
	assert.Equal(t, []any{0, usage, ""}, []any{status, stdout, stderr})
	for _, args := range [][]string{{"a", "b"}, {"-x"}, {"-column", "1"}, {"-max-keys", "0", "a"}, {"-lookups", "-", "-"}, {"-separator", "ab", "a"}, {"-lines", "7", "a"}} {
		status, _, stderr := runWith("", args...)
		assert.Equal(t, 2, status, args)
		assert.Contains(t, stderr, usage)
	}
}

// A fullDisk accepts a number of writes, and fails after that.
type fullDisk struct{ writes int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.writes--; d.writes < 0 {
		return 0, errors.New("the disk is full")
	}
	return len(p), nil
}

func TestAFailedWriteIsAnError(t *testing.T) {
	for writes, args := range [][]string{{"-h"}, {"-"}} {
		var stderr strings.Builder
		assert.Equal(t, 1, run(args, strings.NewReader("1"), &fullDisk{writes}, &stderr))
		assert.Equal(t, "compare: the disk is full\n", stderr.String())
	}
}

func TestAdvice(t *testing.T) {
	assert.Equal(t, "Keep slices.BinarySearch for single lookups: Search gains little or nothing here.",
		advise(steady(map[bench.Func]float64{bench.Search: 1.05, bench.IndexSearch: 1, bench.SearchBatch: 0.9}), nil))
	assert.Equal(t, "Call Search, which is 2.0 times as fast here, but keep slices.BinarySearch where it rains.\n"+
		"Index.Search is 4.0 times as fast if the keys seldom change, and SearchBatch is 8.0 times as fast if you have many lookups at once.",
		advise(steady(map[bench.Func]float64{bench.Search: 2, bench.IndexSearch: 4, bench.SearchBatch: 8, bench.IndexBatch: 8.1}), []string{"it rains"}))
	assert.Equal(t, "Call SearchHint with each answer as the next hint, which is 7.5 times as fast on your lookups.",
		advise(steady(map[bench.Func]float64{bench.Search: 1.1, bench.SearchHint: 7.5, bench.IndexSearch: 3}), nil))

	assert.Equal(t, "Call HybridSearch, which is 5.8 times as fast here, while the keys stay about as evenly spread as they are now.\n"+
		"Otherwise call Search, which is 3.0 times as fast here.",
		advise(steady(map[bench.Func]float64{bench.Search: 3, bench.Hybrid: 5.8, bench.Adaptive: 6, bench.Interpolation: 9, bench.IndexSearch: 6}), nil))
	assert.Contains(t, advise(steady(map[bench.Func]float64{bench.Search: 1, bench.Hybrid: 2, bench.Adaptive: 3}), nil),
		"Call AdaptiveSearch, which is 3.0 times as fast here, while the keys stay about as evenly spread as they are now.\nOtherwise keep slices")
	assert.Equal(t, "Call Search, which is 3.0 times as fast here.",
		advise(steady(map[bench.Func]float64{bench.Search: 3, bench.Hybrid: 3.2, bench.Interpolation: 9}), nil))

	speeds := steady(map[bench.Func]float64{bench.Search: 2})
	speeds[bench.SearchBatch] = speed{50, 0.1, 88}
	const doubt = "The spread is too wide to tell how fast these are: %s (0.10x to 88.00x). Run this again on a quieter machine."
	assert.Equal(t, "Call Search, which is 2.0 times as fast here.\n"+fmt.Sprintf(doubt, bench.SearchBatch), advise(speeds, nil))
	assert.Equal(t, fmt.Sprintf(doubt, bench.Search), advise(map[bench.Func]speed{bench.Search: speeds[bench.SearchBatch]}, nil))
}

func steady(medians map[bench.Func]float64) map[bench.Func]speed {
	speeds := map[bench.Func]speed{}
	for f, v := range medians {
		speeds[f] = speed{v, 0.7 * v, 1.3 * v}
	}
	return speeds
}

func TestStrings(t *testing.T) {
	words := write(t, "words", "pear\napple\n::1\n")
	status, stdout, _ := runWith("fig\npear\n", "-type", "string", "-lookups", "-", words)
	assert.Zero(t, status)
	assert.Regexp(t, `^3 string keys from "::1" to "pear"\n(?s).*\nSearch .*\nSearchBatch .*\nSearchHint `, stdout)
	status, stdout, _ = runWith("", "-type", "string", words)
	assert.Zero(t, status)
	assert.NotContains(t, stdout, "Hint")
}

func TestProgress(t *testing.T) {
	var terminal strings.Builder
	assert.Nil(t, newProgress(&terminal).terminal)
	for patience, want := range map[time.Duration]string{time.Hour: "", 0: "\rcompare: read 2.0 MB\r                    \r"} {
		terminal.Reset()
		p := &progress{terminal: &terminal, patience: patience}
		_, err := p.watch(strings.NewReader(strings.Repeat("1", 2e6))).Read(make([]byte, 2e6))
		require.NoError(t, err)
		p.clear()
		assert.Equal(t, want, terminal.String())
	}
}

func TestTimesAreLookedUpInTheUnitOfTheKeys(t *testing.T) {
	for unit, want := range map[string]string{"ns": "", "s": "", "5s": "", "10s": "keys, 10s;", "D": "keys, D;", "M": "keys, M;", "ps": "keys, ps;"} {
		header := fmt.Sprintf("{'descr':'<M8[%s]','shape':(1,)}\n", unit)
		keys := write(t, "times.npy", fmt.Sprintf("\x93NUMPY\x01\x00%c\x00%s\x05\x00\x00\x00\x00\x00\x00\x00", len(header), header))
		status, _, stderr := runWith("1970-01-01T00:00:05Z\n", "-lookups", "-", keys)
		assert.Equal(t, want == "", status == 0, stderr)
		assert.Contains(t, stderr, want)
	}
	k, err := keyfile.Read("", strings.NewReader("1970-01-01T00:00:05Z"), -1, keyfile.Options{})
	require.NoError(t, err)
	require.NoError(t, k.CountIn(keyfile.Unit{Name: "ms", Length: time.Millisecond}))
	keys, err := keyfile.As[int64](k)
	require.NoError(t, err)
	assert.Equal(t, []int64{5000}, keys)
}

func TestNamesAndFlagsStayText(t *testing.T) {
	const escape = "\x1b[2J"
	for _, args := range [][]string{{"gone" + escape}, {"-x" + escape}, {write(t, "good"+escape, "1")}, {write(t, "bad"+escape, "x")}} {
		_, stdout, stderr := runWith("", args...)
		assert.Contains(t, stdout+stderr, `\x1b[2J`)
		assert.NotContains(t, stdout+stderr, escape)
	}
}
