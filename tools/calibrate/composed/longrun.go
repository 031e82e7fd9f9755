package composed

import "fmt"

var longRun = composer{LongRun, composeLongRun}

// composeLongRun joins a fast part and a slow one, which is omitted. The slow part is seldom met either because it
// is slow, while its share of time is ordinary, or because both shares are tiny.
func composeLongRun(s *sheet, chance float64) composition {
	span := s.spread(1, 100)
	share, slowness := chance, s.spread(1, 1000)
	if s.oneIn(2) {
		share, slowness = s.spread(0.003, 0.2), min(1/chance, s.spread(1e7, 1e8))
	}
	slow := s.draw(shares, span*slowness, 0, share)
	fast := s.draw(shares, span, 0, share*s.odds())
	down := anyOf(fast, slow)
	c := composition{
		title: "a plant is down while " + down.story, omitted: slow.story,
		right: down.mean(0), omits: fast.mean(0), probability: true,
	}
	c.measure(s.dice, "average", "availability", down.outcome)
	if s.oneIn(4) {
		output := s.parameter("output", s.spread(10, 1000))
		c.quantity, c.keys = "lost_output", fmt.Sprintf("average: if(%s, output, 0)", down.outcome)
		c.right, c.omits, c.probability, c.complement = output*c.right, output*c.omits, false, false
	}
	return c
}
