package keyfile_test

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
)

// readFrom returns the type and the keys of an input, as text, and its notes.
func readFrom(name string, r io.Reader, size int64, o keyfile.Options) (keys, notes string, err error) {
	o.Note = func(text string) { notes += text + "\n" }
	k, err := keyfile.Read(name, r, size, o)
	switch {
	case err != nil:
	case k.Type == "string":
		keys = fmt.Sprintf("%q", k.Strings)
	case strings.HasPrefix(k.Type, "int"):
		keys, err = show(keyfile.As[int64](k))
	case strings.HasPrefix(k.Type, "uint"):
		keys, err = show(keyfile.As[uint64](k))
	default:
		keys, err = show(keyfile.As[float64](k))
	}
	if err != nil {
		return "", notes, err
	}
	return k.Type + keys, notes, nil
}

func show[E cmp.Ordered](keys []E, err error) (string, error) { return fmt.Sprint(keys), err }

func read(in, column string) (keys, notes string, err error) {
	return readFrom("", strings.NewReader(in), -1, keyfile.Options{Column: column})
}

// Each text holds the numbers 3, -1 and 20, and maps to its number of header lines.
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

var blankNote = regexp.MustCompile(`skipped \d+ blank line\(s\)\n`)

func TestTextVariantsGiveTheCleanResult(t *testing.T) {
	for in, headers := range sameNumbers {
		keys, notes, err := readFrom("", iotest.OneByteReader(strings.NewReader(in)), -1, keyfile.Options{})
		require.NoError(t, err, "%q", in)
		assert.Equal(t, "int64[3 -1 20]", keys, "%q", in)
		assert.Equal(t, strings.Repeat(fmt.Sprintf("skipped %d header line(s) above the keys\n", headers), min(headers, 1)), blankNote.ReplaceAllString(notes, ""), "%q", in)
	}
}

