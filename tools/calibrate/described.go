package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/describe"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A description is a scenario's text with one quantity, q, and the value that mathematics gives it.
type description struct {
	text  string
	truth float64
}

func (d *description) build(ctx context.Context, method sim.Method) (sim.Experiment, error) {
	return prepare(ctx, d.text, "q", method)
}

// prepare returns the experiment for a quantity of a scenario's text.
func prepare(ctx context.Context, text, quantity string, method sim.Method) (sim.Experiment, error) {
	system, err := describe.Parse("calibrate.yaml", text)
	if err != nil {
		return sim.Experiment{}, err
	}
	return system.Experiment(ctx, quantity, method)
}

// A unit that is up for a mean of 9 and down for a mean of 1, whatever the laws.
func alternating(units int, repair, quantity string) string {
	return fmt.Sprintf(`
model:
  state: {"up[%d]": true}
  events:
    fail: {for: i in 1..%[1]d, when: up[i], after: gamma(shape=2, mean=9), then: up[i] = false}
    repair: {for: i in 1..%[1]d, when: not up[i], after: %s, then: up[i] = true}
  quantities: {q: %s}`, units, repair, quantity)
}

// An M/G/1 queue whose services have a mean of 1 and a second moment of 1.5.
func queue(load float64) string {
	return fmt.Sprintf(`
model:
  state: {present: 0}
  events:
    arrive: {rate: %v, then: present += 1}
    depart: {when: present > 0, after: gamma(shape=2, mean=1), then: present -= 1}
  quantities: {q: {average: present}}`, load)
}

// Failures under minimal repair, which are Poisson with the mean (t/10)².
func minimalRepair(quantity string) string {
	return `
model:
  state: {count: 0}
  events: {fail: {rate: weibull(shape=2, scale=10).hazard(now), then: count += 1}}
  quantities: {q: ` + quantity + "}"
}

// Jobs cost 1 on average. One in 2000 costs 1000 more, which is a third of the mean.
const costlyJob = `
model:
  events: {job: {after: 1}}
  quantities: {q: {per: {job: uniform(low=0.5, high=1.5) + 1000 * chance(1 / 2000)}, at: 1}}`

// The wear is halved and then added to, so it never comes back to a value that it had.
const halvedWear = `
model:
  state: {wear: 50}
  events: {shock: {rate: 1, then: wear = wear / 2 + exponential(mean=1)}}
  quantities: {q: {average: wear}}`

// The time to a shock that is fatal, which one in five is. Shocks come every 9 on average.
const fatalShock = `
model:
  state: {dead: false}
  events: {shock: {after: gamma(shape=2, mean=9), then: dead = chance(0.2)}}
  quantities: {q: {total: 1, until: dead}}`

// Failures under minimal repair until a time T with the mean square 200, so that their mean is 200/10².
const retired = `
model:
  events:
    fail: {rate: weibull(shape=2, scale=10).hazard(now)}
    retire: {rate: 0.1}
  quantities: {q: {per: {fail: 1}, until: retire}}`

func described(name, technique string, replications int64, slowness int, text string, truth float64) trial {
	return trial{estimator: "described", name: name, technique: technique, replications: replications,
		slowness: slowness, description: &description{text, truth}}
}

const batches, allUp = "batch means", "{average: up[1] and up[2]}"

var describedCases = []trial{
	described("histories", plain, 2000, 4, minimalRepair("{final: count, at: 15}"), 2.25),
	described("a proportion of 0.004", plain, 1000, 4, minimalRepair("{final: count > 0, at: 0.63}"),
		-math.Expm1(-0.063*0.063)),
	described("a costly outcome, 1 expected", plain, 2000, 4, costlyJob, 1.5),
	described("renewal cycles", plain, 1000, 4, alternating(1, "lognormal(mean=1, sd=2)", "{average: up[1]}"), 0.9),
	described("renewal cycles, controlled", controlled, 4096, 10,
		alternating(1, "uniform(low=0, high=2)", "{average: up[1]}"), 0.9),
	described("histories, scrambled", scrambled, 4096, 10, minimalRepair("{final: count, at: 15}"), 2.25),
	described("a costly outcome, scrambled", scrambled, 4096, 10,
		strings.Replace(costlyJob, "uniform(low=0.5, high=1.5)", "2 * chance(0.5)", 1), 1.5),
	described("a queue at a load of 0.8", plain, 2000, 10, queue(0.8), 0.8+0.8*0.8*1.5/(2*0.2)), // Pollaczek–Khinchine
	described("a Markov queue, smoothed", "mean holding times, "+scrambled, 4096, 10,
		strings.Replace(queue(0.5), "after: gamma(shape=2, mean=1)", "rate: 1", 1), 1),
	described("a fatal shock, smoothed", "survival weighting, "+scrambled, 4096, 10, fatalShock, 45),
	described("a count of failures, smoothed", "integrated hazard, "+scrambled, 4096, 10, retired, 2),
	described("no regeneration state", batches, 40, 25, alternating(2, "uniform(low=0, high=2)", allUp), 0.81),
	described("no regeneration state, a far start", batches, 40, 25, halvedWear, 2),
}

// unsettled are long-run averages with no one value. Each truth is a claim that early samples may seem to show.
var unsettled = []struct {
	name string
	description
}{
	{"a queue at a load of 1.02", description{queue(1.02), 20}},
	{"a queue at a load of 1", description{queue(1), 20}},
	{"two recurrent classes, by a race", description{`
model:
  state: {side: [open, left, right], on: true}
  events:
    go_left: {when: side == open, rate: 1, then: side = left}
    go_right: {when: side == open, rate: 0.001, then: side = right}
    switch: {rate: 1, then: on = not on}
  quantities: {q: {average: on + (side == right)}}`, 0.5}},
	{"two recurrent classes, by a first value", description{`
model:
  state: {pace: uniform(low=1, high=2)}
  events: {work: {rate: pace}}
  quantities: {q: {per: {work: 1}}}`, 1.5}},
}

// noVerdicts counts the verdicts on averages that have no value. It is mostly the pilots that see that,
// and their numbers follow from the description alone, so each trial adds a variable of another name.
func noVerdicts(ctx context.Context, out io.Writer, seeds int) (rates []rate, err error) {
	const slowness, replications, tolerance = 1000, 200, 0.2
	trials := max(seeds/slowness, 1)
	fmt.Fprintln(out, "\n| Average with no value | Verdicts at 80% confidence |\n|---|--:|")
	for _, c := range unsettled {
		count, err := countSeeds(ctx, trials, func(seed uint64) (bool, error) {
			varied := description{text: strings.Replace(c.text, "state: {", fmt.Sprintf("state: {unused%d: 0, ", seed),
				1)}
			e, err := varied.build(ctx, sim.Auto)
			if err != nil {
				return false, err
			}
			options := compare.Options{Seed: seed, Workers: 1, Confidence: 1 - verdictRisk,
				MaxReplications: replications}
			claim := compare.Claim{Value: c.truth, Tolerance: compare.Tolerance{Relative: tolerance}}
			verdicts, err := compare.Check(ctx, e, options, claim)
			return err == nil && verdicts[0].Verdict != compare.Inconclusive, err
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.name, err)
		}
		fmt.Fprintf(out, "| %s | %d of %d |\n", c.name, count, trials)
		rates = append(rates, rate{c.name + ", verdicts", count, trials, 0}) // none is allowed
	}
	return rates, nil
}
