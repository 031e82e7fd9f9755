package fit

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/files/logfile"
	"github.com/mcvalidate/mcvalidate/model"
)

// The published records are other people's, so they lie beside the repository.
const published = "../../shared/data"

func readPublished(t *testing.T, name string) []byte {
	t.Helper()
	if _, err := os.Stat(published); err != nil {
		t.Skip("the published records are not beside the repository")
	}
	content, err := os.ReadFile(filepath.Join(published, name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func publishedRecords(t *testing.T, name string) []model.Record {
	t.Helper()
	log, err := logfile.Read([]logfile.File{{Name: name, Content: readPublished(t, name)}}, logfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	records := make([]model.Record, len(log.Records))
	for i, observed := range log.Records {
		if len(observed.Unwatched) > 0 || observed.Counted {
			t.Errorf("%s: got %+v", name, observed)
		}
		records[i] = observed.Record
	}
	return records
}

func mustEstimate(t testing.TB, spec Spec, records []model.Record) *Fit {
	t.Helper()
	f, err := Estimate(t.Context(), spec, records, Options{})
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	return f
}

func mustProfile(t testing.TB, f *Fit) *Fit {
	t.Helper()
	f, err := f.WithIntervals(t.Context(), 0.95)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func (f *Fit) parameter(name string) Parameter {
	for _, p := range f.Parameters {
		if p.Name == name {
			return p
		}
	}
	return Parameter{Value: math.NaN()}
}

func TestReferenceFits(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(string(readPublished(t, "fits.csv")))).ReadAll()
	if err != nil || len(rows) != 1+52 {
		t.Fatalf("got %d rows, %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		f := mustEstimate(t, VirtualAge{CM: model.Effect(row[1]), PM: model.Effect(row[2])}, publishedRecords(t, row[0]))
		// The log-likelihoods are printed to 8 digits, which is 5e-5 at worst.
		if want, _ := strconv.ParseFloat(row[7], 64); math.Abs(f.LogLikelihood-want) > 1e-4 {
			t.Errorf("%v: log-likelihood %.6f at %+v", row, f.LogLikelihood, f.Parameters)
		}
		for i, name := range []string{"lifetime.alpha", "lifetime.beta", "cm_efficiency", "pm_efficiency"} {
			want, err := strconv.ParseFloat(row[3+i], 64)
			got := f.parameter(name)
			onBound := i >= 2 && (want == 0 || want == 1)
			if err == nil && (!(math.Abs(got.Value-want) <= 1e-3*want) || onBound != strings.Contains(got.Note, "bound")) {
				t.Errorf("%v: got %+v", row, got)
			}
		}
	}
}

func TestEveryPublishedRecordFits(t *testing.T) {
	readPublished(t, "fits.csv")
	names, _ := filepath.Glob(filepath.Join(published, "*.csv"))
	for _, name := range names {
		if name = filepath.Base(name); name == "fits.csv" {
			continue
		}
		records := publishedRecords(t, name)
		fits, warnings, err := Rank(t.Context(), VirtualAge{}, records, Options{})
		if err != nil || len(warnings) > 0 {
			t.Fatalf("%s: %v %v", name, warnings, err)
		}
		tied := name == "grampus.csv" || name == "valve_seats.csv" || name == "coal_disasters.csv"
		for _, f := range []*Fit{fits[0], fits[len(fits)-1], mustEstimate(t, QuasiRenewal{}, records)} {
			said := strings.Join(f.Warnings, "\n")
			if math.IsNaN(0*f.AIC) || tied != strings.Contains(said, "tied events") || strings.Contains(said, "did not settle") {
				t.Errorf("%s: %v has AIC %v and warnings %q", name, f.System, f.AIC, said)
			}
		}
	}
}

func TestRawFilesMatchTheirTidyTwins(t *testing.T) {
	for raw, tidy := range map[string]string{
		"halfbeak.txt": "halfbeak.csv", "grampus.txt": "grampus.csv", "ValveSeat.txt": "valve_seats.csv",
		"truck_data.txt": "trucks.csv", "trucks.txt": "trucks.csv", "harvester_data.txt": "harvesters.csv",
	} {
		for _, effect := range []model.Effect{model.ARA1, model.ARAInf} {
			a := mustEstimate(t, VirtualAge{CM: effect}, publishedRecords(t, "raw/"+raw))
			b := mustEstimate(t, VirtualAge{CM: effect}, publishedRecords(t, tidy))
			for _, name := range []string{"lifetime.beta", "cm_efficiency"} {
				if x, y := a.parameter(name).Value, b.parameter(name).Value; !(math.Abs(x-y) < 1e-5) {
					t.Errorf("%s, %s: %s is %v, and %v in %s", raw, effect, name, x, y, tidy)
				}
			}
		}
	}
}

// Real records have second maxima, which is where a profile can go wrong. A
// fresh search with the parameter held must find the ends of its interval.
func TestIntervalEndsAgreeWithAFreshSearch(t *testing.T) {
	for _, name := range []string{
		"amc_ambassador.csv", "halfbeak.csv", "lhd_machine.csv", "grampus.csv",
		"valve_seats.csv", "proschan_aircon.csv", "trucks.csv",
	} {
		records := publishedRecords(t, name)
		for _, effect := range []model.Effect{model.ARA1, model.ARAInf, model.BrownProschan} {
			f := mustProfile(t, mustEstimate(t, VirtualAge{CM: effect}, records))
			for _, p := range f.Parameters {
				for _, end := range []float64{p.Low, p.High} {
					held := mustEstimate(t, VirtualAge{CM: effect, Fixed: Fixed{p.Name: end}}, records)
					drop, bound := f.LogLikelihood-held.LogLikelihood, end == 0 || end == 1
					if excess := drop - halfChiSquare95; excess > 0.02 || excess < -0.02 && !bound {
						t.Errorf("%s, %s: at %s = %v the drop is %v", name, effect, p.Name, end, drop)
					}
				}
			}
		}
	}
}

const halfChiSquare95 = 1.920729
