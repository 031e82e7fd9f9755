package sim

import (
	"context"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// forced estimates a rare quantity as that of a described system.
// If that cannot force the failures, it returns the plain experiment.
func (sh *shop) forced(plain Experiment) Experiment {
	const mostLevels, mostCrews = 200, 16
	_, exponential := laws.SteadyRate(sh.RepairTime)
	crews := min(sh.Crews, sh.DownAt())
	if sh.DownAt() > mostLevels || crews > mostCrews && !exponential {
		return plain
	}
	ctx := context.Background() // the pilots have limits of their own
	bound, err := system.Bind(ctx, sh.description(exponential), sh.scope(crews))
	if err != nil {
		return plain
	}
	e, err := Described(ctx, bound.Instance(0), "k-out-of-m", Auto)
	if err != nil || !e.weighted {
		return plain
	}
	e.Setup = tracedBy(plain.Setup, e.Setup)
	return e
}

func (sh *shop) scope(crews int) lang.Scope {
	list := func(name string, of func(level) float64) lang.Parameter {
		p := lang.Parameter{Name: name, Value: lang.Value{Kind: lang.ListKind}}
		for _, l := range sh.levels {
			p.Items = append(p.Items, lang.Value{Number: of(l)})
		}
		return p
	}
	return lang.Scope{Parameters: []lang.Parameter{
		list("failure_rate", func(l level) float64 { return l.failureRate }),
		list("repair_rate", func(l level) float64 { return l.repairRate }),
		list("reward_rate", func(l level) float64 { return l.rewardRate }),
		{Name: "repair_time", Value: lang.Value{Kind: lang.LawKind, Law: &lang.Law{Law: sh.RepairTime}}},
		{Name: "down", Value: lang.Value{Number: float64(sh.DownAt())}},
		{Name: "crews", Value: lang.Value{Number: float64(crews)}},
		{Name: "time", Value: lang.Value{Number: sh.Time}},
	}}
}

// description gives the shop in the language of described systems. Its level counts from 1, as lists do.
func (sh *shop) description(exponential bool) *system.Description {
	term := func(text string) *lang.Node { return parsed(lang.Parse, text) }
	variable := func(head, first string) system.Declaration {
		return system.Declaration{Head: parsed(lang.ParseHead, head), First: term(first)}
	}
	then := func(actions ...string) (all []system.Statement) {
		for _, text := range actions {
			all = append(all, system.Statement{Action: new(parsed(lang.ParseAction, text))})
		}
		return all
	}
	d := &system.Description{State: []system.Declaration{variable("level", "1")}}
	fail := system.Event{
		Name: term("fail"),
		When: term("level <= down"),
		Rate: term("failure_rate[level]"),
		Then: then("level += 1"),
	}
	if exponential {
		d.Events = []system.Event{fail, {
			Name: term("repair"),
			When: term("level > 1"),
			Rate: term("repair_rate[level]"),
			Then: then("level -= 1"),
		}}
	} else {
		crew := new(parsed(lang.ParseRange, "c in 1..crews"))
		d.State = append(d.State, variable("busy[crews]", "false"))
		d.Events = []system.Event{
			fail,
			{
				Name: term("begin"),
				For:  crew,
				When: term("not busy[c] and sum(i, 1, crews, busy[i]) < level - 1"),
				Then: then("busy[c] = true"),
			},
			{
				Name:  term("repair"),
				For:   crew,
				When:  term("busy[c]"),
				After: term("repair_time"),
				Then:  then("busy[c] = false", "level -= 1"),
			},
		}
	}
	q := system.Quantity{Name: term("quantity"), Kind: system.Average, Value: term("reward_rate[level]")}
	switch sh.quantity {
	case model.Reliability:
		q.Kind, q.Value, q.At, q.Until = system.Final, term("level <= down"), term("time"), term("level > down")
	case model.PointAvailability:
		q.Kind, q.Value, q.At = system.Final, term("level <= down"), term("time")
	case model.MTTF:
		q.Kind, q.Value, q.Until = system.Total, term("1"), term("level > down")
	case model.FailureFrequency:
		q.Per = []system.Per{{Event: fail.Name, Amount: term("if(level == down, 1, 0)")}}
	default:
	}
	d.Quantities = []system.Quantity{q}
	return d
}

// parsed reads a text of this program's own, in which a mistake is a bug.
func parsed[T any](parse func(lang.Source) (T, error), text string) T {
	result, err := parse(lang.Source{Text: text})
	if err != nil {
		panic(err)
	}
	return result
}
