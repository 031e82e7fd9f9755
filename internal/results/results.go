// Package results defines results.json, which holds all that verify and the
// reports need. It has no times, hosts or worker counts, so a study gives the
// same bytes wherever and however it runs.
package results

import (
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Format numbers the layout of results.json.
const Format = 1

// Version is the product's.
const Version = "0.1.0"

// Results is the outcome of a run.
type Results struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	// Engine is raised whenever seeded results change. It is the latest that computed any point.
	Engine int `json:"engine"`
	// Arithmetic names how the processor rounds. Bytes repeat only within one kind.
	// If the points are of several kinds, it joins their names by "+".
	Arithmetic string     `json:"arithmetic"`
	Settings   Settings   `json:"settings"`
	Scenarios  []Scenario `json:"scenarios"`
}

// Settings are the flags that shape results. The optional ones override the scenarios.
type Settings struct {
	Seed            uint64            `json:"seed"`
	Confidence      float64           `json:"confidence"`
	Tolerance       compare.Tolerance `json:"tolerance,omitzero"`
	MaxReplications int64             `json:"max_replications,omitzero"`
	MaxSteps        int64             `json:"max_steps,omitzero"`
	Method          sim.Method        `json:"method,omitzero"`
	Only            []string          `json:"only,omitempty"`
}

// Input is a scenario file with the tables that it names.
type Input struct {
	// Name is a built-in name such as "braglia/ratio", or a file's name without its folder.
	Name    string      `json:"name"`
	BuiltIn bool        `json:"built_in,omitzero"`
	Text    string      `json:"text"`
	Tables  []TableFile `json:"tables,omitempty"`
}

// A TableFile is a table's parameters and claims as CSV, under the name that the scenario gives it.
// For a built-in scenario, and from version 0.1.0, it is the whole file.
type TableFile struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

// A Scenario is one file's checks.
type Scenario struct {
	Title  string  `json:"title"`
	Source string  `json:"source,omitzero"`
	Group  string  `json:"group,omitzero"`
	Model  string  `json:"model"`
	Input  Input   `json:"input"`
	Checks []Check `json:"checks"`
	// Portrait is that of a described system, at the first point of its first check.
	Portrait *Portrait `json:"portrait,omitempty"`
}

// A ClaimKind is the scenario key that states a claim.
type ClaimKind string

// The kinds of claim.
const (
	FormulaClaim    ClaimKind = "formula"
	ExpressionClaim ClaimKind = "expression"
	ValueClaim      ClaimKind = "value"
	PrintedClaim    ClaimKind = "printed"
	TableClaim      ClaimKind = "table"
)

// A Claim is how a check states its claim, as it was typed.
type Claim struct {
	Kind ClaimKind `json:"kind"`
	Text string    `json:"text"`
}

// A Reference is what a claim is held against.
type Reference string

// The references.
const (
	Simulation   Reference = "simulation"
	ExactFormula Reference = "exact"
)

// An Expectation is the verdict that a check's author foresees.
type Expectation string

// The expectations.
const (
	ExpectAgrees  Expectation = "agrees"  // at every point
	ExpectDiffers Expectation = "differs" // at one point or more
	ExpectAny     Expectation = "any"     // a measurement
)

// A Check is a claim judged at one or more points.
type Check struct {
	Name     string `json:"name"`
	Source   string `json:"source,omitzero"`
	Reason   string `json:"reason,omitzero"`
	Finding  string `json:"finding,omitzero"` // as stated; it holds only if the check ended as expected
	Quantity string `json:"quantity"`
	// Probability says that relative errors refer to the smaller of v and 1 − v.
	Probability bool  `json:"probability,omitzero"`
	Claim       Claim `json:"claim"`
	// Optimum, unless empty, is the parameter whose best value is claimed.
	Optimum string `json:"optimum,omitzero"`
	// Between, unless zero, is the range in which the best was sought.
	Between [2]float64 `json:"between,omitzero"`
	// Against is the judge that the check names, or else exact if that judged every point.
	Against   Reference         `json:"against"`
	Tolerance compare.Tolerance `json:"tolerance"`
	Expect    Expectation       `json:"expect"`
	// Verdict is differs if any point differs, agrees if all agree, and otherwise inconclusive.
	Verdict compare.Verdict `json:"verdict"`
	Outcome Outcome         `json:"outcome"`
	// Parameters are those of the first point, less the ones that vary.
	Parameters Parameters `json:"parameters"`
	// Errors sums up the points' relative errors, if there are several.
	Errors *ErrorSummary `json:"errors,omitempty"`
	// ArgumentErrors does the same for the claimed arguments of an optimum.
	ArgumentErrors *ErrorSummary `json:"argument_errors,omitempty"`
	Points         []Point       `json:"points"`
}

