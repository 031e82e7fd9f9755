package gsmp

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file finds the ways to a rare set in the graph of a chart's states. For
// that alone, every delay counts as exponential with its mean.

// A Goal says what a rare-event estimator counts.
type Goal struct {
	// Hitting counts 1 when the "until" comes to hold. Otherwise it is the first reward.
	Hitting bool
	// Complement counts 1 less the reward, which is a condition.
	Complement bool
	// Horizon is how long the histories are. It is +Inf for cycles.
	Horizon float64
}

// earnings returns what a node earns in a unit of time, and when a history ends in it.
func (g Goal) earnings(in *system.Instance, n *node) (level, final float64) {
	switch {
	case g.Hitting:
		return 0, indicator(n.until)
	case !g.Complement:
		return n.levels[0], n.finals[0]
	case in.Rewards[0].Kind == system.Final:
		return 0, 1 - n.finals[0]
	}
	return 1 - n.levels[0], 0
}

func (g Goal) per(e *edge) float64 {
	if g.Hitting {
		return 0
	}
	return e.per[0]
}

// A vertex is a state of the graph.
type vertex struct {
	*node
	level, final float64  // the sizes of what it earns
	starts       []*start // of its running clocks, on the likeliest way to it
	unpaced      []*start // the same, before their speeds were allowed for
	aged         uint     // the clocks that may have run before the state was entered
	ways         []way    // none if it was too unlikely to be explored, or ends the history
	explored     bool
	// fromStart and toGoal are the chances of the likeliest paths.
	fromStart, toGoal float64
	importance
}

// A way is an edge, with the clock that leads to it and the chance of its coins.
type way struct {
	*edge
	slot  int
	coins float64
	share float64 // the chance that the clock is first, with its coins
	next  *vertex // nil if the cycle ends
}

type graph struct {
	*Chart
	Goal
	vertices map[*node]*vertex
	entries  []way
	// order holds the vertices from which the goal can be reached, the nearest first.
	order []*vertex
}

// A queue gives up the likeliest vertex first, for Dijkstra's algorithm.
type queue []queued

type queued struct {
	*vertex
	chance float64
}

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].chance > q[j].chance }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(queued)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// explore visits the states in the order of their chance, until those left
// matter far less than the likeliest path to the goal. It returns that path's chance.
func (g *graph) explore() (best float64) {
	const mostWays, mostWork, negligible = 150_000, 2e8, 1e-5
	// While that is cheap it goes on much further, since an unlikely state may last long enough to matter.
	const cheapWays, remote = 5000, 1e-18
	var open queue
	all, count := []*vertex{}, 0
	reach := func(from *vertex, w *way, chance float64) {
		if g.per(w.edge) != 0 {
			best = max(best, chance)
		}
		if w.ends && !w.to.until && g.flowCount == 0 {
			return
		}
		if g.vertices[w.to] == nil {
			level, final := g.earnings(g.Instance, w.to)
			g.vertices[w.to] = &vertex{node: w.to, level: math.Abs(level), final: math.Abs(final)}
			all = append(all, g.vertices[w.to])
		}
		w.next = g.vertices[w.to]
		w.next.arrive(from, w.edge, chance, &open)
	}
	g.entries = g.ways(nil, 0, &g.first)
	for i := range g.entries {
		reach(nil, &g.entries[i], g.entries[i].coins)
	}
	for work := 0.0; len(open) > 0 && count < mostWays && work < mostWork; {
		v := heap.Pop(&open).(queued).vertex
		if v.fromStart < remote*best || v.fromStart < negligible*best && count > cheapWays {
			break
		}
		if v.explored {
			continue
		}
		v.explored = true
		if v.level+v.final > 0 {
			best = max(best, v.fromStart)
		}
		g.addWays(v)
		count, work = count+len(v.ways), work+g.Work()*float64(len(v.ways))
		for i := range v.ways {
			reach(v, &v.ways[i], v.fromStart*v.ways[i].share)
		}
	}
	g.rank(all)
	return best
}

func (v *vertex) arrive(from *vertex, e *edge, chance float64, open *queue) {
	starts, aged := make([]*start, len(v.edges)), v.running
	if from != nil {
		copy(starts, from.unpaced)
	}
	for i := range e.starts {
		s := &e.starts[i]
		starts[s.slot] = s
		if s.curve == nil || slices.Contains(e.assigns, assign{s.flow, 0}) {
			aged &^= 1 << s.slot
		}
	}
	v.aged |= aged
	if chance > v.fromStart && !v.explored || v.starts == nil {
		v.fromStart, v.starts = chance, starts
		heap.Push(open, queued{v, chance})
	}
}

