// Package markov finds exact values for a described system that is a Markov chain, or is one but for a calendar,
// one delay of any law at a time, rates that vary with time, or its size. It builds the chain from the description,
// solves it, and gives each value an error bound. docs/exact.md has the methods.
//
// It shares no method with the simulator, which it is held against, and neither imports the other.
package markov

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Result is an exact value, which may be infinite.
type Result struct {
	numeric.Bounded
	// Estimated says that time was cut into steps, so that the bound is an estimate. Otherwise it holds.
	Estimated bool
	Warnings  []string
	// States counts those that last some time and can be reached before the history's until holds, or as it does.
	States int
}

// Options adjust [Solve].
type Options struct {
	// Report, if set, is called during long work.
	Report func(Progress)
	// Seconds, if above 0, is about the time after which to give up with an [Obstacle]. Work is counted, not timed.
	Seconds float64
}

func newSolver(ctx context.Context, in *system.Instance, o Options) *solver {
	const statesPerSecond, workPerSecond = 50_000, 1.5e9 // most chains that pass the former have no end
	s := &solver{
		ctx: ctx, report: o.Report, quantity: in.Name, maxStates: MaxStates, effort: defaultWork, limit: math.Inf(1),
	}
	if o.Seconds > 0 {
		s.maxStates, s.limit = int(statesPerSecond*o.Seconds), workPerSecond*o.Seconds
		s.effort = s.limit / 2
	}
	return s
}

// Solve returns the value of an instance's quantity.
func Solve(ctx context.Context, in *system.Instance, o Options) (Result, error) {
	return newSolver(ctx, in, o).solve(in)
}

func (s *solver) solve(in *system.Instance) (result Result, err error) {
	if err := Check(in); err != nil {
		return Result{}, err
	}
	if in.At == 0 && slices.ContainsFunc(in.Rewards, isAverage) {
		return Result{}, in.Name.Errorf("it is an average over no time; at must be above 0")
	}
	fresh, joined := *s, false
	inParts := attempt(func() { result, joined = s.solveInParts(in) })
	if joined || inParts != nil && !isObstacle(inParts) {
		return result, inParts
	}
	if *s = fresh; inParts != nil {
		const fewStates = 100_000 // the whole is at least as large as its parts, so it is seldom worth much work
		s.maxStates = min(s.maxStates, fewStates)
	}
	err = attempt(func() { result = s.solveWhole(in) })
	if inParts != nil && isObstacle(err) {
		err = inParts
	}
	return result, err
}

// A source gives the means of an explorer's rewards from one number up to another.
type source func(from, to int) []bounded

func (s *solver) solveWhole(in *system.Instance) Result {
	x := s.explore(in, nil)
	result := Result{States: x.states.len() - 1, Warnings: x.warnings()}
	infinity := 0.0
	if in.Until != nil && math.IsInf(in.At, 1) {
		infinity = x.infinity(x.endAtClosedClasses())
	}
	return s.conclude(in, result, x.source(), infinity)
}

// warnings also finds what makes the bound meaningless.
func (x *explorer) warnings() (warnings []string) {
	const maxUncertainty = 1e-4 // past it, errors of the second order would count
	in := x.in
	if x.chain.uncertainty > maxUncertainty {
		bail.If(in.Name.Errorf("a rate or a reward of its chain has a numerical error of %s times its size; the limit is %g",
			words.Short(x.chain.uncertainty, 2), maxUncertainty))
	}
	if x.stopped != origin && in.LongRun() && x.readings == nil {
		x.load(x.states.key(x.stopped))
		warnings = append(warnings,
			fmt.Sprintf("all that %s depends on can come to a stop, in the state %s", in.Name.Text, in.SpellState(x.Get)))
	}
	if x.neglected {
		warnings = append(warnings, "rates and rewards below 1e-290 are taken as 0, which the bound leaves out")
	}
	return warnings
}

