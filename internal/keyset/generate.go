// Package keyset makes sorted keys, records and lists for tests, benchmarks and examples.
package keyset

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hybridsearch/hybridsearch/internal/kind"
	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A Shape is a way in which keys can be spread.
type Shape struct {
	Name string
	// value returns the key at quantile u, in (0, 1), of n keys.
	value func(u, n float64) float64
}

// Random draws from the usual distributions.
var (
	Uniform     = Shape{"uniform", func(u, _ float64) float64 { return u }}
	Normal      = Shape{"normal", func(u, _ float64) float64 { return normal(u) }}
	Exponential = Shape{"exponential", func(u, _ float64) float64 { return -math.Log1p(-u) }}
	Lognormal   = Shape{"lognormal", func(u, _ float64) float64 { return math.Exp(2 * normal(u)) }}
)

// Paper holds the distributions of the paper's experiments.
var Paper = []Shape{Uniform, Normal, Exponential}

// EvenAndSkewed holds one shape that suits interpolation, and one that does not.
var EvenAndSkewed = []Shape{Uniform, Lognormal}

// Skewed holds the ways in which large sets are uneven.
var Skewed = []Shape{
	Lognormal,
	Bursts(200),
	{"far-outliers", func(u, n float64) float64 {
		if u > 1-20/n {
			return u + 1e6
		}
		return u
	}},
	{"shards", func(u, _ float64) float64 { return math.Floor(200*u)*1e6 + math.Mod(200*u, 1) }},
}

// Bursts returns the shape of times in a number of bursts. Each has as many keys, at a rate that is
// drawn from four powers of ten.
func Bursts(n int) Shape {
	rng := rand.New(rand.NewPCG(1, 2))
	starts := make([]float64, n+1)
	for i := range n {
		starts[i+1] = starts[i] + math.Pow(10, 4*rng.Float64())
	}
	return Shape{fmt.Sprint(n, "-bursts"), func(u, _ float64) float64 {
		i, within := math.Modf(u * float64(n))
		return starts[int(i)] + within*(starts[int(i)+1]-starts[int(i)])
	}}
}

// FourValues has only four distinct keys. A search with branches predicts its few paths and keeps them
// cached, and interpolation cannot tell where a run starts.
var FourValues = Shape{"four-values", func(u, _ float64) float64 { return math.Floor(4 * u) }}

// Hostile holds shapes that are each built to defeat one heuristic.
var Hostile = []Shape{
	// These three have their middle key halfway between the ends, but are uneven in between.
	{"cubic", func(u, _ float64) float64 { return (2*u - 1) * (2*u - 1) * (2*u - 1) }},
	{"balanced-normal", func(u, _ float64) float64 { return min(max(normal(u), -3.5), 3.5) }},
	{"bulging", func(u, _ float64) float64 { return u + 0.05*math.Pow(math.Sin(2*math.Pi*u), 3) }},
	// These two seem evenly spread in a region too. Only the test of the guess finds them out.
	{"rippled", evenInTheMiddle(func(i float64) float64 { return i + 300*math.Sin(i/301) })},
	{"stepped", evenInTheMiddle(func(i float64) float64 { return 500 * math.Round(i/500) })},
	// Even from afar, but in clusters that are each nearly a point, and crowd a table's cell.
	{"clustered", func(u, _ float64) float64 { return math.Floor(u*1e4) + math.Mod(u*1e4, 1)*1e-6 }},
	// Every order of magnitude holds as many keys as the next.
	{"log-uniform", func(u, _ float64) float64 { return math.Exp(80 * u) }},
	// Clusters within clusters, at every scale: the digits of u in base 4 become digits in base 32.
	{"nested", func(u, _ float64) (v float64) {
		for digit := 0.0; digit < 10; digit++ {
			whole, rest := math.Modf(4 * u)
			v = 32*v + whole
			u = rest
		}
		return v
	}},
	FourValues,
	{"one-value", func(_, _ float64) float64 { return 1 }},
}

func normal(u float64) float64 { return math.Sqrt2 * math.Erfinv(2*u-1) }

// evenInTheMiddle applies distort to positions, except around the middle one and
// at the ends.
func evenInTheMiddle(distort func(i float64) float64) func(u, n float64) float64 {
	return func(u, n float64) float64 {
		i := u * n
		margin := 3 * math.Sqrt(n)
		if min(i, n-i, math.Abs(i-n/2)) < margin {
			return i
		}
		return distort(i)
	}
}

// Generate returns n sorted keys of a shape, in linear time. The same arguments
// give the same keys. Integers are scaled to cover half of their type's positive
// range, so narrow types have duplicates.
func Generate[E order.Number](shape Shape, n int) []E {
	values := Quantiles(rand.New(rand.NewPCG(1, uint64(n))), make([]float64, n))
	highest := math.Inf(-1)
	for i, u := range values {
		highest = max(highest, shape.value(u, float64(n)))
		values[i] = highest
	}
	shift, scale := 0.0, 1.0
	if !kind.IsFloat[E]() && n > 0 {
		shift = values[0]
		if highest > shift {
			scale = math.Ldexp(1, 8*kind.SizeOf[E]()-2) / (highest - shift)
		}
	}
	keys := make([]E, n)
	for i, v := range values {
		keys[i] = E((v - shift) * scale)
	}
	return keys
}

// Quantiles fills u with uniform draws from (0, 1), already sorted, and returns
// it. The gaps between sorted uniform draws are exponential, so it needs no sort.
func Quantiles(rng *rand.Rand, u []float64) []float64 {
	sum := 0.0
	for i := range u {
		sum += rng.ExpFloat64()
		u[i] = sum
	}
	sum += rng.ExpFloat64()
	for i := range u {
		u[i] /= sum
	}
	return u
}
