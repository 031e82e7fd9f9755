// Package estimate chooses how to estimate a quantity of a described system. [Choose] reads the instance, runs
// pilots whose random numbers enter no estimate, and returns a [Plan] for package sim to run.
//
// One rule binds every estimator here. The description lists the ways in which the quantity can change, and each
// is measured, bounded or shown impossible. Otherwise the interval is open on that side.
package estimate

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/stategraph"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// A Replication plays one independent piece of a simulation. The quantity is the mean reward over the mean length.
type Replication = func() (reward, length float64)

// A Player makes the replication that one worker plays.
type Player func(Stream) Replication

// A Stream gives a replication its random numbers, and takes what it reports beside its outcome.
type Stream interface {
	stategraph.Stream
	// AddDrift reports what two batches that should be alike differ by.
	AddDrift(drift float64)
}

// A PilotStream has numbers that do not depend on the seed.
type PilotStream interface {
	Stream
	// Start picks the numbers by the pilot's name, once the sources are open.
	Start(pilot string)
}

// A Lab is what the pilots need from the runner.
type Lab interface {
	NewStream() PilotStream
	// Improves reports whether a smoothing reaches a precision sooner than the rough replication.
	Improves(rough, smooth Player) bool
}

// A Kind says what one replication is.
type Kind int

// The kinds of replication.
const (
	History Kind = iota
	Cycle
	Batches
	Standstill
	Chain
	Composite
)

// A Technique is a way to reduce variance, under the name that results give it.
type Technique string

// The techniques.
const (
	Plain             Technique = ""
	MeanHoldingTimes  Technique = "mean holding times"
	SurvivalWeighting Technique = "survival weighting"
	IntegratedHazard  Technique = "integrated hazard"
	Splitting         Technique = "splitting"
)

// A Plan says how to estimate one quantity.
type Plan struct {
	Kind      Kind
	Technique Technique
	Play      Player
	// Reasons say why this technique was chosen, and why each better one did not apply.
	Reasons []string
	// Ways holds the evidence for each way. A Composite has none of its own, but Parts.
	Ways  []Evidence
	Parts []Plan
	// Subject says what a part estimates.
	Subject string
	// WarmUp, unless 0, is the least time that each history is given to forget its start.
	WarmUp float64

	// The quantity is Offset plus the ratio, or with Complement 1 less that.
	Offset     float64
	Complement bool
	// Binary promises outcomes of 0 or 1, and Certain that all are the same.
	Binary, Certain bool
	// Weighted says that outcomes carry weights, so that a sample must be far larger than the heaviest.
	Weighted bool
	// Allowed holds outcomes that are possible, though the sample may miss them.
	Allowed Span
	// Bias bounds what the estimator's own approximations may add.
	Bias float64
	// Fewest is how many replications it takes to have followed every way.
	Fewest float64
	// EventsEach is the work of a replication, in events of a plain history.
	EventsEach float64

	// Doubt, unless empty, says why no sample can be trusted.
	Doubt string
	// Open names the way that leaves each side of the interval without a bound, if any does.
	Open Sides
	// Refutes, if set, returns the doubt that a sample raises against the plan.
	Refutes func(Sample) string
	// Warnings always stand. Unseen ones stand unless the sample sets their bit in [gsmp.Counts].
	Warnings, Unseen []string

	// cost is the events that bring the relative variance down to 1, with the guard.
	cost float64
	// noise is the standard error of the Offset, which a pilot gave.
	noise float64
	// periodic says that the system may keep in step with a calendar for ever.
	periodic bool
	// legs holds what a plan by splitting is made of.
	legs *legs
}

// Sides holds a text for each side of an interval.
type Sides struct{ Below, Above string }

// A Span holds the rewards and the lengths of single replications.
type Span struct{ Reward, Length numeric.Interval }

var emptySpan = Span{numeric.Empty, numeric.Empty}

func (s Span) with(reward, length float64) Span {
	return Span{s.Reward.With(reward), s.Length.With(length)}
}

func (s Span) hull(other Span) Span {
	return Span{s.Reward.Hull(other.Reward), s.Length.Hull(other.Length)}
}

// A Sample is what a plan may test of the replications so far.
type Sample struct {
	Replications int64
	// Reward is the total. SquaredExcess sums the squares of each reward less its share of that, by length.
	Reward, SquaredExcess float64
	SquaredDrift          float64
	Span                  Span
	Seen                  uint64
}

// trusted reports whether the plan can bound both sides of the quantity.
func (p Plan) trusted() bool { return p.Play != nil && p.Doubt == "" && p.Open == Sides{} }

// orBetter returns the rival if it is trusted where the plan is not, or costs less. It keeps the reasons of both.
func (p Plan) orBetter(rival Plan, name string) Plan {
	switch {
	case rival.Play == nil:
		p.Reasons = append(p.Reasons, rival.Reasons...)
	case rival.trusted() && (!p.trusted() || rival.cost < p.cost) || !p.trusted() && math.IsInf(p.cost, 1):
		rival.Reasons = slices.Concat(p.Reasons, rival.Reasons)
		return rival
	case rival.trusted():
		p.Reasons = append(p.Reasons, name+" would cost more")
	default:
		p.Reasons = append(p.Reasons, name+" gives no verdict: "+rival.obstacle())
	}
	return p
}

// refused is the plan of a technique that does not apply.
func refused(reason string) Plan { return Plan{Reasons: []string{reason}} }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
