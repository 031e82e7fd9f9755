package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// Parameters holds values for some of a model's parameters. It is never
// changed in place. A name may be dotted, as in "lifetime.shape".
type Parameters struct {
	Model  *Model
	values []value // in the order of Model.Parameters
}

// Defaults returns the parameters that need not be given.
func (m *Model) Defaults() Parameters {
	p := Parameters{m, make([]value, len(m.Parameters))}
	for i, parameter := range m.Parameters {
		p.values[i], _ = parameter.parse(parameter.Default) // not set where there is no default
	}
	return p
}

// With returns the parameters with one of them set from typed text. A bad
// value gives a *model.ParameterError.
func (p Parameters) With(name, text string) (Parameters, error) {
	base, argument, dotted := strings.Cut(name, ".")
	parameter, err := p.Model.Parameter(base)
	if err != nil {
		return p, err
	}
	i := slices.Index(p.Model.ParameterNames(), parameter.Name)
	var v value
	if dotted {
		v, err = p.values[i].withArgument(parameter.Name, argument, text)
	} else {
		name = parameter.Name
		v, err = parameter.parse(text)
	}
	if err != nil {
		return p, &model.ParameterError{Name: words.Line(name), Value: words.Quote(text), Rule: err.Error()}
	}
	p.values = slices.Clone(p.values)
	p.values[i] = v
	return p, nil
}

// For returns those of the parameters that suit another model, as that model's.
func (p Parameters) For(m *Model) Parameters {
	carried := m.Defining(p.Model.Definitions).Defaults()
	for _, name := range p.Names() {
		carried, _ = carried.With(name, p.Text(name)) // unchanged if it does not suit
	}
	return carried
}

// WithNumber is [Parameters.With] for a number.
func (p Parameters) WithNumber(name string, x float64) (Parameters, error) {
	return p.With(name, words.Exact(x))
}

// WithPairs sets parameters from name=value texts, as on the command line.
func (p Parameters) WithPairs(pairs ...string) (Parameters, error) {
	var seen []string
	for _, pair := range pairs {
		name, text, ok := strings.Cut(pair, "=")
		if !ok || strings.ContainsAny(name, "()") || strings.Count(text, "(") != strings.Count(text, ")") {
			return p, fmt.Errorf("%s is not a name=value pair; put a law in quotes, as in 'lifetime=gamma(shape=3, scale=3)'",
				words.Quote(pair))
		}
		if slices.Contains(seen, p.Model.identify(name)) {
			return p, fmt.Errorf("%s is given twice; give it once", words.Quote(name))
		}
		seen = append(seen, p.Model.identify(name))
		var err error
		if p, err = p.With(name, text); err != nil {
			return p, err
		}
	}
	return p, nil
}

// identify gives all spellings of a possibly dotted name the same text.
func (m *Model) identify(typed string) string {
	base, argument, _ := strings.Cut(typed, ".")
	parameter, _ := m.Parameter(base) // With refuses an unknown one
	return parameter.Name + "." + strings.ToLower(strings.TrimSpace(argument))
}

func (p Parameters) value(name string) value {
	for i, parameter := range p.Model.Parameters {
		if parameter.Name == name {
			return p.values[i]
		}
	}
	return value{}
}

// Has reports whether an undotted parameter has a value.
func (p Parameters) Has(name string) bool { return p.value(name).set }

// Spec returns a law as it was typed, and false if the parameter holds none.
func (p Parameters) Spec(name string) (laws.Spec, bool) {
	if law := p.value(name).law; law != nil {
		return *law, true
	}
	return laws.Spec{}, false
}

// Law returns a parameter as a law, or nil if it is missing or incomplete.
func (p Parameters) Law(name string) model.Law {
	r := reader{Parameters: p}
	return r.law(name)
}

// Text returns a value in a form that [Parameters.With] reads back, or "" if it is not set.
func (p Parameters) Text(name string) string {
	if v := p.value(name); v.set {
		return v.String()
	}
	if x, ok := p.Number(name); ok {
		return words.Exact(x)
	}
	return ""
}

// Number returns a parameter as a number, and whether it is one. A law gives
// its mean, and a dotted name is a [laws.Property].
func (p Parameters) Number(name string) (float64, bool) {
	base, argument, dotted := strings.Cut(name, ".")
	v := p.value(base)
	if v.law == nil && !dotted {
		return v.number, v.set && v.word == "" && v.items == nil
	}
	if v.word != "" || v.items != nil {
		return 0, false
	}
	return laws.Property(p.Law(base), v.law, cmp.Or(argument, "mean"))
}

// Names lists the undotted parameters that have a value, in the catalog's order.
func (p Parameters) Names() []string {
	return slices.DeleteFunc(p.Model.ParameterNames(), func(name string) bool { return !p.Has(name) })
}

// String writes every value as name=value.
func (p Parameters) String() string {
	return strings.Join(names(p.Names(), func(name string) string { return name + "=" + p.Text(name) }), " ")
}

// Case checks the parameters for a quantity. A value that breaks a rule gives a *model.ParameterError.
func (p Parameters) Case(q Quantity) (Case, error) { return p.Model.newCase(p, q) }
