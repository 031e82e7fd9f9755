package markov_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/markov"
)

// holdToValues takes a folder whose values.csv has a file, its kind, a quantity, parameters, a value and a tolerance.
func holdToValues(t *testing.T, folder string) {
	rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(folder + "values.csv"))))).ReadAll())
	for _, row := range rows[1:] {
		if row[1] == "none" {
			continue
		}
		t.Run(strings.Join([]string{row[0], row[2], row[3]}, " "), func(t *testing.T) {
			want, tolerance := must(strconv.ParseFloat(row[4], 64)), must(strconv.ParseFloat(row[5], 64))
			got, err := markov.Solve(t.Context(), load(t, folder+row[0], row[2], strings.Fields(row[3])...), markov.Options{})
			const printed = 6e-14 // the table has 14 digits
			isCovered := got.Value == want || math.Abs(got.Value-want) <= got.Bound+printed*want
			if err != nil || !isCovered || got.Bound > tolerance*want || got.Warnings != nil {
				t.Errorf("got %+v, %v; want %v", got, err, want)
			}
		})
	}
}

func TestKnownValuesOfEachKind(t *testing.T) { holdToValues(t, "testdata/") }

func TestPublishedFaultTrees(t *testing.T) {
	const trees = "../../../shared/data/trees/"
	if _, err := os.Stat(trees); err != nil {
		t.Skip("the published records are not beside the repository")
	}
	holdToValues(t, trees)
}
