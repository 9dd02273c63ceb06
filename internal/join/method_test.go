package join

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestEachInterleavingGetsItsMethod(t *testing.T) {
	rng, ids := rand.New(rand.NewPCG(1, 2)), keyset.Generate[uint64](keyset.Uniform, 100_000)
	sample := func(share float64) []uint64 { return keyset.Sample(rng, ids, share) }
	var clusters [2][]uint64
	for i, id := range ids {
		clusters[i/100%2] = append(clusters[i/100%2], id)
	}
	arch.OnEachBackend(func() {
		for _, c := range []struct {
			want method
			a, b []uint64
		}{
			{matching, sample(0.5), sample(0.5)},
			{searchingB, sample(0.01), ids},
			{searchingA, ids, sample(0.01)},
			{leaping, sample(0.995), sample(0.995)},
			{leaping, clusters[0], clusters[1]},
		} {
			x := join[uint64]{a: c.a, b: c.b}
			x.leap(nil, laterRounds)
			got := choose[uint64](laterRounds, x.i, x.j, len(c.a)-x.i, len(c.b)-x.j)
			assert.Equal(t, c.want, got, arch.Backend())
			if got != leaping {
				_, again := x.step(nil, got)
				assert.True(t, again, "with %s, method %d gave up", arch.Backend(), got)
			}
		}
	})
}
