package words

import (
	"math"
	"strings"
	"testing"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string][2]float64{
		"0.40": {0.4, 0.005}, "0,6": {0.6, 0.05}, "−1.5": {-1.5, 0.05}, "1 %": {0.01, 0.005}, "99.10%": {0.991, 0.00005},
		"5.06e-6": {5.06e-6, 5e-9}, ".860": {0.86, 0.0005}, "4": {4, 0.5}, "1 000 000": {1e6, 0.5}, "1,234.5": {1234.5, 0.05},
		"0,125": {0.125, 0.0005}, "“２.５”": {2.5, 0.05},
	} {
		if x, rounding, err := ParsePrinted(text); err != nil || x != want[0] || math.Abs(rounding/want[1]-1) > 1e-12 {
			t.Errorf("%s: %v ± %v, %v", text, x, rounding, err)
		}
	}
	for _, text := range []string{"", "1,000", "NaN", "inf", "0x10", "1e999", "1/0", "1.2.3", "3 days", "10²"} {
		if x, err := ParseNumber(text); err == nil {
			t.Errorf("%q was read as %v", text, x)
		}
	}
}

func TestSuggestions(t *testing.T) {
	names := []string{"period", "pm_time", "repair_time"}
	for typed, want := range map[string]string{
		"peroid": `"period"`, "repair": `"repair_time"`, "x": "one of period, pm_time",
	} {
		if got := Suggest(typed, names); !strings.Contains(got, want) {
			t.Errorf("%s: %s", typed, got)
		}
	}
	if Find("PM-Time", names) != 1 || Line("a\x1b[2Jb\n") != "a [2Jb " {
		t.Error("names are not folded, or control characters pass")
	}
}

func FuzzParseNumber(f *testing.F) {
	for _, seed := range []string{"0,6", "1e-3 %", "2/3", "1 000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := ParseNumber(text)
		if err != nil {
			return
		}
		if again, err := ParseNumber(Exact(x)); err != nil || again != x {
			t.Errorf("%q gives %v, which reads back as %v, %v", text, x, again, err)
		}
	})
}

func TestANameAsTypedComesFirst(t *testing.T) {
	names := []string{"n", "N", "rate", "Ab", "aB"}
	//nolint:gocritic // the space is what is tested
	for typed, want := range map[string]int{"n": 0, "N": 1, " N": 1, "RATE": 2, "ab": -1, "x": -1} {
		if got := Find(typed, names); got != want {
			t.Errorf("%q is name %d, not %d", typed, got, want)
		}
	}
}
