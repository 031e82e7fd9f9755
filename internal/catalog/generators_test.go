package catalog_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// TestMain seeds rapid, so that a failure repeats. -rapid.seed and -rapid.checks explore further.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "25", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A setting writes name=value for a system whose unit of time is the given number of the user's.
type setting func(unit float64) string

// A draft is a system whose mean lifetime is about one unit of time.
type draft struct {
	model    *catalog.Model
	settings []setting
}

func (d draft) in(unit float64, more ...string) catalog.Parameters {
	p := d.model.Defaults()
	for _, s := range d.settings {
		p = must(p.WithPairs(s(unit)))
	}
	return must(p.WithPairs(more...))
}

func (d draft) GoString() string { return d.model.Name + " " + d.in(1).String() }

func parameters(modelName, pairs string) catalog.Parameters {
	return must(must(catalog.FindModel(modelName)).Defaults().WithPairs(strings.Fields(pairs)...))
}

// A drafter draws the settings of one system. With edges it goes to the ends of each range.
type drafter struct {
	*rapid.T
	edges    bool
	settings []setting
}

// number draws evenly in the logarithm, or picks an edge.
func (d *drafter) number(label string, low, high float64, edges ...float64) float64 {
	if d.edges && len(edges) > 0 && rapid.Bool().Draw(d.T, label+" at an edge") {
		return rapid.SampledFrom(edges).Draw(d.T, label)
	}
	return low * math.Pow(high/low, rapid.SampledFrom(steps).Draw(d.T, label))
}

var steps = []float64{0.5, 0.13, 0.87, 0.31, 0.69, 0, 1, 0.22, 0.78, 0.41, 0.59, 0.05, 0.95}

func (d *drafter) plain(name string, value any) {
	d.settings = append(d.settings, func(float64) string { return fmt.Sprint(name, "=", value) })
}

// scaled adds a parameter in the given power of the time unit.
func (d *drafter) scaled(name string, x, power float64) {
	d.settings = append(d.settings, func(unit float64) string { return fmt.Sprint(name, "=", x*math.Pow(unit, power)) })
}

func (d *drafter) choice(name string, choices ...string) string {
	word := rapid.SampledFrom(choices).Draw(d.T, name)
	d.plain(name, word)
	return word
}

func (d *drafter) law(name string, size float64) {
	family := rapid.SampledFrom(append(laws.Names(), "weibull with a location")).Draw(d.T, name)
	k := d.number(name+" shape", 0.6, 5, 0.05, 500)
	d.settings = append(d.settings, func(unit float64) string {
		u, b := unit*size, min(k, 20)                              // a power law's alpha must stay a float64 in any unit
		low, high := u*max(1-2/k, 0), u*(1+min(2/k, 3)*math.Sqrt2) // no age in these tests meets the end exactly
		return name + "=" + strings.Fields(family)[0] + map[string]string{
			"exponential":   fmt.Sprintf("(mean=%v)", u),
			"gamma":         fmt.Sprintf("(shape=%v, mean=%v)", k, u),
			"weibull":       fmt.Sprintf("(shape=%v, scale=%v)", k, u),
			"power_law":     fmt.Sprintf("(alpha=%v, beta=%v)", math.Pow(u, -b), b),
			"lognormal":     fmt.Sprintf("(mu=%v, sigma=%v)", math.Log(u), min(0.8/k, 3)),
			"normal":        fmt.Sprintf("(mean=%v, sd=%v)", u, u*min(1/k, 2)),
			"linear_hazard": fmt.Sprintf("(alpha=%v, beta=%v)", min(0.5/k, 1)/u, 0.5/u/u),
			"bathtub": fmt.Sprintf("(alpha1=%v, beta1=0.5, alpha2=%v, beta2=%v)",
				0.3/math.Sqrt(u), 0.7*math.Pow(u, -1-b), 1+b),
			"uniform":    fmt.Sprintf("(low=%v, high=%v)", low, high),
			"triangular": fmt.Sprintf("(low=%v, mode=%v, high=%v)", low, u, high),

			"weibull with a location": fmt.Sprintf("(shape=%v, scale=%v, location=%v)", k, 0.7*u, u/math.Pi),
		}[family]
	})
}

