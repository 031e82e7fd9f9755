package model

import "cmp"

// A System is one of this package's models, with its parameters.
type System interface {
	// Validate returns a *ParameterError unless the system has the quantity,
	// and every parameter that the quantity needs obeys its rules.
	Validate(Quantity) error
	// Warnings says what about a valid system may surprise its user.
	Warnings() []string
}

// A Quantity is a number about a system.
type Quantity string

// The quantities. Each system says which it has.
const (
	Availability         Quantity = "availability"
	Unavailability       Quantity = "unavailability"
	Failures             Quantity = "failures"
	CostRate             Quantity = "cost_rate"
	FailureTimeCDF       Quantity = "failure_time_cdf"
	CountProbability     Quantity = "count_probability"
	ExplosionProbability Quantity = "explosion_probability"
	LastRepair           Quantity = "last_repair"
	StateProbability     Quantity = "state_probability"
	FailureFrequency     Quantity = "failure_frequency"
	MeanQueue            Quantity = "mean_queue"
	MTTF                 Quantity = "mttf"
	Reliability          Quantity = "reliability"
	PointAvailability    Quantity = "point_availability"
	PMCount              Quantity = "pm_count"
	FirstSurvival        Quantity = "survival"
	PMSubsurvival        Quantity = "pm_subsurvival"
	CMSubsurvival        Quantity = "cm_subsurvival"
	CMIntensityRatio     Quantity = "cm_intensity_ratio"
	PMIntensityRatio     Quantity = "pm_intensity_ratio"
)

// A Clock says what a period between PMs measures.
type Clock string

// The clocks. The empty clock is Calendar.
const (
	// Calendar is real time: repairs use it up, and nothing ages during them.
	Calendar Clock = "calendar"
	// Instant lets failures arrive as if repairs took no time, and charges each its repair.
	Instant Clock = "instant"
	// Service is working time: repairs lengthen the cycle.
	Service Clock = "service"
)

// Costs are the prices that make up [CostRate].
type Costs struct {
	PM       float64 // for each PM, renewing or not
	Repair   float64 // for each failure
	Downtime float64 // for each unit of time in repair or PM
}

func (c Costs) validate() error {
	return cmp.Or(notNegative("pm_cost", c.PM), notNegative("repair_cost", c.Repair),
		notNegative("downtime_cost", c.Downtime))
}

// mostFailures bounds max_failures and n.
const mostFailures = 100_000_000

// sameTime is the share by which two times may differ through rounding alone, as 3 × 0.1 and 0.3 do.
const sameTime = 1e-11

// Deadline returns the latest failure time that counts as by t. Lifetimes with
// atoms can meet t exactly, and rounding must not decide whether they do.
func Deadline(lifetime Law, t float64) float64 {
	if hasAtoms(lifetime) {
		return t * (1 + sameTime)
	}
	return t
}
