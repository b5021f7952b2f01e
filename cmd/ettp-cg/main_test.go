package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	signals "os/signal"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the real program on the PATH.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ettp-cg": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("ETTP_OFFLINE", "1"); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits N ARGS runs the program and demands exit status N.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				status := 0
				if failure, ok := errors.AsType[*exec.ExitError](ts.Exec("ettp-cg", args[1:]...)); ok {
					status = failure.ExitCode()
				}
				if strconv.Itoa(status) != args[0] {
					ts.Fatalf("exit status %d, want %s", status, args[0])
				}
			},
			// edit FILE OLD NEW writes FILE to edited, with the first OLD replaced.
			"edit": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.WriteFile(ts.MkAbs("edited"), []byte(strings.Replace(ts.ReadFile(args[0]), args[1], args[2], 1)), 0o600))
			},
		},
	})
}

// answer holds the JSON keys that the tests read, spelled apart from the program's own.
type answer struct {
	Status      string
	Total, B2B  int64
	Value       float64
	Penalty     float64
	BoundTotal  int64 `json:"bound_total"`
	SlotsNeeded int   `json:"slots_needed"`
	Interrupted bool
	Violations  []struct{ Kind string }
	Causes      []string
	Moved       []struct{ Exam string }

	StudentsToTell int `json:"students_to_tell"`
}

func command(args ...string) (*exec.Cmd, *bytes.Buffer) {
	cmd, stdout := exec.Command("ettp-cg", append(args, "--json")...), new(bytes.Buffer)
	cmd.Stdout, cmd.Stderr, cmd.Env = stdout, new(bytes.Buffer), append(os.Environ(), "ETTP_OFFLINE=1")
	return cmd, stdout
}

func parse(t testing.TB, status int, cmd *exec.Cmd, stdout *bytes.Buffer) (a answer) {
	t.Helper()
	if err := json.Unmarshal(stdout.Bytes(), &a); err != nil || cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%v: exit status %d, want %d: %v\n%.2000s%s", cmd.Args, cmd.ProcessState.ExitCode(), status, err, stdout, cmd.Stderr)
	}
	return a
}

func ask(t testing.TB, status int, args ...string) answer {
	t.Helper()
	cmd, stdout := command(args...)
	_ = cmd.Run() // parse looks at the status
	return parse(t, status, cmd, stdout)
}

func TestSignalsLeaveAValidTimetable(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGKILL} {
		if signals.Ignored(signal) { // as under nohup, which the program respects
			continue
		}
		path := fmt.Sprintf("%s/demo.sol", t.TempDir())
		cmd, stdout := command("solve", "demo", "--time", "2m", "-o", path)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for waited := 0; waited < 6000; waited++ {
			if _, err := os.Stat(path); err == nil {
				break
			}
			time.Sleep(10 * time.Millisecond)
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		_ = cmd.Wait() // parse looks at the status
		if written := ask(t, 0, "check", "demo", path); signal != syscall.SIGKILL {
			if a := parse(t, 0, cmd, stdout); !a.Interrupted || a.Total != written.Total {
				t.Errorf("%v: reported %+v, but wrote a total of %d", signal, a, written.Total)
			}
		}
	}
}
