package lang

import (
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Scope holds what the names in an expression may mean.
type Scope struct {
	Parameters  []Parameter
	Definitions []Definition
	// Variables and Words are those of a described system. A word's value is its place in Words.
	Variables    []*Variable
	Words        []string
	Convolutions Convolutions
}

// Convolutions gives the law of a sum of draws. It is handed in from above,
// because the simulator must not import the formulas.
type Convolutions interface {
	SumCDF(law model.Law, n, t float64) (numeric.Bounded, error)
	Renewal(law model.Law, t float64) (numeric.Bounded, error)
}

// A Parameter is a name with its value at one point.
type Parameter struct {
	Name string
	Value
	// Unusable, unless empty, says why an expression may not read it.
	Unusable string
	// Arguments of a law stand by themselves, so that one may be usable where the law is not, or the reverse.
	Arguments []Parameter
}

// A Value is a number, a condition, a law or a list.
type Value struct {
	Kind   Kind
	Number float64
	Law    *Law
	Items  []Value
}

// A Law is a law with the arguments that it was typed with, if any.
type Law struct {
	model.Law
	Spec *laws.Spec
}

// AsLaw returns a law, or the constant law of a number.
func (v Value) AsLaw() *Law {
	if v.Law != nil {
		return v.Law
	}
	return &Law{Law: model.Constant(v.Number)}
}

// A Kind is a type of value.
type Kind int

// The kinds.
const (
	NumberKind Kind = iota
	ConditionKind
	WordKind
	LawKind
	ListKind
)

// A Type is a kind, with the words that a value of WordKind may be.
type Type struct {
	Kind  Kind
	Words []string
}

// A Variable is a part of a described system's state.
type Variable struct {
	Name  string
	Type  Type
	Array bool
	Size  int // 1 unless it is an array
	Slot  int // of its first member in the state
	Flows bool
}

// Now is the name of the time, which is the first variable of every system.
const Now = "now"

// A Definition names an expression or a function.
type Definition struct {
	Head
	Body *Node
}

// Define reads a definition.
func Define(head, body Source) (d Definition, err error) {
	if d.Head, err = ParseHead(head); err != nil {
		return d, err
	}
	if d.Index != nil {
		return d, d.Index.errorf("a definition takes its arguments in ( ), as in %s(i)", d.Name.Text)
	}
	for i, p := range d.Parameters {
		if slices.ContainsFunc(d.Parameters[:i], func(earlier *Node) bool { return earlier.Text == p.Text }) {
			return d, p.errorf("it has two arguments named %s", p.Text)
		}
	}
	body.Role = d.Name.Text
	d.Body, err = Parse(body)
	return d, err
}

// Find returns the place of the name that a text means: the first that is as
// typed, or else the only one that fits when letter case is ignored. It
// returns −1 if there is none, with those that fit if there are several.
func Find(text string, names []string) (place int, rivals []string) {
	if i := slices.Index(names, text); i >= 0 {
		return i, nil
	}
	for _, name := range names {
		if strings.EqualFold(name, text) && !slices.Contains(rivals, name) {
			rivals = append(rivals, name)
		}
	}
	if len(rivals) == 1 {
		return slices.Index(names, rivals[0]), nil
	}
	return -1, rivals
}
