package estimate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Status is the evidence that a plan has for one way.
type Status int

// The statuses.
const (
	Measured   Status = iota // fair replications take it often
	AimedAt                  // splitting gives it samples of its own
	Sized                    // fair replications seldom take it, and the interval allows for its size
	Negligible               // it is too unlikely to matter, whatever it earns
	Impossible               // the ranges of the variables, or a search of all states, rule it out
	Unknown
)

// Evidence is a way with its status.
type Evidence struct {
	system.Way
	Status Status
}

func (e Evidence) named() string {
	if e.Place() == "" {
		return e.String()
	}
	return fmt.Sprintf("%v (%s)", e.Way, e.Place())
}

// fairEvidence takes each seldom way to have a size. A search, if there was one, must have reached it to find that.
func (p planner) fairEvidence(o *observation, search *splitting.Search) (all []Evidence) {
	for i, way := range p.Ways {
		status := Sized
		switch {
		case !way.Possible:
			status = Impossible
		case !o.Seldom[i]:
			status = Measured
		case search == nil || search.Chances[i] > 0:
		case search.RulesOut(way):
			status = Impossible
		case !way.OnlySwitches():
			status = Unknown
		}
		all = append(all, Evidence{way, status})
	}
	return all
}

// first returns the first way with a status, or nil.
func first(ways []Evidence, status Status) *Evidence {
	for i := range ways {
		if ways[i].Status == status {
			return &ways[i]
		}
	}
	return nil
}

// openForUnknown opens both sides if a way is neither measured, bounded nor impossible.
func (p *Plan) openForUnknown() {
	if way := first(p.Ways, Unknown); way != nil {
		reason := way.named() + " was not measured, and nothing bounds its effect"
		p.Open = Sides{reason, reason}
	}
}

// allow makes the interval leave room for some outcomes, and opens a side on which those have no bound.
func (p *Plan) allow(outcomes Span, o *observation) {
	outcomes = outcomes.with(o.reward, o.length)
	p.openForUnknown()
	reason := "the description gives the quantity no finite size"
	if way := first(p.Ways, Sized); way != nil {
		reason = way.named() + " was seldom met, and the description gives its effect no finite size"
	}
	anyLength := !outcomes.Length.IsFinite()
	if math.IsInf(outcomes.Reward.Low, -1) || anyLength {
		p.Open.Below = cmp.Or(p.Open.Below, reason)
	}
	if math.IsInf(outcomes.Reward.High, 1) || anyLength {
		p.Open.Above = cmp.Or(p.Open.Above, reason)
	}
	p.Allowed = Span{finite(outcomes.Reward, o.reward), finite(outcomes.Length, o.length)}
}

// finite puts a number in place of an infinite end.
func finite(values numeric.Interval, instead float64) numeric.Interval {
	if math.IsInf(values.Low, 0) {
		values.Low = instead
	}
	if math.IsInf(values.High, 0) {
		values.High = instead
	}
	return values
}

// oneStep returns what one event, or one stay between events, can add to a reward. An amount with no finite size
// is left to its sampled moments, unless it holds a seldom way.
func oneStep(size system.Size, stay float64) numeric.Interval {
	step := size.Lump.Hull(size.Level.With(0).Scaled(stay))
	if size.Seldom {
		return step
	}
	return finite(step, 0)
}

// afterOneStep returns a typical replication's outcome, moved by one step of each reward.
func (o *observation) afterOneStep(sizes system.Sizes, stay float64) Span {
	stay = max(stay, sizes.Stay, o.time/max(o.events, 1))
	moved := Span{oneStep(sizes.Rewards[0], stay).Plus(numeric.Point(o.reward)), numeric.Point(o.length)}
	if len(sizes.Rewards) > 1 {
		moved.Length = moved.Length.Plus(oneStep(sizes.Rewards[1], stay))
	}
	return moved
}

// noticeable reports whether an outcome that lies some way from the typical one could move the mean, given the
// chance of the one path by which a search came to it.
func noticeable(w splitting.Witness, distance, size float64) bool {
	// Many paths may lead through a way, so the first to take it counts unless it is all but impossible.
	const share, shareOfAWay = 1e-6, 1e-30
	if w.NewWay {
		return w.Chance*math.Abs(distance) >= shareOfAWay*size
	}
	return w.Chance*math.Abs(distance) >= share*size
}

// newSearch returns one that takes the ways which a pilot met often as known.
func (p planner) newSearch(name string, o *observation) *splitting.Search {
	stream := p.lab.NewStream()
	search := splitting.NewSearch(p.Analysis, stream, p.tables)
	for i := range p.Ways {
		if o != nil && p.Ways[i].Possible && !o.Seldom[i] {
			search.Chances[i] = 1
		}
	}
	stream.Start(name)
	return search
}
