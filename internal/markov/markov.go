// Package markov finds exact values for a described system that is a Markov chain. It builds the chain from
// the description, solves it, and gives each value an error bound that holds, rounding included.
// docs/exact.md has the methods.
//
// It shares no method with the simulator, which it is held against, and neither imports the other.
package markov

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Result is an exact value.
type Result struct {
	numeric.Bounded
	Warnings []string
	// States counts those that last some time and can be reached before the history's until holds, or as it does.
	States int
}

// A LimitError says that a chain is beyond the solver, though nothing is wrong with the description.
type LimitError struct{ error }

// Solve returns the value of an instance's quantity. During long work it calls report, unless that is nil.
func Solve(ctx context.Context, in *system.Instance, report func(Progress)) (Result, error) {
	s := &solver{ctx: ctx, report: report, work: defaultWork}
	return s.solve(in, MaxStates)
}

func (s *solver) solve(in *system.Instance, maxStates int) (Result, error) {
	if err := Check(in); err != nil {
		return Result{}, err
	}
	x, err := s.explore(in, maxStates)
	if err != nil {
		return Result{}, err
	}
	result := Result{States: x.states.len() - 1}
	if err := x.checkChain(); err != nil {
		return Result{}, err
	}
	if x.stopped != origin && in.LongRun() {
		x.load(x.states.key(x.stopped))
		result.Warnings = append(result.Warnings,
			fmt.Sprintf("all that %s depends on can come to a stop, in the state %s", in.Name.Text, in.SpellState(x.Get)))
	}
	if x.neglected {
		result.Warnings = append(result.Warnings, "rates and rewards below 1e-290 are taken as 0, which the bound leaves out")
	}
	c, rewards := x.finish()
	var size float64
	result.Bounded, size, err = s.quantity(in, c, rewards)
	switch {
	case err != nil:
		return Result{}, err
	case !(math.Abs(result.Value)+result.Bound <= math.MaxFloat64):
		return Result{}, LimitError{in.Name.Errorf("no bound on its exact value was reached within the limit on work "+
			"and the range of floats; its chain has %d states", result.States)}
	case result.Bound > promisedError*size && result.Bound > negligibleBound:
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"a relative error of %g could not be reached; the bound is %s, on a chain of %d states",
			promisedError, words.Short(result.Bound, 2), result.States))
	}
	return result, nil
}

// negligibleBound is what underflow alone may leave as the bound on a value of 0.
const negligibleBound = 1e-250

// checkChain finds what makes the quantity meaningless, or its bound.
func (x *explorer) checkChain() error {
	// Past it, errors of the second order would count.
	const maxUncertainty = 1e-4
	in := x.in
	if x.chain.uncertainty > maxUncertainty {
		return in.Name.Errorf("a rate or a reward of its chain has a numerical error of %s times its size; the limit is %g",
			words.Short(x.chain.uncertainty, 2), maxUncertainty)
	}
	if in.At == 0 && slices.ContainsFunc(in.Rewards, func(r system.Reward) bool { return r.Kind == system.Average }) {
		return in.Name.Errorf("it is an average over no time; at must be above 0")
	}
	if in.Until == nil || !math.IsInf(in.At, 1) {
		return nil
	}
	rule, state := "the system can stop before its until holds, in the state %s; give it an at as well", x.stopped
	if state == origin {
		classes := x.chain.closedClasses()
		endless := slices.IndexFunc(classes, func(class []int32) bool { return !x.ended[class[0]] })
		if endless < 0 {
			return nil
		}
		rule, state = "its until may never hold, as it cannot from the state %s; give it an at as well", classes[endless][0]
	}
	x.load(x.states.key(state))
	return in.Name.Errorf(rule, in.SpellState(x.Get))
}

// finish returns the chain without the states in which a history ends.
func (x *explorer) finish() (*chain, []reward) {
	if !math.IsInf(x.in.At, 1) {
		// A state in which nothing more happens or is earned is as good as an end, and lets uniformisation stop early.
		for i := origin + 1; i < x.chain.states(); i++ {
			earns := slices.ContainsFunc(x.rewards, func(r reward) bool { return r.rate != nil && r.rate[i] > 0 })
			x.ended[i] = !earns && x.chain.first[i] == x.chain.first[i+1]
		}
	}
	return x.chain.endAt(x.ended, x.rewards)
}

// means returns the mean of each reward over the instance's kind of history.
func (s *solver) means(in *system.Instance, c *chain, rewards []reward) ([]bounded, error) {
	switch {
	case in.LongRun():
		return s.longRun(c, rates(rewards))
	case math.IsInf(in.At, 1):
		return s.untilEnd(c, rates(rewards))
	}
	return s.atTime(c, in.At, rewards)
}

// quantity returns the value, and the size that it would have if its gains and losses did not cancel.
func (s *solver) quantity(in *system.Instance, c *chain, rewards []reward) (value bounded, size float64, err error) {
	parts, err := s.means(in, c, rewards[:2*len(in.Rewards)])
	if err != nil {
		return unknown, 0, err
	}
	for k, part := range parts {
		if in.Rewards[k/2].Kind == system.Average && !in.LongRun() {
			parts[k] = quotient(part, widen(bounded{Value: in.At}, roundoff))
		}
	}
	value, size = minus(parts[0], parts[1]), parts[0].Value+parts[1].Value
	switch {
	case len(in.Rewards) == 2:
		divisor := minus(parts[2], parts[3])
		if math.Abs(divisor.Value) <= divisor.Bound {
			return unknown, 0, in.Name.Errorf("what it is over has a mean of %s ± %s, and nothing can be divided by 0",
				words.Short(divisor.Value, 3), words.Short(divisor.Bound, 2))
		}
		return quotient(value, divisor), size / math.Abs(divisor.Value), nil
	case in.Probability:
		value, err = s.nearOne(in, c, rewards[2*complement:][:1], value)
	}
	return value, size, err
}

// nearOne betters a probability by its complement, against which its tolerance is measured.
func (s *solver) nearOne(in *system.Instance, c *chain, opposite []reward, p bounded) (bounded, error) {
	const unavoidable = 8 * roundoff
	if p.Value > 0.5 && p.Bound > max(promisedError*(1-p.Value), unavoidable) {
		means, err := s.means(in, c, opposite)
		if err != nil {
			return unknown, err
		}
		if in.Rewards[0].Kind == system.Average && !in.LongRun() {
			means[0] = quotient(means[0], widen(bounded{Value: in.At}, roundoff))
		}
		p = tighter(p, minus(one, means[0]))
	}
	p.Value = min(max(p.Value, 0), 1)
	return p, nil
}