// Each of these gives its keys, and its notes have some words, or there are none.
var readable = []struct{ in, column, keys, note string }{
	// The first type that fits.
	{"1700000000000000001\n-9223372036854775808", "", "int64[1700000000000000001 -9223372036854775808]", ""},
	{"1\n+18446744073709551615\n-0\n2", "", "uint64[1 18446744073709551615 0 2]", ""},
	{"-1\n9223372036854775808", "", "float64[-1 9.223372036854776e+18]", ""},
	{"9223372036854775808\n-1", "", "float64[9.223372036854776e+18 -1]", ""},
	{"1\n2.5\n3\n1e3\n.5\n-Inf\nnan", "", "float64[1 2.5 3 1000 0.5 -Inf NaN]", ""},
	{"0.0\n1.\n-2.00", "", "float64[0 1 -2]", ""},
	{"1700000000000000001.0\n1700000000000000002.0", "", "int64[1700000000000000001 1700000000000000002]", ""},
	{"18446744073709551616\n18446744073709551617\n5", "", "float64[1.8446744073709552e+19 1.8446744073709552e+19 5]", "1 distinct number(s) became equal"},
	{"1700000000000000000\n1700000000000000001\nNaN\n1700000000000000002", "", "float64[1.7e+18 1.7e+18 NaN 1.7e+18]", "2 distinct number(s) became equal"},
	{"0\n1e-999", "", "float64[0 0]", "1 distinct number(s) became equal"},
	{"0.12345678901234567\n1.23456789012345670e-1", "", "float64[0.12345678901234566 0.12345678901234566]", ""},

	// Times and addresses.
	{"2025-03-01T10:00:00Z\n2025-03-01 10:00:05\n2025-03-02", "", "int64[1740823200000000000 1740823205000000000 1740873600000000000]", "nanoseconds; those without a zone are taken as UTC"},
	{"1970-01-01T01:30:00.5+01:30\n1969/12/31 23:31 -0030\n1970-01-01 00:00:02 +0000 UTC", "", "int64[500000000 60000000000 2000000000]", "nanoseconds"},
	{"1970-01-01 00:00:01\n9999-12-31", "", "int64[1000000 253402214400000000]", "microseconds"},
	{"1970-01-01 00:00:00.0000001\n0001-01-01", "", "int64[0 -62135596800000000]", "lost any nanoseconds"},
	{"NaN\n1970-01-01\nNaT\nnan", "", "int64[0]", "skipped 3 missing"},
	{"10.0.0.1\n10.0.0.9", "", "uint32[167772161 167772169]", ""},

	// What is skipped.
	{"id\n5\nNA\nn/a\nNULL\n\\N\nNone\n#N/A\n7", "", "int64[5 7]", "skipped 6 missing"},
	{"5\n# comment, 1\n7", "", "int64[5 7]", "skipped 1 comment"},
	{" id \n----\n  5\n  7\n(2 rows)\n", "", "int64[5 7]", "skipped 1 comment, total or footer"},
	{"id\n5\n7", "ID", "int64[5 7]", "1 header"},
	{"5\n7", "1", "int64[5 7]", ""},

	// Lists.
	{"3,8,20", "", "int64[3 8 20]", ""},
	{"3 8 20\n", "", "int64[3 8 20]", ""},
	{"ids\n3; 8; NA; 20\n\n# the end, at last", "", "int64[3 8 20]", "1 header"},
	{"[3, 8, 20]", "", "int64[3 8 20]", ""},
	{"[100,200]", "", "int64[100 200]", ""},
	{"[5]", "", "int64[5]", ""},
	{"[\n  3,\n  null,\n  20\n]\n", "", "int64[3 20]", "1 missing"},
	{"[ 3  8\n 20]", "", "int64[3 8 20]", ""},
	{`["1970-01-01 00:00:01", "1970-01-01 00:00:02"]`, "", "int64[1000000000 2000000000]", "nanoseconds"},

	// Tables.
	{"id,note\n1003,ok\n1007,\"late, paid\"", "", "int64[1003 1007]", `read column 1 "id"`},
	{"id,note\n1003,\n1007,ok", "", "int64[1003 1007]", "column 1"},
	{"id,qty\n7,2\n9,1", "id", "int64[7 9]", "1 header"},
	{"id,qty\n7,2\n9,1", "2", "int64[2 1]", "1 header"},
	{"id,qty\n7,2", "QTY", "int64[2]", "1 header"},
	{"7,2\n9,1", "1", "int64[7 9]", ""},
	{"alice,12\nbob,NA\ncleo,\ndan,7", "", "int64[12 7]", "skipped 2 missing"},
	{"name;id;price\n\"a;b\";7;2,5\nc;9;1,25", "", "int64[7 9]", `column 2 "id"`},
	{"name\tage\n\"two\nlines\"\t3\n\t4\n5\" disk\t5", "", "int64[3 4 5]", "column 2"},
	{"Orders, 2025 edition\n\nid,who,where\n7,a,b\n# note\nid,who,where\n9,c,d,,\n", "", "int64[7 9]", "skipped 2 comment"},
	{"Exported,2025-03-31,\nid,qty,who\n7,2,a\n9,1,b", "qty", "int64[2 1]", "2 header"},
	{"land,2023,2024\nNL,5,6\nBE,7,8", "2024", "int64[6 8]", "1 header"},
	{",at\n0,1970-01-02\n1,1970-01-01", "at", "int64[86400000000000 0]", "nanoseconds"},
	{"# id,who\n7,a\n9,b", "", "int64[7 9]", "column 1"},
	{"who,qty\na,7\nTotal,7", "", "int64[7]", "1 comment, total"},
	{"```csv\nid,who\n7,a\n```", "", "int64[7]", "footer"},
	{"ticket,age\n#17,3\n#18,4", "", "int64[3 4]", "column 2"},
	{" id | who\n----+----\n  5 | a\n  7 | b\n(2 rows)", "id", "int64[5 7]", "footer"},
	{"host,ip\na,10.0.0.1\nb,10.0.0.2", "", "uint32[167772161 167772162]", "column 2"},

	// Titles of R and pandas, and rows that look like notes.
	{"\"id\",\"note\"\n\"1\",10,\n\"2\",20,\"x\"", "id", "int64[10 20]", "1 header"},
	{"\"id\",\"note\"\n\"a\",10,\"y\"\n\"b\",20,\"x\"", "id", "int64[10 20]", "1 header"},
	{"\"id\"\n\"1\",10\n\"2\",20", "id", "int64[10 20]", "1 header"},
	{"id,n\n10,1,\n20,2,", "id", "int64[10 20]", "1 header"},
	{",0\n0,30\n1,80", "2", "int64[30 80]", "1 header"},
	{",2023\nNL,5\nBE,7", "2023", "int64[5 7]", "1 header"},
	{"A\xf1o;n\n2020;1", "1", "int64[2020]", "1 header"},
	{"id,text\n1,\"a\t1\nb\t2\nc\t3\nd\t4\ne\"\n2,x", "id", "int64[1 2]", "1 header"},

	// Separators.
	{"1,a;10\n2,b;20", "1", "int64[1 2]", ""},
	{"1,a;10\n2,b;20", "2", "int64[10 20]", ""},
	{"7;2,5\n9;1,25", "", "int64[7 9]", "column 1"},
	{"10   1\n20   2", "1", "int64[10 20]", ""},
	{"id  n\n10   1\n20   2", "n", "int64[1 2]", "1 header"},
	{"10 # a\n20 # b, 2", "", "int64[10 20]", ""},
	{"1970-01-01 00:00:05,100 INFO a\n1970-01-01 00:00:05,900 INFO b c", "", "int64[5100000000 5900000000]", "what starts each line"},
	{"[Thu Jan 01 00:00:05 1970] [notice] a\n[Thu Jan 01 00:00:06 1970] [error] b", "", "int64[5000000000 6000000000]", "what starts each line"},
	{"1970-01-01 00:00:05,100\n1970-01-01 00:00:06,900", "1", "int64[5000000000 6000000000]", "nanoseconds"},

	// Unusual forms.
	{"0x1F\n0X20", "", "int64[31 32]", ""},
	{"face\n1234\n5678", "face", "int64[1234 5678]", "1 header"},
	{"192.0.2.77/24", "", "uint32[3221225984]", ""},
	{"31 March 2025\n5\n7", "", "int64[5 7]", "1 header"},
	{"day,n\n1 Jan 1981,5\n2 Jan 1981,7", "", "int64[5 7]", `-column can also choose 1 "day"`},
	{"01/02/1970\n1970-01-01\n01/13/1970", "", "int64[86400000000000 0 1036800000000000]", "month first, as line 3"},
	{"13.01.1970\n02.01.1970", "", "int64[1036800000000000 86400000000000]", "day first"},
	{"01/01/1970", "", "int64[0]", "nanoseconds"},

	// JSON.
	{`{"ids":[3,8,20]}`, "", "int64[3 8 20]", `column 1 "ids"`},
	{`[{"id":3},{"id":null},{"id":18446744073709551615}]`, "", "uint64[3 18446744073709551615]", "1 missing"},
	{"{\"id\":3,\"n\":1}\n{\"n\":2,\"id\":8}\n", "id", "int64[3 8]", ""},
	{`{"rows":[{"user":{"id":"3"},"n":1},{"user":{"id":"8"}}]}`, "id", "int64[3 8]", ""},
	{`[[1,30],[2,80]]`, "2", "int64[30 80]", ""},

	// UTF-16.
	{"\xff\xfe\x3d\xd8\x00\xde\r\x00\n\x001\x00\r\x00\n\x002\x00", "", "int64[1 2]", "1 header"},
	{"\xfe\xff\x001\x00\n\x002", "", "int64[1 2]", ""},
}

