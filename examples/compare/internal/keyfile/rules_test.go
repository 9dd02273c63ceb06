package keyfile_test

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
)

// Each rule of docs/compare.md has its files here. A bar in want parts the keys from some words of a note.
func TestRules(t *testing.T) {
	type o = keyfile.Options
	const layout = "2006-01-02 15:04:05"
	for _, c := range []struct {
		in   string
		o    o
		want string // the keys, or part of the error
	}{
		// A separator must split most rows.
		{"2025-03-01 10:00:01 812 up\n2025-03-01 10:00:02 977 ports 80,443,8080\n2025-03-01 10:00:03 990 go", o{Column: "2"}, "int64[812 977 990]"},
		{"INFO 812 up\nINFO 977 go\nINFO 990 ports 80,443", o{Column: "2"}, "int64[812 977 990]"},
		{"5\n7\n8,x", o{}, "line 3"},

		// The body is the rows that agree.
		{"Site:,Oak,\nHeight:,120,\nday,hour,watts\n1,9,400\n2,10,650", o{Column: "watts"}, "int64[400 650]|3 header"},
		{"name,area\n,m2\nA,1.5\nB,2.5", o{Column: "area"}, "float64[1.5 2.5]|2 header"},
		{"t,area\ns,m2\n1,1.5\n2,2.5", o{Column: "2"}, "float64[1.5 2.5]|2 header"},
		{"t area\n(s) (m2)\n1 1.5\n2 2.5", o{Column: "area"}, "float64[1.5 2.5]|2 header"},
		{"PID TTY CMD\n41 tty1 sh -l\n57 tty1 vi", o{Column: "PID"}, "int64[41 57]"},
		{"USER PID CMD\nroot 1 sleep 100\nbo 57 vi", o{Column: "PID"}, "int64[1 57]"},
		{"USER PID CMD\nroot 1 init -n 5\nroot 2 idle\nroot 3 idle\nroot 4 idle", o{Column: "2"}, "int64[1 2 3 4]"},
		{"root 1 init\nbo 2 sleep 9\nbo 3 sleep 9\nbo 4 sleep 9", o{Column: "2"}, "int64[1 2 3 4]"},
		{"4 2020 notes\n8 a\n12 b\n16 c", o{Column: "1"}, "int64[4 8 12 16]"},
		{"Disk  Used Mounted on\nsda1   500 /\nsda2    70 /home", o{Column: "Used"}, "int64[500 70]"},
		{"City  A  B\nRio Dos 1 2\nOslo  3  4", o{Column: "B"}, "line 2: 4 cells, where the table has 3"},
		{"1970-01-01 00:00:01 on port 80\n1970-01-01 00:00:02 tick\n1970-01-01 00:00:03 tick", o{}, "int64[1000000000 2000000000 3000000000]"},

		{"Site:,Oak,\nHeight:,120,\nday,hour,watts\n1,9,400\n2,10,650", o{Column: "3"}, "int64[400 650]|3 header"},
		{"Site:,Oak,\nHeight:,120,\nday,hour,watts\n1,9,400\n2,10,650", o{Column: "hour"}, "int64[9 10]|3 header"},
		{"total 48\n-rw 1 bo 512 a\n-rw 1 bo 64 b c", o{Column: "4"}, "int64[512 64]|1 header"},

		// Everything under the named titles is the body.
		{"sku,size\nA1,M\nB2,L\n300,42\nD4,S", o{Column: "sku", Strings: true}, `string["A1" "B2" "300" "D4"]`},
		{"t,area\ns,m2\n1,1.5", o{Column: "t", Strings: true}, `string["s" "1"]`},
		{"tag,n\n#go,unknown\nc,2\nd,3", o{Column: "tag", Strings: true}, `string["#go" "c" "d"]`},
		{"who,n\n\"# of units\",3\n--,4\nb,5", o{Column: "n"}, "int64[3 4 5]"},
		{"land,sex,n\nNL,Total,9\nNL,Male,4", o{Column: "n"}, "int64[9 4]|kept 1 row"},

		// Rows may have more cells than others, if the chosen cell cannot have moved.
		{"AA\t10\nBB\t20\nCC\t30\tcoast", o{Column: "2"}, "int64[10 20 30]"},
		{"AA\t10\nBB\t20\tx\nCC\t30\ty\nDD\t40\nEE\t50\tz", o{Column: "2"}, "int64[10 20 30 40 50]"},
		{"AA\t10\nBB\t20\nCC\t30\t7", o{Column: "3"}, "int64[7]|2 missing"},
		{"code\tn\nAA\t10\nBB\t20\tx\nCC\t30\ty", o{Column: "n"}, "int64[10 20 30]"},
		{"id,who\n7,a\n9,b,c\n8,d", o{}, "int64[7 9 8]"},
		{"who,n\na,7\nb,1,200\nc,8", o{}, "line 3: 3 cells, where the table has 2"},
		{"n,who\n7,a\n1,200,b\n8,c", o{}, "line 3: 3 cells, where the table has 2"},
		{"who,town\nEk,Oslo\nLee,A,Rome\nNg,Bern", o{Column: "town", Strings: true}, "line 3: 3 cells"},

		// Between spaces, a short row must have its cell in the usual place.
		{"PID TID USER FD\n1       root 3\n2   77  root 4\n3       root 5", o{Column: "FD"}, "line 2: 3 cells"},
		{"PID TID USER FD\n1       root 3\n2   77  root 4\n3       root 5", o{Column: "4"}, "line 2"},
		{"PID TID USER FD\n1       root 3\n2   77  root 4\n3       root 5", o{Column: "PID"}, "int64[1 2 3]"},
		{"who in  out\nal  1   2\nbo      3", o{Column: "in"}, "line 3: 2 cells"},
		{"who in  out\nal  1   2\nbo  3", o{Column: "in"}, "int64[1 3]"},
		{"who in  out\nal  1   2\nbo  3", o{Column: "out"}, "int64[2]|1 missing"},
		{"in  out\n1   2\n    3", o{Column: "in"}, "line 3: 1 cells"},
		{"1 77 5\n2 78 6\n3    7", o{Column: "2"}, "line 3: 2 cells"},
		{"a   b\n" + strings.Repeat("1   2\n", 3000) + "x 7 9", o{Column: "b"}, "line 3002: 3 cells"},

		// A first row with wrong quotes is no title.
		{"\"a\" b,3\nc,4\n\"d,e\",5", o{Column: "2"}, "line 1: extraneous"},

		// Rows without a key.
		{"name,volts\nUnits,V\nx,1.5\ny,2.5", o{Column: "volts"}, "float64[1.5 2.5]|2 header"},
		{"name,area\nUnits,m2\nx,1.5", o{Column: "area"}, "float64[1.5]|2 header"},
		{"name,area\nw,m2\nx,1.5", o{Column: "area"}, "line 2"},
		{"procs --mem--\n r free\n 0 700\nprocs --mem--\n r free\n 0 720", o{Column: "free"}, "int64[700 720]|2 comment"},
		{"procs --mem--\n r free\n 0 70\nprocs --mem--\n r free\n 0 72", o{Column: "2"}, "int64[70 72]|2 comment"},
		{"id\n1\nid\n2", o{}, "int64[1 2]|1 comment"},
		{"#code\tname\nAA\tAlpha\nBB\tBeta", o{Column: "1", Strings: true}, `string["AA" "BB"]|1 header`},
		{"#code\tname\nAA\tAlpha\nBB\tBeta", o{Column: "2", Strings: true}, `string["Alpha" "Beta"]|1 header`},
		{"#fff,white\n#000,black\nred,red", o{Column: "1", Strings: true}, `string["#fff" "#000" "red"]`},
		{"#go,30\nrust,40", o{Column: "1", Strings: true}, `string["#go" "rust"]`},
		{"site,temp,wind\nnorth,2.5,7\nsouth,3.5,8\n\n(c) Agency, 2001-2025", o{Column: "temp"}, "float64[2.5 3.5]|1 comment"},
		{"site,temp\nnorth,2.5\nsouth,3.5\n\n(c) Agency, 2001-2025", o{Column: "temp"}, "float64[2.5 3.5]|1 comment"},

		// Blank lines between rows of one shape.
		{"who,n,note\r\r\nal,1,x\r\r\nbo,2,\r\r\ncy,3,y\r\r\n", o{Column: "n"}, "int64[1 2 3]"},
		{"1 2\n3 4\n\n5 6\n7 8", o{Column: "2"}, "int64[2 4 6 8]"},
		{"1970-01-01 00:00:01 a\n1970-01-01 00:00:02 b\n\n1970-01-01 00:00:03 c d", o{}, "int64[1000000000 2000000000 3000000000]"},

		// Below the body.
		{"who,n\na,0.1\nb,0.2\nTotal,0.3", o{}, "float64[0.1 0.2]|1 comment, total"},
		{"who,n\na,1\nb,2\nSubtotal,3\nTotal,3", o{}, "int64[1 2]|2 comment, total"},
		{" 3 a.txt\n 5 b.txt\n 8 total", o{Column: "1"}, "int64[3 5]|1 comment, total"},
		{" 3 9 a.txt\n 5 1 b.txt\n 8 10 total", o{Column: "1"}, "int64[3 5]|1 comment, total"},
		{"n,who\n3,a\n5,b\n8,TOTAL", o{}, "int64[3 5]|1 comment, total"},
		{"1\n2\nTotal: 3\n", o{}, "int64[1 2]|1 comment, total"},
		{"id,v\n7,1\n9,2\n\nSource: own survey", o{Column: "id"}, "int64[7 9]|1 comment, total or footer"},
		{"id,v\n7,1\n9,2\nSource: own survey", o{Column: "id"}, "line 4"},
		{"id,v\n7,1\n\nsee below\n9,2", o{Column: "id"}, "line 4"},
		{"1\ntotal\n3", o{}, "line 2"},
		{"1\n2\n3\nx4", o{}, "line 4"},
		{"1\n2\n\nx4", o{}, "line 4"},
		{"id,who\nx4,al\n5,bo\n6,cy", o{}, "line 2"},
		{"who,id\nal,４\nbo,5\ncy,6", o{}, "line 2"},
		{"who,v\nal,1\n  \nbo,2", o{Column: "who", Strings: true}, `string["al" "bo"]|1 blank`},
		{"id,who\nx4,al\n5,bo\n6,cy", o{Column: "id"}, "line 2"},

		// A column settles its own notation.
		{"item;price\na;12,50\nb;3,75", o{}, "float64[12.5 3.75]|a decimal comma, as line 2"},
		{"price\n1,000\n2,5\n1.204,5", o{}, "float64[1 2.5 1204.5]|as line 3"},
		{"item;price\na;12,50\nb;3,75\nc;14", o{}, "float64[12.5 3.75 14]"},
		{"price\n2,5\n3,75", o{Column: "price"}, "float64[2.5 3.75]"},
		{"n,who\n\"1,000\",a\n\"1,204,118\",b\n7,c", o{}, "int64[1000 1204118 7]|between thousands, as line 3"},
		{"1,204,118\n12,345\n", o{}, "int64[1204118 12345]"},
		{"item;price\na;1 418,91\nb;5\u202f978,53\nc;671,7", o{}, "float64[1418.91 5978.53 671.7]"},
		{"1 418,91\n5 978,53", o{}, "could part two columns"},
		{"n\n1,000\n2.5", o{}, "float64[1000 2.5]"},
		{"2,5\n3,75", o{Separator: ' '}, "float64[2.5 3.75]"},
		{"2,5\n3,75", o{}, "could part two columns"},
		{"n\n1,000\n2,500", o{}, `line 2: "1,000" is ambiguous`},
		{"n\n1,000\n2.500", o{}, "is ambiguous"},
		{"n\n12,50\n1,204,118", o{}, `line 3: "1,204,118" is ambiguous`},
		{"n\n1.500\n12,50", o{}, `line 3: "12,50" is ambiguous`},

		// Nothing is dropped from a cell.
		{"1970-01-01 10:00:00 GMT+3\n1970-01-01 11:00:00 UTC-02:30", o{}, "int64[25200000000000 48600000000000]"},
		{"1970-01-01 10:00:00 GMT+3 up", o{}, "int64[25200000000000]"},
		{"1970-01-01 00:00:09: started\n1970-01-01 00:00:11: ready", o{}, "int64[9000000000 11000000000]"},
		{"(1970-01-01 01:00:09 +0100): up\n<1970-01-01 00:00:11> go\n1970-01-01 00:00:12| EST", o{}, "line 3"},
		{"(1970-01-01 01:00:09 +0100): up\n<1970-01-01 00:00:11> go", o{}, "int64[9000000000 11000000000]"},
		{"1970-01-01 10:00:00 CEST: up\n1970-01-01 11:00:00 CEST: go", o{Column: "1"}, "CEST"},
		{"01.01.70 10:00 UTC+03:00\n01.01.70 10:00 UTC+05:00", o{Layout: "02.01.06 15:04 MST-07:00"}, "int64[25200000000000 18000000000000]"},
		{"01.01.70 10:00 GMT+0300\n01.01.70 10:00 MSK+0500", o{Layout: "02.01.06 15:04 MST-0700"}, "int64[25200000000000 18000000000000]"},
		{"01.01.70 10:00 +0300 UTC", o{Layout: "02.01.06 15:04 -0700 MST"}, "int64[25200000000000]"},
		{"1970-01-01 10:00:00 GMT+3\n1970-01-01 11:00:00 GMT+3", o{Layout: layout}, "GMT+3"},
		{"1970-01-01 10:00:00 GMT+3\n1970-01-01 11:00:00 GMT+3", o{Layout: layout + " MST"}, "GMT+3"},
		{"1970-01-01 10:00:00 CEST up\n1970-01-01 11:00:00 CEST go", o{Column: "1"}, "CEST"},
		{"1970-01-01 00:00:01 GET /\n1970-01-01 00:00:02 POST /a", o{}, "int64[1000000000 2000000000]"},
		{"name\n\"oak, red\"\n\"elm\"\n\"5\"\" fir\"", o{Column: "name", Strings: true}, `string["oak, red" "elm" "5\" fir"]`},
		{"name\nLee, A\nEk, B", o{Column: "name", Strings: true}, `string["Lee, A" "Ek, B"]`},
	} {
		keys, notes, err := readFrom("", strings.NewReader(c.in), -1, c.o)
		if want, note, _ := strings.Cut(c.want, "|"); !strings.HasSuffix(want, "]") {
			assert.ErrorContains(t, err, want, "%q gave %s", c.in, keys)
		} else if assert.NoError(t, err, "%q", c.in) {
			assert.Equal(t, want, keys, "%q", c.in)
			assert.Contains(t, notes, note, "%q", c.in)
		}
	}
}

