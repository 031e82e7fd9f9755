package scenario

import (
	"fmt"
	"strings"
	"testing"
)

func wantMistake(t *testing.T, text, table, want string) {
	t.Helper()
	if _, err := Parse(input(text, table)); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v\nwant %s\nfor %.600s", err, want, strings.TrimPrefix(text, head))
	}
}

func TestMistakesInAFile(t *testing.T) {
	for _, c := range [][3]string{
		{"0.6", "-0.6", "s.yaml:5: ratio is -0.6; it must be above 0"},
		{"0.6", "", "s.yaml:5: ratio is empty"},
		{"0.6", "[1, 2]", "s.yaml:5: ratio is a list; it must be a single value, " +
			"and several values go under a check's sweep"},
		{"0.6", "1,000", "could mean 1.000 or 1000"},
		{"0.6", ".nan", "s.yaml:5: ratio is \".nan\"; it must be a number"},
		{"0.6", "0.6\n  Ratio: 1", "s.yaml:6: ratio is given twice, here and on line 5"},
		{"0.6", "*a", `s.yaml:5: "*a" is an alias`},
		{"0.6", "!!binary 0.6", "YAML tag"},
		{"ratio", "ratoi", `s.yaml:5: "ratoi" is not a parameter of periodic-pm; did you mean "ratio"?`},
		{"ratio:", "ratio.shape:", "ratio is no law"},
		{"  ratio", "\tratio", "s.yaml:5: this line is indented with a tab"},
		{"ratio: ", "ratio = ", "write key: value"},
		{"  period", "period", "a parameter goes under parameters"},
		{"  period: 1.6\n", "", "s.yaml:10: period is missing"},
		{"shape=3", "shape=-3", "s.yaml:4: lifetime.shape is -3; it must be above 0"},
		{"gamma(shape=3, scale=3)", "Gamma(3, 3)", "s.yaml:4: lifetime is \"Gamma(3, 3)\"; its arguments must be named"},
		{"gamma(shape=3, scale=3)", "{shape: 3}", "such as 0.6 or gamma("},
		{"periodic-pm", "periodic", `s.yaml:2: "periodic" is not a model; did you mean "periodic-pm"?`},
		{"model: periodic-pm\n", "", "model is missing"},
		{"Pump", "Pump: a study", "s.yaml:1: \"title: Pump: a study\" is not valid YAML"},
		{"title: Pump", "define: {a: b + 1, b: ratoi}", `s.yaml:1: b is "ratoi"; "ratoi" is not a parameter`},
		{"title: Pump", "define: {ratio: 1}", "ratio is already a parameter"},
		{"title: Pump", "define: {a: [1]}", "s.yaml:1: a is a list"},
		{"title", "titel", `did you mean "title"?`},
		{"title", "expect", "belongs to one of the checks"},
		{"checks:\n", "---\nchecks:\n", "a second YAML document"},
		{"  - {", "  {", `each check starts with "- "`},
		{"  - {quantity: availability, name: a}", "", "s.yaml:10: checks is missing or empty"},
		{"quantity: availability, ", "", "s.yaml:11: the check has no quantity"},
		{"availability", "avalability", `did you mean "availability"?`},
	} {
		wantMistake(t, strings.Replace(oneCheck("name: a"), c[0], c[1], 1), "", c[2])
	}
	wantMistake(t, "# nothing\n", "", "s.yaml: the file is empty")
	wantMistake(t, "- a\n", "", "the file holds a list")
}

func TestMistakesInACheck(t *testing.T) {
	for keys, want := range map[string]string{
		"tolernace: 1%":                                           `did you mean "tolerance"?`,
		"name: one, two or three":                                 "a text with a comma needs quotes",
		"tolerance: 0":                                            "it must be above 0",
		"tolerance: 5":                                            "did you mean 5%?",
		"tolerance: [1%, 2%]":                                     "one relative tolerance and one absolute",
		"tolerance: []":                                           "tolerance is a list",
		"max_replications: 0":                                     "from 1 to",
		"expect: differ":                                          `did you mean "differs"?`,
		"formula: gamma":                                          `did you mean "gamma_approx"?`,
		"value: 1, printed: 1":                                    "both value and printed",
		"value: none":                                             "it must be a number",
		"printed: ":                                               "printed is empty",
		"expression: 1 - pm_tim":                                  `did you mean "pm_time"?`,
		"expression: clock":                                       "not a parameter with a number",
		"optimum: period, expression: period":                     "cannot use period",
		"optimum: period, between: [2, 1]":                        "the smaller end comes first",
		"optimum: period, between: 2":                             "a list of two numbers",
		"optimum: period, between: [1, x]":                        "it must be a number",
		"optimum: period, between: [-1, 2]":                       "s.yaml:11: at an end of between, period is -1",
		"between: [1, 2]":                                         "the check claims none",
		"optimum: max_failures":                                   "continuous",
		"optimum: period, sweep: {period: 1}":                     "cannot also vary",
		"optimum: lifetime.mu":                                    "not an argument of gamma",
		"sweep: {period: []}":                                     "empty list",
		"sweep: {period: [0,5, 0,6]}":                             `"0,5" in this list could be one number or two`,
		"sweep: {period: [1,05]}":                                 "one number or two",
		"sweep: {period: {from: 1, to: 2}}":                       "either step or points",
		"sweep: {period: {from: 1, too: 2}}":                      `did you mean "to"?`,
		"sweep: {period: {from: 2, to: 1, step: 1}}":              "it must lead from 2 to 1",
		"sweep: {period: {from: 1, to: 2, step: 0}}":              "it must lead from 1 to 2",
		"sweep: {period: {from: 1, to: 2, points: 1}}":            "2 or more",
		"sweep: {period: {from: 0, to: 2, points: 3, log: true}}": "both ends above 0",
		"sweep: {max_failures: {from: 1, to: 2, points: 3}}":      "whole number",
		"formula: gamma_approx, parameters: {lifetime: 3}":        "s.yaml:11: lifetime is 3; gamma_approx needs",
		"value: 1, against: exact, parameters: {repair_time: exponential(mean=1)}":  `no formula "exact"`,
		"value: 1, optimum: period, parameters: {repair_time: exponential(mean=1)}": "needs between: [A, B]",
		"table: other.csv": "the results do not hold it",
		"optimum: lifetime.scale, expression: lifetime.scale": "cannot use lifetime.scale",
	} {
		wantMistake(t, oneCheck(keys), "", want)
	}
	wantMistake(t, head+"  - quantity: failures\n    sweep:\n      ratio:\n        - 1\n        - 0\n", "",
		"s.yaml:15: ratio is 0")
	wantMistake(t, "model: minimal-repair\nchecks: [{quantity: count_probability, optimum: period}]", "",
		"has no best value")
}

