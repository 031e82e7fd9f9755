package lang_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/maths/special"
	"github.com/mcvalidate/mcvalidate/model"
)

var variables = []*lang.Variable{
	{Name: lang.Now, Size: 1},
	{Name: "u", Size: 1, Slot: 1},
	{Name: "v", Size: 1, Slot: 2},
	{Name: "w", Size: 1, Slot: 3},
	{Name: "a", Size: 2, Slot: 4, Array: true},
}

const slots = 6

// specialized reads an expression of the variables, in which laws are draws.
func specialized(t *testing.T, text string) *lang.Expr {
	t.Helper()
	s := scope(definitions...)
	s.Variables = variables
	sizes := lang.Value{Kind: lang.ListKind, Items: []lang.Value{{Number: 2}, {Number: -1}, {Number: 0.25}}}
	s.Parameters = append(s.Parameters, lang.Parameter{Name: "sizes", Value: sizes})
	program := lang.NewProgram(s, lang.NewBudget(t.Context()))
	context := lang.Context{Variables: len(variables), Laws: lang.LawsAreDraws}
	checked, err := program.Number(must(lang.Parse(lang.Source{Text: text})), context)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return must(program.Specialize(checked, nil))
}

// A sampler draws expressions, ranges for their variables, and points in those.
type sampler struct{ *rand.Rand }

func newSampler() sampler { return sampler{rand.New(rand.NewPCG(1, 0))} }

func (s sampler) pick(from ...string) string { return from[s.IntN(len(from))] }

// interval often ends on a number where some function has an edge, a pole or a jump.
func (s sampler) interval() numeric.Interval {
	end := func() float64 {
		if s.IntN(2) == 0 {
			return []float64{-3, -1, 0, 0, 0.5, 1, 1, 2, 3, 7}[s.IntN(10)]
		}
		return (s.NormFloat64() + 1) * []float64{0.3, 2, 10}[s.IntN(3)]
	}
	a, b := end(), end()
	switch s.IntN(5) {
	case 0:
		return numeric.Point(a)
	case 1, 2:
		return numeric.Interval{Low: math.Floor(min(a, b)), High: math.Ceil(max(a, b)), Whole: true}
	}
	return numeric.Between(min(a, b), max(a, b))
}

func (s sampler) within(values numeric.Interval) float64 {
	share := min(max(1.5*s.Float64()-0.25, 0), 1) // each end has a sixth of the chance
	x := min(values.Low+share*(values.High-values.Low), values.High)
	if values.Whole {
		x = math.Round(x)
	}
	if x == 0 {
		return 0 // and not −0
	}
	return x
}

var someLaws = []string{
	"weibull(shape=2, scale=3)", "weibull(shape=0.5, scale=1, location=1)", "exponential(mean=2)",
	"gamma(shape=3, scale=1)", "gamma(shape=0.5, scale=2)", "lognormal(mean=2, sd=3)", "normal(mean=2, sd=0.5)",
	"uniform(low=1, high=3)", "triangular(low=0, mode=1, high=4)",
}

// The forms have a # for each number in them, and a ? for each condition.
var (
	lawForms = []string{
		"lives[#]", "exponential(rate=#)", "weibull(shape=2, scale=#)", "uniform(low=#, high=#)", "gamma(shape=#, scale=2)",
	}
	numberForms = []string{
		"# + #", "# - #", "# * #", "# / (# + pi)", "-#", "#^2", "#^#", "# + # + # + # + #",
		"if(?, #, #)", "?", "a[#]", "sizes[#]",
		"min(#, #)", "max(#, #, #)", "abs(#)", "floor(#)", "mod(#, #)", "let z = #; z * z - #",
		"sum(i, 1, min(#, 5), i * #)", "product(i, 1, min(#, 4), i - #)", "sum(i, 1, 2, a[i])",
		"erlang(min(abs(floor(#)), 3), #)",
	}
	comparisons    = []string{"# < #", "# <= #", "# > #", "# >= #", "# == #", "# != #", "# < # <= #"}
	conditionForms = slices.Concat(comparisons, []string{"? and ?", "? or ?", "not ?"})
)

