package lang

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A routine is a function that calls itself, and so cannot be written out.
// Its arguments are the locals from slot 0.
type routine struct {
	name   string
	body   *Expr // nil while it is being specialized
	traits Traits
}

// A callKey identifies a definition with its arguments, so that equal calls share one result.
type callKey struct {
	*instance
	arguments [mostKeyed]argumentKey
}

type argumentKey struct {
	value uint64
	law   *Law
	other *Expr
}

// mostKeyed is the most arguments with which a call is remembered.
const mostKeyed = 6

func keyOf(callee *instance, args []*Expr) (key callKey, ok bool) {
	key.instance = callee
	for i, a := range args[:min(len(args), mostKeyed)] {
		switch {
		case a.Has(Random):
			return key, false
		case a.isExact() && !a.isWide():
			key.arguments[i].value = math.Float64bits(a.Value)
		case a.Op == FixedLaw:
			key.arguments[i].law = a.Law
		default:
			key.arguments[i].other = a
		}
	}
	return key, len(args) <= mostKeyed
}

func (s specializer) call(e *Expr, args []*Expr) *Expr {
	key, keyed := keyOf(e.callee, args)
	if result := s.calls[key]; keyed && result != nil {
		return result
	}
	var result *Expr
	if e.callee.recursive {
		result = s.callRoutine(e, args)
	} else {
		s.env = nil
		result = s.inline(e.callee.body, args)
	}
	if keyed && !result.Has(pending) {
		s.calls[key] = result
	}
	return result
}

func (s specializer) inline(body *Expr, args []*Expr) *Expr {
	if len(args) == 0 {
		return s.rewrite(body)
	}
	return s.bind(args[0], func(s specializer) *Expr { return s.inline(body, args[1:]) })
}

// callRoutine makes one routine for each choice of the arguments that are laws.
func (s specializer) callRoutine(e *Expr, args []*Expr) *Expr {
	var laws, numbers []*Expr
	inner := specializer{Program: s.Program}
	for _, a := range args {
		if a.Type.Kind != LawKind {
			inner = inner.with(node(Expr{position: a.position, Op: Local, Type: a.Type, Slot: len(numbers), Traits: inexact}))
			numbers = append(numbers, a)
			continue
		}
		if a.Op != FixedLaw || len(laws) == mostKeyed || len(s.unsealed) > MaxLength {
			a.refuse("a function that calls itself can be given only a law that stays the same")
		}
		inner, laws = inner.with(a), append(laws, a)
	}
	inner.depth = len(numbers)
	key, _ := keyOf(e.callee, laws)
	r := s.routines[key]
	if r == nil {
		r = &routine{name: e.callee.Name.Text, traits: pending}
		s.routines[key], s.unsealed = r, append(s.unsealed, r)
		r.body = inner.rewrite(e.callee.body)
		if s.unsealed[0] == r {
			s.seal()
		}
	}
	call := Expr{position: e.position, Op: Call, Type: e.Type, Traits: r.traits, Detail: &Detail{routine: r}}
	return s.simplify(node(call, numbers...))
}

// seal gives routines that may call each other the traits of them all.
func (p *Program) seal() {
	var traits Traits
	for _, r := range p.unsealed {
		traits |= r.body.Traits
	}
	for _, r := range p.unsealed {
		r.traits = traits &^ pending
	}
	p.unsealed = nil
}

// A compiledRoutine remembers its results, if they follow from the arguments
// alone. So a recurrence with two terms takes linear time.
type compiledRoutine struct {
	body    boundedCode
	results map[[mostKeyed]float64]numeric.Bounded
}

func (m *Machine) routine(r *routine) *compiledRoutine {
	if m.routines == nil {
		m.routines = map[*routine]*compiledRoutine{}
	}
	if m.routines[r] == nil {
		compiled := &compiledRoutine{results: map[[mostKeyed]float64]numeric.Bounded{}}
		m.routines[r] = compiled
		compiled.body = m.bounded(r.body)
	}
	return m.routines[r]
}

func (m *Machine) call(e *Expr) boundedCode {
	const callSteps, mostRemembered, mostHeight = 40, 200_000, 2_000_000
	r, args := m.routine(e.routine), m.boundedAll(e.Args)
	remembers := e.routine.traits&ReadsState == 0 && len(args) <= mostKeyed
	height := min(e.routine.body.Size, MaxLength) // bounds the Go frames that one call stacks up
	locals := make([]*numeric.Bounded, len(args))
	for i := range locals {
		locals[i] = m.local(i)
	}
	return func() numeric.Bounded {
		top := len(m.inputs)
		defer func() { m.inputs = m.inputs[:top] }()
		if !m.push(args) {
			return notANumber
		}
		var key [mostKeyed]float64
		keyed := remembers && !slices.ContainsFunc(m.inputs[top:], func(x numeric.Bounded) bool { return x.Bound > 0 })
		for i := 0; keyed && i < len(args); i++ {
			key[i] = m.inputs[top+i].Value
		}
		m.Meter.Spend(callSteps)
		if result, ok := r.results[key]; ok && keyed {
			return result
		}
		if m.depth >= MaxDepth || m.height >= mostHeight {
			return m.fail(e, e.errorf("%s calls itself %d deep, which is the limit; does it have a case that ends it?",
				e.routine.name, m.depth))
		}
		m.Meter.Spend(float64(e.routine.body.Size))
		swap := func() {
			for i, local := range locals {
				*local, m.inputs[top+i] = m.inputs[top+i], *local
			}
		}
		swap()
		m.depth, m.height = m.depth+1, m.height+height
		result := r.body()
		m.depth, m.height = m.depth-1, m.height-height
		swap()
		if keyed && len(r.results) < mostRemembered && !math.IsNaN(result.Value) {
			r.results[key] = result
		}
		return result
	}
}
