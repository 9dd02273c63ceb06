// Compare tells you which search suits your keys, by timing each on them.
//
// Usage:
//
//	go run ./examples/compare [FILE]
//
// A FILE whose name ends in a key type, such as ids_uint64, holds a little-endian
// uint64 count and then the keys. Any other FILE, or - for standard input, is text
// with one number a line. With no FILE, compare uses the code points of package
// unicode, and then a million uniform keys.
package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/internal/measure"
)

const usage = `usage: compare [FILE]

FILE is text with one number a line, or - for such text on standard input. If its
name ends in a key type, such as ids_uint64, it is binary: a little-endian uint64
count, then the keys. With no FILE, compare uses keys of its own.
`

// The limit keeps interpolation search, which can be linear, from taking hours.
var race = measure.Race{Rounds: 9, Limit: 100 * time.Millisecond}

var rows = []measure.Work{
	{Func: measure.Slices},
	{Func: measure.Hybrid},
	{Func: measure.Binary},
	{Func: measure.Interpolation},
	{Func: measure.Adaptive},
	{Func: measure.Search},
	{Func: measure.SearchBatch},
	{Func: measure.IndexSearch},
	{Func: measure.IndexBatch},
}

func main() {
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run returns the exit status.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) > 1 || len(args) == 1 && args[0] != "-" && strings.HasPrefix(args[0], "-") {
		fmt.Fprint(stderr, usage)
		return 2
	}
	note := func(text string) { fmt.Fprintln(stderr, "compare:", text) }
	sets, err := load(args, stdin, note)
	for i := 0; err == nil && i < len(sets); i++ {
		if i > 0 {
			fmt.Fprintln(stdout)
		}
		err = compare(stdout, sets[i])
	}
	if err != nil {
		note(err.Error())
		return 1
	}
	return 0
}

func load(args []string, stdin io.Reader, note func(string)) ([]measure.Set, error) {
	switch {
	case len(args) == 0:
		return []measure.Set{
			measure.CodePoints(),
			measure.Generate("float64", keyset.Uniform, 1_000_000),
		}, nil
	case args[0] == "-":
		s, err := measure.LoadText("standard input", stdin, note)
		return []measure.Set{s}, err
	}
	s, err := measure.LoadFile(args[0], note)
	return []measure.Set{s}, err
}

func compare(w io.Writer, s measure.Set) error {
	fmt.Fprintf(w, "%s\nkeys: %s; lookups: present, in random order; kernels: %s\n\n", s, s.Name(), arch.Backend())
	results, err := race.Run(s, rows...)
	if err != nil {
		return err
	}
	const format = "%-20s %15s %8s %12s %8s%s\n"
	fmt.Fprintf(w, format, "function", "mean iterations", "worst", "ns/lookup", "speed", "")
	for i, r := range results {
		mean, worst, remark := "-", "-", ""
		if r.Worst > 0 {
			mean, worst = fmt.Sprintf("%.2f", r.Mean), fmt.Sprint(r.Worst)
		}
		if r.Short {
			remark = fmt.Sprintf("  (slow: only %d lookups a round)", r.Keys)
		}
		fmt.Fprintf(w, format, rows[i].Func, mean, worst, fmt.Sprintf("%.1f", r.Nanos), speed(r.Ratio), remark)
	}
	return nil
}

func speed(ratio float64) string {
	if ratio < 0.01 {
		return "<0.01x"
	}
	return fmt.Sprintf("%.2fx", ratio)
}
