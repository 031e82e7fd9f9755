package markov

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/decision"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file solves a system that falls into independent parts, as a fault tree or a block diagram does. Each part is
// solved alone, and a decision diagram of the quantity joins them (Rauzy 1993).

// The limits on parts.
const (
	maxPartSlots    = 10_000_000 // parts times slots, of 36 bytes each
	maxClassEntries = 10_000_000 // states times classes, in one part
	maxDiagramBytes = 500 << 20
)

// A part is one of a system. Its classes are the sets of states that the quantity cannot tell apart, and its
// explorer has a reward for each.
type part struct {
	*explorer
	classOf []int       // by state
	values  [][]float64 // of each reading, in each class
	// twin is an earlier part with the same chain, or this one.
	twin *part
}

func (p *part) classes() int { return len(p.values[0]) }

// A joint is a system of parts.
type joint struct {
	*solver
	in    *system.Instance
	parts []*part
	decision.Diagrams
	machine *lang.Machine
	nodes   map[*lang.Expr]decision.Node
}

// joinable reports whether a decision diagram can apply an operation to the values of its operands.
func joinable(e *lang.Expr) bool {
	switch e.Op {
	case lang.Add, lang.Subtract, lang.Multiply, lang.Divide, lang.Less, lang.AtMost, lang.Equal, lang.Unequal,
		lang.And, lang.Or, lang.Terms, lang.Factors, lang.If, lang.Item:
		return true
	}
	return e.Op == lang.Apply && (len(e.Args) <= decision.MaxOperands || isFold(e))
}

func isFold(e *lang.Expr) bool {
	return e.Op == lang.Terms || e.Op == lang.Factors || e.IsCallOf("min") || e.IsCallOf("max")
}

// termsOf returns the expressions whose means add up to that of each reward, or nil if parts cannot serve.
func termsOf(in *system.Instance) (terms [][]*lang.Expr) {
	if in.Until != nil && (math.IsInf(in.At, 1) || in.Until.Has(lang.Flows)) || len(in.Totals()) > 0 {
		return nil
	}
	for _, r := range in.Rewards {
		if r.Value.Has(lang.Flows) || slices.ContainsFunc(r.Per, func(e *lang.Expr) bool { return e != nil }) {
			return nil
		}
		if in.Probability || in.Until != nil {
			terms = append(terms, []*lang.Expr{r.Value})
		} else {
			terms = append(terms, r.Value.Summands())
		}
	}
	return terms
}

// solveInParts reports false if the system is better solved whole.
func (s *solver) solveInParts(in *system.Instance) (result Result, ok bool) {
	terms := termsOf(in)
	if terms == nil {
		return result, false
	}
	roots := slices.Concat(terms...)
	if in.Until != nil {
		roots = append(roots, in.Until)
	}
	modules := in.Modules(roots, joinable, maxPartSlots/in.Slots)
	if len(modules) == 0 || len(modules) == 1 && len(modules[0].Clocks) == len(in.Clocks) {
		return result, false
	}
	j := &joint{solver: s, in: in, nodes: map[*lang.Expr]decision.Node{}}
	j.machine = &lang.Machine{Meter: &lang.Meter{Review: func() {}}, Convolutions: in.Convolutions}
	j.Review = j.reviewDiagrams
	states, isSteady := 1.0, true
	for _, module := range modules {
		p := j.addPart(module)
		result.States += p.states.len() - 1
		result.Warnings = append(result.Warnings, p.warnings()...)
		states, isSteady = states*float64(p.states.len()-1), isSteady && p.calendar != nil && p.flowing == nil
	}
	// Over time, a small whole has a bound that holds, where its parts have an estimate.
	const fewStates = 200
	if isSteady && states <= fewStates && in.Rewards[0].Kind != system.Final {
		return Result{}, false
	}
	s.limit, result.Warnings = min(s.limit, s.spent+periodWork), slices.Compact(result.Warnings)
	rewards, ok := j.rewards(terms)
	if !ok {
		return Result{}, false
	}
	return s.conclude(in, result, j.source(rewards), 0), true
}

