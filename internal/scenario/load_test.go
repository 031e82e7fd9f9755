package scenario

import (
	"bytes"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/mcvalidate/mcvalidate/internal/results"
)

func write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, args ...string) []*Scenario {
	t.Helper()
	loaded, err := Load(args)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func TestAFolderLoadsInOrderAndEachFileOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"d/b.yml", "d/a.yaml", "d/c/e.YAML"} {
		write(t, name, oneCheck("name: a"))
	}
	for _, name := range []string{"d/.github/ci.yml", "d/._a.yaml", "d/notes.txt"} {
		write(t, name, "no scenario")
	}
	var names []string
	for _, s := range load(t, "d", "./d/b.yml") {
		names = append(names, s.Input.Name)
	}
	if !slices.Equal(names, []string{"a.yaml", "b.yml", "e.YAML"}) {
		t.Errorf("got %v", names)
	}
}

func TestTheInputAloneLoadsAgainWhereverTheFileWas(t *testing.T) {
	var loaded []*Scenario
	for range 2 {
		folder := t.TempDir()
		write(t, filepath.Join(folder, "s.yaml"), oneCheck("table: data/t.csv")+"  - {quantity: failures, table: data/t.csv}")
		write(t, filepath.Join(folder, "data", "t.csv"), "period,value\n1,0.5\n")
		loaded = append(loaded, load(t, folder)...)
	}
	again, err := Parse(loaded[0].Input)
	if err != nil || fmt.Sprint(again) != fmt.Sprint(loaded[1]) || len(again.Input.Tables) != 1 {
		t.Errorf("got %+v, %v", again, err)
	}
}

func TestLoadReportsAllFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a.yaml", oneCheck("table: empty")+"  - {quantity: failures, table: gone.csv}")
	write(t, "b.yaml", strings.Repeat("#", maxFileBytes+1))
	write(t, "empty/notes.txt", "")
	_, err := Load([]string{"a.yaml", "b.yaml", "c.yaml", "empty", "shind", "shinde/table"})
	for _, want := range []string{
		"a.yaml:11: table is \"empty\"; \"empty\": it is not a regular file",
		"a.yaml:12: table is \"gone.csv\"", "b.yaml: the file is larger",
		"c.yaml: ", "empty: the folder holds no", `did you mean "shinde"?`, `did you mean "shinde/tables"?`,
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s is not in\n%v", want, err)
		}
	}
}

func TestLoadParameters(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "s.yaml", strings.TrimSuffix(head, "checks:\n"))
	write(t, "bad.yaml", "model: none")
	if p, err := LoadParameters("s.yaml", nil); err != nil || p.Text("ratio") != "0.6" {
		t.Errorf("got %v, %v", p, err)
	}
	for arg, want := range map[string]string{
		"bad.yaml": "not a model", ".": "holds 2 scenarios", "gone.yaml": "gone.yaml: ",
	} {
		if _, err := LoadParameters(arg, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", arg, err, want)
		}
	}
}

func TestTheBuiltInSuiteExplainsItself(t *testing.T) {
	suite, listed := load(t), BuiltIns()
	for _, s := range append(suite, load(t, "classics")...) {
		classic := strings.HasPrefix(s.Input.Name, "classics/") // one result, so its checks share the file's source
		if classic == slices.Contains(suite, s) {
			t.Errorf("%s: a run with no arguments takes the papers, and no classic", s.Input.Name)
		}
		if !slices.Contains(listed, BuiltIn{s.Input.Name, s.Title}) || !s.Input.BuiltIn || s.Source == "" {
			t.Errorf("%s must be listed, and have a source", s.Input.Name)
		}
		names := map[string]bool{}
		for _, c := range s.Checks {
			if c.Source == "" && !classic || c.Reason == "" && c.Expect != results.ExpectAgrees || names[c.Name] {
				t.Errorf("%s:%d needs a name of its own, a source, and a reason unless it is to agree", s.Input.Name, c.Line)
			}
			names[c.Name] = true
		}
	}
}

