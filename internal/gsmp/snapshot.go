package gsmp

// A Snapshot is all that a history is between two instants. Only the history that took it can go back to it.
type Snapshot struct {
	numbers            []float64
	keys               []uint64
	clocks             []clockState
	flags              []int
	remembering, fresh int
	instant            int64
	held               bool
}

type clockState struct {
	entry
	phase                    phase
	waits                    bool
	startInstant, startEvent int64
}

// cells lists the numbers that change as a history goes on, but for its variables and its calendar.
func (h *History) cells() []*float64 {
	if h.changing != nil {
		return h.changing
	}
	add := func(cells ...*float64) { h.changing = append(h.changing, cells...) }
	addMoment := func(m *moment) { add(&m.high, &m.low) }
	addMoment(&h.now)
	add(&h.Totals[0], &h.Totals[1], &h.levels[0], &h.levels[1])
	if h.until != nil {
		add(h.until)
	}
	for _, f := range append([]*flow{h.signals[0].flow}, h.flows...) {
		add(&f.rate)
		addMoment(&f.since)
	}
	for i := range h.clocks {
		c := &h.clocks[i]
		add(&c.pace)
		if c.remembers {
			add(&c.started, &c.delay, &c.used, &h.steering[i].scale)
			addMoment(&c.paced)
		} else if c.kind == special {
			add(&c.unspent, &c.panel)
		}
	}
	for _, c := range h.crossings {
		add(&c.slack, &c.holds, &c.residual)
		addMoment(&c.due)
	}
	for _, t := range h.totals {
		add(&t.result, &t.count)
		for i := range t.tree {
			add(&t.tree[i])
		}
		for i := range t.terms {
			add(&t.terms[i].last)
		}
	}
	return h.changing
}

// Save takes a snapshot of a history that has been given [History.Steer].
func (h *History) Save(s *Snapshot) {
	s.numbers = append(s.numbers[:0], h.state...)
	for _, cell := range h.cells() {
		s.numbers = append(s.numbers, *cell)
	}
	s.keys, s.clocks, s.flags = append(s.keys[:0], h.calendar.keys...), s.clocks[:0], s.flags[:0]
	for i := range h.clocks {
		c := &h.clocks[i]
		s.clocks = append(s.clocks, clockState{c.entry, c.phase, c.waits, c.startInstant, c.startEvent})
	}
	for _, t := range h.totals {
		s.flags = append(s.flags, t.unknown)
	}
	s.remembering, s.fresh, s.instant, s.held = h.remembering, h.fresh, h.instant, h.held
}

// Restore goes back to a snapshot, also from the middle of an instant that ended in a mistake.
func (h *History) Restore(s *Snapshot) {
	numbers := s.numbers[copy(h.state, s.numbers):]
	for i, cell := range h.changing {
		*cell = numbers[i]
	}
	copy(h.calendar.keys, s.keys)
	for i := range s.clocks {
		c, saved := &h.clocks[i], &s.clocks[i]
		c.entry, c.phase, c.waits = saved.entry, saved.phase, saved.waits
		c.startInstant, c.startEvent = saved.startInstant, saved.startEvent
	}
	for i, t := range h.totals {
		t.unknown = s.flags[i]
	}
	for _, c := range h.crossings {
		c.crossed = false
	}
	h.remembering, h.fresh, h.instant, h.held = s.remembering, s.fresh, s.instant, s.held
	h.dirty.clear()
	h.agenda.clear()
	for _, g := range h.gates {
		for _, c := range g.members {
			h.dirty.add(h.firstClock + int(c.id))
		}
	}
}
