package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// program builds mcvalidate beside the baseline, the first time that it is asked for.
func (c *baseline) program() (string, error) {
	path := filepath.Join(filepath.Dir(c.path), "mcvalidate")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if output, err := exec.Command("go", "build", "-o", path, "./cmd/mcvalidate").CombinedOutput(); err != nil {
		return "", fmt.Errorf("building mcvalidate: %w\n%s", err, output)
	}
	return path, nil
}

// processorTime runs a command on one core, and counts its start too.
func processorTime(command *exec.Cmd) ([]byte, timing, error) {
	command.Env = append(os.Environ(), "GOMAXPROCS=1")
	output, err := command.Output()
	if err != nil {
		return nil, timing{}, fmt.Errorf("%v: %w", command, err)
	}
	return output, timing{Seconds: (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()}, nil
}

// timeEstimate runs a command that prints an estimate as JSON.
func timeEstimate(command *exec.Cmd) (timing, error) {
	output, spent, err := processorTime(command)
	if err != nil {
		return timing{}, err
	}
	var t timing
	err = json.Unmarshal(output, &t)
	t.Seconds = spent.Seconds
	return t, err
}

func simulateCommand(program string, arguments ...string) *exec.Cmd {
	return exec.Command(program, append([]string{"simulate", "--format", "json"}, arguments...)...)
}

// fastest lets the runs take turns, and returns the best of each. A long run evens out its own noise,
// and gets one turn.
func fastest(rounds int, runs []func() (timing, error)) ([]timing, error) {
	const longSeconds = 3
	best := make([]timing, len(runs))
	for range rounds {
		for i, run := range runs {
			if best[i].Seconds > longSeconds {
				continue
			}
			t, err := run()
			if err != nil {
				return nil, err
			}
			best[i] = best[i].faster(t)
		}
	}
	return best, nil
}
