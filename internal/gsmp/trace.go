package gsmp

import (
	"fmt"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/system"
)

// An observer carries out a history's statements, and may wrap its events.
type observer interface {
	system.Actor
	around(c *clock, act func()) func()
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
	o.History = build(in, stream, tables, o)
	return o.History
}

func (o *tracer) Set(slot int, value float64) {
	if v, old := o.Variable(slot), o.Get(slot); value != old && v.Name != "" {
		o.changes = append(o.changes, fmt.Sprintf("%s %s → %s", system.SlotName(v, slot), o.Spell(v, old), o.Spell(v, value)))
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

func (o *tracer) around(c *clock, act func()) func() {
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