// fill puts expressions of some depth into a form.
func (s sampler) fill(form string, depth int) string {
	var text strings.Builder
	for _, c := range form {
		switch {
		case c == '?':
			forms := conditionForms
			if depth <= 0 {
				forms = comparisons
			}
			text.WriteString("(" + s.fill(s.pick(forms...), depth-1) + ")")
		case c != '#':
			text.WriteRune(c)
		case depth <= 0 || s.IntN(4) == 0:
			text.WriteString(s.pick("u", "v", "w", "u", "v", "a[1]", "0", "1", "2", "0.5"))
		default:
			text.WriteString("(" + s.fill(s.pick(numberForms...), depth-1) + ")")
		}
	}
	return text.String()
}

// A trial is an expression, with ranges for its variables and a machine that evaluates it at points in those.
type trial struct {
	sampler
	text    string
	expr    *lang.Expr
	box     map[*lang.Variable]numeric.Interval
	machine *lang.Machine
	code    lang.Operand
}

func (s sampler) newTrial(t *testing.T, text string) *trial {
	m := &lang.Machine{State: make([]float64, slots), Meter: lang.NewBudget(t.Context())}
	m.Own = func(e *lang.Expr) (lang.Operand, bool) {
		switch e.Op {
		case lang.Chance:
			p := m.Compile(e.Args[0])
			return lang.Operand{Code: func() float64 { return toss(p.Value(), s.Float64()) }}, true
		case lang.Draw:
			build := m.Law(e.Args[0])
			return lang.Operand{Code: func() float64 {
				if law := build(); law != nil {
					return law.InverseCumulativeHazard(s.ExpFloat64())
				}
				return math.NaN()
			}}, true
		}
		return lang.Operand{}, false
	}
	e := specialized(t, text)
	return &trial{s, text, e, map[*lang.Variable]numeric.Interval{}, m, m.Compile(e)}
}

func toss(p, coin float64) float64 {
	switch {
	case !(p >= 0 && p <= 1):
		return math.NaN()
	case coin < p:
		return 1
	}
	return 0
}

// nextRanger draws new ranges.
func (c *trial) nextRanger() *lang.Ranger {
	for _, v := range variables {
		c.box[v] = c.interval()
	}
	return &lang.Ranger{
		Variable: func(v *lang.Variable) numeric.Interval { return c.box[v] },
		Draw:     func(law model.Law) numeric.Interval { return numeric.Between(laws.Support(law)) },
	}
}

// nextValue evaluates the expression at a new point.
func (c *trial) nextValue() float64 {
	for _, v := range variables {
		for member := range v.Size {
			c.machine.State[v.Slot+member] = c.within(c.box[v])
		}
	}
	return c.code.Value()
}

func (c *trial) String() string {
	text := c.text
	for _, v := range variables {
		if c.expr.ReadsVariable(v) {
			text += fmt.Sprintf("; %s = %v in %v", v.Name, c.machine.State[v.Slot:][:v.Size], c.box[v])
		}
	}
	return text
}

const pointsInABox = 12

// demandEnclosed leaves aside what is not finite, which is a mistake wherever a history meets it.
func (c *trial) demandEnclosed(t *testing.T, boxes int) {
	t.Helper()
	const accuracy = 1e-9 // of the special functions, which need not be monotone within that
	for range boxes {
		values := c.nextRanger().Of(c.expr)
		for range pointsInABox {
			x := c.nextValue()
			slack := accuracy * math.Abs(x)
			inside := values.Low-slack <= x && x <= values.High+slack && (!values.Whole || x == math.Floor(x))
			if !inside && !math.IsNaN(x) && !math.IsInf(x, 0) {
				t.Errorf("%v gives %v, outside %v", c, x, values)
				return
			}
		}
	}
}

func TestTheRangerEnclosesEveryFunction(t *testing.T) {
	s := newSampler()
	for _, f := range special.Functions {
		arguments := []string{"u", "v", "w", "a[1]"}[:strings.Count(f.Arguments, ",")+1]
		s.newTrial(t, f.Name+"("+strings.Join(arguments, ", ")+")").demandEnclosed(t, 1000)
	}
}

