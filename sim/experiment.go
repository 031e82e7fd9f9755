// Package sim plays out what happens to a system, many times and in parallel,
// on random numbers that follow from a seed alone. It uses no result that it
// is meant to judge, and so never imports package analytic.
//
// [New] builds the experiment for one of the models. To check a simulator of
// your own, fill in an [Experiment] and hand it to package compare.
package sim

import (
	"cmp"
	"fmt"

	"github.com/mcvalidate/mcvalidate/internal/estimate"
	"github.com/mcvalidate/mcvalidate/model"
)

// A Replication plays one history or renewal cycle, independent of those
// before. The quantity is the mean reward over the mean length, so for a plain
// mean the length is 1.
type Replication func() (reward, length float64)

// A setup is an [Experiment.Setup].
type setup = func(*Stream) Replication

// An Experiment says how to estimate one quantity.
type Experiment struct {
	// Name picks the random numbers, with the seed. Experiments of one name share them.
	Name string
	// Setup opens the sources of chance, and returns the replication that
	// draws from them. It is called once for each worker.
	Setup func(*Stream) Replication
	// Method is Auto unless set.
	Method Method

	// Binary promises rewards of 0 or 1 and lengths of 1, which have an exact interval.
	Binary bool
	// Certain promises that every replication gives the same outcome.
	Certain bool
	// Reach is a reward that a rare replication may earn. The interval leaves
	// room for rewards from 0 to Reach that the sample has missed.
	Reach float64
	// QuasiRandom promises that a replication uses no draw that an earlier one made, and does not mind
	// whether they are independent. [Auto] may then give it scrambled Sobol' points. These reach a
	// precision with fewer replications, which see fewer rare outcomes, so set Reach too.
	QuasiRandom bool

	longest    float64 // what Reach is to rewards, for lengths
	complement bool    // the quantity is 1 less the ratio
	weighted   bool    // outcomes carry likelihood ratios, which Reach or longest must bound
	technique  string  // the variance reduction built into Setup
	warnings   []string
	doubt      string         // why no sample can be trusted
	plan       *estimate.Plan // of a described system
	eventsEach float64        // in a replication, where they may far outnumber its draws
	rival      *Experiment
	samplers   *samplerCache // shared by all its runners, if set
}

// Explain says, in lines of plain words, what one replication is and which technique it uses. For a described
// system it adds why, and the evidence for each way in which the quantity can change.
func (e Experiment) Explain() string {
	if e.plan != nil {
		return e.plan.String()
	}
	return "replication  a history, or for a long-run average a regenerative cycle or a batch\n" +
		"technique    " + cmp.Or(e.technique, string(Plain)) + "\n"
}

// New returns the experiment that estimates a quantity of a system.
func New(system model.System, q model.Quantity, method Method) (Experiment, error) {
	if err := method.validate(); err != nil {
		return Experiment{}, err
	}
	if err := system.Validate(q); err != nil {
		return Experiment{}, err
	}
	var e Experiment
	auto := method != Plain
	switch m := system.(type) {
	case model.QuasiRenewal:
		e = quasiRenewal(m, q, auto)
	case model.PeriodicPM:
		e = periodicPM(m, q, auto)
	case model.ImperfectPM:
		e = imperfectPM(m, q, auto)
	case model.MinimalRepair:
		e = minimalRepair(m, q)
	case model.KOutOfM:
		e = kOutOfM(m, q, auto)
	case model.AgeReplacement:
		e = ageReplacement(m, q)
	case model.VirtualAge:
		e = virtualAge(m, q, auto)
	default:
		return Experiment{}, fmt.Errorf("sim: no simulator for %T", system)
	}
	e.Method, e.complement, e.warnings = method, e.complement || q == model.Availability, system.Warnings()
	e.samplers, e.QuasiRandom = cmp.Or(e.samplers, &samplerCache{}), e.technique != "batch means"
	return e, nil
}

// Difference returns the experiment for a's quantity less b's. Both get the
// same random numbers, lined up again at each replication, so that the noise
// largely cancels. They should open the same sources in the same order.
func Difference(a, b Experiment) Experiment {
	a.rival, a.Binary, a.Certain = &b, false, a.Certain && b.Certain
	a.QuasiRandom = a.QuasiRandom && b.QuasiRandom && b.Method != Plain && !b.weighted && b.doubt == ""
	return a
}

// pricesOf returns what a cycle earns towards a quantity. Availability is
// simulated through its complement, which keeps its precision near 1.
func pricesOf(q model.Quantity, costs model.Costs) model.Costs {
	switch q {
	case model.CostRate:
		return costs
	case model.Failures:
		return model.Costs{Repair: 1}
	case model.PMCount:
		return model.Costs{PM: 1}
	default:
		return model.Costs{Downtime: 1}
	}
}

func bill(prices model.Costs, pms, failures, downtime float64) float64 {
	return prices.PM*pms + prices.Repair*failures + prices.Downtime*downtime
}

func indicator(happened bool) float64 {
	if happened {
		return 1
	}
	return 0
}
