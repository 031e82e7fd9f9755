package estimate

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// This file estimates a long-run average by the regenerative method (Crane and Iglehart 1975), where a pilot finds
// a state that the system keeps coming back to.

const (
	severalClasses = "the average can settle in more than one way, so no one history shows it"
	// longestReturn is the events within which a pilot must come back to its regeneration state.
	longestReturn = 2_000_000
)

func (p planner) longRun() Plan {
	if p.plain || p.isPart || p.Features.Certain {
		return p.longRunWhole()
	}
	whole := p.Parts()
	if whole.Instance == p.Instance {
		return p.longRunWhole()
	}
	parts := p.composite(whole)
	if parts.trusted() {
		return parts
	}
	return p.longRunWhole().orBetter(parts, "taking the system apart")
}

func (p planner) longRunWhole() Plan {
	state, stops := p.regenerationState(p.newPilot("regeneration"))
	if stops {
		return p.standstill()
	}
	if state != nil {
		if cycles := p.regenerative(state); cycles.Play != nil {
			return cycles
		}
	}
	return p.batchMeans()
}

// regenerationState returns the memoryless state that a history visits most, or nil if it has none that it keeps
// visiting.
func (p planner) regenerationState(h pilot) (best gsmp.State, stops bool) {
	const firstStretch, mostWork = 1000, 4e7
	enough := 30
	if p.Features.Certain {
		enough = 2
	}
	h.Start()
	if h.Run(never, firstStretch) == gsmp.Stopped {
		return nil, true
	}
	// Each stretch counts afresh, so that the visits of a transient are forgotten.
	c := census{History: h.History, restart: h.Start}
	for stretch := firstStretch; h.Work()+c.work < mostWork && !p.Features.ReadsTime; stretch *= 4 {
		if c.take(stretch, mostWork) == gsmp.Stopped {
			return nil, true
		}
		if c.most >= enough {
			return append(gsmp.State{}, c.best...), false
		}
	}
	return nil, false
}

// A census counts a history's visits to its memoryless states.
type census struct {
	*gsmp.History
	visits      map[uint64]int
	most        int
	state, best gsmp.State
	work        float64
	// restart is called when the history ends.
	restart func()
}

// take counts afresh, for some events.
func (c *census) take(events int, mostWork float64) (last gsmp.Ending) {
	c.visits, c.most = map[uint64]int{}, 0
	for end := c.Events + int64(events); c.Events < end && c.Work()+c.work < mostWork && last != gsmp.Stopped; {
		switch last = c.Run(never, 1); last {
		case gsmp.UntilHolds, gsmp.Renewed:
			c.work += c.Work() + 1
			c.restart()
		default:
			c.count()
		}
	}
	return last
}

func (c *census) count() {
	const mostStates, stepsToCopy = 100_000, 4
	const fewClocks = 64 // a schedule is compared whole
	switch {
	case c.Memoryless():
		c.state = c.AppendState(c.state[:0])
	case len(c.Clocks) <= fewClocks && c.OnSchedule():
		c.state = c.AppendSchedule(c.AppendState(c.state[:0]))
	default:
		return
	}
	c.work += stepsToCopy * float64(len(c.state))
	key := fingerprint(c.state)
	if c.visits[key] > 0 || len(c.visits) < mostStates {
		c.visits[key]++
	}
	if c.visits[key] > c.most {
		c.most, c.best = c.visits[key], append(c.best[:0], c.state...)
	}
}

func fingerprint(state gsmp.State) uint64 {
	const rounding = 1 << 10 // in units of the last place, which a schedule may differ by
	hash := fnv.New64a()
	var bytes [8]byte
	for _, x := range state {
		binary.LittleEndian.PutUint64(bytes[:], (math.Float64bits(x+0)+rounding/2)/rounding) // −0 is 0
		hash.Write(bytes[:])
	}
	return hash.Sum64()
}

