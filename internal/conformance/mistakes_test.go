package conformance_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/describe"
	"github.com/mcvalidate/mcvalidate/sim"
)

// simulate estimates the quantity q of a text, and stops at its first mistake.
func simulate(ctx context.Context, name, text, q string) (compare.Estimate, error) {
	system, err := describe.Parse(name, text)
	if err != nil {
		return compare.Estimate{}, err
	}
	experiment, err := system.Experiment(ctx, q, sim.Plain)
	if err != nil {
		return compare.Estimate{}, err
	}
	return compare.Measure(ctx, experiment, compare.Options{Workers: 1, MaxReplications: 1000}, 0)
}

var (
	annotation     = regexp.MustCompile(`# error: (.*)`)
	judgedQuantity = regexp.MustCompile(`quantity: (\w+)`)
)

// demandMistake demands an error at the line marked "# error:", with each of the phrases that follow the mark.
func demandMistake(t *testing.T, name, text, quantity string) {
	t.Helper()
	mark := annotation.FindStringSubmatchIndex(text)
	place := fmt.Sprintf("%s:%d: ", name, 1+strings.Count(text[:mark[0]], "\n"))
	_, err := simulate(t.Context(), name, text[:mark[0]]+text[mark[1]:], quantity)
	for _, phrase := range append(strings.Split(text[mark[2]:mark[3]], " … "), place) {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Fatalf("want %q, got: %v", phrase, err)
		}
	}
	t.Log(err)
}

func TestLikelyMistakes(t *testing.T) {
	for _, file := range must(filepath.Glob("testdata/mistakes/*.yaml")) {
		t.Run(filepath.Base(file), func(t *testing.T) {
			if filepath.Base(file) == "never-ends.yaml" {
				skipIfShort(t, "it plays up to the limit on events")
			}
			t.Parallel()
			text := string(must(os.ReadFile(file)))
			demandMistake(t, file, text, judgedQuantity.FindStringSubmatch(text)[1])
		})
	}
}

// sound is a description with a place for more in each of its parts.
const sound = `parameters:
  life: weibull(shape=2, scale=10)
  rates: [1, 2]
  n: 2
  <parameters>
define:
  working: sum(i, 1, n, up[i])
  <define>
model:
  state:
    count: 0
    age: 0
    level: 1
    busy: false
    up[n]: true
    mode: [running, waiting]
    gear: [low, high]
    <state>
  flow:
    age: 1
    <flow>
  events:
    tick: {after: 1, then: count += 1}
    wear: {for: i in 1..n, after: life}
    <events>
  quantities:
    q: {final: count, at: 5}
    <quantities>
`

var place = regexp.MustCompile(`<\w+>`)

// soundWith puts one line into a part.
func soundWith(part, line string) string {
	return place.ReplaceAllString(strings.Replace(sound, "<"+part+">", line, 1), "")
}

func TestEveryKindOfMistakeIsPlacedAndNamed(t *testing.T) {
	if found, err := simulate(t.Context(), "sound.yaml", soundWith("", ""), "q"); err != nil || found.Value != 5 {
		t.Fatalf("with no mistake: %v, %v", found.Value, err)
	}
	for part, lines := range mistakes {
		for line := range strings.Lines(strings.TrimSpace(lines)) {
			t.Run(part, func(t *testing.T) {
				t.Parallel()
				text, quantity := soundWith(part, strings.TrimSpace(line)), "q"
				if part == "quantities" {
					quantity = "mine"
				}
				demandMistake(t, "wrong.yaml", text, quantity)
			})
		}
	}
}

