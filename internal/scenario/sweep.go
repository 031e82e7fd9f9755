package scenario

import (
	"errors"
	"math"
	"math/big"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An axis is one direction of a check's grid: a key of its sweep, or its table.
// Its rows are made on demand, so that points are counted before any exists.
type axis struct {
	place
	names []string
	rows  int
	row   func(i int) []setting
}

func (l *loader) sweep(m *catalog.Model, f field) []axis {
	var axes []axis
	for _, swept := range l.fields(f, speller(m)) {
		a := axis{place: swept.place, names: []string{swept.key}}
		if swept.value.shape == mapping {
			var value func(int) float64
			a.rows, value = l.numberRange(swept)
			a.row = func(i int) []setting { return []setting{{swept.place, swept.key, words.Exact(value(i))}} }
		} else {
			values := l.valueList(swept, takesList(m, swept.key))
			a.rows, a.row = len(values), func(i int) []setting { return values[i : i+1] }
		}
		axes = append(axes, a)
	}
	return axes
}

func (l *loader) valueList(f field, ofLists bool) []setting {
	var values []setting
	f.doubtSeveral()
	for _, item := range f.each() {
		if ofLists && item.value.shape == list || l.add(item.need(scalar)) {
			values = append(values, setting{item.place, item.key, item.value.written()})
		}
	}
	if f.value.shape == list && len(f.value.items) == 0 {
		l.add(f.errorf("%s is an empty list; it needs a value or more", f.key))
	}
	return values
}

// numberRange reads from and to, with a step or a number of points.
func (l *loader) numberRange(f field) (count int, value func(i int) float64) {
	before := l.found
	s := l.section(field{place: f.place, key: "a range", value: f.value}, rangeKeys)
	from, to := read(l, s["from"], words.ParseNumber), read(l, s["to"], words.ParseNumber)
	step, points := read(l, s["step"], words.ParseNumber), float64(read(l, s["points"], words.ParseCount))
	logarithmic := read(l, s["log"], parseSwitch)
	if s.has("step") {
		points = math.Floor((to-from)/step+1e-9) + 1
	}
	switch {
	case l.found > before:
	case !s.has("from") || !s.has("to") || s.has("step") == s.has("points"):
		l.add(f.errorf("the range of %s needs from, to, and either step or points", f.key))
	case logarithmic && (s.has("step") || from <= 0 || to <= 0):
		l.add(s["log"].refuse(errors.New("that needs points in place of step, and both ends above 0")))
	case s.has("step") && (step == 0 || (to-from)/step < 0):
		l.add(s["step"].refuse(errors.New("it must lead from " + words.Exact(from) + " to " + words.Exact(to))))
	case s.has("points") && points < 2 && (points == 0 || from != to):
		l.add(s["points"].refuse(errors.New("it must be 2 or more, to hold both ends")))
	case points > maxPoints:
		l.add(f.errorf("the range of %s has %s points; the limit is %d", f.key, words.Exact(points), maxPoints))
	case logarithmic:
		return int(points), geometric(from, to, int(points))
	case s.has("step"):
		return int(points), arithmetic(from, decimal(step))
	default:
		span := new(big.Rat).Sub(decimal(to), decimal(from))
		return int(points), arithmetic(from, span.Quo(span, big.NewRat(max(int64(points)-1, 1), 1)))
	}
	return 0, nil
}

func parseSwitch(text string) (bool, error) {
	i := words.Find(text, []string{"false", "true", "no", "yes", "off", "on"})
	if i < 0 {
		return false, errors.New("it must be true or false")
	}
	return i%2 == 1, nil
}

// decimal is x as it was typed: 1/10, not the float64 nearest to it.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(words.Exact(x)) // every finite number parses
	return r
}

// arithmetic steps in exact fractions, so that three steps of 0.1 make 0.3.
// The rounding is for steps such as 1/3, which no decimal holds.
func arithmetic(from float64, step *big.Rat) func(int) float64 {
	first := decimal(from)
	return func(i int) float64 {
		x := big.NewRat(int64(i), 1)
		value, _ := x.Add(first, x.Mul(x, step)).Float64()
		return words.Rounded(value, 15)
	}
}

// geometric rounds away the last digits, in which processors' logarithms differ.
func geometric(from, to float64, points int) func(int) float64 {
	return func(i int) float64 {
		switch i {
		case 0:
			return from
		case points - 1:
			return to
		}
		share := float64(i) / float64(points-1)
		return words.Rounded(math.Exp((1-share)*math.Log(from)+share*math.Log(to)), 10)
	}
}
