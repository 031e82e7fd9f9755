package markov

import (
	"context"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// SolveWithin is Solve with lower limits.
func SolveWithin(ctx context.Context, in *system.Instance, maxStates int, work float64) (Result, error) {
	s := newSolver(ctx, in, Options{})
	s.maxStates, s.effort = maxStates, work
	return s.solve(in)
}