func TestWhatIsNoTableOfClaimsIsNotShown(t *testing.T) {
	for _, table := range []string{
		"value\nsecret\n",
		"period,value\nsecret,secret\n",
		"secret,value\nsecret,secret\n",
		"name,value\nport,8080\nlimit,5\nword,secret\n",
		"secret,other\n1,secret\n",
	} {
		_, err := Parse(input(oneCheck("table: t.csv"), table))
		if err == nil || !strings.HasPrefix(err.Error(), "t.csv:") || strings.Contains(err.Error(), "secret") {
			t.Errorf("for %q the error is %v", table, err)
		}
	}
}

func TestMistakesInATable(t *testing.T) {
	for table, want := range map[string]string{
		"period,availability\n1,0.5\n":  "t.csv:1: no column is named value or printed",
		"perod,value\n1,0.5\n":          `t.csv:1: "perod" is not a parameter of periodic-pm; did you mean "period"?`,
		"period,value,printed\n1,1,1\n": "two columns give the claim",
		",value\n1.5,1\n":               "column 1 has no name",
		"period,value\n1,0.5\n-2,0.5\n": "t.csv:3: period is -2; it must be above 0",
		"period,value\n1,0.5\n2,high\n": `t.csv:3: value is "high"`,
		"period,value\n1,0.5\n2,\n":     "t.csv:3: value is empty",
		"period,value\n1,0.5\n,0.5\n":   "t.csv:3: period is empty",
		"period;value\n1,500;1\n":       "could mean",
		"ratio,value\n1,0.5\n":          "ratio is in both the table and the sweep",
	} {
		wantMistake(t, oneCheck("table: t.csv, sweep: {ratio: [1]}"), table, want)
	}
}

func TestLimits(t *testing.T) {
	bomb := "a0: &a0 [x, x]\n"
	for i := range 60 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	const wide = "{from: 1, to: 600, step: 1}"
	const large = "  - {quantity: failures, sweep: {period: " + wide + ", ratio: " + wide + "}}\n"
	for text, want := range map[string]string{
		strings.Repeat("a: 1\n", 1e4):           "limit of 1000 keys",
		strings.Repeat("---\na\n", 1e4):         "s.yaml:5: a second YAML document",
		strings.Repeat("<", 1e4):                "< in a row",
		bomb:                                    "aliases written out",
		"a: &a [*a]":                            "no anchor of that name is complete",
		strings.Repeat("[", 1e4):                "limit of 16 levels",
		strings.Repeat("{a: ", 1e4):             "limit of 16 levels",
		strings.Repeat("- ", 1e4) + "a":         "limit of 16 levels",
		strings.Repeat("&a ", 1e4) + "a":        "limit of 16 levels",
		strings.Repeat("a", 1e3) + ": 1":        "limit of 100 bytes",
		"[" + strings.Repeat("1,", maxTokens/2): "limit of 100000 keys",
		strings.Repeat("#", 4*maxFileBytes):     "limit of 1 MiB",
		head + large + large: "s.yaml:12: this check has 360000 points, which brings the run to 720000; " +
			"the limit is 500000",
		oneCheck("sweep: {period: {from: 1, to: 1e300, step: 1e-300}}"):    "the limit is 500000",
		oneCheck("parameters: {period: " + strings.Repeat("1", 201) + "}"): "limit of 200 bytes",
	} {
		wantMistake(t, text, "", want)
	}
}

func TestEachMistakeIsReportedOnceAndInOrder(t *testing.T) {
	text := strings.Replace(head, "0.6", "-1", 1) +
		"  - quantity: failures\n  - quantity: failure\n  - quantity: availability\n"
	_, err := Parse(input(text, ""))
	lines := strings.Split(fmt.Sprint(err), "\n")
	if len(lines) != 2 || !strings.HasPrefix(lines[0], "s.yaml:5:") || !strings.HasPrefix(lines[1], "s.yaml:12:") {
		t.Errorf("got %v", err)
	}
	_, err = Parse(input(head+strings.Repeat("  - quantity: x\n", 100), ""))
	lines = strings.Split(fmt.Sprint(err), "\n")
	if len(lines) != mostMistakes+1 || !strings.Contains(lines[mostMistakes], "more mistakes") {
		t.Errorf("got %v", err)
	}
}
