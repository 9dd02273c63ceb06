package keyfile_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
)

var offeredRanges = regexp.MustCompile(`^line (\d+): .* is a key, or .*; give -lines (\S+) to .*, or -lines (\S+) to read it$`)

// Each of these has a row that may or may not be data. The refusal must offer a range for each reading, and both must work.
func TestDoubtfulRows(t *testing.T) {
	type o = keyfile.Options
	for _, c := range []struct {
		in            string
		o             o
		line          int
		without, with string // the keys, or part of the error
	}{
		// Above the body.
		{"AA\t10\nBB\t20\nCC\t30\tx\nDD\t40\ty\nEE\t50\tz", o{Column: "2"}, 1, "int64[30 40 50]", "int64[10 20 30 40 50]"},
		{"12.5,-3.1\n2020,1,7.5\n2021,2,8.5", o{Column: "1"}, 1, "int64[2020 2021]", "float64[12.5 2020 2021]"},
		{"Buoy 7\n12.5 -3.1\n2020 1 7.5 0\n2021 2 8.5 0", o{Column: "1"}, 2, "int64[2020 2021]", "float64[12.5 2020 2021]"},
		{"Buoy 7\n12.5 -3.1\n2020 1 7.5 0\n2021 2 8.5 0", o{Column: "2"}, 1, "int64[1 2]", "float64[7 -3.1 1 2]"},
		{"1.5 2.5 3.5\n2020 7\n2021 8\n2022 9", o{Column: "1"}, 1, "int64[2020 2021 2022]", "float64[1.5 2020 2021 2022]"},
		{"total 48\nfile 1 b\nfile 2 d e", o{Column: "2"}, 1, "int64[1 2]", "int64[48 1 2]"},
		{"Site:,Oak,\nHeight:,120,\nday,hour,watts\n1,9,400\n2,10,650", o{Column: "2"}, 2, "int64[9 10]", "int64[120 9 10]"},
		{"1,a\n2,b\nid,who\n3,c", o{Column: "id"}, 1, "int64[3]", "int64[1 2 3]"},
		{"id,2023,2024\n1,5,6\n2,7,8", o{Column: "2"}, 1, "int64[5 7]", "int64[2023 5 7]"},
		{",2023\nNL,5\nBE,7", o{Column: "2"}, 1, "int64[5 7]", "int64[2023 5 7]"},
		{"# of units,3\na,4\nb,5", o{Column: "2"}, 1, "int64[4 5]", "int64[3 4 5]"},
		{"Total,9\na,4\nb,5", o{Column: "2"}, 1, "int64[4 5]", "int64[9 4 5]"},
		{"name,visits\nant,unknown\nbee,7", o{Column: "1", Strings: true}, 1, `string["ant" "bee"]`, `string["name" "ant" "bee"]`},
		{"Report\n10;a\n11;b", o{Column: "1", Strings: true}, 1, `string["10" "11"]`, `string["Report" "10" "11"]`},

		// After a blank line.
		{"site,temp,wind\nnorth,2.5,7\nsouth,3.5,8\n\n(c) Agency, 2025", o{Column: "temp"}, 5, "float64[2.5 3.5]", "float64[2.5 3.5 2025]"},
		{"site,temp,wind\nnorth,2.5,7\nsouth,3.5,8\n,,\nYear,2025,", o{Column: "temp"}, 5, "float64[2.5 3.5]", "float64[2.5 3.5 2025]"},
		{"site,temp\nnorth,2.5\nsouth,3.5\n\n(c) Agency, 2025", o{Column: "temp"}, 5, "float64[2.5 3.5]", "float64[2.5 3.5 2025]"},
		{"id,v\n7,1\n9,2\n\nSource: own survey, 2024\n1. Provisional\nSee a, b, c", o{Column: "v"}, 5, "int64[1 2]", "line 7"},
		{"who,v\nal,1\nbo,2\n\nSource: own", o{Column: "who", Strings: true}, 5, `string["al" "bo"]`, `string["al" "bo" "Source: own"]`},
		{"1 2\n3 4\n\n2 rows selected", o{Column: "1"}, 4, "int64[1 3]", "int64[1 3 2]"},

		// Totals and comments.
		{"id,note\n4,ok\n5,ok\n6,total", o{Column: "id"}, 4, "int64[4 5]", "int64[4 5 6]"},
		{"id,note\n1,ok\n2,ok\n3,total\n4,ok", o{Column: "id"}, 4, "int64[1 2]", "int64[1 2 3 4]"},
		{"who,n\na,0.1\nb,0.2\nTotal,0.31", o{}, 4, "float64[0.1 0.2]", "float64[0.1 0.2 0.31]"},
		{"who,n\na,1\nTotal,2\n# of units,3\n--,4\nb,5\nTotal,15", o{}, 3, "int64[1]", "int64[1 2 3 4 5 15]"},
		{"id,v\n1,2\n# exported, 2025", o{Column: "v"}, 3, "int64[2]", "int64[2 2025]"},
		{"1,2\n3,4\n#5,6\n7,8", o{Column: "2"}, 3, "int64[2 4]", "int64[2 4 6 8]"},
	} {
		keys, _, err := readFrom("", strings.NewReader(c.in), -1, c.o)
		if !assert.Error(t, err, "%q gave %s", c.in, keys) {
			continue
		}
		offer := offeredRanges.FindStringSubmatch(err.Error())
		if !assert.NotNil(t, offer, "%q: %v", c.in, err) {
			continue
		}
		assert.Equal(t, fmt.Sprint(c.line), offer[1], "%q", c.in)
		for i, want := range []string{c.without, c.with} {
			c.o.Lines, err = keyfile.ParseLines(offer[2+i])
			require.NoError(t, err)
			keys, _, err := readFrom("", strings.NewReader(c.in), -1, c.o)
			if strings.HasSuffix(want, "]") {
				assert.Equal(t, want, keys, "%q with %v: %v", c.in, c.o.Lines, err)
			} else {
				assert.ErrorContains(t, err, want, "%q with %v", c.in, c.o.Lines)
			}
		}
	}
}

