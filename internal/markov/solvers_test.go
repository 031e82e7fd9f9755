package markov

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func testSolver(t *testing.T) *solver {
	return &solver{ctx: t.Context(), effort: defaultWork, limit: math.Inf(1)}
}

// chainOf makes a chain of the states 1..n, which starts in the given one.
func chainOf(n, start int, row func(i int, add func(to int, rate float64))) *chain {
	c := newChain(n+1, 0, roundoff)
	c.add(int32(start), 1)
	c.endRow()
	for i := 1; i <= n; i++ {
		row(i, func(to int, rate float64) { c.add(int32(to), rate) })
		c.endRow()
	}
	return c
}

func valuesOf(c *chain, value func(i int) float64) []float64 {
	values := make([]float64, c.states())
	for i := 1; i < len(values); i++ {
		values[i] = value(i)
	}
	return values
}

func only(c *chain, state int) []float64 {
	values := make([]float64, c.states())
	values[state] = 1
	return values
}

// holds allows for the rounding of a closed form, which takes the given number of operations.
func holds(t *testing.T, got []bounded, err error, want, operations, relativeBound float64) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if !(math.Abs(got[0].Value-want) <= got[0].Bound+operations*roundoff*want) || !within(got[0], relativeBound) {
		t.Errorf("got %.17g ± %.2g, want %.17g with a relative bound of %g", got[0].Value, got[0].Bound, want, relativeBound)
	}
}

func queue(n, start int, up, down float64) *chain {
	return chainOf(n, start, func(i int, add func(int, float64)) {
		if i < n {
			add(i+1, up)
		}
		if i > 1 {
			add(i-1, down)
		}
	})
}

// units has a state for each set of failed units, which fail independently and are repaired at a rate of 1.
// If all are down, the history ends or goes on.
func units(count int, failure float64, ends bool) *chain {
	n := 1 << count
	if ends {
		n--
	}
	return chainOf(n, 1, func(i int, add func(int, float64)) {
		for unit := range count {
			rate := failure
			if (i-1)>>unit&1 == 1 {
				rate = 1
			}
			add(((i-1)^1<<unit+1)%(n+1), rate)
		}
	})
}

// lumpedUnits is the same system, by the number of failed units.
func lumpedUnits(count int, failure, repair float64) *chain {
	return chainOf(count, 1, func(i int, add func(int, float64)) {
		add((i+1)%(count+1), float64(count-i+1)*failure)
		if i > 1 {
			add(i-1, float64(i-1)*repair)
		}
	})
}

func TestTinyProbabilitiesKeepTheirDigits(t *testing.T) {
	// The longer queues span more than floats do, and start at the unlikely end.
	for _, n := range []int{60, 900, 5000, 100_000} {
		for _, level := range []int{1, 50, min(n, 800)} {
			t.Run(fmt.Sprint(n, " ", level), func(t *testing.T) {
				if testing.Short() && n > 5000 {
					t.Skip("slow: a long queue")
				}
				c := queue(n, n, 1, 2)
				got, err := testSolver(t).longRun(c, [][]float64{only(c, level)})
				holds(t, got, err, math.Ldexp(1, -level), 1, 2*targetError)
			})
		}
	}
}

func TestTwoWellsThatSeldomMeet(t *testing.T) {
	const n = 201 // the middle has a probability of 1e-100
	c := chainOf(n, 1, func(i int, add func(int, float64)) {
		for _, j := range []int{i - 1, i + 1} {
			if j >= 1 && j <= n {
				add(j, map[bool]float64{true: 10, false: 1}[math.Abs(float64(j-101)) > math.Abs(float64(i-101))])
			}
		}
	})
	got, err := testSolver(t).longRun(c, [][]float64{only(c, n)})
	holds(t, got, err, 0.45, 1, 1e-11)
}

