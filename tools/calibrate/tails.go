package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"sync/atomic"

	"github.com/mcvalidate/mcvalidate/compare"
)

// This file counts misses in the far tails, where Student's interval over scrambles is known to be
// optimistic (L'Ecuyer, Nakayama, Owen and Tuffin 2023).

// One block is the smallest sample that has Sobol' points, and its scrambles are the furthest from normal.
const oneBlock = 4096

var tailCases = []trial{
	{name: "a jump that 1 scramble in 128 sees", integrand: rareJump},
	{name: "a rare corner in three dimensions", integrand: rareCorner},
	{name: "a lognormal mean, σ = 1.5, with no reach", integrand: longTail},
	{name: "a product of three draws", integrand: product},
	{name: "a proportion of 0.69", system: aProportion},
	{name: "a ratio with lognormal repairs, σ = 1.5", system: replace + "age=8 repair_time=lognormal(mu=-1,sigma=1.5)"},
	{name: "explosions, 2 expected",
		system: "periodic-pm failures clock=instant pm_time=0.01 repair_time=0.35 period=8" + samet},
	{name: "a repair shop", system: shinde},
	{name: "the lognormal mean, 16 blocks", integrand: longTail, replications: 16 * oneBlock, slowness: 10},
	{name: "the proportion, 16 blocks", system: aProportion, replications: 16 * oneBlock, slowness: 10},
}

// tailRisks fall, so an interval can miss only if the one before it did.
var tailRisks = [...]float64{1e-2, 1e-3, 1e-4}

// tailMisses counts for each risk, and for Student's interval alone at the last.
type tailMisses struct {
	guarded [len(tailRisks)]atomic.Int64
	student atomic.Int64
}

func farTails(ctx context.Context, out io.Writer, samples int) (rates []rate, err error) {
	fmt.Fprintln(out, "\n| Case | Samples | Misses at 99% | At 99.9% | At 99.99% | Student's alone, at 99.99% |")
	fmt.Fprintln(out, "|---|--:|--:|--:|--:|--:|")
	for _, c := range tailCases {
		c.technique, c.replications = scrambled, max(c.replications, oneBlock)
		seeds := max(samples/max(c.slowness, 1), 1)
		misses, err := c.tailMisses(ctx, seeds)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.name, err)
		}
		fmt.Fprintf(out, "| %s | %d |", c.name, seeds)
		for i, risk := range tailRisks {
			count := int(misses.guarded[i].Load())
			fmt.Fprintf(out, " %d |", count)
			rates = append(rates, rate{c.name + ", misses", count, seeds, risk})
		}
		fmt.Fprintf(out, " %d |\n", misses.student.Load())
	}
	return rates, nil
}

func (c trial) tailMisses(ctx context.Context, seeds int) (*tailMisses, error) {
	const studentQuantile = 3.953 // at 99.99%, for 256 scrambles
	e, truth, err := c.experiment(ctx)
	if err != nil {
		return nil, err
	}
	var misses tailMisses
	_, err = countSeeds(ctx, seeds, func(seed uint64) (bool, error) {
		for i, risk := range tailRisks {
			options := compare.Options{Seed: seed, Workers: 1, Confidence: 1 - risk, MaxReplications: c.replications}
			found, err := compare.Measure(ctx, e, options, 0)
			if i == 0 && math.Abs(found.Value-truth) > studentQuantile*found.StdError {
				misses.student.Add(1)
			}
			switch {
			case err != nil:
				return false, err
			case !strings.Contains(found.Technique, c.technique):
				return false, fmt.Errorf("the sample used %s", found.Technique)
			case found.Low <= truth && truth <= found.High:
				return false, nil
			}
			misses.guarded[i].Add(1)
		}
		return true, nil
	})
	return &misses, err
}