func (d *drafter) duration(name string) {
	size := d.number(name+" size", 0.01, 0.5, 1e-6, 3)
	if rapid.IntRange(0, 3).Draw(d.T, name+" is random") == 3 {
		d.law(name, size)
	} else {
		d.scaled(name, size, 1)
	}
}

func (d *drafter) setting(m *catalog.Model, p catalog.Parameter) {
	switch name := p.Name; {
	case name == "lifetime" || name == "pm_lifetime":
		d.law(name, 1)
	case name == "pm_time" && p.Kind == catalog.Time:
		d.scaled(name, d.number(name, 0.01, 0.3, 1e-6, 3), 1)
	case name == "repair_rate":
	case name == "repair_time" && m.Name == "k-out-of-m" && rapid.Bool().Draw(d.T, "exponential repairs"):
		d.scaled("repair_rate", d.number("repair_rate", 0.5, 20, 1e-2, 1e4), -1)
	case p.Kind == catalog.Law:
		d.duration(name)
	case p.Kind == catalog.Time:
		d.scaled(name, d.number(name, 0.3, 3, 1e-3, 30), 1)
	case p.Kind == catalog.Choice:
		d.choice(name, p.Choices...)
	case name == "pm_success":
		d.plain(name, d.number(name, 0.3, 1, 0.001, 0.999))
	case p.Kind == catalog.Probability:
		d.plain(name, d.number(name, 0.2, 0.9, 0, 1, 0.001))
	case name == "ratio":
		d.plain(name, d.number(name, 0.5, 1.1, 0.01, 0.999, 1, 1.5))
	case name == "max_failures":
		d.plain(name, int(d.number(name, 3, 40, 1, 5000)))
	case name == "units":
		units := int(d.number(name, 2, 7, 1, 200, 10_000))
		d.plain(name, units)
		d.plain("needed", int(math.Ceil(float64(units)*d.number("needed", 0.2, 1))))
		d.plain("crews", int(math.Ceil(float64(units)*d.number("crews", 0.2, 1))))
	case name == "needed" || name == "crews":
	case name == "n":
		d.plain(name, int(d.number(name, 1, 2.5)))
	case name == "failure_rate" || name == "downtime_cost":
		d.scaled(name, d.number(name, 0.3, 2), -1)
	default:
		d.plain(name, d.number(name, 0.3, 2))
	}
}

// drawSystem draws a valid system of a model, and one of its quantities.
func drawSystem(t *rapid.T, m *catalog.Model, edges bool) (draft, catalog.Quantity) {
	d := drafter{T: t, edges: edges}
	for _, p := range m.Parameters {
		d.setting(m, p)
	}
	if m.Name == "virtual-age" && rapid.Bool().Draw(t, "one effect for both") {
		effect, rho := d.choice("cm_effect", "abao", "agan", "ara1", "brown_proschan"), d.number("rho", 0.2, 0.9)
		d.plain("pm_effect", effect)
		d.plain("cm_efficiency", rho)
		d.plain("pm_efficiency", rho)
	}
	drawn, q := draft{m, d.settings}, rapid.SampledFrom(m.Quantities).Draw(t, "quantity")
	if _, err := drawn.in(1).Case(q); err != nil {
		t.Skip(err)
	}
	t.Logf("%s %#v", q.Name, drawn)
	return drawn, q
}

// timePower is the power of the time unit in a quantity.
func timePower(q model.Quantity) float64 {
	switch q {
	case model.MTTF, model.LastRepair:
		return 1
	case model.CostRate, model.FailureFrequency:
		return -1
	default:
		return 0
	}
}
