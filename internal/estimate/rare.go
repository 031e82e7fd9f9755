package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file estimates what plain histories hardly ever meet, by package
// history's forced failures. The other side of a ratio is played fairly.

const (
	// rareShare of a pilot's replications, or fewer, earn a reward that is rare.
	rareShare = 0.005
	// unforeseen is how many times larger than any in the pilot an outcome is allowed for.
	unforeseen = 3
)

// A forcing is a guide that a pilot has found to work.
type forcing struct {
	*gsmp.Guide
	renewsIn gsmp.State
	// The heaviest outcome to allow for, the pilot's mean, and the work, are those of one history.
	heaviest, mean, eventsEach, stepsEach float64
	// bundle is the histories in a replication.
	bundle float64
}

// cost is the steps that it takes to earn as much as the heaviest outcome.
func (f *forcing) cost() float64 { return f.heaviest / f.mean * f.stepsEach }

// rareGoal returns the side of a quantity that a pilot hardly ever met, if there is one.
func (s *study) rareGoal(typical tally, horizon float64) (goal gsmp.Goal, ok bool) {
	few := rareShare * float64(typical.count)
	if !s.Probability {
		return gsmp.Goal{Horizon: horizon}, float64(typical.earning) <= few
	}
	// A share of time can be tiny though every cycle adds to it, as with one unit that seldom fails.
	const tinyShare = 1e-3
	share := typical.reward / typical.length
	rare := float64(min(typical.earning, typical.short)) <= few || min(share, 1-share) < tinyShare
	return gsmp.Goal{Horizon: horizon, Complement: share > 0.5}, rare
}

// force returns nil unless forced failures reach the goal, with far smaller outcomes than plain histories have there.
func (s *study) force(goal gsmp.Goal, renewsIn gsmp.State, from float64) (best *forcing) {
	// A second guide is tried if the first needs more steps than this to earn its heaviest outcome.
	const goodEnough = 2000
	if s.plain || s.Features.Certain || s.Doubt != "" {
		return nil
	}
	for _, guide := range gsmp.NewGuides(s.Instance, s.pilotStream(), s.tables, renewsIn, goal) {
		f := &forcing{Guide: guide, renewsIn: renewsIn}
		// A guide that finds far less than the other has missed a way.
		if s.try(f, from) && (best == nil || f.mean > 2*best.mean || f.cost() < best.cost() && 2*f.mean > best.mean) {
			best = f
		}
		if best != nil && best.cost() < goodEnough {
			break
		}
	}
	return best
}

// try calibrates a guide, and then sizes the outcomes that it gives.
func (s *study) try(f *forcing, from float64) bool {
	const histories, steps, worthwhile = 3000, 100_000, 0.05
	stream := s.pilotStream()
	forcer := s.newForcer(f, stream)
	s.start(stream)
	if !forcer.Calibrate(from, f.Horizon, s.EventsEach, histories, steps) {
		return false
	}
	var count, total float64
	forcer.Steps, stream.Counts().Events = 0, 0
	for ; count < histories && forcer.Steps < steps; count++ {
		outcome := math.Abs(forcer.Play(from, f.Horizon))
		total, f.heaviest = total+outcome, max(f.heaviest, outcome)
	}
	f.mean, f.eventsEach, f.stepsEach = total/count, float64(stream.Counts().Events)/count, float64(forcer.Steps)/count
	f.heaviest = unforeseen * max(f.heaviest, forcer.Surprise*f.Typical())
	return total > 0 && !forcer.Crowded && (s.Probability || f.mean < worthwhile*f.Largest*max(s.EventsEach, 1))
}

func (s *study) newForcer(f *forcing, stream Stream) *gsmp.Forcer {
	return gsmp.NewForcer(s.Instance, stream, s.tables, f.renewsIn, f.Guide, s.watched, stream.Counts())
}

// weigh makes the experiment one of forced failures. Most short histories bring nothing, so a replication
// is the mean of several, and a budget of replications goes as far as it does for a common event.
func (s *study) weigh(f *forcing) {
	const mostSteps = 128
	f.bundle = math.Floor(max(min(f.heaviest/f.mean/2, mostSteps/f.stepsEach), 1))
	s.Weighted, s.Binary, s.Complement, s.Technique = true, false, f.Complement, "forced failures"
	s.Reach, s.Rare, s.EventsEach = f.diluted(f.heaviest, f.mean), nil, f.bundle*(s.EventsEach+f.eventsEach)
}

// diluted is the mean of a bundle that holds one extreme outcome.
func (f *forcing) diluted(extreme, typical float64) float64 {
	return typical + (extreme-typical)/f.bundle
}

func (f *forcing) bundled(play Player) Player {
	return func(stream Stream) Replication {
		replicate := play(stream)
		return func() (rewards, lengths float64) {
			for range int(f.bundle) {
				reward, length := replicate()
				rewards, lengths = rewards+reward, lengths+length
			}
			return rewards / f.bundle, lengths / f.bundle
		}
	}
}

// rareHistories returns nil unless a history seldom earns anything before its "at".
func (s *study) rareHistories(typical tally) Player {
	goal, rare := s.rareGoal(typical, s.At)
	perTime := s.Rewards[0].Kind == system.Average
	if !rare || math.IsInf(s.At, 1) || s.At == 0 || len(s.Rewards) > 1 || perTime && s.Until != nil {
		return nil
	}
	f := s.force(goal, nil, 0)
	if f == nil {
		return nil
	}
	s.weigh(f)
	length := 1.0
	if perTime {
		length = s.At
	}
	return f.bundled(func(stream Stream) Replication {
		forcer := s.newForcer(f, stream)
		return func() (float64, float64) { return forcer.Play(0, s.At), length }
	})
}

