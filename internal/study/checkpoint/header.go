// Package checkpoint keeps a piece of a study's work in a file. The same file
// serves to resume a run, to hand in a shard, and to brief a task on a cluster.
package checkpoint

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Format numbers the layout of the file. Every later release must read this one.
const Format = 1

// A Header says whose work a file holds, and is enough to plan the study again.
type Header struct {
	Format     int              `json:"format"`
	Version    string           `json:"version"`
	Engine     int              `json:"engine"`
	Arithmetic string           `json:"arithmetic"`
	Plan       string           `json:"plan"`
	Settings   results.Settings `json:"settings"`
	Inputs     []results.Input  `json:"inputs"`
	// ID is a digest of all the above but the format and version. Every record
	// repeats it, and so outlives damage to the header.
	ID    string      `json:"id"`
	Shard study.Shard `json:"shard,omitzero"`
}

func newHeader(s *study.Study, shard study.Shard) *Header {
	h := &Header{Engine: study.Engine, Arithmetic: study.Arithmetic(), Plan: s.Plan(), Settings: s.Settings}
	for _, sc := range s.Scenarios {
		h.Inputs = append(h.Inputs, sc.Input)
	}
	identity, _ := json.Marshal(h) // it holds nothing that JSON lacks
	digest := sha256.Sum256(identity)
	h.Format, h.Version, h.ID, h.Shard = Format, results.Version, fmt.Sprintf("%x", digest[:8]), shard
	return h
}

func (h *Header) origin() results.Origin {
	return results.Origin{Engine: h.Engine, Arithmetic: h.Arithmetic}
}

func (h *Header) maker() string {
	return words.Line(fmt.Sprintf("engine %d (version %s, arithmetic %s)", h.Engine, h.Version, h.Arithmetic))
}

// checkEngine refuses a later engine, of whose estimators this program knows nothing.
func (h *Header) checkEngine() error {
	if h.Engine > study.Engine {
		return fmt.Errorf("it is from engine %d of version %s, and this is engine %d; install a newer one",
			h.Engine, words.Quote(h.Version), study.Engine)
	}
	return nil
}

// plan makes the header's study again.
func (h *Header) plan(ctx context.Context) (*study.Study, error) {
	if err := h.checkEngine(); err != nil {
		return nil, err
	}
	if max(len(h.Inputs), len(h.Settings.Only)) > mostNames {
		return nil, fmt.Errorf("it names more than %d scenarios or checks", mostNames)
	}
	scenarios, err := scenario.ParseAll(h.Inputs)
	if err != nil {
		return nil, fmt.Errorf("its scenarios do not load:\n%w", err)
	}
	s, err := study.New(ctx, scenarios, h.Settings)
	if err == nil && s.Plan() != h.Plan {
		return nil, fmt.Errorf("its points are not those that this program finds in its scenarios; "+
			"use version %s on a processor like the one that made it",
			words.Quote(h.Version))
	}
	return s, err
}

// numbersJobsLike reports whether the two headers are of one study, in which a job's number means the same.
func (h *Header) numbersJobsLike(other *Header) bool {
	return h.Plan == other.Plan && len(h.differences(other)) == 0
}

// differences lists how the header's study departs from the wanted one.
func (h *Header) differences(wanted *Header) []string {
	var found []string
	ours := describe(wanted.Settings)
	for i, theirs := range describe(h.Settings) {
		if theirs != ours[i] {
			found = append(found, fmt.Sprintf("its %s is %s, not %s",
				theirs.flag, words.Line(theirs.value), words.Line(ours[i].value)))
		}
	}
	sameInput := func(a, b results.Input) bool { return a.Name == b.Name && a.BuiltIn == b.BuiltIn }
	if !slices.EqualFunc(h.Inputs, wanted.Inputs, sameInput) {
		return append(found, fmt.Sprintf("it runs %s, not %s", nameInputs(h.Inputs), nameInputs(wanted.Inputs)))
	}
	for i, input := range h.Inputs {
		if difference := inputDifference(input, wanted.Inputs[i]); difference != "" {
			found = append(found, difference)
		}
	}
	return found
}

type setting struct{ flag, value string }

func describe(s results.Settings) []setting {
	return []setting{
		{"--seed", fmt.Sprint(s.Seed)},
		{"--confidence", words.Exact(s.Confidence)},
		{"--tolerance", optional(s.Tolerance != compare.Tolerance{},
			fmt.Sprintf("%s relative and %s absolute", words.Exact(s.Tolerance.Relative), words.Exact(s.Tolerance.Absolute)))},
		{"--max-replications", optional(s.MaxReplications != 0, fmt.Sprint(s.MaxReplications))},
		{"--method", optional(s.Method != "", string(s.Method))},
		{"--only", optional(len(s.Only) > 0, fmt.Sprintf("%q", s.Only))},
	}
}

func optional(given bool, value string) string {
	if given {
		return value
	}
	return "unset"
}

func nameInputs(inputs []results.Input) string {
	names := make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = words.Quote(input.Name)
		if input.BuiltIn {
			names[i] += " (built in)"
		}
	}
	return shortList(names, ", ")
}

// shortList joins the first few items, and counts the rest.
func shortList(items []string, separator string) string {
	const most = 20
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprintf("and %d more", len(items)-most))
	}
	return strings.Join(items, separator)
}

func inputDifference(theirs, ours results.Input) string {
	if theirs.Text != ours.Text {
		a, b := strings.Split(theirs.Text, "\n"), strings.Split(ours.Text, "\n")
		line := 0
		for line < min(len(a), len(b)) && a[line] == b[line] {
			line++
		}
		return fmt.Sprintf("its scenario has %s at %s:%d, not %s",
			quoteLine(a, line), words.Line(ours.Name), line+1, quoteLine(b, line))
	}
	if otherTable(theirs, ours) < 0 {
		return ""
	}
	theirs, ours = withExtracts(theirs), withExtracts(ours)
	if i := otherTable(theirs, ours); i >= 0 {
		return fmt.Sprintf("its table %s has other content", words.Quote(ours.Tables[i].Name))
	}
	return ""
}

// otherTable returns the first of our tables that is not theirs, or −1.
func otherTable(theirs, ours results.Input) int {
	for i, table := range ours.Tables {
		if i >= len(theirs.Tables) || !bytes.Equal(theirs.Tables[i].Content, table.Content) {
			return i
		}
	}
	return -1
}

// withExtracts cuts the tables down to what is used of them. Version 0.1.0 stored their whole files.
func withExtracts(input results.Input) results.Input {
	if loaded, err := scenario.Parse(input); err == nil {
		return loaded.Input
	}
	return input
}

func quoteLine(lines []string, i int) string {
	if i >= len(lines) {
		return "the end of the file"
	}
	return words.Quote(strings.TrimSpace(lines[i]))
}
