package system

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
)

// This file finds the modules of a system: the parts that share no source of chance, and so are independent.
// They may share what is certain, such as a calendar of tests. It tells the members of arrays and events apart.

// A Module is one part, with what some expressions read of it.
type Module struct {
	// Instance has no quantity. Its clocks are only some members of their events, and keep their numbers.
	*Instance
	// Readings are the largest parts of the expressions that read nothing else.
	Readings []*lang.Expr
}

// Number returns the clock's place among those of the instance that it was made for.
func (c *Clock) Number() int { return c.Event.FirstClock + c.Index - c.Event.FirstIndex }

// Modules returns those that some expressions read, in the order of reading, or nil if there are more than asked
// for. joins says which operations may have operands from several.
func (in *Instance) Modules(roots []*lang.Expr, joins func(*lang.Expr) bool, most int) []Module {
	g := newDependence(in)
	var atoms []*lang.Expr
	for _, root := range roots {
		root.Walk(func(e *lang.Expr) bool {
			if e.Has(lang.ReadsState) && !joins(e) {
				atoms = append(atoms, e)
			}
			return e.Has(lang.ReadsState) && joins(e)
		})
	}
	starts := make([]int, len(atoms))
	for i, atom := range atoms {
		starts[i] = g.add(false)
		g.reads(starts[i], atom)
	}
	component := g.components(starts)
	moduleOf, places, members := map[*lang.Expr]int{}, map[int]int{}, [][]int{}
	for i, atom := range atoms {
		if _, ok := places[component[starts[i]]]; !ok {
			places[component[starts[i]]], members = len(members), append(members, nil)
		}
		place := places[component[starts[i]]]
		moduleOf[atom], members[place] = place, append(members[place], starts[i])
	}
	if len(members) > most {
		return nil
	}
	modules := make([]Module, len(members))
	for i := range modules {
		modules[i].Instance = g.cut(g.reach(members[i]))
	}
	for _, root := range roots {
		root.Walk(func(e *lang.Expr) bool {
			place := soleModule(e, moduleOf)
			if place >= 0 {
				modules[place].Readings = append(modules[place].Readings, e)
			}
			return place == severalModules
		})
	}
	return modules
}

const noModule, severalModules = -1, -2

// soleModule returns the module that an expression reads, given that of some of its parts.
func soleModule(e *lang.Expr, known map[*lang.Expr]int) int {
	if place, ok := known[e]; ok {
		return place
	}
	if !e.Has(lang.ReadsState) {
		return noModule
	}
	place := noModule
	for _, a := range e.Args {
		if own := soleModule(a, known); place == noModule {
			place = own
		} else if own != noModule && own != place {
			place = severalModules
		}
	}
	known[e] = place
	return place
}

// A dependence is the graph of what needs what. Its vertices are the slots, the clocks, and then the statements
// and the large expressions.
type dependence struct {
	in     *Instance
	needs  [][]int
	random []bool
	large  map[*lang.Expr]int
	vertex map[*Step]int
}

func newDependence(in *Instance) *dependence {
	size := in.Slots + len(in.Clocks)
	g := &dependence{
		in: in, needs: make([][]int, size), random: make([]bool, size),
		large: map[*lang.Expr]int{}, vertex: map[*Step]int{},
	}
	g.steps(in.First, g.add(false))
	for _, f := range in.Flows {
		g.reads(f.Slot, f.Rate)
	}
	for i := range in.Clocks {
		c, vertex := &in.Clocks[i], in.Slots+i
		if c.Timing.Kind != Never {
			g.random[vertex] = c.Rate != nil || isRandom(c.After)
			g.reads(vertex, c.When, c.After, c.Speed, c.Rate)
			g.steps(c.Then, vertex)
		}
	}
	return g
}

func isRandom(e *lang.Expr) bool { return e != nil && e.Has(lang.Random) }

func (g *dependence) add(random bool) int {
	g.needs, g.random = append(g.needs, nil), append(g.random, random)
	return len(g.needs) - 1
}

// slotsOf returns those that a Load or an Element may stand for.
func slotsOf(e *lang.Expr) (first, count int) {
	if e.Op == lang.Load {
		return e.Slot, 1
	}
	return e.Variable.Slot, e.Variable.Size
}

