package estimate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

const (
	// A pilot ends after so many replications, or once it has done about 10 ms of work.
	pilotReplications, pilotWork = 1000, 2e6
	// noticeableShare of the mean is the least that a rare outcome must carry for the guard to allow for it.
	noticeableShare = 1e-6
)

// A pilot is a history on random numbers of its own, which can be shaken into unlikely turns.
type pilot struct {
	*gsmp.History
	Stream
	lab     Lab
	uniform func() float64
	// likelihood is about the chance of the turns that this history was shaken into.
	likelihood float64
	shaking    bool
	// drewDeep says that it took a draw from deep in a tail, which sparesTails forbids.
	drewDeep, sparesTails bool
	streak
}

func (s *study) newPilot(in *system.Instance) *pilot {
	stream := s.pilotStream()
	p := &pilot{Stream: stream, lab: s.lab}
	p.uniform = p.Stream.Open(nil)
	p.History = gsmp.New(in, p, s.tables)
	p.Steer()
	p.Toss = p.toss
	s.start(stream)
	return p
}

func (s *study) pilotStream() PilotStream { return s.lab.NewStream() }

func (s *study) start(stream PilotStream) {
	s.pilots++
	stream.Start(s.pilots)
}

// Open gives draws that come from deep in either tail now and then, while the pilot is shaken.
func (p *pilot) Open(law model.Law) func() float64 {
	// Every law with no upper end has draws of any size. Those count only if they
	// carry a thousandth of the mean, or the guard would never close.
	const deepShare, deepest, discount = 0.25, 30, 1e-3
	fair := p.Stream.Open(law)
	return func() float64 {
		if law != nil && p.left > 0 && p.depth > 0 {
			return p.shortDraw(law)
		}
		if law == nil || !p.shaking {
			return fair()
		}
		switch pick, depth := p.uniform(), deepest*p.uniform(); {
		case pick < deepShare && !p.sparesTails:
			p.likelihood, p.drewDeep = p.likelihood*math.Exp(-depth)*discount, true
			return law.InverseCumulativeHazard(depth)
		case pick > 1-deepShare:
			p.likelihood *= math.Exp(-depth)
			return law.InverseCumulativeHazard(math.Exp(-depth))
		}
		return fair()
	}
}

func (p *pilot) toss(chance float64) bool {
	const unlikely = 0.2
	if p.left > 0 && p.depth == 0 && chance > 0 && chance < 1 {
		return p.luckyToss(chance)
	}
	if odds := min(chance, 1-chance); p.shaking && odds > 0 && odds < unlikely && p.uniform() < 0.5 {
		p.likelihood *= odds
		return chance < unlikely
	}
	return p.uniform() < chance
}

// startShaken begins a history whose first values may be unlikely ones.
func (p *pilot) startShaken() {
	defer func(shaking, spares bool) { p.shaking, p.sparesTails, p.drewDeep = shaking, spares, false }(p.shaking, p.sparesTails)
	p.shaking, p.sparesTails = true, false
	p.Start()
}

// shake begins a history, plays it fairly for some of its typical events, and
// then forces a few unlikely turns. It returns Paused unless the history has ended.
func (p *pilot) shake(begin func(), eventsEach float64) (ending gsmp.Ending) {
	const mostTurns, atStart = 6, 0.25
	if p.left > 0 { // a streak is its own turn
		p.likelihood, p.drewDeep = 1, true
		begin()
		return p.Run(p.At, 0)
	}
	defer func() { p.shaking = false }()
	before := int(p.uniform() * eventsEach)
	if p.uniform() < atStart {
		before = 0
	}
	p.likelihood, p.drewDeep, p.shaking = 1, false, before == 0 && p.uniform() < 0.5
	begin()
	ending = p.Run(p.At, before)
	wild := p.uniform() < 0.5 // or else only the clocks are hastened
	for turns := 1 + int(p.uniform()*mostTurns); turns > 0 && ending == gsmp.Paused; turns-- {
		p.shaking = wild
		if !wild || p.uniform() < 0.5 {
			p.likelihood *= p.Hasten(p.At, p.uniform)
		}
		ending = p.Run(p.At, 1)
	}
	p.likelihood = min(p.likelihood*(1+eventsEach), 1) // it could have begun at any event
	return ending
}

