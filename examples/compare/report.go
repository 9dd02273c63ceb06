package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/bench"
)

// The limit keeps interpolation search, which can be linear, from taking hours.
var race = bench.Race{Rounds: 9, Limit: 100 * time.Millisecond}

// functionsFor returns what to time on s. A hint can help only with the user's own lookups.
func functionsFor(s bench.Set, work bench.Work) []bench.Func {
	functions := []bench.Func{
		bench.Slices, bench.Hybrid, bench.Binary, bench.Interpolation, bench.Adaptive,
		bench.Search, bench.SearchBatch, bench.IndexSearch, bench.IndexBatch,
	}
	if s.Type == "string" {
		functions = []bench.Func{bench.Slices, bench.Search, bench.SearchBatch}
	}
	if work.Load == bench.Given {
		functions = append(functions, bench.SearchHint)
	}
	return functions
}

// The workloads, each with the words that describe it in the advice.
var workloads = []struct {
	load bench.Load
	when string
}{
	{bench.Row, "each answer is used to read a row"},
	{bench.Chained, "each lookup waits for the last"},
	{bench.Creeping, "lookups ascend and repeat"},
}

const (
	// The rows take 64 bytes a key, so they are left out for more keys than this.
	mostRowKeys = 16 << 20

	// A turn makes up to mostLookups of the user's lookups, and the next turn goes on from there.
	mostLookups = 4 * bench.RoundKeys

	// A function must be this many times as fast to be worth the change.
	worthwhile = 1.1

	// A speed tells nothing if it was this many times as high in one round as in another.
	widestSpread = 4
)

// report times the searches on s, and on its lookups if it has some.
func report(w io.Writer, s bench.Set, lookups int) error {
	work := bench.Work{}
	which := "present, in random order"
	if lookups > 0 {
		work = bench.Work{Load: bench.Given, Keys: min((bench.RoundKeys+lookups-1)/lookups*lookups, mostLookups)}
		which = fmt.Sprintf("your %d, in their order", lookups)
		if lookups < bench.RoundKeys/4 {
			which += " (so few that the processor learns them, which favours slices.BinarySearch)"
		}
	}
	_, err := fmt.Fprintf(w, "%s\nkeys: %s; lookups: %s; kernels: %s\n\n", s, s.Name, which, arch.Backend())
	if err != nil {
		return err
	}
	var b strings.Builder
	speeds, err := timeFunctions(&b, s, work)
	if err != nil {
		return err
	}
	var losses []string
	if lookups == 0 && s.Type != "string" {
		losses, err = timeWorkloads(&b, s)
		if err != nil {
			return err
		}
	}
	_, err = fmt.Fprintf(w, "%s\n%s\n", &b, advise(speeds, losses))
	return err
}

func timeFunctions(b *strings.Builder, s bench.Set, work bench.Work) (speeds map[bench.Func]speed, err error) {
	var works []bench.Work
	functions := functionsFor(s, work)
	for _, f := range functions {
		works = append(works, work.With(f))
	}
	results, err := race.Run(s, works...)
	if err != nil {
		return nil, err
	}
	const format = "%-20s %15s %8s %12s %8s  %s\n"
	fmt.Fprintf(b, format, "function", "mean iterations", "worst", "ns/lookup", "speed", spreadTitle())
	speeds = map[bench.Func]speed{}
	for i, r := range results {
		mean := "-"
		worst := "-"
		remark := ""
		if r.Worst > 0 {
			mean = fmt.Sprintf("%.2f", r.Mean)
			worst = fmt.Sprint(r.Worst)
		}
		if r.Short {
			remark = fmt.Sprintf("  (slow: only %d lookups a round)", r.Keys)
		}
		v := speedOf(results[0], r)
		speeds[functions[i]] = v
		fmt.Fprintf(b, format, functions[i], mean, worst, nanos(r), times(v.median), v.spread()+remark)
	}
	return speeds, nil
}

// timeWorkloads times Search on each workload, writes the results to b, and describes the workloads on which
// Search loses.
func timeWorkloads(b *strings.Builder, s bench.Set) (losses []string, err error) {
	const format = "%-20s %24s %12s %8s  %s\n"
	fmt.Fprintf(b, "\n"+format, "workload", "slices.BinarySearch, ns", "Search, ns", "speed", spreadTitle())
	for _, w := range workloads {
		if w.load == bench.Row && s.Len > mostRowKeys {
			fmt.Fprintf(b, format, w.load, "-", "-", "-", "(left out: the rows would take over 1 GiB)")
			continue
		}
		work := bench.Work{Load: w.load}
		r, err := race.Run(s, work.With(bench.Slices), work.With(bench.Search))
		if err != nil {
			return nil, err
		}
		v := speedOf(r[0], r[1])
		fmt.Fprintf(b, format, w.load, nanos(r[0]), nanos(r[1]), times(v.median), v.spread())
		if v.isSteady() && v.median*worthwhile < 1 {
			losses = append(losses, w.when)
		}
	}
	return losses, nil
}

func spreadTitle() string { return fmt.Sprintf("spread over %d rounds", race.Rounds) }

// A speed is the baseline's time over a function's: that of their medians, and the least and the
// greatest in any round.
type speed struct{ median, lowest, highest float64 }

// speedOf returns a speed whose range holds its median, even if r sat out some rounds.
func speedOf(base, r bench.Result) speed {
	median := base.Nanos / r.Nanos
	return speed{median, min(r.Lowest, median), max(r.Highest, median)}
}

func (v speed) spread() string { return times(v.lowest) + " to " + times(v.highest) }
func (v speed) isSteady() bool { return v.highest <= widestSpread*v.lowest }

func nanos(r bench.Result) string {
	if r.Nanos < 10 {
		return fmt.Sprintf("%.2f", r.Nanos)
	}
	return fmt.Sprintf("%.1f", r.Nanos)
}

func times(speed float64) string {
	if speed < 0.01 {
		return "<0.01x"
	}
	return fmt.Sprintf("%.2fx", speed)
}
