package sim

import (
	"context"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// A study finds out how to estimate a quantity of a described system, by pilot
// runs. Their random numbers enter no estimate, and do not depend on the seed.
type study struct {
	*system.Instance
	Experiment
	ctx    context.Context //nolint:containedctx // a study lasts one call
	tables *gsmp.Tables
	pilots int64
	// watched holds the events that no pilot saw happen, one for each of the experiment's unseen warnings.
	watched []*system.Family
}

// A player makes the replication that one worker plays.
type player func(*Stream) Replication

// Described returns the experiment for a described system. Its argument cannot
// be made outside this module: package describe is the way to it.
func Described(ctx context.Context, in *system.Instance, name string, method Method) (_ Experiment, err error) {
	if err := method.validate(); err != nil {
		return Experiment{}, err
	}
	defer catchAbort(&err)
	s := &study{Instance: in, ctx: ctx, tables: &gsmp.Tables{}}
	s.Experiment = Experiment{Name: name, Method: method, warnings: in.Warnings(), samplers: &samplerCache{}}
	s.survey()
	var play player
	if in.LongRun() {
		play = s.longRun()
	} else {
		play = s.histories()
	}
	if s.Experiment.Certain {
		play = onceInABlock(play)
	}
	s.QuasiRandom = s.fates == nil // the tests for two fates need independent histories
	s.Setup = tracedBy(s.traced, play)
	return s.Experiment, nil
}

// tracedBy leaves a trace to another simulator, since an estimator's own replication may be no history at all.
func tracedBy(tracer, estimator player) player {
	return func(stream *Stream) Replication {
		if stream.tracing() {
			return tracer(stream)
		}
		return estimator(stream)
	}
}

// withHistory gives each worker a history.
func (s *study) withHistory(play func(*gsmp.History, *Stream) Replication) player {
	return func(stream *Stream) Replication {
		h := gsmp.New(s.Instance, historyStream{stream}, s.tables)
		return s.counted(h, stream, play(h, stream))
	}
}

// counted has a replication tell its stream which events happen, and how many.
func (s *study) counted(h *gsmp.History, stream *Stream, replicate Replication) Replication {
	for bit, event := range s.watched {
		h.OnEvent(event, func() { stream.seen |= 1 << bit })
	}
	return func() (float64, float64) {
		before := h.Events
		reward, length := replicate()
		stream.events += h.Events - before
		return reward, length
	}
}

func (s *study) newChart(stream *Stream, renewsIn gsmp.State) *gsmp.Chart {
	return gsmp.NewChart(s.Instance, historyStream{stream}, s.tables, renewsIn, s.watched, stream.counts())
}

func (s *Stream) counts() *gsmp.Counts { return &gsmp.Counts{Events: &s.events, Seen: &s.seen} }

// chartSuits reports whether the system keeps to so few states that a chart plays it faster.
func (s *study) chartSuits(renewsIn gsmp.State) bool {
	// A chart's countdowns gather rounding, which must stay far below what makes two times differ.
	const mostEventsEach, trialEvents, mostLearnt = 2000, 20_000, 500
	if s.eventsEach > mostEventsEach || s.Experiment.Certain {
		return false
	}
	stream := s.pilotStream()
	chart := s.newChart(stream, renewsIn)
	if chart == nil || !chart.Quick() {
		return false
	}
	s.start(stream)
	var learnt int // in the second half of the trial
	for i := 0; i < trialEvents && stream.events < trialEvents; i++ {
		before := chart.Learnt
		chart.Play()
		learnt += (chart.Learnt - before) * int(indicator(stream.events > trialEvents/2))
	}
	return learnt <= mostLearnt
}

// plainly plays whole histories, or cycles from a regeneration state.
func (s *study) plainly(renewsIn gsmp.State, charted bool) player {
	if charted {
		return func(stream *Stream) Replication { return s.newChart(stream, renewsIn).Play }
	}
	return s.withHistory(func(h *gsmp.History, _ *Stream) Replication {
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

// A historyStream is a stream as package history wants it.
type historyStream struct{ *Stream }

func (s historyStream) Open(law model.Law) func() float64 { return s.open(law).Next }

func (s historyStream) Tape(law model.Law) *numeric.Tape { return s.open(law).tape }

func (historyStream) Abort(err error) { panic(abort{err}) }

// Review lifts the limit on draws, since a history has limits of its own.
func (s historyStream) Review() {
	s.batchesLeft = drawLimit / batchSize
	if s.stopped == nil {
		return
	}
	if err := s.stopped(); err != nil {
		s.Abort(err)
	}
}

// histories estimates a quantity whose histories end.
func (s *study) histories() player {
	s.Experiment.Certain = s.Features.Certain
	s.Binary = s.Probability && s.Rewards[0].Kind == system.Final
	if s.Probability {
		s.Reach = 1
	}
	p := s.newPilot(s.Instance)
	if play := s.rareEnd(p); play != nil {
		return play
	}
	typical := p.sample(pilotReplications, pilotWork, p.Play)
	s.eventsEach = typical.eventsEach
	if play := s.rareHistories(typical); play != nil {
		return play
	}
	if !s.Probability && !s.Experiment.Certain {
		s.rare = p.rareOutcomes(typical, func() (float64, float64) {
			p.shake(p.Start, typical.eventsEach)
			return p.Finish()
		})
	}
	return s.signed(typical, s.smoothed(nil))
}

// signed turns both sides of a ratio over if its divisor is negative.
func (s *study) signed(typical tally, play player) player {
	if typical.length >= 0 {
		return play
	}
	if r := s.rare; r != nil {
		*r = span{extremes{-r.Reward.Most, -r.Reward.Least}, extremes{-r.Length.Most, -r.Length.Least}}
	}
	return func(stream *Stream) Replication {
		replicate := play(stream)
		return func() (float64, float64) {
			reward, length := replicate()
			return -reward, -length
		}
	}
}

// onceInABlock spares a system with no chance in it the same history thousands of times.
func onceInABlock(play player) player {
	return func(stream *Stream) Replication {
		replicate := play(stream)
		var reward, length float64
		eventless := false
		return func() (float64, float64) {
			if stream.events == 0 && !eventless {
				reward, length = replicate()
				eventless = stream.events == 0
			}
			return reward, length
		}
	}
}

// traced plays the whole system from its first values: to its end, or for its first events if that may be far off.
func (s *study) traced(stream *Stream) Replication {
	const longRunEvents, untilEvents = 100, 2000
	note := func(time float64, event string) { stream.note(time, event) }
	h := gsmp.NewTraced(s.Whole, historyStream{stream}, s.tables, note)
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