// A tally sums up a pilot's replications. Its reward, length and time are means.
type tally struct {
	// earning counts those with a reward, and short those with less than their length.
	count, earning, short  int
	reward, length, time   float64
	eventsEach, mostEvents float64
}

func (p *pilot) sample(replications int, work float64, replicate Replication) (t tally) {
	for ; t.count < replications && work > 0; t.count++ {
		before := p.Events
		reward, length := replicate()
		events := float64(p.Events - before)
		t.reward, t.length, t.time = t.reward+reward, t.length+length, t.time+p.Now()
		t.earning, t.short = t.earning+int(indicator(reward != 0)), t.short+int(indicator(reward < length*(1-1e-12)))
		t.eventsEach, t.mostEvents = t.eventsEach+events, max(t.mostEvents, events)
		work -= p.Work()
	}
	n := float64(t.count)
	t.reward, t.length, t.time, t.eventsEach = t.reward/n, t.length/n, t.time/n, t.eventsEach/n
	return t
}

// forgiving plays a shaken history, and returns the mistake that it ran into.
// That may be as unlikely as the end of an array of slots, and so is no error.
func (p *pilot) forgiving(play func()) error { return p.lab.Catch(play) }

// rareOutcomes returns the Extremes of shaken replications, less those too unlikely to move the mean.
func (p *pilot) rareOutcomes(typical tally, shaken Replication) *Span {
	const tries = 600
	found := Span{p.stakes(0, typical.reward, typical), p.stakes(1, typical.length, typical)}
	size := math.Abs(typical.reward)
	if p.Probability { // its tolerance is a share of the smaller side
		size = min(size, typical.length-typical.reward)
	}
	work := 4 * pilotWork
	for i := 0; i < tries && work > 0; i++ {
		err := p.forgiving(func() {
			reward, length := shaken()
			if p.likelihood*math.Abs(reward-typical.reward) >= noticeableShare*size {
				found.Reward.include(reward)
			}
			if p.likelihood*math.Abs(length-typical.length) >= noticeableShare*math.Abs(typical.length) {
				found.Length.include(length)
			}
		})
		work -= p.Work()
		if errors.Is(err, gsmp.ErrEndless) {
			return &found
		}
	}
	p.addStreaks(&found, typical, size, shaken)
	return &found
}

// stakes returns a reward's mean, moved by the costs that the description names. Some lie too far off for any shaking.
func (p *pilot) stakes(reward int, mean float64, typical tally) Extremes {
	if reward >= len(p.Rewards) {
		return Extremes{mean, mean}
	}
	stake, share := p.Stake(reward, typical.time/max(typical.eventsEach, 1)), 1.0
	if p.Rewards[reward].Kind == system.Average && !p.LongRun() {
		share = 1 / typical.time
	}
	return Extremes{mean + share*stake.Least, mean + share*stake.Most}
}

// survey plays the whole system for a while. That meets the mistakes in the
// parts which the quantity does not depend on, and shows which events happen.
func (s *study) survey() {
	const events = 20_000
	p := s.newPilot(s.Whole)
	happened := map[string]bool{}
	for _, event := range s.Whole.Events {
		p.OnEvent(event, func() { happened[event.Name.Text] = true })
	}
	for i, work := 0, 0.0; i < pilotReplications*4 && p.Events < events && work < 4*pilotWork; i++ {
		p.Start()
		p.Run(s.At, max(events, 4*len(s.Whole.Clocks)))
		work += p.Work()
		if len(happened) == len(s.Whole.Events) && i >= 30 {
			break
		}
	}
	for _, event := range s.Whole.Events {
		name := event.Name.Text
		own := slices.IndexFunc(s.Events, func(e *system.Family) bool { return e.Name == event.Name })
		switch {
		case happened[name] || event.Members == 0:
		case own >= 0 && len(s.watched) < 64:
			s.watched = append(s.watched, s.Events[own])
			s.Unseen = append(s.Unseen, fmt.Sprintf("the event %s never happened", name))
		default:
			s.Plan.Warnings = append(s.Plan.Warnings, fmt.Sprintf("the event %s never happened in a pilot run of %d events", name, p.Events))
		}
	}
}
