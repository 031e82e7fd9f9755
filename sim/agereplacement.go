package sim

import (
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/model"
)

// ageReplacement plays one life with the maintenance that ends it. A failure
// at exactly the replacement age comes first.
func ageReplacement(m model.AgeReplacement, q model.Quantity) Experiment {
	prices := pricesOf(q, m.Costs)
	longestStop := max(laws.LengthBiasedMean(m.PMTime), laws.LengthBiasedMean(m.RepairTime))
	reach := bill(prices, 1, 1, longestStop)
	return Experiment{
		Name:    "age-replacement",
		Reach:   reach,
		longest: min(m.Age, laws.LengthBiasedMean(m.Lifetime)) + longestStop,
		Certain: reach == 0 || isConstant(m.Lifetime, m.PMTime, m.RepairTime),
		Setup: func(s *Stream) Replication {
			lifetimes, repairs, pmTimes := s.Source(m.Lifetime), s.Source(m.RepairTime), s.Source(m.PMTime)
			return func() (reward, length float64) {
				s.events++
				if life := lifetimes.Next(); life <= m.Age {
					repair := repairs.Next()
					if s.tracing() {
						s.note(life, "failure; its repair takes %.6g and renews the system", repair)
					}
					return bill(prices, 0, 1, repair), life + repair
				}
				pmTime := pmTimes.Next()
				if s.tracing() {
					notePM(s, m.Age, pmTime, true)
				}
				return bill(prices, 1, 0, pmTime), m.Age + pmTime
			}
		},
	}
}
