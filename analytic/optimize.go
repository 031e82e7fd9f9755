package analytic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/search"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Problem asks for the value of one parameter that makes a quantity best.
type Problem struct {
	// System builds the system for a value of the parameter.
	System   func(x float64) (model.System, error)
	Quantity model.Quantity
	Formula  Formula
	// Maximize says that more of the quantity is better.
	Maximize bool
	// From and To bound the search. To may be +Inf, and 0 stands for that.
	From, To float64
	// OverPeriod says that the parameter is the period or age of PM. The search
	// then starts from the system's time scales, and weighs doing no PM at all.
	OverPeriod bool
	// Typical is where any other search starts.
	Typical float64
	// Slack, if above 0, asks for the arguments that lose at most this share.
	Slack float64
	// Estimate, if set, stands in for the formula. Its ErrorBound is its noise.
	Estimate func(model.System) (Result, error)
}

// A Status says what kind of answer a search found.
type Status string

// The statuses.
const (
	Interior Status = "optimum"
	// Boundary is an optimum on From or To.
	Boundary Status = "boundary"
	// None says that the quantity improves without end. For a period: repair at failure only.
	None Status = "none"
)

// An Optimum is the answer to a [Problem].
type Optimum struct {
	Status Status
	// With status None, Argument is the limit that the search ran towards, +Inf or From.
	Argument float64
	Result
	// Capped goes with status None, and says that the quantity was still improving
	// where max_failures took over. Value is then the last that could be trusted.
	Capped bool
	// NearFrom and NearTo span the arguments round the optimum that are within the slack.
	NearFrom, NearTo float64
	// WithoutPM is the quantity if no PM is ever done, with no cap on failures. It
	// may be infinite, and is NaN unless the search is over the period.
	WithoutPM float64
}

// Optimize solves a problem. It scans the whole range, so it finds the best of
// several local optima, and it sets aside the false branch that max_failures
// makes at long periods.
func Optimize(ctx context.Context, p Problem) (Optimum, error) { return new(Solver).Optimize(ctx, p) }

// Optimize is the package's [Optimize].
func (s *Solver) Optimize(ctx context.Context, p Problem) (Optimum, error) {
	p.To = cmp.Or(p.To, math.Inf(1))
	if !(p.From < p.To) {
		return Optimum{}, fmt.Errorf("the search is from %v to %v; it must end above its start", p.From, p.To)
	}
	o, err := newOptimizer(s, p)
	if err != nil {
		return Optimum{}, err
	}
	best, err := search.Minimize(ctx, o.Problem)
	if errors.Is(err, search.ErrAllCapped) {
		err = errAllCapped
	}
	if err != nil {
		return Optimum{}, err
	}
	answer := Optimum{
		Status: Status(best.Status), Argument: best.Argument, Capped: best.Hidden,
		Result: Result{
			Value: o.sense.Quantity(best.Loss), ErrorBound: best.ErrorBound, Warnings: best.Warnings, capChance: best.CapChance,
		},
		NearFrom: best.NearFrom, NearTo: best.NearTo, WithoutPM: o.sense.Quantity(best.AtInfinity),
	}
	if o.Capped && (best.MetFalseBranch || math.IsInf(p.To, 1)) {
		answer.Warnings = append(answer.Warnings, "set aside a false branch: at long periods "+
			"max_failures stops the count, so the quantity seems to improve again")
	}
	if best.Gap != "" {
		answer.Warnings = append(answer.Warnings, best.Gap)
	}
	return answer, nil
}

var errAllCapped = errors.New("max_failures stops the count over the whole range, which makes a false branch; " +
	"search shorter periods, or raise the cap")

// searchLimit is to a whole search what workLimit is to one evaluation.
const searchLimit = 3 * workLimit

var errSearchLimit = search.Fatal{Err: fmt.Errorf(
	"there is %w within the limit on terms in a whole search; narrow it with --from and --to", ErrNoFormula)}

// An optimizer is a plain search, with what the formulas know of the loss's shape.
type optimizer struct {
	search.Problem
	asked Problem
	sense search.Sense
	// quantity is what is evaluated: the one asked for, or its complement, which is the loss itself.
	quantity model.Quantity
}

// newOptimizer settles what is minimised, and where the search begins.
func newOptimizer(s *Solver, p Problem) (*optimizer, error) {
	probabilities := []model.Quantity{model.Availability, model.Reliability, model.PointAvailability, model.FirstSurvival}
	o := &optimizer{
		Problem: search.New(p.From, p.To, p.Typical), asked: p, quantity: p.Quantity,
		sense: search.SenseOf(p.Maximize, slices.Contains(probabilities, p.Quantity)),
	}
	evaluate := p.Estimate
	if evaluate == nil {
		if p.Quantity == model.Availability && p.Maximize { // its complement has more digits
			o.quantity = model.Unavailability
		}
		evaluate = s.withinSearchLimit(o.quantity, p.Formula)
	}
	o.Slack = p.Slack
	o.Allows = func(x float64) bool {
		_, err := p.System(x)
		return err == nil
	}
	o.Loss = func(x float64) (search.Value, error) {
		system, err := p.System(x)
		if err != nil {
			return search.Value{}, err
		}
		r, err := evaluate(system)
		return search.Value{
			Loss: o.lossOf(r.Value), ErrorBound: r.ErrorBound, Warnings: r.Warnings, CapChance: r.capChance,
		}, err
	}
	if p.OverPeriod {
		system, err := p.System(min(max(cmp.Or(p.Typical, 1), p.From), p.To))
		if err != nil {
			return nil, err
		}
		o.describePeriod(system)
	}
	if p.Estimate != nil {
		o.Coarsen()
	}
	return o, nil
}

