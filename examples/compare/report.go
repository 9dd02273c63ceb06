package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	m "github.com/hybridsearch/hybridsearch/internal/measure"
)

// The limit keeps interpolation search, which can be linear, from taking hours.
var race = m.Race{Rounds: 9, Limit: 100 * time.Millisecond}

var functions = []m.Func{m.Slices, m.Hybrid, m.Binary, m.Interpolation, m.Adaptive, m.Search, m.SearchBatch, m.IndexSearch, m.IndexBatch}

// The workloads, with how a sentence puts each.
var workloads = []struct {
	load m.Load
	when string
}{
	{m.Row, "each answer is used to read a row"},
	{m.Chained, "each lookup waits for the last"},
	{m.Creeping, "lookups ascend and repeat"},
}

const (
	// The rows take 64 bytes a key, so they are left out for more keys than this.
	mostRowKeys = 16 << 20

	// A turn makes all the user's lookups, up to so many, and the next turn goes on.
	mostLookups = 4 * m.RoundKeys

	// A function must be this many times as fast to be worth the change.
	worthwhile = 1.1
)

// report times the searches on s, and on its lookups if it has some.
func report(w io.Writer, s m.Set, lookups int) error {
	work, which := m.Work{}, "present, in random order"
	if lookups > 0 {
		work = m.Work{Load: m.Given, Keys: min((m.RoundKeys+lookups-1)/lookups*lookups, mostLookups)}
		if which = fmt.Sprintf("your %d, in their order", lookups); lookups < m.RoundKeys/4 {
			which += " (so few that the processor learns them, which favours slices.BinarySearch)"
		}
	}
	if _, err := fmt.Fprintf(w, "%s\nkeys: %s; lookups: %s; kernels: %s\n\n", s, s.Name(), which, arch.Backend()); err != nil {
		return err
	}
	var b strings.Builder
	speeds, err := timeFunctions(&b, s, work)
	if err != nil {
		return err
	}
	var losses []string
	if lookups == 0 {
		if losses, err = timeWorkloads(&b, s); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintf(w, "%s\n%s\n", &b, advise(speeds, losses))
	return err
}

func timeFunctions(b *strings.Builder, s m.Set, work m.Work) (speeds map[m.Func]float64, err error) {
	var works []m.Work
	for _, f := range functions {
		works = append(works, work.With(f))
	}
	results, err := race.Run(s, works...)
	if err != nil {
		return nil, err
	}
	const format = "%-20s %15s %8s %12s %8s  %s\n"
	fmt.Fprintf(b, format, "function", "mean iterations", "worst", "ns/lookup", "speed", spreadTitle())
	speeds = map[m.Func]float64{}
	for i, r := range results {
		mean, worst, remark := "-", "-", ""
		if r.Worst > 0 {
			mean, worst = fmt.Sprintf("%.2f", r.Mean), fmt.Sprint(r.Worst)
		}
		if r.Short {
			remark = fmt.Sprintf("  (slow: only %d lookups a round)", r.Keys)
		}
		speeds[functions[i]] = results[0].Nanos / r.Nanos
		fmt.Fprintf(b, format, functions[i], mean, worst, nanos(r), times(speeds[functions[i]]), spread(results[0], r)+remark)
	}
	return speeds, nil
}

// timeWorkloads returns when Search loses.
func timeWorkloads(b *strings.Builder, s m.Set) (losses []string, err error) {
	const format = "%-20s %24s %12s %8s  %s\n"
	fmt.Fprintf(b, "\n"+format, "workload", "slices.BinarySearch, ns", "Search, ns", "speed", spreadTitle())
	for _, w := range workloads {
		if w.load == m.Row && s.Len() > mostRowKeys {
			fmt.Fprintf(b, format, w.load, "-", "-", "-", "(left out: the rows would take over 1 GiB)")
			continue
		}
		r, err := race.Run(s, m.Work{Func: m.Slices, Load: w.load}, m.Work{Func: m.Search, Load: w.load})
		if err != nil {
			return nil, err
		}
		speed := r[0].Nanos / r[1].Nanos
		fmt.Fprintf(b, format, w.load, nanos(r[0]), nanos(r[1]), times(speed), spread(r[0], r[1]))
		if speed*worthwhile < 1 {
			losses = append(losses, w.when)
		}
	}
	return losses, nil
}

func spreadTitle() string { return fmt.Sprintf("spread over %d rounds", race.Rounds) }

// spread returns the range of r's speeds. It holds the one that the medians give, even if r
// sat out some rounds.
func spread(base, r m.Result) string {
	return times(min(r.Lowest, base.Nanos/r.Nanos)) + " to " + times(max(r.Highest, base.Nanos/r.Nanos))
}

func nanos(r m.Result) string {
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

// advise says what to call, given each function's speed and the cases in which Search loses.
func advise(speeds map[m.Func]float64, losses []string) string {
	text, best := "Keep slices.BinarySearch for single lookups: Search gains little or nothing here.", 1.0
	if speeds[m.Search] >= worthwhile {
		best = speeds[m.Search]
		if text = fmt.Sprintf("Call Search, which is %.1f times as fast here", best); len(losses) > 0 {
			text += ", but keep slices.BinarySearch where " + strings.Join(losses, " or ")
		}
		text += "."
	}
	var better []string
	if speed := speeds[m.IndexSearch]; speed >= worthwhile*best {
		better = append(better, fmt.Sprintf("Index.Search is %.1f times as fast if the keys seldom change", speed))
	}
	batch := m.SearchBatch
	if speeds[m.IndexBatch] >= worthwhile*speeds[batch] {
		batch = m.IndexBatch
	}
	if speeds[batch] >= worthwhile*best {
		better = append(better, fmt.Sprintf("%s is %.1f times as fast if you have many lookups at once", batch, speeds[batch]))
	}
	if len(better) > 0 {
		text += "\n" + strings.Join(better, ", and ") + "."
	}
	return text
}
