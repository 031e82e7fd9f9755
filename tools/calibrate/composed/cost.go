package composed

import (
	"fmt"
	"strings"
)

// This file adds a rare huge cost to a routine one. Means add, so the truth is the sum of the two.

var (
	costUpTo = composer{Cost, composeCostUpTo}
	costRate = composer{Cost, composeCostRate}
)

// composeCostUpTo takes its rare cost from a claim, or from a way to fail: once, or for all the time that follows.
func composeCostUpTo(s *sheet, chance float64) composition {
	span := s.span()
	kind := pick(s.dice, "claim", "accident", "accident", "final", "total")
	book := ledger{sheet: s, inVariable: kind != "total" && s.oneIn(2)} // a total cannot add a variable's last value
	from := ways
	if kind == "claim" {
		from = claims
	}
	loss := s.draw(from, span, span, chance)
	key, size := "final", loss.mean(span)
	switch kind {
	case "claim":
		book.charge(loss, "loss")
	case "accident":
		s.state = append(s.state, "claimed: false")
		book.pay("accident", "when: not claimed and ("+loss.outcome+")", "loss", "claimed = true")
	case "total":
		key, size, book.level = kind, integrate(loss.mean, 0, span), "loss * ("+loss.outcome+")"
	default:
		book.level = "loss * (" + loss.outcome + ")"
	}
	c := book.addRoutine(span, span, loss, size)
	c.quantity, c.keys = "cost", fmt.Sprintf("%s, at: %v", book.keys(key, span), span)
	return c
}

// composeCostRate takes its rare cost from a claim, or from a part that is down: for the time, or at each demand.
func composeCostRate(s *sheet, chance float64) composition {
	span := s.span()
	forever := 1e9 * span
	book := ledger{sheet: s, inVariable: s.oneIn(3)}
	var loss part
	var size float64
	switch s.IntN(3) {
	case 0:
		loss = s.draw(claims, span, span, chance)
		size = loss.mean(span) / span
		book.charge(loss, "loss")
	case 1:
		loss = s.draw(shares, span, 0, chance)
		size, book.level = loss.mean(0), "loss * ("+loss.outcome+")"
	default: // Poisson arrivals see time averages
		loss = s.draw(shares, span, 0, chance)
		size = loss.mean(0) * s.parameter("demand_rate", s.spread(0.1, 1)/span)
		book.pay("demand", "rate: demand_rate", "loss * ("+loss.outcome+")")
	}
	c := book.addRoutine(span, forever, loss, size*forever)
	c.right, c.omits = c.right/forever, c.omits/forever
	c.quantity, c.keys = "cost_rate", book.keys("average", span)
	return c
}

// A ledger collects costs: amounts that are paid at events, and a level.
type ledger struct {
	*sheet
	// inVariable makes events add their amounts to a variable. Otherwise the quantity lists them in per.
	inVariable bool
	per        []string
	level      string
}

func (l *ledger) charge(p part, price string) {
	l.pay(p.name+"_charged", p.clock, price+" * ("+p.outcome+")")
}

// pay adds an event at which an amount is paid.
func (l *ledger) pay(event, keys, amount string, then ...string) {
	if l.inVariable {
		then = append(then, "spent += "+amount)
	} else {
		l.per = append(l.per, event+": "+amount)
	}
	if len(then) > 0 {
		keys += ", then: [" + strings.Join(then, ", ") + "]"
	}
	l.events = append(l.events, event+": {"+keys+"}")
}

// addRoutine adds the routine cost and sets both prices. By the end, the loss comes to lossSize times its price.
func (l *ledger) addRoutine(span, end float64, loss part, lossSize float64) composition {
	routine := l.draw(routines, span, span, l.spread(5, 60))
	l.charge(routine, "fee")
	kept := routine.mean(end) * l.parameter("fee", l.spread(50, 5000))
	return composition{
		title:   "the cost of " + routine.story + ", and a huge loss if " + loss.story,
		omitted: loss.story,
		right:   kept + lossSize*l.parameter("loss", kept/l.odds()/lossSize),
		omits:   kept,
	}
}

// keys describes the quantity, with the level under the given key.
// In a long run a bill empties the variable, once in a span.
func (l *ledger) keys(key string, span float64) string {
	if l.inVariable {
		l.state = append(l.state, "spent: 0")
		if key == "final" {
			return "final: " + strings.TrimSuffix("spent + "+l.level, " + ")
		}
		l.events = append(l.events, fmt.Sprintf("bill: {after: %v, then: spent = 0}", span))
		l.per = append(l.per, "bill: spent")
	}
	per := "per: {" + strings.Join(l.per, ", ") + "}"
	if l.level == "" {
		return per
	}
	return key + ": " + l.level + ", " + per
}
