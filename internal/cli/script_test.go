package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mcvalidate/mcvalidate/internal/cli"
	"github.com/mcvalidate/mcvalidate/internal/study"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"mcvalidate": func() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) },
	})
}

// skipIfSlow skips a script under -short if it is among the slow ones.
func skipIfSlow(env *testscript.Env, slow ...string) {
	if testing.Short() && slices.Contains(slow, strings.TrimPrefix(filepath.Base(env.WorkDir), "script-")) {
		env.T().Skip("slow: simulates or searches for seconds")
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: commands,
		Setup: func(env *testscript.Env) error {
			skipIfSlow(env, "described", "findings", "fit", "grid", "optimize", "shard", "verify", "workers")
			folder, err := filepath.Abs("testdata") // for the files that a script cannot hold as text
			env.Setenv("TESTDATA", folder)
			return err
		},
	})
}

// Each script gets a copy of what a release wrote, and this program's engine as $ENGINE.
func TestFilesOfTheReleases(t *testing.T) {
	for _, version := range []string{"0.1.0", "0.2.0"} {
		t.Run(version, func(t *testing.T) {
			t.Parallel()
			testscript.Run(t, testscript.Params{
				Dir:  "testdata/stored-" + version,
				Cmds: commands,
				Setup: func(env *testscript.Env) error {
					skipIfSlow(env, "merge", "open", "resume", "verify")
					env.Setenv("ENGINE", strconv.Itoa(study.Engine))
					return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "release-"+version)))
				},
			})
		})
	}
}

var commands = map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "edit": edit}

// exits runs a command and demands its exit code, as in "exits 2 mcvalidate run", or one of several, as in "exits 1,3".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if !slices.Contains(strings.Split(args[0], ","), strconv.Itoa(code)) {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// edit replaces the first match of a pattern, as in "edit FILE PATTERN REPLACEMENT".
func edit(ts *testscript.TestScript, _ bool, args []string) {
	text, pattern := ts.ReadFile(args[0]), regexp.MustCompile(args[1])
	match := pattern.FindStringSubmatchIndex(text)
	if match == nil {
		ts.Fatalf("%s has no match for %s", args[0], args[1])
	}
	edited := pattern.ExpandString([]byte(text[:match[0]]), args[2], text, match)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), append(edited, text[match[1]:]...), 0o666))
}