func (j *joint) reviewDiagrams(bytes int) {
	const workPerNode = 200
	if bytes > maxDiagramBytes {
		bail.If(obstacleAt(j.in.Name, "the decision diagram of its %d independent parts passes the limit of %d MB "+
			"for an exact value", len(j.parts), maxDiagramBytes>>20))
	}
	j.work(workPerNode, Progress{Stage: "building the decision diagram"})
}

func (j *joint) addPart(module system.Module) *part {
	x := j.explore(module.Instance, module.Readings)
	p := &part{explorer: x, classOf: make([]int, x.states.len()), values: make([][]float64, len(module.Readings))}
	codes := make([]lang.Operand, len(module.Readings))
	for i, e := range module.Readings {
		codes[i] = x.machine.Compile(e)
	}
	classes, values := map[string]int{}, make([]float64, len(codes))
	for state := 1; state < x.states.len(); state++ {
		x.load(x.states.key(int32(state)))
		for i := range codes {
			values[i] = codes[i].Value()
		}
		key, _ := binary.Append(nil, binary.LittleEndian, values) // it fails only on a type with no fixed size
		if _, ok := classes[string(key)]; !ok {
			classes[string(key)] = len(classes)
			for i, value := range values {
				p.values[i] = append(p.values[i], value)
			}
		}
		p.classOf[state] = classes[string(key)]
	}
	if len(classes)*x.states.len() > maxClassEntries {
		x.tooLarge(fmt.Sprintf("%d states times values in one part", maxClassEntries))
	}
	p.rewardClasses()
	for i, e := range module.Readings {
		j.nodes[e] = j.Variable(len(j.parts), p.values[i])
	}
	p.twin, j.parts = p, append(j.parts, p)
	if i := slices.IndexFunc(j.parts, p.isLike); i >= 0 {
		p.twin = j.parts[i].twin
	}
	return p
}

func (p *part) rewardClasses() {
	p.rewards = make([]reward, p.classes())
	for class := range p.rewards {
		member := make([]float64, len(p.classOf))
		for state := 1; state < len(member); state++ {
			if p.classOf[state] == class {
				member[state] = 1
			}
		}
		if p.rewards[class].final = member; p.in.LongRun() {
			p.rewards[class] = reward{rate: member}
		}
	}
}

// isLike reports whether two parts are sure to have the same chances at all times.
func (p *part) isLike(other *part) bool {
	same := func(a, b *chain) bool {
		return slices.Equal(a.first, b.first) && slices.Equal(a.to, b.to) && slices.Equal(a.rate, b.rate)
	}
	samePeriod := func(a, b seat) bool { return a.index == b.index && (a.period == nil || a.length == b.length) }
	return p.flowing == nil && other.flowing == nil && slices.Equal(p.classOf, other.classOf) &&
		same(p.chain, other.chain) && same(p.expiries, other.expiries) &&
		slices.EqualFunc(p.seats, other.seats, samePeriod) && slices.Equal(p.renewals, other.renewals)
}

// diagram returns that of an expression.
func (j *joint) diagram(e *lang.Expr) decision.Node {
	if known, ok := j.nodes[e]; ok {
		return known
	}
	var n decision.Node
	switch {
	case !e.Has(lang.ReadsState):
		operand := j.machine.Compile(e)
		n = j.Constant(operand.Value())
	case isFold(e):
		n = j.fold(e, math.NaN())
	default:
		operands := make([]decision.Node, len(e.Args))
		for i, a := range e.Args {
			_, known := j.nodes[a]
			if e.Op >= lang.Less && e.Op <= lang.Unequal && a.Op == lang.Terms && e.Args[1-i].IsFiniteConstant() && !known {
				operands[i] = j.fold(a, e.Args[1-i].Value)
			} else {
				operands[i] = j.diagram(a)
			}
		}
		n = j.Apply(j.machine.Operation(e), operands...)
	}
	j.nodes[e] = n
	return n
}

