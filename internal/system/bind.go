package system

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A System is a description that has been checked for one setting of its parameters.
type System struct {
	description *Description
	whole       Instance   // less a quantity
	quantities  []quantity // in the description's order
	steps       int
	dials       []dial
	// Scope is what a claim about the system may read, and may be told that it cannot.
	Scope lang.Scope
}

// A binder makes a System. Its methods panic with a mistake, which Bind returns.
type binder struct {
	*lang.Program
	*System
}

// Bind checks a whole description, given a scope with its parameters and definitions.
func Bind(ctx context.Context, d *Description, scope lang.Scope) (_ *System, err error) {
	defer bail.Catch(&err)
	scope = Declare(d, scope)
	b := binder{lang.NewProgram(scope, lang.NewBudget(ctx)), &System{description: d, Scope: scope}}
	b.whole = Instance{Variables: scope.Variables, Words: scope.Words, Slots: 1, Convolutions: scope.Convolutions}
	b.checkNames()
	b.markFlows()
	for i, declaration := range d.State {
		b.declare(i+1, declaration)
	}
	bail.If(b.CheckDefinitions())
	b.bindFlows()
	b.bindEvents()
	for i := range d.Quantities {
		b.quantities = append(b.quantities, b.bindQuantity(&d.Quantities[i]))
	}
	for i := range d.Quantities {
		b.bindOver(i)
	}
	b.connectDials()
	return b.System, nil
}

// Declare adds the names of a description's variables and words to a scope.
func Declare(d *Description, scope lang.Scope) lang.Scope {
	scope.Variables, scope.Words = []*lang.Variable{{Name: lang.Now, Size: 1, Flows: true}}, nil
	for _, declaration := range d.State {
		v := &lang.Variable{Name: declaration.Name.Text, Array: declaration.Index != nil, Size: 1}
		for _, word := range declaration.Words {
			v.Type = lang.Type{Kind: lang.WordKind, Words: append(v.Type.Words, word.Text)}
			if !slices.Contains(scope.Words, word.Text) {
				scope.Words = append(scope.Words, word.Text)
			}
		}
		scope.Variables = append(scope.Variables, v)
	}
	return scope
}

func (b binder) checkNames() {
	const word = "a word"
	roles := map[string]string{}
	for _, p := range b.Parameters {
		roles[p.Name] = "a parameter"
	}
	for _, d := range b.Definitions {
		roles[d.Name.Text] = "a definition"
	}
	claim := func(name *lang.Node, role string) {
		if other := roles[name.Text]; other != "" && (role != word || other != word) {
			bail.If(name.Errorf("%s is already %s; parameters, definitions, variables and words each need a name of their own",
				name.Text, other))
		}
		roles[name.Text] = role
	}
	for _, declaration := range b.description.State {
		claim(declaration.Name, "a variable")
		for i, w := range declaration.Words {
			claim(w, word)
			if slices.ContainsFunc(declaration.Words[:i], func(earlier *lang.Node) bool { return earlier.Text == w.Text }) {
				bail.If(w.Errorf("%s lists the word %s twice", declaration.Name.Text, w.Text))
			}
		}
	}
}

// find returns the place of the name that a node means.
func find(name *lang.Node, names []string, what string) int {
	i, rivals := lang.Find(name.Text, names)
	switch {
	case rivals != nil:
		bail.If(name.Errorf("%s could be %s; type it as it was named", words.Quote(name.Text), strings.Join(rivals, " or ")))
	case i < 0 && len(names) == 0:
		bail.If(name.Errorf("%s is not %s; there are none", words.Quote(name.Text), what))
	case i < 0:
		bail.If(name.Errorf("%s is not %s; %s", words.Quote(name.Text), what, words.Suggest(name.Text, names)))
	}
	return i
}

func (b binder) flowing(f Flow) *lang.Variable {
	names := make([]string, len(b.description.State))
	for i, declaration := range b.description.State {
		names[i] = declaration.Name.Text
	}
	return b.Variables[1+find(f.Name, names, "a variable under state")]
}

func (b binder) markFlows() {
	for _, f := range b.description.Flows {
		b.flowing(f).Flows = true
	}
}

