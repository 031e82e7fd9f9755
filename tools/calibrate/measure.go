package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/sim"
)

// hair is how far inside or outside its tolerance an edge claim lies, as a share of it.
const hair = 1e-6

// build returns the experiment and its true value.
func (c trial) build(ctx context.Context, changes string) (sim.Experiment, float64, error) {
	words := strings.Fields(c.system)
	m, err := catalog.FindModel(words[0])
	if err != nil {
		return sim.Experiment{}, 0, err
	}
	p, pairsErr := m.Defaults().WithPairs(words[2:]...)
	p, changesErr := p.WithPairs(strings.Fields(changes)...)
	q, quantityErr := m.Quantity(words[1])
	subject, err := p.Case(q)
	if err := cmp.Or(pairsErr, changesErr, quantityErr, err); err != nil {
		return sim.Experiment{}, 0, err
	}
	truth, truthErr := subject.Evaluate(ctx, new(catalog.Workspace), analytic.Exact)
	e, err := subject.Experiment(ctx, c.method())
	e.QuasiRandom = e.QuasiRandom && strings.Contains(c.technique, scrambled)
	return e, truth.Value, cmp.Or(truthErr, err)
}

func (c trial) method() sim.Method {
	if c.technique == plain || c.technique == batches {
		return sim.Plain
	}
	return sim.Auto
}

type measurement struct{ misses, doubts, agrees, differs, atDefault rate }

// experiment returns what is to be estimated, with its true value.
func (c trial) experiment(ctx context.Context) (sim.Experiment, float64, error) {
	if c.integrand != nil {
		return c.integrand.experiment(), c.integrand.truth, nil
	}
	if d := c.description; d != nil {
		e, err := d.build(ctx, c.method())
		e.QuasiRandom = e.QuasiRandom && strings.Contains(c.technique, scrambled)
		return e, d.truth, err
	}
	e, truth, err := c.build(ctx, "")
	if err != nil || c.rival == "" {
		return e, truth, err
	}
	rival, rivalTruth, err := c.build(ctx, c.rival)
	return sim.Difference(e, rival), truth - rivalTruth, err
}

func (c trial) measure(ctx context.Context, seeds int) (m measurement, err error) {
	e, truth, err := c.experiment(ctx)
	if err != nil {
		return m, err
	}
	seeds = max(seeds/max(c.slowness, 1), 10)
	if m.misses, m.doubts, err = c.coverage(ctx, e, truth, seeds); err != nil {
		return m, err
	}
	// The tolerance is wide enough for the first look to say "agrees".
	look, err := compare.Measure(ctx, e,
		compare.Options{Confidence: 1 - intervalRisk, MaxReplications: 4 * c.replications}, 0)
	if err != nil {
		return m, err
	}
	tolerance := 8 * min(look.High-look.Low, 1e300)
	if c.tolerance > 0 {
		tolerance = c.tolerance * truth
	}
	edge := edgeClaims{trial: c, e: e, truth: truth, tolerance: tolerance, seeds: seeds / 5}
	var errs [4]error
	var differs rate
	m.agrees, errs[0] = edge.count(ctx, compare.Agrees, verdictRisk)
	m.differs, errs[1] = edge.count(ctx, compare.Differs, verdictRisk)
	m.atDefault, errs[2] = edge.count(ctx, compare.Agrees, defaultRisk)
	differs, errs[3] = edge.count(ctx, compare.Differs, defaultRisk)
	m.atDefault = m.atDefault.plus(differs)
	return m, cmp.Or(errs[:]...)
}

// coverage counts the intervals that miss the truth without saying that they cannot be trusted.
func (c trial) coverage(ctx context.Context, e sim.Experiment, truth float64, seeds int) (misses, doubts rate,
	err error) {
	var doubted, asPlanned atomic.Int64
	missed, err := countSeeds(ctx, seeds, func(seed uint64) (bool, error) {
		options := compare.Options{Seed: seed, Workers: 1, Confidence: 1 - intervalRisk,
			MaxReplications: c.replications}
		found, err := compare.Measure(ctx, e, options, c.precision)
		if strings.Contains(found.Technique, c.technique) {
			asPlanned.Add(1)
		}
		if found.Doubt != "" {
			doubted.Add(1)
			return false, err
		}
		return !(found.Low <= truth && truth <= found.High), err
	})
	if err == nil && asPlanned.Load() < int64(seeds)/2 {
		err = fmt.Errorf("only %d of %d samples used %s", asPlanned.Load(), seeds, c.technique)
	}
	return rate{c.name + ", misses", missed, seeds, intervalRisk}, rate{count: int(doubted.Load()), trials: seeds}, err
}

// edgeClaims are a hair from the edge of their tolerance, above and below the truth in turns.
type edgeClaims struct {
	trial
	e                sim.Experiment
	truth, tolerance float64
	seeds            int
}

// count counts a verdict on claims that are on its wrong side, with sequential stopping.
func (c edgeClaims) count(ctx context.Context, wrong compare.Verdict, risk float64) (rate, error) {
	distance := c.tolerance * (1 - hair)
	if wrong == compare.Agrees {
		distance = c.tolerance * (1 + hair)
	}
	count, err := countSeeds(ctx, c.seeds, func(seed uint64) (bool, error) {
		claim := compare.Claim{Value: c.truth + distance*(float64(seed%2*2)-1),
			Tolerance: compare.Tolerance{Absolute: c.tolerance}}
		options := compare.Options{Seed: ^seed, Workers: 1, Confidence: 1 - risk, MaxReplications: 4 * c.replications}
		verdicts, err := compare.Check(ctx, c.e, options, claim)
		return err == nil && verdicts[0].Verdict == wrong, err
	})
	return rate{fmt.Sprintf("%s, wrong %s at a risk of %g", c.name, wrong, risk), count, c.seeds, risk}, err
}

const edgePoints = 40

// The true count is (period/10)². The first claim is a hair outside its 10%, and the second a hair inside.
var edgeScenario = fmt.Sprintf(`
title: Claims on the edge
model: minimal-repair
parameters: {lifetime: "weibull(shape=2, scale=10)", clock: service}
tolerance: 10%%
max_replications: 16384
method: plain
checks:
  - {name: outside, quantity: failures, expression: (period/10)^2 / %v,
     sweep: {period: {from: 3, to: 30, points: %[3]d}}}
  - {name: inside, quantity: failures, expression: (period/10)^2 / %[2]v,
     sweep: {period: {from: 4, to: 31, points: %[3]d}}}
`, 1.1+hair, 0.9+hair, edgePoints/2)

// wholeRuns counts the runs of many points in which any verdict is wrong.
func wholeRuns(ctx context.Context, seeds int) (rate, error) {
	edge, err := scenario.Parse(results.Input{Name: "edge.yaml", Text: edgeScenario})
	if err != nil {
		return rate{}, err
	}
	count, err := countSeeds(ctx, seeds, func(seed uint64) (bool, error) {
		r, err := study.Run(ctx, []*scenario.Scenario{edge}, results.Settings{Seed: seed, Confidence: 1 - verdictRisk},
			1)
		if err != nil {
			return false, err
		}
		checks := r.Scenarios[0].Checks
		return checks[0].Verdicts().Agree+checks[1].Verdicts().Differ > 0, nil
	})
	return rate{"whole runs", count, seeds, verdictRisk}, err
}
