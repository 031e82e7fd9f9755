package markov

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An event is a clock, compiled.
type event struct {
	*system.Clock
	when func() float64
	rate func() bounded
	per  []func(weight bounded, to *earnings)
	// Its statements are one of these.
	certain func()
	random  transform
}

// number compiles an expression that may not be NaN.
func (x *explorer) number(e *lang.Expr) func() float64 {
	operand := x.machine.Compile(e)
	return func() float64 {
		value := operand.Value()
		if math.IsNaN(value) {
			x.Fail(system.NotANumber(e, x.machine))
		}
		return value
	}
}

// finite compiles a rate or a reward.
func (x *explorer) finite(e *lang.Expr) func() bounded {
	code := x.machine.CompileBounded(e)
	return func() bounded {
		value := code()
		if math.IsNaN(value.Value) {
			x.Fail(system.NotANumber(e, x.machine))
		}
		if math.IsInf(value.Value, 0) {
			x.Fail(e.Errorf("it comes to %s; it must be finite", words.Exact(value.Value)))
		}
		return value
	}
}

func (x *explorer) compile() {
	in := x.in
	if in.Until != nil {
		x.until = x.number(in.Until)
	}
	for _, r := range in.Rewards {
		x.earning = append(x.earning, x.finite(r.Value))
	}
	x.rewards = make([]reward, len(earnings{}))
	for i := range in.Clocks {
		c := &in.Clocks[i]
		if c.Timing.Kind == system.Never {
			continue
		}
		e := event{Clock: c, when: x.number(c.When)}
		if randomPart(c.Then) == nil {
			e.certain = system.Compile(c.Then, x.machine, x)
		} else {
			e.random = x.compileSteps(c.Then)
		}
		for k, r := range in.Rewards {
			if r.Per[i] != nil {
				e.per = append(e.per, x.compilePer(k, r.Per[i]))
			}
		}
		if c.Immediate() {
			x.immediate = append(x.immediate, e)
		} else {
			e.rate = x.finite(c.Rate)
			x.timed = append(x.timed, e)
		}
	}
}

// compilePer gives the code that adds an amount's mean to the k-th reward.
func (x *explorer) compilePer(k int, amount *lang.Expr) func(bounded, *earnings) {
	code := x.finite(amount)
	if !amount.Has(lang.Random) {
		return func(weight bounded, to *earnings) { to.add(k, times(weight, code())) }
	}
	return func(weight bounded, to *earnings) {
		var value bounded
		x.eachWay(amount, func() { value = code() }, func(chance bounded) { to.add(k, times(times(weight, chance), value)) })
	}
}
