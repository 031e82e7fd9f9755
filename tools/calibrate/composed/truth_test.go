package composed

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/describe"
	"github.com/mcvalidate/mcvalidate/sim"
)

// These tests make each way common, and hold its truth against plain simulation.

var (
	effort = flag.Int64("effort", 1, "multiplies the events of each simulation, for a finer test")
	offset = flag.Uint64("offset", 0, "is added to the seeds, for other parameters")
)

const (
	// Student's t with 30 or more degrees of freedom passes this with a chance of 1e-5.
	// So right truths fail any of the 80 simulations with a chance under 0.001.
	standardErrors = 5.3
	// accuracy is what a truth is allowed besides.
	accuracy = 0.002
	// coarsest is the largest relative standard error that still tests anything.
	coarsest = 0.08
)

func holdAgainstPlain(t *testing.T, text, quantity string, truth float64) {
	t.Helper()
	if testing.Short() {
		t.Skip("it simulates")
	}
	system, err := describe.Parse("test.yaml", text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	e, err := system.Experiment(t.Context(), quantity, sim.Plain)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	options := compare.Options{Workers: 1, MaxEvents: *effort * 1e6, MaxReplications: *effort * 2e5}
	found, err := compare.Measure(t.Context(), e, options, 0)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	if found.Doubt != "" && found.Technique != "plain" {
		t.Skipf("the simulation of this long run is no reference: %s", found.Doubt)
	}
	t.Logf("off by %+.2f%%, with a standard error of %.2f%%", 100*(truth/found.Value-1), 100*found.StdError/truth)
	near := math.Abs(found.Value-truth) <= standardErrors*found.StdError+accuracy*truth
	if !near || found.StdError > coarsest*truth {
		t.Errorf("the truth is %v; found %+v\n%s", truth, found, text)
	}
}

// eachAlone tests mechanisms one by one, tuned to a target at one span. quantity gives the keys and their truth.
func eachAlone(t *testing.T, from []mechanism, target float64, quantity func(*sheet, part) (string, float64)) {
	for i, m := range from {
		t.Run(m.name, func(t *testing.T) {
			s := &sheet{dice: dice{rand.New(rand.NewPCG(uint64(i), *offset))}}
			p := s.draw(from[i:i+1], testSpan, testSpan, target)
			if s.unfit {
				t.Fatalf("it cannot be tuned to %v", target)
			}
			keys, truth := quantity(s, p)
			holdAgainstPlain(t, s.model("q: {"+keys+"}"), "q", truth)
		})
	}
}

const testSpan = 1000

// A way is tested past its span, as an MTTF needs the whole curve.
func TestWays(t *testing.T) {
	eachAlone(t, ways, 0.2, func(s *sheet, p part) (string, float64) {
		end := rounded(testSpan * s.spread(1, 1.5))
		return fmt.Sprintf("final: %s, at: %v", p.outcome, end), p.mean(end)
	})
}

// A long average stands in for the long run, whose estimators are among the things that these systems judge.
// The first spans are left out, since they remember the start.
func TestShares(t *testing.T) {
	const start, end = 100 * testSpan, 300 * testSpan
	eachAlone(t, shares, 0.15, func(_ *sheet, p part) (string, float64) {
		return fmt.Sprintf("total: now > %d and (%s), at: %d", start, p.outcome, end), p.mean(0) * (end - start)
	})
}

func TestCharges(t *testing.T) {
	paid := func(s *sheet, p part) (string, float64) {
		book := ledger{sheet: s}
		book.charge(p, "1")
		return fmt.Sprintf("%s, at: %d", book.keys("total", testSpan), testSpan), p.mean(testSpan)
	}
	eachAlone(t, routines, 10, paid)
	eachAlone(t, claims, 1, paid)
}

func TestCompositions(t *testing.T) {
	for i, c := range []composer{mission, mission, mttf, longRun, costUpTo, costRate} {
		for j := range 4 {
			number := int(*offset)*100 + 4*i + j
			t.Run(fmt.Sprint(c.family, number), func(t *testing.T) {
				system := c.generate(number, band{0.2, 0.3})
				holdAgainstPlain(t, system.Text, system.Quantity, system.Right)
			})
		}
	}
}
