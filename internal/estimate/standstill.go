package estimate

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
)

// standstill estimates the long run of a system that comes to a stop, which is the level that it stops at.
// Every history must stop at the same, whichever ways it takes.
func (p planner) standstill() Plan {
	plan := Plan{Kind: Standstill, Certain: p.Features.Certain, Allowed: emptySpan}
	levels := emptySpan
	finish := func(h *gsmp.History) (float64, float64) {
		const longestTime = 1e100 // that an input can give
		stops := plan.Doubt != "" || h.Run(never, longestReturn) == gsmp.Stopped
		reward, length, steady := h.Levels()
		levels = levels.with(reward, length)
		switch {
		case plan.Doubt != "":
		case h.Now() > longestTime:
			plan.Doubt = "the delays grow without end, so the average may never settle"
		case stops && !steady:
			plan.Doubt = "what is averaged goes on flowing after the last event, so it may never settle"
		case !stops || varies(levels):
			plan.Doubt = severalClasses
		}
		return reward, length
	}
	o := p.observe("standstill", pilotReplications, pilotWork, func(h pilot) Replication {
		return func() (float64, float64) {
			h.Start()
			return finish(h.History)
		}
	})
	search := p.newSearch("ways", &o)
	search.From(nil, func(splitting.Witness) bool {
		_ = search.History().Try(func() {
			search.Release()
			finish(search.History())
		})
		return plan.Doubt == ""
	})
	plan.Ways, plan.EventsEach = p.fairEvidence(&o, search), o.events
	plan.allow(emptySpan.with(0, o.length).with(math.Copysign(max(math.Abs(o.reward), 1), o.reward), o.length), &o)
	plan.Refutes = func(sample Sample) string {
		if varies(sample.Span) {
			return severalClasses
		}
		return ""
	}
	events := gsmp.Always
	if plan.Doubt != "" {
		events = int(o.events) + 1
	}
	plan.Play = p.withHistory(func(h *gsmp.History, _ Stream) Replication {
		return func() (float64, float64) {
			h.Start()
			h.Run(never, events)
			reward, length, _ := h.Levels()
			return reward, length
		}
	})
	return plan
}

func varies(s Span) bool { return s.Reward.Low != s.Reward.High || s.Length.Low != s.Length.High }