func (g *dependence) reads(from int, all ...*lang.Expr) {
	for _, root := range all {
		if root == nil {
			continue
		}
		root.Walk(func(e *lang.Expr) bool {
			if e != root && e.Size > lang.Shared {
				if _, ok := g.large[e]; !ok {
					g.large[e] = g.add(false)
					g.reads(g.large[e], e)
				}
				g.needs[from] = append(g.needs[from], g.large[e])
				return false
			}
			if e.Op == lang.Load || e.Op == lang.Element {
				first, count := slotsOf(e)
				for slot := first; slot < first+count; slot++ {
					g.needs[from] = append(g.needs[from], slot)
				}
			}
			return true
		})
	}
}

// steps adds statements that are carried out by the vertex of an event, a branch or a loop.
func (g *dependence) steps(steps []Step, by int) {
	for i := range steps {
		s := &steps[i]
		vertex := g.add(isRandom(s.Target) || isRandom(s.Value) || isRandom(s.Last))
		g.vertex[s], g.needs[vertex] = vertex, []int{by}
		g.reads(vertex, s.Value, s.Last)
		g.steps(s.Then, vertex)
		g.steps(s.Else, vertex)
		first, count := 0, 0
		switch {
		case s.Target != nil:
			g.reads(vertex, s.Target.Args...)
			first, count = slotsOf(s.Target)
		case s.Kind == Restart:
			first, count = g.in.Slots+s.Event.FirstClock, s.Event.Members
			if s.Value != nil && s.Value.Op == lang.Constant {
				if member, ok := lang.Place(s.Value.Value, s.Event.FirstIndex, count); ok {
					first, count = first+member, 1
				}
			}
		}
		for changed := first; changed < first+count; changed++ {
			g.needs[changed] = append(g.needs[changed], vertex)
		}
	}
}

// reach returns the vertices that some need, themselves included.
func (g *dependence) reach(starts []int) map[int]bool {
	reached := map[int]bool{}
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		if !reached[queue[0]] {
			reached[queue[0]], queue = true, append(queue, g.needs[queue[0]]...)
		}
	}
	return reached
}

// components labels the vertices that some need, so that two with a source of chance in common have one label.
// All that need none have the label 0.
func (g *dependence) components(starts []int) []int {
	neededBy := make([][]int, len(g.needs))
	var sources []int
	for vertex := range g.reach(starts) {
		for _, needed := range g.needs[vertex] {
			neededBy[needed] = append(neededBy[needed], vertex)
		}
		if g.random[vertex] {
			sources = append(sources, vertex)
		}
	}
	random := (&dependence{needs: neededBy}).reach(sources)
	labels := make([]int, len(g.needs))
	for i, start := range starts {
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			if vertex := queue[0]; random[vertex] && labels[vertex] == 0 {
				labels[vertex], queue = i+1, append(append(queue, g.needs[vertex]...), neededBy[vertex]...)
			}
		}
	}
	return labels
}

func (g *dependence) cut(kept map[int]bool) *Instance {
	part := *g.in
	part.Rewards, part.Until, part.Probability = nil, nil, false
	part.Variables, part.Flows, part.Clocks = nil, nil, nil
	for _, v := range g.in.Variables {
		for slot := v.Slot; slot < v.Slot+v.Size; slot++ {
			if kept[slot] {
				part.Variables = append(part.Variables, v)
				break
			}
		}
	}
	for _, f := range g.in.Flows {
		if kept[f.Slot] {
			part.Flows = append(part.Flows, f)
		}
	}
	part.First = g.keptSteps(g.in.First, kept)
	for i, c := range g.in.Clocks {
		if kept[g.in.Slots+i] {
			c.Then = g.keptSteps(c.Then, kept)
			part.Clocks = append(part.Clocks, c)
		}
	}
	part.Features = part.features()
	return &part
}

func (g *dependence) keptSteps(steps []Step, kept map[int]bool) (some []Step) {
	for i, s := range steps {
		if kept[g.vertex[&steps[i]]] {
			s.Then, s.Else = g.keptSteps(s.Then, kept), g.keptSteps(s.Else, kept)
			some = append(some, s)
		}
	}
	return some
}