func (g *graph) addWays(v *vertex) {
	if v.until {
		return
	}
	v.unpaced = slices.Clone(v.starts)
	for slot, s := range v.starts {
		if s != nil && v.paces[slot] != 1 {
			paced := *s
			paced.scale /= v.paces[slot]
			v.starts[slot] = &paced
		}
	}
	total := 1 / g.Horizon
	for slot := range g.timed {
		if v.running&(1<<slot) != 0 {
			total += v.starts[slot].meanRate()
		}
	}
	for slot := range g.timed {
		if v.running&(1<<slot) == 0 || v.starts[slot].meanRate() == 0 {
			continue
		}
		share := v.starts[slot].meanRate() / total
		if v.starts[slot].draw == nil { // a constant delay comes when it comes
			share = 1
		}
		for _, w := range g.ways(v.node, 1<<slot, &v.edges[slot]) {
			w.slot, w.share = slot, share*w.coins
			v.ways = append(v.ways, w)
		}
	}
}

// ways lists the outcomes of an instant's coins, but for long runs of them.
func (g *graph) ways(from *node, due uint, link **edge) (all []way) {
	const mostTosses = 256
	tosses := 0
	var walk func(link **edge, tossed []uint8, chance float64)
	walk = func(link **edge, tossed []uint8, chance float64) {
		switch e := g.known(link, from, due, tossed); {
		case chance == 0 || e.mistake != nil:
		case e.to != nil:
			all = append(all, way{edge: e, coins: chance})
		case tosses < mostTosses:
			tosses++
			walk(&e.branches[0], append(slices.Clip(tossed), 0), chance*(1-e.chance))
			walk(&e.branches[1], append(slices.Clip(tossed), 1), chance*e.chance)
		}
	}
	walk(link, nil, 1)
	return all
}

// rank finds each vertex's likeliest path to the goal. A vertex that was not explored may be the goal itself.
func (g *graph) rank(all []*vertex) {
	type arrival struct {
		from  *vertex
		share float64
	}
	arrivals := map[*vertex][]arrival{}
	var open queue
	offer := func(v *vertex, chance float64) {
		if chance > v.toGoal {
			v.toGoal = chance
			heap.Push(&open, queued{v, chance})
		}
	}
	for _, v := range all {
		offer(v, indicator(v.level+v.final > 0 || !v.explored))
		for _, w := range v.ways {
			arrivals[w.next] = append(arrivals[w.next], arrival{v, w.share})
			offer(v, w.share*indicator(g.per(w.edge) != 0))
		}
	}
	for len(open) > 0 {
		v := heap.Pop(&open).(queued)
		if v.chance < v.toGoal {
			continue
		}
		g.order = append(g.order, v.vertex)
		for _, a := range arrivals[v.vertex] {
			offer(a.from, a.share*v.toGoal)
		}
	}
}

// failures returns the clocks that somewhere take a system a clear step towards the goal, or else a slight one.
func (g *graph) failures() uint { return cmp.Or(g.stepping(1.5), g.stepping(1.001)) }

func (g *graph) stepping(gain float64) (slots uint) {
	for _, v := range g.order {
		for _, w := range v.ways {
			toGoal := indicator(g.per(w.edge) != 0)
			if w.next != nil {
				toGoal = max(toGoal, w.next.toGoal)
			}
			if toGoal*w.coins > gain*v.toGoal && v.starts[w.slot].draw != nil {
				slots |= 1 << w.slot
			}
		}
	}
	return slots
}

// meanRate is the inverse of the mean time that a fresh clock takes.
func (s *start) meanRate() float64 {
	switch {
	case s.curve != nil:
		return s.curve.factor / s.curve.law.mean
	case s.law != nil:
		return 1 / (s.scale * s.law.mean)
	}
	return 1 / s.scale
}

// hazardAfter returns the curve of a random clock that has used some of its delay, given the chart's flows.
func (s *start) hazardAfter(used, pace float64, flows *[chartFlows]float64) curve {
	switch {
	case s.curve != nil:
		known := *s.curve
		known.age = flows[s.flow]
		return known
	case s.law != nil && finite(s.scale):
		return curve{pace / s.scale, used / s.scale, pace / s.scale, s.law}
	}
	return curve{factor: 1 / s.scale}
}

func (s *start) freshHazard() *curve { return new(s.hazardAfter(0, 1, new([chartFlows]float64))) }
