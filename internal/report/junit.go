package report

import (
	"encoding/xml"

	"github.com/mcvalidate/mcvalidate/internal/results"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitRun struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// junit has a test for each check. An inconclusive one is an error rather than
// a skip, which most CI systems would show as a pass.
func (v view) junit() ([]byte, error) {
	run := junitRun{junitCounts: junitCounts{Name: "mcvalidate"}}
	for _, s := range v.scenarios {
		suite := junitSuite{junitCounts: junitCounts{Name: clip(s.Input.Name)}}
		for _, c := range s.checks {
			test := junitCase{Name: c.name(), Class: suite.Name}
			problem := &junitProblem{string(c.Verdict), c.finding(), c.finding() + " " + c.advice()}
			switch c.Outcome {
			case results.Unexpected:
				test.Failure = problem
			case results.Unsettled:
				test.Error = problem
			default:
				test.Output = c.finding()
			}
			suite.add(c.Outcome)
			run.add(c.Outcome)
			suite.Cases = append(suite.Cases, test)
		}
		run.Suites = append(run.Suites, suite)
	}
	body, err := xml.MarshalIndent(run, "", " ")
	return []byte(xml.Header + string(body) + "\n"), err
}

func (n *junitCounts) add(outcome results.Outcome) {
	n.Tests++
	switch outcome {
	case results.Unexpected:
		n.Failures++
	case results.Unsettled:
		n.Errors++
	}
}
