// Package cli is the command line. Results go to stdout, and progress and
// diagnostics to stderr.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

// An exitCode is an error that has already been reported.
type exitCode int

const (
	exitUnexpected   exitCode = 1
	exitBadInput     exitCode = 2
	exitInconclusive exitCode = 3
	exitInterrupted  exitCode = 130
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// Main runs the program, and returns its exit code.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once

	root := newRoot()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	code, reported := errors.AsType[exitCode](err)
	switch {
	case err == nil || reported:
		return int(code)
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "mcvalidate: interrupted")
		return int(exitInterrupted)
	}
	fmt.Fprintln(stderr, "mcvalidate:", err)
	return int(exitBadInput)
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "mcvalidate",
		Short: "Check reliability and maintenance formulas against Monte Carlo simulation",
		Long: `mcvalidate says whether a formula is right for a system, and if not, by how much.

Start with "mcvalidate run", which judges five papers, or with "mcvalidate init",
which writes a scenario for a formula of your own.

Exit codes: 0 as expected, 1 against expectation, 2 bad input, 3 inconclusive, 130 interrupted.`,
		Version:       fmt.Sprintf("%s (engine %d)", results.Version, study.Engine),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(
		newRunCommand(),
		newEvalCommand(),
		newSimulateCommand(),
		newOptimizeCommand(),
		newFitCommand(),
		newListCommand(),
		newInitCommand(),
		newReportCommand(),
		newVerifyCommand(),
		newMergeCommand(),
		newTaskCommand(),
	)
	return root
}

// interruptibly returns as soon as the user interrupts work that cannot itself be stopped.
func interruptibly[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
