package laws_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

var inf = math.Inf(1)

func build(text string) (model.Law, error) {
	spec, err := laws.Parse(text)
	if err != nil {
		return nil, err
	}
	return spec.Law("life")
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// examples has each form of each family.
var examples = []string{
	"exponential(rate=2)", "exponential(mean=3)", "gamma(shape=0.5, scale=2)", "gamma(shape=300, rate=100)",
	"gamma(shape=3, mean=2)", "weibull(shape=2.5, scale=3)", "weibull(shape=1.5, scale=1, location=2)",
	"power_law(alpha=0.3, beta=1.7)", "lognormal(mu=0.3, sigma=0.6)", "lognormal(mean=8, sd=4)", "normal(mean=1, sd=2)",
	"normal(mean=10, sd=0.1)", "linear_hazard(alpha=0.3, beta=0.1)",
	"bathtub(alpha1=0.2, beta1=0.5, alpha2=0.01, beta2=3)",
	"uniform(low=1, high=3)", "uniform(low=-2, high=1)", "triangular(low=0, mode=1, high=4)",
	"triangular(low=-1, mode=-1, high=2)", "triangular(low=1, mode=2, high=2)",
}

func TestEveryFormHasAnExampleAndKeepsItsScalePower(t *testing.T) {
	for _, family := range laws.Families {
		for _, form := range family.Forms {
			i := slices.IndexFunc(examples, func(text string) bool {
				spec := must(laws.Parse(text))
				return spec.Family == family && slices.Equal(spec.Form.Arguments, form.Arguments)
			})
			if i < 0 {
				t.Fatalf("%s%v has no example", family.Name, form.Arguments)
			}
			values := must(laws.Parse(examples[i])).Values
			last, unit := len(values)-1, slices.Clone(values)
			unit[last] = 1
			factor := model.Median(form.Build(values)) / model.Median(form.Build(unit))
			if form.ScalePower != 0 && math.Abs(factor/math.Pow(values[last], float64(form.ScalePower))-1) > 1e-12 {
				t.Errorf("%s is %v times its unit law", examples[i], factor)
			}
		}
	}
}

func TestBadLawsAreRefusedUnderTheNamesTyped(t *testing.T) {
	for text, want := range map[string]string{
		"gamma(shape=2)":                          "life.scale is missing",
		"gamma(shape=2, rate=0)":                  "life.rate is 0; it must be above 0",
		"gamma(shape=2, scale=1, rate=1)":         "it gives rate after scale",
		"exponential(mean=1e-200)":                "life.mean is 1e-200; that makes its rate",
		"lognormal(mean=-1, sd=1)":                "life.mean is -1; it must be above 0",
		"lognormal(mean=1, sd=1e-9)":              "life.sd is 1e-09; that makes its sigma",
		"lognormal(mu=1, sd=1)":                   "sd does not go with mu",
		"lognormal(sigma=1, mean=1)":              "mean does not go with sigma",
		"weibull(location=1, shape=2)":            "life.scale is missing",
		"weibull(shape=2, scale=1, location=-1)":  "life.location is -1; it must be 0 or more",
		"uniform(low=2, high=2)":                  "life.high is 2; it must be above low, which is 2",
		"triangular(low=1, mode=5, high=2)":       "life.mode is 5; it must be from 1 to 2",
		"triangular(low=1, mode=1, mode=2, high=": "it must be a number or a law",
	} {
		_, err := build(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestAFormIsFoundFromItsArguments(t *testing.T) {
	weibull := must(laws.FindFamily("Weibull"))
	spec, places, err := weibull.Spec([]string{"Location", "shape", "SCALE"})
	if err != nil || !slices.Equal(places, []int{2, 0, 1}) || slices.Contains(spec.Given, false) {
		t.Errorf("got %v, %v, %v", spec, places, err)
	}
	for _, arguments := range [][]string{{"shape"}, {"shape", "scale", "shape"}, {"shape", "rate"}, nil} {
		_, _, err := weibull.Spec(arguments)
		if err == nil {
			t.Errorf("%v passed", arguments)
		}
	}
}

func TestTheRangeOfACornerLiesBetweenItsNeighbours(t *testing.T) {
	spec := must(laws.Parse("triangular(low=1, mode=6, high=10)"))
	for name, want := range map[string][2]float64{"low": {0, 6}, "Mode": {1, 10}, "high": {6, inf}} {
		from, to, inside, confined := spec.Range(name)
		if !confined || [2]float64{from, to} != want || !(inside > from && inside < to) {
			t.Errorf("%s: %v to %v, from %v", name, from, to, inside)
		}
	}
	for _, other := range []laws.Spec{{}, must(laws.Parse("gamma(shape=2)"))} {
		if _, _, _, confined := other.Range("shape"); confined {
			t.Error("a shape is confined")
		}
	}
}

func TestProperties(t *testing.T) {
	for question, want := range map[string]float64{
		"normal(mean=1, sd=2).mean": 1, "exponential(mean=4).rate": 0.25, "gamma(shape=2, rate=4).variance": 0.125,
		"weibull(shape=2, scale=1).location": 0, "weibull(shape=1, scale=1, location=2).mean": 3,
		"lognormal(mean=3, sd=4).variance": 16, "lognormal(mean=3, sd=4).mu": math.Log(1.8),
		"uniform(low=-3, high=1).mean": -1, "triangular(low=0, mode=0, high=6).variance": 2,
	} {
		text, name, _ := strings.Cut(question, ").")
		spec := must(laws.Parse(text + ")"))
		got, ok := laws.Property(must(spec.Law("")), &spec, name)
		if !ok || math.Abs(got-want) > 1e-14*math.Abs(want) {
			t.Errorf("%s = %v, %v; want %v", question, got, ok, want)
		}
	}
	if _, ok := laws.Property(model.Uniform{High: 1}, nil, "location"); ok {
		t.Error("a uniform law has a location")
	}
}

func TestFunctionsAtTheEdges(t *testing.T) {
	for _, text := range examples {
		law := must(build(text))
		low, high := laws.Support(law)
		for _, x := range []float64{-inf, low - 1} {
			if laws.CDF(law, x) != 0 || laws.Survival(law, x) != 1 || laws.PDF(law, x) != 0 || laws.Hazard(law, x) != 0 {
				t.Errorf("%s is wrong at %v", text, x)
			}
		}
		for _, x := range []float64{high + 1, 1e300} {
			if laws.CDF(law, x) != 1 || laws.PDF(law, x) != 0 || math.IsNaN(laws.Hazard(law, x)) {
				t.Errorf("%s is wrong at %v", text, x)
			}
		}
		if laws.Quantile(law, 0) != low || laws.Quantile(law, 1) != high || !math.IsNaN(laws.Quantile(law, 1.5)) {
			t.Errorf("%s has wrong extreme quantiles", text)
		}
		if p := laws.CDF(law, laws.Quantile(law, 0.3)); math.Abs(p-0.3) > 1e-12 {
			t.Errorf("%s has %v below its quantile", text, p)
		}
	}
	debt := model.Constant(-2)
	if laws.CDF(debt, -2) != 1 || laws.CDF(debt, -3) != 0 || laws.Quantile(debt, 0.5) != -2 ||
		must(laws.Moment(debt, 3)).Value != -8 {
		t.Error("a negative constant is wrong")
	}
}

func agree(t *testing.T, what string, got, want numeric.Bounded) {
	t.Helper()
	allowed := got.Bound + want.Bound + 1e-13*math.Abs(want.Value)
	if !(math.Abs(got.Value-want.Value) <= allowed) || got.Bound > 1e-8*math.Abs(want.Value) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestMomentsAndTransformsAreIntegralsOfTheDensity(t *testing.T) {
	for _, text := range examples {
		law := must(build(text))
		low, high := laws.Support(law)
		mean := func(g func(float64) float64) numeric.Bounded {
			return must(numeric.Integral(func(x float64) numeric.Bounded {
				return numeric.Bounded{Value: g(x) * laws.PDF(law, x)}
			}, low, high, append(laws.Corners(law), model.Median(law))))
		}
		agree(t, text+".mean", must(laws.Moment(law, 2)), numeric.Bounded{Value: law.Variance() + law.Mean()*law.Mean()})
		for _, k := range []float64{4, 7, 2.5, -0.25} {
			if low >= 0 || k > 3 {
				agree(t, text+".moment", must(laws.Moment(law, k)), mean(func(x float64) float64 { return math.Pow(x, k) }))
			}
		}
		for _, s := range []float64{1e-9, 0.3, 40, -0.1} {
			if -s < law.Hazard(inf) {
				agree(t, text+".laplace", must(laws.Laplace(law, s)), mean(func(x float64) float64 { return math.Exp(-s * x) }))
			}
		}
	}
}

func TestWhatIsInfiniteIsRefused(t *testing.T) {
	for text, s := range map[string]float64{
		"exponential(rate=2)": -2, "lognormal(mu=0, sigma=0.01)": -1e-9, "weibull(shape=0.99, scale=1)": -1e-9,
		"uniform(low=0, high=1)": -1000, "bathtub(alpha1=1, beta1=0.5, alpha2=1e-3, beta2=1.5)": -0.5,
	} {
		got, err := laws.Laplace(must(build(text)), s)
		if err == nil {
			t.Errorf("%s.laplace(%v) = %v", text, s, got)
		}
	}
	for text, k := range map[string]float64{
		"gamma(shape=2, scale=1)": -2, "weibull(shape=2, scale=1)": -3,
		"normal(mean=1, sd=1)": -1, "uniform(low=-1, high=1)": -1,
		"normal(mean=100, sd=1)": -1, "bathtub(alpha1=1e-30, beta1=0.5, alpha2=1, beta2=3)": -0.5, "exponential(rate=1)": 200,
	} {
		got, err := laws.Moment(must(build(text)), k)
		if err == nil {
			t.Errorf("%s.moment(%v) = %v", text, k, got)
		}
	}
}

// pareto has P(X > t) = (start/t)^5. No code outside this test knows its type.
type pareto struct{ start float64 }

func (p pareto) Hazard(t float64) float64                  { return 5 / t }
func (p pareto) CumulativeHazard(t float64) float64        { return 5 * math.Log(max(t/p.start, 1)) }
func (p pareto) InverseCumulativeHazard(h float64) float64 { return p.start * math.Exp(h/5) }
func (p pareto) Mean() float64                             { return p.start * 5 / 4 }
func (p pareto) Variance() float64                         { return p.start * p.start * 5 / 48 }
func (p pareto) Validate() error                           { return nil }
func (p pareto) String() string                            { return "pareto" }
func (p pareto) Support() (low, high float64)              { return p.start, inf }

// lumpy claims atoms, and has no closed forms to go with them.
type lumpy struct{ pareto }

func (lumpy) Atoms() []float64 { return []float64{2, 3} }

func TestANewLawIsKnownByItsAbilities(t *testing.T) {
	law := pareto{2}
	if laws.PDF(law, 1) != 0 || laws.Quantile(law, 0) != 2 || !slices.Equal(laws.Corners(law), []float64{2}) {
		t.Error("the support is ignored")
	}
	agree(t, "the second moment", must(laws.Moment(law, 2)), numeric.Bounded{Value: 4 * 5.0 / 3})

	atomic := lumpy{law}
	if !slices.Equal(laws.Corners(atomic), []float64{2, 3}) || !math.IsNaN(laws.PDF(atomic, 4)) {
		t.Error("the atoms are ignored")
	}
	if laws.IsConstant(atomic) {
		t.Error("two atoms are a constant")
	}
	if moment, err := laws.Moment(atomic, 2); err == nil {
		t.Errorf("a quadrature that cannot see atoms gave %v", moment)
	}
}
