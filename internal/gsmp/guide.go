package gsmp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A Guide is an importance function: roughly what the rest of a history or
// cycle earns, given its state and its window, which is the time until the next
// repair ends. It adds up the direct climbs to the goal. It only steers, so an
// error in it costs variance and moves no mean. Once calibrated, it may be shared.
type Guide struct {
	Goal
	// Mean is its guess of the quantity's rare side, and Largest that of one visit to the goal.
	Mean, Largest float64

	// failures holds the clocks that are forced. The others, the repairs, are drawn when they start.
	failures uint
	windows  []float64 // at which importance is known; each is twice the one before
	byState  map[string]*importance
	// memory, unless it is +Inf, is how long before the horizon a failure can still show at the end.
	memory    float64
	mostSteps float64 // of one history, before its branches are thinned
	// due holds, for each level of importance, the weight times importance that suits a branch there.
	due []float64
}

type importance struct {
	atWindow []float64
	// repaired holds the state after each repair.
	repaired []*importance
}

// NewGuides returns two guides, or none if the system cannot be charted or shows no way to its goal.
// The first suits failures in quick succession, and the second a long climb with many repairs on the way.
func NewGuides(in *system.Instance, stream TapeStream, tables *Tables, renewsIn State, goal Goal) []*Guide {
	chart := NewChart(in, stream, tables, renewsIn, nil, nil)
	if chart == nil {
		return nil
	}
	g := &graph{Chart: chart, Goal: goal, vertices: map[*node]*vertex{}}
	best := g.explore()
	if best == 0 {
		return nil
	}
	b := &guideBuilder{graph: g, survivals: map[survivalKey][]float64{}}
	b.Guide = &Guide{Goal: goal, failures: g.failures(), byState: map[string]*importance{}, memory: math.Inf(1)}
	b.layWindows()
	for _, v := range g.vertices {
		v.atWindow, b.byState[v.key] = make([]float64, len(b.windows)), &v.importance
	}
	// A later sweep lets a state see those that a repair leads back to.
	const sweeps = 3
	for range sweeps {
		for _, v := range g.order {
			stream.Review()
			b.weigh(v)
		}
	}
	b.Largest = b.largest[0]
	b.findMemory()
	for _, w := range g.entries {
		b.Mean += w.coins * b.at(b.entering(&w, nil), min(goal.Horizon, 3*b.memory))
	}
	byPath := *b.Guide
	byPath.Mean, byPath.windows, byPath.byState = best*b.Largest, b.windows[:1], map[string]*importance{}
	for _, v := range g.vertices {
		byPath.byState[v.key] = &importance{atWindow: []float64{v.toGoal * b.Largest}}
	}
	return slices.DeleteFunc([]*Guide{b.Guide, &byPath}, func(g *Guide) bool { return !(g.Mean > 0 && finite(g.Mean)) })
}

type guideBuilder struct {
	*Guide
	graph     *graph
	survivals map[survivalKey][]float64
	// largest is the most that a visit to the goal earns with each window.
	largest []float64
}

type survivalKey struct {
	*hazardLaw
	rate   float64
	random bool
}

func (b *guideBuilder) repairs(v *vertex) uint { return v.running &^ b.failures }

func (b *guideBuilder) layWindows() {
	const mostWindows, belowShortest, longWindow = 64, 32, 2
	shortest, longest := math.Inf(1), 0.0
	for _, v := range b.graph.order {
		for _, w := range v.ways {
			mean := 1 / v.starts[w.slot].meanRate()
			if finite(mean) {
				shortest, longest = min(shortest, mean), max(longest, mean)
			}
		}
	}
	if longest *= longWindow; finite(b.Horizon) {
		longest = b.Horizon
	}
	_, octaves := math.Frexp(belowShortest * longest / min(shortest, longest))
	for i := min(octaves, mostWindows-1); i >= 0; i-- {
		b.windows = append(b.windows, math.Ldexp(longest, -i))
	}
	var level, lump float64
	for _, v := range b.graph.order {
		level, lump = max(level, v.level), max(lump, v.final)
		for _, w := range v.ways {
			lump = max(lump, math.Abs(b.per(w.edge)))
		}
	}
	for _, window := range b.windows {
		b.largest = append(b.largest, lump+level*max(window, min(shortest, longest)))
	}
}

// at reads a table over the windows.
func (g *Guide) at(table []float64, window float64) float64 {
	last := len(g.windows) - 1
	_, i := math.Frexp(window / g.windows[0])
	switch {
	case window >= g.windows[last]:
		return table[last]
	case i <= 0 || window == 0:
		return table[0]
	}
	low, high, stretch := table[i-1], table[i], window/g.windows[i-1]
	if low > 0 && high > steep*low {
		return low * math.Pow(stretch, math.Log2(high/low))
	}
	return low + (high-low)*(stretch-1)
}

// steep is the growth over an octave past which a table is read as a power of the window, as that of many failures is.
const steep = 8

// integrals returns a table's integral up to each window.
func (g *Guide) integrals(table []float64) []float64 {
	areas := make([]float64, len(table))
	for k, high := range table {
		next := min(max(k, 1), len(table)-1)
		power := 0.0
		if low := table[max(next-1, 0)]; low > 0 && table[next] > low {
			power = math.Log2(table[next] / low)
		}
		areas[k] = high * g.windows[k] / (power + 1)
		if k > 0 {
			areas[k] = areas[k-1] + areas[k]*(1-math.Exp2(-power-1))
		}
	}
	return areas
}

