package bench

import "fmt"

// A job is a measure.Job made of functions.
type job struct {
	draw func() int
	run  func(n int)

	// check reports whether call k was right, and forgets its answer, so that a run that
	// writes nothing cannot pass.
	check func(k int) bool
}

func (j job) Draw() int { return j.draw() }
func (j job) Run(n int) { j.run(n) }

func (j job) Check(n int) error {
	for k := range n {
		if !j.check(k) {
			return fmt.Errorf("call %d gave a wrong answer", k)
		}
	}
	return nil
}

func (job) Iterations(int) (mean float64, worst int, ok bool) { return 0, 0, false }
