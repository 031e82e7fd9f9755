package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A setting is what all the plans for one quantity share.
type setting struct {
	lab    Lab
	tables *gsmp.Tables
	plain  bool
	// watched names the events that no pilot saw happen, one for each of the plan's unseen warnings.
	watched []string
}

// A planner makes the plans for one instance: that of the quantity, or of one of its parts.
type planner struct {
	*setting
	*system.Analysis
	// isPart says that the instance cannot be taken apart any further.
	isPart bool
}

// A Method says which techniques a plan may use.
type Method string

// Beside these two, a plan may use any. Witness is PlainOnly, but has only a doubt where histories are long.
const (
	PlainOnly Method = "plain"
	Witness   Method = "witness"
)

// Choose returns the plan for a quantity.
func Choose(in *system.Instance, lab Lab, method Method) Plan {
	const longForWitness = 10_000
	s := &setting{lab: lab, tables: &gsmp.Tables{}, plain: method == PlainOnly || method == Witness}
	p := planner{setting: s, Analysis: system.Analyze(in)}
	if method == Witness && !p.LongRun() && p.outlasts(longForWitness) {
		return p.hopeless(History, []string{"a history has very many events"})
	}
	warnings, unseen := s.rehearse(in)
	plan := p.choose()
	plan.Warnings = slices.Concat(in.Warnings(), warnings, plan.warnings())
	if !plan.Weighted { // which follows every event that can happen, and says so
		plan.Unseen = unseen
	}
	if plan.Certain {
		plan.Play = onceInABlock(plan.Play)
	}
	return plan
}

func (p planner) choose() Plan {
	switch {
	case p.LongRun():
		return p.longRun()
	case math.IsInf(p.At, 1):
		return p.untilEnd()
	}
	return p.mission()
}

func (p planner) part(in *system.Instance) planner {
	return planner{p.setting, system.Analyze(in), true}
}

// onceInABlock spares a system with no chance in it the same history thousands of times.
func onceInABlock(play Player) Player {
	return func(stream Stream) Replication {
		replicate, counts := play(stream), stream.Counts()
		var reward, length float64
		eventless := false
		return func() (float64, float64) {
			if counts.Events == 0 && !eventless {
				reward, length = replicate()
				eventless = counts.Events == 0
			}
			return reward, length
		}
	}
}

// rehearse plays the whole system for a while. That meets the mistakes in the parts which the quantity does not
// depend on, and shows which events happen. It returns warnings of the others: final ones, and those that a
// sample may lift.
func (s *setting) rehearse(in *system.Instance) (warnings, unseen []string) {
	const events, fewestHistories, mostWatched = 20_000, 30, 63
	stream, happened := s.lab.NewStream(), map[string]bool{}
	h := gsmp.New(in.Whole, stream, s.tables)
	for _, event := range in.Whole.Events {
		h.OnEvent(event, func() { happened[event.Name.Text] = true })
	}
	stream.Start("rehearsal")
	counts := in.Whole.UnguardedCounts()
	each := events
	if len(in.Clocks) == len(in.Whole.Clocks) && len(in.Variables)+1 >= len(in.Whole.Variables) && in.LongRun() {
		each = events / fewestHistories / 10 // the sample itself meets all mistakes, and tells of each event
	}
	for i, work := 0, 0.0; i < 4*pilotReplications && h.Events < events && work < 4*pilotWork; i++ {
		h.Start()
		h.Run(in.At, max(each, 4*len(in.Whole.Clocks)))
		work += h.Work()
		for _, count := range counts {
			if h.Get(count.Slot) < 0 && !slices.Contains(warnings, count.Warning) {
				warnings = append(warnings, count.Warning)
			}
		}
		if len(happened) == len(in.Whole.Events) && i >= fewestHistories {
			break
		}
	}
	for _, event := range in.Whole.Events {
		name := event.Name.Text
		switch {
		case happened[name] || event.IsImplied || in.Whole.IsSwitchedOff(event):
		case in.Event(name) != nil && len(s.watched) < mostWatched:
			s.watched, unseen = append(s.watched, name), append(unseen, "the event "+name+" never happened")
		default:
			warnings = append(warnings, fmt.Sprintf("the event %s never happened in a pilot run of %d events", name, h.Events))
		}
	}
	return warnings, unseen
}

// watchedEvents has an entry for each unseen warning, which is nil if the instance lacks that event.
func (p planner) watchedEvents() (events []*system.Family) {
	for _, name := range p.watched {
		events = append(events, p.Event(name))
	}
	return events
}