// fold joins operands two at a time. A sum that is only compared with a level, unless that is NaN, stops counting once
// it is sure to end on one side. So a vote among n units has some n nodes, and not n².
func (j *joint) fold(e *lang.Expr, level float64) decision.Node {
	count := len(e.Args)
	operands, least, most := make([]decision.Node, count), make([]float64, count+1), make([]float64, count+1)
	isWhole := true
	for i, a := range e.Args {
		operands[i] = j.diagram(a)
		values := j.Values(operands[i])
		least[i+1], most[i+1] = least[i]+slices.Min(values), most[i]+slices.Max(values)
		isWhole = isWhole && !slices.ContainsFunc(values, func(x float64) bool { return x != math.Floor(x) })
	}
	operation := j.machine.Operation(e)
	slack := 1e-9 * (math.Abs(least[count]) + math.Abs(most[count]) + math.Abs(level))
	var join func(from, to int) decision.Node
	join = func(from, to int) decision.Node {
		if to-from == 1 {
			return operands[from]
		}
		middle := to - 1 // which rounds as a simulation does
		if isWhole {
			middle = (from + to) / 2
		}
		restLeast, restMost := least[count]-least[to]+least[from], most[count]-most[to]+most[from]
		return j.Apply(func(x []float64) float64 {
			switch sum := operation(x); {
			case sum+restLeast > level+slack:
				return math.Inf(1)
			case sum+restMost < level-slack:
				return math.Inf(-1)
			default:
				return sum
			}
		}, join(from, middle), join(middle, to))
	}
	return join(0, count)
}

// rewards returns the diagrams whose means add up to each reward, in the order of an explorer's.
func (j *joint) rewards(terms [][]*lang.Expr) (rewards [][]decision.Node, ok bool) {
	mapped := func(n decision.Node, f func(float64) float64) decision.Node {
		return j.Apply(func(x []float64) float64 { return f(x[0]) }, n)
	}
	if j.in.Until != nil && !j.staysTrue(j.diagram(j.in.Until)) {
		return nil, false
	}
	rewards = make([][]decision.Node, len(earnings{}))
	for k, some := range terms {
		for _, term := range some {
			n, ok := j.beforeEnd(j.diagram(term), j.in.Rewards[k].Kind)
			if !ok || slices.ContainsFunc(j.Values(n), func(x float64) bool { return math.IsNaN(x - x) }) {
				return nil, false // the whole system names the mistake, if it can happen
			}
			rewards[2*k] = append(rewards[2*k], mapped(n, func(x float64) float64 { return max(x, 0) }))
			rewards[2*k+1] = append(rewards[2*k+1], mapped(n, func(x float64) float64 { return max(-x, 0) }))
			if j.in.Probability {
				rewards[2*complement] = append(rewards[2*complement], mapped(n, func(x float64) float64 { return 1 - x }))
			}
		}
	}
	return rewards, true
}

// beforeEnd returns what a value comes to if the history goes on after its until, which then stays true.
func (j *joint) beforeEnd(value decision.Node, kind system.Kind) (_ decision.Node, ok bool) {
	if j.in.Until == nil {
		return value, true
	}
	ends, atEnd := j.diagram(j.in.Until), map[float64]bool{}
	value = j.Apply(func(x []float64) float64 {
		switch {
		case x[0] == 0:
		case kind == system.Final:
			atEnd[x[1]] = true
		default:
			return 0
		}
		return x[1]
	}, ends, value)
	return value, len(atEnd) <= 1
}

// staysTrue reports whether no transition of any part can make a condition false.
func (j *joint) staysTrue(condition decision.Node) bool {
	changes := make([]map[[2]int]bool, len(j.parts))
	for i, p := range j.parts {
		changes[i] = map[[2]int]bool{}
		g := p.graph()
		for state := 1; state < g.states(); state++ {
			to, _ := g.row(state)
			for _, next := range to {
				changes[i][[2]int{p.classOf[state], p.classOf[next]}] = true
			}
		}
	}
	known := map[[2]decision.Node]bool{}
	for _, n := range j.Below(condition) {
		variable, children := j.Children(n)
		if len(children) == 0 {
			continue
		}
		for change := range changes[variable] {
			if !j.AtMost(children[change[0]], children[change[1]], known) {
				return false
			}
		}
	}
	return true
}
