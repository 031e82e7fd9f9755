// Package estimate chooses how to estimate a quantity of a described system.
package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// A Replication plays one independent piece of a simulation. The quantity is the mean reward over the mean length.
type Replication = func() (reward, length float64)

// A Player makes the replication that one worker plays.
type Player func(Stream) Replication

// A Stream gives a replication its random numbers, and takes what it reports beside its outcome.
type Stream interface {
	gsmp.TapeStream
	Counts() *gsmp.Counts
	// AddDrift reports what two batches that should be alike differ by.
	AddDrift(drift float64)
}

// A PilotStream has numbers that enter no estimate, and do not depend on the seed.
type PilotStream interface {
	Stream
	// Start picks the numbers, once the sources are open.
	Start(pilot int64)
}

// A Lab is what the pilots need from the runner.
type Lab interface {
	NewStream() PilotStream
	// Improves reports whether a smoothing reaches a precision sooner than the rough replication.
	Improves(rough, smooth Player) bool
	// Catch returns the mistake with which a stream was aborted, if any. Ctrl-C passes through it.
	Catch(play func()) error
}

// A Plan says how to estimate one quantity.
type Plan struct {
	Play                                  Player
	Technique                             string
	Binary, Certain, Weighted, Complement bool
	Reach, Longest                        float64
	Rare                                  *Span
	Doubt                                 string
	Refutes                               func(Sample) bool
	Warnings, Unseen                      []string
	EventsEach                            float64
}

// A Sample is what a plan may test of the replications so far.
type Sample struct {
	Replications                                int64
	Reward, Length, SquaredExcess, SquaredDrift float64
	Span                                        Span
}

// A Span holds the extremes of single replications.
type Span struct{ Reward, Length Extremes }

// Extremes are the least and the most.
type Extremes struct{ Least, Most float64 }

func emptySpan() Span {
	empty := Extremes{math.Inf(1), math.Inf(-1)}
	return Span{empty, empty}
}

func (e *Extremes) include(x float64) {
	if x < e.Least {
		e.Least = x
	}
	if x > e.Most {
		e.Most = x
	}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
