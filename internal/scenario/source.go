package scenario

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/files/inputfile"
	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A source is a scenario's text, and the way to its tables.
type source struct {
	label string // what messages call it
	input results.Input
	table func(name string) (label string, content []byte, err error)
}

// find turns arguments into sources, each once. A path on disk comes before a built-in name.
func (l *loader) find(args []string) []source {
	if len(args) == 0 {
		return l.builtIn(suiteNames())
	}
	var all []source
	for _, arg := range args {
		all = append(all, l.findOne(arg)...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(s source) bool {
		repeated := seen[s.label]
		seen[s.label] = true
		return repeated
	})
}

func (l *loader) findOne(arg string) []source {
	info, err := os.Stat(arg)
	names, unknown := matchBuiltIn(arg)
	switch {
	case err == nil && !info.IsDir():
		return l.onDisk([]string{filepath.Clean(arg)})
	case err == nil:
		paths, err := scenariosIn(arg)
		if len(paths) == 0 && unknown == nil { // such as a folder of results that is named after a paper
			return l.builtIn(names)
		}
		l.add(err)
		return l.onDisk(paths)
	case unknown == nil:
		return l.builtIn(names)
	case errors.Is(err, fs.ErrNotExist) && filepath.Ext(arg) == "":
		l.add(place{file: arg}.errorf("there is no such file or folder, and %w", unknown))
	default:
		l.add(place{file: arg}.errorf("%w", inputfile.WithoutPath(err)))
	}
	return nil
}

// scenariosIn lists a folder's YAML files in order, less hidden files and folders.
func scenariosIn(folder string) ([]string, error) {
	var paths []string
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path, extension := filepath.Join(folder, name), strings.ToLower(filepath.Ext(name))
		switch {
		case err != nil:
			return place{file: path}.errorf("%w", inputfile.WithoutPath(err))
		case name != "." && strings.HasPrefix(entry.Name(), "."):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case !entry.IsDir() && (extension == ".yaml" || extension == ".yml"):
			if err := inputfile.CheckRegular(path); err != nil {
				return place{file: path}.errorf("%w", err)
			}
			paths = append(paths, path)
			if len(paths) > maxFiles {
				return place{file: folder}.errorf("the folder holds more than the limit of %d scenarios", maxFiles)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, place{file: folder}.errorf("the folder holds no .yaml or .yml file")
	}
	return paths, nil
}

func (l *loader) onDisk(paths []string) []source {
	var sources []source
	for _, path := range paths {
		content, err := inputfile.ReadStream(path, maxFileBytes)
		var text string
		if err == nil {
			text, err = table.DecodeText(content)
		}
		if err != nil {
			l.add(place{file: path}.errorf("%w", err))
			continue
		}
		input := results.Input{Name: strings.ToValidUTF8(filepath.Base(path), "?"), Text: text}
		sources = append(sources, source{path, input, func(name string) (string, []byte, error) {
			return tableBeside(path, name)
		}})
	}
	return sources
}

func tableBeside(scenario, name string) (path string, content []byte, err error) {
	path = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(scenario), path)
	}
	content, err = inputfile.Read(path, maxTableBytes)
	if err != nil {
		err = fmt.Errorf("%s: %w", words.Quote(path), err)
	}
	return path, content, err
}
