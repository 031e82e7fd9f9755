package compare_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Two pumps run side by side until both have failed. How long does that take?
// The simulator and both formulas are the user's own.
func Example() {
	const rate = 0.1
	pumps := sim.Experiment{
		Name: "two pumps",
		Setup: func(stream *sim.Stream) sim.Replication {
			lifetimes := stream.Source(model.Exponential{Rate: rate})
			return func() (reward, length float64) {
				return max(lifetimes.Next(), lifetimes.Next()), 1
			}
		},
	}
	results, err := compare.Check(context.Background(), pumps, compare.Options{Seed: 1},
		compare.Claim{Value: 1.5 / rate},
		compare.Claim{Value: 2 / rate, Tolerance: compare.Tolerance{Relative: 0.05}})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Printf("%g %s with %.0f\n", r.Claim.Value, r.Verdict, r.Estimate.Value)
	}
	// Output:
	// 15 agrees with 15
	// 20 differs with 15
}
