package main

import (
	"bytes"
	"cmp"
	_ "embed"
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
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
	Events   float64 `json:"events"`
	Seconds  float64 `json:"-"`
}

// faster returns the quicker of two runs. The zero timing is no run.
func (t timing) faster(other timing) timing {
	if t.Seconds == 0 || other.Seconds < t.Seconds {
		return other
	}
	return t
}

func (c *baseline) run(workload string, replications int64) (timing, error) {
	return timeEstimate(exec.Command(c.path, workload, fmt.Sprint(replications)))
}
