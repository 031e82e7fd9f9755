package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/study/checkpoint"
	"github.com/mcvalidate/mcvalidate/internal/study/slurm"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const (
	programName = "mcvalidate"
	scriptName  = "job.sh"
	queuePause  = 500 * time.Millisecond
)

type slurmFlags struct {
	tasks, tries int
	options      []string
	printScript  bool
}

func (f *slurmFlags) addTo(cmd *cobra.Command) {
	addFlag(cmd, &f.tasks, countUpTo(study.MostShards), "slurm", "N", "",
		"submit the run to Slurm as an array of N tasks, wait, and merge")
	addFlag(cmd, &f.tries, countUpTo(1000), "tries", "N", "3", "how often a Slurm task may be submitted")
	addFlag(cmd, &f.options, func(text string) ([]string, error) {
		option, err := slurm.ParseOption(text)
		return append(f.options, option), err
	}, "sbatch", "OPTION", "",
		"an option for sbatch, such as partition=short, account=lab or time=2:00:00; may be repeated")
	cmd.Flags().BoolVar(&f.printScript, "print-script", false,
		"prepare --out for Slurm and print the batch script, but submit nothing")
}

func countUpTo(most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := words.ParseCount(text)
		if err != nil || n < 1 || n > int64(most) {
			return 0, fmt.Errorf("it must be a whole number from 1 to %d", most)
		}
		return int(n), nil
	}
}

func (c *runCommand) checkSlurmFlags(cmd *cobra.Command) error {
	if c.slurm.tasks == 0 {
		for _, name := range []string{"sbatch", "tries", "print-script"} {
			if cmd.Flags().Changed(name) {
				return fmt.Errorf("--%s needs --slurm N", name)
			}
		}
		return nil
	}
	switch missing := slurm.Missing(); {
	case !c.shard.Whole():
		return errors.New("--slurm makes its own shards; leave out --shard")
	case c.dryRun && c.slurm.printScript:
		return errors.New("give either --dry-run or --print-script")
	case missing != "" && !c.dryRun && !c.slurm.printScript:
		return fmt.Errorf("--slurm needs Slurm, but %s is not on the path; "+
			"to split a run without it, use --shard I/N and mcvalidate merge",
			missing)
	}
	return nil
}

// taskCores is 1 unless the user asks, since the cores of the submitting machine say nothing.
func (c *runCommand) taskCores(cmd *cobra.Command) int {
	if cmd.Flags().Changed("workers") {
		return c.workers
	}
	return 1
}

func (c *runCommand) runOnSlurm(cmd *cobra.Command, s *study.Study, folder *checkpoint.Folder) error {
	c.slurm.tasks, c.workers = min(c.slurm.tasks, len(s.Jobs)), c.taskCores(cmd)
	array, err := c.newArray(cmd, folder)
	if err != nil {
		return err
	}
	// The same command with --resume takes over the tasks that are still queued.
	takeOver := c.resume && !c.slurm.printScript &&
		string(readIfRegular(filepath.Join(array.Folder, scriptName))) == array.Script()
	if !takeOver {
		if err := awaitTasks(cmd, folder); err != nil {
			return err
		}
	}
	run, err := c.open(cmd, s, folder)
	if err != nil {
		return err
	}
	if judged, all := s.Points(run.Jobs, run.Progress); judged == all && !takeOver && !c.slurm.printScript {
		return c.assemble(cmd, run)
	}
	if err := brief(run, array); err != nil {
		return err
	}
	if c.slurm.printScript {
		_, err := fmt.Fprint(cmd.OutOrStdout(), array.Script())
		return err
	}
	return c.watch(cmd, run, array)
}

func (c *runCommand) newArray(cmd *cobra.Command, folder *checkpoint.Folder) (slurm.Array, error) {
	out, err := canonical(folder.Path)
	if err != nil {
		return slurm.Array{}, err
	}
	if err := slurm.CheckFolder(out); err != nil {
		return slurm.Array{}, fmt.Errorf("--out is %s; %w", words.Quote(out), err)
	}
	array := slurm.Array{Folder: filepath.Join(out, checkpoint.TasksName), Tasks: c.slurm.tasks, Options: c.slurm.options}
	array.Command = []string{filepath.Join(array.Folder, programName), taskName, out, strconv.Itoa(array.Tasks)}
	if cores := c.taskCores(cmd); cores > 1 {
		array.Options = append([]string{fmt.Sprint("--cpus-per-task=", cores)}, array.Options...)
	}
	return array, nil
}

func canonical(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

// awaitTasks keeps a run out of a folder whose Slurm tasks have outlived their
// submitter. It waits a little, for those that have just been cancelled.
func awaitTasks(cmd *cobra.Command, folder *checkpoint.Folder) error {
	tasksFolder, err := canonical(filepath.Join(folder.Path, checkpoint.TasksName))
	if errors.Is(err, fs.ErrNotExist) || slurm.Missing() != "" {
		return nil
	}
	queue := slurm.Queue{Folder: tasksFolder, Pause: queuePause, Tell: teller(cmd)}
	for looks := 0; err == nil; looks++ {
		var queued []slurm.Task
		queued, err = queue.Tasks(cmd.Context())
		if len(queued) == 0 {
			break
		}
		if looks == 6 {
			return fmt.Errorf("%s is in use by Slurm job %d; to pick it up, "+
				"repeat its command with the same Slurm flags and --resume, or end it with scancel %[2]d",
				words.Line(folder.Path), queued[0].Job)
		}
		time.Sleep(queuePause)
	}
	if err != nil {
		return fmt.Errorf("cannot tell whether Slurm tasks still use %s: %w", words.Line(folder.Path), err)
	}
	return nil
}

// brief puts all that a task needs into the shared folder. That includes this
// program, which the nodes may lack, and which may be upgraded while tasks wait.
func brief(run *checkpoint.Run, array slurm.Array) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	if err := run.Save(); err != nil {
		return err
	}
	path := filepath.Join(array.Folder, programName)
	if !bytes.Equal(readIfRegular(path), program) { // on a network disk, replacing it would end the tasks that run it
		if err := atomicfile.Write(path, program); err != nil {
			return err
		}
	}
	scriptPath := filepath.Join(array.Folder, scriptName)
	return errors.Join(os.Chmod(path, 0o755), atomicfile.Write(scriptPath, []byte(array.Script())))
}

func (c *runCommand) watch(cmd *cobra.Command, run *checkpoint.Run, array slurm.Array) error {
	dealt := run.Study.Deal(array.Tasks)
	shard := func(task int) study.Shard { return study.Shard{Number: task, Of: array.Tasks} }
	watch := slurm.Watch{
		Array: array, Tries: c.slurm.tries, Pause: queuePause, Tell: teller(cmd),
		Finished: func(task int) bool { return run.TaskFinished(shard(task), dealt[task-1]) },
	}
	if err := watch.Run(cmd.Context()); err != nil {
		if cmd.Context().Err() != nil {
			teller(cmd)("The tasks save their work as they are cancelled; add --resume to go on from it.")
		}
		return err
	}
	folders := make([]string, array.Tasks)
	for i := range folders {
		folders[i] = checkpoint.TaskFolder(c.out, shard(i+1))
	}
	r, err := mergeShards(cmd, folders)
	if err != nil {
		return err
	}
	return c.conclude(cmd, run, r)
}
