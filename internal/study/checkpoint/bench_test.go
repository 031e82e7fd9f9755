package checkpoint

import (
	"testing"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// BenchmarkSaving does a study on one core, and reports the share of its time
// that saving once a second takes, the wait for the disk included.
func BenchmarkSaving(b *testing.B) {
	for name, args := range map[string][]string{"suite": nil, "map": {"testdata/map.yaml"}} {
		b.Run(name, func(b *testing.B) {
			s := must(study.New(b.Context(), must(scenario.Load(args)), results.Settings{Seed: 1}))
			var saving time.Duration
			for b.Loop() {
				r := must(newBench(b, nil).Start(s, study.Shard{}))
				l, saved := must(r.newLog()), time.Now()
				save := func() {
					saved = time.Now()
					check(b, l.save())
					saving += time.Since(saved)
				}
				check(b, s.Do(b.Context(), r.Jobs, r.Progress, 1, func(job int, p study.Progress) {
					if l.note(job, p); time.Since(saved) > time.Second {
						save()
					}
				}))
				save()
			}
			b.ReportMetric(100*saving.Seconds()/b.Elapsed().Seconds(), "%saving")
			b.ReportMetric(float64(saving.Microseconds())/float64(b.N*len(s.Jobs)), "µs-saving/job")
		})
	}
}
