package system

import (
	"cmp"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// Some variables move one way for ever, as the time does. The long run exists only if the system
// is blind to that: it reads them in differences, as in now - last, or through a periodic function.
// A stretch of a history cannot show this, since a slow trend or a long season looks flat in it.

// A Movement is how a variable moved during a stretch of a history.
type Movement struct {
	From, By float64
	// Time says that it flows or holds a time, so that its difference from another such stays bounded.
	Time bool
}

// A trend is the movement of an expression, and the variable that it comes from. The zero trend is none.
// Its By is NaN where the state scales it.
type trend struct {
	variable *lang.Variable
	Movement
}

func (t trend) times(factor float64) trend {
	if t.variable != nil {
		t.From, t.By = math.NaN(), t.By*factor
	}
	return t
}

type trendFinder struct {
	moving map[*lang.Variable]Movement
	known  map[*lang.Expr]trend
	locals map[int]trend
	felt   *lang.Variable
	// periods holds, for each variable, how many periods a stretch has of each periodic function that reads it.
	periods map[*lang.Variable][]float64
}

// FeelsTrend returns one of the moving variables that the system is not blind to, or nil if there is none.
func (in *Instance) FeelsTrend(moving map[*lang.Variable]Movement) *lang.Variable {
	if len(moving) == 0 {
		return nil
	}
	f := &trendFinder{moving: moving, known: map[*lang.Expr]trend{}, locals: map[int]trend{}}
	f.periods = map[*lang.Variable][]float64{}
	for _, flow := range in.Flows {
		f.feel(flow.Rate)
	}
	for i := range in.Clocks {
		c := &in.Clocks[i]
		f.feel(c.When, c.After, c.Speed, c.Rate)
		EachStep(c.Then, func(s *Step) {
			f.of(s.Target)
			if s.Kind == Assign { // a trend that is stored is felt where it is read
				f.of(s.Value)
			} else {
				f.feel(s.Value, s.Last)
			}
		})
	}
	for _, r := range in.Rewards {
		f.feel(r.Value)
		f.feel(r.Per...)
	}
	return f.felt
}

// feel is given expressions whose value itself matters.
func (f *trendFinder) feel(all ...*lang.Expr) {
	for _, e := range all {
		t := f.of(e)
		f.felt = cmp.Or(f.felt, t.variable)
	}
}

func (f *trendFinder) of(e *lang.Expr) trend {
	if e == nil || f.felt != nil || e.Closed() && !e.Has(lang.ReadsState) {
		return trend{}
	}
	if !e.Closed() {
		return f.find(e)
	}
	if _, ok := f.known[e]; !ok {
		f.known[e] = f.find(e)
	}
	return f.known[e]
}

func (f *trendFinder) find(e *lang.Expr) (t trend) {
	switch e.Op {
	case lang.Load, lang.Element:
		f.feel(e.Args...)
		if m, moves := f.moving[e.Variable]; moves {
			t = trend{e.Variable, m}
		}
	case lang.Local:
		t = f.locals[e.Slot]
	case lang.Let:
		f.locals[e.Slot] = f.of(e.Args[0])
		t = f.of(e.Args[1])
		delete(f.locals, e.Slot)
	case lang.Add, lang.Terms:
		for _, a := range e.Args {
			t = f.sum(t, f.of(a))
		}
	case lang.Subtract:
		t = f.difference(e)
	case lang.Multiply, lang.Divide:
		t = f.product(e)
	case lang.Crossing: // its time is in the calendar, where the pilots see it
		f.difference(e.Args[0])
	case lang.Less, lang.AtMost, lang.Equal, lang.Unequal:
		if !f.passed(e.Args[0], e.Args[1]) && !f.passed(e.Args[1], e.Args[0]) {
			gap := f.difference(e)
			f.felt = cmp.Or(f.felt, gap.variable)
		}
	case lang.If:
		t = f.branch(e)
	case lang.Apply:
		t = f.function(e)
	case lang.Call:
		e.Walk(func(part *lang.Expr) bool { // its body may call itself
			if part.Op == lang.Load || part.Op == lang.Element || part.Op == lang.Local {
				f.felt = cmp.Or(f.felt, f.leaf(part))
			}
			return true
		})
	default:
		f.feel(e.Args...)
	}
	return t
}

func (f *trendFinder) leaf(e *lang.Expr) *lang.Variable {
	if e.Op == lang.Local {
		return f.locals[e.Slot].variable
	}
	if _, moves := f.moving[e.Variable]; moves {
		return e.Variable
	}
	return nil
}

// sum takes two times that move in opposite ways to cancel.
func (f *trendFinder) sum(a, b trend) trend {
	switch {
	case a.variable == nil:
		return b.times(1)
	case b.variable == nil:
		return a.times(1)
	case !a.Time || !b.Time:
		f.felt = cmp.Or(f.felt, a.variable)
	case a.By*b.By > 0:
		return trend{a.variable, Movement{From: math.NaN(), By: a.By + b.By, Time: true}}
	}
	return trend{}
}

func (f *trendFinder) difference(e *lang.Expr) trend {
	return f.sum(f.of(e.Args[0]), f.of(e.Args[1]).times(-1))
}

func (f *trendFinder) product(e *lang.Expr) trend {
	moved, other := e.Args[0], e.Args[1]
	if e.Op == lang.Multiply && f.of(moved).variable == nil {
		moved, other = other, moved
	}
	f.feel(other)
	factor := math.NaN()
	if other.Op == lang.Constant {
		factor = other.Value
	}
	if e.Op == lang.Divide {
		factor = 1 / factor
	}
	return f.of(moved).times(factor)
}

// passed reports whether a time has left a fixed level behind, as in now == 0.
func (f *trendFinder) passed(time, level *lang.Expr) bool {
	t := f.of(time)
	return t.Time && level.Op == lang.Constant && (t.From-level.Value)*t.By > 0
}

// branch follows a crossing of a trend to the side on which it ends.
func (f *trendFinder) branch(e *lang.Expr) trend {
	test := e.Args[0]
	f.feel(test)
	if test.Op == lang.Crossing {
		switch gap := f.difference(test.Args[0]); {
		case gap.By < 0:
			return f.of(e.Args[1])
		case gap.By > 0:
			return f.of(e.Args[2])
		}
	}
	return f.either(e.Args[1:])
}

func (f *trendFinder) either(all []*lang.Expr) (t trend) {
	for _, e := range all {
		if next := f.of(e); next.variable != nil {
			t = next.times(1)
		}
	}
	return t
}

// function lets a periodic function hide a trend, once the stretch holds a few of its periods.
func (f *trendFinder) function(e *lang.Expr) trend {
	period, rest := 0.0, trend{}
	switch {
	case e.IsCallOf("min") || e.IsCallOf("max"):
		return f.either(e.Args)
	case e.IsCallOf("sin") || e.IsCallOf("cos"):
		period = 2 * math.Pi
	case e.IsCallOf("mod") && e.Args[1].Op == lang.Constant:
		period = math.Abs(e.Args[1].Value)
	case e.IsCallOf("floor") || e.IsCallOf("ceil") || e.IsCallOf("round"):
		period, rest = 1, f.of(e.Args[0]).times(1)
	}
	if period == 0 || !f.averagesOut(f.of(e.Args[0]), period) {
		f.feel(e.Args...)
	}
	return rest
}

// averagesOut also asks that of the beat with each other period, since two that are nearly alike beat slowly.
func (f *trendFinder) averagesOut(t trend, period float64) bool {
	const fewest, rounding = 4, 1e-13
	count, others := math.Abs(t.By)/period, f.periods[t.variable]
	if !(count >= fewest) {
		return false
	}
	if !slices.Contains(others, count) {
		f.periods[t.variable] = append(others, count)
	}
	return !slices.ContainsFunc(others, func(other float64) bool {
		beats := math.Abs(math.Remainder(max(count, other), min(count, other)))
		return beats > rounding*max(count, other) && beats < 1
	})
}
