package system

import (
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file lists the ways of an instance: all that its description says may happen. A verdict needs evidence
// for each, so they are read off the description, and never found by luck.

// A Way is an event, or one outcome of a test, a min, a max or a look-up in a list.
// The members of an event share their ways, but for those whose timings differ.
type Way struct {
	// Clock is the first member of an event, and nil for an outcome of Expr.
	Clock   *Clock
	Expr    *lang.Expr
	Outcome int
	// Possible is false if the ranges of the variables rule it out.
	Possible bool
	// Steers says that it changes what happens next, and not only what is earned.
	Steers bool
	// Continuous says that it turns on a draw, or on a variable that can hold any number.
	Continuous bool
}

// String names the way in the description's words.
func (w Way) String() string {
	switch {
	case w.Clock != nil && w.Outcome > 0:
		return "the event " + w.Clock.String()
	case w.Clock != nil:
		return "the event " + w.Clock.Event.Name.Text
	case w.Expr.Op == lang.Item:
		return fmt.Sprintf("the use of %s[%d]", w.Expr.List.Name, w.Outcome+1)
	case w.Expr.IsExtreme():
		return fmt.Sprintf("%v coming to %v", w.Expr, w.Expr.Args[w.Outcome])
	}
	return fmt.Sprintf("%v being %v", w.Expr, w.Outcome == 1)
}

// Place is the file and the line where the way is described.
func (w Way) Place() string {
	if w.Clock != nil {
		return w.Clock.Event.Name.Source().Place
	}
	return w.Expr.Source().Place
}

// OnlySwitches reports whether the way does no more than pick an amount, which the description then bounds.
func (w Way) OnlySwitches() bool {
	return !w.Steers && (w.Expr.Type.Kind == lang.ConditionKind || w.Expr.Op == lang.Item)
}

// An Analysis holds what follows from an instance's description alone.
type Analysis struct {
	*Instance
	// Sure are ranges that no history leaves.
	Sure Ranges
	Ways []Way
	// Continuous marks the variables that flow, or that are computed from a draw or from such a variable.
	Continuous map[*lang.Variable]bool
	// Tallies marks those that are only added to, and that only the quantity's final value reads, linearly.
	Tallies map[*lang.Variable]bool

	firstWay map[lang.Site]int
	ofClock  []int
	fires    []bool // by clock
}

// Analyze finds the ranges and the ways of an instance.
func Analyze(in *Instance) *Analysis {
	a := &Analysis{
		Instance: in, Sure: in.sureRanges(), Continuous: in.continuous(), Tallies: in.tallies(),
		firstWay: map[lang.Site]int{}, fires: make([]bool, len(in.Clocks)),
	}
	a.listEvents()
	a.listTests()
	r := a.Sure.ranger()
	r.Watch = a.Watcher(func(way int) { a.Ways[way].Possible = true })
	interpreter{Ranger: r, in: in}.runAll(func(clock int) {
		a.fires[clock], a.Ways[a.ofClock[clock]].Possible = true, true
	})
	for _, f := range in.Flows {
		r.Of(f.Rate)
	}
	for _, reward := range in.Rewards {
		r.Of(reward.Value)
	}
	if in.Until != nil {
		r.Of(in.Until)
	}
	return a
}

// WayOf returns the number of a clock's way.
func (a *Analysis) WayOf(clock int) int { return a.ofClock[clock] }

// Watcher returns the watcher that tells met the number of each way that an expression takes.
func (a *Analysis) Watcher(met func(way int)) lang.Watcher {
	return func(e *lang.Expr) func(int) {
		first, listed := a.firstWay[e.Site()]
		if !listed || outcomes(e) != outcomes(a.Ways[first].Expr) {
			return nil
		}
		return func(outcome int) { met(first + outcome) }
	}
}

func outcomes(e *lang.Expr) int {
	switch {
	case e.Op == lang.Item:
		return len(e.List.Items)
	case e.IsExtreme():
		return len(e.Args)
	}
	return 2
}

func (a *Analysis) listEvents() {
	type kind struct {
		event  *Family
		timing numeric.Interval
	}
	r, wayOf := a.Sure.meanRanger(), map[kind]int{}
	for i := range a.Clocks {
		c := &a.Clocks[i]
		key := kind{event: c.Event}
		for _, e := range []*lang.Expr{c.Rate, c.After} {
			if e != nil {
				key.timing = r.Of(e)
			}
		}
		if _, listed := wayOf[key]; !listed {
			wayOf[key] = len(a.Ways)
			a.Ways = append(a.Ways, Way{Clock: c, Outcome: i - c.Event.FirstClock, Steers: true})
		}
		a.ofClock = append(a.ofClock, wayOf[key])
	}
}

// A role says what an expression decides.
type role struct {
	steers bool
	// earns says that each alternative of a condition is a way.
	earns bool
}

type testLister struct {
	*Analysis
	seen map[*lang.Expr]bool
}

func (a *Analysis) listTests() {
	l, steering := testLister{a, map[*lang.Expr]bool{}}, role{steers: true}
	l.list(a.Until, role{steers: true, earns: true})
	l.listSteps(a.First)
	for _, f := range a.Flows {
		l.list(f.Rate, role{steers: !a.Tallies[a.Variable(f.Slot)]})
	}
	for i := range a.Clocks {
		c := &a.Clocks[i]
		for _, e := range []*lang.Expr{c.When, c.After, c.Speed, c.Rate} {
			l.list(e, steering)
		}
		l.listSteps(c.Then)
	}
	for _, r := range a.Rewards {
		for _, e := range append([]*lang.Expr{r.Value}, r.Per...) {
			l.list(e, role{earns: true})
		}
	}
}

func (l testLister) listSteps(steps []Step) {
	EachStep(steps, func(s *Step) {
		earns := !slices.ContainsFunc(targetsOf([]Step{*s}), func(e *lang.Expr) bool { return !l.Tallies[e.Variable] })
		EachStep([]Step{*s}, func(inner *Step) { earns = earns && inner.Kind != Restart })
		in := role{!earns, earns}
		if s.Kind == Branch {
			l.add(s.Value, in)
		}
		l.list(s.Value, in)
		l.list(s.Last, in)
	})
}

func (l testLister) list(root *lang.Expr, in role) {
	if root == nil {
		return
	}
	if in.earns && root.Type.Kind == lang.ConditionKind {
		l.add(root, in)
	}
	root.Walk(func(e *lang.Expr) bool {
		if l.seen[e] {
			return false
		}
		if e.Size > lang.Shared {
			l.seen[e] = true
		}
		return l.listPart(e, in)
	})
}

// listPart reports whether the expression's parts are yet to be listed.
func (l testLister) listPart(e *lang.Expr, in role) bool {
	const longestList = 256 // the items of a longer one are too many to meet
	switch e.Op {
	case lang.Crossing:
		l.add(e, in)
		for _, side := range e.Args[0].Args {
			l.list(side, in)
		}
		return false
	case lang.Less, lang.AtMost, lang.Equal, lang.Unequal, lang.Chance:
		if !e.IsNot() {
			l.add(e, in)
		}
	case lang.If:
		l.add(e.Args[0], in)
	case lang.And, lang.Or:
		if in.earns {
			l.add(e.Args[0], in)
			l.add(e.Args[1], in)
		}
	case lang.Item:
		if e.Type.Kind != lang.LawKind && len(e.List.Items) <= longestList {
			l.add(e, in)
		}
	case lang.Apply:
		if e.IsExtreme() {
			l.add(e, in)
		}
	}
	return true
}

func (l testLister) add(e *lang.Expr, in role) {
	if e.IsNot() {
		e = e.Args[0]
	}
	if e.Op == lang.Constant {
		return
	}
	first, listed := l.firstWay[e.Site()]
	if !listed {
		first = len(l.Ways)
		l.firstWay[e.Site()] = first
		continuous := l.readsContinuous(e)
		for outcome := range outcomes(e) {
			l.Ways = append(l.Ways, Way{Expr: e, Outcome: outcome, Continuous: continuous})
		}
	}
	for outcome := range outcomes(l.Ways[first].Expr) {
		l.Ways[first+outcome].Steers = l.Ways[first+outcome].Steers || in.steers
	}
}

func (a *Analysis) readsContinuous(e *lang.Expr) bool { return isContinuous(e, a.Continuous) }

func isContinuous(e *lang.Expr, variables map[*lang.Variable]bool) bool {
	return !e.Closed() && e.Has(lang.Random) || e.Contains(lang.Draw) ||
		e.Reads(func(v *lang.Variable) bool { return variables[v] })
}

// eachStep visits the first values and the statements of all events.
func (in *Instance) eachStep(visit func(*Step)) {
	EachStep(in.First, visit)
	for i := range in.Clocks {
		EachStep(in.Clocks[i].Then, visit)
	}
}

func (in *Instance) continuous() map[*lang.Variable]bool {
	marked := map[*lang.Variable]bool{}
	for _, v := range in.Variables {
		if v.Flows {
			marked[v] = true
		}
	}
	// A condition, or an "if" between whole numbers, makes a draw discrete again.
	anyState := &lang.Ranger{Draw: support, Variable: func(v *lang.Variable) numeric.Interval {
		return numeric.Interval{Low: numeric.Entire.Low, High: numeric.Entire.High, Whole: !marked[v]}
	}}
	for count := -1; count != len(marked); {
		count = len(marked)
		r := *anyState
		in.eachStep(func(s *Step) {
			if s.Target != nil && !marked[s.Target.Variable] && isContinuous(s.Value, marked) &&
				(!r.Of(s.Value).Whole || hasFineSteps(s.Value, &r, marked)) {
				marked[s.Target.Variable] = true
			}
		})
	}
	return marked
}

// hasFineSteps reports whether an expression rounds a continuous value to one of very many, each of which is a
// narrow window of it.
func hasFineSteps(root *lang.Expr, r *lang.Ranger, continuous map[*lang.Variable]bool) (found bool) {
	const fewSteps = 100
	root.Walk(func(e *lang.Expr) bool {
		if e.IsStepped() && isContinuous(e, continuous) {
			values := r.Of(e)
			found = found || values.High-values.Low > fewSteps
		}
		return !found && e.Type.Kind != lang.ConditionKind
	})
	return found
}

// A Gauge is a comparison of continuous variables that can be evaluated between events. How near its two sides are
// says how near a history is to changing its outcome.
type Gauge struct {
	Left, Right *lang.Expr
	// LevelIsLeft says that only the right side is continuous.
	LevelIsLeft bool
	comparison  *lang.Expr
}

// Holds gives the comparison's outcome for two values of its sides.
func (g Gauge) Holds(left, right float64) bool {
	return left < right || left == right && g.comparison.Op == lang.AtMost
}

// Decides reports whether a way is one of the gauge's outcomes.
func (g Gauge) Decides(w Way) bool {
	test := w.Expr
	if test.Op == lang.Crossing {
		test = test.Args[0]
	}
	return test.Site() == g.comparison.Site()
}

// Gauges lists the instance's.
func (a *Analysis) Gauges() (gauges []Gauge) {
	seen := map[*lang.Expr]bool{}
	a.walk(func(e *lang.Expr) {
		isOrder := e.Op == lang.Less || e.Op == lang.AtMost
		if isOrder && !seen[e] && e.Closed() && !e.Has(lang.Random) && a.readsContinuous(e) {
			seen[e] = true
			gauges = append(gauges, Gauge{e.Args[0], e.Args[1], !a.readsContinuous(e.Args[0]), e})
		}
	})
	return gauges
}
