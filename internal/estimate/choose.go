package estimate

import (
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A study finds out how to estimate a quantity of a described system, by pilot
// runs. Their random numbers enter no estimate, and do not depend on the seed.
type study struct {
	*system.Instance
	Plan
	lab    Lab
	plain  bool
	tables *gsmp.Tables
	pilots int64
	// watched holds the events that no pilot saw happen, one for each of the experiment's unseen warnings.
	watched []*system.Family
}

// Choose runs the pilots, and returns the plan. With plain, it uses no variance reduction.
func Choose(in *system.Instance, lab Lab, plain bool) Plan {
	s := &study{Instance: in, lab: lab, plain: plain, tables: &gsmp.Tables{}}
	s.Plan.Warnings = in.Warnings()
	s.survey()
	if in.LongRun() {
		s.Play = s.longRun()
	} else {
		s.Play = s.histories()
	}
	if s.Certain {
		s.Play = onceInABlock(s.Play)
	}
	return s.Plan
}

// withHistory gives each worker a history.
func (s *study) withHistory(play func(*gsmp.History, Stream) Replication) Player {
	return func(stream Stream) Replication {
		h := gsmp.New(s.Instance, stream, s.tables)
		return s.counted(h, stream, play(h, stream))
	}
}

// counted has a replication tell its stream which events happen, and how many.
func (s *study) counted(h *gsmp.History, stream Stream, replicate Replication) Replication {
	for bit, event := range s.watched {
		h.OnEvent(event, func() { stream.Counts().Seen |= 1 << bit })
	}
	return func() (float64, float64) {
		before := h.Events
		reward, length := replicate()
		stream.Counts().Events += h.Events - before
		return reward, length
	}
}

func (s *study) newChart(stream Stream, renewsIn gsmp.State) *gsmp.Chart {
	return gsmp.NewChart(s.Instance, stream, s.tables, renewsIn, s.watched, stream.Counts())
}

// chartSuits reports whether the system keeps to so few states that a chart plays it faster.
func (s *study) chartSuits(renewsIn gsmp.State) bool {
	// A chart's countdowns gather rounding, which must stay far below what makes two times differ.
	const mostEventsEach, trialEvents, mostLearnt = 2000, 20_000, 500
	if s.EventsEach > mostEventsEach || s.Certain {
		return false
	}
	stream := s.pilotStream()
	chart := s.newChart(stream, renewsIn)
	if chart == nil || !chart.Quick() {
		return false
	}
	s.start(stream)
	var learnt int // in the second half of the trial
	for i := 0; i < trialEvents && stream.Counts().Events < trialEvents; i++ {
		before := chart.Learnt
		chart.Play()
		learnt += (chart.Learnt - before) * int(indicator(stream.Counts().Events > trialEvents/2))
	}
	return learnt <= mostLearnt
}

// plainly plays whole histories, or cycles from a regeneration state.
func (s *study) plainly(renewsIn gsmp.State, charted bool) Player {
	if charted {
		return func(stream Stream) Replication { return s.newChart(stream, renewsIn).Play }
	}
	return s.withHistory(func(h *gsmp.History, _ Stream) Replication {
		if renewsIn == nil {
			return h.Play
		}
		h.RenewIn(renewsIn)
		return func() (float64, float64) {
			h.StartIn(renewsIn)
			h.FinishCycle()
			return h.Earned()
		}
	})
}

// histories estimates a quantity whose histories end.
func (s *study) histories() Player {
	s.Certain = s.Features.Certain
	s.Binary = s.Probability && s.Rewards[0].Kind == system.Final
	if s.Probability {
		s.Reach = 1
	}
	p := s.newPilot(s.Instance)
	if play := s.rareEnd(p); play != nil {
		return play
	}
	typical := p.sample(pilotReplications, pilotWork, p.Play)
	s.EventsEach = typical.eventsEach
	if play := s.rareHistories(typical); play != nil {
		return play
	}
	if !s.Probability && !s.Certain {
		s.Rare = p.rareOutcomes(typical, func() (float64, float64) {
			p.shake(p.Start, typical.eventsEach)
			return p.Finish()
		})
	}
	return s.signed(typical, s.smoothed(nil))
}

// signed turns both sides of a ratio over if its divisor is negative.
func (s *study) signed(typical tally, play Player) Player {
	if typical.length >= 0 {
		return play
	}
	if r := s.Rare; r != nil {
		*r = Span{Extremes{-r.Reward.Most, -r.Reward.Least}, Extremes{-r.Length.Most, -r.Length.Least}}
	}
	return func(stream Stream) Replication {
		replicate := play(stream)
		return func() (float64, float64) {
			reward, length := replicate()
			return -reward, -length
		}
	}
}

// onceInABlock spares a system with no chance in it the same history thousands of times.
func onceInABlock(play Player) Player {
	return func(stream Stream) Replication {
		replicate := play(stream)
		var reward, length float64
		eventless := false
		return func() (float64, float64) {
			if stream.Counts().Events == 0 && !eventless {
				reward, length = replicate()
				eventless = stream.Counts().Events == 0
			}
			return reward, length
		}
	}
}

// Trace plays the whole system from its first values: to its end, or for its first events if that may be far off.
func Trace(s *system.Instance, stream Stream, note func(time float64, event string)) Replication {
	const longRunEvents, untilEvents = 100, 2000
	h := gsmp.NewTraced(s.Whole, stream, &gsmp.Tables{}, note)
	return func() (float64, float64) {
		h.Start()
		if state := h.SpellState(h.Get); state != "" {
			note(0, "start with "+state)
		}
		if !s.LongRun() && math.IsInf(s.At, 1) && h.Run(s.At, untilEvents) == gsmp.Paused {
			note(h.Now(), fmt.Sprintf("the history goes on; these were its first %d events", h.Events))
			return h.Earned()
		}
		if !s.LongRun() {
			defer func() { note(h.Now(), "the history ends") }()
			return h.Finish()
		}
		if h.Run(math.Inf(1), longRunEvents) == gsmp.Stopped {
			note(h.Now(), "the system has come to a stop")
		} else {
			note(h.Now(), fmt.Sprintf("the long run goes on; these were its first %d events", h.Events))
		}
		return h.Earned()
	}
}
