package optimum

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Grid holds the rivals of a claimed optimum, where no formula knows the best.
type Grid struct {
	Arguments []float64 // in ascending order
	// Best is the one that the pilot found best.
	Best float64
}

const (
	// Halving sixteen steps four times leaves the best within 1/512 of the range from an
	// argument. Near a smooth optimum the loss goes as the square of that.
	gridSteps, refinements = 16, 4
	// A range that spans more than this factor is stepped in the logarithm.
	widestEvenRange = 8
	// Arguments are rounded, so that processors whose logarithms differ lay the same grid.
	gridDigits = 9
)

// forPilot returns the simulation on numbers of its own. Neither the seed nor the budget changes what it finds.
func (s Simulation) forPilot() Simulation {
	options := compare.Options{Workers: s.Options.Workers, MaxReplications: compare.DefaultMaxReplications}
	return Simulation{Method: s.Method, Options: options, pilot: true}
}

// Glance returns a pilot's rough value of the quantity at one argument.
func (s Simulation) Glance(ctx context.Context, p Problem, x float64) (float64, error) {
	e, err := s.Experiment(ctx, p, x)
	if err != nil {
		return 0, err
	}
	found, err := s.forPilot().measure(ctx, p, e, roughEffort)
	return found.Value, err
}

// LayGrid covers the problem's range, which must be finite, and refines the grid round the best that a pilot finds.
func (s Simulation) LayGrid(ctx context.Context, p Problem) (Grid, error) {
	g := Grid{Arguments: firstGrid(p.From, p.To)}
	g.Arguments = slices.DeleteFunc(g.Arguments, func(x float64) bool {
		if x != 0 {
			return false
		}
		_, err := s.Experiment(ctx, p, 0)
		return err != nil // then 0 is only a limit, as it is for a period
	})
	g.Best = g.Arguments[0]
	least := math.Inf(1)
	for _, x := range g.Arguments {
		value, err := s.Glance(ctx, p, x)
		if err != nil {
			return g, p.Blame(x, err)
		}
		if loss := p.sense().Loss(value); loss < least {
			g.Best, least = x, loss
		}
	}
	// Close values need pairing. It may show that the best lies further on, so the grid is walked first.
	for range gridSteps {
		before := g.Best
		if err := s.challenge(ctx, p, &g, g.neighbours()); err != nil {
			return g, err
		}
		if g.Best == before {
			break
		}
	}
	for range refinements {
		halfway := g.neighbours()
		for i, x := range halfway {
			halfway[i] = words.Rounded((x+g.Best)/2, gridDigits)
		}
		if err := s.challenge(ctx, p, &g, halfway); err != nil {
			return g, err
		}
		g.Arguments = slices.Compact(slices.Sorted(slices.Values(append(g.Arguments, halfway...))))
	}
	return g, nil
}

func firstGrid(from, to float64) []float64 {
	arguments := []float64{from, to}
	for i := 1.0; i < gridSteps; i++ {
		x := from + (to-from)*i/gridSteps
		if from > 0 && to > widestEvenRange*from {
			x = from * math.Pow(to/from, i/gridSteps)
		}
		arguments = append(arguments, min(max(words.Rounded(x, gridDigits), from), to))
	}
	slices.Sort(arguments)
	return slices.Compact(arguments)
}

// neighbours returns the arguments next to the best.
func (g *Grid) neighbours() []float64 {
	i := slices.Index(g.Arguments, g.Best)
	return slices.Concat(g.Arguments[max(i-1, 0):i], g.Arguments[i+1:min(i+2, len(g.Arguments))])
}

// challenge pairs each rival with the grid's best, and puts the one that gains most in its place.
func (s Simulation) challenge(ctx context.Context, p Problem, g *Grid, rivals []float64) error {
	spend := pairedEffort
	spend.events /= 4 // a pilot need only come near, as all its neighbours stay in the grid
	holder, greatest := g.Best, 0.0
	for _, rival := range rivals {
		e, err := s.Loss(ctx, p, holder, rival)
		var loss compare.Estimate
		if err == nil {
			loss, err = s.forPilot().measure(ctx, p, e, spend)
		}
		if err != nil {
			return p.Blame(rival, err)
		}
		if loss.Value > greatest {
			g.Best, greatest = rival, loss.Value
		}
	}
	return nil
}

// Rivals lists the arguments other than x: the best first, and the rest by their distance from it.
func (g *Grid) Rivals(x float64) []float64 {
	rivals := slices.DeleteFunc(slices.Clone(g.Arguments), func(rival float64) bool { return rival == x })
	slices.SortStableFunc(rivals, func(a, b float64) int { return cmp.Compare(math.Abs(a-g.Best), math.Abs(b-g.Best)) })
	return rivals
}

// Blame names the argument at which an error arose.
func (p Problem) Blame(x float64, err error) error {
	return fmt.Errorf("with %s=%s: %w", p.Over, words.Short(x, 6), err)
}
