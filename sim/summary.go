package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/estimate"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Summary holds what an interval is built from.
type Summary struct {
	Value, StdError  float64
	DegreesOfFreedom float64
	// Rise and Fall are how far one more extreme replication, or scramble, could move Value.
	Rise, Fall float64
	// Bias is what an unfinished warm-up may have moved Value by.
	Bias float64
	// LengthError is the relative standard error of the ratio's denominator.
	LengthError float64
	// Binomial says that Value is a plain share of successes.
	Binomial bool
	// Technique is "plain", or names the variance reduction that was used.
	Technique string
	// Doubt, unless empty, says why no interval from this sample can be trusted.
	Doubt    string
	Warnings []string
	// OpenBelow and OpenAbove, unless empty, say why that side of the interval has no bound.
	OpenBelow, OpenAbove string
	// RestsOn sums up the evidence that a described system's interval rests on.
	RestsOn string
}

const (
	// fewestReplications are needed before a spread means anything.
	fewestReplications = 30
	// heaviestShare is the most of a weighted estimate that one replication may carry. The
	// heaviest that the inputs allow counts, so a sample gains no trust by having missed it.
	heaviestShare = 0.01
	// clearDrift is the standard errors of drift that chance does not explain.
	clearDrift = 4.5

	heavyWeights = "a few importance weights could carry the estimate"
)

// Summarize estimates the quantity from a sample of this runner's experiment.
func (r *Runner) Summarize(sample Sample) Summary {
	e, s := &r.experiment, sample.sums.grouped()
	summary, weights := r.ratios(s)
	if weights == nil {
		return Summary{Value: math.NaN(), StdError: math.NaN(), Doubt: "the sample is empty"}
	}
	share := worthwhile
	switch {
	case len(s.Scrambles) > 0:
		summary.addTechnique("Sobol points")
		share = clearlyWorthwhile
	case e.Binary:
		share = worthExactness
	}
	fit := s.bestFit(weights, summary.DegreesOfFreedom, share)
	if fit.controlled {
		summary.Value -= fit.shift
		summary.addTechnique("control variates")
	}
	if len(s.Scrambles) > 0 {
		summary.allowForScrambles(s, fit)
	}
	summary.Technique = cmp.Or(summary.Technique, string(Plain))
	summary.StdError = math.Sqrt(fit.variance * (1 + 1/max(summary.DegreesOfFreedom, 1)))
	summary.Bias += math.Abs(s.Drift) / s.total(1)
	switch lasting := lastingDoubt(e, s); {
	case lasting != "":
		summary.Doubt = lasting
	case e.Certain:
		summary.StdError, summary.Rise, summary.Fall, summary.LengthError = 0, 0, 0, 0
		summary.Binomial, summary.Doubt = false, ""
	case math.IsNaN(summary.Value):
		summary.StdError = math.NaN()
	}
	if gain := s.Capped / s.total(1); gain > summary.StdError {
		summary.Warnings = append(summary.Warnings, fmt.Sprintf(
			"the result depends on max_failures: twice the cap could move it by %.2g", gain))
	}
	if e.plan != nil {
		summary.RestsOn = e.plan.RestsOn()
		for i, warning := range e.plan.Unseen {
			if s.Seen&(1<<i) == 0 {
				summary.Warnings = append(summary.Warnings, warning)
			}
		}
	}
	return summary
}

// ratios begins a summary with the ratios of the totals. To first order, the estimate's error is the rows'
// total under the weights, which are nil for an empty sample.
func (r *Runner) ratios(s *sums) (summary Summary, weights []float64) {
	e := &r.experiment
	sides := []*Experiment{e}
	if e.rival != nil {
		sides = append(sides, e.rival)
	}
	if s.width() < 2*len(sides) {
		return Summary{}, nil
	}
	summary = Summary{
		DegreesOfFreedom: float64(s.Replications)*float64(s.Replications)/s.SquaredSizes - 1,
		Binomial:         e.Binary,
		Technique:        e.technique,
		Warnings:         slices.Clone(e.warnings),
	}
	weights = make([]float64, 2*len(sides))
	for i, side := range sides {
		summary.addRatio(side, s, i, weights)
	}
	return summary, weights
}

// addTechnique names one that costs a proportion its exact interval.
func (summary *Summary) addTechnique(name string) {
	summary.Technique, summary.Binomial = joinTechniques(summary.Technique, name), false
}

func joinTechniques(earlier, name string) string { return strings.TrimPrefix(earlier+", "+name, ", ") }

func (s *sums) variance(weights []float64) float64 {
	return s.Folds[0].sumOfSquares(weights) + s.Folds[1].sumOfSquares(weights)
}

// Futile reports whether a sample has a doubt that no more replications would lift.
func (r *Runner) Futile(sample Sample) bool {
	return sample.Replications() > 0 && lastingDoubt(&r.experiment, &sample.sums) != ""
}

