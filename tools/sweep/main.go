// Sweep looks for slow inputs. It draws inputs of random size, shape and type, times a function of the library
// on each beside the plain code that the function replaces, and lists the inputs on which the library falls
// furthest behind. It takes some minutes, and is run by hand from the repository's root:
//
//	go -C tools run ./sweep [-only PATTERN] [-first N] [-cases N] [-save FILE] [-since FILE] [-write]
//
// A case's number decides its input, so "-first N -cases 1" reruns one. Run the sweep with -save before a change
// of method and with -since after it, and confirm a gain on numbers that you have not tuned for.
package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

var (
	only  = flag.String("only", "", "time only the functions that match this `pattern`")
	first = flag.Int("first", 0, "the number of the first case")
	cases = flag.Int("cases", 150, "how many cases to draw for each function")
	show  = flag.Int("show", 3, "how many slow cases to list for each function")
	save  = flag.String("save", "", "write the speed of each case to this `file`")
	since = flag.String("since", "", "list the cases that have under half the speed that -save wrote to this `file`")
	write = flag.Bool("write", false, "update docs/performance.md")
)

// The floor is a speed that 19 cases in 20 reach.
const floor = 0.7

// A result is the speed of one case.
type result struct {
	number int
	input  string
	speed  float64
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("sweep: ", err)
	}
}

func run() error {
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(subjects(), func(s subject) bool { return !pattern.MatchString(s.name) })
	if len(chosen) == 0 || *cases < 1 || *write && *only != "" {
		return errors.New("-only must match a function, -cases must be positive, and -write needs every function")
	}
	before, err := load(*since)
	if err != nil {
		return err
	}

	now := map[string]float64{}
	rows := [][]string{{"Function", "Beside", "Mean", "5th percentile", "Least"}}
	fmt.Printf("%-42s %6s %6s %6s\n", "", "mean", "5%", "least")
	for _, s := range chosen {
		results, err := measure(s)
		if err != nil {
			return err
		}
		figures := summarize(results)
		rows = append(rows, append([]string{s.name, s.beside}, figures...))
		fmt.Printf("%-42s %6s %6s %6s\n", s.name, figures[0], figures[1], figures[2])
		for i, r := range results {
			id := fmt.Sprint(s.name, " ", r.number)
			now[id] = r.speed
			switch {
			case r.speed < before[id]/2:
				fmt.Printf("    %5.2f  case %d, which had %.2f: %s\n", r.speed, r.number, before[id], r.input)
			case r.speed < floor && i < *show:
				fmt.Printf("    %5.2f  case %d: %s\n", r.speed, r.number, r.input)
			}
		}
	}

	if *write {
		text := fmt.Sprintf("%s\nMeasured on %s, with %d cases a row.\n", page.Table(2, rows), page.Machine(), *cases)
		err = page.Fill("../docs/performance.md", map[string]string{"sweep": text})
	}
	return errors.Join(err, store(*save, now))
}

// measure returns the results of s, from the slowest on.
func measure(s subject) ([]result, error) {
	var results []result
	for number := *first; number < *first+*cases; number++ {
		t := s.trial(number)
		speed, err := t.speed(3)
		if err == nil && speed < 1.2*floor { // look again, in case it was noise
			speed, err = t.speed(11)
		}
		if err != nil {
			return nil, fmt.Errorf("%s, case %d: %s: %w", s.name, number, t.input, err)
		}
		results = append(results, result{number, t.input, speed})
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.speed, b.speed) })
	return results, nil
}

// summarize returns the geometric mean, the 5th percentile and the least of results, which ascend.
func summarize(results []result) []string {
	var speeds []float64
	for _, r := range results {
		speeds = append(speeds, r.speed)
	}
	return []string{
		fmt.Sprintf("%.2f", bench.GeometricMean(speeds)),
		fmt.Sprintf("%.2f", speeds[len(speeds)/20]),
		fmt.Sprintf("%.2f", speeds[0]),
	}
}

// load reads the speeds that store wrote. With no path, there are none.
func load(path string) (speeds map[string]float64, err error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(text, &speeds)
	return speeds, err
}

func store(path string, speeds map[string]float64) error {
	if path == "" {
		return nil
	}
	text, err := json.Marshal(speeds)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}
