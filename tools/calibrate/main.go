// Command calibrate measures how often intervals and verdicts are wrong, on
// systems whose true values are known. It is seeded, prints Markdown tables,
// and exits with 1 if a rate is worse than promised by more than chance explains,
// or if a composed system gets a wrong verdict.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/mathext"
)

const (
	// The intervals are at 95%. Verdicts are at 80%, so that there are errors to count, and at the default.
	intervalRisk, verdictRisk, defaultRisk = 0.05, 0.2, 0.001
	// falseAlarm is the chance that a sound method fails this study.
	falseAlarm = 0.001
)

func main() {
	seeds := flag.Int("seeds", 10_000, "samples for each interval; verdicts get a fifth as many")
	tails := flag.Int("tails", 100_000, "samples for each case of the far tails")
	var generated composedStudy
	generated.flags()
	flag.Parse()
	if err := calibrate(context.Background(), os.Stdout, *seeds, *tails, generated); err != nil {
		fmt.Fprintln(os.Stderr, "calibrate:", err)
		os.Exit(1)
	}
}

// A rate counts how often something happened.
type rate struct {
	what          string
	count, trials int
	promise       float64
}

func (r rate) share() float64 { return float64(r.count) / float64(r.trials) }

func (r rate) plus(other rate) rate {
	r.count, r.trials = r.count+other.count, r.trials+other.trials
	return r
}

func (r rate) String() string { return fmt.Sprintf("%.1f%%", 100*r.share()) }

// chance is that of so many or more, if the promise were just kept.
func (r rate) chance() float64 {
	if r.count == 0 {
		return 1
	}
	return mathext.RegIncBeta(float64(r.count), float64(r.trials-r.count+1), r.promise)
}

// countSeeds makes an attempt for each seed, in parallel, and counts those that report true.
func countSeeds(ctx context.Context, seeds int, attempt func(seed uint64) (bool, error)) (int, error) {
	var count atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for seed := 0; seed < seeds && ctx.Err() == nil; seed++ {
		group.Go(func() error {
			happened, err := attempt(uint64(seed))
			if happened {
				count.Add(1)
			}
			return err
		})
	}
	err := group.Wait()
	return int(count.Load()), err
}

// calibrate leaves out a study that is given no samples.
func calibrate(ctx context.Context, out io.Writer, seeds, tails int, generated composedStudy) error {
	switch {
	case generated.first < 1 || generated.events < 1:
		return errors.New("-first and -events must be 1 or more")
	case generated.folder != "":
		return generated.write()
	}
	var rates []rate
	for _, study := range []struct {
		run     func(context.Context, io.Writer, int) ([]rate, error)
		samples int
	}{
		{intervalsAndVerdicts, seeds}, {noVerdicts, seeds}, {farTails, tails},
		{generated.run, generated.systems}, {generated.solved, generated.solvable},
	} {
		if study.samples <= 0 {
			continue
		}
		found, err := study.run(ctx, out, study.samples)
		if err != nil {
			return err
		}
		rates = append(rates, found...)
	}
	for _, r := range rates {
		if r.chance() < falseAlarm/float64(len(rates)) {
			return fmt.Errorf("%s: %d of %d, against a promise of %g", r.what, r.count, r.trials, r.promise)
		}
	}
	return nil
}

func intervalsAndVerdicts(ctx context.Context, out io.Writer, seeds int) (rates []rate, err error) {
	atDefault := rate{what: "all cases at the default confidence", promise: defaultRisk}
	fmt.Fprintln(out, "| Estimator | Case | Replications | 95% interval misses | Not trusted | "+
		"Wrong `agrees` | Wrong `differs` | Wrong at 99.9% |")
	fmt.Fprintln(out, "|---|---|--:|--:|--:|--:|--:|--:|")
	for _, c := range slices.Concat(cases, describedCases, rareCases) {
		m, err := c.measure(ctx, seeds)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.name, err)
		}
		fmt.Fprintf(out, "| %s | %s | %d | %v | %v | %v | %v | %d of %d |\n", c.estimator, c.name, c.replications,
			m.misses, m.doubts, m.agrees, m.differs, m.atDefault.count, m.atDefault.trials)
		rates = append(rates, m.misses, m.agrees, m.differs, m.atDefault)
		atDefault = atDefault.plus(m.atDefault)
	}
	whole, err := wholeRuns(ctx, max(seeds/25, 20))
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(out, "\nOf %d whole runs at 80%% confidence, each with %d claims on the edge of their tolerance, "+
		"%v had a wrong verdict.\n", whole.trials, edgePoints, whole)
	return append(rates, whole, atDefault), nil
}
