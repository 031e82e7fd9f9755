// Package catalog describes each model once: its parameters, quantities,
// formulas and sources. Parsing, help, completions, the JSON schema and the
// reference pages all derive from it.
package catalog

import (
	"fmt"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Model is one entry of the catalog.
type Model struct {
	Name       string      `json:"name"`
	Summary    string      `json:"summary"`
	Source     string      `json:"source"`
	Parameters []Parameter `json:"parameters"`
	Quantities []Quantity  `json:"quantities"`
	// Example holds name=value pairs that are enough for every quantity.
	Example []string `json:"-"`
	build   func(*reader) model.System
}

// A Kind is the type of a parameter's value.
type Kind int

// The kinds.
const (
	Positive    Kind = iota // a number above 0, or from 0, with no unit or that of a rate
	Time                    // a number in the user's unit of time
	Probability             // a number from 0 to 1
	Real                    // a number of either sign
	Count                   // a whole number
	Law                     // a law, or a bare number for a constant
	Choice                  // one of Choices
)

// A Parameter describes one input of a model.
type Parameter struct {
	Name    string   `json:"name"`
	Kind    Kind     `json:"-"`
	Meaning string   `json:"meaning"`
	Default string   `json:"default,omitzero"` // as typed; empty if there is none
	Choices []string `json:"choices,omitempty"`
}

// Accepts says in a few words what values the parameter takes.
func (p Parameter) Accepts() string {
	text := map[Kind]string{
		Positive: "number", Real: "number", Time: "time", Probability: "0 to 1", Count: "count", Law: "law or time",
		Choice: strings.Join(p.Choices, ", "),
	}[p.Kind]
	if p.Default != "" {
		text += "; default " + p.Default
	}
	return text
}

// A Direction says which way a quantity is better.
type Direction int

// The directions.
const (
	Neither Direction = iota
	Higher
	Lower
)

// A Quantity describes one output of a model.
type Quantity struct {
	Name        model.Quantity `json:"name"`
	Meaning     string         `json:"meaning"`
	Probability bool           `json:"probability"`
	Better      Direction      `json:"-"`
	// Formulas starts with the exact one.
	Formulas []Formula `json:"formulas"`
}

// A Formula describes one way to compute a quantity.
type Formula struct {
	Name   analytic.Formula `json:"name"`
	Source string           `json:"source"`
}

func names[T, N any](items []T, name func(T) N) []N {
	all := make([]N, len(items))
	for i, item := range items {
		all[i] = name(item)
	}
	return all
}

// find returns the item that a typed name means, or an error with a suggestion.
func find[T any, N ~string](items []T, all []N, text, what string) (T, error) {
	if i := words.Find(text, all); i >= 0 {
		return items[i], nil
	}
	var none T
	return none, fmt.Errorf("%s is not %s; %s", words.Quote(text), what, words.Suggest(text, all))
}

// ModelNames lists the models.
func ModelNames() []string { return names(Models, func(m *Model) string { return m.Name }) }

// FindModel returns the model of that name.
func FindModel(name string) (*Model, error) { return find(Models, ModelNames(), name, "a model") }

// ExampleCommand returns a command that evaluates the model's first quantity.
func (m *Model) ExampleCommand() string {
	command := []string{"mcvalidate eval", m.Name, string(m.Quantities[0].Name)}
	for _, pair := range m.Example {
		if strings.Contains(pair, "(") {
			pair = "'" + pair + "'"
		}
		command = append(command, pair)
	}
	return strings.Join(command, " ")
}

// ParameterNames lists the model's parameters.
func (m *Model) ParameterNames() []string {
	return names(m.Parameters, func(p Parameter) string { return p.Name })
}

// Parameter returns the parameter of that name, which has no dot.
func (m *Model) Parameter(name string) (Parameter, error) {
	return find(m.Parameters, m.ParameterNames(), name, "a parameter of "+m.Name)
}

// QuantityNames lists the model's quantities.
func (m *Model) QuantityNames() []model.Quantity {
	return names(m.Quantities, func(q Quantity) model.Quantity { return q.Name })
}

// Quantity returns the quantity of that name.
func (m *Model) Quantity(name string) (Quantity, error) {
	return find(m.Quantities, m.QuantityNames(), name, "a quantity of "+m.Name)
}

// FormulaNames lists the quantity's formulas.
func (q Quantity) FormulaNames() []analytic.Formula {
	return names(q.Formulas, func(f Formula) analytic.Formula { return f.Name })
}

// Formula returns the formula of that name.
func (q Quantity) Formula(name string) (Formula, error) {
	return find(q.Formulas, q.FormulaNames(), name, "a formula for "+string(q.Name))
}

// Range returns the values that the quantity can take with these parameters.
func (q Quantity) Range(p Parameters) compare.Range {
	r := compare.Range{High: math.Inf(1), Probability: q.Probability}
	// The instant clock can charge more repair time than a period holds.
	overdrawn := p.Text("clock") == string(model.Instant)
	switch {
	case overdrawn && q.Name == model.Availability:
		r.Low, r.High = math.Inf(-1), 1
	case q.Probability && !overdrawn:
		r.High = 1
	case q.Name == model.LastRepair:
		if repair, constant := p.Law("repair_time").(model.Constant); constant {
			r.High = float64(repair)
		}
	}
	return r
}
