package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
)

// benchChains times whole eval commands on published Markov models. PRISM 4.10's times were taken in the same
// way, as processor time with the program's start, over that of the baseline's k-out-of-m workload.
func benchChains(out io.Writer, c *baseline, rounds int) error {
	program, err := c.program()
	if err != nil {
		return err
	}
	tasks := []struct {
		model, quantity, parameter string
		value                      float64
		prism                      string
	}{
		{"cluster", "below_premium", "N=128", 0.0020621089, "2.5×"},
		{"cluster", "ever_below_minimum", "N=16", 0.001040951489, "3.6×"},
		{"tandem", "customers", "capacity=255", 255.82809698, ""},
	}
	runs := []func() (timing, error){func() (timing, error) { return c.run("k-out-of-m", 4e7) }}
	for _, task := range tasks {
		runs = append(runs, func() (timing, error) {
			file := filepath.Join("tools", "bench", "chains", task.model+".yaml")
			eval := exec.Command(program, "eval", "--scenario", file, task.quantity, task.parameter, "--format", "json")
			return timeExact(eval, task.value)
		})
	}
	best, err := fastest(rounds, runs)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "exact value, one core: time over C's\tC seconds\tmcvalidate\tPRISM")
	for i, task := range tasks {
		fmt.Fprintf(out, "%s %s %s\t%.2f\t%.2f×\t%s\n", task.model, task.quantity, task.parameter,
			best[0].Seconds, best[i+1].Seconds/best[0].Seconds, task.prism)
	}
	return nil
}

// timeExact counts speed only with the right answer, and a bound as tight as the published digits.
func timeExact(eval *exec.Cmd, want float64) (timing, error) {
	const publishedError = 1e-8
	var got struct {
		Value float64 `json:"value"`
		Bound float64 `json:"error_bound"`
	}
	output, t, err := processorTime(eval)
	if err == nil {
		err = json.Unmarshal(output, &got)
	}
	if err == nil && !(max(math.Abs(got.Value-want), got.Bound) <= publishedError*want) {
		err = fmt.Errorf("%v gave %v ± %v, not %v", eval, got.Value, got.Bound, want)
	}
	return t, err
}
