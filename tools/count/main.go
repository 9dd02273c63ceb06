// Count compares the arm64 routines with their twins, without an arm64 machine. It
// counts the instructions of a lookup under qemu, and has llvm-mca estimate the cycles
// of those that ran, as if no load missed the cache and no branch were guessed wrong.
//
// Usage, from the repository's root:
//
//	go -C tools run ./count [-llvm SUFFIX] [-write]
//
// It fails if a routine takes over 0.7 of its twin's instructions, or if one with NEON
// takes more cycles.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

const (
	module    = "github.com/hybridsearch/hybridsearch"
	mostShare = 0.7
)

var (
	llvm  = flag.String("llvm", "-19", "the `suffix` of the names of llvm-mca and llvm-objdump")
	write = flag.Bool("write", false, "update docs/arm64.md")

	models   = []string{"neoverse-n1", "neoverse-v1", "neoverse-v2"}
	withNEON = []string{"Search", "Index.Search", "Index.SearchBatch"}
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("count: ", err)
	}
}

func run() (err error) {
	dir, err := os.MkdirTemp("", "count")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	routines, err := trace(dir, "")
	if err != nil {
		return err
	}
	twins, err := trace(dir, "purego")
	if err != nil {
		return err
	}
	var all []comparison
	for i, s := range routines {
		c, err := compare(s, twins[i])
		if err != nil {
			return err
		}
		log.Printf("%-18s %-9s %7d keys: %3d instructions, the twin %3d; shares %.2f", s.function, s.typ, s.keys, c.instructions, c.twin, c.shares)
		all = append(all, c)
	}
	text, missed := report(all)
	fmt.Print(text)
	if *write {
		err = page.Fill("../docs/arm64.md", map[string]string{"counts": text})
	}
	return errors.Join(err, missed)
}

// A comparison is of a routine with its twin.
type comparison struct {
	stretch
	instructions, twin int       // in one lookup
	shares             []float64 // of the twin's instructions, and of its cycles in each model
}

func compare(routine, twin stretch) (comparison, error) {
	c := comparison{
		routine, len(routine.executed) / routine.lookups, len(twin.executed) / twin.lookups,
		[]float64{float64(len(routine.executed)) / float64(len(twin.executed))},
	}
	for _, model := range models {
		ours, err := cycles(routine.executed, model)
		theirs, twinErr := cycles(twin.executed, model)
		if err := errors.Join(err, twinErr); err != nil {
			return c, err
		}
		c.shares = append(c.shares, ours/theirs)
	}
	return c, nil
}

var (
	// To llvm-mca an instruction starts as a whole, and a store only after the one before. So the
	// store that opens a frame would hold back the stack pointer, and with it the next lookup,
	// until the last answer was stored. Each is split into the move and the store.
	opensFrame = regexp.MustCompile(`(?m)^str\tx30, \[sp, #-(\w+)\]!$`)

	// To llvm-mca a call takes 100 cycles, so each becomes a jump. Targets do not matter.
	call        = regexp.MustCompile(`(?m)^bl(r?)\t`)
	target      = regexp.MustCompile(`0x[0-9a-f]+ <.*`)
	totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)
)

// forModel returns instructions as llvm-mca is to take them.
func forModel(executed []string) string {
	text := opensFrame.ReplaceAllString(strings.Join(executed, "\n"), "sub\tsp, sp, #$1\nstr\tx30, [sp]")
	return target.ReplaceAllString(call.ReplaceAllString(text, "b$1\t"), "#0")
}

func cycles(executed []string, model string) (float64, error) {
	out, err := output(forModel(executed), nil, "llvm-mca"+*llvm, "-mtriple=aarch64", "-mcpu="+model, "-iterations=1", "-all-views=false", "-summary-view")
	if err != nil {
		return 0, err
	}
	match := totalCycles.FindStringSubmatch(out)
	if match == nil {
		return 0, fmt.Errorf("llvm-mca gave no cycles: %.200s", out)
	}
	return strconv.ParseFloat(match[1], 64)
}

// report returns a table with a row for each function and size, whose cells range over
// the types of key. Its error names the routines that do not earn their place.
func report(all []comparison) (text string, missed error) {
	rows := [][]string{{"Function", "Keys", "Instructions", "In Go", "Share", "Cycles, N1", "V1", "V2"}}
	groups := map[[2]string][]comparison{}
	var order [][2]string
	for _, c := range all {
		key := [2]string{"`" + c.function + "`", page.Count(c.keys)}
		if groups[key] == nil {
			order = append(order, key)
		}
		groups[key] = append(groups[key], c)
		if c.shares[0] > mostShare || slices.Contains(withNEON, c.function) && slices.Max(c.shares) >= 1 {
			missed = errors.Join(missed, fmt.Errorf("%s in %d keys of %s has the shares %.2f", c.function, c.keys, c.typ, c.shares))
		}
	}
	for _, key := range order {
		span := func(format string, value func(comparison) float64) string {
			var values []float64
			for _, c := range groups[key] {
				values = append(values, value(c))
			}
			return fmt.Sprintf(format+" to "+format, slices.Min(values), slices.Max(values))
		}
		row := append(key[:],
			span("%.0f", func(c comparison) float64 { return float64(c.instructions) }),
			span("%.0f", func(c comparison) float64 { return float64(c.twin) }))
		for i := range 1 + len(models) {
			row = append(row, span("%.2f", func(c comparison) float64 { return c.shares[i] }))
		}
		rows = append(rows, row)
	}
	return page.Table(1, rows), missed
}