func TestText(t *testing.T) {
	for _, c := range readable {
		for _, in := range []string{c.in, gzipped(c.in)} {
			keys, notes, err := read(in, c.column)
			if assert.NoError(t, err, "%q", c.in) {
				assert.Equal(t, c.keys, keys, "%q", c.in)
				assert.True(t, strings.Contains(notes, c.note) && (c.note == "") == (notes == ""), "%q has the notes %q", c.in, notes)
			}
		}
	}
}

func TestTimes(t *testing.T) {
	for in, want := range map[string]string{
		"2025-01": "2025-01-01T00:00:00Z", "2011-W22": "2011-05-30T00:00:00Z", "2020-W53-7": "2021-01-03T00:00:00Z",
		"2005.06.03": "2005-06-03T00:00:00Z", "1 Jan 1981": "1981-01-01T00:00:00Z", "March 5, 2020": "2020-03-05T00:00:00Z",
		"Sun Dec 04 04:47:44 2005": "2005-12-04T04:47:44Z", "Sun Dec  4 04:47:44 UTC 2005": "2005-12-04T04:47:44Z",
		"10/Oct/2023:13:55:36 +0200": "2023-10-10T11:55:36Z", "Mon, 02 Jan 2006 15:04:05 GMT": "2006-01-02T15:04:05Z",
		"2022-05-24 1:53:30 PM": "2022-05-24T13:53:30Z", "2022-05-24 12:05 am": "2022-05-24T00:05:00Z",
	} {
		at, err := time.Parse(time.RFC3339, want)
		require.NoError(t, err)
		keys, _, err := read(in+"\n"+in, "")
		assert.NoError(t, err, in)
		assert.Equal(t, fmt.Sprintf("int64[%d %[1]d]", at.UnixNano()), keys, in)
	}
}

