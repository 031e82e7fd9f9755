package cli

import (
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/study/checkpoint"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const taskName = "task"

// newTaskCommand is what the batch script runs. It is hidden and may change,
// since the script runs a copy of the program that wrote it.
func newTaskCommand() *cobra.Command {
	return &cobra.Command{Use: taskName + " DIR TASKS NUMBER CORES", Hidden: true, Args: cobra.ExactArgs(4), RunE: runTask}
}

func runTask(cmd *cobra.Command, args []string) (err error) {
	c := runCommand{resume: true, display: display{format: textFormat}, started: time.Now()}
	if c.shard, err = parseShard(args[2] + "/" + args[1]); err != nil {
		return fmt.Errorf("the task is %s: %w", words.Quote(args[2]+"/"+args[1]), err)
	}
	if c.workers, err = parseWorkers(args[3]); err != nil {
		return fmt.Errorf("the task has %s cores: %w", words.Quote(args[3]), err)
	}
	runtime.GOMAXPROCS(c.workers) // a cluster may not enforce what it allots
	c.out = checkpoint.TaskFolder(args[0], c.shard)
	folder, err := checkpoint.Lock(c.out, teller(cmd))
	if err != nil {
		return err
	}
	defer folder.Unlock()
	run, err := folder.ResumeTask(cmd.Context(), args[0], c.shard)
	if err != nil {
		return err
	}
	announceResume(cmd, run)
	if err := c.work(cmd, run); err != nil {
		return err
	}
	return c.announceShard(cmd, run)
}
