// Package solvable generates described systems that nobody chose, of each kind that has an exact value.
// The solver and the simulator share no method, so a system on which they disagree shows a bug in one.
package solvable

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// Kinds lists them in the order in which they take turns.
var Kinds = []string{"calendar", "one-clock", "varying", "totals", "never", "parts"}

// A System is a scenario with the quantity q.
type System struct {
	Kind, Text string
	// Rare says that its units fail once in hundreds of repair times, or less often.
	Rare bool
}

// A sheet is a description under way.
type sheet struct {
	*rand.Rand
	state, flows, events []string
	// failure is the size of failure rates, where repairs take about 1.
	failure float64
}

// A block is a group of units on a sheet.
type block struct {
	down, fails string // a condition, and an event
	// timeless says that it has a long run.
	timeless bool
}

// Generate returns the system with a number.
func Generate(number int) System {
	s := &sheet{Rand: rand.New(rand.NewPCG(uint64(number), 22))} //nolint:gosec // it must repeat
	system := System{Kind: Kinds[number%len(Kinds)], Rare: s.IntN(3) > 0}
	if s.failure = s.between(0.02, 0.3); system.Rare {
		s.failure = s.between(1e-4, 5e-3)
	}
	var quantity string
	switch system.Kind {
	case "calendar":
		quantity = s.anyQuantity(s.tested("a"))
	case "one-clock":
		quantity = s.anyQuantity(s.withOneClock("a"))
	case "varying":
		quantity = s.anyQuantity(s.ageing("a"))
	case "totals":
		quantity = s.bill()
	case "never":
		quantity = s.mayNeverEnd()
	default:
		quantity = s.joined()
	}
	s.Shuffle(len(s.events), func(i, j int) { s.events[i], s.events[j] = s.events[j], s.events[i] })
	section := func(name string, lines []string) string {
		if lines == nil {
			return ""
		}
		return "  " + name + ":\n    " + strings.Join(lines, "\n    ") + "\n"
	}
	system.Text = "model:\n" + section("state", s.state) + section("flow", s.flows) + section("events", s.events) +
		section("quantities", []string{"q: {" + quantity + "}"})
	return system
}

// between draws evenly on a logarithmic scale, to three digits.
func (s *sheet) between(low, high float64) float64 {
	x := low * math.Pow(high/low, s.Float64())
	unit := math.Pow(10, 2-math.Floor(math.Log10(x)))
	return math.Round(x*unit) / unit
}

func (s *sheet) rate() string { return fmt.Sprintf("%.3g", s.failure*s.between(0.5, 2)) }

func (s *sheet) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func (s *sheet) coin() bool { return s.IntN(2) == 0 }

// add writes a line, in which @ stands for a block's name.
func add(list *[]string, name, format string, arguments ...any) {
	*list = append(*list, strings.ReplaceAll(fmt.Sprintf(format, arguments...), "@", name))
}

// horizon is often a whole number of periods, so that it ties with a test.
func (s *sheet) horizon() string { return s.pick("12", "24", "60", fmt.Sprint(s.between(3, 100))) }

func (s *sheet) anyQuantity(b block) string {
	forms := []string{
		"final: DOWN, at: T", "average: DOWN, at: T", "final: DOWN, until: DOWN, at: T", "total: 1, until: DOWN, at: T",
		"total: 5 * (DOWN), per: {FAILS: 0.01}, at: T", "final: not (DOWN), until: DOWN, at: T",
	}
	if b.timeless {
		forms = append(forms, "average: DOWN", "average: DOWN", "total: 1, until: DOWN", "total: 1, until: DOWN",
			"average: DOWN, over: FAILS", "per: {FAILS: 1}, until: DOWN")
	}
	return strings.NewReplacer("DOWN", b.down, "FAILS", b.fails, "at: T", "at: "+s.horizon()).Replace(s.pick(forms...))
}

func (s *sheet) anyBlock(name string) block {
	return []func(string) block{s.tested, s.withOneClock, s.ageing, s.repairable}[s.IntN(4)](name)
}

func (s *sheet) bill() string {
	b := []func(string) block{s.tested, s.ageing, s.repairable}[s.IntN(3)]("a")
	add(&s.state, "", "bill: %s", s.pick("0", "3", "uniform(low=0, high=2)"))
	add(&s.state, "", "idle: 0")
	add(&s.flows, "", "idle: %s", b.down)
	add(&s.events, "", "demand: {rate: %v, then: {if: '%s', then: '%s', else: 'bill += %s'}}", s.between(0.05, 1), b.down,
		s.pick("bill += 500", "bill = bill + lognormal(mean=300, sd=200)"), s.pick("0", "0.01", "-0.01 * chance(0.3)"))
	end := "at: " + s.horizon()
	if b.timeless && s.coin() {
		end = s.pick("until: "+b.down, "until: "+b.down+", "+end)
	}
	return "final: " + s.pick("bill", "bill + 40 * idle", "2 * bill + 100 * ("+b.down+")") + ", " + end
}

// mayNeverEnd ends each history with the until, or with a shutdown at which the simulator can stop too.
func (s *sheet) mayNeverEnd() string {
	b := []func(string) block{s.tested, s.withOneClock, s.repairable}[s.IntN(3)]("a")
	add(&s.state, "", "retired: false")
	add(&s.state, "", "lost: false")
	add(&s.events, "", "retire: {when: not lost, rate: %v, then: retired = true}", s.between(0.02, 0.2))
	add(&s.events, "", "lose: {when: '(%s) and not retired', rate: %v, then: lost = true}", b.down, s.between(0.2, 5))
	return s.pick("final: lost", "total: not retired", "per: {"+b.fails+": not retired}") + ", until: " + MayNeverHold
}

// MayNeverHold is the until of the kind "never". With Ends in its place the value is the same.
const (
	MayNeverHold = "(lost)"
	Ends         = "(lost or retired)"
)

func (s *sheet) joined() string {
	var downs []string
	timeless := true
	for _, name := range []string{"a", "b", "c", "d"}[:2+s.IntN(3)] {
		b := s.anyBlock(name)
		downs, timeless = append(downs, "("+b.down+")"), timeless && b.timeless
	}
	top := s.pick(strings.Join(downs, " or "), downs[0]+" and "+downs[1], strings.Join(downs, " + ")+" >= 2",
		"("+downs[0]+" and "+downs[1]+") or ("+downs[len(downs)-1]+" and not "+downs[0]+")")
	forms := []string{"final: " + top + ", at: " + s.horizon(), "average: " + top + ", at: " + s.horizon()}
	if timeless {
		forms = append(forms, "average: "+top, "average: "+top)
	}
	return s.pick(forms...)
}
