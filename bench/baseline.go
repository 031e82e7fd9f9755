package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed baseline/baseline.c
var baselineSource []byte

// baseline is the compiled C program.
type baseline struct{ path string }

func compileBaseline() (*baseline, error) {
	folder, err := os.MkdirTemp("", "mcvalidate-bench")
	if err != nil {
		return nil, err
	}
	c := &baseline{filepath.Join(folder, "baseline")}
	compile := exec.Command(cmp.Or(os.Getenv("CC"), "cc"), "-O3", "-march=native", "-o", c.path, "-x", "c", "-", "-lm")
	compile.Stdin = bytes.NewReader(baselineSource)
	if output, err := compile.CombinedOutput(); err != nil {
		c.remove()
		return nil, fmt.Errorf("compiling the baseline: %w\n%s", err, output)
	}
	return c, nil
}

func (c *baseline) remove() { _ = os.RemoveAll(filepath.Dir(c.path)) }

// A timing is one run of a workload.
type timing struct {
	Estimate float64 `json:"estimate"`
	StdError float64 `json:"std_error"`
	Seconds  float64 `json:"seconds"`
}

func (t timing) efficiency() float64 { return 1 / (t.StdError * t.StdError * t.Seconds) }

// faster returns the quicker of two runs. The zero timing is no run.
func (t timing) faster(other timing) timing {
	if t.Seconds == 0 || other.Seconds < t.Seconds {
		return other
	}
	return t
}

func (c *baseline) run(workload string, replications int64) (t timing, err error) {
	output, err := exec.Command(c.path, workload, fmt.Sprint(replications)).Output()
	if err != nil {
		return t, fmt.Errorf("baseline %s: %w", workload, err)
	}
	return t, json.Unmarshal(output, &t)
}