// An ErrorSummary describes the sizes of a sweep's relative errors. It leaves
// out points that the absolute tolerance alone covers, unless all are such.
type ErrorSummary struct {
	Points       int     `json:"points"`
	Median       float64 `json:"median"`
	Percentile95 float64 `json:"percentile_95"`
	// Worst has its sign. WorstPoint is its index in the check's points.
	Worst      float64 `json:"worst"`
	WorstPoint int     `json:"worst_point"`
}

// A Point is one claim with its estimate and verdict.
//
// For an optimum the quantity judged is the loss: how much worse the claimed
// argument does than the best one. Its Claim is 0, and its RelativeError is
// the loss as a share of the best value.
type Point struct {
	// Parameters holds those that vary within the check, slowest first.
	Parameters Parameters `json:"parameters"`
	Claim      Number     `json:"claim"`
	// Margin is the half-width of the band round the claim: tolerance plus rounding.
	Margin     Number `json:"margin"`
	ErrorBound Number `json:"error_bound"` // the claim's

	// Against the exact formula, these hold its value and error bound, and no replications.
	Estimate     Number `json:"estimate"`
	StdError     Number `json:"std_error"`
	Low          Number `json:"low"`
	High         Number `json:"high"`
	Replications int64  `json:"replications"`
	Events       int64  `json:"events"`
	// Method is "plain", the variance reduction that was used, or "exact".
	Method string `json:"method"`
	// Against is the point's own judge. Files from before engine 4 have only that of the check.
	Against Reference `json:"against,omitzero"`
	// Infinite is the sign of an estimate that is infinite, and so null.
	Infinite int `json:"infinite,omitzero"`
	// RestsOn sums up the evidence behind the interval of a described system.
	RestsOn string `json:"rests_on,omitempty"`

	// RelativeError is the claim less the estimate, as a share of the estimate's size.
	RelativeError      Number          `json:"relative_error"`
	Verdict            compare.Verdict `json:"verdict"`
	Reason             string          `json:"reason,omitzero"`
	ReplicationsNeeded float64         `json:"replications_needed,omitzero"`
	Warnings           []string        `json:"warnings,omitempty"`
	Optimum            *Optimum        `json:"optimum,omitempty"`

	// These are set where they are not those of the file. See [Point.Origin].
	Engine     int    `json:"engine,omitzero"`
	Arithmetic string `json:"arithmetic,omitzero"`
}

// An Optimum compares a claimed best argument with the exact one. An argument
// is null where the best policy is no PM at all.
type Optimum struct {
	ClaimedArgument Number `json:"claimed_argument"`
	ExactArgument   Number `json:"exact_argument"`
	// ArgumentError is the claimed argument over the exact one, less 1.
	ArgumentError Number `json:"argument_error"`
	// ValueAtClaimed and ExactValue are the exact formula at the two arguments.
	ValueAtClaimed Number `json:"value_at_claimed"`
	ExactValue     Number `json:"exact_value"`
	// ClaimedValue is what a claiming formula promises at its own optimum.
	ClaimedValue Number `json:"claimed_value"`
	// Curve is the exact quantity round both arguments, and ClaimedCurve a
	// claiming formula's. Only a check with one point has them.
	Curve        []CurvePoint `json:"curve,omitempty"`
	ClaimedCurve []CurvePoint `json:"claimed_curve,omitempty"`
	// Grid, unless empty, holds the arguments among which simulation sought the best, for
	// want of an exact formula. What is called exact above is then simulated.
	Grid []float64 `json:"grid,omitempty"`
}

// A CurvePoint is a quantity's value at one argument.
type CurvePoint struct {
	Argument float64 `json:"argument"`
	Value    float64 `json:"value"`
}
