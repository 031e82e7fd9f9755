package markov

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mcvalidate/mcvalidate/internal/bail"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A State is one of a diagram, with the moves out of it.
type State struct {
	Values string
	// First says that a history can start here, and Last that the until holds.
	First, Last bool
	Moves       []Move
}

// A Move is what a timed event leads to, with all that follows at once. States count from 0.
type Move struct {
	To    int
	Event *system.Family
	Rate  float64
}

// Diagram lists the states of an instance's chain, from the first to the most unlike it.
// It fails if there are more than asked for.
func Diagram(ctx context.Context, in *system.Instance, maxStates int) (states []State, err error) {
	if !IsChain(in) {
		return nil, obstacleAt(in.Name, "its system is no Markov chain")
	}
	s := newSolver(ctx, in, Options{})
	s.maxStates = maxStates
	err = attempt(func() {
		bail.If(Check(in))
		states = s.explore(in, nil).diagram()
	})
	return states, err
}

func (x *explorer) diagram() (states []State) {
	first, _ := x.chain.row(origin)
	order := x.byDistance()
	for _, number := range order {
		x.load(x.states.key(number))
		s := State{Values: x.in.SpellState(x.Get), First: slices.Contains(first, number), Last: x.hasEnded()}
		if !s.Last {
			s.Moves = x.movesFrom(number, order)
		}
		states = append(states, s)
	}
	return states
}

// byDistance orders the states by how far their values lie from those of the first, so that a counter counts.
func (x *explorer) byDistance() (order []int32) {
	x.load(x.states.key(1))
	start, distances := slices.Clone(x.values), make([]float64, x.states.len())
	for number := int32(1); int(number) < x.states.len(); number++ {
		x.load(x.states.key(number))
		order, distances[number] = append(order, number), floats.Distance(start, x.values, 1)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(distances[a], distances[b]) })
	return order
}

// movesFrom gives each event a row of its own, since those of the chain do not name their events.
func (x *explorer) movesFrom(state int32, order []int32) (moves []Move) {
	for i := range x.timed {
		e := &x.timed[i]
		x.load(x.states.key(state))
		if e.when() == 0 || e.rate().Value == 0 {
			continue
		}
		x.row = row{}
		x.happen(e, e.rate(), &x.row.earned)
		x.resolveInstant()
		for _, exit := range x.row.moves {
			target, to := exit.to, slices.Index(order, exit.to)
			switch same := slices.IndexFunc(moves, func(m Move) bool { return m.To == to && m.Event == e.Event }); {
			case target == state:
			case same >= 0:
				moves[same].Rate += exit.weight.Value
			default:
				moves = append(moves, Move{to, e.Event, exit.weight.Value})
			}
		}
	}
	return moves
}
