package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// Lifetime asks for the law of units that fail once.
type Lifetime struct {
	// Family names a family of laws, such as "gamma". The default is "weibull".
	Family string
	// Fixed has names such as "lifetime.shape".
	Fixed Fixed
}

// A LifeFit is a law at the maximum of its likelihood.
type LifeFit struct {
	Family     string
	Law        model.Law
	Parameters []Parameter
	// B10 is the age by which a tenth of the units fail, and Mean the mean life.
	B10, Mean          Parameter
	LogLikelihood, AIC float64
	Warnings           []string

	maximum
	lives      *lives
	confidence float64 // 0 until there are intervals
}

// ErrNoFailures is the error for lives that are all suspensions. [BoundLife] says what they do show.
var ErrNoFailures = errors.New("no unit failed, so the likelihood has no maximum: it rises for ever as the life grows")

// EstimateLife fits a law to the lives of units that are alike and independent. It takes no burn-in.
func EstimateLife(ctx context.Context, spec Lifetime, all []model.Life, options Options) (*LifeFit, error) {
	data, err := newLives(all)
	if err != nil {
		return nil, err
	}
	return spec.estimate(ctx, *data, options)
}

func (s Lifetime) family() string { return cmp.Or(s.Family, "weibull") }

func (s Lifetime) pose(data *lives, workers int) (*problem, error) {
	b := newBuilder(s.Fixed)
	b.takesLocation = true
	// The chance of an interval is not that of proportional hazards.
	data.build = b.law("lifetime", s.family(), data.size.events > 0 && data.size.densities == data.size.events)
	return b.finish(data, workers)
}

func (s Lifetime) estimate(ctx context.Context, data lives, options Options) (*LifeFit, error) {
	p, err := s.pose(&data, options.Workers)
	switch {
	case err != nil:
		return nil, err
	case options.BurnIn != 0:
		return nil, errors.New("a burn-in is for repaired systems; a life has an age of entry instead")
	case p.events == 0:
		return nil, ErrNoFailures
	}
	top, err := p.maximum(ctx)
	if err != nil {
		return nil, err
	}
	return newLifeFit(s.family(), &data, top, top.parameters()), nil
}

func newLifeFit(family string, data *lives, top maximum, parameters []Parameter) *LifeFit {
	law := data.build(top.values())
	return &LifeFit{Family: family, Law: law, Parameters: parameters, B10: b10.of(law), Mean: meanLife.of(law),
		LogLikelihood: top.logLikelihood(), AIC: top.aic(), maximum: top, lives: data,
		Warnings: slices.Concat(top.doubts(), model.AgeReplacement{Lifetime: law}.Warnings())}
}

// rankedFamilies leaves out power_law, which is weibull in other letters.
var rankedFamilies = []string{"exponential", "weibull", "gamma", "lognormal", "normal", "linear_hazard", "bathtub"}

// RankLives fits each family that can be estimated, and returns the fits by rising AIC. A fit whose
// likelihood has no maximum comes last. The warnings name the families that were left out.
func RankLives(ctx context.Context, all []model.Life, options Options) (fits []*LifeFit, warnings []string, err error) {
	data, err := newLives(all)
	if err != nil {
		return nil, nil, err
	}
	return rank(ctx, options.Workers, rankedFamilies, func(i int) (*LifeFit, error) {
		return Lifetime{Family: rankedFamilies[i]}.estimate(ctx, *data, options)
	})
}

// WithIntervals is like [Fit.WithIntervals], and gives B10 and the mean life their intervals too. These two
// have none if the law's scale is held fixed.
func (f *LifeFit) WithIntervals(ctx context.Context, confidence float64) (*LifeFit, error) {
	top, parameters, err := f.intervals(ctx, confidence)
	if err != nil {
		return nil, err
	}
	next := newLifeFit(f.Family, f.lives, top, parameters)
	next.confidence = confidence
	metrics, err := next.profiled(ctx, b10, meanLife)
	next.B10, next.Mean = metrics[0], metrics[1]
	return next, err
}

// A LifeBound is the shortest-lived law under which no failure was likely enough.
type LifeBound struct {
	Law model.Law
	// The parameter that was not held, B10 and the mean life each have one finite end, and NaN for a value.
	Parameters []Parameter
	B10, Mean  Parameter

	_ struct{}
}

// BoundLife returns the law under which all units survive with the chance 1 − confidence. The lives must
// all be suspensions, and the spec must leave only the law's scale or rate open. For a Weibull law this is
// known as Weibayes.
func BoundLife(spec Lifetime, all []model.Life, confidence float64) (*LifeBound, error) {
	data, err := newLives(all)
	if err := cmp.Or(err, checkConfidence(confidence)); err != nil {
		return nil, err
	}
	p, err := spec.pose(data, 1)
	if err != nil {
		return nil, err
	}
	free := p.searched()
	switch {
	case p.events > 0:
		return nil, errors.New("some units failed, so the law can be fitted")
	case len(free) != 1 || !p.unknowns[free[0]].scalesTime():
		return nil, errors.New("a bound needs a law whose shape is given and whose scale is not, such as weibull(shape=2)")
	}
	open, at := free[0], p.start(1, 1)
	u := p.unknowns[open]
	excess := func(place float64) float64 {
		at[open] = place
		return max(p.height(at), -math.MaxFloat32) - math.Log1p(-confidence) // Root needs finite values
	}
	atLow, atHigh := excess(u.axis.low), excess(u.axis.high)
	if !(atLow*atHigh < 0) {
		return nil, errors.New("the units were not watched long enough to bound this law")
	}
	excess(numeric.Root(excess, u.axis.low, u.axis.high, 0))

	values := p.values(at)
	law := data.build(values)
	bound := &LifeBound{Law: law, B10: atLeast(b10.of(law)), Mean: atLeast(meanLife.of(law))}
	for i, x := range values {
		parameter := Parameter{Name: p.unknowns[i].name, Value: x, Low: x, High: x, Fixed: i != open}
		switch {
		case i == open && atHigh > 0:
			parameter = atLeast(parameter)
		case i == open:
			parameter.Value, parameter.Low = math.NaN(), u.axis.least
		}
		bound.Parameters = append(bound.Parameters, parameter)
	}
	return bound, data.validate(values)
}

func atLeast(p Parameter) Parameter {
	p.Value, p.Low, p.High = math.NaN(), p.Value, math.Inf(1)
	return p
}
