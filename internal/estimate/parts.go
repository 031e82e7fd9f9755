package estimate

import (
	"cmp"

	"github.com/mcvalidate/mcvalidate/internal/gsmp/splitting"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// This file gives each independent part of a system an estimator of its own, and joins them.

func (p planner) planPart(in *system.Instance) Plan {
	plan := p.part(in).choose()
	plan.Subject = in.Subject()
	return plan
}

// composite returns the plan for a quantity that has been taken apart.
func (p planner) composite(whole system.Part) Plan {
	var parts []Plan
	var strata []stratum
	periodic := 0
	for _, in := range whole.Instances() {
		part := p.planPart(in)
		parts, strata = append(parts, part), append(strata, part.stratum())
		periodic += int(indicator(part.periodic))
	}
	switch {
	case whole.Join == system.Alone:
		return parts[0].alone(false)
	case len(parts) == 1:
		return parts[0].alone(true)
	case p.LongRun() && periodic > 1 && whole.Multiplies():
		return refused("several parts keep to a calendar, so the product of their averages is not the average of theirs")
	}
	complement := false
	j := join(func(rows []splitting.Row) (float64, float64) {
		f, _ := fractionOf(whole, parts, rows)
		if complement {
			return f.rest, f.whole
		}
		return f.part, f.whole
	})
	if p.Probability { // the smaller side keeps its digits
		means := make([]splitting.Row, len(parts))
		for i := range parts {
			means[i] = p.try(strata[i], "side").mean
		}
		complement = j.ratio(means) > 0.5
	}
	plan := p.mix(strata, j).joining(parts)
	plan.Complement = complement
	return plan
}

// alone returns the plan of a quantity's only part as the quantity's, or as that of its opposite.
func (p Plan) alone(opposite bool) Plan {
	p.Subject = ""
	if opposite {
		p.Complement, p.Open = !p.Complement, Sides{p.Open.Above, p.Open.Below}
	}
	return p
}

// joining gives a mixed plan the parts that it is made of, with all their doubts.
func (p Plan) joining(parts []Plan) Plan {
	p.Kind, p.Parts = Composite, parts
	for _, part := range parts {
		open := cmp.Or(p.Open.Above, part.Open.Above, part.Open.Below)
		p.Doubt, p.Open, p.periodic = cmp.Or(p.Doubt, part.Doubt), Sides{open, open}, p.periodic || part.periodic
	}
	if p.Play != nil {
		p.Reasons = []string{"the quantity joins parts that do not affect each other"}
	}
	return p
}

// stratum returns a plan as one piece of another. Its rows hold the two sides of its ratio, less any complement.
func (p Plan) stratum() stratum {
	s := stratum{fewest: p.Fewest}
	if p.Weighted {
		s.guess = splitting.Row{p.Offset, 1}
	}
	s.play = func(stream Stream, slope splitting.Row) func() splitting.Row {
		replicate := p.Play(scaledDrift{stream, slope[splitting.Reward]})
		return func() splitting.Row {
			reward, length := replicate()
			return splitting.Row{reward + p.Offset*length, length}
		}
	}
	s.farthest = func(slope splitting.Row, _ float64) float64 {
		rewards := p.Allowed.Reward.Plus(p.Allowed.Length.Scaled(p.Offset))
		moved := rewards.Scaled(slope[splitting.Reward]).Plus(p.Allowed.Length.Scaled(slope[splitting.Length]))
		return moved.Size()
	}
	return s
}

type scaledDrift struct {
	Stream
	scale float64
}

func (s scaledDrift) AddDrift(drift float64) { s.Stream.AddDrift(s.scale * drift) }

// A fraction is part/whole. It keeps the rest of the whole too, so that neither loses digits near 1.
type fraction struct{ part, rest, whole float64 }

// fractionOf takes the plans and rows of a part's instances from the front, and returns how many it took.
func fractionOf(of system.Part, plans []Plan, rows []splitting.Row) (f fraction, taken int) {
	if of.Join == system.Alone {
		reward, length := rows[0][splitting.Reward], rows[0][splitting.Length]
		if plans[0].Complement {
			return fraction{length - reward, reward, length}, 1
		}
		return fraction{reward, length - reward, length}, 1
	}
	if of.Join == system.Vote {
		return fractionOfVote(of, plans, rows)
	}
	f, taken = fractionOf(of.Operands[0], plans, rows)
	for _, operand := range of.Operands[1:] {
		next, count := fractionOf(operand, plans[taken:], rows[taken:])
		taken += count
		if of.Join == system.Sum {
			f = fraction{f.part*next.whole + next.part*f.whole, f.rest*next.whole - next.part*f.whole, f.whole * next.whole}
		} else {
			f = fraction{f.part * next.part, f.rest*next.whole + f.part*next.rest, f.whole * next.whole}
		}
	}
	if of.Join == system.Opposite {
		f.part, f.rest = f.rest, f.part
	}
	return f, taken
}

func fractionOfVote(of system.Part, plans []Plan, rows []splitting.Row) (f fraction, taken int) {
	byCount := make([]float64, len(of.Accepts))
	byCount[0], f.whole = 1, 1
	for _, operand := range of.Operands {
		next, count := fractionOf(operand, plans[taken:], rows[taken:])
		taken, f.whole = taken+count, f.whole*next.whole
		for k := len(byCount) - 1; k > 0; k-- {
			byCount[k] = byCount[k]*next.rest + byCount[k-1]*next.part
		}
		byCount[0] *= next.rest
	}
	for k, accepted := range of.Accepts {
		f.part, f.rest = f.part+indicator(accepted)*byCount[k], f.rest+indicator(!accepted)*byCount[k]
	}
	return f, taken
}
