package fit

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/model"
)

var never = math.Inf(1)

func failed(age float64) model.Life    { return model.Life{Low: age, High: age} }
func suspended(age float64) model.Life { return model.Life{Low: age, High: never} }

// mixedLives has every kind of life.
var mixedLives = []model.Life{
	failed(12), failed(31), {Low: 44, High: 44, Count: 2}, {Low: 58, High: 58, Entry: 20}, failed(71), failed(90),
	suspended(25), {Low: 80, High: never, Entry: 35, Count: 3}, {High: 20}, {Low: 40, High: 60, Entry: 10, Count: 4},
}

func mustFitLife(t testing.TB, spec Lifetime, lives []model.Life) *LifeFit {
	t.Helper()
	f, err := EstimateLife(t.Context(), spec, lives, Options{Workers: 1})
	if err == nil {
		f, err = f.WithIntervals(t.Context(), 0.95)
	}
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	return f
}

// plainLikelihood is the textbook sum, on gonum's laws.
func plainLikelihood(law interface {
	Prob(float64) float64
	Survival(float64) float64
}, lives []model.Life) float64 {
	sum := 0.0
	for _, life := range lives {
		chance := law.Survival(life.Low)
		switch {
		case life.Low == life.High:
			chance = law.Prob(life.Low)
		case life.High < never:
			chance -= law.Survival(life.High)
		}
		sum += float64(max(life.Count, 1)) * math.Log(chance/law.Survival(life.Entry))
	}
	return sum
}

// The profiles here are found by another route: the law is written in the metric and its shape, and the
// shape is scanned.
func TestLifeFitsMatchAPlainLikelihood(t *testing.T) {
	z10 := distuv.UnitNormal.Quantile(0.1)
	weibull := func(shape, scale float64) float64 {
		return plainLikelihood(distuv.Weibull{K: shape, Lambda: scale}, mixedLives)
	}
	lognormal := func(mu, sigma float64) float64 {
		return plainLikelihood(distuv.LogNormal{Mu: mu, Sigma: sigma}, mixedLives)
	}
	gamma := func(shape, scale float64) float64 {
		return plainLikelihood(distuv.Gamma{Alpha: shape, Beta: 1 / scale}, mixedLives)
	}
	for family, c := range map[string]struct{ at, byB10, byMean func(x, y float64) float64 }{
		"weibull": {weibull,
			func(b10, shape float64) float64 { return weibull(shape, b10/math.Pow(-math.Log(0.9), 1/shape)) },
			func(mean, shape float64) float64 { return weibull(shape, mean/math.Gamma(1+1/shape)) }},
		"lognormal": {lognormal,
			func(b10, sigma float64) float64 { return lognormal(math.Log(b10)-z10*sigma, sigma) },
			func(mean, sigma float64) float64 { return lognormal(math.Log(mean)-sigma*sigma/2, sigma) }},
		"gamma": {gamma,
			func(b10, shape float64) float64 {
				return gamma(shape, b10/distuv.Gamma{Alpha: shape, Beta: 1}.Quantile(0.1))
			},
			func(mean, shape float64) float64 { return gamma(shape, mean/shape) }},
	} {
		f := mustFitLife(t, Lifetime{Family: family}, mixedLives)
		if want := c.at(f.Parameters[0].Value, f.Parameters[1].Value); !(math.Abs(f.LogLikelihood-want) < 1e-9) {
			t.Errorf("%s: the log-likelihood is %v, want %v", family, f.LogLikelihood, want)
		}
		check := func(p Parameter, height func(metric, shape float64) float64) {
			for metric, want := range map[float64]float64{p.Low: halfChiSquare95, p.Value: 0, p.High: halfChiSquare95} {
				top := math.Inf(-1)
				for shape := 0.3; shape < 10; shape *= 1.003 {
					if h := height(metric, shape); h > top { // it is NaN where the survival underflows
						top = h
					}
				}
				if drop := f.LogLikelihood - top; !(math.Abs(drop-want) < 1e-4+0.01*want) {
					t.Errorf("%s: at %s = %v the drop is %v, want %v", family, p.Name, metric, drop, want)
				}
			}
		}
		check(f.B10, c.byB10)
		check(f.Mean, c.byMean)
	}
}

