package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/sim"
)

// The defaults of [Options].
const (
	DefaultConfidence      = 0.999
	DefaultMaxReplications = 100_000_000
)

// Options steer a simulation. The zero Options are the defaults.
type Options struct {
	Seed uint64
	// Workers is the number of goroutines, by default one for each core. It changes no result.
	Workers int
	// Confidence is the least chance that no verdict is wrong, over all looks at the data.
	Confidence float64
	// Among is the number of simulations that share the confidence, by default 1.
	Among int
	// MaxReplications is the budget.
	MaxReplications int64
	// MaxEvents ends long replications sooner. By default it is 200 for each
	// replication of the budget, and at least 1e9.
	MaxEvents int64

	// Resume is a sample that Progress gave for the same experiment and options.
	// The result is the same as if there had been no pause.
	Resume sim.Sample
	// Progress, if set, is called with the sample so far, every fraction of a second.
	Progress func(sim.Sample)
	// Look, if set, is called at each look at the sample, with a result for each claim. [Measure] gives it one
	// that holds only the estimate.
	Look func([]Result)
}

// Check simulates until every claim about the experiment's quantity has a
// verdict, or the budget is spent. It returns a result for each claim.
func Check(ctx context.Context, e sim.Experiment, options Options, claims ...Claim) ([]Result, error) {
	return check(ctx, e, options, Judge, claims)
}

