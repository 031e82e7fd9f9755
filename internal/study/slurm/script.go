// Package slurm runs a job array through Slurm's own commands. It needs no
// accounting and keeps no state: an array is known by its working folder.
package slurm

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// An Array is a number of tasks that run one command.
type Array struct {
	// Folder is shared with the nodes, and is this array's alone. Its path is absolute and has no links.
	Folder string
	Tasks  int
	// Command gets two more arguments: the task's number, from 1, and its cores.
	Command []string
	// Options are sbatch's, each from [ParseOption].
	Options []string
}

var optionName = regexp.MustCompile(`^[a-z][a-z-]+$`)

// ParseOption reads one of sbatch's long options, with or without its dashes.
// Its error is the broken rule.
func ParseOption(text string) (string, error) {
	option := strings.TrimPrefix(text, "--")
	name, _, _ := strings.Cut(option, "=")
	if !optionName.MatchString(name) || strings.ContainsFunc(option, unicode.IsControl) {
		return "", errors.New("it must be one long option of sbatch, on one line, such as partition=short or exclusive")
	}
	for _, ours := range []string{
		"array", "chdir", "clusters", "error", "open-mode", "output", "test-only", "wait", "wrap",
	} {
		if strings.HasPrefix(ours, name) { // sbatch takes abbreviations
			return "", fmt.Errorf("with --%s changed, mcvalidate could not follow its tasks", ours)
		}
	}
	return "--" + option, nil
}

// CheckFolder returns the rule that a path breaks, if Slurm could not keep logs there.
func CheckFolder(path string) error {
	if strings.ContainsFunc(path, unicode.IsControl) || strings.Contains(path, `\`) {
		return errors.New("a path for Slurm must hold no backslash, line break or other control character")
	}
	return nil
}

// ownOptions are those by which we follow the tasks.
func (a *Array) ownOptions(tasks string) []string {
	log := strings.ReplaceAll(a.Folder, "%", "%%") + "/" + logName("%a")
	return []string{"--array=" + tasks, "--chdir=" + a.Folder, "--output=" + log, "--open-mode=append"}
}

// Script returns the batch script. Of two like options the later counts, so the user's override the first few.
func (a *Array) Script() string {
	var script strings.Builder
	script.WriteString("#!/bin/sh\n")
	defaults := []string{"--job-name=mcvalidate", "--nodes=1", "--ntasks=1", "--no-requeue"}
	for _, option := range slices.Concat(defaults, a.Options, a.ownOptions(fmt.Sprint("1-", a.Tasks))) {
		if name, value, found := strings.Cut(option, "="); found {
			option = name + "=" + quoteDirective(value)
		}
		fmt.Fprintln(&script, "#SBATCH", option)
	}
	script.WriteString("exec")
	for _, word := range a.Command {
		script.WriteString(" " + quoteShell(word))
	}
	script.WriteString(` "$SLURM_ARRAY_TASK_ID" "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"` + "\n")
	return script.String()
}

func logName(task string) string { return "task-" + task + ".log" }

var plainWord = regexp.MustCompile(`^[\w./:,%@+-]+$`)

func quoteShell(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return words.ShellWord(word)
}

// quoteDirective is for sbatch's own reader, which expands nothing and takes a backslash as an escape.
func quoteDirective(value string) string {
	if plainWord.MatchString(value) {
		return value
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
}