func TestLargeChainsAreBracketed(t *testing.T) {
	const count = 15 // far too much fill to eliminate
	for _, failure := range []float64{1, 0.1, 0.01} {
		c := units(count, failure, false)
		got, err := testSolver(t).longRun(c, [][]float64{only(c, 1<<count)})
		holds(t, got, err, math.Pow(failure/(1+failure), count), 3*count, 2*targetError)
	}
}

func TestMeanTimeToFailure(t *testing.T) {
	for _, count := range []int{2, 6, 15} {
		const failure = 1.0 / 16
		want, passage := 0.0, 0.0 // from each number of failed units to the next
		for down := range count {
			passage = (1 + float64(down)*passage) / (float64(count-down) * failure)
			want += passage
		}
		c := units(count, failure, true)
		got, err := testSolver(t).untilEnd(c, [][]float64{valuesOf(c, func(int) float64 { return 1 })})
		holds(t, got, err, want, float64(4*count), 5*targetError)
	}
}

func TestSeveralClosedClasses(t *testing.T) {
	// A gambler's ruin, in which the winner goes on to alternate between two states.
	const n = 60
	c := chainOf(n+1, 2, func(i int, add func(int, float64)) {
		switch {
		case i == n+1:
			add(n, 3)
		case i == n:
			add(n+1, 1)
		case i > 1:
			add(i+1, 1)
			add(i-1, 2)
		}
	})
	got, err := testSolver(t).longRun(c, [][]float64{only(c, n+1)})
	holds(t, got, err, 0.25/(math.Ldexp(1, n-1)-1), 2, 1e-12)
}

func TestStiffChainAtATime(t *testing.T) {
	for _, horizon := range []float64{0, 1e-12, 1, 1e3, 1e9, 1e11} {
		const failure, repair = 1e-9, 1.0
		c := units(3, failure, false)
		down := -math.Expm1(-(failure+repair)*horizon) * failure / (failure + repair)
		got, err := testSolver(t).atTime(c, horizon, []reward{{final: only(c, 8)}})
		if horizon == 0 {
			if err != nil || got[0].Value != 0 || got[0].Bound > 1e-280 {
				t.Errorf("at time 0: %v, %v", got, err)
			}
			continue
		}
		holds(t, got, err, down*down*down, 20, promisedError)
	}
}

// A pair fails at the two rates that solve s² − (3λ+μ)s + 2λ² = 0.
func TestStiffChainUntilItsEnd(t *testing.T) {
	const failure, repair = 1e-5, 1e4
	sum, product := 3*failure+repair, 2*failure*failure
	fast := (sum + math.Sqrt(sum*sum-4*product)) / 2
	slow := product / fast
	c := lumpedUnits(2, failure, repair)
	alive := valuesOf(c, func(int) float64 { return 1 })
	// In 1e18 mean repair times, the last bit of a rate counts for more than the promised error.
	for horizon, bound := range map[float64]float64{1e3: promisedError, 1e10: promisedError, 1e14: 1e-5} {
		got, err := testSolver(t).atTime(c, horizon, []reward{{final: alive}, {rate: alive}})
		holds(t, got, err, fast/(fast-slow)*math.Exp(-slow*horizon), 40, bound)
		holds(t, got[1:], err, (-fast/slow*math.Expm1(-slow*horizon)-slow/fast)/(fast-slow), 40, bound)
	}
}

func TestFastCycleOverALongHorizon(t *testing.T) {
	// A switch flips 1e15 times, beside a unit that fails and is mended a billion times as slowly.
	const fast, slow, horizon = 1e6, 1e-3, 1e9
	c := chainOf(4, 1, func(i int, add func(int, float64)) {
		add((i-1)^1+1, fast)
		add((i-1)^2+1, slow)
	})
	down := valuesOf(c, func(i int) float64 { return float64((i - 1) / 2) })
	got, err := testSolver(t).atTime(c, horizon, []reward{{rate: down}})
	holds(t, got, err, horizon/2-1/(4*slow), 2, 1e-12)
}

