package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/tools/calibrate/composed"
)

func judged(right, omits compare.Verdict) record {
	return record{Number: 1, Right: ruling{Verdict: right}, Omits: ruling{Verdict: omits}}
}

func TestReport(t *testing.T) {
	sound := []record{judged(compare.Agrees, compare.Differs)}
	open := []record{judged(compare.Inconclusive, compare.Inconclusive)}
	for _, c := range []struct {
		name          string
		records       []record
		fails, prints bool
	}{
		{"70% settled", slices.Concat(slices.Repeat(sound, 14), slices.Repeat(open, 6)), false, false},
		{"65% settled", slices.Concat(slices.Repeat(sound, 13), slices.Repeat(open, 7)), true, false},
		{"too few to tell", open, false, false},
		{"the truth differs", []record{judged(compare.Differs, compare.Differs)}, true, true},
		{"the omission agrees", []record{judged(compare.Inconclusive, compare.Agrees)}, true, true},
		{"an error", []record{{Number: 1, Error: "a limit was passed"}}, true, true},
	} {
		var out strings.Builder
		err := report(&out, c.records)
		if (err != nil) != c.fails || strings.Contains(out.String(), composed.Generate(1).Text) != c.prints {
			t.Errorf("%s: got the error %v after\n%s", c.name, err, &out)
		}
	}
}

func TestJournalResumes(t *testing.T) {
	s := composedStudy{first: 1, events: 1, journal: filepath.Join(t.TempDir(), "journal")}
	if err := os.WriteFile(s.journal, []byte(`{"number":2,"fam`), 0o600); err != nil {
		t.Fatal(err)
	}
	book, err := openJournal(s.journal)
	if err != nil {
		t.Fatal(err)
	}
	current := record{Number: 1, Error: "recorded", Key: keyOf(composed.Generate(1), s.events)}
	stale := record{Number: 1, Key: current.Key}
	stale.Key.Engine--
	for _, err := range []error{book.add(current), book.add(stale), book.close()} {
		if err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	if _, err := s.run(t.Context(), &out, 1); err == nil || !strings.Contains(out.String(), current.Error) {
		t.Errorf("the record after the torn line was not used: %v\n%s", err, &out)
	}
}
