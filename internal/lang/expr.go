package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/maths/special"
)

// An Expr is an expression whose names have been resolved. It is never changed, and may be shared.
type Expr struct {
	position
	Op     Op
	Traits Traits
	Type   Type
	Args   []*Expr
	Value  float64
	Slot   int
	// Size is about the steps that one evaluation takes, less those of its loops and calls.
	Size int
	// outermost is the lowest slot of a local that is read and not bound inside, or closed.
	outermost int
	*Detail
}

// A Detail holds what only a few operations need.
type Detail struct {
	Variable *Variable
	Law      *Law
	List     *Parameter
	Spec     laws.Spec
	Method   *Method
	function *special.Function
	callee   *instance
	routine  *routine
	bound    float64
	wide     *numeric.Wide // the value of a constant that strays
	failure  error
}

// An Op is what an expression does with its Args.
type Op uint8

// The operations.
const (
	Constant Op = iota // Value
	Failure            // a constant that could not be computed
	Local              // the index, argument or "let" in Slot
	Load               // the state's Slot, which belongs to Variable
	Element            // Variable[Args[0]]
	Item               // List[Args[0]], a number or a law
	FlowOf             // the rate of change of Args[0], a Load or an Element
	Crossing           // the comparison Args[0] of what flows; Args[1] is the slope of its left side less its right

	Add
	Subtract
	Multiply
	Divide
	Less
	AtMost
	Equal
	Unequal
	And
	Or
	Terms   // the sum of all Args
	Factors // their product
	If
	Apply // one of package special's functions
	Call  // a definition

	// These bind the local in Slot within their last argument.
	Let
	Sum
	Product
	Integral
	Root

	FixedLaw    // Law
	WrittenLaw  // Spec, with Args for its values
	ConstantLaw // that of the number Args[0]
	Ask         // Method of the law Args[0], with the other Args
	Draw        // from the law Args[0]
	Chance      // true with probability Args[0]
)

func (op Op) binds() bool { return op >= Let && op <= Root }

// Traits say what an expression's value depends on.
type Traits uint8

// The traits.
const (
	ReadsState Traits = 1 << iota
	Flows             // it changes between events
	Curved            // and not in a straight line
	Random
	inexact // it may carry a numerical error
	pending // it calls a function that is still being written out
)

// Has reports whether the expression has any of the traits.
func (e *Expr) Has(t Traits) bool { return e.Traits&t != 0 }

// Is reports whether the expression is that constant.
func (e *Expr) Is(x float64) bool { return e.isExact() && e.Value == x }

// IsFiniteConstant reports whether the expression is its Value, and that is finite.
func (e *Expr) IsFiniteConstant() bool { return e.Op == Constant && !math.IsNaN(e.Value-e.Value) }

// IsCallOf reports whether the expression applies that built-in function.
func (e *Expr) IsCallOf(name string) bool { return e.Op == Apply && e.function.Name == name }

// Closed reports whether the expression reads no index of a loop round it.
func (e *Expr) Closed() bool { return e.outermost == closed }

func (e *Expr) isExact() bool { return e.Op == Constant && !e.Has(inexact) }

// Errorf reports a mistake at the expression.
func (e *Expr) Errorf(format string, arguments ...any) error { return e.errorf(format, arguments...) }

// Doubt warns of a reading that may not be the one meant.
func (e *Expr) Doubt(format string, arguments ...any) { e.doubt(format, arguments...) }

const closed = math.MaxInt

var (
	number    = Type{Kind: NumberKind}
	condition = Type{Kind: ConditionKind}
	lawType   = Type{Kind: LawKind}
)

// node makes an expression, and works out what follows from its arguments.
func node(e Expr, args ...*Expr) *Expr {
	e.Args, e.Size, e.outermost = args, 1, closed
	if e.Op == Local {
		e.outermost = e.Slot
	}
	for i, a := range args {
		e.Traits |= a.Traits
		e.Size = min(e.Size+a.Size, MaxSteps)
		if bound := e.Op.binds() && i == len(args)-1 && a.outermost >= e.Slot; !bound {
			e.outermost = min(e.outermost, a.outermost)
		}
	}
	if e.Op == If {
		e.Size = min(1+args[0].Size+max(args[1].Size, args[2].Size), MaxSteps)
	}
	e.Traits |= e.ownTraits()
	if e.Op == Crossing || e.Op == FlowOf {
		e.Traits &^= Flows | Curved
	}
	return &e
}

func (e *Expr) ownTraits() Traits {
	switch e.Op {
	case Load, Element:
		if e.Variable.Flows {
			return ReadsState | Flows
		}
		return ReadsState
	case Draw, Chance:
		return Random
	case Add, Subtract, Terms, If:
		return 0
	case Multiply, Factors:
		return curvedIf(countFlowing(e.Args) > 1)
	case Divide:
		return curvedIf(e.Args[1].Has(Flows))
	case Call, Sum, Integral, Root:
		return inexact | curvedIf(e.Has(Flows))
	case Ask:
		if e.Method.Numerical {
			return inexact
		}
	}
	return curvedIf(e.Has(Flows))
}

func curvedIf(curved bool) Traits {
	if curved {
		return Curved
	}
	return 0
}

func countFlowing(args []*Expr) (count int) {
	for _, a := range args {
		if a.Has(Flows) {
			count++
		}
	}
	return count
}

// with returns the same operation on other arguments.
func (e *Expr) with(args ...*Expr) *Expr {
	return node(Expr{position: e.position, Op: e.Op, Type: e.Type, Slot: e.Slot, Detail: e.Detail}, args...)
}

func (p position) constant(x float64, t Type) *Expr {
	return node(Expr{position: p, Op: Constant, Type: t, Value: x})
}

func (p position) apply(op Op, t Type, args ...*Expr) *Expr {
	return node(Expr{position: p, Op: op, Type: t}, args...)
}

// Same reports whether two specialized expressions, which may be nil, are made alike.
func Same(a, b *Expr) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	var x, y Detail
	if a.Detail != nil && b.Detail != nil {
		x, y = *a.Detail, *b.Detail
	}
	return a.Op == b.Op && a.Value == b.Value && a.Slot == b.Slot &&
		x.Variable == y.Variable && x.Law == y.Law && x.List == y.List &&
		x.Spec.Family == y.Spec.Family && x.Method == y.Method && x.function == y.function && x.routine == y.routine &&
		slices.EqualFunc(a.Args, b.Args, Same)
}

// Shared is the size past which an expression is worth remembering, so that the members of an event that share
// it need not all walk it. A smaller one is cheaper to visit twice.
const Shared = 16

// Walk visits an expression and its parts, each once, for as long as visit
// returns true for them. It goes into the functions that call themselves too.
func (e *Expr) Walk(visit func(*Expr) bool) {
	var seen map[*Expr]bool
	var walk func(e *Expr)
	walk = func(e *Expr) {
		if e.Size > Shared || e.Op == Call || e.Op == If {
			if seen[e] {
				return
			}
			if seen == nil {
				seen = map[*Expr]bool{}
			}
			seen[e] = true
		}
		if !visit(e) {
			return
		}
		for _, a := range e.Args {
			walk(a)
		}
		if e.Op == Call {
			walk(e.routine.body)
		}
	}
	walk(e)
}
