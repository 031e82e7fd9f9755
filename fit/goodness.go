package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Goodness is the outcome of [Fit.Test]. A small p-value speaks against the model.
type Goodness struct {
	// P is the p-value of the whole test, which joins the next two.
	P float64
	// LawP is that for the time-rescaled gaps being exponential, and TrendP that
	// for their having no trend along the records.
	LawP, TrendP float64
	// Replicates counts the simulated sets of records that could be fitted.
	Replicates int
	// Events counts the events tested, and Sampled says that they are a part only.
	Events  int
	Sampled bool
}

// MostReplicates is the limit on the size of a bootstrap.
const MostReplicates = 100_000

// Test asks whether the records could have come from the fitted model. It
// simulates them again as many times as replicates says, fits each set, and
// ranks the misfit of the real records among theirs. Large records are tested on
// a part of about 10,000 events, which is fitted afresh.
func (f *Fit) Test(ctx context.Context, replicates int, seed uint64) (Goodness, error) {
	if replicates < 1 || replicates > MostReplicates {
		return Goodness{}, fmt.Errorf("the bootstrap has %d replicates; it must have from 1 to %d",
			replicates, MostReplicates)
	}
	const testSize = 10_000
	r := f.repairs.on(f.repairs.data.sample(testSize / f.problem.effort))
	p, peaks, sampled := f.problem.on(r), f.terrain.peaks, r.data != f.repairs.data
	if sampled {
		peaks = p.summits(ctx, peaks)
		if len(peaks) == 0 {
			return Goodness{}, cmp.Or(ctx.Err(), errors.New("a part of the records could not be fitted"))
		}
	}
	system := r.build(p.values(peaks[0].at))
	misfits, errs := make([]misfit, replicates), make([]error, replicates)
	err := each(ctx, p.workers, replicates, func(i int) {
		misfits[i], errs[i] = r.replicate(ctx, p, system, peaks, seed*MostReplicates+uint64(i))
	})
	all := []misfit{measure(r.residuals(p.scaled(peaks[0].at)))}
	for i, m := range misfits {
		if errs[i] == nil {
			all = append(all, m)
		}
	}
	if err != nil || 2*(len(all)-1) < replicates {
		unfitted := fmt.Errorf("most records simulated from the model could not be fitted: %w", cmp.Or(errs...))
		return Goodness{}, cmp.Or(err, unfitted)
	}
	g := rankFirst(all)
	g.Events, g.Sampled = p.events, sampled
	return g, nil
}

// rankFirst gives the p-values of the first misfit. The two are joined by the
// smaller, with the other to break ties, and that is ranked again.
func rankFirst(all []misfit) Goodness {
	laws, trends, joined := make([]float64, len(all)), make([]float64, len(all)), make([]float64, len(all))
	for i, m := range all {
		laws[i], trends[i] = m.law, m.trend
	}
	laws, trends = tailShares(laws), tailShares(trends)
	for i := range all {
		joined[i] = -min(laws[i], trends[i]) - max(laws[i], trends[i])/float64(2*len(all))
	}
	return Goodness{P: tailShares(joined)[0], LawP: laws[0], TrendP: trends[0], Replicates: len(all) - 1}
}

// tailShares returns, for each value, the share of all that are at least as large.
func tailShares(values []float64) []float64 {
	sorted, shares := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, x := range values {
		below, _ := slices.BinarySearch(sorted, x-1e-9*math.Abs(x))
		shares[i] = float64(len(values)-below) / float64(len(values))
	}
	return shares
}

// replicate simulates the records once, fits them, and measures the misfit.
func (r *repairs) replicate(
	ctx context.Context, p *problem, system model.System, peaks []spot, seed uint64,
) (misfit, error) {
	recorder, err := sim.NewRecorder(system, seed)
	if err != nil {
		return misfit{}, err
	}
	play := imitate
	if _, renews := system.(model.QuasiRenewal); renews {
		play = imitateCycles
	}
	records := make(Fleet, len(r.data.records))
	for i, original := range r.data.records {
		record, err := play(recorder, original)
		if err := cmp.Or(err, validateRecord(record)); err != nil {
			return misfit{}, err
		}
		records[i] = new(ties).resolve(model.Observation{Record: record, Unwatched: original.Unwatched})
	}
	simulated := r.on(r.data.with(records))
	again := p.on(simulated)
	best := spot{height: math.Inf(-1)}
	for _, peak := range peaks {
		if top := again.climb(ctx, closely, peak.at, p.start(1, 1)); top.height > best.height {
			best = top
		}
	}
	if simulated.data.failures == 0 || best.at == nil {
		return misfit{}, errors.New("they had no failure, or no likelihood")
	}
	return measure(simulated.residuals(p.scaled(best.at))), nil
}

// mostUnseenFailures bounds the work on one system's unwatched time.
const mostUnseenFailures = 100_000

func endsInFailure(record model.Record) bool {
	last := len(record.Events) - 1
	return last >= 0 && record.Events[last] == model.Event{Time: record.End}
}

// imitate simulates a system that is observed as the original was: with the
// same planned PMs, and to the same end or, if that is a failure, to as many.
func imitate(recorder *sim.Recorder, original model.Observation) (model.Record, error) {
	failures := countFailures(original.Events)
	// The cap stops a quasi-renewal process that explodes.
	plan := sim.Plan{End: original.End, Failures: 100 + 10*failures, PMs: []float64{}}
	switch {
	case len(original.Unwatched) > 0: // the failures of that time are simulated too, and do not count
		plan.Failures += mostUnseenFailures
	case endsInFailure(original.Record):
		plan.End, plan.Failures = math.Inf(1), failures
	}
	for _, event := range original.Events {
		if event.Preventive {
			plan.PMs = append(plan.PMs, event.Time)
		}
	}
	return recorder.Record(plan)
}

// imitateCycles is imitate for a system that each PM renews.
func imitateCycles(recorder *sim.Recorder, original model.Observation) (model.Record, error) {
	var joined, cycle model.Record
	start := 0.0
	finish := func(end float64) error {
		cycle.End = end - start
		part, err := imitate(recorder, model.Observation{Record: cycle})
		for _, event := range part.Events {
			joined.Events = append(joined.Events, model.Event{Time: joined.End + event.Time})
		}
		joined.End, cycle, start = joined.End+part.End, model.Record{}, end
		return err
	}
	for _, event := range original.Events {
		if !event.Preventive {
			cycle.Events = append(cycle.Events, model.Event{Time: event.Time - start})
			continue
		}
		if err := finish(event.Time); err != nil {
			return joined, err
		}
		joined.Events = append(joined.Events, model.Event{Time: joined.End, Preventive: true})
	}
	err := finish(original.End)
	return joined, err
}
