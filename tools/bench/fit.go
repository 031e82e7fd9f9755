package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/mcvalidate/mcvalidate/fit"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/model"
	"github.com/mcvalidate/mcvalidate/sim"
)

// benchFit fits ARA1 to logs simulated from the baseline's virtual-age workload.
func benchFit(out io.Writer, c *baseline, rounds int) error {
	const events = 100_000
	workloads, err := readWorkloads()
	if err != nil {
		return err
	}
	w := workloads[slices.IndexFunc(workloads, func(w workload) bool { return w.name == "virtual-age" })]
	truth := catalog.System(w.subject).(model.VirtualAge)
	fmt.Fprintln(out, "ARA1 fit, one worker: time over C's\tC seconds\t"+
		"1e5 events\twith intervals\t1e6 events\t1e6 over 1e5")
	for _, shape := range []struct {
		name      string
		perSystem int
	}{{"systems of 50 failures", 50}, {"one system", 10 * events}} {
		small, err := simulateLog(truth, events, shape.perSystem)
		if err != nil {
			return err
		}
		large, err := simulateLog(truth, 10*events, shape.perSystem)
		if err != nil {
			return err
		}
		runs := []func() (timing, error){
			func() (timing, error) { return c.run(w.name, w.replications) },
			func() (timing, error) { return timeFit(truth, small, false) },
			func() (timing, error) { return timeFit(truth, small, true) },
			func() (timing, error) { return timeFit(truth, large, false) },
		}
		best, err := fastest(rounds, runs)
		if err != nil {
			return err
		}
		inC := best[0].Seconds
		fmt.Fprintf(out, "%s\t%.2f\t%.3f×\t%.2f×\t%.2f×\t%.1f×\n", shape.name, inC,
			best[1].Seconds/inC, best[2].Seconds/inC, best[3].Seconds/inC, best[3].Seconds/best[1].Seconds)
	}
	return nil
}

func simulateLog(m model.VirtualAge, events, perSystem int) ([]model.Record, error) {
	recorder, err := sim.NewRecorder(m, 1)
	records := make([]model.Record, max(1, events/perSystem))
	for i := 0; i < len(records) && err == nil; i++ {
		records[i], err = recorder.Record(sim.Plan{End: math.Inf(1), Failures: min(events, perSystem)})
	}
	return records, err
}

// timeFit counts speed only with the right answer.
func timeFit(truth model.VirtualAge, records []model.Record, intervals bool) (timing, error) {
	ctx, start := context.Background(), time.Now()
	f, err := fit.Estimate(ctx, fit.VirtualAge{CM: truth.CM.Effect}, records, fit.Options{Workers: 1})
	if err == nil && intervals {
		f, err = f.WithIntervals(ctx, 0.95)
	}
	if err != nil {
		return timing{}, err
	}
	const fiveStandardErrors = 0.06 // of β, with 1e5 events
	found := f.System.(model.VirtualAge).Lifetime.(model.PowerLaw)
	if !(math.Abs(found.Beta-truth.Lifetime.(model.PowerLaw).Beta) < fiveStandardErrors) {
		err = fmt.Errorf("the fit gave %v, not %v", found, truth.Lifetime)
	}
	return timing{Seconds: time.Since(start).Seconds()}, err
}