// source chooses the method for the explorer's kind of system and history.
func (x *explorer) source() source {
	if x.timers == nil && x.flowing == nil {
		c, rewards := x.chain.endAt(x.ended, x.rewards)
		if !math.IsInf(x.in.At, 1) {
			return func(from, to int) []bounded { return bail.Must(x.atTime(c, x.in.At, rewards[from:to])) }
		}
		return func(from, to int) []bounded { return x.withoutHorizon(c, rates(rewards[from:to])) }
	}
	x.limit = min(x.limit, periodWork)
	return func(from, to int) []bounded {
		switch {
		case math.IsInf(x.in.At, 1):
			c, rewards := x.embed()
			return x.withoutHorizon(c, rewards[from:to])
		case x.calendar != nil:
			return x.alongCalendar()[from:to]
		}
		return x.byRenewal(from, to)
	}
}

func (x *explorer) withoutHorizon(c *chain, rewards [][]float64) []bounded {
	if x.in.LongRun() {
		return bail.Must(x.longRun(c, rewards))
	}
	if x.hasPeriods && c.closedClasses()[0][0] != origin {
		bail.If(obstacleAt(x.in.Name, "the chance that its until holds is too small to be found"))
	}
	return bail.Must(x.untilEnd(c, rewards))
}

func (x *explorer) byRenewal(from, to int) []bounded {
	var wanted []int
	for k := from; k < to; k++ {
		wanted = append(wanted, k)
	}
	means := make([]bounded, len(wanted))
	for c, mean := range x.solveRenewal(wanted).meansAt(x.in.At, justAfter) {
		means[c] = widen(bounded{Value: mean}, 4*x.chain.uncertainty)
	}
	return means
}

// negligibleBound is what underflow alone may leave as the bound on a value of 0.
const negligibleBound = 1e-250

// conclude gives a result its value, unless that is a multiple of an infinity other than 0.
func (s *solver) conclude(in *system.Instance, result Result, raw source, infinity float64) Result {
	means := func(from, to int) []bounded {
		parts := s.refined(func() []bounded { return raw(from, to) })
		for k, part := range parts {
			if isAverage(in.Rewards[min((from+k)/2, len(in.Rewards)-1)]) && !in.LongRun() {
				parts[k] = quotient(part, widen(bounded{Value: in.At}, roundoff))
			}
		}
		return parts
	}
	if infinity != 0 {
		if len(in.Rewards) == 2 {
			infinity *= divisor(in, means(2, 4)).Value
		}
		result.Value = infinity
		return result
	}
	var size float64
	result.Bounded, size = quantity(in, means)
	result.Estimated = s.aim > 0
	switch aim := max(s.aim, promisedError); {
	case !(math.Abs(result.Value)+result.Bound <= math.MaxFloat64):
		bail.If(obstacleAt(in.Name, "no bound on its exact value was reached within the limit on work "+
			"and the range of floats; its chain has %d states", result.States))
	case result.Bound > aim*size && result.Bound > negligibleBound:
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"a relative error of %g could not be reached; the bound is %s, on a chain of %d states",
			aim, words.Short(result.Bound, 2), result.States))
	}
	return result
}

// quantity returns the value, and the size that it would have if its gains and losses did not cancel.
func quantity(in *system.Instance, means source) (value bounded, size float64) {
	if in.Probability {
		value = nearOne(means(0, 1)[0], means)
		return value, value.Value
	}
	parts := means(0, 2*len(in.Rewards))
	value, size = minus(parts[0], parts[1]), parts[0].Value+parts[1].Value
	if len(in.Rewards) == 2 {
		by := divisor(in, parts[2:])
		return quotient(value, by), size / math.Abs(by.Value)
	}
	return value, size
}

func divisor(in *system.Instance, parts []bounded) bounded {
	by := minus(parts[0], parts[1])
	if math.Abs(by.Value) <= by.Bound {
		bail.If(in.Name.Errorf("what it is over has a mean of %s ± %s, and nothing can be divided by 0",
			words.Short(by.Value, 3), words.Short(by.Bound, 2)))
	}
	return by
}

// nearOne betters a probability by its complement, against which its tolerance is measured.
func nearOne(p bounded, means source) bounded {
	const unavoidable = 8 * roundoff
	if p.Value > 0.5 && p.Bound > max(promisedError*(1-p.Value), unavoidable) {
		p = tighter(p, minus(one, means(2*complement, 2*complement+1)[0]))
	}
	p.Value = min(max(p.Value, 0), 1)
	return p
}
