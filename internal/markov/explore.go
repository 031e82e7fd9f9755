package markov

import (
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The limits on a chain.
const (
	MaxStates           = 5_000_000
	transitionsPerState = 20 // 1.2 GB in all
	maxKeyBytes         = 1 << 28
)

// writtenError is the relative error allowed in each rate and reward as computed: that of a few typed
// numbers and operations. Cancellation inside an expression can do more, which is the description's own.
const writtenError = 4 * roundoff

// An explorer builds the chain of a system, breadth first. Its states are those that last some time.
// Its methods panic with a mistake, which [Solve] returns.
type explorer struct {
	*solver
	*register
	flows
	in *system.Instance
	// readings are what a larger system reads of this one, which then has no quantity.
	readings []*lang.Expr
	machine  *lang.Machine
	trail    trail

	timed, immediate []event
	timers           []timer
	timerSlots       map[int]int // by the clock's number
	countdowns       countdowns
	until            func() float64 // nil if there is none
	incomes          []income
	finalFlows       bool
	totals           map[*lang.Variable]bool
	totalSlots       []int

	states *table
	// chain has the transitions by exponential events, and expiries those at the end of a period, as chances.
	chain, expiries *chain
	// rewards holds the gains and then the losses of each of the instance's rewards. That of a probability
	// is followed by its complement.
	rewards []reward
	ended   []bool // for each state, whether nothing after it counts
	stopped int32  // a state in which nothing can happen and the until does not hold, or the origin
	// neglected says that a transition was too unlikely for a float.
	neglected bool
	// mixedSigns says that a reward which flows may be a gain at one time, and a loss at another.
	mixedSigns bool
	// The newest place in the key was needed when there were so many states.
	placesSeen, statesThen int

	schedule
	row     row // under way
	instant instant
}

// A row is what a state leads to and earns: by rates within a period, or by chances at its end.
type row struct {
	moves         []move
	earned, final earnings
	ended         bool
}

// earnings has an amount for each of an explorer's rewards.
type earnings [4]bounded

// complement is the number of the reward that is 1 less a probability, which is over nothing.
const complement = 1

// Set is for the statements.
func (x *explorer) Set(slot int, value float64) {
	if _, flows := x.slopes[slot]; flows && !x.totals[x.in.Variable(slot)] {
		x.set(x.touched, float64(slot+1))
	}
	x.set(slot, value)
}

// Get is for the statements.
func (x *explorer) Get(slot int) float64 { return x.values[slot] }

// Fail ends the exploration.
func (x *explorer) Fail(err error) {
	if state := x.in.SpellState(x.Get); state != "" && x.chain.states() > origin {
		err = fmt.Errorf("%w; the state is %s", err, state)
	}
	bail.If(err)
}

// explore takes a whole instance, or a module with its readings.
func (s *solver) explore(in *system.Instance, readings []*lang.Expr) *explorer {
	slots := in.Slots
	for i := range in.Clocks {
		if isTimer(&in.Clocks[i]) {
			slots++
		}
	}
	x := &explorer{
		solver: s, register: newRegister(slots + 1), flows: flows{touched: slots, surveying: true},
		in: in, readings: readings, totals: in.Totals(),
		timerSlots: map[int]int{}, countdowns: countdowns{numbers: map[countdown]int{}},
		states: newTable(), chain: newChain(0, 0, 0), expiries: newChain(0, 0, 0),
	}
	x.machine = &lang.Machine{
		State: x.values, Meter: &lang.Meter{Review: x.review}, Convolutions: in.Convolutions, Own: x.compileOwn,
	}
	x.compile()
	x.hasPeriods = x.timers != nil || x.flowing != nil || readings != nil
	for _, w := range x.compileSteps(in.First)([]world{{nil, one}}) {
		x.load(w.value)
		x.arrive(w.chance, &x.row.earned)
	}
	x.resolveInstant()
	x.keepRow()
	if x.hasPeriods {
		x.followPeriods()
	}
	x.expandAll()
	x.surveying = false
	x.chain.uncertainty += writtenError
	for k, r := range x.rewards {
		x.rewards[k] = reward{padded(r.rate, x.states.len()), padded(r.final, x.states.len())}
	}
	return x
}

func (x *explorer) expandAll() {
	for x.chain.states() < x.states.len() {
		state := int32(x.chain.states())
		if x.hasPeriods {
			x.assignPeriod(state)
		}
		x.expand(state)
		x.keepRow()
	}
}

func (x *explorer) review() {
	const workPerStep = 20 // so that the meter's million steps make a review of the solver's
	steps := x.machine.Meter.Steps
	x.work(workPerStep*min(steps, 1e6), Progress{"finding states", int64(x.states.len() - 1), 0})
	if steps > defaultWork {
		x.tooLarge(fmt.Sprintf("%.0g steps to build", defaultWork))
	}
}

func (x *explorer) hasEnded() bool { return x.until != nil && x.until() != 0 }

// add files an amount under the k-th reward's gains or its losses.
func (e *earnings) add(k int, amount bounded) {
	part := 2 * k
	if amount.Value < 0 {
		part, amount.Value = part+1, -amount.Value
	}
	e[part] = plus(e[part], amount)
}

// expand makes the row of a state within its period.
func (x *explorer) expand(state int32) *row {
	here := x.states.key(state)
	x.load(here)
	x.within = x.periodOf(state)
	r := &x.row
	*r = row{moves: r.moves[:0], ended: x.hasEnded()}
	if r.ended || !math.IsInf(x.in.At, 1) {
		r.final = x.finalValues()
	}
	for k, code := range x.incomes {
		if code.rate != nil && !r.ended {
			x.earn(&r.earned, k, code.rate(), x.in.Rewards[k].Kind != system.Final)
		}
	}
	for i := range x.timed {
		e := &x.timed[i]
		if e.when() == 0 {
			continue
		}
		rate := e.rate()
		if rate.Value < 0 {
			x.Fail(e.Rate.Errorf("the rate of %s comes to %s; it must be 0 or more", e, words.Exact(rate.Value)))
		}
		if rate.Value > 0 && !r.ended { // the clocks of a history's last state are looked at too
			x.happen(e, rate, &r.earned)
			x.load(here)
		}
	}
	x.machine.Meter.Spend(float64(8 * (1 + len(x.timed))))
	x.resolveInstant()
	return r
}

// finalValues are those of the present state.
func (x *explorer) finalValues() (final earnings) {
	for k, code := range x.incomes {
		if code.final != nil {
			x.earn(&final, k, code.final(), true)
		}
	}
	return final
}

func (x *explorer) earn(to *earnings, k int, amount bounded, isValue bool) {
	to.add(k, amount)
	if x.in.Probability && isValue {
		to.add(complement, bounded{Value: 1 - amount.Value})
	}
}

// keepRow makes the row under way the chain's next.
func (x *explorer) keepRow() {
	r, state := &x.row, int32(x.chain.states())
	for k := range x.rewards {
		x.record(&x.rewards[k].rate, r.earned[k])
		x.record(&x.rewards[k].final, r.final[k])
	}
	for _, m := range r.moves {
		if m.to != state { // or else it has already earned its reward
			x.transition(x.chain, m)
		}
		if m.renews && state != origin {
			x.renewals = append(x.renewals, renewing{state, m.to, m.weight.Value})
		}
	}
	isStill := x.within == nil || x.within.length.isEndless() && x.flowing == nil
	if isStill && len(r.moves) == 0 && !r.ended && x.stopped == origin {
		x.stopped = state
	}
	// Where nothing more happens or is earned, the history is as good as over. That lets uniformisation stop early.
	isIdle := isStill && int(x.chain.first[state]) == len(x.chain.to) && r.earned == earnings{}
	x.ended = append(x.ended, r.ended || isIdle && state != origin && !math.IsInf(x.in.At, 1) && x.readings == nil)
	x.chain.endRow()
}

// record notes a reward of the row under way. A list stays nil while all is 0.
func (x *explorer) record(list *[]float64, amount bounded) {
	if amount.Value >= tiny {
		*list = append(*list, make([]float64, x.chain.states()-len(*list))...)
		*list = append(*list, x.certainly(amount))
	} else if amount != (bounded{}) {
		x.neglected = true
	}
}

func padded(list []float64, length int) []float64 {
	if list == nil {
		return nil
	}
	return append(list, make([]float64, length-len(list))...)
}

// certainly returns a rate or a reward, and leaves its error with the chain.
func (x *explorer) certainly(amount bounded) float64 {
	if !(amount.Value <= 1/tiny) { // sums of them must not overflow
		x.Fail(x.in.Name.Errorf("a rate or a reward of its chain comes to %s; the limit is 1e290",
			words.Short(amount.Value, 3)))
	}
	if amount.Bound > x.chain.uncertainty*amount.Value {
		x.chain.uncertainty = amount.Bound / amount.Value
	}
	return amount.Value
}

// transition adds one to a row under way.
func (x *explorer) transition(c *chain, m move) {
	switch {
	case m.weight.Value < tiny:
		x.neglected = true
	case len(c.to) >= x.maxStates*transitionsPerState:
		x.tooLarge(fmt.Sprintf("%d transitions", len(c.to)))
	default:
		c.add(m.to, x.certainly(m.weight))
	}
}

// state returns the number of the present state.
func (x *explorer) state() int32 {
	state, isNew := x.states.number(x.key())
	if !isNew {
		return state
	}
	if len(x.owners) > x.placesSeen {
		x.placesSeen, x.statesThen = len(x.owners), int(state)
	}
	if int(state) > x.maxStates {
		x.tooLarge(fmt.Sprintf("%d states", x.maxStates))
	}
	if len(x.states.keys) > maxKeyBytes {
		x.tooLarge("256 MiB of packed states")
	}
	return state
}

// tooLarge names the variable that needed a new bit lately, or else the one with the most bits.
func (x *explorer) tooLarge(limit string) {
	// Where six counters grow side by side, one of them doubles before the states grow by this factor.
	const lately = 64
	blamed := ""
	if slices.ContainsFunc(x.owners, func(o owner) bool { return int(o.slot) < x.in.Slots }) {
		bits := map[*lang.Variable]int{}
		var newest *lang.Variable
		for _, o := range x.owners {
			if int(o.slot) < x.in.Slots {
				newest = x.in.Variable(int(o.slot))
				bits[newest]++
			}
		}
		v := slices.MaxFunc(x.in.Variables, func(a, b *lang.Variable) int { return bits[a] - bits[b] })
		if lately*x.statesThen > x.states.len() && bits[newest] > 2*newest.Size { // more than a few words need
			v = newest
		}
		blamed = fmt.Sprintf("; the variable that grows is %s, so bound it, count like units in one number, or simulate",
			v.Name)
	}
	x.Fail(Obstacle{x.in.Name.Errorf("its Markov chain passes the limit of %s for an exact value%s", limit, blamed)})
}
