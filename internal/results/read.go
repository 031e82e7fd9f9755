package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/mcvalidate/mcvalidate/compare"
	"github.com/mcvalidate/mcvalidate/internal/words"
	"github.com/mcvalidate/mcvalidate/sim"
)

// Limits on a results file, far above what a run writes. They bound the memory
// and time that a stranger's file can take.
const (
	mostBytes          = 1 << 30
	mostObjects        = 5_000_000
	mostParameters     = 64  // in one list
	mostParameterNames = 256 // in the file
)

// Read loads a results file. What it returns is safe to render, but may not be
// true: that is for verify to say.
func Read(path string) (*Results, error) {
	data, err := readLimited(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", words.Line(path), err)
	}
	return Decode(words.Line(path), data)
}

func readLimited(path string) ([]byte, error) {
	errSize := fmt.Errorf("it is larger than %d MiB", mostBytes>>20)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > mostBytes {
		return nil, errSize
	}
	data, err := io.ReadAll(io.LimitReader(file, mostBytes+1))
	if len(data) > mostBytes {
		return nil, errSize
	}
	return data, err
}

// Decode is [Read] for a file's content. The name is for its errors.
func Decode(name string, data []byte) (*Results, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if err := checkFormat(name, data); err != nil {
		return nil, err
	}
	var r Results
	err := json.Unmarshal(data, &r)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be %s", words.Line(mismatch.Field), words.Quote(mismatch.Value))
	}
	if err == nil {
		err = r.Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	return &r, nil
}

// checkFormat comes first, because another format may give any key another shape.
func checkFormat(name string, data []byte) error {
	errForeign := fmt.Errorf("%s is not a results file; give the results.json that mcvalidate run wrote", name)
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return errForeign
	}
	var head struct {
		Format  int    `json:"format"`
		Version string `json:"version"`
	}
	err := json.Unmarshal(data, &head)
	switch syntax, broken := errors.AsType[*json.SyntaxError](err); {
	case broken:
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return fmt.Errorf("%s:%d: the file is damaged or cut short: %w", name, line, err)
	case err != nil || head.Format < 1 || head.Version == "":
		return errForeign
	case head.Format > Format:
		return fmt.Errorf("%s has format %d, from version %s; mcvalidate %s reads format %d, so install a newer one",
			name, head.Format, words.Quote(head.Version), Version, Format)
	case bytes.Count(data, []byte("{")) > mostObjects:
		return fmt.Errorf("%s holds more than %d objects, which no run writes", name, mostObjects)
	}
	return nil
}

// Validate says why results from a stranger are not safe to render, if so.
func (r *Results) Validate() error {
	if err := r.Settings.validate(); err != nil {
		return fmt.Errorf("settings: %w", err)
	}
	if len(r.Scenarios) == 0 {
		return errors.New("it has no scenarios")
	}
	names := map[string]bool{}
	for _, s := range r.Scenarios {
		if len(s.Checks) == 0 {
			return fmt.Errorf("scenario %s has no checks", words.Quote(s.Input.Name))
		}
		if s.Portrait != nil {
			if err := s.Portrait.validate(); err != nil {
				return fmt.Errorf("scenario %s, portrait: %w", words.Quote(s.Input.Name), err)
			}
		}
		for _, c := range s.Checks {
			if err := c.validate(); err != nil {
				return fmt.Errorf("scenario %s, check %s: %w", words.Quote(s.Input.Name), words.Quote(c.Name), err)
			}
			for _, p := range slices.Concat(c.Parameters, c.Points[0].Parameters) {
				names[p.Name] = true
			}
		}
	}
	if len(names) > mostParameterNames {
		return fmt.Errorf("it names %d parameters; the models have fewer than %d", len(names), mostParameterNames)
	}
	return nil
}

func (s Settings) validate() error {
	switch {
	case s.Confidence <= 0 || s.Confidence >= 1:
		return fmt.Errorf("confidence is %g; it must be between 0 and 1", s.Confidence)
	case s.MaxReplications < 0:
		return fmt.Errorf("max_replications is %d; it must be above 0", s.MaxReplications)
	case s.Method != "":
		if err := oneOf("method", s.Method, sim.Auto, sim.Plain); err != nil {
			return err
		}
	}
	return validateTolerance(s.Tolerance)
}

func (c *Check) validate() error {
	for _, err := range []error{
		oneOf("the claim's kind", c.Claim.Kind, FormulaClaim, ExpressionClaim, ValueClaim, PrintedClaim, TableClaim),
		oneOf("against", c.Against, Simulation, ExactFormula),
		oneOf("expect", c.Expect, ExpectAgrees, ExpectDiffers, ExpectAny),
		oneOf("outcome", c.Outcome, AsExpected, Unexpected, Unsettled),
		validateVerdict(c.Verdict),
		validateTolerance(c.Tolerance),
	} {
		if err != nil {
			return err
		}
	}
	if len(c.Points) == 0 {
		return errors.New("it has no points")
	}
	if len(c.Parameters)+len(c.Points[0].Parameters) > mostParameters {
		return fmt.Errorf("it has more than %d parameters", mostParameters)
	}
	for _, summary := range []*ErrorSummary{c.Errors, c.ArgumentErrors} {
		if summary != nil && (summary.WorstPoint < 0 || summary.WorstPoint >= len(c.Points)) {
			return fmt.Errorf("worst_point is %d; it must be from 0 to %d", summary.WorstPoint, len(c.Points)-1)
		}
	}
	for i := range c.Points {
		if err := c.Points[i].validate(c.Points[0].Parameters); err != nil {
			return fmt.Errorf("point %d: %w", i+1, err)
		}
	}
	return nil
}

func (p *Point) validate(first Parameters) error {
	if !slices.EqualFunc(p.Parameters, first, func(a, b Parameter) bool { return a.Name == b.Name }) {
		return errors.New("its parameters are not those of the first point")
	}
	if p.Infinite < -1 || p.Infinite > 1 {
		return fmt.Errorf("infinite is %d; it must be 1 or -1", p.Infinite)
	}
	return cmp.Or(oneOf("against", cmp.Or(p.Against, Simulation), Simulation, ExactFormula), validateVerdict(p.Verdict))
}

func validateVerdict(v compare.Verdict) error {
	return oneOf("verdict", v, compare.Agrees, compare.Differs, compare.Inconclusive)
}

func validateTolerance(t compare.Tolerance) error {
	if least := min(t.Relative, t.Absolute); least < 0 {
		return fmt.Errorf("tolerance is %g; it must be 0 or more", least)
	}
	return nil
}

func oneOf[T ~string](key string, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s is %s; %s", key, words.Quote(string(value)), words.Suggest(string(value), allowed))
}
