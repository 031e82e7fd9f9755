package results

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A run of version 0.1.0 wrote this file. It stays as it is, to show that format 1 still opens.
const format1 = "testdata/format-1.json"

func stored(t *testing.T) []byte {
	t.Helper()
	data, err := os.ReadFile(format1)
	if err != nil {
		t.Fatal(err)
	}
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
}

func TestFormat1OpensWhole(t *testing.T) {
	r, err := Read(format1)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := Encode(r); err != nil || !bytes.Equal(again, stored(t)) {
		t.Errorf("something was lost on the way in: %v\n%s", err, again)
	}
}

func TestAByteOrderMarkIsPassedOver(t *testing.T) {
	if _, err := Decode("r.json", append([]byte("\ufeff"), stored(t)...)); err != nil {
		t.Error(err)
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"":                                    "r.json is not a results file",
		"model: periodic-pm":                  "r.json is not a results file",
		`{"estimate": 1}`:                     "r.json is not a results file",
		`{"format": "csv", "version": "1"}`:   "r.json is not a results file",
		"{\n\"format\": 1,\n\"scenarios\": [": "r.json:3: the file is damaged or cut short",
		`{"format": 2, "version": "9.0.0", "scenarios": 7}`:                  `r.json has format 2, from version "9.0.0"`,
		`{"format": 1, "version": "0.1.0", "settings": {"confidence": 0.9}}`: "it has no scenarios",
	} {
		if _, err := Decode("r.json", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %s", content, err, want)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	for _, test := range []struct{ from, to, want string }{
		{`"confidence": 0.999`, `"confidence": 99.9`, "confidence is 99.9; it must be between 0 and 1"},
		{`"checks": [`, `"portrait": {"history": {"tracks": [{"times": [1]}]}}, "checks": [`,
			"track 1 must have a value for each"},
		{`"checks": [`, `"portrait": {"chain": {"transitions": [{"to": 1}]}}, "checks": [`,
			"transition 1 must join two of the states"},
		{`"seed": 1`, `"seed": -1`, `settings.seed cannot be "number -1"`},
		{`"verdict": "agrees"`, `"verdict": "agree"`, `verdict is "agree"; did you mean "agrees"?`},
		{`"against": "exact"`, `"against": "=1+1"`, `against is "=1+1"`},
		{`"worst_point": `, `"worst_point": 99`, "it must be from 0 to"},
		{`"points": [`, `"points": [], "other": [`, "it has no points"},
		{`"checks": [`, `"checks": [], "other": [`, "has no checks"},
		{`"period": 2`, `"ratio": 2`, "point 2: its parameters are not those of the first point"},
		{`"period": 2`, `"period": [2]`, "parameters must be an object of numbers and strings"},
		{`"relative": 0.01`, `"relative": -1`, "tolerance is -1"},
	} {
		damaged := bytes.Replace(stored(t), []byte(test.from), []byte(test.to), 1)
		if _, err := Decode("r.json", damaged); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s gives %v; want %s", test.to, err, test.want)
		}
	}
}

func TestReadNamesAFileThatItCannotTake(t *testing.T) {
	huge := filepath.Join(t.TempDir(), "huge.json")
	if _, err := Read(huge); err == nil || !strings.HasPrefix(err.Error(), "cannot read "+huge) {
		t.Errorf("a missing file gives %v", err)
	}
	if err := os.WriteFile(huge, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(huge, mostBytes+1); err != nil { // sparse, so it takes no room
		t.Fatal(err)
	}
	if _, err := Read(huge); err == nil || !strings.Contains(err.Error(), "larger than 1024 MiB") {
		t.Errorf("a huge file gives %v", err)
	}
}