func TestOneLawInOtherLettersGivesOneFit(t *testing.T) {
	shifted := slices.Clone(mixedLives)
	for i := range shifted {
		life := &shifted[i]
		life.Low, life.High, life.Entry = life.Low+100, life.High+100, life.Entry+100
	}
	weibull, lognormal := mustFitLife(t, Lifetime{}, mixedLives), mustFitLife(t, Lifetime{Family: "lognormal"}, mixedLives)
	for name, c := range map[string]struct {
		got, want *LifeFit
		shift     float64
	}{
		"power law": {mustFitLife(t, Lifetime{Family: "power_law"}, mixedLives), weibull, 0},
		"location":  {mustFitLife(t, Lifetime{Fixed: Fixed{"lifetime.location": 100}}, shifted), weibull, 100},
		"shape 1": {mustFitLife(t, Lifetime{Fixed: Fixed{"lifetime.shape": 1}}, mixedLives),
			mustFitLife(t, Lifetime{Family: "exponential"}, mixedLives), 0},
	} {
		a, b := c.got, c.want
		for _, pair := range [][2]float64{
			{a.B10.Low, b.B10.Low},
			{a.B10.High, b.B10.High},
			{a.Mean.Low, b.Mean.Low},
			{a.Mean.High, b.Mean.High},
		} {
			if !(math.Abs((pair[0]-c.shift)/pair[1]-1) < 0.005 && math.Abs(a.LogLikelihood-b.LogLikelihood) < 1e-6) {
				t.Errorf("%s: got %+v and %+v, want %+v and %+v", name, a.B10, a.Mean, b.B10, b.Mean)
			}
		}
	}
	fixedMean := Fixed{"lifetime.mean": lognormal.Mean.Value}
	byMean := mustFitLife(t, Lifetime{Family: "lognormal", Fixed: fixedMean}, mixedLives)
	if !(math.Abs(byMean.LogLikelihood-lognormal.LogLikelihood) < 1e-6) || byMean.Parameters[1].Name != "lifetime.sd" {
		t.Errorf("got %+v", byMean)
	}
}

func TestLawsAreRanked(t *testing.T) {
	random, law := rand.New(rand.NewPCG(1, 0)), model.Lognormal{Mu: 3, Sigma: 1}
	lives := make([]model.Life, 1000)
	for i := range lives {
		lives[i] = failed(law.InverseCumulativeHazard(random.ExpFloat64()))
	}
	fits, _, err := RankLives(t.Context(), lives, Options{})
	if err != nil || len(fits) < 6 || fits[0].Family != "lognormal" || fits[1].AIC < fits[0].AIC {
		t.Errorf("got %+v, %v", fits, err)
	}
}

