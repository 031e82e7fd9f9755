package catalog

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/estimate"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/markov"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A Description is what a scenario says of a system of its own.
type Description struct {
	system.Description
	Title, Source string
	// Parameters have a name and a default, and get their kind from that.
	Parameters  []Parameter
	Definitions []lang.Definition
	// Better has an entry for each quantity.
	Better []Direction
	// Mechanism is the text of the state, flows and events, which picks the random
	// numbers. Rest is all else that a result depends on, but the parameters.
	Mechanism, Rest string
}

// Describe makes the model of a described system. Its mistakes show when a [Case] is made.
func Describe(d *Description) *Model {
	digest := func(text string) string { return fmt.Sprintf("described-%x", sha256.Sum256([]byte(text)))[:34] }
	m := &Model{
		Name: "described", Summary: d.Title, Source: d.Source, Definitions: d.Definitions,
		Parameters: slices.Clone(d.Parameters), Description: &d.Description, digest: digest(d.Mechanism + d.Rest),
	}
	for i := range m.Parameters {
		p := &m.Parameters[i]
		p.Kind = Any
		switch v, _ := p.parse(p.Default); {
		case v.items != nil:
			p.Kind = List
		case v.condition:
			p.Kind = Switch
		}
	}
	m.newCase = func(p Parameters, q Quantity) (Case, error) {
		scope := p.Scope()
		scope.Convolutions = new(sharedConvolutions)
		bound, err := system.Bind(context.Background(), &d.Description, scope) // its own limits keep it to seconds
		if err != nil {
			return nil, err
		}
		place := slices.Index(m.QuantityNames(), q.Name)
		instance := sync.OnceValue(func() *system.Instance { return bound.Instance(place) })
		return described{instance, digest(d.Mechanism), bound.Probability(place)}, nil
	}
	for i, q := range d.Quantities {
		m.Quantities = append(m.Quantities, Quantity{
			Name: model.Quantity(q.Name.Text), Meaning: meaning(&q), Better: d.Better[i],
			Formulas: []Formula{{analytic.Exact, "the Markov chain, where the system is one or nearly so"}},
		})
	}
	if bound, err := system.Bind(context.Background(), &d.Description, m.Defaults().Scope()); err == nil {
		for i := range m.Quantities {
			m.Quantities[i].Probability = bound.Probability(i)
		}
	}
	return m
}

// meaning puts a quantity's description into words.
func meaning(q *system.Quantity) string {
	var parts, ends []string
	if q.Value != nil {
		parts = append(parts, q.Value.Source().Text)
	}
	for _, per := range q.Per {
		parts = append(parts, per.Amount.Source().Text+" per "+per.Event.Text)
	}
	kind := [...]string{system.Total: "total", system.Average: "average", system.Final: "final value"}[q.Kind]
	if q.LongRun() {
		kind = "long-run " + kind
	}
	text := "the " + kind + " of " + strings.Join(parts, ", plus ")
	if q.At != nil {
		ends = append(ends, "up to time "+q.At.Source().Text)
	}
	if q.Until != nil {
		ends = append(ends, "until "+q.Until.Source().Text)
	}
	if ends != nil {
		text += ", " + strings.Join(ends, " or ")
	}
	if q.Over != nil {
		text += ", over " + q.Over.Text
	}
	return text
}

// A described is the case of a described system.
type described struct {
	instance    func() *system.Instance
	stream      string
	probability bool
}

// Instance returns the system of a described case with the name of its random numbers, or nil for a built-in one.
func Instance(c Case) (in *system.Instance, stream string) {
	if d, ok := c.(described); ok {
		return d.instance(), d.stream
	}
	return nil, ""
}

func (c described) Range() compare.Range {
	if c.probability {
		return compare.Range{High: 1, Probability: true}
	}
	return compare.Range{Low: math.Inf(-1), High: math.Inf(1)}
}

func (c described) Warnings() []string { return c.instance().Warnings() }

func (c described) Experiment(ctx context.Context, method sim.Method) (sim.Experiment, error) {
	return sim.Described(ctx, c.instance(), c.stream, method)
}

func (c described) Witness(ctx context.Context) (sim.Experiment, error) {
	return c.Experiment(ctx, sim.Method(estimate.Witness))
}

func (c described) Tracer(context.Context) (sim.Experiment, error) {
	return sim.DescribedTrace(c.instance(), c.stream), nil
}

// An obstacle says in its own words why there is no formula.
type obstacle struct{ error }

func (obstacle) Unwrap() error { return analytic.ErrNoFormula }

func asNoFormula(err error) error {
	if errors.As(err, new(markov.Obstacle)) {
		return obstacle{fmt.Errorf("there is no formula \"exact\": %w", err)}
	}
	return err
}

func (c described) Offers(analytic.Formula) error { return asNoFormula(markov.Check(c.instance())) }

func (c described) Evaluate(ctx context.Context, w *Workspace, _ analytic.Formula) (analytic.Result, error) {
	var options markov.Options
	if w.Progress != nil {
		options.Report = func(p markov.Progress) { w.Progress(p.String()) }
	}
	return c.solve(ctx, options)
}

func (c described) Briefly(ctx context.Context, seconds float64) (analytic.Result, error) {
	return c.solve(ctx, markov.Options{Seconds: seconds})
}

func (c described) solve(ctx context.Context, options markov.Options) (analytic.Result, error) {
	r, err := markov.Solve(ctx, c.instance(), options)
	return analytic.Result{
		Value: r.Value, ErrorBound: r.Bound, Estimated: r.Estimated, Warnings: append(c.Warnings(), r.Warnings...),
	}, asNoFormula(err)
}

func (c described) IsChain() bool { return markov.IsChain(c.instance()) }

func (c described) MayBeInfinite() bool {
	in := c.instance()
	return in.Until != nil && math.IsInf(in.At, 1) && !in.Probability
}

// sharedConvolutions serves all workers of a simulation.
type sharedConvolutions struct {
	mutex sync.Mutex
	Convolutions
}

func (s *sharedConvolutions) SumCDF(law model.Law, n, t float64) (numeric.Bounded, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.Convolutions.SumCDF(law, n, t)
}

func (s *sharedConvolutions) Renewal(law model.Law, t float64) (numeric.Bounded, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.Convolutions.Renewal(law, t)
}
