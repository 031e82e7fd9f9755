package markov

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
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
	// readsFlows says that they depend on when it happens.
	readsFlows bool
}

// An income is the code for one of the instance's rewards. Each part may be nil.
type income struct {
	rate, final func() bounded
	// tallied is what the totals add to the final value. They are emptied at each event, and so make no states.
	tallied func() bounded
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

// finite compiles a value.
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

// varying compiles a rate or a reward, which may change within a period.
func (x *explorer) varying(e *lang.Expr, isRate bool) func() bounded {
	code := x.finite(e)
	if !e.Has(lang.Flows) {
		return code
	}
	return func() bounded {
		if x.surveying && x.within != nil {
			return x.survey(e, isRate)
		}
		return code()
	}
}

// compileOwn is the machine's hook. [Check] has let a draw pass only where its mean can stand for it.
func (x *explorer) compileOwn(e *lang.Expr) (lang.Operand, bool) {
	if code := x.compileFlowing(e); code != nil {
		return lang.Operand{Code: code}, true
	}
	if e.Op != lang.Draw {
		return x.compileRandom(e)
	}
	const meanError = 1e-12 // some laws find theirs by quadrature
	x.chain.uncertainty = max(x.chain.uncertainty, meanError)
	law := x.compileLaw(e)
	return lang.Operand{Code: func() float64 { return law().Mean() }}, true
}

func meanAsRange(law model.Law) numeric.Interval { return numeric.Point(law.Mean()) }

func (x *explorer) compile() {
	in := x.in
	x.compileFlows()
	if in.Until != nil {
		x.until = x.number(in.Until)
	}
	for _, r := range in.Rewards {
		x.incomes = append(x.incomes, x.compileIncome(r))
	}
	for _, v := range in.Variables {
		for member := 0; x.totals[v] && member < v.Size; member++ {
			x.totalSlots = append(x.totalSlots, v.Slot+member)
		}
	}
	x.rewards = make([]reward, len(earnings{}))
	for i := range in.Clocks {
		switch c := &in.Clocks[i]; {
		case c.Timing.Kind == system.Never:
		case c.Immediate():
			x.immediate = append(x.immediate, x.compileEvent(i))
		case isTimer(c):
			x.addTimer(x.compileEvent(i))
		default:
			x.timed = append(x.timed, x.compileEvent(i))
		}
	}
}

func (x *explorer) compileIncome(r system.Reward) (code income) {
	if r.Kind != system.Final {
		return income{rate: x.varying(r.Value, false)}
	}
	rest := r.Value
	if len(x.totals) > 0 {
		var tallied *lang.Expr
		tallied, rest = r.Split(x.totals)
		code.rate, code.tallied = x.finite(lang.Slope(tallied)), x.finite(tallied)
	}
	code.final, x.finalFlows = x.finite(rest), x.finalFlows || rest.Has(lang.Flows)
	return code
}

func (x *explorer) compileEvent(clock int) event {
	c := &x.in.Clocks[clock]
	e, steps := event{Clock: c, when: x.number(c.When)}, c.Then
	if c.Rate != nil {
		e.rate = x.varying(c.Rate, true)
	}
	if isTimer(c) { // an event that happens uses up its clock
		use := system.Step{Kind: system.Restart, Event: c.Event, Value: lang.Number(float64(c.Index))}
		steps = append([]system.Step{use}, steps...)
	}
	if randomPart(steps) == nil {
		e.certain = system.Compile(steps, x.machine, x)
	} else {
		e.random = x.compileSteps(steps)
	}
	system.EachStep(steps, func(s *system.Step) {
		read := []*lang.Expr{s.Value, s.Last}
		if s.Target != nil {
			read = append(read, s.Target.Args...)
		}
		flows := func(e *lang.Expr) bool { return e != nil && e.Has(lang.Flows) }
		e.readsFlows = e.readsFlows || slices.ContainsFunc(read, flows)
	})
	for k, r := range x.in.Rewards {
		if r.Per[clock] != nil {
			e.per = append(e.per, x.compilePer(k, r.Per[clock]))
		}
	}
	return e
}

// compilePer gives the code that adds an amount's mean to the k-th reward.
func (x *explorer) compilePer(k int, amount *lang.Expr) func(bounded, *earnings) {
	code := x.varying(amount, false)
	if !amount.Has(lang.Random) {
		return func(weight bounded, to *earnings) { to.add(k, times(weight, code())) }
	}
	return func(weight bounded, to *earnings) {
		var value bounded
		x.eachWay(amount, func() { value = code() }, func(chance bounded) { to.add(k, times(times(weight, chance), value)) })
	}
}
