package estimate

import (
	"encoding/binary"
	"hash/fnv"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// This file estimates a long-run average by the regenerative method (Crane and
// Iglehart 1975), where a pilot finds a state that the system keeps coming back to.

const (
	twoFates = "the average can settle in more than one way, so no one history shows it"
	// longestReturn is the events within which a pilot must come back to its regeneration state.
	longestReturn = 2_000_000
)

func (s *study) longRun() Player {
	p := s.newPilot(s.Instance)
	state, stops := s.regenerationState(p)
	if stops {
		return s.untilStop(p)
	}
	if state != nil {
		if play := s.cycles(p, state); play != nil {
			return play
		}
	}
	return s.longHistories(p)
}

// regenerationState returns the memoryless state that a history visits most, or nil if it has none that it keeps visiting.
func (s *study) regenerationState(p *pilot) (best gsmp.State, stops bool) {
	const firstStretch, mostWork, mostStates = 1000, 4e7, 100_000
	enough := 30
	if s.Features.Certain {
		enough = 2
	}
	p.RenewIn(nil)
	p.Start()
	if p.Run(math.Inf(1), firstStretch) == gsmp.Stopped {
		return nil, true
	}
	// Each stretch counts afresh, so that the visits of a transient are forgotten.
	state, copied := gsmp.State{}, 0.0
	for stretch := firstStretch; p.Work()+copied < mostWork && !s.Features.ReadsTime; stretch *= 4 {
		visits, most := map[uint64]int{}, 0
		for end := p.Events + int64(stretch); p.Events < end && p.Work()+copied < mostWork; {
			switch p.Run(math.Inf(1), 1) {
			case gsmp.Stopped:
				return nil, true
			case gsmp.UntilHolds:
				copied += p.Work() + 1
				p.Start()
				continue
			default:
			}
			if !p.Memoryless() {
				continue
			}
			state = p.AppendState(state[:0])
			copied += 4 * float64(len(state))
			key := fingerprint(state)
			if visits[key] > 0 || len(visits) < mostStates {
				visits[key]++
			}
			if visits[key] > most {
				most, best = visits[key], append(best[:0], state...)
			}
		}
		if most >= enough {
			return append(gsmp.State{}, best...), false
		}
	}
	return nil, false
}

func fingerprint(state gsmp.State) uint64 {
	hash := fnv.New64a()
	var bytes [8]byte
	for _, x := range state {
		binary.LittleEndian.PutUint64(bytes[:], math.Float64bits(x+0)) // −0 is 0
		hash.Write(bytes[:])
	}
	return hash.Sum64()
}

// cycles returns nil if the state turns out not to be one that every history keeps coming back to.
func (s *study) cycles(p *pilot, state gsmp.State) Player {
	typical, ok := s.tryCycles(p, state)
	if !ok {
		return nil
	}
	if play := s.rareCycles(typical, state); play != nil {
		return play
	}
	return s.signed(typical, s.smoothed(state))
}

// tryCycles reports whether cycles from a state end soon enough, and sizes their rare outcomes.
func (s *study) tryCycles(p *pilot, state gsmp.State) (typical tally, ok bool) {
	const starts, heaviestCycle = 32, 0.1
	p.RenewIn(state)
	defer p.RenewIn(nil)
	returns := true
	from := func(begin func()) Replication {
		return func() (float64, float64) {
			begin()
			if returns {
				ending := p.Run(math.Inf(1), longestReturn)
				returns = ending == gsmp.Renewed || ending == gsmp.UntilHolds
			}
			return p.Earned()
		}
	}
	inState := func() { p.StartIn(state) }
	p.sample(starts, 10*pilotWork, from(p.Start))
	typical = p.sample(pilotReplications, pilotWork, from(inState))
	// One cycle that outweighs the rest hints at an infinite mean, as in a queue that is only just stable.
	outweighs := func() bool { return typical.mostEvents > heaviestCycle*typical.eventsEach*float64(typical.count) }
	if returns && outweighs() {
		typical = p.sample(100*pilotReplications, 100*pilotWork, from(inState))
	}
	if !returns || outweighs() {
		return typical, false
	}
	s.Certain, s.EventsEach = s.Features.Certain, typical.eventsEach
	if !s.Certain {
		s.shakeCycles(p, typical, state)
	}
	return typical, true
}

// untilStop estimates the long run of a system that comes to a stop, which is the level that it stops at.
func (s *study) untilStop(p *pilot) Player {
	s.Plan.Warnings = append(s.Plan.Warnings, "the system came to a stop, so its long-run average is that of the state in which it stays")
	s.Certain = s.Features.Certain
	levels := emptySpan()
	finish := func() (float64, float64) {
		if s.Doubt == "" && p.Run(math.Inf(1), longestReturn) != gsmp.Stopped {
			s.Doubt = twoFates
		}
		const longestTime = 1e100 // that an input can give
		if p.Now() > longestTime {
			s.Doubt = "the delays grow without end, so the average may never settle"
		}
		reward, length, steady := p.Levels()
		if !steady {
			s.Doubt = "what is averaged goes on flowing after the last event, so it may never settle"
		}
		levels.Reward.include(reward)
		levels.Length.include(length)
		return reward, length
	}
	typical := p.sample(pilotReplications, pilotWork, func() (float64, float64) {
		p.Start()
		return finish()
	})
	p.rareOutcomes(typical, func() (float64, float64) {
		p.shake(p.Start, typical.eventsEach)
		return finish()
	})
	differ := func(s Span) bool { return s.Reward.Least != s.Reward.Most || s.Length.Least != s.Length.Most }
	if differ(levels) {
		s.Doubt = twoFates
	}
	s.EventsEach, s.Reach = typical.eventsEach, max(math.Abs(typical.reward), 1)
	s.Refutes = func(sample Sample) bool { return differ(sample.Span) }
	events := gsmp.Always
	if s.Doubt != "" {
		events = int(typical.eventsEach) + 1
	}
	return s.withHistory(func(h *gsmp.History, _ Stream) Replication {
		return func() (float64, float64) {
			h.Start()
			h.Run(math.Inf(1), events)
			reward, length, _ := h.Levels()
			return reward, length
		}
	})
}
