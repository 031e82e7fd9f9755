package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A pilot ends after so many replications, or once it has done about 10 ms of work.
const pilotReplications, pilotWork = 1000, 2e6

// A pilot is a history on random numbers of its own.
type pilot struct {
	*gsmp.History
	uniform func() float64
}

func (p planner) newPilot(name string) pilot {
	stream := p.lab.NewStream()
	h := pilot{gsmp.New(p.Instance, stream, p.tables), stream.Open(nil)}
	stream.Start(name)
	return h
}

// An observation sums up a pilot's fair replications.
type observation struct {
	count int
	// These are means.
	reward, length, time, events float64
	// excess is the variance of the reward less its share of the mean, by length.
	excess     float64
	mostEvents float64
	// earning counts the replications with a reward, and short those with less than their length.
	earning, short int
	// met counts, for each way, the replications that took it.
	met []int
	// unscheduled says that at some time no fixed delay or crossing was under way.
	unscheduled bool
	system.Sighting
}

// An observer is a pilot that notes the ways and the values that it meets.
type observer struct {
	pilot
	observation
	lastMet []int // the replication that last took each way, counted from 1
	values  []numeric.Interval
	firings []float64
}

// observe plays the replications that setup makes, as many as the work allows and at least a few.
func (p planner) observe(name string, replications int, work float64, setup func(pilot) Replication) observation {
	const firstEvents, huge = 1000, 10
	o, stream := p.newObserver(), p.lab.NewStream()
	meet := func(way int) {
		if o.lastMet[way] <= o.count {
			o.lastMet[way] = o.count + 1
			o.met[way]++
		}
	}
	o.pilot = pilot{gsmp.NewProbed(p.Instance, stream, p.tables, gsmp.Probe{
		Watch: p.Watcher(meet),
		Fired: func(clock int) {
			meet(p.WayOf(clock))
			o.firings[clock]++
			if c := &p.Clocks[clock]; !o.unscheduled && o.Events < firstEvents && !c.Immediate() {
				o.unscheduled = c.Timing.Kind != system.Fixed && !o.IsScheduled()
			}
		},
		Stored: func(slot int, old, value float64) { o.values[slot] = o.values[slot].With(old).With(value) },
	}), stream.Open(nil)}
	clear(o.met) // compiling evaluates some terms, in no state of the system
	clear(o.lastMet)
	replicate := setup(o.pilot)
	stream.Start(name)
	var rewards, lengths []float64
	for fewest, allowed := 3, work; o.count < replications && (work > 0 || o.count < fewest); o.count++ {
		before := o.Events
		reward, length := replicate()
		rewards, lengths = append(rewards, reward), append(lengths, length)
		o.add(reward, length, float64(o.Events-before))
		if work -= o.Work(); o.Work() > huge*allowed {
			fewest = 2
		}
	}
	o.conclude(p.Analysis, rewards, lengths)
	return o.observation
}

func (p planner) newObserver() *observer {
	o := &observer{
		lastMet: make([]int, len(p.Ways)), values: make([]numeric.Interval, p.Slots),
		firings: make([]float64, len(p.Clocks)),
	}
	o.met, o.Firings = make([]int, len(p.Ways)), make([]float64, len(p.Clocks))
	for slot := range o.values {
		o.values[slot] = numeric.Empty
	}
	return o
}

func (o *observer) add(reward, length, events float64) {
	const rounding = 1e-12
	o.reward, o.length, o.time, o.events = o.reward+reward, o.length+length, o.time+o.Now(), o.events+events
	o.mostEvents = max(o.mostEvents, events)
	o.earning += int(indicator(reward != 0))
	o.short += int(indicator(reward < length*(1-rounding)))
	for clock, count := range o.firings {
		o.Firings[clock], o.firings[clock] = max(o.Firings[clock], count), 0
	}
	for slot := range o.values {
		o.values[slot] = o.values[slot].With(o.Get(slot))
	}
}

func (o *observer) conclude(a *system.Analysis, rewards, lengths []float64) {
	// A way that so many of the pilot's replications took is taken many times by any sample that can give a verdict.
	const often = 10
	n := float64(o.count)
	o.reward, o.length, o.time, o.events = o.reward/n, o.length/n, o.time/n, o.events/n
	for i := range rewards {
		o.excess += math.Pow(rewards[i]-o.ratio()*lengths[i], 2) / n
	}
	o.Ranges = system.Ranges{}
	for _, v := range a.Variables {
		for _, values := range o.values[v.Slot:][:v.Size] {
			o.Ranges.Add(v, values)
		}
	}
	for i, way := range a.Ways {
		o.Seldom = append(o.Seldom, way.Possible && o.met[i] < min(often, (o.count+2)/3))
	}
}

func (o *observation) ratio() float64 {
	if o.length == 0 {
		return 0
	}
	return o.reward / o.length
}

// size is what a tolerance is a share of, in a replication's reward.
func (o *observation) size(probability bool) float64 {
	if probability {
		return max(min(o.reward, o.length-o.reward), 0)
	}
	return math.Abs(o.reward)
}

// guardWeight is the precision at which estimators are compared. The guard's share of a width grows as that falls.
const guardWeight = 0.02

// difficulty is the relative variance of a fair replication, with what the guard adds for outcomes not seen.
func (o *observation) difficulty(probability bool, allowed Span) float64 {
	const fewHits = 5 // which say too little of the mean
	size, hits := o.size(probability), o.earning
	if probability {
		hits = min(o.earning, o.short)
	}
	if size == 0 || hits < min(fewHits, o.count/3) {
		return math.Inf(1)
	}
	step := allowed.Reward.Minus(allowed.Length.Scaled(o.ratio())).Size()
	return o.excess/size/size + guardWeight*step/size
}
