package scenario

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/files/inputfile"
	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Load reads files, folders and built-in scenarios; with no arguments, the
// built-in suite. Its error lists the mistakes of all of them, one a line.
func Load(args []string) ([]*Scenario, error) {
	var l loader
	return l.load(l.find(args))
}

// Parse loads a scenario from what results.json holds of it. It touches no file.
func Parse(input results.Input) (*Scenario, error) {
	loaded, err := ParseAll([]results.Input{input})
	if err != nil {
		return nil, err
	}
	return loaded[0], nil
}

// ParseAll is [Parse] for the scenarios of one run, which share its limits.
func ParseAll(inputs []results.Input) ([]*Scenario, error) {
	sources := make([]source, len(inputs))
	for i, input := range inputs {
		if len(input.Text) > 3*maxFileBytes { // decoding can make three bytes of one
			return nil, place{file: input.Name}.errorf("%w", inputfile.TooLarge(maxFileBytes))
		}
		stored := input.Tables
		input.Tables = nil
		sources[i] = source{input.Name, input, func(name string) (string, []byte, error) {
			i := slices.IndexFunc(stored, func(t results.TableFile) bool { return t.Name == name })
			if i < 0 {
				return name, nil, errors.New("the results do not hold it")
			}
			return name, stored[i].Content, nil
		}}
	}
	l := loader{isStored: true}
	return l.load(sources)
}

// LoadParameters reads the model, the definitions and the parameters of one scenario, and leaves its checks aside.
// Unless warn is nil it is told of doubtful readings, also when the parameters are used later.
func LoadParameters(arg string, warn func(string)) (catalog.Parameters, error) {
	l := loader{tell: warn}
	sources := l.find([]string{arg})
	if len(sources) > 1 {
		return catalog.Parameters{}, fmt.Errorf("%s holds %d scenarios; name one, such as %s",
			words.Quote(arg), len(sources), words.Line(sources[0].label))
	}
	if len(sources) == 0 {
		return catalog.Parameters{}, l.err()
	}
	return l.parametersOf(sources[0])
}

// StoredParameters is [LoadParameters] for what results.json holds.
func StoredParameters(input results.Input) (catalog.Parameters, error) {
	return (&loader{isStored: true}).parametersOf(source{label: input.Name, input: input})
}

// ParseParameters is [LoadParameters] for a text. Messages give it the name.
func ParseParameters(name, text string) (catalog.Parameters, error) {
	if len(text) > maxFileBytes {
		return catalog.Parameters{}, place{file: name}.errorf("%w", inputfile.TooLarge(maxFileBytes))
	}
	return new(loader).parametersOf(source{label: name, input: results.Input{Name: name, Text: text}})
}

func (l *loader) parametersOf(s source) (catalog.Parameters, error) {
	d := l.readHead(s)
	if d != nil {
		l.settle(d)
	}
	if l.found > 0 {
		return catalog.Parameters{}, l.err()
	}
	return d.Parameters, nil
}

// A loader reads the scenarios of one run, which share its limits.
type loader struct {
	mistakes
	budget     *lang.Meter
	points     float64
	tableBytes int
	isStored   bool
	tell       func(warning string)
}

// load counts all points before it makes any, so that too many are refused at once.
func (l *loader) load(sources []source) ([]*Scenario, error) {
	var drafts []*draft
	for _, s := range sources {
		before := l.found
		d := l.readHead(s)
		if d == nil {
			continue
		}
		sound := l.found == before
		if l.readChecks(d); l.points > maxPoints {
			return nil, l.err()
		}
		if sound { // a parameter that could not be read would only be missed at every point
			drafts = append(drafts, d)
		}
	}
	scenarios := make([]*Scenario, len(drafts))
	for i, d := range drafts {
		for _, p := range d.plans {
			d.Checks = append(d.Checks, l.expand(p))
		}
		l.settle(d)
		scenarios[i] = new(d.Scenario)
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	return scenarios, nil
}

// count adds a check's points to the run's.
func (l *loader) count(p *plan) {
	l.points += p.size()
	if l.points > maxPoints {
		l.add(p.errorf("this check has %s points, which brings the run to %s; the limit is %d",
			words.Exact(p.size()), words.Exact(l.points), maxPoints))
	}
}
