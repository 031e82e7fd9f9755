package sim

import (
	"context"

	"github.com/mcvalidate/mcvalidate/internal/estimate"
	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// Described returns the experiment for a described system. Its argument cannot
// be made outside this module: package describe is the way to it.
func Described(ctx context.Context, in *system.Instance, name string, method Method) (_ Experiment, err error) {
	choice := estimate.Method(method)
	if choice == estimate.Witness {
		method = Plain
	}
	if err := method.validate(); err != nil {
		return Experiment{}, err
	}
	defer catchAbort(&err)
	l := &lab{ctx, name, &samplerCache{}}
	plan := estimate.Choose(in, l, choice)
	return Experiment{
		Name: name, Method: method, Setup: tracedBy(DescribedTrace(in, name).Setup, setupOf(plan.Play)),
		Binary: plan.Binary, Certain: plan.Certain,
		QuasiRandom: plan.Refutes == nil, // its tests need independent histories
		complement:  plan.Complement, weighted: plan.Weighted, technique: plan.Method(),
		warnings: plan.Warnings, doubt: plan.Doubt, eventsEach: plan.EventsEach,
		plan: &plan, samplers: l.samplers,
	}, nil
}

// DescribedTrace is [Described] for [Trace] alone, which needs no pilot.
func DescribedTrace(in *system.Instance, name string) Experiment {
	return Experiment{Name: name, Setup: func(s *Stream) Replication {
		note := func(time float64, event string) { s.Note(time, "%s", event) }
		return estimate.Trace(in, describedStream{Stream: s}, note)
	}}
}

func setupOf(play estimate.Player) setup {
	return func(s *Stream) Replication { return play(describedStream{Stream: s}) }
}

// A lab implements [estimate.Lab].
type lab struct {
	ctx      context.Context //nolint:containedctx // a lab lasts one call
	name     string
	samplers *samplerCache
}

func (l *lab) NewStream() estimate.PilotStream {
	return describedStream{&Stream{samplers: l.samplers, stopped: l.ctx.Err}, l}
}

func (l *lab) Improves(rough, smooth estimate.Player) bool {
	e := Experiment{Name: l.name, Setup: setupOf(rough), samplers: l.samplers}
	return smoothingPays(e, setupOf(smooth))
}

// A describedStream implements [estimate.Stream], and with a lab [estimate.PilotStream].
type describedStream struct {
	*Stream
	lab *lab
}

func (s describedStream) Open(law model.Law) func() float64 { return s.open(law).Next }

func (s describedStream) Tape(law model.Law) *numeric.Tape { return s.open(law).tape }

func (s describedStream) Counts() *gsmp.Counts { return &s.counts }

func (s describedStream) AddDrift(drift float64) { s.addDrift(drift) }

func (describedStream) Abort(err error) { panic(abort{err}) }

// Review lifts the limit on draws, since a history has limits of its own.
func (s describedStream) Review() {
	s.batchesLeft = drawLimit / batchSize
	if s.stopped == nil {
		return
	}
	if err := s.stopped(); err != nil {
		s.Abort(err)
	}
}

func (s describedStream) Start(pilot string) {
	s.seek(s.lab.ctx, address{name: s.lab.name + "/" + pilot, block: -1})
	s.Review()
}
