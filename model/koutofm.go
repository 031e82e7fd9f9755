package model

import (
	"cmp"
	"fmt"
	"math"
)

// KOutOfM is a system that works while Needed of its Units do, with Crews that
// repair in order of arrival (Shinde, section 3). While it is down nothing
// more fails, and repairs go on.
type KOutOfM struct {
	Units        int
	Needed       int
	Crews        int
	LoadExponent float64
	FailureRate  float64
	RepairTime   Law
	Time         float64 // for Reliability and PointAvailability
	N            int     // for StateProbability
}

// DownAt is the number of failed units at which the system is down.
func (m KOutOfM) DownAt() int { return m.Units - m.Needed + 1 }

// NextFailureRate is the rate k^a (m − x)^(1−a) λ of the next failure when x units have failed.
func (m KOutOfM) NextFailureRate(failed int) float64 {
	if failed >= m.DownAt() {
		return 0
	}
	working := float64(m.Units - failed)
	return working * math.Pow(float64(m.Needed)/working, m.LoadExponent) * m.FailureRate
}

// Validate implements [System].
func (m KOutOfM) Validate(q Quantity) error {
	return cmp.Or(
		oneOf("quantity", q, Availability, Unavailability, StateProbability, FailureFrequency, MeanQueue,
			MTTF, Reliability, PointAvailability),
		within("units", m.Units, 1, 1_000_000),
		require(m.Needed >= 1 && m.Needed <= m.Units, "needed", m.Needed,
			fmt.Sprintf("it must be from 1 to units, which is %d", m.Units)),
		within("crews", m.Crews, 1, 1_000_000),
		within("load_exponent", m.LoadExponent, -10, 10),
		within("failure_rate", m.FailureRate, 1/largest, largest),
		lifetime("repair_time", m.RepairTime),
		notNegative("time", m.Time),
		require(m.N >= 0 && m.N <= m.DownAt(), "n", m.N,
			fmt.Sprintf("it must be from 0 to %d, where the system is down and nothing more fails", m.DownAt())))
}

// Warnings implements [System].
func (m KOutOfM) Warnings() []string { return lawWarnings(m.RepairTime) }
