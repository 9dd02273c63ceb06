// Paper repeats section 6 of the paper: its four algorithms, with Search and
// slices.BinarySearch, on present keys from three distributions. It writes
// paper.csv, the counterparts of Figures 3 to 8, and the table of claims in
// paper.md.
//
// Usage, from the repository's root:
//
//	go -C tools run ./paper
package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var (
	smallSizes = []int{1000, 10_000, 25_000, 50_000, 100_000, 150_000, 200_000, 250_000, 300_000}
	largeSizes = []int{500_000, 1e6, 2e6, 4e6, 8e6, 12e6, 16e6, 23e6}

	funcs = slices.Concat(bench.Paper, []bench.Func{bench.Search, bench.Slices})
)

const passes = 3

// A point is every function's result on one set of keys.
type point struct {
	shape   string
	n       int
	results map[bench.Func]bench.Result
}

func main() {
	log.SetFlags(0)
	docs := flag.String("docs", "../docs", "the folder that holds paper.md, and a folder plots for the other files")
	flag.Parse()
	race := bench.Race{Rounds: 5, Limit: 200 * time.Millisecond}
	if err := run(*docs, race, smallSizes, largeSizes); err != nil {
		log.Fatal("paper: ", err)
	}
}

func run(docs string, race bench.Race, small, large []int) error {
	doc := filepath.Join(docs, "paper.md")
	if _, err := os.Stat(doc); err != nil {
		return err // now, not after minutes of measuring
	}
	// A shared machine has slow spells, which would make some sizes seem slower than larger ones.
	// So each function's result at each size comes from the pass in which it was fastest.
	var points []point
	for pass := range passes {
		again, err := experiment(race, slices.Concat(small, large))
		if err != nil {
			return err
		}
		for i, p := range again {
			if pass == 0 {
				points = append(points, p)
			}
			for f, r := range p.results {
				if r.Nanos < points[i].results[f].Nanos {
					points[i].results[f] = r
				}
			}
		}
	}
	machine := fmt.Sprintf("Measured on %s; median of %d rounds, in each function's fastest of %d passes.\n",
		page.Machine(), race.Rounds, passes)
	return errors.Join(
		writeCSV(filepath.Join(docs, "plots", "paper.csv"), points),
		drawFigures(filepath.Join(docs, "plots"), points, large[0]),
		page.Fill(doc, map[string]string{
			"claims":  claimsTable(points),
			"machine": machine,
		}),
	)
}

func experiment(race bench.Race, sizes []int) (points []point, err error) {
	var works []bench.Work
	for _, f := range funcs {
		works = append(works, bench.Work{Func: f})
	}
	for _, shape := range keyset.Paper {
		for _, n := range sizes {
			log.Printf("[%d/%d] %s %s keys", len(points)+1, len(keyset.Paper)*len(sizes), page.Count(n), shape.Name)
			results, err := race.Run(bench.NewSet(shape.Name, keyset.Generate[float64](shape, n), nil), works...)
			if err != nil {
				return nil, err
			}
			p := point{shape.Name, n, map[bench.Func]bench.Result{}}
			for i, f := range funcs {
				p.results[f] = results[i]
			}
			points = append(points, p)
		}
	}
	return points, nil
}

func writeCSV(path string, points []point) error {
	rows := [][]string{{
		"distribution", "keys", "function",
		"ns_per_lookup", "mean_iterations", "worst_iterations", "lookups_per_round",
	}}
	for _, p := range points {
		for _, f := range funcs {
			r := p.results[f]
			mean := ""
			worst := ""
			if r.Worst > 0 {
				mean = fmt.Sprintf("%.2f", r.Mean)
				worst = strconv.Itoa(r.Worst)
			}
			nanos := fmt.Sprintf("%.1f", r.Nanos)
			row := []string{p.shape, strconv.Itoa(p.n), string(f), nanos, mean, worst, strconv.Itoa(r.Keys)}
			rows = append(rows, row)
		}
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(csv.NewWriter(f).WriteAll(rows), f.Close())
}