// known computes a size, a bound of an event's "for", or an "at".
func (b binder) known(n *lang.Node) float64 {
	x := bail.Must(b.Evaluate(n, lang.Context{Why: "sizes, an event's for and at read parameters alone"})).Value
	if math.IsNaN(x) {
		bail.If(n.Source().Errorf("it came out as NaN"))
	}
	return x
}

func (b binder) wholeNumber(n *lang.Node, least, most int) int {
	x := b.known(n)
	place, ok := lang.Place(x, least, most-least+1)
	if !ok {
		bail.If(n.Errorf("it comes to %s; it must be a whole number from %d to the limit of %d", words.Exact(x), least, most))
	}
	return least + place
}

// declare lays out the variable at that place in the scope, and gives it its first value.
func (b binder) declare(place int, d Declaration) {
	v := b.Variables[place]
	if v.Array {
		v.Size = b.wholeNumber(d.Index, 0, MaxSlots)
	}
	v.Slot = b.whole.Slots
	b.whole.Slots += v.Size
	if b.whole.Slots > MaxSlots+1 {
		bail.If(d.Name.Errorf("with it the state passes the limit of %d variables and members of arrays", MaxSlots))
	}
	const member = " " // a name that nobody can type
	context := lang.Context{
		Variables: place,
		Why:       "a first value reads only the variables above it",
		Laws:      lang.LawsAreDraws,
		Indices:   []string{member},
	}
	first := d.First
	if first == nil {
		first = d.Words[0]
	} else if v.Array && b.isListFor(v, first) {
		first = first.Indexed(member)
	}
	value := bail.Must(b.Check(first, context))
	if d.First != nil {
		v.Type = value.Type
	}
	if v.Flows && v.Type.Kind != lang.NumberKind {
		bail.If(d.Name.Errorf("%s has a flow, so it must start as a number", v.Name))
	}
	for i := range v.Size {
		own := bail.Must(b.Specialize(value, []*lang.Expr{lang.Number(float64(i + 1))}))
		b.whole.First = append(b.whole.First, Step{Kind: Assign, Target: d.Name.Load(v, i), Value: own})
	}
}

// isListFor reports whether an array's first value names a list, which then needs an item for each member.
func (b binder) isListFor(v *lang.Variable, n *lang.Node) bool {
	i := slices.IndexFunc(b.Parameters, func(p lang.Parameter) bool { return p.Name == n.Text && p.Kind == lang.ListKind })
	if n.Kind != lang.NameNode || i < 0 {
		return false
	}
	if items := len(b.Parameters[i].Items); items != v.Size {
		bail.If(n.Errorf("the list has a length of %d, and %s one of %d; they must be the same", items, v.Name, v.Size))
	}
	return true
}

// context is where an expression of the model stands.
func (b binder) context(indices ...string) lang.Context {
	return lang.Context{Variables: len(b.Variables), Indices: indices}
}

func steady(c lang.Context) lang.Context {
	c.Steady, c.Why = true, "a flow or a speed may not read what flows, so that all moves in straight lines"
	return c
}

func drawing(c lang.Context) lang.Context {
	c.Laws = lang.LawsAreDraws
	return c
}

func (b binder) bindFlows() {
	given := make([]bool, b.whole.Slots)
	for _, f := range b.description.Flows {
		v, index := b.flowing(f), ""
		first, last := 1, v.Size
		switch {
		case f.Parameters != nil || f.Index != nil && !v.Array:
			bail.If(f.Name.Errorf("only an array takes an index, and that in [ ]"))
		case f.Index != nil && f.Index.Kind == lang.NameNode:
			index = f.Index.Text
		case f.Index != nil:
			first = b.wholeNumber(f.Index, 1, v.Size)
			last = first
		}
		rate := bail.Must(b.Number(f.Rate, steady(b.context(index))))
		for i := first; i <= last; i++ {
			slot := v.Slot + i - 1
			if given[slot] {
				bail.If(f.Name.Errorf("%s is given two flows", v.MemberName(slot)))
			}
			given[slot] = true
			indices := []*lang.Expr{lang.Number(float64(i))}
			b.whole.Flows = append(b.whole.Flows, FlowRate{slot, bail.Must(b.Specialize(rate, indices))})
		}
	}
}
