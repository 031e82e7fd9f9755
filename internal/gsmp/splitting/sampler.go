package splitting

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// A Sampler plays a leg as a tree of weighted branches, whose weighted outcomes have the leg's mean.
// It belongs to one goroutine.
//
// At each decision a branch takes one fair sample, which it drops if that is a choice that the guide sets apart.
// Each such choice gets samples of its own, weighted by its true chance. So the mean is right whatever the guide
// says. Russian roulette and splitting then keep each weight near the inverse of its choice's importance.
type Sampler struct {
	*engine
	*Guide
	// Steps counts the moves, on across histories.
	Steps int
	// Drift is what the last batch earned in its first half, less in its second.
	Drift Row
	// Lost says that some branch ended in a regime that its leg does not list, or did not end.
	Lost bool

	learner *Learner // while the guide is being learnt
	total   Row
	// tallied and final give the two parts of the final value.
	tallied     func(ahead float64) float64
	final       func() float64
	firstTarget int
	// half is the length of each half of this batch, and settled the earliest end of a branch that has moved.
	half, settled float64
	// lastStep is that after which this history branches no more, and strayed counts its steps outside the guide.
	lastStep, strayed int

	toss        toss
	branches    []branch
	apart       []bool
	importances []importance
	tapes       []draw
	snapshots   []*gsmp.Snapshot
	saved       int // the snapshots in use
}

// StepCost is about how many events of a plain history take as long as one move of a sampler.
const StepCost = 16

// deepest bounds the moves of one branch, and so the stack.
const deepest = 100_000

// NewSampler returns a sampler that follows a guide which has been learnt.
func NewSampler(g *Guide, stream gsmp.Stream, tables *gsmp.Tables) *Sampler {
	return newSampler(g, newEngine(g.analysis, stream, tables, nil))
}

func newSampler(g *Guide, e *engine) *Sampler {
	s := &Sampler{engine: e, Guide: g, final: func() float64 { return e.h.Final(0) }}
	if len(g.analysis.Tallies) > 0 {
		tallied, rest := g.analysis.Score()
		others := e.h.Compile(rest)
		s.tallied, s.final = e.h.Compile(tallied), func() float64 { return others(0) }
	}
	renewals := g.leg.Renewals
	if len(renewals) > 0 && renewals[0] == nil {
		renewals, s.firstTarget = renewals[1:], 1
	}
	e.h.RenewIn(renewals...)
	return s
}

// Play returns the outcome of one history.
func (s *Sampler) Play() Row {
	s.total, s.Drift, s.lastStep, s.strayed, s.settled = Row{}, Row{}, s.Steps+s.mostSteps, 0, 0
	w, batch := walker{horizon: s.h.At}, s.leg.Batch
	w = s.follow(w, &branch{weight: 1})
	switch {
	case batch == nil:
	case s.leg.From == nil: // the start is a move into whichever regime it leads to
		s.settled = WarmUp * batch.Memory
		w.moved, w.horizon = true, s.settled
	default:
		s.playBatch(batch, w)
		return s.total
	}
	s.h.Hold()
	s.take(&move{clock: begins, from: s.leg.From}, w, 0, nil, nil)
	return s.total
}

func (s *Sampler) playBatch(batch *Batch, w walker) {
	s.h.Release(s.exposure)
	s.h.Begin(s.leg.From)
	before, stretch := s.h.Events, 1+s.uniform()
	ending := s.h.Run(WarmUp*batch.Memory*(1+s.uniform()), gsmp.Always)
	s.Steps += int(s.h.Events-before) / StepCost
	if ending != gsmp.AtHorizon || RegimeOf(s.h, batch.Marks) != batch.Regimes[0] {
		return
	}
	s.h.Hold()
	s.half = half * batch.Memory * stretch
	w.horizon, w.regime, w.phase = s.h.Now()+leadIn*batch.Memory, batch.Regimes[0], leading
	if s.tallied != nil {
		w.tally = s.tallied(0)
	}
	w.origin.update(&s.cells, nil)
	s.wait(w)
	// Dividing by the random length leaves every ratio as it is, and takes that length out of the spread.
	for c := range s.total {
		s.total[c], s.Drift[c] = s.total[c]/stretch, s.Drift[c]/stretch
	}
}

// wait decides what happens in the next slice of time. Like the two below, it returns what the rest of the leg is
// worth for each unit of weight, if the guide is being learnt.
func (s *Sampler) wait(w walker) Row {
	if w.depth++; w.depth > deepest {
		s.Lost = true
		return Row{}
	}
	s.race.line(w.horizon)
	for i := 0; s.learner != nil && i < len(s.race.all); i++ {
		s.learner.Ran[s.race.all[i].Clock] = true
	}
	w.hold(&s.race)
	cell, limit := s.timeCell(&w)
	cell = s.race.cut(cell, limit, s.resolution.State)
	first := len(s.branches)
	value, point := s.decide(cell, &s.race, &w)
	last := len(s.branches)
	for i := first; i < last; i++ {
		s.branches[i].move = s.race.moveOf(s.branches[i].choice, s.branches[i].value)
	}
	var before *gsmp.Snapshot
	if last-first > 1 || last > first && (s.analysis.Features.Draws || s.analysis.Features.Coins) {
		before = s.save()
		defer s.unsave()
	}
	for i := first; i < last; i++ {
		b := s.branches[i]
		if i > first {
			s.h.Restore(before)
		}
		outcome := s.take(&b.move, s.follow(w, &b), cell.with(b.choice), before, nil)
		s.learn(point, &b, &outcome, &value)
	}
	s.leave(point, first)
	return value
}

