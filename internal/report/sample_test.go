package report

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The samples are made up, to reach every kind of plot without simulating.

type sweep struct {
	name   string
	values []string
}

func numbers(name string, n int, at func(i float64) float64) sweep {
	s := sweep{name: name}
	for i := range n {
		s.values = append(s.values, words.Short(at(float64(i)), 10))
	}
	return s
}

func steps(name string, n int) sweep {
	return numbers(name, n, func(i float64) float64 { return (i + 1) / 2 })
}

func grid(sweeps []sweep) []results.Parameters {
	all := []results.Parameters{nil}
	for _, s := range sweeps {
		var longer []results.Parameters
		for _, before := range all {
			for _, value := range s.values {
				longer = append(longer, append(slices.Clone(before), results.Parameter{Name: s.name, Text: value}))
			}
		}
		all = longer
	}
	return all
}

// sampleCheck has a claim that drifts from the truth as its parameters grow, up to the given share.
func sampleCheck(name string, drift float64, sweeps ...sweep) results.Check {
	c := results.Check{
		Name: name, Quantity: "failures", Claim: results.Claim{Kind: results.FormulaClaim, Text: "gamma_approx"},
		Against: results.Simulation, Tolerance: compare.Tolerance{Relative: 0.01}, Expect: results.ExpectAgrees,
		Parameters: results.Parameters{
			{Name: "lifetime", Text: "gamma(shape=3, scale=3)"},
			{Name: "max_failures", Text: "10"},
		},
	}
	settings := grid(sweeps)
	for i, parameters := range settings {
		truth := 2.0
		for _, p := range parameters {
			x, _ := p.Number()
			truth *= math.Sqrt(1 + x)
		}
		claim := truth * (1 + drift*math.Pow(float64(i+1)/float64(len(settings)), 2))
		c.Points = append(c.Points, samplePoint(parameters, claim, truth, 0.002*truth))
	}
	c.Conclude()
	return c
}

func samplePoint(parameters results.Parameters, claim, estimate, half float64) results.Point {
	result := compare.Judge(compare.Claim{Value: claim},
		compare.Estimate{
			Value: estimate, StdError: half / 4, Low: estimate - half, High: estimate + half, Replications: 100000,
		})
	return results.Point{
		Parameters: parameters, Claim: results.Number(claim), Margin: results.Number(result.Claim.Margin()),
		Estimate: results.Number(estimate), StdError: results.Number(half / 4),
		Low: results.Number(estimate - half), High: results.Number(estimate + half),
		Replications: 100000, Events: 300000, Method: "plain", RelativeError: results.Number((claim - estimate) / estimate),
		Verdict: result.Verdict, Reason: result.Reason, ReplicationsNeeded: result.ReplicationsNeeded,
	}
}

func sampleOptimum(name string, sweeps ...sweep) results.Check {
	c := sampleCheck(name, 0, sweeps...)
	c.Optimum, c.Quantity = "period", "cost_rate"
	for i := range c.Points {
		p := &c.Points[i]
		best := float64(p.Estimate)
		claimed := best * (1.05 + 0.02*float64(i))
		cost := func(period float64) float64 { return period/best + best/period }
		loss := results.Number(cost(claimed) - 2)
		p.Claim, p.Margin, p.Estimate, p.Low, p.High, p.RelativeError = 0, 0.02, loss, 0.9*loss, 1.1*loss, loss/2
		if loss > p.Margin {
			p.Verdict = compare.Differs
		}
		p.Optimum = &results.Optimum{
			ClaimedArgument: results.Number(claimed), ExactArgument: results.Number(best),
			ArgumentError:  results.Number(claimed/best - 1),
			ValueAtClaimed: 2 + loss, ExactValue: 2, ClaimedValue: 1.95,
		}
		for period := best / 2; len(sweeps) == 0 && period < 2*best; period += best / 20 {
			p.Optimum.Curve = append(p.Optimum.Curve, results.CurvePoint{Argument: period, Value: cost(period)})
			onCurve := results.CurvePoint{Argument: period, Value: cost(period/1.05) - 0.05}
			p.Optimum.ClaimedCurve = append(p.Optimum.ClaimedCurve, onCurve)
		}
	}
	c.Conclude()
	return c
}

func sampleRun(checks ...results.Check) *results.Results {
	return &results.Results{
		Format: results.Format, Version: results.Version, Engine: 1, Arithmetic: "sample",
		Settings: results.Settings{Seed: 7, Confidence: 0.999},
		Scenarios: []results.Scenario{{
			Title: "Pump overhaul", Model: "periodic-pm", Input: results.Input{Name: "pump.yaml"}, Checks: checks,
		}},
	}
}

var laws = sweep{"repair_time", []string{
	"0.35", "exponential(mean=0.35)", "lognormal(mu=-1.2, sigma=0.5)", "weibull(shape=2, scale=0.4)",
}}

func everyKind() *results.Results {
	return sampleRun(
		sampleCheck("one point", 0.003),
		sampleCheck("a sweep", 0.02, steps("period", 12)),
		sampleCheck("a logarithmic sweep", 3, numbers("time", 16, func(i float64) float64 { return math.Pow(10, i/3-1) })),
		sampleCheck("laws", 0.02, laws),
		sampleCheck("curves for laws", 0.02, laws, steps("period", 8)),
		sampleCheck("a narrow grid", -0.04, steps("ratio", 3), steps("period", 9)),
		sampleCheck("a grid of a thousand", 0.3, steps("ratio", 25), steps("period", 40)),
		sampleCheck("facets", 0.1, steps("lifetime.shape", 2), steps("ratio", 4), steps("period", 6)),
		sampleCheck("three long keys", 0.1, steps("lifetime.shape", 6), steps("ratio", 7), steps("period", 8)),
		sampleOptimum("an optimum"),
		sampleOptimum("a swept optimum", steps("ratio", 9)),
	)
}