func TestTheRangerEnclosesEveryMethodAndDraw(t *testing.T) {
	s := newSampler()
	uses := []string{"", ".mean", ".variance"}
	for _, m := range lang.Methods {
		if !m.Numerical { // the others are asked of parameters alone
			uses = append(uses, "."+m.Name+"(u)")
		}
	}
	all := someLaws
	for _, form := range lawForms {
		all = append(all, strings.Replace(strings.Replace(form, "#", "v", 1), "#", "w", 1))
	}
	for _, law := range all {
		for _, use := range uses {
			s.newTrial(t, law+use).demandEnclosed(t, 200)
		}
	}
	s.newTrial(t, "chance(u)").demandEnclosed(t, 200)
}

func TestTheRangerEnclosesRandomExpressions(t *testing.T) {
	s := newSampler()
	for i := 0; i < 4000 && !t.Failed(); i++ {
		s.newTrial(t, s.fill(s.pick(numberForms...), i/1000)).demandEnclosed(t, 10)
	}
}

// demandKept narrows a ranger, and demands that it still holds every point whose value is admitted.
func (c *trial) demandKept(t *testing.T, claim string, narrow func(*lang.Ranger) bool, admits func(float64) bool) {
	t.Helper()
	r := c.nextRanger()
	possible := narrow(r)
	for range pointsInABox {
		if x := c.nextValue(); math.IsNaN(x) || !admits(x) {
			continue
		}
		for _, v := range variables {
			if left := r.Slot(v, v.Slot); !possible || !left.Holds(c.machine.State[v.Slot]) {
				t.Fatalf("%v is %s, but the ranger says %v, with %s in %v", c, claim, possible, v.Name, left)
			}
		}
	}
}

func TestAssumingAConditionKeepsEveryPointWhereItHolds(t *testing.T) {
	s := newSampler()
	for i := range 3000 {
		c := s.newTrial(t, s.fill(s.pick(conditionForms...), i/1000))
		for range 10 {
			holds := s.IntN(2) == 0
			c.demandKept(t, fmt.Sprint(holds),
				func(r *lang.Ranger) bool { return r.Assume(c.expr, holds) },
				func(x float64) bool { return (x != 0) == holds })
		}
	}
}

func TestConfiningAValueKeepsEveryPointThatGivesIt(t *testing.T) {
	s := newSampler()
	for i := range 3000 {
		c := s.newTrial(t, s.fill(s.pick(numberForms...), i/1000))
		for range 10 {
			within := s.interval()
			c.demandKept(t, fmt.Sprint("in ", within),
				func(r *lang.Ranger) bool { return r.Confine(c.expr, within) },
				func(x float64) bool { return within.Holds(x) && (!within.Whole || x == math.Floor(x)) })
		}
	}
}

// A ranger that gave every number would pass the tests above.
func TestTheRangerIsSharpOnSimpleCases(t *testing.T) {
	for _, c := range []struct {
		assumed, text string
		low, high     float64
	}{
		{"true", "2 * u - v", -10, 20},
		{"true", "(u - 3)^2", 0, 49},
		{"true", "mod(u, 3)", 0, 2},
		{"true", "sizes[u + 2]", -1, 0.25},
		{"true", "if(u < 4, u + 1, 0)", 0, 4},
		{"true", "u > 10", 0, 0},
		{"true", "lifetime.cumulative_hazard(u)", 0, 1},
		{"u + v <= 3", "u", 0, 3},
		{"u != 0 and u < v", "v", 2, 10},
		{"not (u < 2 or u > 5)", "u", 2, 5},
		{"u * v > 0", "u", 1, 10},
	} {
		r := &lang.Ranger{Variable: func(*lang.Variable) numeric.Interval { return numeric.Interval{High: 10, Whole: true} }}
		r.Assume(specialized(t, c.assumed), true)
		if got := r.Of(specialized(t, c.text)); got.Low != c.low || got.High != c.high {
			t.Errorf("%s where %s: got %v, want %v to %v", c.text, c.assumed, got, c.low, c.high)
		}
	}
}