// BenchmarkOneNumberALine reads a million lines, beside the least that a program could do.
func BenchmarkOneNumberALine(b *testing.B) {
	benchLines(b, func(i int) int64 { return int64(12345 + 7*i) }, func(s string) (int64, error) { return strconv.ParseInt(s, 10, 64) })
	benchLines(b, func(i int) uint64 { return 1<<63 + uint64(i) }, func(s string) (uint64, error) { return strconv.ParseUint(s, 10, 64) })
	benchLines(b, func(i int) float64 { return float64(12345+7*i) / 100 }, func(s string) (float64, error) { return strconv.ParseFloat(s, 64) })
}

func benchLines[E int64 | uint64 | float64](b *testing.B, key func(int) E, parse func(string) (E, error)) {
	b.Helper()
	var text strings.Builder
	for i := range 1_000_000 {
		fmt.Fprintln(&text, key(i))
	}
	b.Run(fmt.Sprintf("type=%T/impl=Scanner", key(0)), func(b *testing.B) {
		for range b.N {
			var keys []E
			for lines := bufio.NewScanner(strings.NewReader(text.String())); lines.Scan(); {
				key, _ := parse(lines.Text())
				keys = append(keys, key)
			}
			require.Len(b, keys, 1_000_000)
		}
	})
	b.Run(fmt.Sprintf("type=%T/impl=keyfile", key(0)), func(b *testing.B) {
		for range b.N {
			k, err := keyfile.Read("", strings.NewReader(text.String()), -1, keyfile.Options{})
			require.NoError(b, err)
			keys, _ := keyfile.As[E](k)
			require.Len(b, keys, 1_000_000)
		}
	})
}
