package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ettp-cg/internal/testkit"
)

const webFolder = "../../internal/web"

// browser runs the scenarios of internal/web/browser.
type browser struct {
	t       testing.TB
	program string
}

func findBrowser(t testing.TB) browser {
	t.Helper()
	if testing.Short() {
		t.Skip("the browser is slow")
	}
	_, noNode := exec.LookPath("node")
	_, noPackages := os.Stat(filepath.Join(webFolder, "node_modules", "playwright-core"))
	if errors.Join(noNode, noPackages) != nil {
		testkit.Lacks(t, "Node or the packages of the browser tests are absent; .ci/web installs them")
	}
	return browser{t: t, program: testkit.Chromium(t)}
}

// play returns the JSON that a scenario prints. Its downloads go to folder.
func (b browser) play(scenario string, s *server, folder string) []byte {
	b.t.Helper()
	script := filepath.Join(webFolder, "browser", scenario)
	for _, path := range []string{script, filepath.Join(webFolder, "browser", "harness.js")} {
		if _, err := os.Stat(path); err != nil { // so that go test notices when it changes
			b.t.Fatal(err)
		}
	}
	var stderr bytes.Buffer
	node := exec.CommandContext(b.t.Context(), "node", script, b.program, s.Address, folder)
	node.Stderr = &stderr
	output, err := node.Output()
	if err != nil {
		b.t.Fatalf("%v\n%s", err, &stderr)
	}
	return output
}

// throughAllSteps plays a scenario, and runs the command that the page shows on what it has downloaded.
func (b browser) throughAllSteps(t *testing.T, scenario string) (downloads, work string) {
	downloads, work = t.TempDir(), t.TempDir()
	var shown struct {
		Total   int64
		Command string
	}
	if err := json.Unmarshal(b.play(scenario, startServer(t, work), downloads), &shown); err != nil {
		t.Fatal(err)
	}
	cmd, stdout := command(strings.Fields(shown.Command)[1:]...)
	cmd.Dir = downloads
	_ = cmd.Run() // parse looks at the status
	if checked := parse(t, 0, cmd, stdout); checked.Total != shown.Total || shown.Total == 0 {
		t.Errorf("the page showed a total of %d, and %q gives %d", shown.Total, shown.Command, checked.Total)
	}
	return downloads, work
}

func TestPageByMouse(t *testing.T) {
	downloads, work := findBrowser(t).throughAllSteps(t, "mouse.js")
	file := func(name string) string { return filepath.Join(downloads, "example-"+name) }
	ask(t, 0, "check", file("problem.xlsx"), file("timetable.csv"), "--strict")
	if output, err := exec.Command("ettp-cg", "verify", file("problem.xlsx"), file("certificate.json")).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
	if left, _ := filepath.Glob(filepath.Join(work, "work-*")); left != nil {
		t.Errorf("the work was deleted on the page, but there is still %v", left)
	}
}

func TestPageByKeyboard(t *testing.T) { findBrowser(t).throughAllSteps(t, "keyboard.js") }

func TestPageThroughASession(t *testing.T) { findBrowser(t).throughAllSteps(t, "session.js") }

func TestPageThroughASessionInFirefox(t *testing.T) {
	b := findBrowser(t)
	if b.program = os.Getenv("ETTP_FIREFOX"); b.program == "" {
		t.Skip("ETTP_FIREFOX does not name Firefox's program")
	}
	b.throughAllSteps(t, "session.js")
}

func TestPageTakesAFolderAndAsksWhichReading(t *testing.T) {
	const want = `{"sample":"For example, 1 takes MA101 and PH101.","layout":"long"}`
	if got := findBrowser(t).play("reading.js", startServer(t, t.TempDir()), t.TempDir()); strings.TrimSpace(string(got)) != want {
		t.Errorf("got %s", got)
	}
}
