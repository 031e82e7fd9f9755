package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/tools/calibrate/composed"
)

// A record is what became of one composed system, and a line of the journal.
type record struct {
	Number     int             `json:"number"`
	Family     composed.Family `json:"family"`
	Mechanisms []string        `json:"mechanisms"`
	Right      ruling          `json:"right,omitzero"`
	Omits      ruling          `json:"omits,omitzero"`
	Error      string          `json:"error,omitempty"`
	Seconds    float64         `json:"seconds"`
	Key        key             `json:"key"`
}

// A key is all that a record depends on.
type key struct {
	Engine   int    `json:"engine"`
	Budget   int64  `json:"budget"`
	Scenario string `json:"scenario"` // a hash of its text
}

func keyOf(system composed.System, budget int64) key {
	return key{study.Engine, budget, fmt.Sprintf("%.8x", sha256.Sum256([]byte(system.Text)))}
}

// A ruling is the verdict on one claim. Estimates are text, since JSON has no infinity.
type ruling struct {
	Claim     float64         `json:"claim"`
	Verdict   compare.Verdict `json:"verdict"`
	Reason    string          `json:"reason,omitempty"`
	Technique string          `json:"technique"`
	Estimate  string          `json:"estimate"`
	Low       string          `json:"low"`
	High      string          `json:"high"`
	Events    int64           `json:"events"`
}

func rulingOf(r compare.Result) ruling {
	e := r.Estimate
	return ruling{
		Claim: r.Claim.Value, Verdict: r.Verdict, Reason: cmp.Or(r.Reason, e.Doubt), Technique: e.Technique,
		Estimate: fmt.Sprint(e.Value), Low: fmt.Sprint(e.Low), High: fmt.Sprint(e.High), Events: e.Events,
	}
}

// A journal lets a long run be resumed. The zero journal keeps nothing.
type journal struct {
	file    *os.File
	earlier map[key]record
}

func openJournal(path string) (journal, error) {
	if path == "" {
		return journal{}, nil
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return journal{}, err
	}
	text, err := io.ReadAll(file)
	if err == nil && len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		_, err = file.WriteString("\n") // a torn line must not swallow the next
	}
	if err != nil {
		return journal{}, errors.Join(err, file.Close())
	}
	earlier := map[key]record{}
	for line := range bytes.Lines(text) {
		var r record
		if json.Unmarshal(line, &r) == nil {
			earlier[r.Key] = r
		}
	}
	return journal{file, earlier}, nil
}

// add makes a single write, so goroutines may share the journal.
func (j journal) add(r record) error {
	if j.file == nil {
		return nil
	}
	return json.NewEncoder(j.file).Encode(r)
}

func (j journal) close() error {
	if j.file == nil {
		return nil
	}
	return j.file.Close()
}