// observeCycles reports whether the cycles from a state end soon enough.
func (p planner) observeCycles(state gsmp.State) (o observation, ok bool) {
	const heaviestCycle = 0.1
	ok = true
	cycles := func(h pilot) Replication {
		h.RenewIn(state)
		return func() (float64, float64) {
			if h.Begin(state); ok {
				ending := h.Run(never, longestReturn)
				ok = ending == gsmp.Renewed || ending == gsmp.UntilHolds
			}
			return h.Earned()
		}
	}
	// One cycle that outweighs the rest hints at an infinite mean, as in a queue that is only just stable.
	outweighs := func() bool { return o.mostEvents > heaviestCycle*o.events*float64(o.count) }
	if o = p.observe("cycles", pilotReplications, pilotWork, cycles); ok && outweighs() {
		o = p.observe("more cycles", 100*pilotReplications, 100*pilotWork, cycles)
	}
	return o, ok && !outweighs()
}

// regenerative returns no plan if the state turns out not to be one that the system keeps coming back to.
func (p planner) regenerative(state gsmp.State) Plan {
	o, ok := p.observeCycles(state)
	if !ok {
		return refused("its cycles do not end soon enough")
	}
	if p.Features.Certain {
		return p.fairPlan(Plan{Kind: Cycle, Ways: p.fairEvidence(&o, nil)}, &o, emptySpan, state)
	}
	// Splitting is better off with a leg for each regime. Plain cycles may still serve one that is not too slow.
	const fewestEvents, timesLongest = 500, 10
	if !p.plain {
		r := p.findRenewals(state, &o, max(fewestEvents, timesLongest*int(o.mostEvents)))
		if plan := p.byRenewals(r, o); plan.trusted() || len(r.states) == 2 {
			return plan
		}
	}
	return p.byRenewals(p.findRenewals(state, &o, p.patience(&o)), o)
}

func (p planner) byRenewals(r *renewals, o observation) Plan {
	state := r.states[1]
	regimes := p.legRegimes(r.chain)
	switch {
	case r.lost:
		return refused("after some unlikely events the system does not come back to a regeneration state")
	case p.LongRun() && (r.stops || regimes == nil):
		return p.fairPlan(Plan{Kind: Cycle, Doubt: noWayBack, Ways: p.fairEvidence(&o, nil)}, &o, emptySpan, state)
	case p.LongRun() && len(regimes) == 1 && regimes[0] != 1:
		return p.regenerative(r.states[regimes[0]])
	}
	sizes := p.Sizes(o.Sighting)
	outcomes := r.outcomes.hull(o.afterOneStep(sizes, 0))
	plan := Plan{Kind: Cycle, Ways: p.fairEvidence(&o, r.search), cost: never}
	if p.LongRun() {
		if len(regimes) > 1 {
			plan.Doubt = slowRegimes
		}
		if plan = p.fairPlan(plan, &o, outcomes, state); !p.isHard(plan) {
			return plan
		}
		plan.Reasons = []string{"plain cycles seldom meet what the quantity rests on, or what could change it most"}
	}
	if way := first(plan.Ways, Unknown); way != nil {
		return plan.orBetter(refused("no search reached "+way.named()), "splitting")
	}
	return plan.orBetter(p.splitCycles(r, regimes, &o, outcomes), "splitting")
}

const (
	noWayBack   = "after some unlikely events the system does not come back, so " + severalClasses
	slowRegimes = "the system changes its regime too seldom for a plain history to show their shares"
)

func (p planner) splitCycles(r *renewals, regimes []int, o *observation, outcomes Span) Plan {
	if p.Probability && p.LongRun() && o.ratio() > 0.5 { // then its opposite is the rare one
		return p.planPart(p.Complement()).alone(true)
	}
	t := target{kind: Cycle, events: o.events, seen: o.Sighting, search: r.search}
	t.largest[splitting.Reward], t.largest[splitting.Length] = outcomes.Reward.Size(), outcomes.Length.Size()
	plan := p.splitChain(r.chain, regimes, t, func(regime int) splitting.Leg {
		leg := splitting.Leg{From: r.states[regime], Renewals: []gsmp.State{r.states[regime]}}
		for _, next := range r.chain[regime] {
			leg.Renewals = append(leg.Renewals, r.states[next])
		}
		return leg
	})
	plan.periodic = !o.unscheduled
	return plan
}

