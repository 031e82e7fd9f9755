package docs_test

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/mcvalidate/mcvalidate/"

// dependencies gives each of our packages those of ours that it reaches.
func dependencies() map[string][]string {
	all := map[string][]string{}
	format := `{{.ImportPath}} {{join .Deps " "}}`
	listed := must(exec.Command("go", "list", "-buildvcs=false", "-f", format, "../...").Output())
	for line := range strings.Lines(string(listed)) {
		var ours []string
		for path := range strings.FieldsSeq(line) {
			if name, ok := strings.CutPrefix(path, module); ok {
				ours = append(ours, name)
			}
		}
		all[ours[0]] = ours[1:]
	}
	return all
}

// layers lists the packages in the order of the page's first table.
func layers() (names []string) {
	page, _, _ := strings.Cut(string(must(os.ReadFile("architecture.md"))), "\n## ")
	for _, cell := range regexp.MustCompile("(?m)^\\| `[^|]+").FindAllString(page, -1) {
		names = append(names, strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune("|`, ", r) })...)
	}
	return names
}

func TestEachPackageUsesOnlyThoseAfterItOnThePage(t *testing.T) {
	order, all := layers(), dependencies()
	for name, reached := range all {
		place := slices.Index(order, name)
		if place < 0 {
			t.Errorf("architecture.md does not name %s", name)
		}
		for _, other := range reached {
			if slices.Contains(order[:max(place, 0)], other) {
				t.Errorf("%s reaches %s, which stands before it", name, other)
			}
		}
	}
	for _, name := range order {
		if _, exists := all[name]; !exists {
			t.Errorf("architecture.md names %s, which is no package", name)
		}
	}
}

// A simulator that used a formula would agree with it whether or not it was right.
func TestSimulatorsAndFormulasNeverReachEachOther(t *testing.T) {
	all := dependencies()
	if !slices.Contains(all["compare"], "sim") {
		t.Fatalf("the dependencies are misread: %v", all)
	}
	for _, simulator := range []string{"compare", "sim", "internal/estimate", "internal/gsmp"} {
		for _, formula := range []string{"analytic", "internal/markov"} {
			if slices.Contains(all[simulator], formula) || slices.Contains(all[formula], simulator) {
				t.Errorf("one of %s and %s reaches the other", simulator, formula)
			}
		}
	}
}
