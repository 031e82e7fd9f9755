package system

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// This file classifies each clock once, so that no engine or estimator has to match expressions.

// A TimingKind says how a clock's time comes about.
type TimingKind int

// The kinds of timing.
const (
	Never        TimingKind = iota // its "when" is false, its rate 0 or its delay infinite
	Immediate                      // it has neither a delay nor a rate
	Fixed                          // a delay with no draw in it, which may read the state
	ScaledDraw                     // a delay that is one draw from a fixed law, times what the state gives
	GeneralDelay                   // any other delay
	SteadyRate                     // a rate that stays the same between events
	AgeHazard                      // a rate that is a multiple of a fixed law's hazard at a variable, or steady
	GeneralRate                    // any other rate
)

func (k TimingKind) String() string {
	return [...]string{
		"never", "immediate", "a fixed delay", "a draw from one law", "a general delay",
		"a steady rate", "the hazard of an age", "a general rate",
	}[k]
}

// A Timing is a clock's kind, with the parts that the kind has.
type Timing struct {
	Kind TimingKind
	// A delay of one draw is Scale times a draw from Law.
	Law   model.Law
	Scale *lang.Expr
	// Form is that of a rate.
	Form *RateForm
	// Shape is that of a GeneralRate, if it has one.
	Shape *Shape
}

// A RateForm is a rate taken apart, as far as its integral has a closed form. It is one of:
// Steady; Test with Then and Else; Scaling of Inner; the hazard of Law at Age; and, with no field set, any other.
type RateForm struct {
	Steady     *lang.Expr
	Test       *lang.Expr
	Then, Else *RateForm
	Scaling    lang.Scaling
	Inner      *RateForm
	Law, Age   *lang.Expr // the age moves in a straight line
}

func classify(c *Clock) (t Timing) {
	switch {
	case c.Rate != nil:
		switch t.Form = formOf(c.Rate); {
		case t.Form.Steady != nil:
			t.Kind = SteadyRate
		case t.Form.isAgeHazard():
			t.Kind = AgeHazard
		default:
			t.Kind, t.Shape = GeneralRate, shapeOf(c.Rate)
		}
	case c.After == nil:
		t.Kind = Immediate
	case !c.After.Has(lang.Random):
		t.Kind = Fixed
	default:
		t.Kind = GeneralDelay
		if t.Law, t.Scale = scaledDraw(c.After); t.Law != nil {
			t.Kind = ScaledDraw
		}
	}
	if c.When.Is(0) || c.Rate != nil && c.Rate.Is(0) {
		t.Kind = Never
	}
	return t
}

// scaledDraw takes apart a delay that is a multiple of one draw. For any other it returns no law.
func scaledDraw(delay *lang.Expr) (law model.Law, scale *lang.Expr) {
	if factor, scaling, ok := delay.Unscaled(lang.Random); ok {
		if law, scale = scaledDraw(factor); law != nil {
			return law, scaling.Of(scale)
		}
	}
	if delay.Op != lang.Draw || delay.Args[0].Has(lang.Random) {
		return nil, nil
	}
	if drawn := delay.Args[0]; drawn.Op == lang.FixedLaw {
		return drawn.Law.Law, lang.Number(1)
	}
	if standard, scaling, ok := delay.Args[0].ScaleFamily(); ok {
		return standard, scaling.Of(lang.Number(1))
	}
	return nil, nil
}

// exponentialRate returns the rate of a delay that is a fixed multiple of a draw from a fixed exponential law.
func exponentialRate(delay *lang.Expr) (rate float64, ok bool) {
	if delay == nil {
		return 0, false
	}
	if delay.Op == lang.Draw && delay.Args[0].Op == lang.FixedLaw {
		return laws.SteadyRate(delay.Args[0].Law.Law)
	}
	factor, scaling, ok := delay.Unscaled(lang.Random)
	if !ok || scaling.By.Op != lang.Constant || !(scaling.By.Value > 1e-100 && scaling.By.Value < 1e100) {
		return 0, false
	}
	rate, ok = exponentialRate(factor)
	if scaling.Divides {
		return rate * scaling.By.Value, ok
	}
	return rate / scaling.By.Value, ok
}

func formOf(rate *lang.Expr) *RateForm {
	if factor, scaling, ok := rate.Unscaled(lang.Flows); ok {
		return &RateForm{Scaling: scaling, Inner: formOf(factor)}
	}
	switch {
	case !rate.Has(lang.Flows):
		return &RateForm{Steady: rate}
	case rate.Op == lang.If:
		return &RateForm{Test: rate.Args[0], Then: formOf(rate.Args[1]), Else: formOf(rate.Args[2])}
	case rate.Op == lang.Ask && rate.Method == lang.Hazard &&
		!rate.Args[0].Has(lang.Flows) && !rate.Args[1].Has(lang.Curved):
		return &RateForm{Law: rate.Args[0], Age: rate.Args[1]}
	}
	return &RateForm{}
}

// isAgeHazard reports whether each hazard in the rate is that of a plain variable, by a fixed law with no end.
func (f *RateForm) isAgeHazard() bool {
	switch {
	case f.Test != nil:
		return f.Then.isAgeHazard() && f.Else.isAgeHazard()
	case f.Inner != nil:
		return f.Inner.isAgeHazard()
	case f.Law == nil || f.Law.Op != lang.FixedLaw || f.Age.Op != lang.Load:
		return f.Steady != nil
	}
	_, high := laws.Support(f.Law.Law.Law)
	return math.IsInf(high, 1)
}

// HasClosedHazard reports whether the clock has a rate whose integral follows from the flows alone.
func (c *Clock) HasClosedHazard() bool { return c.Rate != nil && c.Timing.Form.isAgeHazard() }
