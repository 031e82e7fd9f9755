package fitting

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mcvalidate/mcvalidate/internal/files/logfile"
)

// constantRateExport is the commonest export: dated failures of a fleet, in order, with no end rows.
func constantRateExport(random *rand.Rand) []byte {
	const systems, days, meanGap = 14, 1100, 400
	dayZero := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	var rows []string
	for system := range systems {
		row := func(day float64, event string) {
			date := dayZero.AddDate(0, 0, int(day)).Format(time.DateOnly)
			rows = append(rows, fmt.Sprintf("%s,P-%d,%s", date, system+1, event))
		}
		installed := float64(random.IntN(200))
		row(installed, "Installed")
		for day := installed + meanGap*random.ExpFloat64(); day < days; day += meanGap * random.ExpFloat64() {
			row(day, "Failure")
		}
	}
	slices.Sort(rows)
	return []byte("Date,Asset,Event\n" + strings.Join(rows, "\n"))
}

func TestAConstantRateIsSeldomTakenForWear(t *testing.T) {
	const allowed, falseAlarm = 0.05, 1e-5
	fleets := 400
	if testing.Short() {
		fleets = 80
	}
	request, err := NewRequest(virtualAge, []string{"lifetime=weibull", "cm_effect=abao"})
	if err != nil {
		t.Fatal(err)
	}
	random, worn, trends := rand.New(rand.NewPCG(1, 0)), 0, 0
	for range fleets {
		log, err := logfile.Read([]logfile.File{{Name: "a.csv", Content: constantRateExport(random)}}, logfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		a, err := OfLog(t.Context(), request, log, Settings{Confidence: 0.95, StageDone: func() {}})
		if err != nil {
			t.Fatal(err)
		}
		if a.Best.Parameters[0].Low > 1 {
			worn++
		}
		if Significant(a.Trend.Laplace.P) {
			trends++
		}
	}
	t.Logf("of %d fleets, %d are said to wear, and Laplace's test finds a trend in %d", fleets, worn, trends)
	if (distuv.Binomial{N: float64(fleets), P: allowed}).Survival(float64(max(worn, trends)-1)) < falseAlarm {
		t.Error("that is more than 5% explains")
	}
}
