package lang

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Machine compiles specialized expressions to closures, and holds what those
// work on. It belongs to one goroutine.
//
// NaN passes through every operation, conditions too, so that none can hide it.
// An operation that fails gives NaN, and leaves its reason in [Machine.Cause].
type Machine struct {
	State        []float64
	Meter        *Meter
	Convolutions Convolutions
	// Own, if set, may compile an expression in its own way. It must do so for
	// those that only a simulator or a solver understands: Draw, Chance,
	// Crossing, FlowOf and the Load of what flows.
	Own func(*Expr) (Operand, bool)
	// Watch, if set, is told of outcomes as they come.
	Watch Watcher

	locals        []*numeric.Bounded
	inputs        []numeric.Bounded // a stack of the arguments of calls under way
	depth, height int
	cause         cause
	shared        map[*Expr]Operand
	routines      map[*routine]*compiledRoutine

	// strayed says that some value has come near the end of the floats.
	strayed    bool
	wideShared map[*Expr]wideCode
	wideLocals map[int]numeric.Wide
}

// An Operand gives a value from a cell of memory, or else by running code.
type Operand struct {
	Cell *float64
	Code func() float64
}

// Value is small enough to be inlined, which saves most operations a call.
func (o *Operand) Value() float64 {
	if o.Cell != nil {
		return *o.Cell
	}
	return o.Code()
}

// A cause is the last failure. That of an index is put into words only if it is asked for.
type cause struct {
	at    *Expr
	index float64
	err   error
}

var notANumber = numeric.Bounded{Value: math.NaN()}

func (m *Machine) fail(at *Expr, err error) numeric.Bounded {
	m.cause = cause{at: at, err: err}
	return notANumber
}

// Cause returns the last reason for a NaN, or nil if arithmetic alone made it.
func (m *Machine) Cause() error {
	switch c := m.cause; {
	case c.at == nil || c.err != nil:
		return c.err
	case c.at.Op == Element:
		return c.at.errorf("%s", OutOfRange(c.at.Variable.Name, c.index, 1, c.at.Variable.Size))
	default:
		return c.at.errorf("%s", OutOfRange(c.at.List.Name, c.index, 1, len(c.at.List.Items)))
	}
}

// Place checks the index of an Element or an Item, and counts it from 0.
func (m *Machine) Place(e *Expr, index float64, count int) (int, bool) {
	place, ok := Place(index, 1, count)
	if !ok && (!math.IsNaN(index) || m.cause.at == nil) {
		m.cause = cause{at: e, index: index}
	}
	return place, ok
}

// Slot compiles a Load or an Element to its place in the state, or −1 if the index is out of range.
func (m *Machine) Slot(e *Expr) func() int {
	if e.Op == Load {
		return func() int { return e.Slot }
	}
	index, first, size := m.Compile(e.Args[0]), e.Variable.Slot, e.Variable.Size
	return func() int {
		if member, ok := m.Place(e, index.Value(), size); ok {
			return first + member
		}
		return -1
	}
}

func (m *Machine) local(slot int) *numeric.Bounded {
	for len(m.locals) <= slot {
		m.locals = append(m.locals, new(numeric.Bounded))
	}
	return m.locals[slot]
}

// Index returns the cell that [Index] reads.
func (m *Machine) Index(slot int) *float64 { return &m.local(slot).Value }

// Compile takes a specialized expression. Its code leaves numerical errors aside.
func (m *Machine) Compile(e *Expr) Operand {
	const small, large = 4, 1000
	if e.Size <= small && e.Op != If {
		return m.compile(e)
	}
	if m.shared == nil {
		m.shared = map[*Expr]Operand{}
	}
	if _, ok := m.shared[e]; !ok {
		o := m.compile(e)
		if code := o.Code; code != nil && e.Size > large { // so that a huge expression too meets a review
			o.Code = func() float64 {
				m.Meter.Spend(float64(len(e.Args)))
				return code()
			}
		}
		m.shared[e] = o
	}
	return m.shared[e]
}

func (m *Machine) watcher(e *Expr) func(outcome int) {
	if m.Watch == nil {
		return nil
	}
	return m.Watch(e)
}

func (m *Machine) compile(e *Expr) Operand {
	tell := m.watcher(e)
	if tell == nil {
		return m.compileUnwatched(e)
	}
	code := m.watching(e, tell, func() boundedCode { return m.compileUnwatched(e).bounded() })
	return Operand{Code: func() float64 { return code().Value }}
}

