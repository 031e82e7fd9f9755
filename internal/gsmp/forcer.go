package gsmp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Forcer estimates the mean of a rare reward, by the forced collisions and
// weight windows of particle transport (Spanier and Gelbard 1969).
//
// At each step a history shares its weight out among all that could happen
// next: each failure, forced into the time before the next repair ends; no
// failure; both sides of an unlikely coin; a usual and a long draw of a repair.
// The shares are the true chances, from the laws' hazards. Russian roulette then
// keeps each branch with a chance in proportion to its weight times its
// importance. So every branch that reaches the goal brings about the same, and
// no weight ever passes 1, however long the way.
type Forcer struct {
	*Chart
	guide *Guide
	// Surprise is the most that one branch has had, of what suits it.
	Surprise float64
	// Early is what the last history earned before its time began, and Late the part of its reward from the second half.
	Early, Late float64
	// Crowded says that some history had so many branches that they were thinned, which can make weights large.
	Crowded bool
	// Steps counts on across histories.
	Steps int
	flux  *flux // while the guide is being calibrated

	uniform, exposure   func() float64
	pending, spare      []*branch
	curves              []curve
	from, middle, total float64
	roulette            float64 // one draw serves a whole step, so that the number kept hardly varies
	firstStep           int
	waits, spans        []float64 // those of a branch, in time
}

// A branch is one history under way.
type branch struct {
	at          *node
	weight, now float64
	flows       [chartFlows]float64
	level       int // of its importance, when it was last weighed
	// left and span are what is left of a repair's delay or of the horizon, and all of it. For a failure, span is what it has used.
	left, span []float64
	starts     []*start
}

// NewForcer takes the same arguments as the guide was made with.
func NewForcer(in *system.Instance, stream TapeStream, tables *Tables, renewsIn State, guide *Guide, watched []*system.Family, counts *Counts) *Forcer {
	f := &Forcer{Chart: NewChart(in, stream, tables, renewsIn, watched, counts), guide: guide}
	f.slots, f.uniform, f.exposure = f.horizon+1, stream.Open(nil), stream.Open(unitExponential)
	f.curves, f.waits, f.spans = make([]curve, f.slots), make([]float64, f.slots), make([]float64, f.slots)
	return f
}

// Play returns the weighted reward of one history or cycle, between two times.
func (f *Forcer) Play(from, horizon float64) float64 {
	f.from, f.middle, f.firstStep, f.roulette = from, (from+horizon)/2, f.Steps, f.uniform()
	f.total, f.Early, f.Late = 0, 0, 0
	b := f.clone(nil)
	b.left[f.horizon], b.span[f.horizon] = horizon, horizon
	f.happen(b, &f.first, 0, nil)
	for len(f.pending) > 0 {
		b := f.pending[len(f.pending)-1]
		f.pending = f.pending[:len(f.pending)-1]
		f.step(b)
	}
	return f.total
}

// clone returns a copy of a branch, or a new one with no clock running.
func (f *Forcer) clone(b *branch) *branch {
	if len(f.spare) == 0 {
		f.spare = append(f.spare, &branch{left: make([]float64, f.slots), span: make([]float64, f.slots), starts: make([]*start, f.slots)})
	}
	c := f.spare[len(f.spare)-1]
	f.spare = f.spare[:len(f.spare)-1]
	if b == nil {
		c.at, c.weight, c.now, c.level = nil, 1, 0, 0
		return c
	}
	c.at, c.weight, c.now, c.flows, c.level = b.at, b.weight, b.now, b.flows, b.level
	copy(c.left, b.left)
	copy(c.span, b.span)
	copy(c.starts, b.starts)
	return c
}

func (f *Forcer) drop(b *branch) { f.spare = append(f.spare, b) }

