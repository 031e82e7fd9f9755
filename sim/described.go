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
	if err := method.validate(); err != nil {
		return Experiment{}, err
	}
	defer catchAbort(&err)
	l := &lab{ctx, name, &samplerCache{}}
	plan := estimate.Choose(in, l, method == Plain)
	e := Experiment{
		Name: name, Method: method, Binary: plan.Binary, Certain: plan.Certain, Reach: plan.Reach,
		QuasiRandom: plan.Refutes == nil, // its tests need independent histories
		Setup:       tracedBy(tracer(in), setupOf(plan.Play)),
		longest:     plan.Longest, complement: plan.Complement, weighted: plan.Weighted, technique: plan.Technique,
		warnings: plan.Warnings, unseen: plan.Unseen, doubt: plan.Doubt, refutes: plan.Refutes,
		eventsEach: plan.EventsEach, samplers: l.samplers,
	}
	if r := plan.Rare; r != nil {
		e.rare = &span{extremes(r.Reward), extremes(r.Length)}
	}
	return e, nil
}

func setupOf(play estimate.Player) setup {
	return func(s *Stream) Replication { return play(describedStream{Stream: s}) }
}

func tracer(in *system.Instance) setup {
	return func(s *Stream) Replication {
		return estimate.Trace(in, describedStream{Stream: s}, func(time float64, event string) { s.Note(time, "%s", event) })
	}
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

func (l *lab) Catch(play func()) (err error) {
	func() {
		defer catchAbort(&err)
		play()
	}()
	if stopped := l.ctx.Err(); stopped != nil {
		panic(abort{stopped})
	}
	return err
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

func (s describedStream) Start(pilot int64) {
	s.seek(s.lab.ctx, address{name: s.lab.name, block: -1 - pilot})
	s.Review()
}
