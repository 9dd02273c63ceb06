// Compare tells you which search suits your keys, by timing each on them.
//
// Usage:
//
//	go run ./examples/compare [flags] [FILE]
//
// FILE is text, a table, JSON, a NumPy array or a key file, gzipped or not, or - for standard
// input. With no FILE, compare uses the code points of package unicode, and then a million
// uniform keys. The flag -h lists the others, and docs/compare.md has the details.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

const usage = `usage: compare [flags] [FILE]

Compare times each search on the keys in FILE, and says which to call. FILE is a list, a
table or JSON, of numbers, times, IPv4 addresses or strings, or a .npy array, gzipped or not;
- is standard input. If its name ends in a key type, such as ids_uint64, it is binary: a
little-endian uint64 count, then the keys. With no FILE, compare uses keys of its own.

  -column NAME    the column or field that holds the keys, by title or by number from 1
  -separator C    what is between columns: one character, or tab or space
  -lines A:B      the keys are in lines A to B, as in 3:90, 3:, :90 or :end
  -layout LAYOUT  how the times are written, in Go's notation, such as 02/01/2006
  -lookups FILE   time these lookups, in their order
  -type TYPE      time the keys as another type, from int8 and uint8 to float64, or as string
  -max-keys N     read up to N keys (50 million of text and 250 million binary, if not given)
`

func main() {
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// A request is what the command line asks for.
type request struct {
	loader
	file, lookups string
}

// run returns the exit status.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	p := newProgress(stderr)
	note := func(text string) {
		p.clear()
		fmt.Fprintln(stderr, "compare:", printable(text))
	}
	r, err := parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(stdout, usage)
	case err != nil:
		note(err.Error())
		fmt.Fprint(stderr, usage)
		return 2
	default:
		r.Stdin = stdin
		r.Note = note
		r.Watch = p.watch
		err = r.answer(stdout, p.clear)
	}
	if err != nil {
		note(err.Error())
		return 1
	}
	return 0
}

// printable quotes a text that has bytes which a terminal may act on, as the name of an unknown flag can.
func printable(text string) string {
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

func parseSeparator(text string) (rune, error) {
	switch text {
	case "tab", `\t`:
		return '\t', nil
	case "space":
		return ' ', nil
	}
	runes := []rune(text)
	if len(runes) != 1 || strings.ContainsRune("\"\r\n\x00\uFFFD", runes[0]) {
		return 0, errors.New("give one character other than a quote, or tab or space")
	}
	return runes[0], nil
}

// flags returns the flags, which store their values in r.
func (r *request) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("compare", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&r.Column, "column", "", "")
	flags.StringVar(&r.Layout, "layout", "", "")
	flags.StringVar(&r.lookups, "lookups", "", "")
	flags.StringVar(&r.Type, "type", "", "")
	flags.IntVar(&r.MaxKeys, "max-keys", 0, "")
	flags.Func("separator", "", func(text string) (err error) {
		r.Separator, err = parseSeparator(text)
		return err
	})
	flags.Func("lines", "", func(text string) (err error) {
		r.Lines, err = keyfile.ParseLines(text)
		return err
	})
	return flags
}

func parse(args []string) (r request, err error) {
	flags := r.flags()
	if err := flags.Parse(args); err != nil {
		return r, err
	}
	hasFile := flags.NArg() > 0
	if hasFile {
		r.file = flags.Arg(0)
		if err := flags.Parse(flags.Args()[1:]); err != nil { // flags may follow FILE too
			return r, err
		}
	}
	flags.Visit(func(f *flag.Flag) {
		if !hasFile {
			err = fmt.Errorf("-%s needs a FILE of keys", f.Name)
		} else if f.Name == "max-keys" && r.MaxKeys < 1 {
			err = errors.New("-max-keys must be at least 1")
		}
	})
	switch {
	case flags.NArg() > 0 || hasFile && r.file == "":
		err = errors.New("give one FILE")
	case r.Type == "string" && r.Layout != "":
		err = errors.New("-layout is for times, so not for -type string")
	case r.file == "-" && r.lookups == "-":
		err = errors.New("the keys and the lookups cannot both be standard input")
	}
	return r, err
}

// answer reads the keys, calls loaded, and writes the reports.
func (r request) answer(w io.Writer, loaded func()) error {
	if r.file == "" {
		if err := report(w, codePoints(), 0); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(w); err != nil {
			return err
		}
		uniform := keyset.Generate[float64](keyset.Uniform, 1_000_000)
		return report(w, bench.NewSet(keyset.Uniform.Name, uniform, nil), 0)
	}
	s, lookups, err := r.load(r.file, r.lookups)
	if err != nil {
		return err
	}
	loaded()
	return report(w, s, lookups)
}

// codePoints returns real keys that need no file.
func codePoints() bench.Set {
	var keys []uint32
	for r := range rune(unicode.MaxRune + 1) {
		if unicode.IsGraphic(r) {
			keys = append(keys, uint32(r))
		}
	}
	return bench.NewSet("Unicode's graphic code points", keys, nil)
}
