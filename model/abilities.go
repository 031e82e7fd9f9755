package model

// The interfaces in this file are the abilities that a [Law] may have. A law that has none takes
// every value from 0 on, with a smooth density, and its moments and transform are found by quadrature.

// Confined is a law whose values do not fill the range from 0 to +Inf.
type Confined interface {
	// Support returns the least and the greatest value. The greatest may be +Inf.
	Support() (low, high float64)
}

// Shifted is a law that can be moved so that its support starts at 0, where times keep more digits.
type Shifted interface {
	// Unshifted returns the moved law, and where it started before.
	Unshifted() (law Law, shift float64)
}

// Atomic is a law in which single values may have a chance above 0.
type Atomic interface {
	// Atoms returns those values, in ascending order.
	Atoms() []float64
}

// Piecewise is a law whose density may jump or have a kink inside its support.
type Piecewise interface {
	// Corners returns those points and the finite ends of the support, in ascending order.
	// A point may come twice.
	Corners() []float64
}

// Polygonal is a law whose density runs in a straight line from each corner to the next.
type Polygonal interface {
	Piecewise
	// CornerDensities returns the density at each corner.
	CornerDensities() []float64
}

// PowerAtZero is a law whose CDF starts from 0 as a multiple of t^p, so that only its moments
// above −p are finite. The multiple can be too small for a quadrature to see.
type PowerAtZero interface {
	// PowerAtZero returns p.
	PowerAtZero() float64
}

// ClosedMoments is a law whose moments have a closed form.
type ClosedMoments interface {
	// Moment returns E X^k, which may be +Inf, and a bound on its rounding error.
	Moment(k float64) (value, bound float64)
}

// ClosedTransform is a law whose Laplace transform has a closed form.
type ClosedTransform interface {
	// Laplace returns E exp(−sX), which may be +Inf, and a bound on its rounding error.
	Laplace(s float64) (value, bound float64)
}

// restricted is a law that must keep rules beyond [Law.Validate] to serve a system as a time.
type restricted interface{ validateAsTime() error }

// surprising is a law that may not be what its user expects. The warning is empty if it is.
type surprising interface{ warning() string }

func hasAtoms(law Law) bool {
	atomic, ok := law.(Atomic)
	return ok && len(atomic.Atoms()) > 0
}

func lawWarnings(laws ...Law) []string {
	var warnings []string
	for _, law := range laws {
		if s, ok := law.(surprising); ok && s.warning() != "" {
			warnings = append(warnings, s.warning())
		}
	}
	return warnings
}