func TestNoFailuresGiveABound(t *testing.T) {
	lives := []model.Life{{Low: 100, High: never, Count: 5}, {Low: 200, High: never, Entry: 50}}
	if _, err := EstimateLife(t.Context(), Lifetime{}, lives, Options{}); !errors.Is(err, ErrNoFailures) {
		t.Errorf("got %v", err)
	}
	hazard := -math.Log(0.05)
	weibull, err1 := BoundLife(Lifetime{Fixed: Fixed{"lifetime.shape": 2}}, lives, 0.95)
	exponential, err2 := BoundLife(Lifetime{Family: "exponential"}, lives, 0.95)
	if err := errors.Join(err1, err2); err != nil {
		t.Fatal(err)
	}
	scale := math.Sqrt((5*100*100 + 200*200 - 50*50) / hazard)
	for _, pair := range [][2]float64{
		{weibull.Parameters[1].Low, scale}, {weibull.Mean.Low, scale * math.Gamma(1.5)},
		{exponential.Parameters[0].High, hazard / 650}, {exponential.B10.Low, -math.Log(0.9) * 650 / hazard},
	} {
		if !(math.Abs(pair[0]/pair[1]-1) < 1e-9) {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
	if _, err := BoundLife(Lifetime{}, lives, 0.95); err == nil || !strings.Contains(err.Error(), "shape is given") {
		t.Errorf("got %v", err)
	}
}

func TestEstimatesWithNoLaw(t *testing.T) {
	for name, c := range map[string]struct {
		lives []model.Life
		want  Curve
	}{
		// At 1, one of four fails; at 3, one of three, with the late entry; at 4, one of two.
		"Kaplan–Meier": {[]model.Life{failed(1), suspended(1), failed(3), suspended(4), {Low: 4, High: 4, Entry: 2}},
			Curve{[]float64{1, 3, 4}, []float64{0.25, 0.5, 0.75}}},
		// The cells are (0,1] and (2,3], and the likelihood is p·(1 − p)²·1, highest at p = 1/3.
		"Turnbull": {[]model.Life{{High: 1}, {Low: 2, High: 4, Count: 2}, {High: 3}},
			Curve{[]float64{1, 3}, []float64{1.0 / 3, 1}}},
	} {
		for i := range c.lives {
			c.lives[i].Count = max(c.lives[i].Count, 1)
		}
		if got := turnbull(c.lives); !slices.Equal(got.X, c.want.X) || !floats.EqualApprox(got.Y, c.want.Y, 1e-7) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	c, err := mustFitLife(t, Lifetime{}, mixedLives).Curves(t.Context())
	if err != nil || !c.Turnbull || len(c.Early.X) != len(c.Fitted.X) || len(c.Late.X) != len(c.Fitted.X) {
		t.Fatalf("got %+v, %v", c, err)
	}
	for i, age := range c.Fitted.X {
		if !between(age, c.Early.X[i], c.Late.X[i]) {
			t.Errorf("the band %v to %v misses %v", c.Early.X[i], c.Late.X[i], age)
		}
	}
}

func TestFaultsOfLivesAreNamed(t *testing.T) {
	for want, c := range map[string]struct {
		spec  Lifetime
		lives []model.Life
	}{
		"life 2 has the entry 9": {Lifetime{}, []model.Life{failed(3), {Low: 5, High: 5, Entry: 9}}},
		"the ends NaN":           {Lifetime{}, []model.Life{failed(math.NaN())}},
		"the count -1":           {Lifetime{}, []model.Life{{High: 1, Count: -1}}},
		"no unit was watched":    {Lifetime{}, nil},
		"a law with ends":        {Lifetime{Family: "triangular"}, mixedLives},
		"cannot happen":          {Lifetime{Fixed: Fixed{"lifetime.location": 15}}, mixedLives},
		"does not go with": {
			Lifetime{Family: "lognormal", Fixed: Fixed{"lifetime.mu": 1, "lifetime.sd": 2}}, mixedLives,
		},
	} {
		_, err := EstimateLife(t.Context(), c.spec, c.lives, Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzOddLives wants a refusal or ordered numbers, from lives that identify next to nothing.
func FuzzOddLives(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(from ...float64) float64 { return from[random.IntN(len(from))] }
		lives := make([]model.Life, 1+random.IntN(5))
		for i := range lives {
			entry := pick(0, 0, 0, 2)
			low := entry + pick(0.001, 1, 2, 3, 500)
			lives[i] = model.Life{Entry: entry, Low: low, High: low + pick(0, 0, 1, never), Count: int(pick(1, 1, 3, 1e6))}
		}
		spec := Lifetime{Family: rankedFamilies[seed%uint64(len(rankedFamilies)-1)]} // bathtub is slow on these
		if _, err := EstimateLife(t.Context(), spec, lives, Options{}); err != nil {
			t.Skip(err)
		}
		fitted := mustFitLife(t, spec, lives)
		for _, p := range append(fitted.Parameters, fitted.B10, fitted.Mean) {
			if !(p.Low <= p.Value && p.Value <= p.High) || math.IsNaN(0*fitted.AIC) {
				t.Errorf("%+v on %v gives %+v with AIC %v", spec, lives, p, fitted.AIC)
			}
		}
	})
}
