package scenario

import (
	_ "embed" // for the starter
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/scenarios"
)

// A BuiltIn is a scenario that ships with the program, under a name such as "braglia/ratio".
type BuiltIn struct{ Name, Title string }

// BuiltIns lists the built-in scenarios in the order of their names.
func BuiltIns() []BuiltIn {
	var l loader
	var all []BuiltIn
	for _, s := range l.builtIn(BuiltInNames()) {
		if d := l.readHead(s); d != nil {
			all = append(all, BuiltIn{s.input.Name, d.Title})
		}
	}
	return all
}

// BuiltInNames lists the names of [BuiltIns] without reading the scenarios.
func BuiltInNames() []string {
	names, _ := fs.Glob(scenarios.FS, "*/*.yaml") // the pattern is sound
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// suiteNames lists what a run with no arguments judges: the papers, and not the library of classics.
func suiteNames() []string {
	return slices.DeleteFunc(BuiltInNames(), func(name string) bool { return path.Dir(name) == "classics" })
}

// matchBuiltIn returns the scenario of that name, or those in the folder of that name.
func matchBuiltIn(typed string) ([]string, error) {
	names := BuiltInNames()
	var folders []string
	for _, name := range names {
		folders = append(folders, path.Dir(name))
	}
	folders, typed = slices.Compact(folders), strings.TrimSuffix(typed, "/")
	if i := words.Find(typed, names); i >= 0 {
		return names[i : i+1], nil
	}
	if i := words.Find(typed, folders); i >= 0 {
		return slices.DeleteFunc(names, func(name string) bool { return path.Dir(name) != folders[i] }), nil
	}
	if !strings.Contains(typed, "/") {
		names = folders
	}
	return nil, fmt.Errorf("%s is not a built-in scenario; %s", words.Quote(typed), words.Suggest(typed, names))
}

func (l *loader) builtIn(names []string) []source {
	var sources []source
	for _, name := range names {
		text, err := scenarios.FS.ReadFile(name + ".yaml")
		l.add(err)
		input := results.Input{Name: name, BuiltIn: true, Text: string(text)}
		sources = append(sources, source{name, input, func(table string) (string, []byte, error) {
			table = path.Join(path.Dir(name), table)
			content, err := scenarios.FS.ReadFile(table)
			return table, content, err
		}})
	}
	return sources
}

// A File is one that init writes. Its path is relative, with forward slashes.
type File struct {
	Path    string
	Content []byte
}

//go:embed starter.yaml
var starter string

const schemaFile = "scenario.schema.json"

// Files returns a scenario to edit, with its tables and the schema: the starter
// for "", a built-in scenario, or a built-in folder as a folder. The scenarios come first.
func Files(name string) ([]File, error) {
	inputs, folder, err := inputsToCopy(name)
	if err != nil {
		return nil, err
	}
	var files, tables []File
	for _, input := range inputs {
		text := "# yaml-language-server: $schema=" + schemaFile + "\n" + input.Text
		files = append(files, File{path.Join(folder, path.Base(input.Name)+".yaml"), []byte(text)})
		for _, t := range input.Tables {
			file := File{path.Join(folder, t.Name), t.Content}
			if !slices.ContainsFunc(tables, func(f File) bool { return f.Path == file.Path }) {
				tables = append(tables, file)
			}
		}
	}
	schema, err := schemaJSON()
	return slices.Concat(files, tables, []File{{path.Join(folder, schemaFile), schema}}), err
}

func inputsToCopy(name string) (inputs []results.Input, folder string, err error) {
	if name == "" {
		return []results.Input{{Name: "scenario", Text: starter}}, "", nil
	}
	names, err := matchBuiltIn(name)
	if err != nil {
		return nil, "", err
	}
	if words.Find(name, names) < 0 {
		folder = path.Dir(names[0])
	}
	var l loader
	loaded, err := l.load(l.builtIn(names))
	for _, s := range loaded {
		inputs = append(inputs, s.Input)
	}
	return inputs, folder, err
}