// lastingDoubt says why the experiment itself cannot be trusted, if so.
func lastingDoubt(e *Experiment, s *sums) string {
	switch {
	case e.doubt != "":
		return e.doubt
	case e.rival != nil && e.rival.doubt != "":
		return e.rival.doubt
	case math.Abs(s.Drift) > clearDrift*math.Sqrt(s.SquaredDrift):
		return "batches that should be alike disagree: the system does not forget its start"
	case e.plan != nil && e.plan.Refutes != nil && s.total(1) != 0:
		return e.plan.Refutes(s.forTests())
	}
	return ""
}

// addRatio adds the first side's ratio to the summary, or takes the rival's away.
func (summary *Summary) addRatio(e *Experiment, s *sums, side int, weights []float64) {
	reward, length, seen := s.total(2*side), s.total(2*side+1), s.Spans[side]
	summary.Doubt = cmp.Or(summary.Doubt, doubt(e, s.Replications, reward, length, seen))
	if e.Reach > 0 {
		seen.Reward.merge(extremes{0, e.Reach})
	}
	seen.Length.Most = max(seen.Length.Most, e.longest)
	var plan estimate.Plan
	if e.plan != nil {
		plan, seen = *e.plan, seen.allowing(e.plan.Allowed)
	}
	ratio := reward / length
	if length == 0 {
		ratio = math.NaN()
	}
	short, long := ratio*seen.Length.Least, ratio*seen.Length.Most
	rise := max(seen.Reward.Most-min(short, long), 0) / length
	fall := max(max(short, long)-seen.Reward.Least, 0) / length

	sign, value, open := 1.0, plan.Offset+ratio, plan.Open
	if e.complement {
		sign, value = -1, 1-value
	}
	if side == 1 {
		sign, value, open = -sign, -value, estimate.Sides{Below: open.Above, Above: open.Below}
	}
	summary.OpenBelow, summary.OpenAbove = cmp.Or(summary.OpenBelow, open.Below), cmp.Or(summary.OpenAbove, open.Above)
	summary.Bias += plan.Bias
	if sign < 0 {
		rise, fall = fall, rise
	}
	summary.Value += value
	summary.Rise += rise
	summary.Fall += fall
	weights[2*side], weights[2*side+1] = sign/length, -sign*ratio/length

	n, column := float64(s.Replications), 2*side+1
	squares := s.Folds[0].product(column, column) + s.Folds[1].product(column, column)
	summary.LengthError = max(summary.LengthError, math.Sqrt(max(squares/length/length-s.SquaredSizes/n/n, 0)))
}

// doubt says why a sample cannot be trusted, if so.
func doubt(e *Experiment, replications int64, reward, length float64, seen span) string {
	const leastSquarable = 1e-140
	switch {
	case length <= 0:
		return "no replication met the event that the quantity rests on"
	case e.Binary:
		return ""
	case replications < fewestReplications:
		return fmt.Sprintf("fewer than %d replications cannot show their own spread", fewestReplications)
	case e.plan != nil:
		return plannedDoubt(e.plan, replications, reward+e.plan.Offset*length, seen.allowing(e.plan.Allowed))
	case e.weighted && (reward == 0 || max(seen.Reward.Most, e.Reach) > heaviestShare*reward ||
		max(seen.Length.Most, e.longest) > heaviestShare*length):
		return heavyWeights
	case seen.Reward.Most > 0 && min(seen.Reward.Most, seen.Length.Most) < leastSquarable:
		return "the outcomes are too small to square in floating point"
	case e.Reach == 0 && seen.Reward.Least == 0 && seen.Reward.Most == 0:
		return "no replication earned anything, so nothing bounds the ones not seen"
	case e.Reach == 0 && seen.Reward.Least == seen.Reward.Most && seen.Length.Least == seen.Length.Most:
		return "every replication gave the same outcome, so nothing bounds the ones not seen"
	}
	return ""
}

// plannedDoubt is the doubt about a described system's sample. Its plan has bounded the outcomes that were not seen.
func plannedDoubt(plan *estimate.Plan, replications int64, total float64, outcomes span) string {
	const leastSquarable = 1e-140
	farthest := max(outcomes.Reward.Most, -outcomes.Reward.Least)
	switch {
	case float64(replications) < plan.Fewest:
		return "the sample is too small to have followed every way"
	case plan.Weighted && farthest > heaviestShare*math.Abs(total):
		return heavyWeights
	case farthest > 0 && min(farthest, outcomes.Length.Most) < leastSquarable:
		return "the outcomes are too small to square in floating point"
	}
	return ""
}

func (s span) allowing(outcomes estimate.Span) span {
	s.Reward.merge(extremes{outcomes.Reward.Low, outcomes.Reward.High})
	s.Length.merge(extremes{outcomes.Length.Low, outcomes.Length.High})
	return s
}

func (s *sums) forTests() estimate.Sample {
	reward, length, seen := s.total(0), s.total(1), s.Spans[0]
	return estimate.Sample{
		Replications: s.Replications, Reward: reward, Seen: s.Seen,
		SquaredExcess: s.variance([]float64{1, -reward / length}), SquaredDrift: s.SquaredDrift,
		Span: estimate.Span{
			Reward: numeric.Between(seen.Reward.Least, seen.Reward.Most),
			Length: numeric.Between(seen.Length.Least, seen.Length.Most),
		},
	}
}