const accessLog = `10.0.0.1 - - [10/Oct/2023:13:55:36 +0200] "GET / HTTP/1.1" 200 5 "Mozilla/5.0 (X11; Linux) (KHTML, like Gecko)"
10.0.0.2 - bo [10/Oct/2023:13:55:37 +0200] "GET /a HTTP/1.1" 404 0 "Mozilla/5.0 (Mac; Intel) (KHTML, like Gecko) Safari"`

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		in   string
		o    keyfile.Options
		want string // the keys, or part of the error
	}{
		{"day,n\n19700102,5", keyfile.Options{Layout: "20060102"}, "int64[86400000000000]"},
		{"02/01/70", keyfile.Options{Layout: "02/01/06"}, "int64[86400000000000]"},
		{"1970 EST", keyfile.Options{Layout: "2006 MST"}, "does not tell its offset"},
		{"1970\nx", keyfile.Options{Layout: "2006"}, `line 2: "x" is not a time in the layout "2006"`},
		{"1,a;10\n2,b;20", keyfile.Options{Separator: ';'}, "int64[10 20]"},
		{"1970-01-01 00:00:00,100", keyfile.Options{Separator: ' '}, "int64[100000000]"},
		{",2023\nNL,5\nBE,7", keyfile.Options{Column: "2"}, `"2023" is a key, or a title`},
		{"1 2\n3 4 5", keyfile.Options{Column: "2"}, "int64[2 4]"},
		{"id\tnote\n1\tsay \"hi\"\n2\t\"Heroes\" by someone\n3\tx\n4\ty", keyfile.Options{}, "int64[1 2 3 4]"},
		{"id,note\n1,say \"hi\"\n2,\"Heroes\" by someone\n3,x\n4,y", keyfile.Options{}, "int64[1 2 3 4]"},
		{"id,note\n1,\"a,b\"\n2,\"Heroes\" by someone\n3,x\n4,y", keyfile.Options{}, "line 3: extraneous"},
		{"id\tword\n1\t\"a\" b\n2\t5\" c\n3\tx;\n4\tx;\n5\tx;\n6\tx;\n7\tx;\n8\tx;", keyfile.Options{Strings: true, Column: "id"}, "line 2: extraneous"},
		{"id\tword\n0\tz\n1\t\"a\" b\n2\t5\" c\n3\tx;\n4\tx;\n5\tx;\n6\tx;\n7\tx;\n8\tx;", keyfile.Options{Strings: true, Column: "word"}, "line 3: extraneous"},
		{"Report\n\"Big\" one\nid;w\n10;\"a;b\"\n11;", keyfile.Options{Strings: true, Column: "id"}, `string["10" "11"]`},
		{"Report\n\"Big\" one\n10\t\n11\t5\" disk", keyfile.Options{Strings: true, Column: "1", Lines: keyfile.Lines{First: 3}}, `string["10" "11"]`},
		{"# c\nword;id\n\"a\" b;10", keyfile.Options{Strings: true, Column: "1"}, "line 3: extraneous"},
		{`["ant","bee","cat"]`, keyfile.Options{Strings: true}, `string["ant" "bee" "cat"]`},
		{"[ant]\n{bee}", keyfile.Options{Strings: true}, `string["[ant]" "{bee}"]`},
		{"ant 30\nbee 20\ncat 10", keyfile.Options{Strings: true, Column: "1"}, `string["ant" "bee" "cat"]`},
		{"ant 30\nbee 20\ncat 10", keyfile.Options{Strings: true, Column: "2"}, `string["30" "20" "10"]`},
		{"ant 30\nbee 20\ncat 10", keyfile.Options{Column: "2"}, "int64[30 20 10]"},
		{"word n\nant 30\ntotal 20", keyfile.Options{Strings: true, Column: "word"}, `string["ant" "total"]`},
		{"1970-01-01 00:00:01, Info a\n1970-01-01 00:00:02, Info b, c", keyfile.Options{}, "int64[1000000000 2000000000]"},
		{"1970-01-01 00:00:01, Info a\n1970-01-01 00:00:02, Info b, c", keyfile.Options{Separator: ' '}, "int64[1000000000 2000000000]"},
		{"1970-01-01 00:00:00 a\n1970-01-01 00:00:01-Info a", keyfile.Options{Separator: ' ', Column: "1"}, "00:00:01-Info"},
		{"k,n\n\" ab\",1\n\"zz;\",2", keyfile.Options{Strings: true, Column: "k"}, `string[" ab" "zz;"]`},
		{"word,n\nant,30\ntotal,20\nzoo,10\nTotal,60", keyfile.Options{Strings: true, Column: "word"}, `string["ant" "total" "zoo" "Total"]`},
		{"name,visits\nant,unknown\nbee,7", keyfile.Options{Strings: true, Column: "name"}, `string["ant" "bee"]`},
		{"ant A N T\ncats C A T S", keyfile.Options{Strings: true, Column: "1"}, `string["ant" "cats"]`},
		{"city\nNew York\nOslo", keyfile.Options{Strings: true, Column: "city"}, `string["New York" "Oslo"]`},
		{" id | who\n----+----\n  5 | a \n  7 | bo\n(2 rows)", keyfile.Options{Strings: true, Column: "who"}, `string["a" "bo"]`},
		{accessLog, keyfile.Options{Column: "1"}, "uint32[167772161 167772162]"},
		{accessLog, keyfile.Options{Strings: true, Column: "1"}, `string["10.0.0.1" "10.0.0.2"]`},
		{"700101 000001 INFO a\n700101 000002 INFO b c", keyfile.Options{Layout: "060102 150405"}, "int64[1000000000 2000000000]"},
		{"```json\n[{\"w\":\"a\"}]\n```", keyfile.Options{Strings: true, Column: "w"}, "line 1 is not JSON"},
		{"```json\n[\n{\"w\":1}]\n```", keyfile.Options{Column: "w"}, "line 1 is not JSON"},
		{"a;b\nc;d", keyfile.Options{Strings: true, Separator: ';'}, "choose one with -column"},
		{`{"a":[1]}`, keyfile.Options{Separator: ';'}, "takes no -separator"},
		{"[1, 2]", keyfile.Options{Column: "2"}, "one column"},
		{"id,n\n7,1,2\n9,3,4", keyfile.Options{Column: "id"}, `"id" is column 1 or 2`},
		{"b, c\n\n# a\r\nnull\n", keyfile.Options{Strings: true}, `string["b, c" "# a" "null"]`},
		{"who,where\nbo,x\nal,y", keyfile.Options{Strings: true, Column: "who"}, `string["bo" "al"]`},
		{"id,who\n1,bo\n2,al", keyfile.Options{Strings: true, Column: "2"}, `string["bo" "al"]`},
		{"who\nbo", keyfile.Options{Strings: true, Column: "who"}, `string["bo"]`},
		{"who\nbo", keyfile.Options{Strings: true, Column: "id"}, "one column"},
		{`[{"ip":"::1","n":1}]`, keyfile.Options{Strings: true, Column: "ip"}, `string["::1"]`},
		{gzipped("1\n") + gzipped("2\n"), keyfile.Options{}, "int64[1 2]"},
		{gzipped("1\n") + strings.Repeat("\x00", 500), keyfile.Options{}, "gzip -dc"},
		{"A\xf1o;n\n2020;1", keyfile.Options{Column: "Año"}, "iconv -f CP1252"},
		{"1\x00\n\x002\x00", keyfile.Options{}, "iconv -f UTF-16LE"},
	} {
		keys, _, err := readFrom("", strings.NewReader(c.in), -1, c.o)
		if err != nil {
			assert.ErrorContains(t, err, c.want, "%q", c.in)
		} else {
			assert.Equal(t, c.want, keys, "%q", c.in)
		}
	}
}

