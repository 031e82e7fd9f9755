package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file looks for traps: states that a system seldom gets to, and from which it does not come back.
// The long run is then spent there, and no sample of cycles or batches shows it.

const noWayBack = "after some unlikely events the system does not come back, so " + twoFates

// A trapSearch plays histories that end when they are back in the regeneration state.
type trapSearch struct {
	*pilot
	state gsmp.State
	found bool
	away  bool // the last history did not come back
}

// shakeCycles sizes the rare outcomes of a cycle, and looks for traps.
func (s *study) shakeCycles(p *pilot, typical tally, state gsmp.State) {
	const starts = 128
	t, inState := &trapSearch{pilot: p, state: state}, func() { p.StartIn(state) }
	if p.Features.RandomAtFirst {
		t.try(2*starts, 4*pilotWork, func() gsmp.Ending {
			p.startShaken()
			return gsmp.Paused
		})
	}
	p.sparesTails = true // a deep draw may take long to come back from, and so spend all the work
	for _, begin := range []func(){p.Start, inState} {
		t.try(starts, pilotWork, func() gsmp.Ending { return p.shake(begin, typical.eventsEach) })
	}
	p.climbWithEachEvent(s.Events, inState, func(ending gsmp.Ending) bool {
		t.finish(ending)
		return t.found
	})
	p.sparesTails = false
	s.Rare = p.rareOutcomes(typical, func() (float64, float64) {
		t.finish(p.shake(inState, typical.eventsEach))
		reward, length := p.Earned()
		t.lookForSettling()
		return reward, length
	})
	if t.found {
		s.Doubt = noWayBack
	}
}

// try finishes so many histories, or as many as the work allows.
func (t *trapSearch) try(histories int, work float64, begin func() gsmp.Ending) {
	for ; histories > 0 && work > 0 && !t.found; histories-- {
		_ = t.forgiving(func() { t.finish(begin()) })
		work -= t.Work()
	}
}

func (t *trapSearch) finish(ending gsmp.Ending) {
	if ending == gsmp.Paused && !t.found {
		ending = t.Run(math.Inf(1), longestReturn)
	}
	t.away = ending == gsmp.Paused
	t.found = t.found || ending == gsmp.Stopped || t.away && !t.drewDeep
}

// climbWithEachEvent lets one event win race after race, as failures do on the way to a total loss.
// It plays a few such climbs for each event, for as long as finish reports no trap, and returns whether it did.
func (p *pilot) climbWithEachEvent(events []*system.Family, begin func(), finish func(gsmp.Ending) bool) (trapped bool) {
	const longest, growth = 256, 4
	// Ever more events before one fixed deadline soon become as good as impossible, and would overrun any ring of slots.
	const leastChance = 1e-30
	p.drewDeep = false
	for _, event := range events {
		work := 2 * pilotWork / float64(len(events))
		for turns := growth; turns <= longest && work > 0 && !trapped; turns *= growth {
			_ = p.forgiving(func() {
				begin()
				ending := p.Run(math.Inf(1), 0)
				for i, chance := 0, 1.0; i < turns && chance > leastChance && ending != gsmp.Stopped; i++ {
					chance *= p.Favour(event, p.uniform)
					ending = p.Run(math.Inf(1), 1)
				}
				trapped = finish(ending)
			})
			work -= p.Work()
		}
	}
	return trapped
}

// lookForSettling decides about a history that a deep draw took far away. It may only be slow to come
// back, as after a long repair. But if it keeps regenerating in another state, it has settled there.
func (t *trapSearch) lookForSettling() {
	const visits, eventsEach = 1000, 100
	if !t.away || t.found {
		return
	}
	for i := 0; i < eventsEach && !t.Memoryless(); i++ {
		t.Run(math.Inf(1), 1)
	}
	t.RenewIn(t.AppendState(gsmp.State{}))
	defer t.RenewIn(t.state)
	end := t.Events + visits*eventsEach
	for range visits {
		if t.Events >= end || t.Run(math.Inf(1), int(end-t.Events)) != gsmp.Renewed {
			return
		}
	}
	t.found = true
}

// trapsBatches reports whether a system with no regeneration state has a trap: whether
// after some climb no batch ever again looks like those of an ordinary history.
func (s *study) trapsBatches(p *pilot, t stretchTest) bool {
	const ordinary, spreads, mostBatches = 24, 5, 10_000
	excess := func() float64 {
		reward, length := p.Earned()
		p.Run(p.Now()+memories*t.stretch, longestReturn)
		laterReward, laterLength := p.Earned()
		return math.Abs(batch{laterReward - reward, laterLength - length}.excess(t.ratio))
	}
	squares, count := 0.0, 0.0
	p.Start()
	for excess(); count < ordinary && (count < 4 || p.Work() < 4*pilotWork); count++ {
		squares += math.Pow(excess(), 2)
	}
	usual := max(spreads*math.Sqrt(squares/count), sameAverage*math.Abs(memories*t.ratio*t.length))
	return p.climbWithEachEvent(s.Events, p.Start, func(gsmp.Ending) bool {
		for i, end := 0, p.Events+longestReturn; i < mostBatches && p.Events < end; i++ {
			if excess() <= usual {
				return false
			}
		}
		return true
	})
}
