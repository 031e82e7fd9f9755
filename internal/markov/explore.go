package markov

import (
	"fmt"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The limits on a chain.
const (
	MaxStates      = 5_000_000
	maxTransitions = 100_000_000 // 1.2 GB
	maxKeyBytes    = 1 << 30
)

// writtenError is the relative error allowed in each rate and reward as computed: that of a few typed
// numbers and operations. Cancellation inside an expression can do more, which is the description's own.
const writtenError = 4 * roundoff

// An explorer builds the chain of a system, breadth first. Its states are those that last some time.
// Its methods panic with a mistake, which explore returns.
type explorer struct {
	*solver
	*register
	in      *system.Instance
	machine *lang.Machine
	trail   trail

	timed, immediate []event
	until            func() float64   // nil if there is none
	earning          []func() bounded // of each reward

	maxStates int
	states    *table
	chain     *chain
	// rewards holds the gains and then the losses of each of the instance's rewards. That of a probability
	// is followed by its complement.
	rewards []reward
	ended   []bool // for each state, whether the until holds
	stopped int32  // a state in which nothing can happen and the until does not hold, or the origin
	// neglected says that a transition was too unlikely for a float.
	neglected bool
	// The newest place in the key was needed when there were so many states.
	placesSeen, statesThen int

	earned  earnings // by the row under way
	instant instant
}

// earnings has an amount for each of an explorer's rewards.
type earnings [4]bounded

// complement is the number of the reward that is 1 less a probability, which is over nothing.
const complement = 1

type mistake struct{ error }

// Set is for the statements.
func (x *explorer) Set(slot int, value float64) { x.set(slot, value) }

// Get is for the statements.
func (x *explorer) Get(slot int) float64 { return x.values[slot] }

// Restart does nothing, since no clock has a memory.
func (x *explorer) Restart(int, int) {}

// Fail ends the exploration.
func (x *explorer) Fail(err error) {
	if state := x.in.SpellState(x.Get); state != "" && x.chain.states() > origin {
		err = fmt.Errorf("%w; the state is %s", err, state)
	}
	panic(mistake{err})
}

// catchMistake, deferred, turns a mistake into an error.
func catchMistake(err *error) {
	switch cause := recover().(type) {
	case nil:
	case mistake:
		*err = cause.error
	default:
		panic(cause)
	}
}

func (s *solver) explore(in *system.Instance, maxStates int) (_ *explorer, err error) {
	defer catchMistake(&err)
	x := &explorer{
		solver: s, register: newRegister(in.Slots), in: in, maxStates: maxStates,
		states: newTable(), chain: newChain(0, 0, 0),
	}
	x.machine = &lang.Machine{
		State: x.values, Meter: &lang.Meter{Review: x.review}, Convolutions: in.Convolutions, Own: x.compileRandom,
	}
	x.compile()
	for _, w := range x.compileSteps(in.First)([]world{{nil, one}}) {
		x.load(w.value)
		x.arrive(w.chance, &x.earned)
	}
	x.endRow(false)
	for state := int32(1); int(state) < x.states.len(); state++ {
		x.expand(state)
	}
	x.chain.uncertainty += writtenError
	for k, r := range x.rewards {
		x.rewards[k] = reward{padded(r.rate, x.states.len()), padded(r.final, x.states.len())}
	}
	return x, nil
}

func (x *explorer) review() {
	const workPerStep = 20 // so that the meter's million steps make a review of the solver's
	if err := x.spend(workPerStep*1e6, Progress{"finding states", int64(x.states.len() - 1), 0}); err != nil {
		panic(mistake{err})
	}
	if x.machine.Meter.Steps > defaultWork {
		x.tooLarge(fmt.Sprintf("%.0g steps to build", defaultWork))
	}
}

// add files an amount under the k-th reward's gains or its losses.
func (e *earnings) add(k int, amount bounded) {
	part := 2 * k
	if amount.Value < 0 {
		part, amount.Value = part+1, -amount.Value
	}
	e[part] = plus(e[part], amount)
}

// expand makes a state's row.
func (x *explorer) expand(state int32) {
	here := x.states.key(state)
	x.load(here)
	ended := x.until != nil && x.until() != 0
	var final earnings
	for k, value := range x.earning {
		to, counts := &x.earned, !ended
		if x.in.Rewards[k].Kind == system.Final {
			to, counts = &final, ended || !math.IsInf(x.in.At, 1)
		}
		if !counts {
			continue
		}
		amount := value()
		to.add(k, amount)
		if x.in.Probability {
			to.add(complement, bounded{Value: 1 - amount.Value})
		}
	}
	for k := range x.rewards {
		x.record(&x.rewards[k].final, final[k])
	}
	moves := false
	for i := range x.timed {
		e := &x.timed[i]
		if e.when() == 0 {
			continue
		}
		rate := e.rate()
		if rate.Value < 0 {
			x.Fail(e.Rate.Errorf("the rate of %s comes to %s; it must be 0 or more", e, words.Exact(rate.Value)))
		}
		if rate.Value > 0 && !ended { // the clocks of a history's last state are looked at too
			moves = true
			x.happen(e, rate, &x.earned)
			x.load(here)
		}
	}
	if !moves && !ended && x.stopped == origin {
		x.stopped = state
	}
	x.machine.Meter.Spend(float64(8 * (1 + len(x.timed))))
	x.endRow(ended)
}

func (x *explorer) endRow(ended bool) {
	x.resolveInstant()
	for k := range x.rewards {
		x.record(&x.rewards[k].rate, x.earned[k])
	}
	x.earned = earnings{}
	x.ended = append(x.ended, ended)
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

// transition adds one to the row under way. One that leads back to its state has already earned its reward.
func (x *explorer) transition(to int32, rate bounded) {
	switch {
	case int(to) == x.chain.states():
	case rate.Value < tiny:
		x.neglected = true
	case len(x.chain.to) == maxTransitions:
		x.tooLarge(fmt.Sprintf("%d transitions", maxTransitions))
	default:
		x.chain.add(to, x.certainly(rate))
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
		x.tooLarge("a gigabyte of packed states")
	}
	return state
}

// tooLarge names the variable that needed a new bit lately, or else the one with the most bits.
func (x *explorer) tooLarge(limit string) {
	// Where six counters grow side by side, one of them doubles before the states grow by this factor.
	const lately = 64
	blamed := ""
	if len(x.owners) > 0 {
		bits := map[*lang.Variable]int{}
		for _, o := range x.owners {
			bits[x.in.Variable(int(o.slot))]++
		}
		v := slices.MaxFunc(x.in.Variables, func(a, b *lang.Variable) int { return bits[a] - bits[b] })
		newest := x.in.Variable(int(x.owners[len(x.owners)-1].slot))
		if lately*x.statesThen > x.states.len() && bits[newest] > 2*newest.Size { // more than a few words need
			v = newest
		}
		blamed = fmt.Sprintf("; the variable that grows is %s, so bound it, count like units in one number, or simulate",
			v.Name)
	}
	x.Fail(LimitError{x.in.Name.Errorf("its Markov chain passes the limit of %s for an exact value%s", limit, blamed)})
}
