// Count compares the arm64 assembly with the Go versions, without an arm64 machine. It counts
// the instructions that a lookup executes under qemu-aarch64, which says nothing of their time.
//
// Usage, from the repository's root:
//
//	go -C tools run ./count
//
// It prints a table, and fails unless the assembly executes fewer instructions in every case.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

const module = "github.com/hybridsearch/hybridsearch"

func main() {
	log.SetFlags(0)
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
	assembly, err := trace(dir, "")
	if err != nil {
		return err
	}
	pureGo, err := trace(dir, "purego")
	if err != nil {
		return err
	}
	text, err := report(assembly, pureGo)
	fmt.Print(text)
	return err
}

// report returns a table with a row for each function, whose cells range over the sizes and the
// types of key. Its error names the cases in which the assembly saves nothing.
func report(assembly, pureGo []stretch) (text string, missed error) {
	var functions []string
	shares := map[string][]float64{}
	for i, s := range assembly {
		if shares[s.function] == nil {
			functions = append(functions, s.function)
		}
		share := float64(s.instructions) / float64(pureGo[i].instructions)
		shares[s.function] = append(shares[s.function], share)
		if share >= 1 {
			missed = errors.Join(missed, fmt.Errorf("%s in %d keys of %s takes %.2f of purego's instructions",
				s.function, s.keys, s.typ, share))
		}
	}
	rows := [][]string{{"Function", "Share of purego's instructions"}}
	for _, f := range functions {
		spread := fmt.Sprintf("%.2f to %.2f", slices.Min(shares[f]), slices.Max(shares[f]))
		rows = append(rows, []string{"`" + f + "`", spread})
	}
	return page.Table(1, rows), missed
}
