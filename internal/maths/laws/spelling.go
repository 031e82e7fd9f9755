package laws

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Spec is a law as it was typed. It may lack arguments, which a sweep or
// a fit then supplies.
type Spec struct {
	Family *Family
	Form   Form
	Values []float64 // one for each of the form's arguments
	Given  []bool
}

var (
	lawSyntax     = regexp.MustCompile(`^([\pL][\pL_ -]*?)\s*(?:\((.*)\))?$`)
	argumentStart = regexp.MustCompile(`(?:^|[,;\s])\s*([\pL]\w*)\s*[=:]`)
)

// Parse reads a law such as "gamma(shape=3, scale=3)". Its error is the broken rule.
func Parse(text string) (Spec, error) {
	parts := lawSyntax.FindStringSubmatch(strings.Trim(words.Plain(text), `"'`))
	if parts == nil {
		return Spec{}, errors.New("it must be a number or a law such as gamma(shape=3, scale=3); " +
			"inside { } or [ ] a law needs quotes")
	}
	family, err := FindFamily(parts[1])
	if err != nil {
		return Spec{}, err
	}
	spec := family.blank(family.Forms[0])
	list := strings.TrimSpace(parts[2])
	starts := argumentStart.FindAllStringSubmatchIndex(list, -1)
	if list != "" && (len(starts) == 0 || starts[0][0] > 0) {
		return Spec{}, fmt.Errorf("its arguments must be named, because shape, scale and rate get mixed up: %s",
			family.Usage())
	}
	for i, at := range starts {
		end := len(list)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		if spec, err = spec.add(list[at[2]:at[3]], strings.Trim(list[at[1]:end], ",; ")); err != nil {
			return Spec{}, err
		}
	}
	return spec, nil
}

func (f *Family) blank(form Form) Spec {
	return Spec{f, form, make([]float64, len(form.Arguments)), make([]bool, len(form.Arguments))}
}

// Spec returns the form that has just these arguments, in any order, with all of them given
// and 0. The value of arguments[i] belongs in spec.Values[places[i]].
func (f *Family) Spec(arguments []string) (spec Spec, places []int, err error) {
	spec = f.blank(f.Forms[0])
	for _, name := range arguments {
		spec, err = spec.addNumber(name, 0)
		if err != nil {
			return Spec{}, nil, err
		}
	}
	missing := slices.Index(spec.Given, false)
	if missing >= 0 {
		return Spec{}, nil, fmt.Errorf("its %s is missing; write %s", spec.Form.Arguments[missing], f.Usage())
	}
	for _, name := range arguments {
		places = append(places, words.Find(name, spec.Form.Arguments))
	}
	return spec, places, nil
}

func (s Spec) add(name, text string) (Spec, error) {
	x, err := words.ParseNumber(text)
	if err != nil {
		return s, fmt.Errorf("its %s is %s; %w", name, words.Quote(text), err)
	}
	return s.addNumber(name, x)
}

// addNumber sets an argument that must not replace another.
func (s Spec) addNumber(name string, x float64) (Spec, error) {
	next, i, err := s.with(name, x)
	if err == nil && i < len(s.Given) && s.Given[i] {
		err = fmt.Errorf("it gives %s after %s, which settles the same thing; write %s",
			name, s.Form.Arguments[i], s.Family.Usage())
	}
	return next, err
}

// With sets an argument. A rate replaces a scale, and so on.
func (s Spec) With(argument string, x float64) (Spec, error) {
	s, _, err := s.with(argument, x)
	return s, err
}

// with also returns the argument's place, which is the same in all forms that have it.
func (s Spec) with(typed string, x float64) (Spec, int, error) {
	all := s.Family.ArgumentNames()
	known, err := find(typed, all, "an argument of "+s.Family.Name)
	if err != nil {
		return s, 0, err
	}
	name, form := all[known], s.Form
	has := func(form Form) bool { return slices.Contains(form.Arguments, name) }
	if !has(form) {
		form = s.Family.Forms[slices.IndexFunc(s.Family.Forms, has)]
	}
	next, place := s.Family.blank(form), slices.Index(form.Arguments, name)
	for i, given := range s.Given {
		if given && i != place && s.Form.Arguments[i] != form.Arguments[i] {
			return s, 0, fmt.Errorf("%s does not go with %s; write %s", name, s.Form.Arguments[i], s.Family.Usage())
		}
	}
	copy(next.Values, s.Values)
	copy(next.Given, s.Given)
	next.Values[place], next.Given[place] = x, true
	return next, place, nil
}

// Law builds the law. Its error is a *model.ParameterError for an argument that is missing or
// breaks a rule, under the name of the parameter that holds the law and the argument as typed.
func (s Spec) Law(parameter string) (model.Law, error) {
	missing := slices.Index(s.Given, false)
	if missing >= 0 {
		return nil, &model.ParameterError{
			Name: dotted(parameter, s.Form.Arguments[missing]), Value: "missing", Rule: "write " + s.Family.Usage(),
		}
	}
	for i, name := range s.Form.Arguments {
		if slices.Contains(s.Form.positive, name) && !(s.Values[i] > 0) {
			return nil, s.refusal(parameter, i, "it must be above 0")
		}
	}
	law := s.Form.Build(s.Values)
	broken, ok := errors.AsType[*model.ParameterError](law.Validate())
	if !ok {
		return law, nil
	}
	if slices.Contains(s.Form.Arguments, broken.Name) {
		broken.Name = dotted(parameter, broken.Name)
		return nil, broken
	}
	// The law complains of what it made from the argument that was typed in that place.
	return nil, s.refusal(parameter, slices.Index(s.Family.Forms[0].Arguments, broken.Name),
		fmt.Sprintf("that makes its %s %s, and %s", broken.Name, broken.Value, broken.Rule))
}

func (s Spec) refusal(parameter string, argument int, rule string) error {
	return &model.ParameterError{
		Name: dotted(parameter, s.Form.Arguments[argument]), Value: words.Exact(s.Values[argument]), Rule: rule,
	}
}

// dotted names an argument. A law that is written out in an expression has no parameter.
func dotted(parameter, argument string) string {
	return strings.TrimPrefix(parameter+"."+argument, ".")
}

func (s Spec) String() string {
	var given []string
	for i, name := range s.Form.Arguments {
		if s.Given[i] {
			given = append(given, name+"="+words.Exact(s.Values[i]))
		}
	}
	return s.Family.Name + "(" + strings.Join(given, ", ") + ")"
}
