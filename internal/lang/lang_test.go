package lang_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func law(text string) lang.Value {
	spec := must(laws.Parse(text))
	return lang.Value{Kind: lang.LawKind, Law: &lang.Law{Law: must(spec.Law("law")), Spec: &spec}}
}

// poissonProcess gives the sums of exponential draws.
type poissonProcess struct{}

func (poissonProcess) SumCDF(law model.Law, n, t float64) (numeric.Bounded, error) {
	if n == 0 {
		return numeric.Bounded{Value: 1}, nil
	}
	return numeric.Bounded{Value: model.CDF(model.Gamma{Shape: n, Scale: law.Mean()}, t)}, nil
}

func (poissonProcess) Renewal(law model.Law, t float64) (numeric.Bounded, error) {
	return numeric.Bounded{Value: t / law.Mean()}, nil
}

// scope has a few parameters, and the definitions given as "head: body".
func scope(definitions ...string) lang.Scope {
	s := lang.Scope{Convolutions: poissonProcess{}, Parameters: []lang.Parameter{
		{Name: "x", Value: lang.Value{Number: 3}},
		{Name: "period", Value: lang.Value{Number: 5}},
		{Name: "λ", Value: lang.Value{Number: 0.5}},
		{Name: "n", Value: lang.Value{Number: 1}},
		{Name: "N", Value: lang.Value{Number: 2}},
		{Name: "beta", Value: lang.Value{Number: 7}},
		{Name: "lifetime", Value: law("weibull(shape=2, scale=10)")},
		{Name: "service", Value: law("exponential(mean=4)")},
		{Name: "lives", Value: lang.Value{Kind: lang.ListKind, Items: []lang.Value{law("exponential(rate=2)"), {Number: 6}}}},
		{Name: "age", Unusable: "age has no value"},
	}}
	for _, text := range definitions {
		head, body, _ := strings.Cut(text, ": ")
		source := lang.Source{Place: "f.yaml:2", Text: body}
		s.Definitions = append(s.Definitions, must(lang.Define(lang.Source{Text: head}, source)))
	}
	return s
}

var definitions = []string{
	"load: λ * mean_service", "mean_service: service.mean",
	"erlang(k, a): if(k == 0, 1, 1 / (1 + k / (a * erlang(k - 1, a))))",
	"fibonacci(k): if(k < 2, k, fibonacci(k - 1) + fibonacci(k - 2))",
	"even(k): k == 0 or odd(k - 1)", "odd(k): k != 0 and even(k - 1)",
	"R(L, t): L.survival(t)", "both(L, t): R(L, t)^2", "stages(L, k): if(k == 0, 0, L.mean + stages(L, k - 1))",
	"area(a): integral(t, 0, a, exp(-t))", "endless(k): endless(k + 1) + endless(k + 2)",
	"wide(k, y): if(k == 0, y, wide(k - 1, 2 * y) + wide(k - 1, 2 * y + 1))",
}

func evaluateWith(text string, budget *lang.Meter) (numeric.Bounded, error) {
	n, err := lang.Parse(lang.Source{Place: "f.yaml:9", Role: "expression", Text: text})
	if err != nil {
		return numeric.Bounded{}, err
	}
	return lang.NewProgram(testScope, budget).Evaluate(n, lang.ClaimContext)
}

var testScope = scope(definitions...)

func evaluate(text string) (numeric.Bounded, error) {
	return evaluateWith(text, lang.NewBudget(context.Background()))
}

