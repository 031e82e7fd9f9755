package gsmp

// In a large system an event waits for memory four times in a row: for its clock, the signal of what it
// assigns, and that signal's term and readers. So they are read some events ahead, one link of that chain
// at each event, and the waits overlap. This changes no result.

// cachedClocks is about how many clocks stay in the processor's own cache.
const cachedClocks = 1024

type prefetcher struct {
	upcoming [3]int // clocks that will soon ring, the one found last first
	sink     int    // keeps the compiler from dropping the reads
}

// prefetch is given the place that has just been taken from the calendar.
func (h *History) prefetch(popped int) {
	soon := &h.upcoming
	soon[0], soon[1], soon[2] = min(h.calendar.nextNear(popped), len(h.clocks)-1), soon[0], soon[1]
	read := h.touch(soon[0])

	slot := h.clocks[soon[1]].slot
	read += int(h.signals[slot].count) + int(h.state[slot])

	s := &h.signals[h.clocks[soon[2]].slot]
	if s.term != nil {
		read += s.term.leaf
	}
	for _, reader := range s.readers[:s.count] {
		if id := int(reader) - h.firstClock; uint(id) < uint(len(h.clocks)) {
			read += h.touch(id)
		}
	}
	h.sink = read
}

// touch reads both cache lines of a clock, and its leaf in the calendar.
func (h *History) touch(id int) int {
	c, keys := &h.clocks[id], h.calendar.keys
	return int(c.id) + int(c.slot) + int(keys[len(keys)/2+id])
}
