package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A ParameterError names a parameter, its value and the rule that it breaks.
type ParameterError struct {
	Name  string // as in a scenario, such as "lifetime.shape"
	Value string // "missing" if it was not given
	Rule  string
}

func (e *ParameterError) Error() string {
	return fmt.Sprintf("%s is %s; %s", e.Name, e.Value, e.Rule)
}

func require[T any](holds bool, name string, value T, rule string) error {
	if holds {
		return nil
	}
	return &ParameterError{name, fmt.Sprint(value), rule}
}

func present(given bool, name, rule string) error { return require(given, name, "missing", rule) }

// when applies a rule only if the condition holds.
func when(condition bool, err error) error {
	if condition {
		return err
	}
	return nil
}

// largest keeps products of a few parameters inside the range of float64.
const largest = 1e100

// narrowest is the least spread of a time, as a share of its size. Less would be lost in rounding.
const narrowest = 1e-6

func notNegative(name string, x float64) error {
	if !(x >= 0) {
		return require(false, name, x, "it must be 0 or more")
	}
	return require(x <= largest, name, x, "it must be at most 1e100")
}

func positive(name string, x float64) error {
	if !(x > 0) {
		return require(false, name, x, "it must be above 0")
	}
	return notNegative(name, x)
}

func within[T int | float64](name string, x, low, high T) error {
	if x >= low && x <= high {
		return nil
	}
	if low > 0 && x <= 0 {
		return require(false, name, x, "it must be above 0")
	}
	return require(false, name, x, fmt.Sprintf("it must be from %v to %v", low, high))
}

func oneOf[T ~string](name string, word T, words ...T) error {
	names := make([]string, len(words))
	for i, w := range words {
		names[i] = string(w)
	}
	rule := "it must be one of " + strings.Join(names, ", ")
	if word == "" {
		return present(false, name, rule)
	}
	return require(slices.Contains(words, word), name, word, rule)
}

// duration checks a law under the name of the parameter that holds it.
func duration(name string, law Law) error {
	if law == nil {
		return present(false, name, "it must be a number or a law")
	}
	err := law.Validate()
	if r, ok := law.(restricted); ok {
		err = cmp.Or(err, r.validateAsTime())
	}
	if broken, ok := errors.AsType[*ParameterError](err); ok {
		broken.Name = strings.TrimSuffix(name+"."+broken.Name, ".")
	}
	if err != nil {
		return err
	}
	median := Median(law)
	return require(law == Constant(0) || median >= 1/largest && median <= largest && !math.IsNaN(median),
		name, law, "its median must be from 1e-100 to 1e100")
}

func lifetime(name string, law Law) error {
	if err := duration(name, law); err != nil {
		return err
	}
	return require(law != Constant(0), name, law, "it must be above 0")
}

// hazard checks a law whose hazard a system follows from age to age.
func hazard(name string, law Law) error {
	if hasAtoms(law) {
		return require(false, name, law, "this model needs a law with a hazard, such as weibull(shape=2, scale=10)")
	}
	err := duration(name, law)
	w, shifted := law.(ShiftedWeibull)
	if err != nil || !shifted {
		return err
	}
	// An age cannot tell how much of the hazard within one float of the location is used up.
	const mostUnseen = 1e-6
	unseen := w.CumulativeHazard(math.Nextafter(w.Location, largest))
	return require(unseen <= mostUnseen || w.Location == 0, name+".shape", w.Shape,
		"with a location this model needs about 0.4 or more, or failures fall within rounding of the location")
}

// before checks that a time, which a system's age can reach, lies before the end of a bounded law.
func before(name string, time float64, lawName string, law Law, reason string) error {
	end := math.Inf(1)
	if confined, ok := law.(Confined); ok {
		_, end = confined.Support()
	}
	if time < end {
		return nil
	}
	return require(false, name, time, fmt.Sprintf("it must be below %s.high, which is %v, %s", lawName, end, reason))
}