func (m *Machine) compileUnwatched(e *Expr) Operand {
	if m.Own != nil {
		if o, ok := m.Own(e); ok {
			return o
		}
	}
	switch e.Op {
	case Constant:
		if e.isWide() {
			break
		}
		value := e.Value
		return Operand{Cell: &value}
	case Local:
		return Operand{Cell: m.Index(e.Slot)}
	case Load:
		return Operand{Cell: &m.State[e.Slot]}
	case Element:
		slot := m.Slot(e)
		return Operand{Code: func() float64 {
			if i := slot(); i >= 0 {
				return m.State[i]
			}
			return math.NaN()
		}}
	case Add, Subtract, Multiply, Divide, Less, AtMost, Equal, Unequal, And, Or:
		return Operand{Code: binaryCode(e.Op, m.Compile(e.Args[0]), m.Compile(e.Args[1]))}
	case If:
		return Operand{Code: ifCode(m.Compile(e.Args[0]), m.Compile(e.Args[1]), m.Compile(e.Args[2]))}
	case Terms, Factors:
		return Operand{Code: m.joinCode(e)}
	case Apply:
		if code := m.commonFunction(e); code != nil {
			return Operand{Code: code}
		}
	}
	code := m.tracked(e)
	return Operand{Code: func() float64 { return code().Value }}
}

// verdict is 1 if a comparison holds, 0 if its opposite does, and else NaN.
func verdict(holds, fails bool) float64 {
	if holds {
		return 1
	}
	if fails {
		return 0
	}
	return math.NaN()
}

func truth(x float64) float64 { return verdict(x < 0 || x > 0, x == 0) }

func binaryCode(op Op, a, b Operand) func() float64 {
	switch op {
	case Add:
		return func() float64 { return a.Value() + b.Value() }
	case Subtract:
		return func() float64 { return a.Value() - b.Value() }
	case Multiply:
		return func() float64 { return a.Value() * b.Value() }
	case Divide:
		return func() float64 { return a.Value() / b.Value() }
	case Less:
		return func() float64 { x, y := a.Value(), b.Value(); return verdict(x < y, x >= y) }
	case AtMost:
		return func() float64 { x, y := a.Value(), b.Value(); return verdict(x <= y, x > y) }
	case Equal:
		return func() float64 { x, y := a.Value(), b.Value(); return verdict(x == y, x < y || x > y) }
	case Unequal:
		return func() float64 { x, y := a.Value(), b.Value(); return verdict(x < y || x > y, x == y) }
	}
	goesOn := verdict(op == And, true)
	return func() float64 {
		if first := truth(a.Value()); first != goesOn {
			return first
		}
		return truth(b.Value())
	}
}

func ifCode(test, then, otherwise Operand) func() float64 {
	return func() float64 {
		switch x := test.Value(); {
		case x == 0:
			return otherwise.Value()
		case math.IsNaN(x):
			return x
		}
		return then.Value()
	}
}

func (m *Machine) joinCode(e *Expr) func() float64 {
	parts := make([]Operand, len(e.Args))
	for i, a := range e.Args {
		parts[i] = m.Compile(a)
	}
	if e.Op == Terms {
		return func() (sum float64) {
			for i := range parts {
				sum += parts[i].Value()
			}
			return sum
		}
	}
	return func() float64 {
		product := 1.0
		for i := range parts {
			product *= parts[i].Value()
		}
		return product
	}
}

// commonFunction gives the functions that event loops lean on a closure of their own.
func (m *Machine) commonFunction(e *Expr) func() float64 {
	switch name := e.function.Name; {
	case name == "exp":
		x := m.Compile(e.Args[0])
		if e.Has(ReadsState) {
			return func() float64 { return math.Exp(x.Value()) }
		}
		return func() float64 {
			y := math.Exp(x.Value())
			m.strayed = m.strayed || strays(y)
			return y
		}
	case name == "min" && len(e.Args) == 2:
		a, b := m.Compile(e.Args[0]), m.Compile(e.Args[1])
		return func() float64 { return min(a.Value(), b.Value()) }
	case name == "max" && len(e.Args) == 2:
		a, b := m.Compile(e.Args[0]), m.Compile(e.Args[1])
		return func() float64 { return max(a.Value(), b.Value()) }
	}
	return nil
}
