package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/sim"
	"github.com/mcvalidate/mcvalidate/tools/calibrate/composed"
)

// A composedStudy judges the two claims of generated systems. No verdict may be wrong, and most must be settled.
type composedStudy struct {
	systems, solvable, first int
	events                   int64
	journal, folder          string
}

func (s *composedStudy) flags() {
	flag.IntVar(&s.systems, "composed", 400, "composed systems")
	flag.IntVar(&s.solvable, "solvable", 500, "systems on which the exact solver meets the simulator")
	flag.IntVar(&s.first, "first", 1, "the number of the first system of either kind")
	flag.Int64Var(&s.events, "events", 6e7, "the budget of events for each claim about a composed system")
	flag.StringVar(&s.journal, "journal", "", "a `file` that records each composed system, and resumes a run")
	flag.StringVar(&s.folder, "write", "", "only write the composed systems to this `folder`, as scenarios")
}

func (s composedStudy) write() error {
	if err := os.MkdirAll(s.folder, 0o750); err != nil {
		return err
	}
	for i := range s.systems {
		system := composed.Generate(s.first + i)
		name := fmt.Sprintf("%03d-%s.yaml", system.Number, system.Family)
		if err := os.WriteFile(filepath.Join(s.folder, name), []byte(system.Text), 0o600); err != nil {
			return err
		}
	}
	return nil
}

// run fails by itself, and so returns no rates.
func (s composedStudy) run(ctx context.Context, out io.Writer, systems int) (_ []rate, err error) {
	book, err := openJournal(s.journal)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.close()) }()
	records := make([]record, systems)
	_, err = countSeeds(ctx, systems, func(i uint64) (bool, error) {
		system := composed.Generate(s.first + int(i))
		key := keyOf(system, s.events)
		if done, ok := book.earlier[key]; ok {
			records[i] = done
			return false, nil
		}
		records[i] = s.judge(ctx, system)
		records[i].Key = key
		return false, book.add(records[i])
	})
	if err != nil {
		return nil, err
	}
	return nil, report(out, records)
}

// judge gives each claim a simulation of its own, as a scenario's checks have.
func (s composedStudy) judge(ctx context.Context, system composed.System) record {
	start := time.Now()
	r := record{Number: system.Number, Family: system.Family, Mechanisms: system.Mechanisms}
	e, err := prepare(ctx, system.Text, system.Quantity, sim.Auto)
	if err == nil {
		r.Right, err = s.check(ctx, e, system, system.Right)
	}
	if err == nil {
		r.Omits, err = s.check(ctx, e, system, system.Omits)
	}
	if err != nil {
		r.Error = err.Error()
	}
	r.Seconds = float64(time.Since(start).Milliseconds()) / 1000
	return r
}

func (s composedStudy) check(ctx context.Context, e sim.Experiment, of composed.System, value float64) (ruling, error) {
	claim := compare.Claim{Value: value, Tolerance: compare.Tolerance{Relative: composed.Tolerance}}
	if of.Probability {
		claim.Range = compare.Range{High: 1, Probability: true}
	}
	options := compare.Options{Seed: uint64(of.Number), Workers: 1, Among: claimsEach, MaxEvents: s.events}
	results, err := compare.Check(ctx, e, options, claim)
	if err != nil {
		return ruling{}, err
	}
	return rulingOf(results[0]), nil
}
