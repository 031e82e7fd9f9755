package model

import "cmp"

// QuasiRenewal is a failure process whose n-th lifetime is Ratio^(n−1) times a
// fresh draw of Lifetime (Wang and Pham 1996).
//
// With a ratio below 1 the lifetimes have a finite sum, so infinitely many
// failures may fit into any time. Counting them then needs MaxFailures.
type QuasiRenewal struct {
	Lifetime    Law
	Ratio       float64
	Time        float64
	MaxFailures int // 0 for no cap; only Failures uses it
	N           int // for FailureTimeCDF and CountProbability
}

// Validate implements [System].
func (m QuasiRenewal) Validate(q Quantity) error {
	return cmp.Or(
		oneOf("quantity", q, Failures, FailureTimeCDF, CountProbability, ExplosionProbability),
		validateProcess(m.Lifetime, m.Ratio, m.MaxFailures, q == Failures),
		notNegative("time", m.Time),
		within("n", m.N, 0, mostFailures),
		when(q == FailureTimeCDF, require(m.N > 0, "n", m.N, "failures are numbered from 1")))
}

// Warnings implements [System].
func (m QuasiRenewal) Warnings() []string { return lawWarnings(m.Lifetime) }

func validateProcess(law Law, ratio float64, maxFailures int, countsAll bool) error {
	return cmp.Or(
		lifetime("lifetime", law),
		positive("ratio", ratio),
		within("max_failures", maxFailures, 0, mostFailures),
		when(countsAll && ratio < 1, present(maxFailures > 0, "max_failures",
			"with a ratio below 1 and repairs that take no time on the clock, the mean count is infinite without it")))
}
