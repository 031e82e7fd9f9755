package lang_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// holds demands that a value's bound covers the truth, and is small.
func holds(t *testing.T, text string, truth float64) {
	t.Helper()
	const rounding, useful = 1e-11, 1e-6 // the first is of plain arithmetic and of the truth, which no bound covers
	got, err := evaluate(text)
	if size := math.Abs(truth); err != nil || !(math.Abs(got.Value-truth) <= got.Bound+rounding*size) ||
		got.Bound > useful*size {
		t.Errorf("%s = %v, %v; want %v", text, got, err, truth)
	}
}

type dice struct{ *rand.Rand }

func (d dice) spread(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func fill(text string, values ...any) string {
	for i, value := range values {
		text = strings.ReplaceAll(text, fmt.Sprint("#", i+1), fmt.Sprint(value))
	}
	return text
}

func TestRandomPiecewiseIntegrandsKeepTheirBounds(t *testing.T) {
	d := dice{rand.New(rand.NewPCG(24, 1))}
	windows := []string{
		"(mod(t, #1) < #2)", "if(t - #1 * floor(t / #1) >= #2, 0, 1)", "(let y = mod(t, #1); abs(y - #2 / 2) < #2 / 2)",
		"(ceil(t / #1) - ceil((t - #2) / #1))", "sum(k, 0, 40, k * #1 <= t < k * #1 + #2)",
	}
	for i := range 40 {
		period, turns := d.spread(1e-3, 1e3), float64(1+d.IntN(40))
		width, rate := period*d.spread(1e-4, 0.9), d.spread(0.1, 2)/period
		end := turns * period
		if i%len(windows) < 4 && d.IntN(2) == 0 {
			end = math.Inf(1)
		}
		first := -math.Expm1(-rate*width) / rate
		holds(t, fill("integral(t, 0, #4, "+windows[i%len(windows)]+" * exp(-#3 * t))", period, width, rate, end),
			first*math.Expm1(-rate*end)/math.Expm1(-rate*period))
		level := 1 - d.spread(1e-3, 0.9)
		holds(t, fill("integral(t, 0, #1 * #2, max(0, sin(2 * pi * t / #1) - #3))", period, turns, level),
			turns*period/math.Pi*(math.Sqrt(1-level*level)-level*math.Acos(level)))
		holds(t, fill("integral(t, -inf, 0, floor(-t / #1) * exp(#2 * t))", period, rate), 1/rate/math.Expm1(rate*period))
	}
}

func TestRandomSeriesWithTwoHumpsKeepTheirBounds(t *testing.T) {
	d := dice{rand.New(rand.NewPCG(24, 2))}
	chances := []string{"exp(k * log(M) - M - lgamma(k + 1))", "poisson_pmf(k, M)", "M^k / factorial(k) * exp(-M)"}
	for i := range 30 {
		near, far, share := d.spread(0.5, 5), d.spread(100, 3000), d.spread(1e-4, 0.5)
		chance := func(mean string) string { return strings.ReplaceAll(chances[i%len(chances)], "M", mean) }
		holds(t, fill("sum(k, 0, inf, k * ("+chance("#1")+" + #3 * "+chance("#2")+"))", near, far, share), near+share*far)
		gap, ratio := float64(50+d.IntN(500)), 1-d.spread(1e-3, 1e-2)
		holds(t, fill("sum(k, 1, inf, 0.5^k + (mod(k, #1) == 0) * #2^k)", gap, ratio), 1+1/(math.Pow(ratio, -gap)-1))
	}
}

func TestPartsMayLeaveTheRangeOfFloats(t *testing.T) {
	for text, truth := range map[string]float64{
		"factorial(160) / factorial(180)":                                        2.346847209119e-45,
		"(180^200 / factorial(200)) / sum(k, 0, 200, 180^k / factorial(k))":      0.01032499520498,
		"sum(k, 0, inf, 1000^k / factorial(k) * exp(-1000))":                     1,
		"0.5 + exp(800) * normal_cdf(-40, 0, 1)":                                 0.5099673351883,
		"exp(-740) * exp(700)":                                                   math.Exp(-40),
		"log(factorial(1000)) - lgamma(1001) + 1000":                             1000,
		"sum(k, 0, 2000, choose(2000, k) * 0.3^k * 0.7^(2000 - k))":              1,
		"integral(t, 0, inf, t^300 * exp(-t) / gamma(301))":                      1,
		"(factorial(200) < factorial(201)) + sqrt(1e300 * 1e300) / 1e300":        2,
		"integral(t, -inf, inf, exp(t) / (1 + exp(t))^2)":                        1,
		"sum(k, 300, 300, let y = k^k + k^k + k^k + k^k + k^k + 0 * k; y / k^k)": 5,
	} {
		holds(t, text, truth)
	}
	// An integral that has underflowed is not known to be 0.
	if got, err := evaluate("exp(900) * integral(t, 0, 1, exp(-900))"); err == nil && math.Abs(got.Value-1) > got.Bound {
		t.Errorf("got %v", got)
	}
}

func TestTooManySwitchesGiveNoValue(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: finds all that are allowed")
	}
	if got, err := evaluate("integral(t, 0, 1e6, mod(t, 1) < 0.001)"); err == nil {
		t.Errorf("got %v", got)
	}
}
