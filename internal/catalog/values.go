package catalog

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

var infinity = math.Inf(1)

// A value is that of one parameter.
type value struct {
	set       bool
	number    float64
	condition bool       // the number was typed as true or false
	word      string     // for a Choice
	law       *laws.Spec // for a law that is no bare number
	items     []value    // for a list
}

func (p Parameter) parse(text string) (value, error) {
	switch p.Kind {
	case Choice:
		i := words.Find(text, p.Choices)
		if i < 0 {
			return value{}, errors.New(words.Suggest(text, p.Choices))
		}
		return value{set: true, word: p.Choices[i]}, nil
	case Count:
		n, err := words.ParseCount(text)
		return value{set: err == nil, number: float64(n)}, err
	case Any, Switch, List:
		if inner, isList := strings.CutPrefix(words.Plain(text), "["); isList {
			return parseList(inner)
		}
		if p.Kind == List {
			return value{}, errors.New("it must be a list, such as [1, 2, 3]")
		}
		return parseAny(text)
	}
	return parseNumber(text, p.Kind == Law)
}

func parseNumber(text string, orLaw bool) (value, error) {
	x, err := words.ParseNumber(text)
	if err == nil || !orLaw || strings.Trim(text, "0123456789,. ") == "" {
		return value{set: err == nil, number: x}, err
	}
	law, err := laws.Parse(text)
	return value{set: err == nil, law: &law}, err
}

func parseAny(text string) (value, error) {
	if i := words.Find(text, []string{"false", "true"}); i >= 0 {
		return value{set: true, number: float64(i), condition: true}, nil
	}
	if words.Find(text, []string{"inf", "+inf", ".inf", "∞"}) >= 0 { // a delay that never ends
		return value{set: true, number: infinity}, nil
	}
	v, err := parseNumber(text, true)
	if name, _, _ := strings.Cut(text, "("); err != nil && !errors.Is(err, words.ErrTwoReadings) &&
		(name == text || strings.ContainsAny(name, "*/^+")) {
		err = errors.New("it must be a number, true, false, a law such as gamma(shape=3, scale=3), or a list; " +
			"a formula goes under define")
	}
	return v, err
}

// parseList reads what follows a list's opening bracket.
func parseList(text string) (value, error) {
	text, closed := strings.CutSuffix(text, "]")
	if !closed || strings.TrimSpace(text) == "" {
		return value{}, errors.New("a list holds one number or law or more, as in [1, 2, 3]")
	}
	list, start, depth := value{set: true}, 0, 0
	for i, r := range text + "," {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && (depth == 0 || i == len(text)):
			item, err := parseAny(strings.TrimSpace(text[start:i]))
			if err != nil {
				member := words.Quote(strings.TrimSpace(text[start:i]))
				return value{}, fmt.Errorf("its member %d is %s, and %w", len(list.items)+1, member, err)
			}
			list.items, start = append(list.items, item), i+1
		}
	}
	return list, nil
}

func (v value) withArgument(parameter, argument, text string) (value, error) {
	if v.law == nil {
		return v, fmt.Errorf("%s must first be given as a law, such as gamma(shape=3, scale=3)", parameter)
	}
	x, err := words.ParseNumber(text)
	if err != nil {
		return v, err
	}
	law, err := v.law.With(argument, x)
	return value{set: true, law: &law}, err
}

func (v value) String() string {
	switch {
	case !v.set:
		return ""
	case v.items != nil:
		return "[" + strings.Join(names(v.items, value.String), ", ") + "]"
	case v.law != nil:
		return v.law.String()
	case v.word != "":
		return v.word
	case v.condition:
		return fmt.Sprint(v.number != 0)
	case v.number == infinity:
		return "inf"
	}
	return words.Exact(v.number)
}
