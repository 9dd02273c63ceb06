package keyset_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

// Each of these is the numbers 3, -1 and 20, under so many headers.
var sameNumbers = map[string]int{
	"3\n-1\n20\n":                           0,
	"3\n-1\n20":                             0,
	"\uFEFF3\r\n-1\r\n20\r\n":               0,
	"3\r-1\r20\r":                           0,
	"\n\n  3\t\n\n-1\u00a0\n \n+20\n\n":     0,
	"\"3\"\n'-1'\n\"\"\n \" 20 \" \n":       0,
	"“3”\n−1\n020\n":                        0,
	"3,\n,,\n\"-1\";\n20,,\n":               0,
	"id\n3\n-1\n20\n":                       1,
	"\uFEFF\"size, in bytes\"\n3\n-1\n20\n": 1,
	"2024 sales\nExported 2024-01-05, 10:00\n\n-----\np99\n3\n-1\n20\n": 4,
	"# 3 numbers\nGr\xf6\xdfe\n3\n-1\n20\n":                             2,
}

func TestTextVariantsGiveTheCleanResult(t *testing.T) {
	for in, headers := range sameNumbers {
		got, err := keyset.ReadText(iotest.OneByteReader(strings.NewReader(in)))
		require.NoError(t, err, "%q", in)
		assert.Equal(t, keyset.Text{Ints: []int64{3, -1, 20}, Headers: headers}, got, "%q", in)
	}
}

func TestTextTakesTheFirstTypeThatFits(t *testing.T) {
	for in, want := range map[string]keyset.Text{
		"1700000000000000001\n-9223372036854775808": {Ints: []int64{1700000000000000001, math.MinInt64}},
		"1\n+18446744073709551615\n-0\n2":           {Uints: []uint64{1, math.MaxUint64, 0, 2}},
		"-1\n9223372036854775808":                   {Floats: []float64{-1, 1 << 63}},
		"9223372036854775808\n-1":                   {Floats: []float64{1 << 63, -1}},
		"1\n18446744073709551616":                   {Floats: []float64{1, 1 << 64}},
		"1\n2.5\n3\n1e3\n.5\n-Inf":                  {Floats: []float64{1, 2.5, 3, 1000, 0.5, math.Inf(-1)}},
	} {
		got, err := keyset.ReadText(strings.NewReader(in))
		require.NoError(t, err, "%q", in)
		assert.Equal(t, want, got, "%q", in)
	}
}

var refusals = map[string]string{
	"2,5\n3\n":                  `line 1: "2,5" is ambiguous`,
	"price\n1\n\"1,000\"\n":     `line 3: "1,000" is ambiguous`,
	"1 2\n3\n":                  `line 1: "1 2" has several columns`,
	"a;b\r\n1;2\r\n":            `line 2: "1;2" has several columns`,
	"\"1\",\"2\"\n3\n":          `line 1: "\"1\",\"2\"" has several columns`,
	"5,apple\n6\n":              `line 1: "5,apple" has several columns`,
	"name,age\nalice,12\n7\n":   `line 2: "alice,12" has several columns`,
	"1\n\ntwo\n3\n":             `line 3: "two" is not a decimal number`,
	"1\n2\ntotal\n":             `line 3: "total" is not a decimal number`,
	"$5\n6\n":                   `line 1: "$5" is not a decimal number`,
	"1O0\n200\n":                `line 1: "1O0" is not a decimal number`,
	"0x1p4\n":                   `line 1: "0x1p4" is not a decimal number`,
	"1_000\n":                   `line 1: "1_000" is not a decimal number`,
	"1e999\n":                   `line 1: "1e999" is too large`,
	"size\n12 bytes\n9 bytes\n": `no numbers: line 2: "12 bytes"`,
	"":                          "no numbers",
	"title\n":                   "no numbers",
	"\xff\xfe1\x00\n\x00":       "UTF-16",
	"\xfe\xff\x001\x00\n":       "UTF-16",
	"1\x00\n\x002\x00":          "UTF-16",
	"\x001\x00\n\x002":          "UTF-16",
	"\xff\xfe\x00\x001\x00":     "UTF-32",
	"\x02\x00\x00\x00\x00\x00":  "not text",
}

func TestTextRefusals(t *testing.T) {
	for in, want := range refusals {
		_, err := keyset.ReadText(strings.NewReader(in))
		assert.ErrorContains(t, err, want, "%q", in)
	}
	_, err := keyset.ReadText(strings.NewReader("1\n" + strings.Repeat("9", 2<<20)))
	assert.ErrorContains(t, err, "line 2: longer than")

	errDisk := errors.New("disk on fire")
	_, err = keyset.ReadText(iotest.ErrReader(errDisk))
	assert.ErrorIs(t, err, errDisk)
}

// FuzzReadText wants an error of one line, or numbers of one type, one for each
// line that is no header, which CRLF line endings do not change.
func FuzzReadText(f *testing.F) {
	for in := range sameNumbers {
		f.Add(in)
	}
	for in := range refusals {
		f.Add(in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		text, err := keyset.ReadText(strings.NewReader(in))
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		count := len(text.Ints) + len(text.Uints) + len(text.Floats)
		require.Positive(t, count)
		require.Equal(t, count, max(len(text.Ints), len(text.Uints), len(text.Floats)))
		lines := strings.FieldsFunc(in, func(r rune) bool { return r == '\r' || r == '\n' })
		require.LessOrEqual(t, count+text.Headers, len(lines))

		if !strings.Contains(in, "\x00") { // moving one to the front makes the file binary
			again, err := keyset.ReadText(strings.NewReader("\uFEFF\r\n" + strings.Join(lines, "\r\n")))
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint(text), fmt.Sprint(again)) // as text, so that NaNs are equal
		}
	})
}
