package main

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/mcvalidate/mcvalidate/analytic"
	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/sim"
)

//go:embed baseline/workloads.csv
var workloadTable string

type workload struct {
	name, model, quantity string
	pairs                 []string
	subject               catalog.Case
	replications          int64
	value                 float64
	precision             float64 // if above 0, it stops there
}

func newWorkload(modelName, quantity, pairs string) (workload, error) {
	w := workload{name: modelName + " " + quantity, model: modelName, quantity: quantity, pairs: strings.Fields(pairs)}
	m, err := catalog.FindModel(modelName)
	if err != nil {
		return w, err
	}
	parameters, err := m.Defaults().WithPairs(w.pairs...)
	q, quantityErr := m.Quantity(quantity)
	var caseErr error
	w.subject, caseErr = parameters.Case(q)
	return w, cmp.Or(err, quantityErr, caseErr)
}

func readWorkloads() ([]workload, error) {
	rows, err := csv.NewReader(strings.NewReader(workloadTable)).ReadAll()
	if err != nil {
		return nil, err
	}
	var workloads []workload
	for _, row := range rows[1:] {
		w, err := newWorkload(row[1], row[2], row[3])
		replications, countErr := words.ParseCount(row[4])
		value, valueErr := words.ParseNumber(row[5])
		if err := cmp.Or(err, countErr, valueErr); err != nil {
			return nil, err
		}
		w.name, w.replications, w.value = row[0], replications, value
		workloads = append(workloads, w)
	}
	return workloads, nil
}

// simulate gives the wall time of the whole path, set-up included.
func (w workload) simulate(method sim.Method, workers int) (timing, error) {
	start := time.Now()
	e, err := w.subject.Experiment(context.Background(), method)
	if err != nil {
		return timing{}, err
	}
	options := compare.Options{Seed: 1, Workers: workers, Confidence: 0.95, MaxReplications: w.replications}
	found, err := compare.Measure(context.Background(), e, options, w.precision)
	if err != nil {
		return timing{}, err
	}
	t := timing{Estimate: found.Value, StdError: found.StdError, Seconds: time.Since(start).Seconds()}
	return t, w.check(t)
}

// check lets speed count only with the right answer.
func (w workload) check(t timing) error {
	const printedDigits = 1e-7
	if !(math.Abs(t.Estimate-w.value) <= 5*t.StdError+printedDigits*w.value) {
		return fmt.Errorf("%s gave %v ± %v, not %v", w.name, t.Estimate, t.StdError, w.value)
	}
	return nil
}

func benchWorkers(out io.Writer, _ *baseline, rounds int) error {
	workloads, err := readWorkloads()
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "wall time, auto\tseconds on one worker\tspeed of two")
	for _, w := range workloads {
		best, err := fastest(rounds, []func() (timing, error){
			func() (timing, error) { return w.simulate(sim.Auto, 1) },
			func() (timing, error) { return w.simulate(sim.Auto, 2) },
		})
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\t%.2f\t%s\n", w.name, best[0].Seconds, times(best[0].Seconds/best[1].Seconds))
	}
	return nil
}

func benchRareEvents(out io.Writer, _ *baseline, _ int) error {
	const redundant = "units=8 needed=4 crews=2 failure_rate=0.001 repair_rate=1"
	fmt.Fprintln(out, "rare event to ±1%, one worker\texact\testimate\tseconds")
	for _, event := range [][3]string{
		{"k-out-of-m", "unavailability", redundant},
		{"k-out-of-m", "mttf", redundant},
		{"quasi-renewal", "explosion_probability", "lifetime=gamma(shape=3,scale=3) ratio=0.6 time=5.59"},
	} {
		w, err := newWorkload(event[0], event[1], event[2])
		if err != nil {
			return err
		}
		exact, err := w.subject.Evaluate(context.Background(), new(catalog.Workspace), analytic.Exact)
		if err != nil {
			return err
		}
		w.value, w.precision = exact.Value, 0.01
		t, err := w.simulate(sim.Auto, 1)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\t%.4g\t%.4g\t%.3f\n", w.name, w.value, t.Estimate, t.Seconds)
	}
	return nil
}
