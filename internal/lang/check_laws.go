package lang

import (
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// law checks an expression that is asked about as a law. A number is the constant law.
func (c checker) law(n *Node) *Expr {
	e := c.lawOrNumber(n)
	if e.Type.Kind != LawKind {
		return n.apply(ConstantLaw, lawType, numeral(e))
	}
	return e
}

func (c checker) lawOrNumber(n *Node) *Expr {
	c.Laws = NoLaws // or (2 * lifetime).cdf(x) would quietly be that of a constant
	if n.Kind == CallNode && strings.EqualFold(n.Text, "if") && len(n.Args) == 3 {
		return n.apply(If, lawType, c.number(n.Args[0]), c.law(n.Args[1]), c.law(n.Args[2]))
	}
	return c.any(n)
}

// argument checks the value of a "let" or of a function's argument.
func (c checker) argument(n *Node, keepsLaw bool) *Expr {
	if keepsLaw {
		return c.lawOrNumber(n)
	}
	return c.value(n)
}

// holdsLaw reports whether a body asks about a name as a law, as in L.cdf(x).
// Such a name is bound to the law itself, and not to its mean or a draw.
func (c checker) holdsLaw(name string, body *Node, entered map[*Node]bool) bool {
	isName := func(n *Node) bool { return n.Kind == NameNode && strings.EqualFold(n.Text, name) }
	if entered == nil {
		entered = map[*Node]bool{}
	}
	switch passes := slices.ContainsFunc(body.Args, isName); {
	case body.Kind == MemberNode && isName(body.Args[0]):
		return true
	case body.Kind == LetNode && isName(body.Args[0]) && !entered[body]:
		entered[body] = true
		if c.holdsLaw(body.Text, body.Args[1], entered) {
			return true
		}
	case body.Kind == CallNode && passes:
		_, d, _ := c.findFunction(body.Text)
		for i := 0; d != nil && i < min(len(d.Parameters), len(body.Args)); i++ {
			if parameter := d.Parameters[i]; isName(body.Args[i]) && !entered[parameter] {
				entered[parameter] = true
				if c.holdsLaw(parameter.Text, d.Body, entered) {
					return true
				}
			}
		}
	}
	return slices.ContainsFunc(body.Args, func(part *Node) bool { return c.holdsLaw(name, part, entered) })
}

func (c checker) writtenLaw(n *Node) *Expr {
	family, err := laws.FindFamily(n.Text)
	if err != nil {
		n.refuse("only a law takes named arguments, and %v", err)
	}
	spec, places, err := family.Spec(n.Labels)
	if err != nil {
		n.refuse("%v", err)
	}
	args := make([]*Expr, len(places))
	for i, place := range places {
		args[place] = c.number(n.Args[i])
	}
	return node(Expr{position: n.position, Op: WrittenLaw, Type: lawType, Detail: &Detail{Spec: spec}}, args...)
}

// lawArgument returns the parameter that a name such as lifetime.shape stands for, or nil.
func (c checker) lawArgument(n *Node) *Parameter {
	if len(n.Args) != 1 || n.Args[0].Kind != NameNode {
		return nil
	}
	law := c.resolve(n.Args[0]).parameter
	for i := 0; law != nil && i < len(law.Arguments); i++ {
		if strings.EqualFold(law.Arguments[i].Name, n.Text) {
			return &law.Arguments[i]
		}
	}
	return nil
}

func (c checker) member(n *Node) *Expr {
	if argument := c.lawArgument(n); argument != nil {
		c.mayUse(n, argument)
		return n.valued(argument.Value)
	}
	law, all := c.law(n.Args[0]), slices.Concat(Methods, properties)
	names := make([]string, len(all))
	for i, m := range all {
		names[i] = m.Name
	}
	i := words.Find(n.Text, names)
	if i < 0 {
		n.refuse("%s is not known of a law; %s", words.Quote(n.Text), words.Suggest(n.Text, names))
	}
	if m := all[i]; len(n.Args)-1 != len(m.Arguments) {
		n.refuse("it gives %s %s; write %s.%s", m.Name, words.Count(len(n.Args)-1, "argument"), spell(n.Args[0]), m.Usage())
	}
	args := append([]*Expr{law}, c.numbers(n.Args[1:])...)
	return node(Expr{position: n.position, Op: Ask, Type: number, Detail: &Detail{Method: all[i]}}, args...)
}
