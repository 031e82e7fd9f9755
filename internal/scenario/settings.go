package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/model"
)

// A setting gives one parameter a value, and remembers where that was typed.
type setting struct {
	place
	name, text string
}

func (s setting) apply(p catalog.Parameters) (catalog.Parameters, error) {
	if len(s.text) > maxValueLength && !strings.HasPrefix(s.text, "[") {
		return p, s.errorf("%s is %s; it is longer than the limit of %d bytes", s.name, words.Quote(s.text), maxValueLength)
	}
	p, err := p.With(s.name, s.text)
	if err != nil {
		return p, s.errorf("%w", err)
	}
	return p, nil
}

func undotted(name string) string {
	base, _, _ := strings.Cut(name, ".")
	return base
}

// lawsFirst orders settings so that a law is there before its arguments are set.
func lawsFirst(settings []setting) []setting {
	slices.SortStableFunc(settings, func(a, b setting) int {
		return strings.Count(a.name, ".") - strings.Count(b.name, ".")
	})
	return settings
}

// blame puts an error on the line of the setting that it is about, the latest
// first. An error about none of them goes to the fallback.
func blame(err error, settings []setting, fallback place) error {
	if placeOf(err) != (place{}) {
		return err
	}
	if _, placed := errors.AsType[*lang.Error](err); placed {
		return err
	}
	if broken, ok := errors.AsType[*model.ParameterError](err); ok {
		for _, s := range slices.Backward(settings) {
			if s.name == broken.Name || s.name == undotted(broken.Name) || undotted(s.name) == broken.Name {
				return s.errorf("%w", err)
			}
		}
	}
	return fallback.errorf("%w", err)
}

// lawArguments lists the arguments of all laws.
func lawArguments() []string {
	var all []string
	for _, family := range laws.Families {
		all = append(all, family.ArgumentNames()...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// settableNames lists a model's parameters, and every dotted name that some law gives them.
func settableNames(m *catalog.Model) []string {
	var names []string
	for _, p := range m.Parameters {
		names = append(names, p.Name)
		if p.TakesLaw() {
			for _, argument := range lawArguments() {
				names = append(names, p.Name+"."+argument)
			}
		}
	}
	return names
}

// speller returns a function that gives a typed parameter its name in the catalog.
func speller(m *catalog.Model) func(string) (string, error) {
	return func(typed string) (string, error) {
		base, argument, dotted := strings.Cut(typed, ".")
		parameter, err := m.Parameter(base)
		if err != nil || !dotted {
			return parameter.Name, err
		}
		if !parameter.TakesLaw() {
			return "", fmt.Errorf("%s is not a parameter, because %s is no law", words.Quote(typed), parameter.Name)
		}
		all := lawArguments()
		i := words.Find(argument, all)
		if i < 0 {
			return "", fmt.Errorf("%s is not an argument of a law; %s", words.Quote(argument), words.Suggest(argument, all))
		}
		return parameter.Name + "." + all[i], nil
	}
}

func isContinuous(m *catalog.Model, name string) bool {
	parameter, err := m.Parameter(undotted(name))
	return err == nil && parameter.Continuous()
}

// A layer is parameters with the settings that made them.
type layer struct {
	parameters catalog.Parameters
	settings   []setting
}

// overlay applies a parameters key on top of a layer.
func (l *loader) overlay(under layer, f field) layer {
	var settings []setting
	for _, parameter := range l.fields(f, speller(under.parameters.Model)) {
		if s, ok := l.setting(parameter, takesList(under.parameters.Model, parameter.key)); ok {
			settings = append(settings, s)
		}
	}
	p := under.parameters
	for _, s := range lawsFirst(settings) {
		var err error
		p, err = s.apply(p)
		l.add(err)
	}
	return layer{p, slices.Concat(under.settings, settings)}
}

func takesList(m *catalog.Model, name string) bool {
	parameter, err := m.Parameter(name)
	return err == nil && parameter.Kind == catalog.List
}

func (l *loader) setting(f field, takesList bool) (setting, bool) {
	if takesList && f.value.shape == list {
		f.doubtSeveral()
		return setting{f.place, f.key, f.value.written()}, true
	}
	err := f.need(scalar)
	switch f.value.shape {
	case list:
		err = fmt.Errorf("%w, and several values go under a check's sweep", err)
	case mapping:
		err = fmt.Errorf("%w, such as 0.6 or gamma(shape=3, scale=3)", err)
	}
	return setting{f.place, f.key, f.value.text}, l.add(err)
}
