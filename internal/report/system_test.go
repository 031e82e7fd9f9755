package report

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/results"
	scenarios "github.com/mcvalidate/mcvalidate/internal/scenario"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

const describedFractions = 4

const described = `
title: A shop
parameters: {lambda: 0.5, T_p: 3, b: 1, größe: 2, λmax: 1, life: "weibull(shape=2, scale=3)", machines_in_the_shop: 2}
define:
  working: sum(i, 1, machines_in_the_shop, mode[i] == running)
  pieces(i): if(b<i and i>0, i / 2, lambda * T_p * (i - 1) + größe * exp(-lambda * i)` +
	` + sqrt(i + 1) + λmax * life.cdf(i))
  long: >-
    (lambda*T_p*life.cdf(b)+größe*T_p*life.survival(b)+life.pdf(b)+life.hazard(b)*life.cumulative_hazard(b)` +
	`+life.quantile(0.5)+life.moment(2)+life.variance)/(1+sum(i,1,3,pieces(i)^2*choose(4,i)*factorial(4-i))` +
	`*product(j,1,4,1-1/(j+1))+integral(t,0,T_p,life.survival(t)))
model:
  state:
    mode[machines_in_the_shop]: [running, broken]
    a_very_long_name_for_the_age_of_each_of_the_machines_in_the_shop[machines_in_the_shop]: 0
  flow:
    a_very_long_name_for_the_age_of_each_of_the_machines_in_the_shop[i]: mode[i] == running
  events:
    fail:
      for: i in 1..machines_in_the_shop
      when: mode[i] == running
      rate: lambda
      then: mode[i] = broken
    repair:
      when: working < machines_in_the_shop
      after: exponential(mean=T_p)
      then:
        - for: j in 1..machines_in_the_shop
          then:
            - if: mode[j] == broken
              then: a_very_long_name_for_the_age_of_each_of_the_machines_in_the_shop[j] = 0
            - mode[j] = running
  quantities:
    output: {average: working}
checks:
  - {name: long, quantity: output, expression: long + 1, against: exact, expect: any}
`

func describedRun(t *testing.T) *results.Results {
	t.Helper()
	parsed, err := scenarios.ParseAll([]results.Input{{Name: "shop.yaml", Text: described}})
	if err != nil {
		t.Fatal(err)
	}
	r, err := study.Run(t.Context(), parsed, results.Settings{Seed: 1, Confidence: 0.999}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestADescribedSystemIsShown(t *testing.T) {
	r := describedRun(t)
	wantInOrder(t, string(render(t, r, "html")),
		"The system", "mode[machines_in_the_shop]", "running", "broken",
		"fail, for i in 1..machines_in_the_shop", "mode[i] == running", "at rate lambda", "mode[i] = broken",
		"after exponential(mean=T_p)", "for j in 1..machines_in_the_shop {if mode[j] == broken {", "= 0}; mode[j] = running}",
		"the long-run average of working", "working: sum(",
		">mode[2]</text>", "One simulated history", ">repair 0.333</text>", "The Markov chain that output depends on",
		"<mi>λ</mi>", "As typed", "long + 1", "long: (lambda", "pieces(i): if(b&lt;i")
	wantInOrder(t, string(render(t, r, "markdown")),
		"### long", "```math", `\frac{`, `T_{p}`, "``` long + 1", "### Other definitions")
}

func TestResultsWithNoPortraitStillShowTheirSystem(t *testing.T) {
	r := describedRun(t)
	r.Scenarios[0].Portrait = nil
	page := string(render(t, r, "html"))
	wantInOrder(t, page, "at rate lambda", "<mfrac>")
	if strings.Contains(page, "simulated history") {
		t.Error("a history is shown that the file does not hold")
	}
}

func TestTheSystemAndItsEquationsKeepToTheMarginInLaTeX(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: runs LaTeX")
	}
	log := compileLaTeX(t, render(t, describedRun(t), "latex"))
	if _, rest, overfull := bytes.Cut(log, []byte("Overfull")); overfull {
		t.Errorf("Overfull%.600s", rest)
	}
}

// compileLaTeX returns what pdflatex printed.
func compileLaTeX(t *testing.T, source []byte) []byte {
	t.Helper()
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not on PATH")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "tables.tex"), source, 0o666); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "pdflatex",
		"-no-shell-escape", "-halt-on-error", "-interaction=nonstopmode", "tables.tex")
	command.Dir = folder
	out, err := command.CombinedOutput()
	if err != nil || bytes.Contains(out, []byte("mktex")) {
		t.Fatalf("pdflatex failed, or lacked a font: %v\n%s", err, out[max(0, len(out)-2000):])
	}
	return out
}
