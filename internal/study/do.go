package study

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Progress is how far one job has come. It survives JSON with no effect on the results.
type Progress struct {
	// Points holds the claims judged so far, in the job's order.
	Points []results.Point `json:"points,omitempty"`
	// Stages holds the finished simulations of the next claim, if that is an optimum on a grid.
	Stages []results.Point `json:"stages,omitempty"`
	// Sample is the simulation under way.
	Sample sim.Sample `json:"sample,omitzero"`
	// interim is what that has found so far, and share how much of it seems to be done. They are not saved.
	interim []interim
	share   float64
}

// Finished reports whether all of the job's claims are judged.
func (j *Job) Finished(p Progress) bool { return len(p.Points) == len(j.claims) }

// Do finishes the given jobs. progress has an entry for every job of the study:
// Do goes on from it and updates it. report, if set, is told of each update, by
// several goroutines at once.
func (s *Study) Do(
	ctx context.Context, jobs []int, progress []Progress, workers int, report func(job int, p Progress),
) error {
	workers = cmp.Or(workers, runtime.GOMAXPROCS(0))
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	// Each job may use every worker too, so that the last long one does not run alone.
	for range min(workers, len(jobs)) {
		group.Go(func() error {
			var workspace catalog.Workspace
			for i := taken.Add(1) - 1; i < int64(len(jobs)) && ctx.Err() == nil; i = taken.Add(1) - 1 {
				number := jobs[i]
				t := task{s, &s.Jobs[number], &workspace, workers, progress[number], func(p Progress) {
					progress[number] = p
					if report != nil {
						report(number, p)
					}
				}}
				if err := t.do(ctx); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// A task is a job in the hands of a worker.
type task struct {
	*Study
	job       *Job
	workspace *catalog.Workspace
	workers   int
	progress  Progress
	report    func(Progress)
}

func (t *task) do(ctx context.Context) error {
	switch {
	case t.job.Finished(t.progress):
		return nil
	case t.job.optimum != "":
		return t.judgeOptima(ctx)
	}
	return t.judgeValues(ctx)
}

func (t *task) options() compare.Options {
	return compare.Options{
		Seed: t.Settings.Seed, Confidence: t.Settings.Confidence, Among: t.simulations,
		MaxReplications: t.job.maxReplications, Workers: t.workers, Resume: t.progress.Sample,
		Progress: func(sample sim.Sample) {
			now := t.progress
			now.Sample = sample
			t.report(now)
		},
	}
}

func (t *task) finish(points ...results.Point) {
	t.progress = Progress{Points: slices.Concat(t.progress.Points, points)}
	t.report(t.progress)
}

func (t *task) judgeValues(ctx context.Context) error {
	first := t.job.claims[0]
	subject, err := first.at().Parameters.Case(first.check.Quantity)
	if err != nil {
		return first.blame(err)
	}
	claims, warnings := make([]compare.Claim, len(t.job.claims)), make([][]string, len(t.job.claims))
	for i, c := range t.job.claims {
		claims[i] = compare.Claim{
			Value: c.stated.Value, ErrorBound: c.stated.Bound, Rounding: c.at().Rounding,
			Tolerance: t.toleranceOf(c.check), Range: subject.Range(),
		}
		if c.check.Claim.Kind == results.FormulaClaim {
			r, err := subject.Evaluate(ctx, t.workspace, c.check.Formula)
			if err != nil {
				return c.blame(err)
			}
			claims[i].Value, claims[i].ErrorBound, warnings[i] = r.Value, r.ErrorBound, r.Warnings
		}
	}
	verdicts, err := t.judge(ctx, subject, claims)
	if err != nil {
		return first.blame(err)
	}
	points := make([]results.Point, len(claims))
	for i, verdict := range verdicts {
		verdict.Estimate = verdict.Estimate.Within(verdict.Claim.Range)
		points[i] = newPoint(t.job.claims[i], verdict, warnings[i])
	}
	t.progress.Points = nil
	t.finish(points...)
	return nil
}

// mostNeeded stands for an infinite need, which JSON cannot hold.
const mostNeeded = 1e300

func newPoint(c claim, r compare.Result, claimWarnings []string) results.Point {
	e := r.Estimate
	relativeError := (r.Claim.Value - e.Value) / r.Claim.Range.Size(e.Value)
	if r.Claim.Value == e.Value && !math.IsInf(e.Value, 0) {
		relativeError = 0
	}
	return results.Point{
		Parameters: c.varied(),
		Claim:      results.Number(r.Claim.Value), Margin: results.Number(r.Claim.Margin()),
		ErrorBound: results.Number(r.Claim.ErrorBound),
		Estimate:   results.Number(e.Value), StdError: results.Number(e.StdError),
		Low: results.Number(e.Low), High: results.Number(e.High),
		Replications: e.Replications, Events: e.Events, Method: e.Technique, RestsOn: e.RestsOn,
		Against: judgeOf(e.Technique), Infinite: results.SignOfInfinity(e.Value),
		RelativeError: results.Number(relativeError),
		Verdict:       r.Verdict, Reason: r.Reason, ReplicationsNeeded: min(r.ReplicationsNeeded, mostNeeded),
		Warnings: joinWarnings(c.roundingWarnings(r), c.toleranceWarnings(r), claimWarnings, e.Warnings),
	}
}