func (s *Sampler) save() *gsmp.Snapshot {
	if s.saved == len(s.snapshots) {
		s.snapshots = append(s.snapshots, new(gsmp.Snapshot))
	}
	s.saved++
	s.h.Save(s.snapshots[s.saved-1])
	return s.snapshots[s.saved-1]
}

func (s *Sampler) unsave() { s.saved-- }

// timeCell returns the key of the variables and of the time that is left, and the length of a step of that time.
func (s *Sampler) timeCell(w *walker) (k key, length float64) {
	k = s.cells.withLoose(s.cells.state(s.resolution.State), &w.origin, s.resolution.State)
	if s.leg.Batch != nil || math.IsInf(w.horizon, 1) {
		return k.with(int(indicator(w.moved))), math.Inf(1)
	}
	left := w.horizon - s.h.Now()
	length = w.horizon / s.resolution.Time
	if left > length || s.lastMoment == 0 {
		return k.with(int(left / length * (1 - 1e-9))), length
	}
	// Where only the end counts, what is mended before it does not, so the steps halve towards it.
	left = max(left, s.lastMoment)
	return k.with(octaves(left, 1)), max(left/2, s.lastMoment)
}

// take makes a move from the state before, with its first draws as scripted.
func (s *Sampler) take(m *move, w walker, at key, before *gsmp.Snapshot, script []draw) Row {
	const stepsBetweenReviews = 4096
	if s.Steps++; s.Steps%stepsBetweenReviews == 0 {
		s.Review()
	}
	s.h.Totals = [2]float64{}
	mistake := s.play(m, script)
	if len(s.tape) == len(script) {
		return s.arrive(m, w, mistake)
	}
	first := len(s.tapes)
	s.tapes = append(s.tapes, s.tape...)
	value := s.resolve(&instant{m, before, s.tapes[first:], mistake}, len(script), w, at)
	s.tapes = s.tapes[:first]
	return value
}

// An instant is a move that has been made, with the draws that it took.
type instant struct {
	*move
	before  *gsmp.Snapshot
	tape    []draw
	mistake error
}

// resolve decides an instant's draws from one on. Any other than the one that it took needs it played again.
func (s *Sampler) resolve(in *instant, place int, w walker, at key) Row {
	if place == len(in.tape) {
		return s.arrive(in.move, w, in.mistake)
	}
	s.toss = toss{engine: s.engine, draw: in.tape[place]}
	first := len(s.branches)
	value, point := s.decide(at, &s.toss, &w)
	for i, last := first, len(s.branches); i < last; i++ {
		b := s.branches[i]
		w := s.follow(w, &b)
		var outcome Row
		if i == first && b.value == in.tape[place].value {
			outcome = s.resolve(in, place+1, w, at.with(b.choice))
		} else {
			if in.before != nil {
				s.h.Restore(in.before)
			}
			script := append(slices.Clone(in.tape[:place]), draw{in.tape[place].chance, b.value})
			outcome = s.take(in.move, w, at.with(b.choice), in.before, script)
		}
		s.learn(point, &b, &outcome, &value)
	}
	s.leave(point, first)
	return value
}

// arrive counts what a move has earned, and goes on unless the leg has ended.
func (s *Sampler) arrive(m *move, w walker, mistake error) (row Row) {
	if mistake != nil {
		// It stops the run only if it is as likely as what is being estimated.
		if s.learner == nil && s.uniform() < w.weight*s.reach/reachMargin {
			s.Abort(mistake)
		}
		return row
	}
	row[Reward], row[Length] = s.h.Totals[0], m.wait
	if len(s.h.Rewards) > 1 {
		row[Length] = s.h.Totals[1]
	}
	if s.tallied != nil {
		tally := s.tallied(0)
		if m.from != nil { // what the state holds was earned before the leg
			w.tally = tally
		}
		row[Reward], w.tally = row[Reward]+(tally-w.tally), tally
	}
	w.origin.update(&s.cells, s.tape)
	phase := w.phase
	ends := s.ends(&w, &row)
	if phase == leading {
		row = Row{}
	}
	s.total.Add(w.weight, &row)
	if s.leg.Batch != nil && s.leg.From != nil {
		s.Drift.Add(w.weight*(1-2*indicator(phase == secondHalf)), &row)
	}
	if !ends {
		rest := s.wait(w)
		row.Add(1, &rest)
	}
	return row
}
