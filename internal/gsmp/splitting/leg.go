package splitting

import (
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// A Leg is the stretch of a system's life that a sampler plays. It ends at the instance's "at" or "until", and
// besides at a regeneration state or after a batch.
type Leg struct {
	// From is the state in which it starts, with all clocks fresh. With nil it starts from the first values.
	From gsmp.State
	// Renewals are the regeneration states that end it. The first is From, or nil, and counts as no exit.
	Renewals []gsmp.State
	// Batch, if set, makes it a stretch of time in one regime.
	Batch *Batch
}

// A Batch is a leg of a system with no regeneration state. It is a warm-up and then two halves, which score.
// A history that leaves its regime there goes on until it has settled in another.
type Batch struct {
	// Memory is the time in which the system forgets its state, but for its regime.
	Memory float64
	// A regime is the set of the marks that hold, as bits. The first is the leg's own, and the rest its exits.
	Marks   []Mark
	Regimes []uint64
}

// A Mark is a value that a slot keeps for far longer than the system's memory.
type Mark struct {
	Slot  int
	Value float64
}

// RegimeOf returns the regime in which a history is.
func RegimeOf(h *gsmp.History, marks []Mark) (regime uint64) {
	for i, mark := range marks {
		if h.Get(mark.Slot) == mark.Value {
			regime |= 1 << i
		}
	}
	return regime
}

// The times of a batch, in memories. Each but the last is drawn from once to twice this, so that a periodic
// system is met in all its phases.
const (
	WarmUp = 5 // played plainly
	leadIn = 1 // forced, so that rare states are as common at the start of the batch as at its end
	half   = 2
	// settling is how long a history goes on after it has changed its regime.
	settling = 3
)

// A Row is the outcome of a leg.
type Row [Columns]float64

// The columns of a row.
const (
	Reward  = iota
	Length  // the divisor of an "over", or else the time
	Ended   // 1 if the "until" came to hold
	Exit    // 1 if it ended in the first of its other renewals or regimes; the others follow
	Columns = 10
)

// MostExits is how many other renewals or regimes a leg may end in.
const MostExits = Columns - Exit

// Add adds a multiple of another row.
func (r *Row) Add(factor float64, other *Row) {
	for c := range r {
		r[c] += factor * other[c]
	}
}

// Dot returns the sum of the products with another row.
func (r *Row) Dot(other *Row) (sum float64) {
	for c := range r {
		sum += r[c] * other[c]
	}
	return sum
}

// Sizes returns the row's absolute values.
func (r Row) Sizes() Row {
	for c := range r {
		r[c] = math.Abs(r[c])
	}
	return r
}

// A phase is a part of a batch.
type phase uint8

const (
	firstHalf phase = iota // or all of another leg
	secondHalf
	leading
)

// A walker is one branch of a history, less what the engine holds.
type walker struct {
	weight, horizon float64
	// tally is what the tallies have been counted up to.
	tally  float64
	regime uint64
	phase  phase
	// moved says that it has left the leg's regime, and is settling.
	moved bool
	depth int32
	// spares decide which of the choices that are set apart are followed. Each starts as a uniform number, gains
	// what such choices are due, and gives a sample whenever it passes 1. So the number of samples of a kind hardly
	// varies along a history, as in systematic sampling.
	spares [8]float64
	origin origin
	// held is the importance that the stratum of its last draw gave it. It keeps that for as long as the draw has
	// yet to show its effect, since its cells may not tell it from the draws that have none.
	held float64
	// offered is the same for the draws of the instant under way.
	offered float64
}

// follow returns the walker of a branch. Only one from the pool, which the spares had no part in, may keep them.
func (s *Sampler) follow(w walker, b *branch) walker {
	w.offered = max(w.offered, b.held)
	if w.weight = b.weight; b.isPooled {
		return w
	}
	u := s.uniform()
	for i := range w.spares {
		if u += math.Phi - 1; u >= 1 {
			u--
		}
		w.spares[i] = u
	}
	return w
}

// ends adds to a row what the leg gives if it ends in the instant that is just done, and reports whether it does.
func (s *Sampler) ends(w *walker, row *Row) bool {
	ending := s.h.Ending(w.horizon)
	switch {
	case ending == gsmp.Renewed:
		s.exit(row, s.h.Target+s.firstTarget)
	case ending == gsmp.UntilHolds || ending == gsmp.AtHorizon && s.leg.Batch == nil:
		row[Ended] = indicator(ending == gsmp.UntilHolds)
		row[Reward] += s.final()
		if len(s.h.Rewards) > 1 {
			row[Length] += s.h.Final(1)
		}
	case s.leg.Batch != nil:
		return s.endsBatch(w, row, ending == gsmp.AtHorizon)
	default:
		return false
	}
	return true
}

func (s *Sampler) exit(row *Row, place int) {
	if place > 0 {
		row[Exit+place-1] = 1
	}
}

func (s *Sampler) endsBatch(w *walker, row *Row, atHorizon bool) bool {
	batch := s.leg.Batch
	regime := RegimeOf(s.h, batch.Marks)
	switch place := slices.Index(batch.Regimes, regime); {
	case regime != w.regime:
		w.regime, w.moved, w.horizon = regime, true, max(s.h.Now()+settling*batch.Memory, s.settled)
		return w.phase == leading // the batch is of the histories that are still in the regime
	case !atHorizon:
	case w.moved:
		s.Lost = s.Lost || place < 0
		s.exit(row, place)
		return true
	case w.phase == secondHalf:
		return true
	default:
		w.phase, w.horizon = (w.phase+1)%(leading+1), w.horizon+s.half
	}
	return false
}

// hold keeps what the last instant's draws offered, if they were stored or became a deadline.
func (w *walker) hold(r *race) {
	drawn, fresh := false, w.origin.isNew
	for i := range r.all {
		if runner := &r.all[i]; runner.IsDrawn() {
			share, _ := runner.Progress()
			drawn, fresh = true, fresh || share == 0
		}
	}
	switch {
	case !drawn && !w.origin.inTail():
		w.held = 0
	case fresh:
		w.held = w.offered
	}
	w.offered = 0
}