// renewals are the regeneration states that a search has found, one for each regime.
type renewals struct {
	planner
	search *splitting.Search
	// states has nil first, for the start.
	states []gsmp.State
	chain  chain
	// outcomes holds those of the unlikely cycles.
	outcomes Span
	// stops says that some history came to a stop, and lost that one found no regeneration state.
	stops, lost bool
	// soon is the events within which a history must come back, not to be tried for a regime of its own.
	soon int
}

// findRenewals forces a history into each state and way that a cycle can reach, and sees where it goes from there.
func (p planner) findRenewals(state gsmp.State, o *observation, soon int) *renewals {
	r := &renewals{planner: p, search: p.newSearch("ways", o), states: []gsmp.State{nil, state}, outcomes: emptySpan}
	r.soon = soon
	r.chain.link(1, 1)
	h := r.search.History()
	for i := 0; i < len(r.states) && !r.lost && !r.stops; i++ {
		from := i
		if i < 2 { // the start goes second, so that the ways of a cycle are new in a cycle
			from = 1 - i
		}
		h.RenewIn(r.states[1:]...)
		budget := h.Events + followedEvents
		r.search.From(r.states[from], func(w splitting.Witness) bool {
			if !r.lost && !r.stops && (w.NewWay || w.Ending != gsmp.Paused || h.Events < budget) {
				_ = h.Try(func() { r.follow(from, w, o) })
			}
			return !r.lost && !r.stops
		})
	}
	r.lost = r.lost || len(r.states) > mostRegimes || r.stops && !p.LongRun()
	return r
}

func (r *renewals) follow(from int, w splitting.Witness, o *observation) {
	h, ending := r.search.History(), w.Ending
	if ending == gsmp.Paused {
		r.search.Release()
		ending = h.Run(never, r.soon)
	}
	if ending == gsmp.Paused {
		if r.settles(from) {
			return
		}
		ending = h.Run(never, longestReturn)
	}
	switch ending {
	case gsmp.Renewed:
		r.chain.link(from, h.Target+1)
	case gsmp.Stopped:
		r.stops = true
		return
	case gsmp.Paused:
		r.lost = true
		return
	}
	if reward, length := h.Earned(); from > 0 {
		r.outcomes = o.withIfNoticeable(r.outcomes, w, reward, length, r.Probability)
		if ending == gsmp.UntilHolds {
			r.outcomes.Reward = r.outcomes.Reward.Hull(numeric.Point(reward + h.Final(0)))
		}
	}
}

// settles reports whether a history that has not come back keeps regenerating in a state of its own, and adds that.
// One that is only on a long way back visits each state less and less often, and is left where it stood.
func (r *renewals) settles(from int) bool {
	const events, fewestVisits, alike = 2000, 20, 0.7
	h, here := r.search.History(), new(gsmp.Snapshot)
	h.Save(here)
	defer h.Restore(here)
	c := census{History: h, restart: func() { h.Restore(here); h.Rezero(); r.search.Redraw() }}
	stretch := max(events, r.soon/4)
	c.take(stretch, never)
	c.take(stretch, never)
	state, visits := slices.Clone(c.best), c.most
	if visits < fewestVisits {
		return false
	}
	if c.take(4*stretch, never); float64(c.visits[fingerprint(state)]) < alike*4*float64(visits) {
		return false
	}
	r.states = append(r.states, append(gsmp.State{}, state...))
	r.chain.link(from, len(r.states)-1)
	r.lost = len(r.states) > mostRegimes
	h.RenewIn(r.states[1:]...)
	return true
}
