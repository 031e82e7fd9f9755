// Package portrait records what a report needs to show a system: a sample path,
// and its Markov chain if that is small. Both follow from the system and the
// seed alone, and the work is bounded by counts, never by time.
package portrait

import (
	"context"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/markov"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// digits is more than a plot can show, and few enough that processors which round differently agree.
const digits = 7

// Telling records the first sample path that shows most kinds of event. It returns nil if the case has no
// state and events to follow, or nothing to show. A mistake in the system is for its checks to report.
func Telling(ctx context.Context, p catalog.Parameters, q catalog.Quantity, seed uint64) *results.Portrait {
	c, err := p.Case(q)
	if err != nil {
		return nil
	}
	in, stream := catalog.Instance(c)
	if in == nil {
		return nil
	}
	found, chain := record(ctx, in.Whole, stream, seed, searchedEvents), smallChain(ctx, in)
	if found.Number == 0 && chain.States == nil {
		return nil
	}
	return label(p, q, found, chain)
}

// First records, for any model, the start of the sample path that [sim.Trace] plays.
func First(ctx context.Context, p catalog.Parameters, q catalog.Quantity, seed uint64) (*results.Portrait, error) {
	c, err := p.Case(q)
	if err != nil {
		return nil, err
	}
	if in, stream := catalog.Instance(c); in != nil {
		return label(p, q, record(ctx, in.Whole, stream, seed, 0), smallChain(ctx, in)), ctx.Err()
	}
	found, err := builtInHistory(ctx, c, p, q, seed)
	return label(p, q, found, results.Chain{}), err
}

func label(p catalog.Parameters, q catalog.Quantity, h results.History, chain results.Chain) *results.Portrait {
	portrait := &results.Portrait{Quantity: string(q.Name), History: h, Chain: chain}
	for _, name := range p.Names() {
		portrait.Parameters = append(portrait.Parameters, results.Parameter{Name: name, Text: p.Text(name)})
	}
	return portrait
}

// smallChain is zero unless the quantity's system is a Markov chain that a diagram has room for.
func smallChain(ctx context.Context, in *system.Instance) (chain results.Chain) {
	states, err := markov.Diagram(ctx, in, results.MaxStates)
	if err != nil || len(states) < 2 {
		return chain
	}
	for from, s := range states {
		chain.States = append(chain.States, results.State{Values: s.Values, First: s.First, Last: s.Last})
		for _, m := range s.Moves {
			chain.Transitions = append(chain.Transitions,
				results.Transition{From: from, To: m.To, Event: m.Event.Name.Text, Rate: words.Rounded(m.Rate, digits)})
		}
	}
	if len(chain.Transitions) > results.MaxTransitions {
		return results.Chain{}
	}
	return chain
}
