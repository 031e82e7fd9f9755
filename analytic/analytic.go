// Package analytic evaluates the formulas of the models, exact and approximate,
// and finds their optima. It never simulates.
package analytic

import (
	"errors"

	"github.com/mcvalidate/mcvalidate/model"
)

// ErrNoFormula is wrapped by the error for a system that a formula does not cover.
var ErrNoFormula = errors.New("no formula")

// A Formula names one way to compute a quantity.
type Formula string

// The formulas. Exact serves every model.
const (
	Exact Formula = "exact"
	// GammaApprox takes each failure time for the Gamma law with its mean and
	// variance (Samet et al. 2009, eq. 9).
	GammaApprox Formula = "gamma_approx"
	// NormalApprox takes each failure time for a normal law (Samet, Chelbi and Ben Hmida, eq. 3).
	NormalApprox Formula = "normal"
	// InstantRepair is the availability of Samet et al. with the exact Q(t), whatever the clock.
	InstantRepair Formula = "instant_repair"
	// SemiEmpirical is Braglia's (1996) eqs 18–20 for the last repair.
	SemiEmpirical Formula = "semi_empirical"
	// WholeRepairs charges kτ for k failures (Braglia 1996, section 3.3).
	WholeRepairs Formula = "whole_repairs"
	// SkipLastRepair charges (k − 1)τ for k failures (Braglia 1996, section 3.3).
	SkipLastRepair Formula = "skip_last_repair"
)

// Check returns what [Evaluate] would refuse before computing anything.
func Check(system model.System, q model.Quantity, f Formula) error { return system.Validate(q) }
