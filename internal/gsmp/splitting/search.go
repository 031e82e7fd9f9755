package splitting

import (
	"container/heap"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Search forces a history through each discrete state and each way, the likeliest first, as Dijkstra's (1959)
// algorithm does. From each state it fires every running clock, early and late, and it takes both sides of every
// coin and both tails of every draw. It belongs to one goroutine.
type Search struct {
	*engine
	analysis *system.Analysis
	// Chances holds, for each way, about the chance of the likeliest path that has taken it, or 0.
	Chances []float64
	// Complete says that every search so far has come to the end of its states.
	Complete bool
	// Stored, if set, is told of each assignment by an event.
	Stored func(slot int, old, value float64)

	// shown holds, for each gauge, the outcomes that it has had, wherever the description evaluates it.
	shown  [][2]bool
	newWay bool    // was met in this move
	chance float64 // of the path under way
	best   map[key]float64
	open   frontier
	visit  func(Witness) bool
}

// A Witness is a history that a search has brought to a new state or through a new way.
type Witness struct {
	// Chance is about that of the one path to it.
	Chance float64
	NewWay bool
	// Ending says whether it has ended there.
	Ending gsmp.Ending
}

type found struct {
	Witness
	cell  key
	state *gsmp.Snapshot
}

// A frontier is a heap of the states that are yet to be left, with the likeliest on top.
type frontier []found

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].Chance > f[j].Chance }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(found)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// NewSearch prepares one.
func NewSearch(a *system.Analysis, stream gsmp.Stream, tables *gsmp.Tables) *Search {
	s := &Search{analysis: a, Chances: make([]float64, len(a.Ways)), Complete: true}
	probe := probeOf(a, func(way int) {
		s.newWay, s.Chances[way] = s.newWay || s.Chances[way] == 0, max(s.Chances[way], s.chance)
	})
	probe.Stored = func(slot int, old, value float64) {
		if s.Stored != nil {
			s.Stored(slot, old, value)
		}
	}
	s.engine = newEngine(a, stream, tables, probe)
	s.shown = make([][2]bool, len(s.cells.gauges))
	return s
}

// History is the one that the search plays, and that a witness stands in.
func (s *Search) History() *gsmp.History { return s.h }

// Release lets a witness go on by chance.
func (s *Search) Release() { s.h.Release(s.exposure) }

// Uniform returns one of the search's random numbers.
func (s *Search) Uniform() float64 { return s.uniform() }

// Redraw gives a history that goes on by chance another future.
func (s *Search) Redraw() {
	s.h.Hold()
	s.Release()
}

// RulesOut reports whether the searches show that a way which they have not met cannot be taken.
// One that turns on continuous values may hide between their samples, unless it is past a level that none reached.
func (s *Search) RulesOut(way system.Way) bool {
	if !s.Complete || !way.Continuous {
		return s.Complete
	}
	isGauge := false
	for i, g := range s.cells.gauges {
		if g.Decides(way) {
			isGauge = true
			if s.shown[i][way.Outcome] || !g.Left.IsLinear() || !g.Right.IsLinear() {
				return false
			}
		}
	}
	return isGauge
}

// From searches from a state, or with nil from the first values. It gives visit each witness, with the history
// standing there, and goes on from it if that returns true. Visit may play the history on.
func (s *Search) From(start gsmp.State, visit func(Witness) (goOn bool)) {
	// Once every way has been met, it goes on only while that is cheap or the states are not all but impossible.
	const mostWork, cheapStates, remote = 3e6, 300, 1e-30
	s.best, s.open, s.visit = map[key]float64{}, nil, visit
	s.h.Hold()
	s.branch(&move{clock: begins, from: start}, nil, 1)
	size := float64(len(s.h.Clocks) + s.h.Slots)
	for states, work := 0, 0.0; len(s.open) > 0; states++ {
		if work > mostWork || states > cheapStates && s.open[0].Chance < remote && !s.anyUnmet() {
			s.Complete = false
			s.climb(start)
			return
		}
		next := heap.Pop(&s.open).(found)
		if !next.NewWay && next.Chance < s.best[next.cell] {
			continue
		}
		s.Review()
		s.chance = next.Chance
		if s.h.Restore(next.state); visit(next.Witness) && next.Ending == gsmp.Paused {
			const overhead = 30 // of a move, in clocks and slots
			work += (size + overhead) * float64(1+s.leave(next, int(mostWork/size/size)))
		}
	}
}

func (s *Search) anyUnmet() bool {
	for i, way := range s.analysis.Ways {
		if way.Possible && s.Chances[i] == 0 {
			return true
		}
	}
	return false
}

// leave makes every move from a state, or as many as it may, and returns their number.
func (s *Search) leave(from found, most int) int {
	s.h.Restore(from.state)
	var moves []likelyMove
	_ = s.h.Try(func() { moves = s.moves() })
	if len(moves) > most {
		moves, s.Complete = moves[:most], false
	}
	for i := range moves {
		s.branch(&moves[i].move, from.state, max(from.Chance*moves[i].chance, math.SmallestNonzeroFloat64))
	}
	return len(moves)
}

type likelyMove struct {
	move
	chance float64
}