func TestWhatInitWritesLoads(t *testing.T) {
	for name, first := range map[string]string{"": "scenario.yaml", "shinde/tables": "tables.yaml", "shinde": "shinde"} {
		t.Chdir(t.TempDir())
		files, err := Files(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range files {
			write(t, f.Path, string(f.Content))
		}
		s := load(t, first)[0]
		_, schema, _ := strings.Cut(strings.Split(s.Input.Text, "\n")[0], "# yaml-language-server: $schema=")
		if info, err := os.Stat(path.Join(path.Dir(files[0].Path), schema)); err != nil || info.IsDir() || s.Input.BuiltIn {
			t.Errorf("%q: the schema %q: %v; built in: %v", name, schema, err, s.Input.BuiltIn)
		}
	}
	if _, err := Files("shind"); !strings.Contains(fmt.Sprint(err), `"shinde"?`) {
		t.Errorf("got %v", err)
	}
}

func schemaValidator(t *testing.T) func(text string) error {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	text, err := schemaJSON()
	must(err)
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	must(err)
	compiler := jsonschema.NewCompiler()
	must(compiler.AddResource(schemaFile, document))
	compiled, err := compiler.Compile(schemaFile)
	must(err)
	return func(text string) error {
		var value any
		// This reader follows libyaml, as most editors and Python do, and is stricter than ours.
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			return err
		}
		return compiled.Validate(value)
	}
}

func TestTheManualsScenariosAreStandardYAML(t *testing.T) {
	validate, block := schemaValidator(t), regexp.MustCompile("(?ms)^```yaml file=(\\S+)\n(.*?)^```$")
	pages, _ := filepath.Glob("../../docs/*.md") // the pattern is well formed
	seen := 0
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, found := range block.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r\n", "\n"), -1) {
			if !strings.Contains(found[2], "model:") {
				continue
			}
			seen++
			if err := validate(found[2]); err != nil {
				t.Errorf("%s, %s: %v", page, found[1], err)
			}
		}
	}
	if seen < 10 {
		t.Errorf("only %d scenarios were found", seen)
	}
}

func TestTheSchema(t *testing.T) {
	validate := schemaValidator(t)
	for _, s := range append(load(t, BuiltInNames()...), parse(t, starter, "")) {
		if err := validate(s.Input.Text); err != nil {
			t.Errorf("%s: %v", s.Input.Name, err)
		}
	}
	good := oneCheck("formula: gamma_approx, expect: any, parameters: {clock: instant}, " +
		"sweep: {lifetime.shape: {from: 1, to: 2, step: 1}}")
	if err := validate(good); err != nil {
		t.Error(err)
	}
	for _, word := range strings.Fields("title periodic-pm ratio availability formula gamma_approx any " +
		"clock instant lifetime.shape step") {
		if validate(strings.Replace(good, word, word+"x", 1)) == nil {
			t.Errorf("the schema accepts %sx", word)
		}
	}
	if validate(strings.Replace(good, "ratio", "crews", 1)) == nil {
		t.Error("the schema accepts another model's parameter")
	}
}

func TestStoredTextIsReadAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ text, table string }{
		{oneCheck(`expression: "period + period'"`), ""},
		{head + "  - quantity: availability\n    expression: |\n      period\n      • 1\n", ""},
		{oneCheck("table: t.csv"), "period (1e-3 h),value\n5,0.9\n"},
	} {
		stored := input(c.text, c.table)
		write(t, "s.yaml", c.text)
		write(t, "t.csv", c.table)
		if _, err := Load([]string{"s.yaml"}); err == nil {
			t.Errorf("as a new file it is taken:\n%s", c.text)
		}
		if _, err := Parse(stored); err != nil {
			t.Errorf("with its results it is refused: %v", err)
		}
	}
}
