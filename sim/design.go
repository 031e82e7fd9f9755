package sim

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mcvalidate/mcvalidate/internal/maths/sobol"
)

// A design says how a runner reduces variance, beyond what is built into the experiment. Any design gives
// a valid estimate, so a pilot that chooses badly costs only time.
type design struct {
	// coordinates says for each source how many draws of a replication come from a Sobol' point.
	// It is nil for independent replications.
	coordinates []int
	// centred keeps the sources' centred sums, as control variates.
	centred bool
}

var independent = &design{centred: true}

// designFor returns the design that grows a sample to the given size. A sample goes on as it began,
// and one that ends within its first block is too small to share out over the scrambles.
func (r *Runner) designFor(ctx context.Context, s *sums, replications int64) (_ *design, err error) {
	e := &r.experiment
	// Shorter blocks are for replications of hundreds of draws, where a point covers too few to help.
	suits := e.QuasiRandom && e.Method != Plain && !e.weighted && !e.Certain && e.doubt == "" &&
		r.blockSize == largestBlock
	if !suits || s.Groups > 0 || replications < largestBlock {
		return independent, nil
	}
	if r.chosen == nil {
		r.chosen, err = r.choose(ctx)
	}
	return r.chosen, err
}

// choose tries Sobol' points, control variates and both, on numbers that enter no estimate.
func (r *Runner) choose(ctx context.Context) (_ *design, err error) {
	defer catchAbort(&err)
	w, at := r.worker(0), address{name: r.experiment.Name, block: -1}
	w.adopt(independent)
	w.seek(ctx, at)
	coordinates, typical := w.countCoordinates()
	if !slices.ContainsFunc(coordinates, func(count int) bool { return count > 0 }) {
		return independent, nil
	}
	w.adopt(&design{coordinates, true})
	w.seek(ctx, at)
	singles, totals := w.tryPoints()
	alone, together := r.pilotFit(&singles), r.pilotFit(&totals)
	// The pilot's scrambles are tiny. Where a point covers a typical replication its gain grows with their
	// size, so it need only not be worse by more than the pilot's noise. Elsewhere it must make up for
	// a wider margin, or for the loss of an exact interval.
	limit := 0.8
	if typical <= sobol.Dimensions && !r.experiment.Binary {
		limit = 1.25
	}
	if !(together.variance < limit*alone.variance) {
		return independent, nil
	}
	// Over a few draws, larger scrambles leave nothing for their sums to explain.
	const fewDraws = 8
	return &design{coordinates, together.controlled && typical > fewDraws}, nil
}

// countCoordinates plays some replications, and gives each source enough coordinates for nearly all of
// them. It also returns the draws of a typical one.
func (w *worker) countCoordinates() (wanted []int, typical int) {
	const replications = 200
	sources, seen := w.stream.sources, emptySpan()
	draws, before := make([][replications]int, len(sources)), make([]int, len(sources))
	for i := range replications {
		w.play(0, 1, &seen)
		for s, source := range sources {
			if !source.constant {
				draws[s][i], before[s] = source.drawn()-before[s], source.drawn()
			}
		}
	}
	wanted = make([]int, len(sources))
	for s := range sources {
		slices.Sort(draws[s][:])
		median := draws[s][replications/2]
		// Every replication pays for every coordinate, so the late draws of a few long ones get none.
		wanted[s], typical = min(draws[s][replications*99/100], 2*median+4), typical+median
	}
	return wanted, typical
}

// tryPoints plays half a block of points. Each alone has the law of an independent replication, so the
// same outcomes show both variances, and a rare one cannot tip the choice.
func (w *worker) tryPoints() (singles, totals sums) {
	const points = sobol.RunLength / 2
	seen := [2]span{emptySpan(), emptySpan()}
	var total []float64
	for scramble := range scrambles {
		w.scramble(scramble)
		total = total[:0]
		for point := range points {
			row := w.group(point, point+1, &seen)
			singles.add(row, 1)
			if point == 0 {
				total = append(total, row...)
			} else {
				floats.Add(total, row)
			}
		}
		totals.add(total, points)
	}
	return singles, totals
}

func (r *Runner) pilotFit(s *sums) fit {
	_, weights := r.ratios(s)
	return s.bestFit(weights, float64(s.Groups), clearlyWorthwhile)
}
