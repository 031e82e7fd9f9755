// Package planted_test plants mistakes of the kind that authors make, and
// demands that the built-in scenarios, or those of the rules of time, catch each,
// with the checks in testdata/pins that hold the approximations' errors to their
// known sizes. Those in testdata/hidden claim what a sample shows that misses a
// rare way, which must never agree. The mistakes go into a copy of the program,
// built once with an overlay, so the product holds no trace of them.
package planted_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const chooser = `package %s

import "os"

var plantedMistake = os.Getenv("PLANTED_MISTAKE")

func planted[T any](name string, right, wrong T) T {
	if name == plantedMistake {
		return wrong
	}
	return right
}
`

const pins = "testdata/pins"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// plant returns the changed and added source files, by their path.
func plant(t *testing.T, root string) map[string]string {
	sources := map[string]string{}
	for _, m := range mistakes {
		path := filepath.Join(root, m.file)
		if sources[path] == "" {
			sources[path] = string(must(os.ReadFile(path)))
			sources[filepath.Join(filepath.Dir(path), "planted.go")] = fmt.Sprintf(chooser, filepath.Base(filepath.Dir(path)))
		}
		before, rest, _ := strings.Cut(m.site, "«")
		right, after, _ := strings.Cut(rest, "»")
		if count := strings.Count(sources[path], before+right+after); count != 1 {
			t.Errorf("%s: %s has %s in %d places", m.name, m.file, m.site, count)
		}
		sources[path] = strings.Replace(sources[path], before+right+after,
			fmt.Sprintf("%splanted(%q, %s, %s)%s", before, m.name, right, m.wrong, after), 1)
	}
	return sources
}

func buildPlanted(t *testing.T) (program string) {
	root, folder := must(filepath.Abs("../../..")), t.TempDir()
	save := func(name string, content []byte) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for path, source := range plant(t, root) {
		overlay.Replace[path] = save(fmt.Sprint(len(overlay.Replace), ".go"), []byte(source))
	}
	program = filepath.Join(folder, "planted.exe")
	listing := save("overlay.json", must(json.Marshal(overlay)))
	build := exec.Command("go", "build", "-buildvcs=false", "-overlay", listing, "-o", program, "./cmd/mcvalidate")
	build.Dir = root
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return program
}

// This takes no build, so a site that has moved shows in a short run too.
func TestEachMistakeHasOneSite(t *testing.T) { plant(t, must(filepath.Abs("../../.."))) }

func TestTheSuiteCatchesEveryPlantedMistake(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program, and runs it once for each mistake")
	}
	program := buildPlanted(t)
	// A small budget keeps this quick, and can only make a mistake harder to catch.
	exitCode := func(t *testing.T, mistake, scenario string) int {
		run := exec.Command(program, "run", scenario, pins,
			"--max-replications", "1e5", "--workers", "1", "--out", t.TempDir())
		run.Env = append(os.Environ(), "PLANTED_MISTAKE="+mistake)
		output, _ := run.CombinedOutput()
		t.Logf("%s", output[max(len(output)-300, 0):])
		return run.ProcessState.ExitCode()
	}
	if code := exitCode(t, "", pins); code != 0 {
		t.Fatalf("with no mistake, the pins exit with %d", code)
	}
	controlled := map[string]bool{}
	for _, m := range mistakes {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			if code := exitCode(t, m.name, m.scenario); code != 1 {
				t.Errorf("%s exits with %d, not 1", m.scenario, code)
			}
		})
		if !controlled[m.scenario] {
			controlled[m.scenario] = true
			t.Run("no mistake in "+m.scenario, func(t *testing.T) {
				t.Parallel()
				if code := exitCode(t, "", m.scenario); code != 0 && code != 3 {
					t.Errorf("it exits with %d", code)
				}
			})
		}
	}
}
