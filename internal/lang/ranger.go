package lang

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Ranger evaluates specialized expressions over intervals. Its result holds every value that an expression
// can take while the variables and draws stay in their ranges. It belongs to one goroutine.
type Ranger struct {
	// Variable gives the range of all members of a variable, and Draw that of a draw. They must not change.
	Variable func(*Variable) numeric.Interval
	Draw     func(model.Law) numeric.Interval
	// Own, if set, may give the range of an expression in its own way.
	Own func(*Expr) (numeric.Interval, bool)
	// Watch, if set, is told of the outcomes that are possible where an expression stands.
	Watch Watcher
	// Tentative says that the variables may leave their ranges, so that those rule out no side of a test.
	Tentative bool

	facts  []fact
	locals []numeric.Interval
	known  map[*Expr]numeric.Interval // of large expressions, without the facts
	// unwatched is the same for evaluations that the watcher is not told of.
	unwatched map[*Expr]numeric.Interval
	depth     int
	steps     int // since the outermost call began
}

// The ranges of a condition.
var (
	False  = numeric.Point(0)
	True   = numeric.Point(1)
	Either = False.Hull(True)
)

// Of returns the range of an expression.
func (r *Ranger) Of(e *Expr) numeric.Interval {
	if r.depth == 0 {
		r.steps = 0
	}
	r.depth, r.steps = r.depth+1, r.steps+1
	defer func() { r.depth-- }()
	// Facts sharpen an expression for as long as that is cheap. Then its shared parts are remembered without them.
	const mostSize, mostSteps = 200, 5000
	shared := e.Closed() && (e.Size > Shared || e.Op == If)
	if !shared || len(r.facts) > 0 && e.Size <= mostSize && r.steps <= mostSteps {
		return r.watched(e)
	}
	values, ok := r.known[e]
	if ok {
		return values
	}
	facts := r.facts
	r.facts = nil
	values = r.watched(e)
	r.facts = facts
	if r.known == nil {
		r.known = map[*Expr]numeric.Interval{}
	}
	r.known[e] = values
	return values
}

func (r *Ranger) watched(e *Expr) numeric.Interval {
	if r.Own != nil {
		if values, ok := r.Own(e); ok {
			return values
		}
	}
	values := r.evaluate(e)
	if r.Watch != nil {
		if tell := r.Watch(e); tell != nil {
			r.eachOutcome(e, values, tell)
		}
	}
	return values
}

func (r *Ranger) evaluate(e *Expr) numeric.Interval {
	switch e.Op {
	case Constant:
		if x := e.bounded(); x.Bound > 0 {
			return numeric.Between(x.Value-x.Bound, x.Value+x.Bound)
		}
		return numeric.Point(e.Value)
	case Failure:
		return numeric.Empty
	case Local:
		return r.Local(e.Slot)
	case Load:
		return r.Slot(e.Variable, e.Slot)
	case Element:
		r.Of(e.Args[0])
		return r.Variable(e.Variable)
	case Crossing:
		return r.evaluate(e.Args[0])
	case Add, Subtract, Multiply, Divide, Less, AtMost, Equal, Unequal:
		return binaryRange(e.Op, r.Of(e.Args[0]), r.Of(e.Args[1]))
	case And:
		return r.choice(e.Args[0], func() numeric.Interval { return truthOf(r.Of(e.Args[1])) }, constantly(False))
	case Or:
		return r.choice(e.Args[0], constantly(True), func() numeric.Interval { return truthOf(r.Of(e.Args[1])) })
	case If:
		arm := func(i int) func() numeric.Interval { return func() numeric.Interval { return r.Of(e.Args[i]) } }
		return r.choice(e.Args[0], arm(1), arm(2)).Meet(r.asExtreme(e))
	case Terms, Factors:
		return r.joined(e)
	case Apply:
		return e.function.Over(r.all(e.Args))
	case Let, Sum, Product:
		return r.bound(e)
	case Item, Ask, Draw, Chance:
		return r.lookedUp(e)
	}
	if e.Type.Kind == ConditionKind {
		return Either
	}
	return numeric.Entire
}

func (r *Ranger) all(args []*Expr) []numeric.Interval {
	box := make([]numeric.Interval, len(args))
	for i, a := range args {
		box[i] = r.Of(a)
	}
	return box
}

func constantly(x numeric.Interval) func() numeric.Interval {
	return func() numeric.Interval { return x }
}

// possibly returns the range of a condition, given whether it may be false and whether it may be true.
func possibly(fails, holds bool) numeric.Interval {
	values := numeric.Empty
	if fails {
		values = False
	}
	if holds {
		values = values.Hull(True)
	}
	return values
}

