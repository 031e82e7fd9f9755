// Package splitting reaches what plain histories of a described system hardly ever do. A [Search] looks for one
// history through each state and each way. A [Sampler] estimates the mean of a rare outcome, by the forced
// transitions and weight windows of particle transport (Lewis and Böhm 1984; Spanier and Gelbard 1969).
//
// Both see a history as a chain of decisions: which clock rings in the next slice of time, which side a coin
// falls on, and in which part of its law a draw lies. The chances of the choices come from the laws and the true
// ages alone. So they serve any description, and use no result that they are meant to judge.
package splitting

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/laws"
	"github.com/mcvalidate/mcvalidate/internal/system"
	"github.com/mcvalidate/mcvalidate/model"
)

// An engine plays single instants of a held history, with their coins and draws as it is told.
type engine struct {
	gsmp.Stream
	h                 *gsmp.History
	tables            *gsmp.Tables
	uniform, exposure func() float64
	cells             cells
	race              race

	// While an instant is recorded, its first draws come from the script, and all go on the tape.
	recording    bool
	script, tape []draw
}

// A draw is one of an instant's: a coin with its side, or a draw of a law with its cumulative hazard.
type draw struct {
	// chance is that of a coin, and NaN for a law.
	chance, value float64
}

func (d draw) isCoin() bool { return !math.IsNaN(d.chance) }

// mostDecided bounds the draws of one instant that are decisions. The rest are left to chance.
const mostDecided = 128

// newEngine gives its history a probe, unless that is nil.
func newEngine(a *system.Analysis, stream gsmp.Stream, tables *gsmp.Tables, probe *gsmp.Probe) *engine {
	e := &engine{Stream: stream, tables: tables}
	e.uniform, e.exposure = stream.Open(nil), stream.Open(model.Exponential{Rate: 1})
	if probe == nil {
		e.h = gsmp.New(a.Instance, e, tables)
	} else {
		e.h = gsmp.NewProbed(a.Instance, e, tables, *probe)
	}
	e.h.Steer()
	e.h.Toss = e.toss
	e.cells, e.race = newCells(a, e.h), race{engine: e}
	return e
}

// Open implements [gsmp.Stream].
func (e *engine) Open(law model.Law) func() float64 {
	fair := e.Stream.Open(law)
	if law == nil || laws.IsConstant(law) {
		return fair
	}
	var inverse func(float64) float64
	return func() float64 {
		if !e.recording {
			return fair()
		}
		if inverse == nil {
			inverse = e.tables.Inverse(law)
		}
		return inverse(e.record(draw{math.NaN(), e.exposure()}))
	}
}

func (e *engine) toss(chance float64) bool {
	heads := e.uniform() < chance
	if !e.recording || chance == 0 || chance == 1 {
		return heads
	}
	return e.record(draw{chance, indicator(heads)}) == 1
}

func (e *engine) record(fair draw) float64 {
	if i := len(e.tape); i < len(e.script) {
		fair = e.script[i]
	}
	if len(e.tape) < mostDecided {
		e.tape = append(e.tape, fair)
	}
	return fair.value
}

// A move takes a history to its next instant, or only lets time pass.
type move struct {
	// clock is the one that rings after the wait, or one of the following.
	clock         int
	wait, horizon float64
	from          gsmp.State // for begins; nil for the first values
}

const (
	begins  = -1 - iota // the history starts
	passes              // time passes
	expires             // the next deadline, crossing or the horizon comes
)

// play makes a move, and leaves its draws on the tape.
func (e *engine) play(m *move, script []draw) (mistake error) {
	e.recording, e.script, e.tape = true, script, e.tape[:0]
	mistake = e.h.Try(func() {
		switch m.clock {
		case begins:
			e.h.Begin(m.from)
		case passes:
			e.h.Pass(m.wait)
		case expires:
			e.h.Expire(m.horizon)
		default:
			e.h.Fire(m.clock, m.wait)
		}
	})
	e.recording = false
	return mistake
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
