package estimate

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// A smoothing is another way to play a replication, with the same mean.
type smoothing struct {
	technique string
	play      Player
}

// smoothings lists those that the description allows, the most promising first.
func (s *study) smoothings(renewsIn gsmp.State, charted bool) (all []smoothing) {
	byChart := func(technique string, offer func(*gsmp.Chart) func() (float64, float64)) {
		if charted && offer(s.newChart(s.pilotStream(), renewsIn)) != nil {
			all = append(all, smoothing{technique, func(stream Stream) Replication { return offer(s.newChart(stream, renewsIn)) }})
		}
	}
	byChart("mean holding times", (*gsmp.Chart).Walker)
	byChart("survival weighting", (*gsmp.Chart).Survivor)
	if h, _ := gsmp.IntegratingRates(s.Instance, s.pilotStream(), s.tables); h != nil {
		all = append(all, smoothing{"integrated hazard", func(stream Stream) Replication {
			h, run := gsmp.IntegratingRates(s.Instance, stream, s.tables)
			h.RenewIn(renewsIn)
			return s.counted(h, stream, func() (float64, float64) {
				if renewsIn == nil {
					h.Start()
					run()
					return h.Outcome()
				}
				h.StartIn(renewsIn)
				run()
				return h.Earned()
			})
		}})
	}
	return all
}

// smoothed returns the first smoothing that a pilot finds better than the plain way, or else that.
func (s *study) smoothed(renewsIn gsmp.State) Player {
	charted := s.chartSuits(renewsIn)
	plain := s.plainly(renewsIn, charted)
	if s.plain || s.Certain || s.Binary || s.Doubt != "" {
		return plain
	}
	all := s.smoothings(renewsIn, charted)
	if i := slices.IndexFunc(all, func(o smoothing) bool { return s.lab.Improves(plain, o.play) }); i >= 0 {
		s.Technique = all[i].technique
		return all[i].play
	}
	return plain
}