// rareCycles returns nil unless a cycle seldom earns anything.
func (s *study) rareCycles(typical tally, state gsmp.State) Player {
	goal, rare := s.rareGoal(typical, math.Inf(1))
	if !rare || typical.length <= 0 {
		return nil
	}
	f := s.force(goal, state, 0)
	if f == nil {
		return nil
	}
	fair, longest := s.plainly(state, s.chartSuits(state)), s.Rare.Length.Most
	s.weigh(f)
	s.Rare = &Span{Length: Extremes{typical.length, f.diluted(longest, typical.length)}}
	return f.bundled(func(stream Stream) Replication {
		forcer, cycle := s.newForcer(f, stream), fair(stream)
		return func() (float64, float64) {
			_, length := cycle()
			return forcer.Play(0, math.Inf(1)), length
		}
	})
}

// rareStretches returns nil unless a long history seldom earns anything. Its warm-up is as that of the batches.
func (s *study) rareStretches(p *pilot, stretch float64) Player {
	if s.plain || len(s.Rewards) > 1 || s.Doubt != "" {
		return nil
	}
	goal, rare := s.rareGoal(p.sample(pilotReplications, pilotWork, func() (float64, float64) {
		p.Start()
		first, second := playBatches(p.History, stretch, p.uniform, func() {})
		return first.reward + second.reward, first.length + second.length
	}), 6*stretch)
	if !rare {
		return nil
	}
	f := s.force(goal, nil, stretch)
	if f == nil {
		return nil
	}
	s.weigh(f)
	s.Technique = "batch means, " + s.Technique
	return f.bundled(func(stream Stream) Replication {
		forcer, uniform := s.newForcer(f, stream), stream.Open(nil)
		return func() (float64, float64) {
			reward, _, length := forceBatches(forcer, stretch, stream, uniform)
			return reward, length
		}
	})
}

// forceBatches plays a warm-up and two batches of random lengths, and tells the stream what the batches differ by.
func forceBatches(forcer *gsmp.Forcer, stretch float64, stream Stream, uniform func() float64) (reward, from, length float64) {
	from, length = stretch*(1+uniform()), 2*stretch*(1+uniform())
	reward = forcer.Play(from, from+length)
	stream.AddDrift(reward - 2*forcer.Late)
	return reward, from, length
}

// rareEnd returns nil unless a total runs through many cycles before its "until" holds. Then it is
// that of one cycle over the chance that a cycle ends it, plus that of the way to the first cycle.
func (s *study) rareEnd(p *pilot) Player {
	const longHistory, tries = 500, 9
	if s.plain || !math.IsInf(s.At, 1) || len(s.Rewards) > 1 || s.Rewards[0].Kind != system.Total {
		return nil
	}
	long := 0
	for range tries {
		p.Start()
		long += int(indicator(p.Run(s.At, max(longHistory, 50*len(s.Clocks))) == gsmp.Paused))
	}
	if long <= tries/2 {
		return nil
	}
	before := s.Plan
	play := s.endByCycles(p)
	if play == nil {
		s.Plan = before
		play = s.endByHazard(p)
	}
	if play == nil {
		s.Plan = before
	}
	return play
}

func (s *study) endByCycles(p *pilot) Player {
	state, _ := s.regenerationState(p)
	if state == nil {
		return nil
	}
	typical, ok := s.tryCycles(p, state)
	if !ok {
		return nil
	}
	f := s.force(gsmp.Goal{Hitting: true, Horizon: math.Inf(1)}, state, 0)
	if f == nil {
		return nil
	}
	totals := s.Rare.Reward
	s.weighEnd(f)
	s.Rare = &Span{Reward: Extremes{f.diluted(totals.Least, typical.reward), f.diluted(totals.Most, typical.reward)}}
	return f.bundled(s.withHistory(func(h *gsmp.History, stream Stream) Replication {
		forcer := s.newForcer(f, stream)
		h.RenewIn(state)
		return func() (float64, float64) {
			ends := forcer.Play(0, math.Inf(1))
			h.Start()
			arrives := h.FinishCycle()
			total := ends * h.Totals[0]
			if arrives {
				h.StartIn(state)
				h.FinishCycle()
				total += h.Totals[0]
			}
			return total, ends
		}
	}))
}

// endByHazard serves a system with no cycles. Once it has forgotten its start, it ends at a steady rate. So a
// stretch of time stands in for a cycle, and the warm-up for the way to it.
func (s *study) endByHazard(p *pilot) Player {
	const hardlyEver = 0.05 // above it whole histories cost little more, and rest on no warm-up
	stretch, _ := s.warmUp(p)
	f := s.force(gsmp.Goal{Hitting: true, Horizon: 6 * stretch}, nil, stretch)
	if f == nil || f.mean > hardlyEver {
		return nil
	}
	s.weighEnd(f)
	s.Technique = "batch means, " + s.Technique
	return f.bundled(s.withHistory(func(h *gsmp.History, stream Stream) Replication {
		forcer, uniform := s.newForcer(f, stream), stream.Open(nil)
		return func() (float64, float64) {
			ends, from, length := forceBatches(forcer, stretch, stream, uniform)
			h.Start()
			h.Run(from, gsmp.Always)
			first := h.Totals[0]
			h.Run(from+length, gsmp.Always)
			return ends*first + (1-forcer.Early)*(h.Totals[0]-first), ends
		}
	}))
}

// weighEnd is for a ratio whose divisor is the forced side.
func (s *study) weighEnd(f *forcing) {
	s.weigh(f)
	s.Reach, s.Longest = 0, s.Reach
}