func (s *Search) moves() (all []likelyMove) {
	r := &s.race
	r.line(s.h.At)
	timeMatters := len(s.cells.gauges) > 0 || len(r.all) > len(r.runners)
	usual := r.usualWait()
	for i := range r.runners {
		if m, ok := r.ringing(i, usual); ok {
			all = append(all, m)
			if timeMatters {
				all = append(all, r.extremes(i, m)...)
			}
		}
	}
	if hazard := r.othersHazard(-1, r.window); !math.IsInf(r.window, 1) && !math.IsInf(hazard, 1) {
		all = append(all, likelyMove{r.moveOf(len(r.runners), 0), math.Exp(-hazard)})
	}
	return all
}

// usualWait is about the time until the next instant.
func (r *race) usualWait() float64 {
	wait := min(r.window, 1/r.steady)
	for i := 0; r.ages && i < len(r.runners); i++ {
		wait = r.within(r.runners[i], 1, wait)
	}
	return wait
}

func (r *race) othersHazard(choice int, wait float64) (hazard float64) {
	if !r.ages {
		return r.steady * wait
	}
	for i := range r.runners {
		if i != choice && !math.IsInf(wait, 1) {
			hazard += r.runners[i].Hazard(wait)
		}
	}
	return hazard
}

// ringing returns the move in which a runner is first, at about the likeliest time for that, if it can be.
func (r *race) ringing(choice int, usual float64) (m likelyMove, ok bool) {
	runner, limit := r.runners[choice], usual
	if !(runner.Hazard(usual) > 0) { // it is before the start of its law
		limit = r.within(runner, 1e-6, r.window)
	}
	hazard := min(runner.Hazard(limit), 1)
	wait := runner.Wait(hazard/2, limit)
	others := r.othersHazard(choice, wait)
	return likelyMove{r.moveOf(choice, wait), hazard * math.Exp(-others)}, hazard > 0 && !math.IsInf(others+wait, 1)
}

// extremes returns the same event at a very early and a very late time. Each stands for all the times between
// it and the usual one, and has their chance.
func (r *race) extremes(choice int, usual likelyMove) (all []likelyMove) {
	const sliver, farOut = 1e-9, 40
	runner := r.runners[choice]
	for _, wait := range []float64{sliver * usual.wait, r.within(runner, farOut, r.window*(1-sliver))} {
		own, others := runner.Hazard(wait), r.othersHazard(choice, wait)
		if own > 0 && !math.IsInf(others+wait, 1) {
			all = append(all, likelyMove{r.moveOf(choice, wait), usual.chance * math.Exp(-own-others) / 2})
		}
	}
	return all
}

// tails are the cumulative hazards at which a draw is tried.
var tails = []float64{1e-30, 1e-9, 1e-3, 7, 20, 60}

// branch makes a move with each outcome of its coins and each tail of its draws, the likeliest first.
func (s *Search) branch(m *move, from *gsmp.Snapshot, chance float64) {
	const mostOutcomes = 400
	type outcome struct {
		script []draw
		chance float64
	}
	outcomes := []outcome{{nil, chance}}
	for i := 0; i < len(outcomes); i++ {
		if i == mostOutcomes {
			s.Complete = false
			return
		}
		o := outcomes[i]
		if from != nil {
			s.h.Restore(from)
			s.readGauges(m.wait)
		}
		s.newWay, s.chance = false, max(o.chance, math.SmallestNonzeroFloat64)
		mistake := s.play(m, o.script)
		for place := len(o.script); place < len(s.tape) && len(outcomes) <= mostOutcomes; place++ {
			values, chances := alternatives(s.tape[place])
			for j, value := range values {
				script := append(slices.Clone(s.tape[:place]), draw{s.tape[place].chance, value})
				outcomes = append(outcomes, outcome{script, o.chance * chances[j]})
			}
			if s.tape[place].isCoin() {
				o.chance *= 1 - chances[0]
			}
		}
		if mistake == nil {
			s.note(o.chance)
		}
	}
}

func alternatives(d draw) (values, chances []float64) {
	if d.isCoin() {
		return []float64{1 - d.value}, []float64{math.Abs(d.value - d.chance)}
	}
	for _, hazard := range tails {
		chances = append(chances, min(hazard, math.Exp(-hazard)))
	}
	return tails, chances
}

func (s *Search) readGauges(ahead float64) {
	for i, g := range s.cells.gauges {
		s.shown[i][int(indicator(g.Holds(g.left(ahead), g.right(ahead))))] = true
	}
}

// note keeps the state that a move has led to, if it is new or has been reached by a far likelier path.
func (s *Search) note(chance float64) {
	const resolution, farLikelier = 2, 100
	next := found{Witness: Witness{Chance: chance, NewWay: s.newWay}, cell: s.cells.state(resolution)}
	mistake := s.h.Try(func() {
		next.Ending = s.h.Ending(s.h.At)
		s.race.line(s.h.At)
	})
	for i := range s.race.all {
		if runner := &s.race.all[i]; runner.Pacing == gsmp.Deadline {
			share, _ := runner.Progress()
			next.cell = next.cell.with(runner.Clock).with(int(share * resolution))
		}
	}
	next.cell = next.cell.with(int(next.Ending))
	s.readGauges(0)
	best, seen := s.best[next.cell]
	if mistake != nil || seen && !s.newWay && chance <= farLikelier*best {
		return
	}
	s.best[next.cell], next.state = max(best, chance), new(gsmp.Snapshot)
	s.h.Save(next.state)
	heap.Push(&s.open, next)
}