var mistakes = map[string]string{
	"define": `
		loop: loop + 1                                   # error: loop … itself
		n: 3                                             # error: n … parameter
		coin: chance(0.5)                                # error: coin … chance
		typo: cuont + 1                                  # error: cuont … "count"`,
	"state": `
		n: 1                                             # error: n is already a parameter
		working: 1                                       # error: working is already a definition
		running: 1                                       # error: running is already a word
		door: [open, count]                              # error: count is already a variable
		door: [open, open]                               # error: door … open twice
		door: [1, 2]                                     # error: door … words
		mine: mine + 1                                   # error: mine … above it
		mine[count]: 0                                   # error: count … parameters alone
		mine[1.5]: 0                                     # error: 1.5 … whole number
		mine[3]: rates                                   # error: "rates" … length of 2, and mine one of 3
		mine: 0 / count                                  # error: mine … NaN
		mine[1e9]: 0                                     # error: mine … limit of 500000`,
	"flow": `
		levxl: 1                                         # error: levxl … "level"
		level: age                                       # error: level … may not read what flows
		level: life                                      # error: life.mean
		level[i]: 1                                      # error: level … only an array
		level: 1 / count                                 # error: level … finite`,
	"events": `
		mine: {after: 1, rate: 1}                        # error: mine has both after and rate
		mine: {rate: 1, speed: 2}                        # error: mine has a speed but no after
		mine: {after: 1, speed: age}                     # error: mine … may not read what flows
		mine: {aftr: 1}                                  # error: aftr … "after"
		mine: {rate: life}                               # error: mine … life.mean
		mine: {when: chance(0.5), after: 1}              # error: mine … chance
		mine: {when: mode == high, after: 1}             # error: mine … high … running
		mine: {when: mode == gear, after: 1}             # error: mine … gear
		mine: {when: mode, after: 1}                     # error: mine … word
		mine: {when: up, after: 1}                       # error: mine … up[
		mine: {when: count[1] > 0, after: 1}             # error: mine … count
		mine: {when: count = 1, after: 1}                # error: mine … ==
		mine: {when: age == 5}                           # error: mine … <=
		mine: {when: age^2 > 5}                          # error: mine … linear
		mine: {rate: floor(age)}                         # error: mine … floor makes a step
		mine: {after: rates}                             # error: mine … rates[
		mine: {after: life.renewal(count)}               # error: mine … parameters
		mine: {for: i in 1..count, after: 1}             # error: mine … parameters alone
		mine: {after: 1, then: n = 1}                    # error: mine … n is no variable
		mine: {after: 1, then: working = 1}              # error: mine … working
		mine: {after: 1, then: now = 0}                  # error: mine … now
		mine: {after: 1, then: count == 1}               # error: mine … =
		mine: {after: 1, then: mode = high}              # error: mine … high
		mine: {after: 1, then: mode = 1}                 # error: mine … running
		mine: {after: 1, then: count = running}          # error: mine … running
		mine: {after: 1, then: restart tock}             # error: tock … "tick"
		mine: {after: 1, then: restart tick[1]}          # error: tick has no for
		mine: {after: 1, then: {if: busy}}               # error: mine … then
		mine: {after: 1, then: restart wear[count + 2]}  # error: wear[3] … from 1 to 2 … at time 1
		mine: {after: 1, then: up[count + 2] = false}    # error: up[3] … tick at 1 … count = 1
		mine: {after: 1, then: up[count / 2] = false}    # error: up[0.5] … whole number
		mine: {after: 1, then: busy += 1}                # error: busy is true or false … at time 2
		mine: {after: 1, then: busy = chance(count + 1)} # error: mine … from 0 to 1
		mine: {after: 1, then: level = sqrt(-count)}     # error: mine … NaN
		mine: {after: 1.5 - count}                       # error: mine … -0.5 … 0 or more
		mine: {after: 0 / count}                         # error: mine … NaN
		mine: {after: gamma(shape=count, scale=1)}       # error: mine … shape
		mine: {rate: 2 - count}                          # error: mine … -1 … count = 3
		mine: {rate: 2 - age}                            # error: mine … 0 or more
		mine: {after: 9, speed: 1 - count}               # error: speed of mine … -1
		mine: {after: 0}                                 # error: mine … 1000000 events in one instant
		mine: {for: i in 1..300000, after: 1}            # error: mine … limit of 250000
		mine: {after: 1, then: {for: j in 1..1e12, then: level += j}} # error: mine … limit`,
	"quantities": `
		mine: {total: 1}                                 # error: mine … at or until
		mine: {final: count}                             # error: mine … at or until
		mine: {at: 1}                                    # error: mine needs one of
		mine: {total: 1, final: 1, at: 1}                # error: mine has both total and final
		mine: {total: life, at: 1}                       # error: mine … life.mean
		mine: {final: life, at: 1}                       # error: mine … life.mean
		mine: {final: mode, at: 1}                       # error: mine … word
		mine: {total: floor(age), at: 1}                 # error: mine … step
		mine: {total: 1, at: count}                      # error: mine … parameters alone
		mine: {total: 1, at: -1}                         # error: mine … 0 or more
		mine: {total: 1, until: tock}                    # error: tock … "tick"
		mine: {per: {tock: 1}}                           # error: tock … "tick"
		mine: {per: {tick: i}}                           # error: tick … "i"
		mine: {per: {tick: 1}, over: q}                  # error: q … the same at and until
		mine: {per: {tick: 1}, over: tock}               # error: tock … "tick"
		mine: {average: 1, better: more}                 # error: higher or lower
		mine: {total: 1, until: busy}                    # error: mine … stop before its until
		mine: {average: count, until: count == 0}        # error: mine … no average over no time
		mine: {final: 1 / count, at: 0}                  # error: mine … finite`,
}

