package study

import (
	"context"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// This file chooses each claim's judge. A claim about a described system that names none is held against the exact
// value where that takes little work, with a short simulation as its witness.

// KeepJudges has each claim simulated that was so in some results of this study.
func (s *Study) KeepJudges(stored *results.Results) {
	for i, progress := range s.Disassemble(stored) {
		for k, point := range progress.Points {
			job := &s.Jobs[i]
			job.claims[k].mayBeExact = job.claims[k].mayBeExact && point.Against == results.ExactFormula
		}
	}
}

// mayBeExact reports whether the choice of a check's judge is open.
func (s *Study) mayBeExact(c claim) bool {
	return c.check.Against == "" && s.setupOf(c.check, c.at()).method != sim.Plain && c.check.Formula != analytic.Exact
}

// judge returns the verdict on each of the job's claims.
func (t *task) judge(ctx context.Context, subject catalog.Case, claims []compare.Claim) ([]compare.Result, error) {
	verdicts := make([]compare.Result, len(claims))
	if t.job.against == results.ExactFormula {
		exact, err := subject.Evaluate(ctx, t.workspace, analytic.Exact)
		for i, c := range claims {
			verdicts[i] = judgeExactly(c, exact)
		}
		return verdicts, err
	}
	if err := t.judgeCheaply(ctx, subject, claims, verdicts); err != nil {
		return nil, err
	}
	var open []compare.Claim
	var places []int
	for i, c := range claims {
		if verdicts[i].Verdict == "" {
			open, places = append(open, c), append(places, i)
		}
	}
	if open == nil {
		return verdicts, nil
	}
	experiment, err := subject.Experiment(ctx, t.job.method)
	if err != nil {
		return nil, err
	}
	options := t.options()
	options.Look = func(found []compare.Result) { t.look(places, found) }
	simulated, err := compare.Check(ctx, experiment, options, open...)
	solvable, isDescribed := subject.(catalog.Solvable)
	for k, verdict := range simulated {
		if isDescribed && solvable.MayBeInfinite() && math.IsInf(verdict.Claim.Value, 0) {
			verdict.Verdict, verdict.Reason = compare.Inconclusive, "no simulation can show whether a mean is infinite"
		}
		verdicts[places[k]] = verdict
	}
	return verdicts, err
}

// judgeCheaply fills in the verdicts that the exact value gives by default.
func (t *task) judgeCheaply(
	ctx context.Context, subject catalog.Case, claims []compare.Claim, verdicts []compare.Result,
) error {
	solvable, isDescribed := subject.(catalog.Solvable)
	isOpen, isWitnessed := false, false
	for _, c := range t.job.claims {
		isOpen, isWitnessed = isOpen || c.mayBeExact, isWitnessed || c.mayBeExact && c.isWitnessed()
	}
	if !isDescribed || !isOpen {
		return nil
	}
	exact, err := solvable.Briefly(ctx, 1)
	if err != nil { // even a mistake may lie where no history goes, and if it does not the simulation names it
		return ctx.Err()
	}
	objection := ""
	if isWitnessed {
		objection = t.witness(ctx, subject, exact)
	}
	const sharp = 1e-5 // no simulation would do better than a bound of this share
	for i, c := range claims {
		verdict := judgeExactly(c, exact)
		if objection != "" {
			verdict.Verdict, verdict.Reason = compare.Inconclusive, objection
		}
		isRough := verdict.Verdict == compare.Inconclusive && exact.ErrorBound > sharp*c.Range.Size(exact.Value)
		if t.job.claims[i].mayBeExact && !isRough {
			verdicts[i] = verdict
		}
	}
	return ctx.Err()
}

// isWitnessed picks the first, the middle and the last point of a check.
func (c claim) isWitnessed() bool {
	last := len(c.check.Points) - 1
	return c.point == 0 || c.point == last/2 || c.point == last
}

// witness holds an exact value against a short plain simulation, and returns its objection, if any.
// That can only withhold a verdict, so it needs no share of the confidence of its own.
func (t *task) witness(ctx context.Context, subject catalog.Case, exact analytic.Result) string {
	const replications, events = 20_000, 500_000
	solvable, isDescribed := subject.(catalog.Solvable)
	if !isDescribed || math.IsInf(exact.Value, 0) {
		return ""
	}
	experiment, err := solvable.Witness(ctx)
	if err != nil {
		return ""
	}
	options := t.options()
	options.MaxReplications, options.MaxEvents = min(options.MaxReplications, replications), events
	options.Resume, options.Progress = sim.Sample{}, nil
	seen, err := compare.Measure(ctx, experiment, options, 0)
	if err != nil || seen.Doubt != "" || !(seen.StdError > 0) ||
		!(seen.Low > exact.Value+exact.ErrorBound || seen.High < exact.Value-exact.ErrorBound) {
		return ""
	}
	return fmt.Sprintf("one of mcvalidate's methods is wrong here, so please report it: "+
		"the exact value is %.6g, but a simulation gives %.6g to %.6g", exact.Value, seen.Low, seen.High)
}

func judgeExactly(c compare.Claim, exact analytic.Result) compare.Result {
	r := compare.Judge(c, asEstimate(exact))
	switch {
	case !math.IsInf(exact.Value, 0):
	case c.Value == exact.Value:
		r.Verdict, r.Reason = compare.Agrees, ""
	default:
		r.Verdict, r.Reason = compare.Differs, "the exact value is infinite, since the until may never hold"
	}
	return r
}

func asEstimate(exact analytic.Result) compare.Estimate {
	return compare.Estimate{
		Value: exact.Value, Low: exact.Value - exact.ErrorBound, High: exact.Value + exact.ErrorBound,
		Technique: string(analytic.Exact), Warnings: exact.Warnings,
	}
}

// judgeOf tells from a technique what a claim was held against.
func judgeOf(technique string) results.Reference {
	if technique == string(analytic.Exact) {
		return results.ExactFormula
	}
	return results.Simulation
}