func TestLines(t *testing.T) {
	const twoTables = "id,n\n1,10\n2,20\n\nSecond\nn,id\n30,3\n40,4\n50,5"
	for _, c := range []struct {
		in, column, lines string
		strings           bool
		want, note        string
	}{
		{"1\n2\n3\n4\n", "", "2:3", false, "int64[2 3]", "read nothing below line 3"},
		{"1\r2\r3\r4\r", "", ":2", false, "int64[1 2]", ""},
		{"a\nb\na\nc", "", "2:3", true, `string["b" "a"]`, "1 header"},
		{"a,b\nc,d\na,b", "1", "2:", true, `string["c" "a"]`, ""},
		{twoTables, "id", "1:3", false, "int64[1 2]", ""},
		{twoTables, "id", "3:3", false, "int64[2]", "2 header"},
		{twoTables, "id", "5:", false, "int64[3 4 5]", ""},
		{twoTables, "id", "8:", false, "int64[4 5]", ""},
		{"a b\n1 2\n3 4", "b", "3:", false, "int64[4]", ""},
		{"who,n\na,1\nb,2\nc,4\nTotal,6", "", "3:", false, "int64[2 4]", "1 comment, total"},
		{"who,n\na,7\nb,1,200", "", ":end", false, "int64[7 1]", "kept 1 row"},
		{"1\n2", "", "5:", false, "no numbers", ""},
		{"a\nb", "", "5:", true, "no keys", ""},
		{`{"a":[1]}`, "", "1:", false, "no -lines", ""},
		{npy("'<i1'", "(1,)", "\x01"), "", "1:", false, "are for text", ""},
	} {
		lines, err := keyfile.ParseLines(c.lines)
		require.NoError(t, err)
		assert.Equal(t, "-lines "+c.lines, lines.String())
		keys, notes, err := readFrom("", strings.NewReader(c.in), -1, keyfile.Options{Column: c.column, Strings: c.strings, Lines: lines})
		if !strings.HasSuffix(c.want, "]") {
			assert.ErrorContains(t, err, c.want, "%q with %v", c.in, lines)
			continue
		}
		assert.Equal(t, c.want, keys, "%q with %v: %v", c.in, lines, err)
		assert.Contains(t, notes, c.note, "%q", c.in)
	}
	for _, text := range []string{"", ":", "3", "0:", "-1:", "5:4", "a:b", "end:", "1:2:3", "1002:"} {
		_, err := keyfile.ParseLines(text)
		assert.Error(t, err, text)
	}
}