func TestWarnings(t *testing.T) {
	const oneEvent = "model: {state: {x: 0}, events: {mine: %s}, quantities: {q: {average: x}}}"
	for _, c := range []struct{ text, want string }{
		{soundWith("", ""), ""},
		{soundWith("events", "mine: {when: busy, after: 1, then: count = 0}"), "the event mine never happened"},
		{soundWith("events", "mine: {when: busy, after: 1}"), "the event mine never happened"},
		{soundWith("events", "mine: {for: i in 1..2, when: i == 1, after: 1}"), ""},
		{soundWith("events", "mine: {after: normal(mean=1, sd=1), then: count += 1}"), "normal"},
		{fmt.Sprintf(oneEvent, "{when: x < 3, rate: 1, then: x += 1}"), "came to a stop"},
		{fmt.Sprintf(oneEvent, "{rate: 1, then: x = 1 - x}"), ""},
		{fmt.Sprintf(oneEvent, "{rate: 1, then: x = x / 2 + uniform(low=0, high=1)}"), "rests on long histories"},
	} {
		found := must(simulate(t.Context(), "warned.yaml", c.text, "q"))
		says := func(warning string) bool { return strings.Contains(warning, c.want) }
		if slices.ContainsFunc(found.Warnings, says) != (c.want != "") {
			t.Errorf("%s\nwarns %q, want %q", c.text, found.Warnings, c.want)
		}
	}
}

// countdown is a context that is cancelled once it has been asked so many times, and so in the middle of the work.
type countdown struct {
	context.Context //nolint:containedctx // it is one
	left            int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCtrlCEndsAnyLongHistory(t *testing.T) {
	for name, event := range map[string]string{
		"events":     "{after: 1e-9, then: count += 1}",
		"an instant": "{then: count += 1}",
		"loops":      "{after: 1, then: {for: j in 1..1e6, then: {for: k in 1..1e6, then: count += k}}}",
		"sums":       "{after: 1, then: count += sum(j, 1, 1e6 - count, sum(k, 1, 1e6 - count, j * k))}",
		"a rate":     "{rate: 1 + sin(1e9 * now), then: count += 1}",
	} {
		_, err := simulate(&countdown{t.Context(), 20}, "long.yaml", soundWith("events", "mine: "+event), "q")
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
