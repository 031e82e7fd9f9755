package model

import "cmp"

// AgeReplacement is renewed by a PM at Age, or by a repair if it fails first
// (Shinde, section 4).
type AgeReplacement struct {
	Lifetime   Law
	Age        float64
	PMTime     Law
	RepairTime Law
	Costs      Costs
}

// Validate implements [System].
func (m AgeReplacement) Validate(q Quantity) error {
	return cmp.Or(
		oneOf("quantity", q, Availability, Unavailability, CostRate),
		lifetime("lifetime", m.Lifetime),
		positive("age", m.Age),
		duration("pm_time", m.PMTime),
		duration("repair_time", m.RepairTime),
		m.Costs.validate())
}

// Warnings implements [System].
func (m AgeReplacement) Warnings() []string { return lawWarnings(m.Lifetime, m.PMTime, m.RepairTime) }
