package user

import (
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/compare/comparetest"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

func TestMeanLifeOfAParallelPair(t *testing.T) {
	const rate = 0.01
	pair := sim.Experiment{Name: "parallel pair", Setup: func(stream *sim.Stream) sim.Replication {
		lifetime := stream.Source(model.Exponential{Rate: rate})
		return func() (reward, length float64) { return max(lifetime.Next(), lifetime.Next()), 1 }
	}}
	comparetest.Agrees(t, pair, compare.Options{}, compare.Claim{Value: 1.5 / rate})
	comparetest.Differs(t, pair, compare.Options{}, compare.Claim{Value: 2 / rate})
}
