// Package search finds the least value of a function of one argument, over a range that may have no
// end. It scans a logarithmic grid, follows the function outwards while it falls, and refines the
// deepest dips by Brent's method. The values may be noisy. It knows no model.
package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// A Problem asks for the argument with the least loss. Start from [New].
type Problem struct {
	// Loss is never asked twice for a value that it gave. An argument at which it fails is left out.
	Loss func(x float64) (Value, error)
	// Allows reports whether an argument is valid, where a bound may be only a limit.
	Allows func(x float64) bool
	// From and To bound the search. To may be +Inf.
	From, To float64
	// Slack, if above 0, asks for the arguments that lose at most this share more than the best.
	Slack float64

	Low, High  float64 // the first bracket
	Reach      float64 // how far to follow a loss that may fall for ever
	PerOctave  float64 // grid points to a factor of two
	Resolution float64 // in the argument, relative

	// AtInfinity is the limit of the loss, or NaN if that is not known.
	AtInfinity float64
	// Slope, if set, has the sign of the loss's derivative.
	Slope func(x float64) float64
	// Horizon, if above 0, makes the loss jump wherever Horizon/x is whole.
	Horizon float64
	// Scouts asks for a few looks far beyond the first dip, where nothing says that there is only one.
	Scouts bool
	// Capped says that large arguments lie on a false branch, where a cap on some count lowers the loss.
	Capped bool
}

// New returns the problem of a smooth loss, of which only the scale of the argument is known.
func New(from, to, typical float64) Problem {
	typical = cmp.Or(typical, 1)
	return Problem{
		From: from, To: to, AtInfinity: math.NaN(),
		// The bracket leans to short times, since maintenance pays well before the mean life. Beyond
		// 2^24 times the scale, a loss that nears its limit as 1/x has no digits left to follow.
		Low: typical / 32, High: typical * 8, Reach: typical * (1 << 24),
		PerOctave: 4, Resolution: 1e-6,
	}
}

// Coarsen suits the problem to a loss that is simulated, where each value is dear and has few digits.
func (p *Problem) Coarsen() { p.PerOctave, p.Resolution, p.Reach = 2, 0.005, min(p.Reach, 16*p.High) }

// A Value is the loss at one argument.
type Value struct {
	Loss float64
	// ErrorBound is its numerical error or its noise.
	ErrorBound float64
	Warnings   []string
	// CapChance is the chance that the cap of a Capped problem is reached.
	CapChance float64
}

// A Fatal error from [Problem.Loss] ends the whole search.
type Fatal struct{ Err error }

func (f Fatal) Error() string { return f.Err.Error() }
func (f Fatal) Unwrap() error { return f.Err }

// A Status says what kind of answer a search found.
type Status string

// The statuses.
const (
	Interior Status = "optimum"
	Boundary Status = "boundary" // on From or To
	None     Status = "none"     // the loss falls without end
)

// A Minimum is the answer to a [Problem].
type Minimum struct {
	Status Status
	// With status None, Argument is the limit that the search ran towards.
	Argument float64
	Value
	// Hidden says that the loss was still falling where the false branch began.
	Hidden bool
	// MetFalseBranch says that some arguments were set aside.
	MetFalseBranch bool
	// NearFrom and NearTo span the arguments round the best that are within the slack, or are NaN.
	NearFrom, NearTo float64
	// AtInfinity is the problem's, or what the search found it to be.
	AtInfinity float64
	// Gap, unless empty, warns that the loss failed somewhere.
	Gap string
}

// ErrAllCapped says that the whole range lies on the false branch.
var ErrAllCapped = errors.New("the whole range lies on a false branch")

// Minimize solves a problem.
func Minimize(ctx context.Context, p Problem) (Minimum, error) {
	s := &searcher{Problem: p, ctx: ctx}
	best, found := s.search()
	if ctx.Err() != nil || !found || s.exhausted {
		return Minimum{}, cmp.Or(ctx.Err(), s.refused, ErrAllCapped)
	}
	m := Minimum{
		Status: best.status, Argument: best.x, Value: best.Value, Hidden: best.hidden,
		NearFrom: math.NaN(), NearTo: math.NaN(), AtInfinity: s.AtInfinity,
	}
	if p.Slack > 0 {
		m.NearFrom, m.NearTo = s.near(best)
		m.Warnings = append(slices.Clip(m.Warnings), s.alsoNear(m)...)
	}
	m.MetFalseBranch = s.metFalseBranch
	if err := s.gap(best); err != nil {
		m.Gap = "part of the range could not be searched: " + err.Error()
	}
	return m, ctx.Err()
}

// A Sense turns a quantity into a loss, and back.
type Sense struct{ offset, sign float64 }

// SenseOf returns the sense in which a probability that is maximised loses its complement,
// so that a share of the loss means something near 1.
func SenseOf(maximize, probability bool) Sense {
	switch {
	case !maximize:
		return Sense{0, 1}
	case probability:
		return Sense{1, -1}
	}
	return Sense{0, -1}
}

// Loss returns what is minimised.
func (s Sense) Loss(quantity float64) float64 { return s.offset + s.sign*quantity }

// Quantity undoes [Sense.Loss].
func (s Sense) Quantity(loss float64) float64 { return s.sign*loss - s.sign*s.offset }