// withinSearchLimit returns the formula for the systems of one search.
func (s *Solver) withinSearchLimit(q model.Quantity, f Formula) func(model.System) (Result, error) {
	work := 0.0
	return func(system model.System) (Result, error) {
		if work > searchLimit {
			return Result{}, errSearchLimit
		}
		defer func() { work += s.work }()
		return s.Evaluate(system, q, f)
	}
}

func (o *optimizer) lossOf(value float64) float64 {
	if o.quantity != o.asked.Quantity {
		return value
	}
	return o.sense.Loss(value)
}

// describePeriod takes from a system its time scales, and its loss without PM.
func (o *optimizer) describePeriod(system model.System) {
	switch m := system.(type) {
	case model.PeriodicPM:
		if m.PMTime < o.To {
			o.From = max(o.From, m.PMTime) // a shorter period is all PM
		}
		o.describeQuasiRenewal(model.ImperfectPM{
			Lifetime: m.Lifetime, Ratio: m.Ratio, PMTime: model.Constant(m.PMTime), RepairTime: m.RepairTime,
			PMSuccess: 1, MaxFailures: m.MaxFailures, Clock: m.Clock, Costs: m.Costs,
		})
	case model.ImperfectPM:
		o.describeQuasiRenewal(m)
	case model.MinimalRepair:
		o.bracket(m.Lifetime, m.PMTime, m.RepairTime)
		o.setWithoutPM(m.Lifetime.Hazard(math.Inf(1)), m.RepairTime, m.Costs, false)
		if m.Clock != model.Service { // the loss ripples with the number of repairs that fit
			o.PerOctave, o.Reach = 16, min(o.Reach, 1024*o.High)
		}
	case model.AgeReplacement:
		o.bracket(m.Lifetime)
		o.setWithoutPM(1/m.Lifetime.Mean(), m.RepairTime, m.Costs, false)
		lowersTheQuantity := !o.asked.Maximize || o.quantity != o.asked.Quantity
		if o.asked.Estimate == nil && lowersTheQuantity && o.quantity != model.Availability {
			o.Slope = func(age float64) float64 {
				m.Age = age
				return replacementSlope(m, o.quantity)
			}
		}
	case model.VirtualAge:
		o.Horizon = m.Time
	}
}

func (o *optimizer) bracket(lifetime model.Law, durations ...model.Law) {
	longest := max(lifetime.Mean(), model.Median(lifetime))
	for _, d := range durations {
		longest = max(longest, d.Mean())
	}
	// PM well before the median may pay, and after eight lives none does unless the loss is still falling.
	o.Low, o.High, o.Reach = model.Median(lifetime)/16, 8*longest, longest*(1<<20)
	// A narrow law makes narrow dips.
	o.PerOctave = min(max(o.PerOctave, 2*lifetime.Mean()/math.Sqrt(lifetime.Variance())), 64)
}

func (o *optimizer) describeQuasiRenewal(m model.ImperfectPM) {
	o.bracket(m.Lifetime, m.PMTime, m.RepairTime)
	// A renewal takes 1/p periods, so the time scales shrink with p.
	o.Low, o.High, o.Reach = o.Low*m.PMSuccess, o.High*min(2*m.PMSuccess, 1), o.High*8*m.PMSuccess
	instant := countsInstantly(m.Clock, m.RepairTime, cmp.Or(o.asked.Formula, Exact))
	o.Capped = instant && m.MaxFailures > 0
	failureRate := 1 / m.Lifetime.Mean()
	if m.Ratio < 1 {
		failureRate = math.Inf(1)
	} else if m.Ratio > 1 {
		failureRate = 0
	}
	o.setWithoutPM(failureRate, m.RepairTime, m.Costs, instant)
}

// setWithoutPM takes the long-run rate of failures in service.
func (o *optimizer) setWithoutPM(failureRate float64, repair model.Law, costs model.Costs, instant bool) {
	times := func(price, amount float64) float64 { // what costs nothing does so in any amount
		if price == 0 {
			return 0
		}
		return price * amount
	}
	if !instant {
		failureRate = 1 / (1/failureRate + repair.Mean())
	}
	down := times(repair.Mean(), failureRate)
	switch o.quantity {
	case model.Availability:
		o.AtInfinity = o.lossOf(1 - down)
	case model.Unavailability:
		o.AtInfinity = o.lossOf(down)
	case model.CostRate:
		o.AtInfinity = o.lossOf(times(costs.Repair, failureRate) + times(costs.Downtime, down))
	}
}