// CheckAtMost is [Check] for a claim that the quantity is at most its value, so that anything below agrees.
func CheckAtMost(ctx context.Context, e sim.Experiment, options Options, claim Claim) (Result, error) {
	results, err := check(ctx, e, options, judgeAtMost, []Claim{claim})
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

func judgeAtMost(c Claim, e Estimate) Result {
	excess := e
	excess.Value, excess.Low, excess.High = max(e.Value, c.Value), max(e.Low, c.Value), max(e.High, c.Value)
	r := Judge(c, excess)
	r.Estimate = e
	return r
}

func check(
	ctx context.Context, e sim.Experiment, options Options, judge func(Claim, Estimate) Result, claims []Claim,
) ([]Result, error) {
	s, err := newSeries(ctx, e, options)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(claims))
	looks := s.looks(4.0 / 3) // 1, 2, 3, 4, 6, 8, 12 and so on
	// Sharing the risk out over all looks keeps it whenever the series stops.
	_, err = s.run(ctx, looks, s.risk/float64(len(looks)), func(found Estimate) bool {
		settled := true
		for i, claim := range claims {
			results[i] = judge(claim, found)
			isGivenUp := s.outlook(&results[i], e.QuasiRandom)
			settled = settled && (results[i].settled() || e.Certain || isGivenUp)
		}
		s.look(results)
		return settled
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

func (s *series) look(results []Result) {
	if s.Look != nil {
		s.Look(results)
	}
}

func (s *series) eventBudget() int64 { return cmp.Or(s.MaxEvents, max(200*s.MaxReplications, 1e9)) }

// outlook says in a result if the budget plainly cannot show agreement. It reports whether to give up, which it
// does after some seconds of work that have shown no sign of a difference, unless the budget was chosen.
func (s *series) outlook(r *Result, isQuasiRandom bool) (isGivenUp bool) {
	const (
		plainly, someSeconds = 3, 5e7
		widest               = 6   // standard errors, beyond which a width is the guard's
		room                 = 1.5 // for the estimate to lie off the claim
	)
	e := r.Estimate
	width := max(e.High-e.Value, e.Value-e.Low)
	if r.Verdict != Inconclusive || e.Doubt != "" || e.Open != "" || e.Replications == 0 || !(width < math.Inf(1)) {
		return false
	}
	done := max(float64(e.Replications)/float64(s.MaxReplications), float64(e.Events)/float64(s.eventBudget()))
	noise := min(widest*e.StdError, width)
	likely := noise*math.Sqrt(done) + (width-noise)*done
	least := likely
	if isQuasiRandom {
		least = noise*math.Pow(done, 0.75) + (width-noise)*done
	}
	if r.Claim.Margin() == 0 || least <= plainly*r.Claim.Margin() || done >= 1 {
		return false
	}
	r.MarginInReach = room * likely
	r.Reason = fmt.Sprintf("the budget cannot show agreement within this tolerance, but could within about %s%%; %s",
		words.Short(100*r.MarginInReach/r.Claim.Range.Size(r.Claim.Value), 2), r.Reason)
	return s.MaxReplications == DefaultMaxReplications && max(e.Events, 5*e.Replications) > someSeconds &&
		math.Abs(r.Claim.Value-e.Value) < width
}

// settled reports whether more replications would add nothing worth their cost.
func (r Result) settled() bool {
	e := r.Estimate
	width := e.High - e.Low
	switch r.Verdict {
	case Inconclusive:
		if e.Open != "" { // the claim cannot agree, and differs only if the truth may lie past it on a closed side
			mayLieAbove := e.Low > math.Inf(-1) && 2*e.Value-e.Low > r.Claim.Value+r.Claim.Margin()
			mayLieBelow := e.High < math.Inf(1) && 2*e.Value-e.High < r.Claim.Value-r.Claim.Margin()
			return !mayLieAbove && !mayLieBelow
		}
		// The estimate may already be finer than the claim's own error bound.
		return e.Doubt == "" && width < r.Claim.ErrorBound/10
	case Differs: // while it is cheap, go on until it is clear by how much
		const cheap = 5e6
		return r.Reason != "" || width <= math.Abs(r.Claim.Value-e.Value)/4 || max(e.Events, 5*e.Replications) > cheap
	default:
		return true
	}
}

// Measure simulates until the interval's half-width is at most the given share
// of the estimate, or the budget is spent. With a precision of 0 it spends the
// whole budget.
func Measure(ctx context.Context, e sim.Experiment, options Options, precision float64) (Estimate, error) {
	s, err := newSeries(ctx, e, options)
	if err != nil {
		return Estimate{}, err
	}
	growth := 2.0
	if precision > 0 {
		growth = 1.2
	}
	// Stopping on the width says next to nothing about where the interval lies,
	// so the risk is not shared out (Chow and Robbins 1965).
	return s.run(ctx, s.looks(growth), s.risk, func(found Estimate) bool {
		s.look([]Result{{Estimate: found}})
		return precision > 0 && (found.Reaches(precision) || found.Open != "")
	})
}

// Reaches reports whether the interval can be trusted, and its half-width is at
// most the given share of the estimate.
func (e Estimate) Reaches(precision float64) bool {
	return e.Doubt == "" && (e.High-e.Low)/2 <= precision*math.Abs(e.Value)
}

// A series is one simulation, looked at on a fixed schedule.
type series struct {
	Options
	runner *sim.Runner
	risk   float64
	stride int64 // the blocks between two reports of progress
}

func newSeries(ctx context.Context, e sim.Experiment, o Options) (*series, error) {
	o.Among = max(o.Among, 1)
	o.Confidence = cmp.Or(o.Confidence, DefaultConfidence)
	o.MaxReplications = cmp.Or(o.MaxReplications, DefaultMaxReplications)
	if !(o.Confidence > 0 && o.Confidence < 1) {
		return nil, fmt.Errorf("confidence is %v; it must lie between 0 and 1", o.Confidence)
	}
	if o.MaxReplications < 0 || o.MaxReplications > 1e15 {
		return nil, fmt.Errorf("the budget is %d replications; it must be from 1 to 1e15", o.MaxReplications)
	}
	runner, err := sim.NewRunner(ctx, e, o.Seed, o.Workers)
	return &series{o, runner, (1 - o.Confidence) / float64(o.Among), 64}, err
}

// looks lists the sample sizes to stop at: whole blocks that grow by about a factor, and then the budget.
func (s *series) looks(growth float64) []int64 {
	var sizes []int64
	block := s.runner.BlockSize()
	for blocks := int64(1); blocks*block < s.MaxReplications; blocks = roundCount(float64(blocks) * growth) {
		sizes = append(sizes, blocks*block)
	}
	return append(sizes, s.MaxReplications)
}

// roundCount rounds up to a whole number with two binary ones at most, among its first three digits.
// Sobol' points are evenly spread in powers of two, and each further one that a count holds adds its error.
func roundCount(x float64) int64 {
	fraction, exponent := math.Frexp(math.Ceil(x))
	eighths := math.Ceil(8 * fraction)
	if eighths == 7 {
		eighths = 8
	}
	return int64(math.Ldexp(eighths/8, exponent))
}

// run grows the sample from look to look until the estimate is enough.
func (s *series) run(
	ctx context.Context, looks []int64, risk float64, enough func(Estimate) bool,
) (found Estimate, err error) {
	sample, eventBudget := s.Resume, s.eventBudget()
	if sample.Replications() > s.MaxReplications {
		sample = sim.Sample{}
	}
	for _, size := range looks {
		if size < sample.Replications() {
			continue
		}
		if sample, err = s.grow(ctx, sample, size); err != nil {
			return Estimate{}, err
		}
		found = estimate(s.runner, sample, risk)
		if enough(found) || s.runner.Futile(sample) {
			break
		}
		if sample.Events() > eventBudget && size < s.MaxReplications {
			found.Warnings = append(found.Warnings, fmt.Sprintf(
				"the replications are long, so the budget ended after %.2g events; ask for more replications to go on",
				float64(eventBudget)))
			break
		}
	}
	return found, nil
}

// grow extends the sample in strides of about a quarter of a second. The clock
// decides only when progress is reported, and so changes no result.
func (s *series) grow(ctx context.Context, sample sim.Sample, size int64) (_ sim.Sample, err error) {
	for sample.Replications() < size {
		start, step := time.Now(), min(size, sample.Replications()+s.stride*s.runner.BlockSize())
		if sample, err = s.runner.Extend(ctx, sample, step); err != nil {
			return sample, err
		}
		if took := time.Since(start); took > 400*time.Millisecond {
			s.stride = max(s.stride/2, 16)
		} else if took < 150*time.Millisecond && step < size {
			s.stride *= 2
		}
		if s.Progress != nil {
			s.Progress(sample)
		}
	}
	return sample, nil
}
