package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/special"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Function is a call that an expression may make, for the manual.
type Function struct{ Name, Arguments, Meaning string }

// Usage shows a call, as in "pow(x, y)".
func (f Function) Usage() string { return f.Name + "(" + f.Arguments + ")" }

// forms are the functions that do not simply compute all their arguments first.
var forms = []Function{
	{"sum", "i, from, to, term", "the sum over the whole numbers i between the bounds, both included; " +
		"0 if there are none. `to` may be `inf`"},
	{"product", "i, from, to, factor", "the product, likewise; 1 if there are none"},
	{"integral", "x, from, to, f", "the integral of f over x; either end may be infinite or singular"},
	{"root", "x, from, to, f", "the x between the ends at which f changes sign"},
	{"if", "condition, then, otherwise", "one of two values; only that one is computed"},
	{"chance", "p", "true with probability p; only where a described system may draw"},
}

var binders = map[string]Op{"sum": Sum, "product": Product, "integral": Integral, "root": Root}

func isBinder(name string) bool { return binders[strings.ToLower(name)].binds() }

// Functions lists our functions.
func Functions() []Function {
	all := slices.Clone(forms)
	for _, f := range special.Functions {
		all = append(all, Function{f.Name, f.Arguments, f.Meaning})
	}
	return all
}

var (
	ourFunctions = Functions()
	power        = specialFunction("pow")
)

func specialFunction(name string) *special.Function {
	return &special.Functions[slices.IndexFunc(special.Functions, func(f special.Function) bool { return f.Name == name })]
}

func (p position) calling(f *special.Function, args ...*Expr) *Expr {
	return node(Expr{position: p, Op: Apply, Type: number, Detail: &Detail{function: f}}, args...)
}

// findFunction returns the function that a name means, and its definition if it is the user's.
func (c checker) findFunction(text string) (f Function, d *Definition, names []string) {
	var own []*Definition
	for i, d := range c.Definitions {
		if d.Parameters != nil {
			own, names = append(own, &c.Definitions[i]), append(names, d.Name.Text)
		}
	}
	for _, f := range ourFunctions {
		names = append(names, f.Name)
	}
	switch i, _ := Find(text, names); {
	case i < 0:
		return f, nil, names
	case i >= len(own):
		return ourFunctions[i-len(own)], nil, names
	default:
		var arguments []string
		for _, p := range own[i].Parameters {
			arguments = append(arguments, p.Text)
		}
		return Function{Name: names[i], Arguments: strings.Join(arguments, ", ")}, own[i], names
	}
}

func (c checker) usage(name string) (string, bool) {
	f, _, _ := c.findFunction(name)
	return f.Usage(), f.Name != ""
}

func (c checker) call(n *Node) *Expr {
	f, definition, names := c.findFunction(n.Text)
	listed, open := strings.CutSuffix(f.Arguments, ", …")
	wanted := strings.Count(listed, ",") + 1
	if f.Name == "" || len(n.Args) < wanted || len(n.Args) > wanted && !open {
		c.refuseCall(n, f, names)
	}
	switch {
	case definition != nil:
		return c.callDefinition(n, definition, n.Args)
	case isBinder(f.Name):
		if n.Args[0].Kind != NameNode {
			n.Args[0].refuse("%s starts with the name of its index: %s", f.Name, f.Usage())
		}
		return node(Expr{position: n.position, Op: binders[f.Name], Type: number, Slot: len(c.locals)},
			c.number(n.Args[1]), c.number(n.Args[2]), c.binding(n.Args[0].Text, number).number(n.Args[3]))
	case f.Name == "if":
		return c.conditional(n)
	case f.Name == "chance":
		if c.Laws != LawsAreDraws {
			n.refuse("chance is a draw, and so serves only in after, then, per and a first value; " +
				"for its mean write the probability itself")
		}
		return n.apply(Chance, condition, c.number(n.Args[0]))
	}
	return n.calling(specialFunction(f.Name), c.numbers(n.Args)...)
}

func (c checker) refuseCall(n *Node, f Function, names []string) {
	if family, err := laws.FindFamily(n.Text); err == nil {
		n.refuse("the arguments of a law must be named, because shape, scale and rate get mixed up: %s", family.Usage())
	}
	if f.Name != "" {
		n.refuse("it gives %s %s; write %s", f.Name, words.Count(len(n.Args), "argument"), f.Usage())
	}
	for m := range c.meanings {
		if m.name == n.Text {
			n.refuse("%s is not a function; write a product as a * b, and an index in [ ]", words.Quote(n.Text))
		}
	}
	n.refuse("%s is not a function; %s", words.Quote(n.Text), words.Suggest(n.Text, names))
}

// An instance is a definition, checked for one context and one list of argument types.
type instance struct {
	*Definition
	body      *Expr // nil while it is being checked
	recursive bool
}

type instanceKey struct {
	*Definition
	variables int
	steady    bool
	types     string
}

func (c checker) callDefinition(n *Node, d *Definition, arguments []*Node) *Expr {
	inner := checker{Program: c.Program, Context: Context{Variables: c.Variables, Steady: c.Steady, Why: c.Why}}
	args, types := make([]*Expr, len(arguments)), ""
	for i, argument := range arguments {
		name := d.Parameters[i].Text
		args[i] = c.argument(argument, c.holdsLaw(name, d.Body, nil))
		inner = inner.binding(name, args[i].Type)
		types += fmt.Sprint(args[i].Type)
	}
	key := instanceKey{d, c.Variables, c.Steady, types}
	callee := c.instances[key]
	switch {
	case callee == nil:
		callee = &instance{Definition: d}
		c.instances[key] = callee
		defer func() {
			if callee.body == nil { // it was refused
				clear(c.instances)
			}
		}()
		callee.body = inner.value(d.Body)
	case callee.body == nil && d.Parameters == nil:
		n.refuse("%s needs itself; only a function with arguments may call itself", d.Name.Text)
	case callee.body == nil:
		callee.recursive = true
	}
	t := number
	if callee.body != nil {
		t = callee.body.Type
	}
	return node(Expr{position: n.position, Op: Call, Type: t, Detail: &Detail{callee: callee}}, args...)
}

// CheckDefinitions refuses a mistake in any definition, whether it is used or not.
// Parameters that have no value yet, and arguments, may be anything.
func (p *Program) CheckDefinitions() error {
	lenient := NewProgram(p.Scope, p.budget)
	lenient.lenient = true
	for i, d := range p.Definitions {
		if slices.ContainsFunc(p.Parameters, func(other Parameter) bool { return other.Name == d.Name.Text }) ||
			slices.ContainsFunc(p.Definitions[:i], func(other Definition) bool { return other.Name.Text == d.Name.Text }) {
			return d.Name.errorf("%s is already a parameter or a definition; each needs a name of its own", d.Name.Text)
		}
	}
	for i := range p.Definitions {
		if err := lenient.checkDefinition(&p.Definitions[i]); err != nil {
			return err
		}
	}
	return nil
}

func (p *Program) checkDefinition(d *Definition) (err error) {
	defer catch(&err)
	arguments := make([]*Node, len(d.Parameters))
	for i, parameter := range d.Parameters {
		arguments[i] = &Node{position: parameter.position, Kind: NumberNode}
	}
	checker{Program: p, Context: Context{Variables: len(p.Variables)}}.callDefinition(d.Name, d, arguments)
	return nil
}
