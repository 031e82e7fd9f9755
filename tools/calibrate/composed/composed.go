// Package composed generates described systems that nobody chose, with known values.
//
// Each is put together from independent fragments with random parameters. It comes with two claims: the true value,
// and the value that leaves out one way of failing. A simulation that overlooks the same way gets both wrong.
// No truth uses any other code of this module.
package composed

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// A Family is a kind of quantity.
type Family string

// The families.
const (
	Mission Family = "mission"
	MTTF    Family = "mttf"
	LongRun Family = "long-run"
	Cost    Family = "cost"
)

// Tolerance is that of both claims, as a share.
const Tolerance = 0.05

// A System is a scenario with the checks "right" and "omits".
type System struct {
	Number int
	Family Family
	// Mechanisms name the fragments, first the one that is omitted.
	Mechanisms []string
	// Text is the scenario, and Quantity the name of its one quantity.
	Text, Quantity string
	// Probability says that the tolerance is a share of the smaller of v and 1 − v.
	Probability bool
	// Right is the true value, to about 0.2% of what the tolerance is a share of. Omits leaves out one way.
	Right, Omits float64
}

// A composition is what a composer makes of the parts that it has put on a sheet.
type composition struct {
	title, omitted string
	// quantity is its name, and keys are what describes it.
	quantity, keys string
	right, omits   float64
	// probability is as in System. With complement, the quantity is 1 less the values above.
	probability, complement bool
}

// A composer builds a system whose omitted way has about the given chance within a mission or, in a history that
// has no set end, within one span of its routine events.
type composer struct {
	family  Family
	compose func(s *sheet, chance float64) composition
}

// A band is a range of chances.
type band struct{ low, high float64 }

var rare, commoner = band{1e-10, 7e-7}, band{1e-6, 1e-2}

// rota gives systems their kinds in turn, so that a short run has them all.
// Half of them end at a set time and have a rare way, whose chance in a whole history is then under 1e-6.
var rota = []struct {
	composer
	band
}{
	{mission, rare}, {mttf, rare}, {costUpTo, rare}, {longRun, rare},
	{mission, rare}, {costRate, rare}, {mission, rare}, {mttf, commoner},
	{costUpTo, rare}, {longRun, commoner}, {mission, rare}, {mission, commoner},
	{mission, rare}, {mttf, rare}, {costUpTo, rare}, {longRun, rare},
	{mission, rare}, {costRate, commoner}, {mission, rare}, {costUpTo, commoner},
}

// Generate returns the system of a number from 1 up, which is always the same one.
func Generate(number int) System {
	turn := rota[(number-1)%len(rota)]
	return turn.generate(number, turn.band)
}

// The omitted way carries this share of the truth, or of 1/MTTF, which keeps its claim far outside the tolerance.
const leastShare, mostShare = 0.2, 0.8

// generate draws until all mechanisms reach their targets, and the omitted way has its share.
func (c composer) generate(number int, chances band) System {
	d := dice{rand.New(rand.NewPCG(uint64(number), 0))}
	for {
		s := &sheet{dice: d}
		made := c.compose(s, d.spread(chances.low, chances.high))
		share := math.Abs(made.right-made.omits) / max(made.right, made.omits)
		if !s.unfit && leastShare <= share && share <= mostShare {
			return made.system(number, c.family, s)
		}
	}
}

// odds draws the ratio of what is kept to what is omitted.
func (d dice) odds() float64 { return d.spread((1-mostShare)/mostShare, (1-leastShare)/leastShare) }

// span draws the length of a mission, in hours.
func (d dice) span() float64 { return pick(d, 100.0, 720, 2000, 8760, 17520, 87600) }

func (c composition) system(number int, family Family, s *sheet) System {
	if c.complement {
		c.right, c.omits = 1-c.right, 1-c.omits
	}
	check := func(name string, value float64, more string) string {
		return fmt.Sprintf("- {name: %s, quantity: %s, value: %v, against: simulation, tolerance: %v%%%s}",
			name, c.quantity, value, 100*Tolerance, more)
	}
	text := fmt.Sprintf("title: %q\n", fmt.Sprintf("System %d: %s", number, c.title)) +
		s.model(c.quantity+": {"+c.keys+"}") +
		section("", "checks", []string{
			check("right", c.right, ""),
			check("omits", c.omits, fmt.Sprintf(", expect: differs, reason: %q", "it leaves out that "+c.omitted)),
		})
	return System{
		Number: number, Family: family, Mechanisms: s.mechanisms, Text: text,
		Quantity: c.quantity, Probability: c.probability, Right: c.right, Omits: c.omits,
	}
}
