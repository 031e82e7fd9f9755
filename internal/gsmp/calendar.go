package gsmp

import (
	"math"
	"math/bits"
)

// A moment is a time as the sum of two floats (Dekker 1971), so that a short
// delay keeps its precision however late it comes.
type moment struct{ high, low float64 }

func (m moment) plus(delay float64) moment {
	sum := m.high + delay
	part := sum - m.high
	low := (m.high - (sum - part)) + (delay - part) + m.low
	high := sum + low
	return moment{high, low - (high - sum)}
}

func (m moment) since(earlier moment) float64 { return (m.high - earlier.high) + (m.low - earlier.low) }

// TieShare of the longer delay is what two times may differ by and be the same.
const TieShare = 1e-11

// An entry is the time at which a clock or a crossing is due.
type entry struct {
	due   moment
	slack float64 // how far from due a time ties with it
	exact bool    // a rate never ties
}

// A calendar is a tournament tree: a heap with a fixed leaf for each entry,
// which it can update without a branch. A key is the earliest time that ties
// with an entry, with the entry's place in its last bits.
type calendar struct {
	entries []*entry // by place: the clocks, and then the crossings
	keys    []uint64 // the root is at 1, and the leaves are the second half
	mask    uint64
	popped  []int
}

const (
	noKey   = math.MaxUint64
	noPlace = -1
)

func newCalendar(entries []*entry) calendar {
	leaves := 1 << bits.Len(uint(max(len(entries), 1)-1))
	c := calendar{entries: entries, keys: make([]uint64, 2*leaves), mask: uint64(leaves - 1)}
	c.clear()
	return c
}

func (c *calendar) clear() {
	for i := range c.keys {
		c.keys[i] = noKey
	}
}

func (c *calendar) update(place int, key uint64) {
	keys := c.keys
	i := len(keys)/2 + place
	for keys[i] = key; i > 1; i >>= 1 {
		key = min(key, keys[i^1])
		keys[i>>1] = key
	}
}

// schedule enters an entry at its due time, which is finite.
func (c *calendar) schedule(place int, e *entry) {
	c.update(place, math.Float64bits(e.due.high-e.slack)&^c.mask|uint64(place))
}

func (c *calendar) holds(place int) bool { return c.keys[len(c.keys)/2+place] != noKey }

func (c *calendar) cancel(place int) {
	if c.holds(place) {
		c.update(place, noKey)
	}
}

// mayHold reports whether some entry may be due by a time, or tie with it.
func (c *calendar) mayHold(time float64) bool { return c.keys[1]&^c.mask <= math.Float64bits(time) }

// first returns the place of the entry with the least key.
func (c *calendar) first() int {
	if c.keys[1] == noKey {
		return noPlace
	}
	return int(c.keys[1] & c.mask)
}

// nextNear returns the first place in the same sixteenth of a large calendar, or the last leaf if that is empty.
func (c *calendar) nextNear(place int) int {
	const parts = 16
	part := place >> (bits.Len64(c.mask/parts) & 63)
	return int(c.keys[parts+part] & c.mask)
}

func (c *calendar) pop() int {
	place := c.first()
	if place != noPlace {
		c.update(place, noKey)
	}
	return place
}

// gather is the rule of ties. It finds the next instant, which may be the end, and takes out all that is due in it.
func (c *calendar) gather(popped int, end *entry) (at moment, tied []int) {
	first := end
	c.popped = c.popped[:0]
	for popped != noPlace {
		c.popped = append(c.popped, popped)
		if e := c.entries[popped]; e.due.high < first.due.high || e.due.since(first.due) < 0 {
			first = e
		}
		if !math.IsInf(end.due.high, 1) && first.ties(end) {
			first = end
		}
		popped = noPlace
		if c.mayHold(first.due.high + first.slack) {
			popped = c.pop()
		}
	}
	tied = c.popped[:0]
	for _, place := range c.popped {
		if e := c.entries[place]; e.ties(first) {
			tied = append(tied, place)
		} else {
			c.schedule(place, e)
		}
	}
	return first.due, tied
}

func (e *entry) ties(other *entry) bool {
	return e.due == other.due ||
		!e.exact && !other.exact && math.Abs(e.due.since(other.due)) < max(e.slack, other.slack)
}
