package markov

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// This file follows every way that chance(p) can go. Code is run once for each, and equal outcomes are
// joined after each statement and each term of a sum, so that n coins that are only counted cost n², not 2ⁿ.

// maxOutcomes limits those of one statement or expression, and the states that one instant may pass through.
const maxOutcomes = 1 << 20

// An outcome is a value or a packed state, with its probability.
type outcome[T any] struct {
	value  T
	chance bounded
}

type (
	draw  = outcome[float64]
	world = outcome[[]byte]
)

// join adds up the chances of equal outcomes.
func join[T any](all []outcome[T], compare func(a, b T) int) []outcome[T] {
	slices.SortStableFunc(all, func(a, b outcome[T]) int { return compare(a.value, b.value) })
	joined := all[:0]
	for _, o := range all {
		last := len(joined) - 1
		if last >= 0 && compare(joined[last].value, o.value) == 0 {
			joined[last].chance = plus(joined[last].chance, o.chance)
		} else {
			joined = append(joined, o)
		}
	}
	return joined
}

// A trail holds the choices of the present run. Each is a list of what is still to try, the present one first.
type trail struct {
	choices [][]draw
	made    int
}

// eachWay runs code once for each way that its choices can go, and then hands that way's chance to found.
func (x *explorer) eachWay(at *lang.Expr, code func(), found func(chance bounded)) {
	outer := x.trail
	x.trail = trail{}
	for ways := 1; ; ways++ {
		x.trail.made = 0
		code()
		chance, choices := one, x.trail.choices
		for _, choice := range choices {
			chance = times(choice[0].chance, chance)
		}
		found(chance)
		x.machine.Meter.Spend(float64(at.Size))
		x.limitOutcomes(at, ways)
		for len(choices) > 0 && len(choices[len(choices)-1]) == 1 {
			choices = choices[:len(choices)-1]
		}
		if len(choices) == 0 {
			break
		}
		choices[len(choices)-1] = choices[len(choices)-1][1:]
		x.trail.choices = choices
	}
	x.trail = outer
}

func (x *explorer) limitOutcomes(at *lang.Expr, count int) {
	if most := min(maxOutcomes, max(x.maxStates, 1000)); count > most {
		x.Fail(Obstacle{at.Errorf("its chances can go more than %d ways, the limit for an exact value", most)})
	}
}

// choice compiles a random expression, given the code for its law.
func (x *explorer) choice(law func() []draw) lang.Operand {
	return lang.Operand{Code: func() float64 {
		if x.trail.made == len(x.trail.choices) {
			draws := law()
			x.trail.choices = append(x.trail.choices, draws)
		}
		x.trail.made++
		return x.trail.choices[x.trail.made-1][0].value
	}}
}

// compileRandom is the machine's hook for coins.
func (x *explorer) compileRandom(e *lang.Expr) (lang.Operand, bool) {
	switch {
	case e.Op == lang.Chance:
		// Any choices in the argument come first on the trail, so it runs each time.
		code, p := x.machine.CompileBounded(e.Args[0]), bounded{}
		toss := x.choice(func() []draw { return x.coin(e, p) })
		return lang.Operand{Code: func() float64 { p = code(); return toss.Value() }}, true
	case e.Op == lang.Terms && e.Has(lang.Random):
		return x.choice(x.convolution(e)), true
	case e.Op == lang.Sum && e.Args[2].Has(lang.Random) && !e.Args[0].Has(lang.Random) && !e.Args[1].Has(lang.Random):
		return x.choice(x.convolution(e)), true
	}
	return lang.Operand{}, false
}

func (x *explorer) coin(e *lang.Expr, p bounded) []draw {
	switch {
	case math.IsNaN(p.Value):
		x.Fail(system.NotANumber(e, x.machine))
	case p.Value < 0 || p.Value > 1:
		x.Fail(e.Errorf("its probability is %s; it must be from 0 to 1", words.Exact(p.Value)))
	case p.Value == 0 || p.Value == 1:
		return []draw{{p.Value, one}}
	}
	return []draw{{1, p}, {0, minus(one, p)}}
}

// law compiles an expression to the list of its values.
func (x *explorer) law(e *lang.Expr) func() []draw {
	code := x.number(e)
	return func() (draws []draw) {
		var value float64
		x.eachWay(e, func() { value = code() }, func(chance bounded) { draws = append(draws, draw{value, chance}) })
		return draws
	}
}