var refusals = map[string]string{
	"2,5":                     `line 1: "2,5" is ambiguous`,
	"1,000":                   `line 1: "1,000" is ambiguous`,
	"1,000,000\n2,000,000":    `line 1: "1,000,000" is ambiguous`,
	"price\n1\n\"1,000\"\n":   `line 3: "1,000" is ambiguous`,
	"1 000":                   `line 1: "1 000" has several columns`,
	"1 2\n3\n":                `line 1: "1 2" has several columns`,
	"id,qty\n7,2\n9,1":        `several columns hold keys: 1 "id", 2 "qty"; choose one with -column`,
	"7;2\n9;1":                `1 (as in "7"), 2 (as in "2")`,
	"who,id\na,7\nb,9,5\nd,8": "line 3: 3 cells, where the table has 2",
	"id,who\n7,a\n9,\"b\n8,d": `line 3: extraneous or missing " in quoted-field`,
	"id,who\n7,a\nsum,b":      `line 3: "sum" is not a decimal number`,
	"03/04/2025\n05/04/2025":  "day and month are ambiguous",
	"who,at\na,3.4.2025":      "day and month are ambiguous",
	"2025-02-30":              "is not a time that exists",
	"2025-02-03\n5":           "is a number, but the key before it is a time",
	"03/04/25":                "give its -layout",
	"12/25/2024\n25/12/2024":  `line 2: "25/12/2024" is not a time that exists with the month first`,
	"2025-03-01 13:00 PM":     "is not a time that exists",
	"2025-W54":                "is not a decimal number",
	"1,a;10\n2,b;20":          `both ';' and ',' split it`,
	"a3f1\nbeef\n1234\n5678":  "hexadecimal",
	"1234\nbeef":              "hexadecimal",
	"2025-03-01 10:00:05,100\n2025-03-01 10:00:05,900": "-separator space if the comma marks a fraction",
	"10 1\n20 2":                         "give -column",
	"apple\npear":                        "-type string",
	`{"n":3,"ids":[3,8,20]}`:             `several columns hold keys: 1 "n", 2 "ids"`,
	`{"ids":[3,8`:                        "the JSON is cut off",
	`{'ids':[3]}`:                        "it starts as JSON",
	`[{"id":3},{"id":4},{"id":"x"}]`:     `value 3: "x" is not`,
	"// ids\n{\"ids\":[3,8,20]}":         "line 2: JSON starts here",
	`{"a":"b"}`:                          "no field of the JSON holds keys",
	strings.Repeat("[", 200):             "nested over 100 deep",
	gzipped("1\n") + "\x00junk and more": "damaged",
	"fe80::1":                            "is an IPv6 address",
	"[1, 2":                              "no closing bracket",
	"[1, 2]\n[3, 4]":                     "follows the end of the list",
	"1\n\ntwo\n3\n":                      `line 3: "two" is not a decimal number`,
	"$5\n6\n":                            `line 1: "$5" is not a decimal number`,
	"1O0\n200\n":                         `line 1: "1O0" is not a decimal number`,
	"0x1p4\n":                            `line 1: "0x1p4" is not a decimal number`,
	"1_000\n":                            `line 1: "1_000" is not a decimal number`,
	"1e999\n":                            `line 1: "1e999" is too large`,
	"size\n12 bytes\n9 bytes\n":          `no numbers: line 2: "12 bytes"`,
	"":                                   "no numbers",
	"title\n":                            "no numbers",
	"\xff\xfe1\x00\n":                    "line 1",
	"\xff\xfe\x00\x001\x00":              "UTF-32",
	"\x02\x00\x00\x00\x00\x00":           "not text",
	"\x28\xb5\x2f\xfd\x04":               "zstd",
	"BZh91AY&SY\x01":                     "bzip2",
	"PK\x03\x04\x14\x00":                 "xlsx",
	"PAR1\x15\x04\x15":                   "Parquet",
	"\x1f\x8b\x08":                       "gzip data is cut off",
	gzipped("1\n2\n3\n")[:25]:            "gzip data is cut off",
}

