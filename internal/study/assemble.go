package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/montanaflynn/stats"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study/portrait"
)

// Assemble makes the results from the progress of every job, which must all be finished.
func (s *Study) Assemble(progress []Progress) (*results.Results, error) {
	points := map[*scenario.Check][]results.Point{}
	for i := range s.Jobs {
		job := &s.Jobs[i]
		if !job.Finished(progress[i]) {
			return nil, job.claims[0].blame(fmt.Errorf("job %d of %d is not finished", i+1, len(s.Jobs)))
		}
		for j, c := range job.claims {
			if points[c.check] == nil {
				points[c.check] = make([]results.Point, len(c.check.Points))
			}
			points[c.check][c.point] = progress[i].Points[j]
		}
	}
	r := &results.Results{
		Format: results.Format, Version: results.Version, Engine: Engine, Arithmetic: Arithmetic(),
		Settings: s.Settings,
	}
	for _, sc := range s.Scenarios {
		done := headOf(sc)
		for i := range sc.Checks {
			done.Checks = append(done.Checks, s.conclude(&sc.Checks[i], points[&sc.Checks[i]]))
		}
		done.Portrait = s.samplePath(sc)
		r.Scenarios = append(r.Scenarios, done)
	}
	r.SummarizeOrigins()
	return r, nil
}

func headOf(sc *scenario.Scenario) results.Scenario {
	return results.Scenario{
		Title: sc.Title, Source: sc.Source, Group: sc.Group, Model: sc.Parameters.Model.Name, Input: sc.Input,
	}
}

// samplePath is nil if there is nothing to show. Its work is small and bounded, so it needs no job and no checkpoint.
func (s *Study) samplePath(sc *scenario.Scenario) *results.Portrait {
	check := &sc.Checks[0]
	return portrait.Telling(context.Background(), check.Points[0].Parameters, check.Quantity, s.Settings.Seed)
}

func (s *Study) conclude(check *scenario.Check, points []results.Point) results.Check {
	c := results.Check{
		Name: check.Name, Source: check.Source, Reason: check.Reason, Finding: check.Finding,
		Quantity: string(check.Quantity.Name), Probability: check.Quantity.Probability,
		Claim: check.Claim, Optimum: check.Optimum, Between: check.Between,
		Against:   cmp.Or(check.Against, results.Simulation),
		Tolerance: s.toleranceOf(check), Expect: cmp.Or(check.Expect, results.ExpectAgrees),
		Parameters: results.Parameters{}, Points: points,
	}
	isSimulated := func(p results.Point) bool { return p.Against != results.ExactFormula }
	if !slices.ContainsFunc(points, isSimulated) {
		c.Against = results.ExactFormula
	}
	c.Conclude()
	for _, p := range (claim{check: check}).parameters() {
		if p.Name != check.Optimum && !slices.Contains(check.Varied, p.Name) {
			c.Parameters = append(c.Parameters, p)
		}
	}
	Summarize(&c)
	return c
}

// Summarize sets a check's error summaries from its points.
func Summarize(c *results.Check) {
	points := c.Points
	c.Errors, c.ArgumentErrors = nil, nil
	if len(points) == 1 {
		return
	}
	// Below the absolute tolerance, a relative error is large and beside the point.
	aboveFloor := func(p *results.Point) results.Number {
		size := compare.Range{Probability: c.Probability}.Size(float64(p.Estimate))
		if p.Optimum == nil && c.Tolerance.Absolute > c.Tolerance.Relative*size && p.Verdict == compare.Agrees {
			return results.Number(math.NaN())
		}
		return p.RelativeError
	}
	if c.Tolerance.Relative > 0 {
		c.Errors = summarize(points, aboveFloor)
	}
	if c.Errors == nil {
		c.Errors = summarize(points, func(p *results.Point) results.Number { return p.RelativeError })
	}
	if c.Optimum != "" {
		c.ArgumentErrors = summarize(points, func(p *results.Point) results.Number {
			if p.Optimum == nil {
				return results.Number(math.NaN())
			}
			return p.Optimum.ArgumentError
		})
	}
}

// summarize describes the errors that are defined, and is nil if none is.
func summarize(points []results.Point, errorOf func(*results.Point) results.Number) *results.ErrorSummary {
	var summary results.ErrorSummary
	var sizes stats.Float64Data
	for i := range points {
		if e := errorOf(&points[i]); e.Defined() {
			if len(sizes) == 0 || math.Abs(float64(e)) > math.Abs(summary.Worst) {
				summary.Worst, summary.WorstPoint = float64(e), i
			}
			sizes = append(sizes, math.Abs(float64(e)))
		}
	}
	summary.Points = len(sizes)
	if summary.Points == 0 {
		return nil
	}
	// Both fail on no data only.
	summary.Median, _ = stats.Median(sizes)
	summary.Percentile95, _ = stats.Percentile(sizes, 95)
	return &summary
}

// joinWarnings keeps one warning of each kind, which is its text before any colon.
func joinWarnings(lists ...[]string) []string {
	var joined, kinds []string
	for _, warning := range slices.Concat(lists...) {
		if kind, _, _ := strings.Cut(warning, ":"); !slices.Contains(kinds, kind) {
			joined, kinds = append(joined, warning), append(kinds, kind)
		}
	}
	return joined
}