func truthOf(x numeric.Interval) numeric.Interval {
	return possibly(x.Holds(0), !x.IsEmpty() && !x.Is(0))
}

func binaryRange(op Op, a, b numeric.Interval) numeric.Interval {
	if a.IsEmpty() || b.IsEmpty() {
		return numeric.Empty
	}
	mayDiffer, mayMeet := a.Low != b.High || a.High != b.Low, !a.Meet(b).IsEmpty()
	switch op {
	case Add:
		return a.Plus(b)
	case Subtract:
		return a.Minus(b)
	case Multiply:
		return a.Times(b)
	case Divide:
		return a.Over(b)
	case Less:
		return possibly(a.High >= b.Low, a.Low < b.High)
	case AtMost:
		return possibly(a.High > b.Low, a.Low <= b.High)
	case Equal:
		return possibly(mayDiffer, mayMeet)
	}
	return possibly(mayMeet, mayDiffer)
}

// choice evaluates each arm under what its side of the test implies.
func (r *Ranger) choice(test *Expr, then, otherwise func() numeric.Interval) numeric.Interval {
	values := numeric.Empty
	r.Branch(test, func() { values = values.Hull(then()) }, func() { values = values.Hull(otherwise()) })
	return values
}

// asExtreme bounds an "if" that is a min, a max or an abs, as [Program.Piecewise] writes those of what flows.
func (r *Ranger) asExtreme(e *Expr) numeric.Interval {
	test, then, otherwise := e.Args[0], e.Args[1], e.Args[2]
	if test.Op == Crossing {
		test = test.Args[0]
	}
	switch {
	case test.Op != Less:
	case test.Args[0] == otherwise && test.Args[1] == then && then.negates(otherwise):
		return r.quietly(otherwise).Abs()
	case test.Args[0] == otherwise && test.Args[1] == then:
		return numeric.Between(max(r.quietly(then).Low, r.quietly(otherwise).Low), math.Inf(1))
	case test.Args[0] == then && test.Args[1] == otherwise:
		return numeric.Between(math.Inf(-1), min(r.quietly(then).High, r.quietly(otherwise).High))
	}
	return numeric.Entire
}

func (e *Expr) negates(other *Expr) bool {
	return e.Op == Multiply && e.Args[0].Is(-1) && e.Args[1] == other
}

func (r *Ranger) joined(e *Expr) numeric.Interval {
	values, op := numeric.Point(0), Add
	if e.Op == Factors {
		values, op = numeric.Point(1), Multiply
	}
	for _, a := range e.Args {
		values = binaryRange(op, values, r.Of(a))
	}
	return values
}

// Local returns the range of an index or a "let".
func (r *Ranger) Local(slot int) numeric.Interval {
	if slot < len(r.locals) {
		return r.locals[slot]
	}
	return numeric.Entire
}

// Bind gives a local a range while body runs.
func (r *Ranger) Bind(slot int, values numeric.Interval, body func()) {
	for len(r.locals) <= slot {
		r.locals = append(r.locals, numeric.Entire)
	}
	before := r.locals[slot]
	r.locals[slot] = values
	body()
	r.locals[slot] = before
}

// Turns returns the range of a loop's index, and that of the number of its turns.
func (r *Ranger) Turns(from, to *Expr) (index, count numeric.Interval) {
	first, last := r.Of(from), r.Of(to)
	low, most := WholeNumbers(first.Low, last.High)
	_, fewest := WholeNumbers(first.High, last.Low)
	if math.IsNaN(most + fewest) {
		return numeric.Entire, numeric.NotNegative
	}
	index = numeric.Interval{Low: low, High: math.Floor(last.High + indexSlack), Whole: true}
	return index, numeric.Interval{Low: fewest, High: most, Whole: true}
}

func (r *Ranger) bound(e *Expr) (values numeric.Interval) {
	body := func() { values = r.Of(e.Args[len(e.Args)-1]) }
	if e.Op == Let {
		r.Bind(e.Slot, r.Of(e.Args[0]), body)
		return values
	}
	index, count := r.Turns(e.Args[0], e.Args[1])
	r.Bind(e.Slot, index, body)
	if e.Op == Sum {
		return values.With(0).Times(count)
	}
	size := math.Pow(max(values.Size(), 1), count.High)
	if values.Low >= 0 {
		return numeric.Between(0, size)
	}
	return numeric.Between(-size, size)
}

// Forget makes a copy of a ranger independent of the original, so that it can be given other ranges.
func (r *Ranger) Forget() { r.known, r.unwatched, r.facts = nil, nil, nil }
