package lang

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A meaning is what a name stands for. One field besides the name is set.
type meaning struct {
	name       string
	local      *local
	slot       int // of the local, or the variable's place
	parameter  *Parameter
	definition *Definition
	variable   *Variable
	constant   *Value
}

var ourNames = []meaning{
	{name: "pi", constant: &Value{Number: math.Pi}},
	{name: "π", constant: &Value{Number: math.Pi}},
	{name: "e", constant: &Value{Number: math.E}},
	{name: "inf", constant: &Value{Number: math.Inf(1)}},
	{name: "∞", constant: &Value{Number: math.Inf(1)}},
	{name: "true", constant: &Value{Kind: ConditionKind, Number: 1}},
	{name: "false", constant: &Value{Kind: ConditionKind}},
}

// meanings lists the names in order of precedence, so that the user's hide ours.
func (c checker) meanings(yield func(meaning) bool) {
	more := true
	offer := func(m meaning) { more = more && yield(m) }
	for i := range slices.Backward(c.locals) {
		offer(meaning{name: c.locals[i].name, local: &c.locals[i], slot: i})
	}
	for i, p := range c.Parameters {
		offer(meaning{name: p.Name, parameter: &c.Parameters[i]})
	}
	for i, d := range c.Definitions {
		if d.Parameters == nil {
			offer(meaning{name: d.Name.Text, definition: &c.Definitions[i]})
		}
	}
	for i, word := range c.Words {
		offer(meaning{name: word, constant: &Value{Kind: WordKind, Number: float64(i)}})
	}
	for i, v := range slices.Backward(c.Scope.Variables) {
		offer(meaning{name: v.Name, variable: v, slot: i})
	}
	for _, m := range ourNames {
		offer(m)
	}
}

func (c checker) resolve(n *Node) meaning {
	for m := range c.meanings {
		if m.name == n.Text {
			return m
		}
	}
	all := slices.DeleteFunc(slices.Collect(c.meanings), func(m meaning) bool { return m.name == "" })
	names := make([]string, len(all))
	for i, m := range all {
		names[i] = m.name
	}
	i, rivals := Find(n.Text, names)
	switch {
	case i >= 0:
		if utf8.RuneCountInString(n.Text) == 1 {
			n.doubt("nothing is named %s, so it is read as %s", n.Text, all[i].name)
		}
		return all[i]
	case rivals != nil:
		n.refuse("%s could be %s; type it as it was named", words.Quote(n.Text), strings.Join(rivals, " or "))
	}
	if usage, isFunction := c.usage(n.Text); isFunction {
		n.refuse("%s is a function; write %s", n.Text, usage)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "π" || name == "∞" })
	n.refuse("%s is not a parameter or any other known name; %s", words.Quote(n.Text), words.Suggest(n.Text, names))
	return meaning{}
}

func (c checker) name(n *Node) *Expr {
	switch m := c.resolve(n); {
	case m.local != nil:
		return node(Expr{position: n.position, Op: Local, Type: m.local.Type, Slot: m.slot})
	case m.definition != nil:
		return c.callDefinition(n, m.definition, nil)
	case m.variable != nil:
		c.mayRead(n, m)
		if m.variable.Array {
			n.refuse("%s is an array; name one member, as in %[1]s[1], or add them up with sum(i, 1, %d, %[1]s[i])",
				m.name, m.variable.Size)
		}
		return n.Load(m.variable, 0)
	case m.parameter != nil:
		c.mayUse(n, m.parameter)
		if m.parameter.Kind == ListKind {
			n.refuse("%s is a list; name one member, as in %[1]s[1]", m.name)
		}
		return n.valued(m.parameter.Value)
	case m.constant.Kind == WordKind:
		return n.constant(m.constant.Number, Type{WordKind, []string{m.name}})
	default:
		return n.valued(*m.constant)
	}
}

func (p position) valued(v Value) *Expr {
	if v.Kind == LawKind {
		return p.fixedLaw(v.Law)
	}
	return p.constant(v.Number, Type{Kind: v.Kind})
}

func (p position) fixedLaw(law *Law) *Expr {
	return node(Expr{position: p, Op: FixedLaw, Type: lawType, Detail: &Detail{Law: law}})
}

// Load returns the expression that reads a member of a variable, counted from 0, as if it stood at the node.
func (n *Node) Load(v *Variable, member int) *Expr {
	return node(Expr{position: n.position, Op: Load, Type: v.Type, Slot: v.Slot + member, Detail: &Detail{Variable: v}})
}

func (c checker) mayRead(n *Node, m meaning) {
	switch {
	case m.slot >= c.Variables:
		n.refuse("%s is part of the state, and %s", m.name, c.Why)
	case m.variable.Flows && c.Steady:
		n.refuse("%s flows, and %s", m.name, c.Why)
	}
}

func (c checker) mayUse(n *Node, p *Parameter) {
	if p.Unusable != "" && !c.lenient {
		n.refuse("%s", p.Unusable)
	}
}

func (c checker) indexed(n *Node) *Expr {
	name := n.Args[0]
	if name.Kind != NameNode {
		n.refuse("only an array or a list takes an index, and only one")
	}
	e := Expr{position: n.position}
	switch m := c.resolve(name); {
	case m.variable != nil && m.variable.Array:
		c.mayRead(name, m)
		e.Op, e.Type, e.Detail = Element, m.variable.Type, &Detail{Variable: m.variable}
	case m.parameter != nil && m.parameter.Kind == ListKind:
		c.mayUse(name, m.parameter)
		e.Op, e.Type, e.Detail = Item, itemType(m.parameter.Items), &Detail{List: m.parameter}
	default:
		n.refuse("%s is no array or list, so it takes no index", m.name)
	}
	return node(e, c.number(n.Args[1]))
}

func itemType(items []Value) Type {
	switch {
	case slices.ContainsFunc(items, func(v Value) bool { return v.Kind == LawKind }):
		return lawType
	case slices.ContainsFunc(items, func(v Value) bool { return v.Kind == NumberKind }):
		return number
	}
	return condition
}

// Target resolves the left side of an assignment to a Load or an Element.
func (p *Program) Target(a Action, context Context) (e *Expr, err error) {
	defer catch(&err)
	c := checker{Program: p, Context: context}
	for _, index := range context.Indices {
		c = c.binding(index, number)
	}
	m := c.resolve(a.Target)
	if m.variable == nil || m.slot == 0 {
		a.Target.refuse("%s is no variable under state, and only those can be assigned", m.name)
	}
	if a.Index == nil {
		return c.name(a.Target), nil
	}
	return c.indexed(&Node{position: a.Target.position, Kind: IndexNode, Args: []*Node{a.Target, a.Index}}), nil
}

// Assignable refuses a value that a variable cannot hold.
func Assignable(target, value *Expr) error {
	isForeign := func(word string) bool { return !slices.Contains(target.Type.Words, word) }
	alike := (target.Type.Kind == WordKind) == (value.Type.Kind == WordKind)
	if alike && !slices.ContainsFunc(value.Type.Words, isForeign) {
		return nil
	}
	name := target.Variable.Name + ", which holds a number"
	if target.Type.Kind == WordKind {
		name = describe(target)
	}
	return value.errorf("%s cannot be put into %s", describe(value), name)
}

// OutOfRange is the rule that an index breaks.
func OutOfRange(name string, index float64, first, last int) string {
	return fmt.Sprintf("there is no %s[%s]; the index must be a whole number from %d to %d",
		name, words.Exact(index), first, last)
}
