// Package docs_test keeps the manual true: it runs its commands, and makes its
// reference tables from the catalog.
package docs_test

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	fence        = regexp.MustCompile("(?ms)^```(\\w+)(?: file=(\\S+))?\n(.*?)^```$")
	expectedExit = regexp.MustCompile(`# exit (\d+)$`)
	link         = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (?:<a id="(.*?)"></a>)?(.*)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func pages() []string { return append(must(filepath.Glob("*.md")), "../README.md") }

// TestCommandsRun goes through each page in an empty folder. It writes the
// fences that name a file, runs those marked sh, and rehearses those marked console.
func TestCommandsRun(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: builds the program and runs every command of the manual")
	}
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a POSIX shell")
	}
	bin := t.TempDir()
	build := exec.Command("go", "build", "-buildvcs=false", "-o", bin, "../cmd/mcvalidate")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder, printed := t.TempDir(), ""
			for _, block := range fence.FindAllStringSubmatch(string(must(os.ReadFile(page))), -1) {
				switch kind, name, body := block[1], block[2], block[3]; {
				case name != "":
					save(t, filepath.Join(folder, name), body)
				case kind == "sh":
					printed = runLines(t, bin, folder, body)
				case kind == "console":
					for line := range strings.Lines(body) {
						rehearse(t, bin, folder, line)
					}
				case kind == "output":
					checkShown(t, body, printed)
				}
			}
		})
	}
}

func save(t *testing.T, path, content string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func runLines(t *testing.T, bin, folder, script string) (printed string) {
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", "")) {
		line, want := strings.TrimSpace(line), "0"
		if match := expectedExit.FindStringSubmatch(line); match != nil {
			want = match[1]
		}
		command := exec.Command("sh", "-c", line)
		command.Dir, command.Env = folder, append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
		output, _ := command.CombinedOutput()
		if got := fmt.Sprint(command.ProcessState.ExitCode()); got != want {
			t.Fatalf("%s\nexits with %s, not %s:\n%s", line, got, want, output)
		}
		printed += string(output)
	}
	return printed
}

// checkShown demands that the commands before a fence marked output printed each of its lines.
func checkShown(t *testing.T, shown, printed string) {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for line := range strings.Lines(shown) {
		want := strings.Trim(squeeze(line), "… ")
		if !strings.Contains(squeeze(printed), want) && !hasLikeRow(squeeze(printed), want) {
			t.Errorf("the page shows %q, but the commands print:\n%s", line, printed)
		}
	}
}

var simulatedRow = regexp.MustCompile(`^(.+) ([\d.]+) ([\d.]+) ± \S+ \S+% (.+)$`)

// hasLikeRow lets a check's row differ by the noise of a simulation, which moves with the engine and the processor.
func hasLikeRow(printed, row string) bool {
	shown := simulatedRow.FindStringSubmatch(row)
	if shown == nil {
		return false
	}
	pattern := regexp.QuoteMeta(shown[1]) + ` ([\d.]+) ([\d.]+) (?:± \S+|\[.*?\]) \S+% ` + regexp.QuoteMeta(shown[4])
	got := regexp.MustCompile(pattern).FindStringSubmatch(printed)
	near := func(a, b string) bool { // two estimates, each within the default tolerance
		return math.Abs(must(strconv.ParseFloat(a, 64))/must(strconv.ParseFloat(b, 64))-1) < 0.02
	}
	return got != nil && near(got[1], shown[2]) && near(got[2], shown[3])
}

func TestLinksLeadSomewhere(t *testing.T) {
	prose := func(page string) string { return fence.ReplaceAllString(string(must(os.ReadFile(page))), "") }
	for _, page := range pages() {
		for _, match := range link.FindAllStringSubmatch(prose(page), -1) {
			target, anchor := filepath.Join(filepath.Dir(page), cmp.Or(match[1], filepath.Base(page))), match[2]
			isTarget := func(title []string) bool { // as GitHub names it
				return anchor == title[1] ||
					anchor == strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title[2]), ""), " ", "-")
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(prose(target), -1), isTarget) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}

func TestTheReadmeLeadsToEveryPage(t *testing.T) {
	readme := string(must(os.ReadFile("../README.md")))
	for _, page := range must(filepath.Glob("*.md")) {
		if !strings.Contains(readme, "(docs/"+page+")") {
			t.Errorf("the README has no link to %s", page)
		}
	}
}