// step takes a branch to the end of its window, or less far if failures are likely before that.
func (f *Forcer) step(b *branch) {
	f.Steps++
	if f.Steps%4096 == 0 {
		f.stream.Review()
	}
	f.roulette = f.uniform()
	failures, window := b.at.running&f.guide.failures, math.Inf(1)
	for i, left := range b.left {
		f.waits[i], f.spans[i] = left/b.at.paces[i], b.span[i]/b.at.paces[i]
		window = min(window, f.waits[i])
	}
	// Where only the end counts, the stretches halve towards it.
	stretch, total := min(window, max(b.left[f.horizon]/2, f.guide.memory/4)), 0.0
	for rest := failures; rest != 0; rest &= rest - 1 {
		slot := bits.TrailingZeros(rest)
		f.curves[slot] = b.starts[slot].hazardAfter(b.span[slot], b.at.paces[slot], &b.flows)
		total += f.curves[slot].hazard(stretch)
	}
	for rest := failures; rest != 0 && !(total <= 1); rest &= rest - 1 { // the failures' shares must add up to at most 1
		stretch = min(stretch, f.curves[bits.TrailingZeros(rest)].wait(1/float64(bits.OnesCount(failures))))
	}
	if math.IsInf(stretch, 1) {
		f.load(b.at, b.now)
		f.failStopped()
	}
	left := 1.0
	for rest := failures; rest != 0; rest &= rest - 1 {
		left -= f.force(b, bits.TrailingZeros(rest), failures, stretch)
	}
	b.weight *= max(left, 0)
	if stretch < window {
		f.pass(b, stretch)
		f.weigh(b)
		return
	}
	stretch, due, link := f.gather(b.at, f.waits, f.spans, b.now)
	f.pass(b, stretch)
	if due == 1<<f.horizon {
		f.end(b)
		return
	}
	f.happen(b, link, due, nil)
}

// force adds the branch in which a failure comes first within a stretch, and returns its share of the weight.
func (f *Forcer) force(b *branch, slot int, failures uint, stretch float64) (share float64) {
	own := &f.curves[slot]
	share = -math.Expm1(-own.hazard(stretch))
	if stretch == 0 && own.wait(1) == 0 { // it is past the end of its law
		return f.forceAt(b, slot, 0, indicator(f.firstDue(failures) == slot))
	}
	if !(share > 0) {
		return 0
	}
	wait, others := min(own.wait(-math.Log1p(-f.uniform()*share)), stretch), 0.0
	for rest := failures &^ (1 << slot); rest != 0; rest &= rest - 1 {
		others += f.curves[bits.TrailingZeros(rest)].hazard(wait)
	}
	return f.forceAt(b, slot, wait, share*math.Exp(-others))
}

func (f *Forcer) firstDue(failures uint) int {
	for f.curves[bits.TrailingZeros(failures)].wait(1) > 0 {
		failures &= failures - 1
	}
	return bits.TrailingZeros(failures)
}

func (f *Forcer) forceAt(b *branch, slot int, wait, share float64) float64 {
	if share > 0 {
		child := f.clone(b)
		child.weight *= share
		f.pass(child, wait)
		f.happen(child, &b.at.edges[slot], 1<<slot, nil)
	}
	return share
}

func (f *Forcer) pass(b *branch, stretch float64) {
	if level, _ := f.guide.earnings(f.Instance, b.at); level != 0 {
		early := min(max(f.from-b.now, 0), stretch)
		late := min(max(b.now+stretch-f.middle, 0), stretch)
		f.earn(b, level*early, b.now)
		f.earn(b, level*(stretch-early-late), f.from)
		f.earn(b, level*late, f.middle)
	}
	b.now += stretch
	for i, pace := range b.at.paces {
		b.left[i] -= stretch * pace
		if f.guide.failures&(1<<i) != 0 {
			b.span[i] += stretch * pace
		}
	}
	for i := range f.flowCount {
		b.flows[i] += b.at.flowRates[i] * stretch
	}
}

func (f *Forcer) earn(b *branch, amount, at float64) {
	if amount == 0 {
		return
	}
	amount *= b.weight
	if f.flux != nil {
		f.flux.earned[b.level] += math.Abs(amount)
	}
	if at < f.from {
		f.Early += amount
		return
	}
	f.total, f.Late = f.total+amount, f.Late+amount*indicator(at >= f.middle)
}

func (f *Forcer) end(b *branch) {
	_, final := f.guide.earnings(f.Instance, b.at)
	f.earn(b, final, b.now)
	f.drop(b)
}

// happen takes a branch through an instant, given the coins tossed so far.
func (f *Forcer) happen(b *branch, link **edge, due uint, tossed []uint8) {
	const unlikely, mostForked = 0.1, 8
	e := f.known(link, b.at, due, tossed)
	if e.to != nil {
		f.enter(b, e, due)
		return
	}
	if e.mistake != nil { // it stops the run only if it is as likely as the goal
		if f.uniform()*f.guide.Mean < b.weight*f.guide.Largest {
			f.stream.Abort(e.mistake)
		}
		f.drop(b)
		return
	}
	side := uint8(indicator(f.uniform() < e.chance))
	if odds := min(e.chance, 1-e.chance); odds > 0 && odds < unlikely && len(tossed) < mostForked {
		side = uint8(indicator(e.chance > 0.5))
		other := f.clone(b)
		other.weight, b.weight = b.weight*odds, b.weight*(1-odds)
		f.happen(other, &e.branches[1-side], due, append(slices.Clip(tossed), 1-side))
	}
	f.happen(b, &e.branches[side], due, append(tossed, side))
}

