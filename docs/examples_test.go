// Package docs_test keeps the manual true: it runs its commands, and makes its
// reference tables from the catalog.
package docs_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
	link         = regexp.MustCompile(`\]\(([^)#:]+)(?:#[^)]*)?\)`)
)

func pages() []string { return append(must(filepath.Glob("*.md")), "../README.md") }

// TestCommandsRun goes through each page in an empty folder. It writes the
// fences that name a file, and runs those marked sh.
func TestCommandsRun(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a POSIX shell")
	}
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-o", bin, "../cmd/mcvalidate").CombinedOutput(); err != nil {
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
		if !strings.Contains(squeeze(printed), strings.Trim(squeeze(line), "… ")) {
			t.Errorf("the page shows %q, but the commands print:\n%s", line, printed)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages() {
		text := fence.ReplaceAllString(string(must(os.ReadFile(page))), "")
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
