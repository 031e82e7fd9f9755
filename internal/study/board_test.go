package study_test

import (
	"slices"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

func TestABoardTellsOfEachCheckOnce(t *testing.T) {
	sc, err := scenario.Parse(results.Input{Name: "s.yaml", Text: replacement + `
  - {name: swept, quantity: availability, against: simulation, sweep: {age: [500, 800]}}
  - {name: hopeless, quantity: availability, against: simulation, parameters: {age: 600}, tolerance: 1e-13,
     max_replications: 1e5}`})
	if err != nil {
		t.Fatal(err)
	}
	s, err := study.New(t.Context(), []*scenario.Scenario{sc}, results.Settings{Seed: 1, Confidence: 0.999})
	if err != nil {
		t.Fatal(err)
	}
	progress := make([]study.Progress, len(s.Jobs))
	board := s.NewBoard(s.AllJobs(), progress)
	if judged, all, share := board.Done(); judged != 0 || all != 3 || share != 0 || board.SoFar() != nil {
		t.Errorf("at the start %d of %d are done, a share of %v", judged, all, share)
	}
	var told []string
	err = s.Do(t.Context(), s.AllJobs(), progress, 1, func(job int, p study.Progress) {
		for _, news := range board.Note(job, p) {
			told = append(told, map[bool]string{true: "warned of ", false: "settled "}[news.IsHopeless]+news.Check.Name)
		}
	})
	slices.Sort(told)
	want := []string{"settled hopeless", "settled swept", "warned of hopeless"}
	if err != nil || !slices.Equal(told, want) {
		t.Errorf("%q, %v", told, err)
	}
	if _, _, share := board.Done(); share != 1 || len(board.SoFar().Scenarios[0].Checks[0].Points) != 2 {
		t.Errorf("at the end a share of %v is done: %+v", share, board.SoFar())
	}
}
