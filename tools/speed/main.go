// Speed measures the figures in docs/performance.md, and prints the tables.
//
// Usage, from the repository's root:
//
//	go -C tools run ./speed [-keys FOLDER] [-lists FOLDER] [-strings FOLDER] [-only TABLES] [-passes N] [-write]
//
// The table named purego is measured only by "go run -tags purego", which measures no other.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var (
	keys   = flag.String("keys", "", "a `folder` of real key files, relative to tools/")
	lists  = flag.String("lists", "", "a `folder` of zip files of real lists, likewise")
	texts  = flag.String("strings", "", "a `folder` of gzipped lists of real strings, likewise")
	only   = flag.String("only", "", "measure only the `tables` of these names, with commas between")
	passes = flag.Int("passes", 1, "how many times to measure everything; each figure is the median")
	write  = flag.Bool("write", false, "update the docs; needs -keys, -lists and -strings")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("speed: ", err)
	}
}

func run() error {
	if *passes < 1 || *write && (*keys == "" || *lists == "" || *texts == "") {
		return errors.New("-passes must be positive, and -write needs -keys, -lists and -strings")
	}
	files, err := bench.KeyFiles(*keys)
	collections, listErr := bench.ListFiles[uint32](*lists)
	words, stringErr := bench.StringFiles(*texts)
	if err := errors.Join(err, listErr, stringErr); err != nil {
		return err
	}
	pure := arch.Backend() == "pure Go"
	tables := slices.DeleteFunc(layOut(files, collections, words), func(t table) bool {
		suitsBuild := (t.name == "purego") == pure
		wanted := *only == "" || slices.Contains(strings.Split(*only, ","), t.name)
		lacksData := slices.ContainsFunc(t.rows, func(r *row) bool { return len(r.sources) == 0 })
		return !suitsBuild || !wanted || lacksData
	})
	if len(tables) == 0 {
		return errors.New("no table is left to measure: check -only, " +
			"and give -keys and -lists for the tables of real data")
	}
	for pass := range *passes {
		log.Printf("pass %d of %d", pass+1, *passes)
		if err := measure(tables); err != nil {
			return err
		}
	}

	machine := fmt.Sprintf("Measured on %s, in %d passes of %d rounds.\n", page.Machine(), *passes, race.Rounds)
	fmt.Print(machine)
	sections := map[string]string{}
	for _, t := range tables {
		sections[t.name] = t.render()
		fmt.Printf("\n## %s\n\n%s", t.name, sections[t.name])
	}
	if !*write {
		return nil
	}
	if *only == "" && !pure {
		sections["machine"] = machine
		err = page.Fill("../README.md", map[string]string{"headline": headline(tables) + "\n" + machine})
	}
	return errors.Join(err, page.Fill("../docs/performance.md", sections))
}
