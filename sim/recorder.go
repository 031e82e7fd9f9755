package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/mcvalidate/mcvalidate/model"
)

// A Recorder simulates maintenance logs, one system after another. It belongs to one goroutine.
type Recorder struct {
	stream *Stream
	play   func(Plan)
	events []model.Event
	count  int
}

// A Plan says how long a system is observed.
type Plan struct {
	End float64
	// Failures, if above 0, ends the record early at that failure. End may then be +Inf.
	Failures int
	// PMs are the times of planned PMs, in order. With nil they fall at multiples of the period.
	PMs []float64
}

// NewRecorder returns a recorder for a [model.VirtualAge] or a
// [model.QuasiRenewal]. The system's Time should be about the longest End.
func NewRecorder(system model.System, seed uint64) (*Recorder, error) {
	r := &Recorder{stream: &Stream{samplers: &samplerCache{}}}
	switch m := system.(type) {
	case model.VirtualAge:
		if err := m.Validate(model.Failures); err != nil {
			return nil, err
		}
		r.play = r.virtualAge(m)
	case model.QuasiRenewal:
		if err := m.Validate(model.CountProbability); err != nil { // a plan may do the cap's job
			return nil, err
		}
		r.play = r.quasiRenewal(m)
	default:
		return nil, errors.New("only virtual-age and quasi-renewal have maintenance logs")
	}
	r.stream.seek(context.Background(), address{name: "records", seed: seed})
	return r, nil
}

// Record simulates the next system.
func (r *Recorder) Record(plan Plan) (record model.Record, err error) {
	defer catchAbort(&err)
	r.events, r.count, r.stream.batchesLeft = nil, r.count+1, drawLimit/batchSize
	r.play(plan)
	record = model.Record{System: fmt.Sprint(r.count), Events: r.events, End: plan.End}
	failures := 0
	for _, event := range r.events {
		if !event.Preventive {
			if failures++; failures == plan.Failures {
				record.End = event.Time
			}
		}
	}
	return record, nil
}

func (r *Recorder) virtualAge(m model.VirtualAge) func(Plan) {
	l := newWear(m).newLife(r.stream)
	l.observe = func(s sojourn) {
		if s.maintained {
			r.events = append(r.events, model.Event{Time: s.end, Preventive: s.preventive})
		}
	}
	return func(plan Plan) {
		s := l.regularPlan(plan.End)
		s.failures = capOf(plan.Failures)
		if plan.PMs != nil && m.Policy == model.Planned {
			s.pmAt = func(i int) float64 {
				if i < len(plan.PMs) {
					return plan.PMs[i]
				}
				return math.Inf(1)
			}
		}
		l.play(s)
	}
}

func (r *Recorder) quasiRenewal(m model.QuasiRenewal) func(Plan) {
	lifetimes := r.stream.Source(m.Lifetime)
	return func(plan Plan) {
		limit, scale := capOf(cmp.Or(plan.Failures, m.MaxFailures)), 1.0
		for now := lifetimes.Next(); now <= plan.End && len(r.events) < limit; now += scale * lifetimes.Next() {
			r.events = append(r.events, model.Event{Time: now})
			scale *= m.Ratio
		}
	}
}
