package gsmp

import (
	"fmt"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// An observer carries out a history's statements, and may wrap its events.
type observer interface {
	system.Actor
	around(c *clock, listed int, act func()) func()
}

// A tracer notes each event with what it changes.
type tracer struct {
	*History
	note    func(time float64, event string)
	changes []string
}

// NewTraced is [New] for a history that reports each event with what it changed.
func NewTraced(in *system.Instance, stream Stream, tables *Tables, note func(time float64, event string)) *History {
	o := &tracer{note: note}
	o.History = build(in, stream, tables, o, nil)
	return o.History
}

func (o *tracer) Set(slot int, value float64) {
	if v, old := o.Variable(slot), o.Get(slot); value != old && v.Name != "" {
		o.changes = append(o.changes, fmt.Sprintf("%s %s → %s", v.MemberName(slot), o.Spell(v, old), o.Spell(v, value)))
	}
	o.History.Set(slot, value)
}

func (o *tracer) Restart(firstClock, count int) {
	switch {
	case count == 1:
		o.changes = append(o.changes, "restart "+o.Clocks[firstClock].String())
	case count > 1:
		o.changes = append(o.changes, "restart "+o.Clocks[firstClock].Event.Name.Text)
	}
	o.History.Restart(firstClock, count)
}

func (o *tracer) around(c *clock, _ int, act func()) func() {
	return func() {
		const mostChanges = 40
		o.changes = o.changes[:0]
		act()
		if len(o.changes) > mostChanges {
			o.changes = append(o.changes[:mostChanges], "…")
		}
		o.note(o.Now(), strings.TrimSuffix(c.String()+": "+strings.Join(o.changes, ", "), ": "))
	}
}

// A Probe is told what a history meets. Any of its fields may be nil.
type Probe struct {
	Watch lang.Watcher
	// Fired is given a clock's place in the instance.
	Fired func(clock int)
	// Stored is told of each assignment by an event.
	Stored func(slot int, old, value float64)
}

type prober struct {
	*History
	Probe
}

// NewProbed is [New] for a history that reports to a probe.
func NewProbed(in *system.Instance, stream Stream, tables *Tables, p Probe) *History {
	o := &prober{Probe: p}
	o.History = build(in, stream, tables, o, p.Watch)
	return o.History
}

func (o *prober) Set(slot int, value float64) {
	if o.Stored != nil {
		o.Stored(slot, o.Get(slot), value)
	}
	o.History.Set(slot, value)
}

func (o *prober) around(_ *clock, listed int, act func()) func() {
	if o.Fired == nil {
		return act
	}
	return func() {
		o.Fired(listed)
		act()
	}
}
