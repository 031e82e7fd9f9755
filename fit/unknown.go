package fit

import (
	"fmt"
	"math"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An unknown is a number of the model, estimated or held.
type unknown struct {
	name string
	axis axis
	// dimension is the power of time in its unit. The α of αt^β has
	// multipliesPower instead, and is followed by its β.
	dimension       float64
	multipliesPower bool
	start           float64 // on the axis
	held            float64 // NaN unless it is fixed
	shape           bool    // it says how fast the system wears
	scanned         bool    // the likelihood may have several maxima along it
}

func (u unknown) fixed() bool { return !math.IsNaN(u.held) }

func (u unknown) scalesTime() bool { return u.dimension != 0 || u.multipliesPower }

// An axis maps an unknown to a place on a line along which the log-likelihood
// is nearly a parabola. A place does not depend on the unit of time: logUnit is
// the logarithm of the factor that takes a value to the user's unit.
type axis struct {
	value     func(place, logUnit float64) float64
	place     func(value, logUnit float64) float64
	low, high float64 // the places between which the search stays
	// least and most are the ends of the parameter's range. The search reaches
	// those that a model may take, and stops short of the others.
	least, most       float64
	hasLeast, hasMost bool
}

func logAxis(low, high float64) axis {
	return axis{
		value: func(u, logUnit float64) float64 { return math.Exp(u + logUnit) },
		place: func(x, logUnit float64) float64 { return math.Log(x) - logUnit },
		low:   math.Log(low), high: math.Log(high), most: math.Inf(1),
	}
}

func sizeAxis() axis { return logAxis(1e-200, 1e200) }

// logTimeAxis is for a number that is the logarithm of a time.
func logTimeAxis() axis {
	return axis{
		value: func(u, logUnit float64) float64 { return u + logUnit },
		place: func(x, logUnit float64) float64 { return x - logUnit },
		low:   -100, high: 100, least: math.Inf(-1), most: math.Inf(1),
	}
}

// fromZeroAxis is linear from 0 to the knee, and logarithmic beyond.
func fromZeroAxis(knee float64) axis {
	return axis{
		value: func(u, logUnit float64) float64 { return knee * math.Sinh(u) * math.Exp(logUnit) },
		place: func(x, logUnit float64) float64 { return math.Asinh(x / math.Exp(logUnit) / knee) },
		high:  30, most: math.Inf(1), hasLeast: true,
	}
}

// ratioAxis is finest where the ratio's logarithm is within the knee of 0.
func ratioAxis(knee float64) axis {
	end := math.Asinh(math.Log(1000) / knee)
	return axis{
		value: func(u, _ float64) float64 { return math.Exp(knee * math.Sinh(u)) },
		place: func(x, _ float64) float64 { return math.Asinh(math.Log(x) / knee) },
		low:   -end, high: end, most: math.Inf(1),
	}
}

// shareAxis is the logit of a range that passes [0, 1] by a margin on each
// side, so that both ends can be reached.
func shareAxis(margin float64) axis {
	logit := func(x, _ float64) float64 { return math.Log(x+margin) - math.Log(1-x+margin) }
	end := logit(1, 0)
	return axis{
		value: func(u, _ float64) float64 { return min(max(0.5+0.5*math.Tanh(u/2)/math.Tanh(end/2), 0), 1) },
		place: logit,
		low:   -end, high: end, most: 1, hasLeast: true, hasMost: true,
	}
}

// fold lays an endless line to and fro over the axis. A maximum on a bound
// becomes an ordinary one there, and the search needs no constraints.
func (a axis) fold(x float64) float64 {
	half := (a.high - a.low) / 2
	return a.clamp(a.low + half + half*math.Sin(x/half))
}

func (a axis) unfold(place float64) float64 {
	half := (a.high - a.low) / 2
	return half * math.Asin(min(max((place-a.low-half)/half, -1), 1))
}

func (a axis) clamp(place float64) float64 { return min(max(place, a.low), a.high) }

// cutsShort reports whether a place is an end of the search that is no end of the range.
func (a axis) cutsShort(place float64) bool {
	return place == a.low && !a.hasLeast || place == a.high && !a.hasMost
}

func (u unknown) boundNote(place, value float64) string {
	switch {
	case u.axis.cutsShort(place):
		return fmt.Sprintf("the likelihood still rises at %s, where the search ends, so the records give no estimate",
			words.Short(value, 3))
	case place == u.axis.low || place == u.axis.high:
		return "the estimate lies on the bound " + words.Exact(value)
	}
	return ""
}

// list joins names as in "a, b and c".
func list(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