// survival returns the chance that a fresh clock outlasts each window.
func (b *guideBuilder) survival(s *start) []float64 {
	known := s.freshHazard()
	key := survivalKey{known.law, known.factor, s.draw != nil}
	if b.survivals[key] == nil {
		for _, window := range b.windows {
			chance := indicator(window < s.scale)
			if s.draw != nil {
				chance = math.Exp(-known.hazard(window))
			}
			b.survivals[key] = append(b.survivals[key], chance)
		}
	}
	return b.survivals[key]
}

// entering returns the importance of taking a way, for each window that is left
// of the repairs which go on. From no state, all repairs count as fresh.
func (b *guideBuilder) entering(w *way, from *vertex) []float64 {
	table := make([]float64, len(b.windows))
	per := math.Abs(b.per(w.edge))
	if w.next == nil {
		for i := range table {
			table[i] = per
		}
		return table
	}
	fresh := b.repairs(w.next)
	if from != nil {
		fresh &^= from.running
		for _, s := range w.starts {
			fresh |= b.repairs(w.next) & (1 << s.slot)
		}
	}
	ended, before, next := 0.0, 1.0, w.next.atWindow
	for i := range table {
		lasts := 1.0
		for rest := fresh; rest != 0; rest &= rest - 1 {
			lasts *= b.survival(w.next.starts[bits.TrailingZeros(rest)])[i]
		}
		ended += (before - lasts) * (next[max(i-1, 0)] + next[i]) / 2
		table[i], before = per+ended+lasts*next[i], lasts
	}
	if from != nil && fresh == b.repairs(w.next) && (fresh != 0 || b.repairs(from) != 0) { // the old window no longer counts
		for i := range table {
			table[i] = table[len(table)-1]
		}
	}
	return table
}

// failureHazard is about the hazard that a failure builds up in a window, at the most.
func (b *guideBuilder) failureHazard(v *vertex, slot, i int) float64 {
	s, window := v.starts[slot], b.windows[i]
	steady := window * s.meanRate()
	fresh := min(-math.Log(b.survival(s)[i]), 1+steady)
	if fresh < 1e-9 { // lost in the rounding of the survival
		fresh = s.freshHazard().hazard(window)
	}
	if v.aged&(1<<slot) == 0 {
		return fresh
	}
	if last := len(b.windows) - 1; finite(b.Horizon) && b.windows[last]*s.meanRate() < 1 {
		const rise = 2 // of the hazard at the horizon over its mean before, for a Weibull shape of 2
		steady = min(steady, rise*s.freshHazard().hazard(b.windows[last])*window/b.windows[last])
	}
	return max(fresh, steady)
}

func (b *guideBuilder) weigh(v *vertex) {
	if !v.explored {
		copy(v.atWindow, b.largest)
		return
	}
	last := len(b.windows) - 1
	climbs, hazards := make([]float64, last+1), make([]float64, last+1)
	// afterwards is the part that comes once the window has ended, by whichever repair leaves the most.
	byRepair, afterwards := make([]float64, len(v.edges)), 0.0
	v.repaired = make([]*importance, len(v.edges))
	for i := range v.ways {
		w := &v.ways[i]
		if b.repairs(v)&(1<<w.slot) != 0 {
			byRepair[w.slot] += w.coins * b.afterRepair(w)
			afterwards = max(afterwards, byRepair[w.slot])
			if w.next != nil && w.coins > 0.5 {
				v.repaired[w.slot] = &w.next.importance
			}
			continue
		}
		for k, area := range b.integrals(b.entering(w, v)) {
			hazard := w.coins * b.failureHazard(v, w.slot, k)
			climbs[k], hazards[k] = climbs[k]+hazard*area/b.windows[k], hazards[k]+hazard
		}
	}
	for k, window := range b.windows {
		repeats := 1.0
		if b.repairs(v) == 0 && !finite(b.Horizon) { // nothing but a failure can end the stay
			repeats = max(hazards[k], 1)
			if k == last && hazards[k] > 0 {
				repeats = hazards[k]
			}
		}
		v.atWindow[k] = v.final + v.level*window/repeats + min(climbs[k]/repeats+afterwards, b.largest[k]*indicator(v.final == 0))
	}
}

// afterRepair is the importance that a repair leaves. A state with no repair
// under way, from which all starts again, is left to the floor under a mission's importance.
func (b *guideBuilder) afterRepair(w *way) float64 {
	if w.next != nil && len(b.graph.entries) == 1 && w.next == b.graph.entries[0].next && finite(b.Horizon) {
		return math.Abs(b.per(w.edge))
	}
	return b.entering(w, nil)[len(b.windows)-1]
}

// findMemory sees whether only the end of a history counts, and every failure is soon repaired.
func (b *guideBuilder) findMemory() {
	const repairsInARow = 8
	longest := 0.0
	for _, v := range b.graph.order {
		mends := !v.explored || len(b.graph.entries) == 1 && v == b.graph.entries[0].next
		for _, w := range v.ways {
			if b.per(w.edge) != 0 {
				return
			}
			if b.repairs(v)&(1<<w.slot) != 0 && w.next != nil && w.next.fromStart > v.fromStart {
				mends, longest = true, max(longest, v.starts[w.slot].longTime())
			}
		}
		if !mends || v.level > 0 {
			return
		}
	}
	if longest > 0 && finite(b.Horizon) {
		b.memory = repairsInARow * longest
	}
}

// longTime is E X²/E X, the length of the delays that take up most of a clock's time.
func (s *start) longTime() float64 {
	if s.law == nil {
		return 2 / s.meanRate()
	}
	return s.scale * (s.law.mean + s.law.Variance()/s.law.mean)
}
