package model

import "cmp"

// PeriodicPM has quasi-renewal failures, and a PM that renews the system at
// the end of each Period (Samet, Chelbi and Ben Hmida). Period includes the PM.
type PeriodicPM struct {
	Lifetime    Law
	Ratio       float64
	Period      float64
	PMTime      float64
	RepairTime  Law
	MaxFailures int   // 0 for no cap; the calendar clock ignores it unless RepairTime is 0
	Clock       Clock // Calendar or Instant
	Costs       Costs
}

// Validate implements [System].
func (m PeriodicPM) Validate(q Quantity) error {
	return ImperfectPM{
		Lifetime: m.Lifetime, Ratio: m.Ratio, Period: m.Period, PMTime: Constant(m.PMTime), RepairTime: m.RepairTime,
		PMSuccess: 1, MaxFailures: m.MaxFailures, Clock: m.Clock, Costs: m.Costs,
	}.Validate(q)
}

// Warnings implements [System].
func (m PeriodicPM) Warnings() []string { return lawWarnings(m.Lifetime, m.RepairTime) }

// ImperfectPM has quasi-renewal failures, and after each Period a PM that
// renews the system with probability PMSuccess and otherwise changes nothing
// (Samet et al. 2009). Period excludes the PM.
type ImperfectPM struct {
	Lifetime    Law
	Ratio       float64
	Period      float64
	PMTime      Law
	RepairTime  Law
	PMSuccess   float64
	MaxFailures int   // 0 for no cap; the calendar clock ignores it unless RepairTime is 0
	Clock       Clock // Calendar or Instant
	Costs       Costs
}

// Validate implements [System].
func (m ImperfectPM) Validate(q Quantity) error {
	return cmp.Or(
		oneOf("quantity", q, Availability, Unavailability, Failures, CostRate),
		oneOf("clock", cmp.Or(m.Clock, Calendar), Calendar, Instant),
		validateProcess(m.Lifetime, m.Ratio, m.MaxFailures, m.Clock == Instant || m.RepairTime == Constant(0)),
		positive("period", m.Period),
		duration("pm_time", m.PMTime),
		duration("repair_time", m.RepairTime),
		require(m.PMSuccess > 0 && m.PMSuccess <= 1, "pm_success", m.PMSuccess, "it must be above 0 and at most 1"),
		m.Costs.validate())
}

// Warnings implements [System].
func (m ImperfectPM) Warnings() []string { return lawWarnings(m.Lifetime, m.PMTime, m.RepairTime) }
