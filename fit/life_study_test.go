package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// A lifeDesign is a true law, and how its units are watched.
type lifeDesign struct {
	name  string
	law   string
	units int
	// observe returns what is seen of a unit that fails at an age, or false if it is never seen.
	observe func(age float64, random *rand.Rand) (model.Life, bool)
}

func stoppedAt(end float64) func(float64, *rand.Rand) (model.Life, bool) {
	return func(age float64, _ *rand.Rand) (model.Life, bool) {
		if age > end {
			return suspended(end), true
		}
		return failed(age), true
	}
}

func inspected(age float64, _ *rand.Rand) (model.Life, bool) {
	const every, last = 30, 120
	if age > last {
		return suspended(last), true
	}
	low := every * math.Floor(age/every)
	return model.Life{Low: low, High: low + every}, true
}

func enteredLate(age float64, random *rand.Rand) (model.Life, bool) {
	entry := 80 * random.Float64()
	life, _ := stoppedAt(entry+50)(age, random)
	life.Entry = entry
	return life, age > entry
}

const wearing = "weibull(shape=2, scale=100)"

var lifeDesigns = []lifeDesign{
	{"complete", wearing, 100, stoppedAt(never)},
	{"suspended", wearing, 100, stoppedAt(80)},
	{"few failures", wearing, 1000, stoppedAt(14)},
	{"inspected", wearing, 100, inspected},
	{"late entry", wearing, 100, enteredLate},
	{"lognormal", "lognormal(mu=4.4, sigma=0.7)", 100, stoppedAt(80)},
	{"gamma", "gamma(shape=3, scale=30)", 100, stoppedAt(80)},
	{"ten units", wearing, 10, stoppedAt(never)},
}

// timesCovered counts the samples whose intervals hold each argument, B10 and the mean.
func (d lifeDesign) timesCovered(t *testing.T, samples int) []int {
	spec, err := laws.Parse(d.law)
	if err != nil {
		t.Fatal(err)
	}
	law := spec.Form.Build(spec.Values)
	truth := slices.Concat(spec.Values, []float64{law.InverseCumulativeHazard(-math.Log(0.9)), law.Mean()})
	covered, random := make([]int, len(truth)), rand.New(rand.NewPCG(1, 0))
	for range samples {
		var lives []model.Life
		for len(lives) < d.units {
			if life, seen := d.observe(law.InverseCumulativeHazard(random.ExpFloat64()), random); seen {
				lives = append(lives, life)
			}
		}
		f := mustFitLife(t, Lifetime{Family: spec.Family.Name}, lives)
		for i, p := range append(f.Parameters, f.B10, f.Mean) {
			if p.Low <= truth[i] && truth[i] <= p.High {
				covered[i]++
			}
		}
	}
	return covered
}

func TestLifeIntervalsCover(t *testing.T) {
	samples := 10
	if *study {
		samples = 1000
	}
	for _, d := range lifeDesigns {
		t.Run(d.name, func(t *testing.T) {
			covered := d.timesCovered(t, samples)
			t.Logf("of %d samples, the arguments, B10 and the mean are covered in %v", samples, covered)
			promised := 0.95
			if d.units < 30 { // the intervals are asymptotic, and the manual says how far they fall short
				promised = 0.92
			}
			for _, count := range covered {
				if !plausible(count, samples, promised) {
					t.Errorf("%d of %d is not what a coverage of %v gives", count, samples, promised)
				}
			}
		})
	}
}
