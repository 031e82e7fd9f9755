package results

import (
	"errors"
	"fmt"
	"slices"
)

// Limits on a portrait, which keep it legible and the file small.
const (
	MaxTracks      = 24
	MaxEventRows   = 16
	MaxShownEvents = 120
	MaxStates      = 12
	MaxTransitions = 32
)

// A Portrait is a system's sample path and Markov chain at one setting of its parameters. No verdict rests on it.
type Portrait struct {
	// Quantity says where a history ends, and which variables the chain holds.
	Quantity   string     `json:"quantity"`
	Parameters Parameters `json:"parameters"`
	History    History    `json:"history,omitzero"`
	Chain      Chain      `json:"chain,omitzero"`
}

// A History is a part of one sample path.
type History struct {
	// Number counts the histories of the seed from 1.
	Number int     `json:"number"`
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	// Ends says that the history does so at To.
	Ends   bool       `json:"ends,omitzero"`
	Events []EventRow `json:"events,omitempty"`
	Tracks []Track    `json:"tracks,omitempty"`
	// Omitted names the variables and events that there was no room for, or none for all members of.
	Omitted []string `json:"omitted,omitempty"`
}

// An EventRow holds the times at which an event, or any of its members, happened.
type EventRow struct {
	Name  string    `json:"name"`
	Times []float64 `json:"times,omitempty"`
}

// A Track is a variable against time. It has a value for each of its times, which are in order.
type Track struct {
	Name string `json:"name"`
	// Words, unless empty, are what the values 0, 1, 2 and so on stand for.
	Words []string `json:"words,omitempty"`
	// Flows says that straight lines join the values. Otherwise each holds until the next.
	Flows  bool      `json:"flows,omitzero"`
	Times  []float64 `json:"times"`
	Values []Number  `json:"values"`
}

// A Chain is a small Markov chain.
type Chain struct {
	States      []State      `json:"states"`
	Transitions []Transition `json:"transitions,omitempty"`
}

// A State is one of a chain.
type State struct {
	// Values reads as "working = 2, mode = idle".
	Values string `json:"values"`
	// First says that a history can start here, and Last that the quantity's until holds.
	First bool `json:"first,omitzero"`
	Last  bool `json:"last,omitzero"`
}

// A Transition joins two states, which count from 0.
type Transition struct {
	From  int     `json:"from"`
	To    int     `json:"to"`
	Event string  `json:"event"`
	Rate  float64 `json:"rate"`
}

func (p *Portrait) validate() error {
	h, c := p.History, p.Chain
	if len(h.Tracks) > MaxTracks || len(h.Events) > MaxEventRows ||
		len(c.States) > MaxStates || len(c.Transitions) > MaxTransitions {
		return errors.New("it has more tracks, events, states or transitions than a run writes")
	}
	for i, t := range h.Tracks {
		if len(t.Times) != len(t.Values) || !slices.IsSorted(t.Times) {
			return fmt.Errorf("track %d must have a value for each of its times, and those in order", i+1)
		}
	}
	for i, t := range c.Transitions {
		if min(t.From, t.To) < 0 || max(t.From, t.To) >= len(c.States) || t.From == t.To {
			return fmt.Errorf("transition %d must join two of the states", i+1)
		}
	}
	return nil
}