func TestBoundAtATimeCoversTheUncertaintyOfTheRates(t *testing.T) {
	const uncertainty = 1e-7
	s := testSolver(t)
	rapid.Check(t, func(t *rapid.T) {
		c, earning := drawChain(t, 15)
		r := rapid.SampledFrom([]reward{{rate: earning}, {final: earning}}).Draw(t, "kind")
		horizon := math.Ldexp(1, rapid.IntRange(-10, 20).Draw(t, "horizon"))
		truth, _ := s.afterStart(c, horizon, r)
		for k := 1; k < len(c.rate); k++ {
			c.rate[k] *= 1 + rapid.SampledFrom([]float64{-0.99, 0.99}).Draw(t, "error")*uncertainty
		}
		c.uncertainty = uncertainty
		got, _ := s.afterStart(c, horizon, r)
		if !(math.Abs(got.Value-truth.Value) <= got.Bound+truth.Bound) {
			t.Errorf("got %v, and with the true rates %v", got, truth)
		}
	})
}

func TestLargeChainAtATime(t *testing.T) {
	const count, failure = 11, 0.01
	c := units(count, failure, false)
	firstDown := valuesOf(c, func(i int) float64 { return float64((i - 1) & 1) })
	for _, horizon := range []float64{0.01, 3, 300, 1e9} { // the last only by stopping early
		share := failure / (1 + failure)
		reached := -math.Expm1(-(1 + failure) * horizon)
		got, err := testSolver(t).atTime(c, horizon, []reward{{final: only(c, 1<<count)}, {rate: firstDown}})
		holds(t, got, err, math.Pow(share*reached, count), 8*count, promisedError)
		holds(t, got[1:], err, share*(horizon-reached/(1+failure)), 8+8/horizon, promisedError)
	}
}

func TestUniformisationStopsEarlyBeforeAnEnd(t *testing.T) {
	const count, failure, horizon = 11, 0.125, 2e4
	large, small := units(count, failure, true), lumpedUnits(count, failure, 1)
	s := testSolver(t)
	failing := func(c *chain) []reward {
		return []reward{{rate: valuesOf(c, func(i int) float64 { return c.product(i, only(c, origin)) })}}
	}
	want, _ := s.atTime(small, horizon, failing(small))
	s.effort = 1e8 // a fiftieth of what it takes to reach the horizon
	got, err := s.atTime(large, horizon, failing(large))
	holds(t, got, err, want[0].Value, want[0].Bound/want[0].Value/roundoff, promisedError)
}

func TestTooLittleWorkLeavesAWideBoundThatHolds(t *testing.T) {
	c := units(12, 0.5, false)
	s := testSolver(t)
	s.effort = 1e6
	got, err := s.longRun(c, [][]float64{only(c, 1)})
	holds(t, got, err, math.Pow(2.0/3, 12), 30, math.Inf(1))
	atTime, err := s.atTime(c, 100, []reward{{final: only(c, 1)}})
	holds(t, atTime, err, math.Pow(2.0/3, 12), 30, math.Inf(1))
	if within(got[0], promisedError) || within(atTime[0], promisedError) {
		t.Errorf("the limit on work did not bind: %v, %v", got, atTime)
	}
}

func TestSolversReportProgressAndStop(t *testing.T) {
	c := units(15, 0.5, false)
	ctx, cancel := context.WithCancel(t.Context())
	s := &solver{ctx: ctx, effort: defaultWork, limit: math.Inf(1), report: func(Progress) { cancel() }}
	if _, err := s.longRun(c, [][]float64{only(c, 1)}); !errors.Is(err, context.Canceled) {
		t.Errorf("the long run gave %v", err)
	}
	if _, err := s.atTime(c, 100, []reward{{final: only(c, 1)}}); !errors.Is(err, context.Canceled) {
		t.Errorf("a value at a time gave %v", err)
	}
}

