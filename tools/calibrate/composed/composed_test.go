package composed

import (
	"math"
	"slices"
	"testing"

	"github.com/mcvalidate/mcvalidate/describe"
)

func TestGenerate(t *testing.T) {
	systems := 400
	if testing.Short() {
		systems = len(rota)
	}
	used := map[string]bool{}
	for number := 1; number <= systems; number++ {
		system := Generate(number)
		if _, err := describe.Parse("test.yaml", system.Text); err != nil {
			t.Fatalf("%v\n%s", err, system.Text)
		}
		size, gap := system.Omits, math.Abs(system.Right-system.Omits)
		if system.Probability {
			size = min(size, 1-size)
		}
		if !(gap > 3*Tolerance*size) {
			t.Errorf("the claims are too close:\n%s", system.Text)
		}
		if system.Family == Mission && rota[(number-1)%len(rota)].band == rare && gap >= 1e-6 {
			t.Errorf("the omitted way is not rare:\n%s", system.Text)
		}
		for _, name := range system.Mechanisms {
			used[name] = true
		}
	}
	for _, m := range slices.Concat(ways, shares, routines, claims) {
		if !used[m.name] && !testing.Short() {
			t.Errorf("no system has the mechanism %q", m.name)
		}
	}
}

func TestSameNumberSameSystem(t *testing.T) {
	if first, again := Generate(7), Generate(7); first.Text != again.Text {
		t.Errorf("first\n%s\nand then\n%s", first.Text, again.Text)
	}
}
