package hybridsearch

import "strconv"

// An Algorithm names one of the paper's four searches for [Trace].
type Algorithm int

// The paper's algorithms.
const (
	Hybrid        Algorithm = iota // [HybridSearch]
	Binary                         // [BinarySearch]
	Interpolation                  // [InterpolationSearch]
	Adaptive                       // [AdaptiveSearch]
)

// String returns the name of the constant, such as "Hybrid".
func (a Algorithm) String() string {
	return nameOf("Algorithm", int(a), "Hybrid", "Binary", "Interpolation", "Adaptive")
}

// A StepKind says what a [Step] did. Later releases may add kinds, so a [Hook]
// should ignore those it does not know.
type StepKind int

const (
	// Iteration is one pass of an algorithm's loop. Binary search loops while its
	// window holds a key, the others while it holds two.
	Iteration StepKind = iota

	// FinalCheck ends a search whose window holds one key, or does not enclose the
	// key sought. It has no probes. Binary search has none, nor has an empty window.
	FinalCheck

	// Resolve is one probe, in Mid, of the bisection that finds the first of
	// several equal keys. Distinct keys need none.
	Resolve
)

// String returns the name of the constant, such as "Iteration".
func (k StepKind) String() string {
	return nameOf("StepKind", int(k), "Iteration", "FinalCheck", "Resolve")
}

func nameOf(typ string, value int, names ...string) string {
	if value < 0 || value >= len(names) {
		return typ + "(" + strconv.Itoa(value) + ")"
	}
	return names[value]
}

// A Step is one step of a search. Later releases may add fields, so name the
// fields in a literal.
type Step struct {
	Kind        StepKind
	Left, Right int // the window when the step began, both ends included
	Inter, Mid  int // the positions probed by interpolation and by bisection; -1 if not probed
}

// A Hook is called with each step of a search, in order.
type Hook func(Step)

// The loops are compiled once with a Hook and once without, since even a call that is never
// made would cost them their registers.
type (
	noHook  = [0]Hook
	oneHook = [1]Hook
	anyHook interface{ noHook | oneHook }
)

// report passes one step to the hook, if there is one.
func report[H anyHook](hook H, step Step) {
	if last := len(hook) - 1; last >= 0 {
		hook[last](step)
	}
}

// Trace searches s for key with alg, and calls hook, which may be nil, with each
// step. It runs the same loop as the algorithm's own function, and returns the
// same result. It panics if alg is not one of the four constants.
func Trace[S ~[]E, E Number](alg Algorithm, s S, key E, hook Hook) (i int, found bool) {
	if hook == nil {
		hook = func(Step) {}
	}
	switch alg {
	case Hybrid:
		return hybrid(s, key, oneHook{hook})
	case Binary:
		return binary(s, key, oneHook{hook})
	case Interpolation:
		return interpolation(s, key, oneHook{hook})
	case Adaptive:
		return adaptive(s, key, oneHook{hook})
	}
	panic("hybridsearch: unknown " + alg.String())
}

// A Counter counts iterations as the paper does. Pass its Observe method to
// [Trace]. The zero value is ready to use, by one goroutine at a time.
type Counter struct{ Iterations int }

// Observe counts step if it is an [Iteration] or a [FinalCheck].
func (c *Counter) Observe(step Step) {
	if step.Kind == Iteration || step.Kind == FinalCheck {
		c.Iterations++
	}
}