// drawChain draws an irreducible chain, the origin included, with rates up to 2^±spread, and a reward.
func drawChain(t *rapid.T, spread int) (*chain, []float64) {
	n := rapid.IntRange(1, 9).Draw(t, "states")
	size := rapid.Custom(func(t *rapid.T) float64 {
		return math.Ldexp(rapid.Float64Range(1, 2).Draw(t, "digits"), rapid.IntRange(-spread, spread).Draw(t, "power"))
	})
	c := chainOf(n, 1, func(i int, add func(int, float64)) {
		add((i+1)%(n+1), size.Draw(t, "rate"))
		for _, offset := range rapid.SliceOfN(rapid.IntRange(1, n), 0, 3).Draw(t, "offsets") {
			add((i+offset)%(n+1), size.Draw(t, "rate"))
		}
	})
	c.uncertainty = 0
	earning := only(c, n)
	earning[rapid.IntRange(1, n).Draw(t, "earner")] = size.Draw(t, "reward")
	return c, earning
}

// rationalGain solves Poisson's equation in fractions, by Gauss and Jordan. The gain takes the origin's column.
func rationalGain(c *chain, earning []float64) *big.Rat {
	n := c.states()
	rows := make([][]big.Rat, n)
	for i := range rows {
		row := make([]big.Rat, n+1)
		to, rate := c.row(i)
		for k, j := range to {
			q := new(big.Rat).SetFloat64(rate[k])
			row[i].Add(&row[i], q)
			row[j].Sub(&row[j], q)
		}
		row[origin].SetInt64(1)
		row[n].SetFloat64(earning[i])
		rows[i] = row
	}
	for k := n - 1; k > origin; k-- {
		for i := range k {
			factor := new(big.Rat).Quo(&rows[i][k], &rows[k][k])
			for j := range rows[i] {
				rows[i][j].Sub(&rows[i][j], new(big.Rat).Mul(factor, &rows[k][j]))
			}
		}
	}
	return new(big.Rat).Quo(&rows[origin][n], &rows[origin][origin])
}

func TestEachLongRunBoundHoldsAgainstFractions(t *testing.T) {
	s := testSolver(t)
	rapid.Check(t, func(t *rapid.T) {
		c, earning := drawChain(t, 40)
		want := rationalGain(c, earning)
		complete, _ := s.factor(c)
		iterated, _ := bracket(c, earning, s.newKrylov(c, origin, 1e5).solve, roundoff)
		chosen, _ := s.gains(c, [][]float64{earning})
		for name, got := range map[string]bounded{
			"elimination": complete.gain(c, earning), "iteration": iterated, "the solver": chosen[0],
		} {
			miss := new(big.Rat).Sub(want, new(big.Rat).SetFloat64(got.Value))
			if miss.Abs(miss).Cmp(new(big.Rat).SetFloat64(got.Bound)) > 0 {
				t.Errorf("%s gave %v, want %s", name, got, want.FloatString(40))
			}
		}
		if !within(chosen[0], goodEnough) {
			t.Errorf("the bound is wide: %v", chosen[0])
		}
	})
}

func TestUniformisationAndSquaringAgree(t *testing.T) {
	s := testSolver(t)
	rapid.Check(t, func(t *rapid.T) {
		c, earning := drawChain(t, 6)
		r := rapid.SampledFrom([]reward{{rate: earning}, {final: earning}}).Draw(t, "kind")
		horizon := math.Ldexp(1.1, rapid.IntRange(-20, 9).Draw(t, "horizon"))
		const fastest = 4 * 128
		squared, _, _ := s.square(c, fastest, horizon, r, 0)
		stepped, _ := s.uniformise(c, fastest, horizon, r, rapid.SampledFrom([]float64{1e3, 1e5, 1e9}).Draw(t, "work"))
		if !(math.Abs(squared.Value-stepped.Value) <= squared.Bound+stepped.Bound) {
			t.Errorf("squaring gave %v, and uniformisation %v", squared, stepped)
		}
		if squared.Bound > 1e-15*squared.Value+1e-270 {
			t.Errorf("the bound of squaring is wide: %v", squared)
		}
	})
}
