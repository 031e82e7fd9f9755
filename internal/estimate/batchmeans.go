package estimate

import (
	"cmp"
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
)

// This file estimates a long-run average with no regeneration, by independent long histories that each drop a
// warm-up and then give two batches (Law and Carson 1979). The two should be alike, and unrelated, once the system
// has forgotten its start.

// memories is how many times longer the warm-up and each batch are than the system's memory.
const memories = 6

// A batch is what a stretch of a history earned.
type batch struct{ reward, length float64 }

func (b batch) excess(ratio float64) float64 { return b.reward - ratio*b.length }

// playBatches goes on from now. The lengths are random, so that a periodic system is met in all its phases.
func playBatches(h *gsmp.History, stretch float64, uniform func() float64, between func()) (first, second batch) {
	end, length := h.Now()+stretch*(1+uniform()), stretch*(1+uniform())
	var marks [3]batch
	for i := range marks {
		h.Run(end+float64(i)*length, gsmp.Always)
		marks[i].reward, marks[i].length = h.Earned()
		between()
	}
	// Dividing by the random length leaves the ratio as it is, and takes that length out of the spread.
	scale := 1.5 * stretch / length
	from := func(i int) batch {
		return batch{scale * (marks[i+1].reward - marks[i].reward), scale * (marks[i+1].length - marks[i].length)}
	}
	return from(0), from(1)
}

// batchMeans also serves a total up to an end that is very far off, by splitting alone.
func (p planner) batchMeans() Plan {
	shortest, doubt := p.shortestMemory()
	test := p.findMemory(nil, shortest, doubt)
	plan := Plan{Kind: Batches, Doubt: test.failure, cost: never}
	o := p.observeStretches(test)
	var r *regimes
	slowestReturn := 0.0
	if doubt == "" && !test.trends {
		r = p.findRegimes(test, shortest, &o)
		plan.Ways, plan.Doubt = p.fairEvidence(&o, r.search), cmp.Or(r.doubt, plan.Doubt)
		slowestReturn = r.longestReturn
		if len(r.marks) > 0 {
			plan.Doubt = cmp.Or(r.doubt, slowRegimes)
		}
	}
	sizes := p.Sizes(o.Sighting)
	if r != nil && p.Probability && r.longestAway > 0 {
		// No return waited for a delay that is nearly always far longer than all returns. So that one runs only
		// in the usual states, which lie near the average.
		const farLonger = 3
		sizes.Stay = max(sizes.StayUpTo(farLonger*r.longestAway), sizes.Stay*o.size(true)/o.length)
	}
	outcomes := o.afterOneStep(sizes, slowestReturn)
	if p.LongRun() {
		plan = p.fairBatches(plan, test, r, &o, outcomes)
		if !p.isHard(plan) && plan.cost < hard*memories*(o.events+1) {
			return plan
		}
	}
	switch way := first(plan.Ways, Unknown); {
	case p.plain:
		return plan
	case r == nil || r.doubt != "" || len(r.marks) == 0 && test.failure != "":
		return plan.orBetter(refused(plan.Doubt), "splitting")
	case way != nil:
		return plan.orBetter(refused("no search reached "+way.named()), "splitting")
	}
	return plan.orBetter(p.splitBatches(r, &o, outcomes), "splitting")
}

// observeStretches follows one long history, with each stretch of one memory as a replication.
func (p planner) observeStretches(test stretchTest) observation {
	const stretches = 300
	return p.observe("stretches", stretches, 4*pilotWork, func(h pilot) Replication {
		return func() (float64, float64) {
			if h.Now() == 0 || h.Ending(never) == gsmp.UntilHolds {
				h.Start()
				h.Run(test.stretch, longestReturn)
			}
			h.Rezero()
			h.Run(h.Now()+test.stretch, longestReturn)
			reward, length := h.Earned()
			if len(p.Rewards) == 1 {
				length = test.stretch
			}
			return reward, length
		}
	}).lasting(test.stretch)
}

func (o observation) lasting(time float64) observation {
	o.time = time
	return o
}

func (p planner) fairBatches(plan Plan, test stretchTest, r *regimes, o *observation, outcomes Span) Plan {
	memory := test.stretch
	if r != nil && plan.Doubt == "" {
		memory = max(memory, r.memory)
	}
	stretch := memory * memories
	if plan.Doubt != "" { // then the estimate is only shown
		stretch = test.stretch
	}
	// A replication scores two batches of 1.5 such stretches on average.
	scale := 3 * stretch / test.stretch
	typical := *o
	typical.reward, typical.length, typical.excess = scale*o.reward, scale*o.length, scale*o.excess
	shifted := emptySpan.with(typical.reward-o.reward, typical.length-o.length)
	plan.allow(Span{outcomes.Reward.Plus(shifted.Reward), outcomes.Length.Plus(shifted.Length)}, &typical)
	plan.EventsEach, plan.WarmUp, plan.Refutes = 1.5*scale*o.events, stretch, relatedBatches
	plan.cost = plan.EventsEach * typical.difficulty(p.Probability, plan.Allowed)
	plan.periodic = p.mayBePeriodic(o)
	plan.Reasons = []string{"the regenerative method needs a state in which the system starts afresh, and has none"}
	plan.Play = p.withHistory(func(h *gsmp.History, stream Stream) Replication {
		uniform := stream.Open(nil)
		return func() (float64, float64) {
			h.Start()
			first, second := playBatches(h, stretch, uniform, func() {})
			stream.AddDrift(first.excess(test.ratio) - second.excess(test.ratio))
			return first.reward + second.reward, first.length + second.length
		}
	})
	return plan.signed(o)
}

func (p planner) splitBatches(r *regimes, o *observation, outcomes Span) Plan {
	if p.Probability && p.LongRun() && o.ratio() > 0.5 { // then its opposite is the rare one
		return p.planPart(p.Complement()).alone(true)
	}
	legs := p.legRegimes(r.chain)
	if legs == nil {
		return refused(noWayBack)
	}
	memory, doubt := r.memoryOfEach(legs)
	if doubt != "" {
		return refused(doubt)
	}
	t := target{kind: Batches, events: 8 * o.events * memory / o.time, seen: o.Sighting, search: r.search}
	t.largest[splitting.Reward], t.largest[splitting.Length] = outcomes.Reward.Size(), outcomes.Length.Size()
	plan := p.splitChain(r.chain, legs, t, func(from int) splitting.Leg {
		b := &splitting.Batch{Memory: memory, Marks: r.marks, Regimes: []uint64{r.all[from].marks}}
		for _, next := range r.chain[from] {
			b.Regimes = append(b.Regimes, r.all[next].marks)
		}
		return splitting.Leg{From: r.all[from].state, Batch: b}
	})
	plan.WarmUp, plan.periodic = splitting.WarmUp*memory, p.mayBePeriodic(o)
	return plan
}

// relatedBatches objects if histories differ far more than the two batches of one history do.
func relatedBatches(s Sample) string {
	const farMore, fewest = 10, 30 // unrelated batches give 1
	if s.Replications >= fewest && s.SquaredExcess > farMore*s.SquaredDrift &&
		math.Sqrt(s.SquaredExcess*float64(s.Replications)) > sameAverage*math.Abs(s.Reward) {
		return severalClasses
	}
	return ""
}