func checkValues(t *testing.T, cases map[string]float64) {
	t.Helper()
	for text, want := range cases {
		got, err := evaluate(text)
		same := got.Value == want || math.Abs(got.Value/want-1) < 1e-12 || math.IsNaN(got.Value) && math.IsNaN(want)
		if err != nil || !same {
			t.Errorf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestArithmeticIsThatOfPaper(t *testing.T) {
	checkValues(t, map[string]float64{
		"1/2": 0.5, "-x^2": -9, "2^3^2": 512, "2**-1": 0.5, "2^-1*4": 2, "1 - 2 - 3": -4, "8/4/2": 1, "+x": 3, "010": 10,
		"10000000000 * 10000000000": 1e20, "100000000000000000000 / 10": 1e19,
		"0.12345678901234567890123": 0.12345678901234568,
		"EXP(1) / e":                1, "1e-3 + .5": 0.501, "1_000 + 0x10 + 2.": 1018, "x | pow(2)": 9, "max(1, 2,)": 2,
		"1 − x × 2": -5, "“x²”": 9, "x⁻¹": 1.0 / 3, "2·π": 2 * math.Pi, "1 +\n 2": 3,
		"1/0": math.Inf(1), "-inf": math.Inf(-1), "0/0": math.NaN(),
	})
}

func TestConditions(t *testing.T) {
	checkValues(t, map[string]float64{
		"x > 2 ? 1 : 7": 1, "if(x ≤ 2, 1, 7)": 7, "1 < x < 2": 0, "1 < x <= 3 < 4": 1,
		"x == 3 and not (x != 3)": 1, "x < 0 || x >= 3": 1,
		"not x > 10": 1, "!x > 10": 1, "not x == 3 or true": 1, "not 0 and 0": 0, "1 + not x > 0": 1,
		"0 ?: 4": 4, "2 and x": 1,
		"if(1, 2, sum(i, 1, inf, i))": 2, "false and lives[9] > 0": 0, "true or 0/0": 1, "true + true": 2,
		"if(0/0 > 1, 1, 2)": math.NaN(), "max(0/0, 1)": math.NaN(), "(0/0)^0": math.NaN(), "not 0/0": math.NaN(),
		"sum(i, 1, 20, i > 3 and 0/0)": math.NaN(),
	})
}

func TestANameAsTypedComesFirst(t *testing.T) {
	checkValues(t, map[string]float64{
		"Period": 5, "N - n": 1, "let period = 0.12; Period": 0.12, "sum(k, 1, 2, K)": 3,
		"let y = x + 1; let x = y * y; x + y": 20,
		"let e = 2; e":                        2, "beta": 7, "beta(2, 3)": 1.0 / 12, "Λ": 0.5, "period / Lifetime.Shape": 2.5,
	})
}

func TestFiniteSums(t *testing.T) {
	checkValues(t, map[string]float64{
		"sum(i, 1, 100, i)": 5050, "sum(i, 1, 0, i)": 0, "product(i, 1, 0, i)": 1, "product(i, 1, period, i)": 120,
		"sum(i, 0.5, 2.5, i)": 3, "sum(i, 1, 0.3/0.1, 1)": 3, "sum(i, 1, 3, sum(i, 1, i, i))": 10, "sum(x, 1, x, x) + x": 9,
		"sum(i, 1, 1e6, 1)": 1e6, "sum(i, 1e300, 1e300, 1)": 1, "sum(i, 1, 0/0, 1)": math.NaN(),
		"sum(i, 1, 3, max(i, min(2, i + 1)))":                              7,
		"sum(i, 1, 20, let s = sum(j, 1, i, j); sum(k, 1, 10, s + k - k))": 15400,
	})
}

func TestDefinitions(t *testing.T) {
	checkValues(t, map[string]float64{
		"load": 2, "erlang(2, load)": 0.4, "erlang(10000, 1e9) > 0.99": 1, "fibonacci(70)": 190392490709135,
		"even(10) + odd(10)":          1,
		"sum(k, 0, 10, fibonacci(k))": 143, "R(lifetime, 10)": 1 / math.E, "both(service, 2)": 1 / math.E, "R(5, 4)": 1,
		"stages(service, 3) + stages(lives[1], 2)": 13,
	})
}

func TestLaws(t *testing.T) {
	checkValues(t, map[string]float64{
		"service": 4, "service.variance": 16, "lifetime.hazard(10)": 0.2, "lifetime.cumulative_hazard(20)": 4,
		"lifetime.pdf(10)": 0.2 / math.E, "lifetime.quantile(lifetime.cdf(7))": 7, "lives[1].mean + lives[2]": 6.5,
		"sum(i, 1, 2, lives[i].survival(1))": 1 + math.Exp(-2), "x.cdf(3) + x.cdf(2.9)": 1, "x.sd": 0,
		"gamma(scale=x, shape=2).mean": 6, "sum(k, 1, 20, gamma(shape=k, rate=2).mean)": 105,
		"let L = service; L.cdf(4) + L": 5 - 1/math.E, "sum(i, 1, 20, if(i > 1, service, lives[1]).mean)": 76.5,
	})
}

func TestTheErrorBoundHoldsAndIsNarrow(t *testing.T) {
	sqrtPi := math.Sqrt(math.Pi)
	for text, want := range map[string]float64{
		"integral(t, 0, inf, lifetime.survival(t))":                       5 * sqrtPi,
		"integral(t, 0, 1, 1 / sqrt(t * (1 - t)))":                        math.Pi,
		"integral(t, -inf, inf, exp(-t^2))":                               sqrtPi,
		"integral(t, 0, inf, exp(-(t - 12345)^2))":                        sqrtPi,
		"integral(t, 0, inf, normal(mean=1e5, sd=1).pdf(t))":              1,
		"integral(t, 0, inf, exp(2000 * log(t) - t - lgamma(2001)))":      1,
		"integral(t, 0, inf, exp(-t) + 1e-20 * exp(-t / 1e20))":           2,
		"integral(t, 0, 1000, t > 700.125 and t < 700.25)":                0.125,
		"integral(t, 0, 3, abs(t - 1))":                                   2.5,
		"integral(a, 0, 1, integral(b, 0, a, integral(c, 0, b, exp(c))))": math.E - 2.5,
		"integral(t, 2, 0, t)":                                            -2,
		"area(2) - area(1)":                                               math.Exp(-1) - math.Exp(-2),
		"let a = area(1); 1 / (a - 0.632)":                                1 / (1 - math.Exp(-1) - 0.632),
		"integral(t, 0, area(inf), t)":                                    0.5,
		"gamma(shape=area(inf), scale=2).survival(2)":                     1 / math.E,
		"sum(k, 1, inf, 1 / k^2)":                                         math.Pi * math.Pi / 6,
		"sum(k, 1, inf, (-1)^(k + 1) / k)":                                math.Ln2,
		"sum(k, 0, inf, 50^k / factorial(k))":                             math.Exp(50),
		"root(y, 0, 2, y^2 - 2)":                                          math.Sqrt2,
		"root(y, 0, inf, area(y) - 0.5)":                                  math.Ln2,
		"service.renewal(10) + service.sum_cdf(0, 1)":                     3.5,
		"sum(k, 1, inf, service.sum_cdf(k, 15)) / service.renewal(15)":    1,
		"lifetime.moment(2) + service.laplace(1)":                         100.2,
	} {
		got, err := evaluate(text)
		const rounding = 1e-14 // of the closed form and of plain arithmetic, which no bound covers
		if err != nil || !(math.Abs(got.Value-want) <= got.Bound+rounding*math.Abs(want)) || got.Bound > 1e-6*math.Abs(want) {
			t.Errorf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestATestThatCouldGoEitherWayWidensTheBound(t *testing.T) {
	got, err := evaluate("if(integral(t, 0, 1, 1 / sqrt(t)) > 2, 10, 20)")
	if err != nil || got.Bound < 10 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"1 - perod / 2": `f.yaml:9: expression is "1 - ▸perod / 2"; ` +
			`"perod" is not a parameter or any other known name; did you mean "period"?`,
		"lifetime.shap": `"shape"?`, "sqr(2)": `did you mean "sqrt"?`, "lod": `"load"?`,
		"age": "age has no value", "erlang": "erlang(k, a)",
		"pow(2)": "write pow(x, y)", "exp(1, 2)": "write exp(x)",
		"sum(1, 2, 3, 4)": "name of its index", "erlang(1)": "write erlang(k, a)",
		"0,6 * x": "decimal point", "2x": "a * b", "2 (x)": "a * b", "x (2)": "a * b",
		"x!": "factorial", "y = 2": "right side",
		"(1": "pair up", "1 +": "ends too early", "": "ends too early",
		"7 // 2": "floor()", "5 % 2": "not an operator", "1e999": "range",
		"[1, 2]": "only numbers", "1; 2": "parted by commas", "let Period = 1; PERIOD": "could be Period or period",
		"lives": "is a list", "lives[3]": "no lives[3]", "sum(i, 1, 20, lives[i])": "no lives[3]",
		"lives[1.5]": "whole number", "x[1]": "no index",
		"weibull(2, 10)": "must be named", "weibull(shape=2)": "scale",
		"weibull(shape=-1, scale=1)": "above 0", "chance(0.5)": "is a draw",
		"lifetime.cdf": "write lifetime.cdf(x)", "lifetime.rate": "has no rate", "(2 * lifetime).cdf(1)": "lifetime.mean",
		"sum(i, 1, 1e7, i)": "limit is 1000000", "sum(i, 1, inf, 1 / i)": "converge", "integral(t, 0, 1, 1 / t)": "converge",
		"root(y, 0, 1, y + 1)": "sign", "endless(1)": "calls itself", "1 + 0 * integral(t, 0, inf, sin(t))": "converge",
		strings.Repeat("1+", lang.MaxLength) + "1": "limit of 10000 bytes",
	} {
		if _, err := evaluate(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
}

func TestMistakesInUnusedDefinitionsAreFound(t *testing.T) {
	check := func(definitions ...string) error {
		return lang.NewProgram(scope(definitions...), lang.NewBudget(t.Context())).CheckDefinitions()
	}
	if err := check(append(definitions, "later: age * 2")...); err != nil {
		t.Error(err)
	}
	for want, given := range map[string][]string{
		"a needs itself":   {"a: b + 1", "b: 2 * a"},
		"write service.me": {"a: λ * service"},
		`"period"?`:        {"f(y): y * perod"},
	} {
		err := check(given...)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "f.yaml:2: ") {
			t.Errorf("%q: got %v", given, err)
		}
	}
}

func TestTheBudgetEndsAnyWork(t *testing.T) {
	for _, text := range []string{
		"sum(i, 1, 1e6, sum(j, 1, 1e6, sum(k, 1, 1e6, i + j + k)))", "wide(60, 1)",
		"integral(a, 0, 1, integral(b, 0, a, integral(c, 0, b, integral(d, 0, c, integral(f, 0, d, sqrt(f))))))",
	} {
		budget := lang.NewBudget(t.Context())
		budget.Steps = lang.MaxSteps - 1e7
		_, err := evaluateWith(text, budget)
		if !errors.Is(err, lang.ErrTooManySteps) || !strings.HasPrefix(err.Error(), "f.yaml:9") {
			t.Errorf("%s: got %v", text, err)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := evaluateWith("wide(60, 1)", lang.NewBudget(stopped)); !errors.Is(err, context.Canceled) {
		t.Errorf("after Ctrl-C: %v", err)
	}
}

func FuzzEvaluate(f *testing.F) {
	for _, seed := range []string{
		"1 - x/period", "sum(i, 0, 9, poisson_pmf(i, x))",
		"let y = 2; 1 < y < x ? gamma_p(y, x) : beta_inc(1, 2, .5)", "x² − 1",
		"integral(t, 0, inf, lives[1].survival(t))", "root(y, 0, 9, erlang(2, y) - 0.1)", "gamma(shape=2, rate=λ).cdf(1)",
		"not even(3) and R(lifetime, 2)", "up[i] += 1", "restart fail[2]", "i in 1..n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		source := lang.Source{Text: text}
		_, actionErr := lang.ParseAction(source)
		_, rangeErr := lang.ParseRange(source)
		_, headErr := lang.ParseHead(source)
		budget := lang.NewBudget(t.Context())
		budget.Steps = lang.MaxSteps - 2e6
		first, err := evaluateWith(text, budget)
		for _, err := range []error{actionErr, rangeErr, headErr, err} {
			if err != nil && strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Errorf("the error is not one plain line: %q", err)
			}
		}
		if err != nil {
			return
		}
		if again, _ := evaluate(text); again.Value != first.Value && !math.IsNaN(first.Value) || first.Bound < 0 {
			t.Errorf("got %v and then %v", first, again)
		}
	})
}

func BenchmarkCompiled(b *testing.B) {
	variable := &lang.Variable{Name: "failed", Size: 1}
	s := scope()
	s.Variables = []*lang.Variable{variable}
	p := lang.NewProgram(s, lang.NewBudget(b.Context()))
	parsed := must(lang.Parse(lang.Source{Text: "if(failed < x, (period - failed) * λ, 0)"}))
	checked := must(p.Number(parsed, lang.Context{Variables: 1}))
	machine := lang.Machine{State: []float64{1}}
	operand := machine.Compile(must(p.Specialize(checked, nil)))
	for b.Loop() {
		operand.Value()
	}
}