// convolution compiles the law of a sum, whether it is written out or a loop.
func (x *explorer) convolution(e *lang.Expr) func() []draw {
	laws := make([]func() []draw, len(e.Args))
	for i, a := range e.Args {
		laws[i] = x.law(a)
	}
	add := func(sums []draw, term func() []draw) (next []draw) {
		for _, t := range term() {
			for _, sum := range sums {
				next = append(next, draw{sum.value + t.value, times(t.chance, sum.chance)})
			}
			x.limitOutcomes(e, len(next))
		}
		x.machine.Meter.Spend(float64(len(next)))
		return join(next, cmp.Compare)
	}
	return func() []draw {
		sums := []draw{{0, one}}
		if e.Op == lang.Sum {
			x.loop(e, e.Slot, laws[0]()[0].value, laws[1]()[0].value, func() { sums = add(sums, laws[2]) })
			return sums
		}
		for _, term := range laws {
			sums = add(sums, term)
		}
		return sums
	}
}

func (x *explorer) loop(at *lang.Expr, slot int, from, to float64, body func()) {
	first, count := lang.WholeNumbers(from, to)
	if !(count <= lang.MaxTerms) {
		x.Fail(at.Errorf("the loop has %s turns; the limit is %d", words.Exact(count), lang.MaxTerms))
	}
	for i := range int(count) {
		*x.machine.Index(slot) = first + float64(i)
		body()
	}
}

// A transform carries out statements in each of some worlds. It may reuse their list.
type transform func([]world) []world

// randomPart returns an expression of the steps that holds a chance, or nil.
func randomPart(steps []system.Step) (part *lang.Expr) {
	system.EachStep(steps, func(s *system.Step) {
		for _, e := range []*lang.Expr{s.Target, s.Value, s.Last} {
			if part == nil && e != nil && e.Has(lang.Random) {
				part = e
			}
		}
	})
	return part
}

func (x *explorer) compileSteps(steps []system.Step) transform {
	var parts []transform
	for len(steps) > 0 {
		certain := 0
		for certain < len(steps) && randomPart(steps[certain:certain+1]) == nil {
			certain++
		}
		if certain > 0 {
			parts = append(parts, x.compileCertain(steps[:certain]))
		} else {
			parts = append(parts, x.compileStep(steps[:1]))
		}
		steps = steps[max(certain, 1):]
	}
	return func(worlds []world) []world {
		for _, part := range parts {
			worlds = join(part(worlds), bytes.Compare)
		}
		return worlds
	}
}

func (x *explorer) compileCertain(steps []system.Step) transform {
	code := system.Compile(steps, x.machine, x)
	return func(worlds []world) []world {
		for i, w := range worlds {
			x.load(w.value)
			code()
			worlds[i].value = bytes.Clone(x.key())
		}
		return worlds
	}
}

// compileStep takes one step with chance in it.
func (x *explorer) compileStep(step []system.Step) transform {
	at := randomPart(step)
	var from func(w world) []world
	switch s := &step[0]; s.Kind {
	case system.Branch:
		from = x.compileBranch(s)
	case system.Loop:
		from = x.compileLoop(s)
	default:
		code := system.Compile(step, x.machine, x)
		from = func(w world) (after []world) {
			x.eachWay(at, func() { x.load(w.value); code() }, func(chance bounded) {
				after = append(after, world{bytes.Clone(x.key()), times(chance, w.chance)})
			})
			return after
		}
	}
	return x.eachWorld(at, from)
}

// eachWorld makes a transform of what becomes of one world, which is the present state.
func (x *explorer) eachWorld(at *lang.Expr, from func(world) []world) transform {
	return func(worlds []world) (after []world) {
		for _, w := range worlds {
			x.load(w.value)
			after = append(after, from(w)...)
			x.limitOutcomes(at, len(after))
		}
		return after
	}
}

func (x *explorer) compileBranch(s *system.Step) func(world) []world {
	test, then, otherwise := x.law(s.Value), x.compileSteps(s.Then), x.compileSteps(s.Else)
	return func(w world) (after []world) {
		for _, d := range join(test(), cmp.Compare) {
			taken := then
			if d.value == 0 {
				taken = otherwise
			}
			after = append(after, taken([]world{{w.value, times(d.chance, w.chance)}})...)
		}
		return after
	}
}

func (x *explorer) compileLoop(s *system.Step) func(world) []world {
	from, to, body := x.law(s.Value), x.law(s.Last), x.compileSteps(s.Then)
	return func(w world) (after []world) {
		firsts, lasts := from(), to()
		for _, first := range firsts {
			for _, last := range lasts {
				worlds := []world{{w.value, times(w.chance, times(first.chance, last.chance))}}
				x.loop(s.Last, s.Slot, first.value, last.value, func() { worlds = body(worlds) })
				after = append(after, worlds...)
			}
		}
		return after
	}
}
