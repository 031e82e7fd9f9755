package lang

import (
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Context says what an expression may read where it stands.
type Context struct {
	// Variables is how many of the scope's variables it may read, from the first.
	Variables int
	// Steady forbids those that flow.
	Steady bool
	// Why ends the refusal of a variable that it may not read.
	Why  string
	Laws LawUse
	// Indices names the indices of the event and the loops round it, the outermost first.
	Indices []string
}

// A LawUse says what a law alone stands for.
type LawUse int

// The uses.
const (
	NoLaws LawUse = iota
	LawsAreMeans
	LawsAreDraws // and chance(p) is allowed
)

// A checker is the pass over names and types.
type checker struct {
	*Program
	Context
	locals []local
}

type local struct {
	name string
	Type
}

// Check resolves the names of an expression, and refuses what has a wrong type.
// The result is a number, a condition or a word.
func (p *Program) Check(n *Node, context Context) (e *Expr, err error) {
	defer catch(&err)
	c := checker{Program: p, Context: context}
	for _, index := range context.Indices {
		c.locals = append(c.locals, local{index, number})
	}
	return c.value(n), nil
}

// Number is [Program.Check] for a number or a condition.
func (p *Program) Number(n *Node, context Context) (e *Expr, err error) {
	if e, err = p.Check(n, context); err != nil {
		return nil, err
	}
	defer catch(&err)
	return numeral(e), nil
}

func numeral(e *Expr) *Expr {
	if e.Type.Kind == WordKind {
		e.refuse("this is a word (%s) where a number or a condition belongs; compare it with == or !=",
			strings.Join(e.Type.Words, ", "))
	}
	return e
}

func (c checker) number(n *Node) *Expr { return numeral(c.value(n)) }

func (c checker) numbers(nodes []*Node) []*Expr {
	args := make([]*Expr, len(nodes))
	for i, n := range nodes {
		args[i] = c.number(n)
	}
	return args
}

// value checks an expression in which a law alone stands for a number, if at all.
func (c checker) value(n *Node) *Expr {
	e := c.any(n)
	switch {
	case e.Type.Kind != LawKind:
		return e
	case c.Laws == LawsAreDraws:
		return n.apply(Draw, number, e)
	case c.Laws == NoLaws:
		name := spell(n)
		n.refuse("%s is a law, which stands for a draw only in after, then, per and a first value; "+
			"for its mean write %[1]s.mean", name)
	}
	return node(Expr{position: n.position, Op: Ask, Type: number, Detail: &Detail{Method: property("mean")}}, e)
}

// spell names a law in a message.
func spell(n *Node) string {
	switch n.Kind {
	case IndexNode:
		return spell(n.Args[0]) + "[…]"
	case NameNode:
		return n.Text
	}
	return n.Text + "(…)"
}

// any checks an expression that may be a law.
func (c checker) any(n *Node) *Expr {
	c.grow(n.position, 1)
	switch n.Kind {
	case NumberNode:
		return n.constant(n.Number, number)
	case NameNode:
		return c.name(n)
	case IndexNode:
		return c.indexed(n)
	case UnaryNode:
		return c.unary(n)
	case BinaryNode:
		return c.binary(n)
	case ChainNode:
		return c.chain(n, c.number(n.Args[0]), n.Labels, n.Args[1:])
	case LetNode:
		value := c.argument(n.Args[0], c.holdsLaw(n.Text, n.Args[1], nil))
		body := c.binding(n.Text, value.Type).value(n.Args[1])
		return node(Expr{position: n.position, Op: Let, Type: body.Type, Slot: len(c.locals)}, value, body)
	case LawNode:
		return c.writtenLaw(n)
	case MemberNode:
		return c.member(n)
	}
	return c.call(n)
}

// binding returns the checker for the body in which a new local has a meaning.
func (c checker) binding(name string, t Type) checker {
	c.locals = append(slices.Clip(c.locals), local{name, t})
	return c
}

func (c checker) unary(n *Node) *Expr {
	x := c.number(n.Args[0])
	switch n.Text {
	case "not":
		return n.apply(Equal, condition, x, n.constant(0, number))
	case "-":
		return n.apply(Multiply, number, n.constant(-1, number), x)
	}
	return x
}

func (c checker) binary(n *Node) *Expr {
	if n.Text == "==" || n.Text == "!=" {
		return c.equality(n)
	}
	args := c.numbers(n.Args)
	switch n.Text {
	case "+":
		return n.apply(Add, number, args...)
	case "-":
		return n.apply(Subtract, number, args...)
	case "*":
		return n.apply(Multiply, number, args...)
	case "/":
		return n.apply(Divide, number, args...)
	case "and":
		return n.apply(And, condition, args...)
	case "or":
		return n.apply(Or, condition, args...)
	}
	return n.calling(power, args...)
}

func (c checker) equality(n *Node) *Expr {
	left, right := c.value(n.Args[0]), c.value(n.Args[1])
	word, other := left, right
	if word.Type.Kind != WordKind || word.Op == Constant && other.Type.Kind == WordKind {
		word, other = right, left
	}
	fits := func(w string) bool { return slices.Contains(word.Type.Words, w) }
	if word.Type.Kind == WordKind && !slices.ContainsFunc(other.Type.Words, fits) {
		other.refuse("%s can never be the same as %s", describe(other), describe(word))
	}
	if n.Text == "==" {
		return n.apply(Equal, condition, left, right)
	}
	return n.apply(Unequal, condition, left, right)
}

// describe says what a value may be.
func describe(e *Expr) string {
	choices := strings.Join(e.Type.Words, ", ")
	switch {
	case e.Type.Kind != WordKind:
		return "a number"
	case e.Op == Constant:
		return "the word " + words.Quote(choices)
	case e.Op == Load || e.Op == Element:
		return e.Variable.Name + " (one of " + choices + ")"
	}
	return "one of the words " + choices
}

// chain checks a < b < c, in which b is computed once.
func (c checker) chain(n *Node, left *Expr, operators []string, rest []*Node) *Expr {
	if len(rest) == 1 {
		return n.comparison(left, operators[0], c.number(rest[0]))
	}
	first := node(Expr{position: n.position, Op: Local, Type: number, Slot: len(c.locals)})
	second := node(Expr{position: n.position, Op: Local, Type: number, Slot: len(c.locals) + 1})
	inner := c.binding("", number)
	right := inner.number(rest[0])
	both := n.apply(And, condition, n.comparison(first, operators[0], second),
		inner.binding("", number).chain(n, second, operators[1:], rest[1:]))
	let := Expr{position: n.position, Op: Let, Type: condition, Slot: second.Slot}
	both = node(let, right, both)
	let.Slot = first.Slot
	return node(let, left, both)
}

func (p position) comparison(left *Expr, operator string, right *Expr) *Expr {
	if operator[0] == '>' {
		left, right = right, left
	}
	if strings.HasSuffix(operator, "=") {
		return p.apply(AtMost, condition, left, right)
	}
	return p.apply(Less, condition, left, right)
}

func (c checker) conditional(n *Node) *Expr {
	test, then, otherwise := c.number(n.Args[0]), c.value(n.Args[1]), c.value(n.Args[2])
	t := number
	switch a, b := then.Type, otherwise.Type; {
	case (a.Kind == WordKind) != (b.Kind == WordKind):
		otherwise.refuse("one branch gives %s and the other %s", describe(then), describe(otherwise))
	case a.Kind == b.Kind:
		t = Type{a.Kind, slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.Words, b.Words))))}
	}
	return n.apply(If, t, test, then, otherwise)
}