func (f *Forcer) enter(b *branch, e *edge, due uint) {
	b.at = e.to
	f.counts.Events += e.events
	f.counts.Seen |= e.seen
	f.earn(b, f.guide.per(e), b.now)
	for _, a := range e.assigns {
		b.flows[a.flow] = a.value
	}
	switch {
	case e.to.until || due>>f.horizon != 0:
		f.end(b)
	case e.ends && f.flowsAreBack(&b.flows):
		f.drop(b)
	default:
		const mostStretched = 2 // each doubles the branches
		f.start(b, e.starts, mostStretched)
	}
}

// start sets a branch's clocks. A repair forks into a usual draw and a long one, since a rare event may need that.
func (f *Forcer) start(b *branch, starts []start, forks int) {
	// The long draws begin at this hazard, and go on with this mean.
	const usual, beyond = 2, 6
	for i := range starts {
		s := &starts[i]
		b.starts[s.slot], b.left[s.slot], b.span[s.slot] = s, s.scale, s.scale
		if f.guide.failures&(1<<s.slot) != 0 {
			b.left[s.slot], b.span[s.slot] = math.Inf(1), 0
			continue
		}
		if s.draw == nil {
			continue
		}
		known, hazard := s.hazardAfter(0, 1, &b.flows), f.exposure()
		if forks > 0 {
			forks--
			long := f.clone(b)
			share := beyond * math.Exp(-usual-(beyond-1)*hazard) // the likelihood ratio
			long.weight, b.weight = b.weight*share, b.weight*(1-share)
			long.left[s.slot] = known.wait(usual + beyond*hazard)
			long.span[s.slot] = long.left[s.slot]
			f.start(long, starts[i+1:], forks)
			hazard = -math.Log1p(f.uniform() * math.Expm1(-usual))
		}
		b.left[s.slot] = known.wait(hazard)
		b.span[s.slot] = b.left[s.slot]
	}
	f.weigh(b)
}

// weigh drops a branch, or keeps it with a weight that suits its importance.
func (f *Forcer) weigh(b *branch) {
	const heavy, mostCopies, mostPending = 2, 16, 10_000
	if !(b.weight > 0) {
		f.drop(b)
		return
	}
	importance := f.importance(b)
	level := f.guide.level(importance)
	if f.flux != nil {
		f.flux.rise(b.level, level, b.weight*importance)
	}
	b.level = level
	copies := b.weight * (1 + importance/f.guide.due[level])
	f.Surprise = max(f.Surprise, copies)
	if crowding := float64(f.Steps-f.firstStep)/f.guide.mostSteps + float64(len(f.pending))/mostPending; crowding > 1 {
		copies, f.Crowded = min(copies, 1)/crowding, true
	}
	if copies < 1 {
		f.roulette += copies
		if !(f.roulette >= 1) {
			f.drop(b)
			return
		}
		f.roulette--
		b.weight /= copies
	}
	copies = math.Floor(min(max(copies/heavy, 1), mostCopies))
	b.weight /= copies
	for range int(copies) - 1 {
		f.pending = append(f.pending, f.clone(b))
	}
	f.pending = append(f.pending, b)
}

// importance is the most that the guide gives any of the windows between the next few repairs.
func (f *Forcer) importance(b *branch) (most float64) {
	const mostWindows = 4
	g, horizon := f.guide, b.left[f.horizon]
	if b.at.importance == nil {
		b.at.importance = g.byState[b.at.key]
	}
	at, repairs, passed := b.at.importance, b.at.running&^g.failures, 0.0
	if at == nil { // the guide did not get this far
		return g.Largest
	}
	for i := 0; i < mostWindows && at != nil; i++ {
		slot, end := -1, horizon
		for rest := repairs; rest != 0; rest &= rest - 1 {
			if next := bits.TrailingZeros(rest); b.left[next] < end*b.at.paces[next] {
				slot, end = next, b.left[next]/b.at.paces[next]
			}
		}
		if slot < 0 && i > 0 {
			break
		}
		if slot < 0 && finite(horizon) && g.at(at.atWindow, min(end, 3*g.memory)) <= 1.001*g.Mean { // it is no nearer than at the start
			return 0
		}
		worth := g.at(at.atWindow, min(end-passed, 3*g.memory))
		if finite(g.memory) { // what is mended long before the end hardly shows there
			earliness := 1 + 16*(horizon-end)/g.memory
			worth /= earliness * earliness * earliness
		}
		most = max(most, worth)
		if slot < 0 || at.repaired == nil {
			break
		}
		at, repairs, passed = at.repaired[slot], repairs&^(1<<slot), end
	}
	return most
}
