// Package scenario reads YAML files of checks, and expands them into points.
// A scenario that loads has been checked whole, though no claim has been computed.
package scenario

import (
	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A Scenario is one file of checks on one model.
type Scenario struct {
	// Input holds the files as they were read: all that is needed to load them again.
	Input      results.Input
	Title      string
	Source     string
	Group      string
	Parameters catalog.Parameters // the file's own, with the model; checks may add to them
	Checks     []Check
	// Warnings name what may have been misread, and the parts of its tables' files that were not read.
	Warnings []string
}

// A Check holds one kind of claim against a quantity, at one or more points.
type Check struct {
	Name   string
	Line   int
	Source string // the figure, table or equation
	Reason string // why it is expected to differ, or what the scenario chose
	// Finding is what the check shows if it ends as expected.
	Finding string

	Quantity   catalog.Quantity
	Claim      results.Claim
	Formula    analytic.Formula // when Claim.Kind is results.FormulaClaim
	Expression *lang.Node       // when it is results.ExpressionClaim

	// Optimum, unless empty, is the parameter whose best value is claimed.
	// The points need not have a value for it.
	Optimum string
	// Between, unless zero, is the range in which the best is sought.
	Between [2]float64
	// Against is empty unless the check names its judge.
	Against results.Reference
	Expect  results.Expectation

	// These are zero unless the check or its file sets them.
	Tolerance       compare.Tolerance
	MaxReplications int64
	Method          sim.Method

	// Varied names the parameters that the sweep or table varies, slowest first. They may be dotted.
	Varied []string
	Points []Point
}

// A Point is one setting of the parameters.
type Point struct {
	Parameters catalog.Parameters
	// Value is the claim, unless a formula or an expression gives it.
	Value float64
	// Rounding is half a unit of a printed claim's last digit.
	Rounding float64
}
