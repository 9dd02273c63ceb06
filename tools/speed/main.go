// Speed measures the figures in docs/performance*.md, and prints the tables.
//
// Usage, from the repository's root:
//
//	go -C tools run ./speed [-keys FOLDER] [-lists FOLDER] [-strings FOLDER] [-only TABLES] [-passes N] [-write]
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var (
	keys   = flag.String("keys", "", "a `folder` of real key files, relative to tools/")
	lists  = flag.String("lists", "", "a `folder` of zip files of real lists, likewise")
	texts  = flag.String("strings", "", "a `folder` of gzipped lists of real strings, likewise")
	only   = flag.String("only", "", "measure only the `tables` of these names, with commas between")
	passes = flag.Int("passes", 1, "how many times to measure everything; each figure is the median")
	write  = flag.Bool("write", false, "update docs/, and without -only the summaries too; needs -keys, -lists and -strings")
	pure   = flag.Bool("pure-pass", false, "used by speed itself: print one pass of the purego figures as JSON")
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
	collections, listErr := bench.ListFiles(*lists)
	words, stringErr := bench.StringFiles(*texts)
	if err := errors.Join(err, listErr, stringErr); err != nil {
		return err
	}
	tables := layOut(files, collections, words)
	if *only != "" {
		if tables = slices.DeleteFunc(tables, func(t table) bool { return !slices.Contains(strings.Split(*only, ","), t.name) }); len(tables) == 0 {
			return fmt.Errorf("no table is named %q", *only)
		}
	}

	found := figures{}
	if *pure {
		return errors.Join(found.measure(tables, true), json.NewEncoder(os.Stdout).Encode(found))
	}
	for pass := range *passes {
		log.Printf("pass %d of %d", pass+1, *passes)
		err := found.measure(tables, false)
		if err == nil && slices.ContainsFunc(tables, table.needsPureGo) {
			err = found.measurePure()
		}
		if err != nil {
			return err
		}
	}

	machine := fmt.Sprintf("Measured on %s. Passes: %d, of %d rounds each.\n", page.Machine(), *passes, race.Rounds)
	fmt.Print(machine)
	for _, t := range tables {
		fmt.Printf("\n## %s\n\n%s", t.name, t.render(found))
	}
	if !*write {
		return nil
	}
	for _, t := range tables {
		err = errors.Join(err, page.Fill("../docs/"+t.page, map[string]string{t.name: t.render(found)}))
	}
	if *only != "" {
		return err
	}
	all := findings(files, collections, words)
	return errors.Join(err,
		page.Fill("../docs/performance.md", map[string]string{"machine": machine, "summary": summary(all, found, true)}),
		page.Fill("../README.md", map[string]string{"headline": summary(all, found, false) + "\nMeasured on " + page.Machine() + ".\n"}),
		drawHeadline(filepath.Join("..", "docs", "headline.svg"), files, found),
	)
}

// measurePure adds a pass of the purego figures, which need a build of their own.
func (f figures) measurePure() error {
	var out bytes.Buffer
	cmd := exec.Command("go", "run", "-tags", "purego", "./speed", "-pure-pass", "-keys", *keys, "-lists", *lists, "-strings", *texts, "-only", *only)
	cmd.Stdout, cmd.Stderr = &out, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("running the purego build: %w", err)
	}
	var pass figures
	if err := json.Unmarshal(out.Bytes(), &pass); err != nil {
		return err
	}
	for id, values := range pass {
		f[id] = append(f[id], values...)
	}
	return nil
}