func TestTextRefusals(t *testing.T) {
	for in, want := range refusals {
		_, _, err := read(in, "")
		assert.ErrorContains(t, err, want, "%q", in)
	}
	for column, want := range map[string]string{"who": "no column \"who\"", "4": "no column \"4\"", "a": "several columns have that title"} {
		_, _, err := read("a,a,b\n1,2,3", column)
		assert.ErrorContains(t, err, want)
	}
	_, _, err := read("id\n1\n2", "qty")
	require.ErrorContains(t, err, "one column")

	errDisk := errors.New("disk on fire")
	_, _, err = readFrom("", iotest.ErrReader(errDisk), -1, keyfile.Options{})
	assert.ErrorIs(t, err, errDisk)
}

// An endless reader repeats its text.
type endless struct {
	text string
	at   int
}

func (r *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i], r.at = r.text[r.at], (r.at+1)%len(r.text)
	}
	return len(p), nil
}

func TestLimitsEndAnEndlessText(t *testing.T) {
	pad := strings.Repeat(" ", 200) // so that the sample of one long line has fewer keys to parse
	for _, c := range []struct{ start, rest, want string }{
		{"", "1\n", "more keys than the limit of 10000; raise that with -max-keys"},
		{"a,b\n", "1,x\n", "more keys than the limit of 10000"},
		{"[", "1," + pad, "more keys than the limit of 10000"},
		{"", "1" + pad, "more keys than the limit of 10000"},
		{`{"a":[`, "1," + pad, "more keys than the limit of 10000"},
		{"", "y\n", "no key in the first 1001 lines"},
		{"", "\n", "no key in the first 1001 lines"},
		{"1\n", "9", "line 2: longer than"},
		{"a,b\n1,x\n2,\"", "x\n", "is a quote not closed?"},
	} {
		_, _, err := readFrom("", io.MultiReader(strings.NewReader(c.start), &endless{text: c.rest}), -1, keyfile.Options{MaxKeys: 10_000})
		assert.ErrorContains(t, err, c.want, "%q", c.rest)
	}
	for _, keys := range []string{"1\n2", "1,2,3", "1;a\n2;b"} {
		_, _, err := read(strings.Repeat("title\n", 1000)+keys, "")
		require.NoError(t, err)
		_, _, err = read(strings.Repeat("title\n", 1001)+keys, "")
		require.ErrorContains(t, err, "limit")
	}
}

// These go on past the sample from which the layout is chosen.
func TestLongTexts(t *testing.T) {
	const n = 5000
	for _, c := range [][3]string{{"", "%d\r\n", ""}, {"who,id\n", "\"a,\nb\",%d\n", ""}, {"[", "%1000d,", "]"}, {"", "%1000d", "\n"}, {"", `{"who":"a","id":%d}` + "\n", ""}} {
		var in strings.Builder
		want := make([]int, n)
		for i := range want {
			want[i] = 7 * i
			fmt.Fprintf(&in, c[1], want[i])
		}
		keys, _, err := read(c[0]+in.String()+c[2], "")
		require.NoError(t, err, c[1])
		assert.True(t, keys == fmt.Sprint("int64", want), c[1])
	}
}

// FuzzText wants an error of one line or some keys, and the same again with other line
// endings and a byte-order mark.
func FuzzText(f *testing.F) {
	for in := range sameNumbers {
		f.Add(in, "")
	}
	for in := range refusals {
		f.Add(in, "2")
	}
	for _, c := range readable {
		f.Add(c.in, c.column)
	}
	f.Fuzz(func(t *testing.T, in, column string) {
		// No flag may make it panic.
		lines := keyfile.Lines{First: len(in) % 4, Last: len(in) % 3 * 4}
		_, _, _ = readFrom("", strings.NewReader(in), -1, keyfile.Options{Column: column, Strings: true})
		_, _, _ = readFrom("", strings.NewReader(in), -1, keyfile.Options{Column: column, Strings: len(in)%5 == 0, Lines: lines})

		keys, _, err := read(in, column)
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		if strings.ContainsAny(in, "\x00\r\x1f\uFEFF\uFFFD") { // the last matches any byte that is not UTF-8
			return
		}
		require.NotContains(t, keys, "[]")
		again, _, err := read("\uFEFF"+strings.ReplaceAll(in, "\n", "\r\n"), column)
		require.NoError(t, err)
		require.Equal(t, keys, again)
	})
}
