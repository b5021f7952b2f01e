package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// server is the real program, serving a page.
type server struct {
	t       testing.TB
	process *exec.Cmd
	Address string
}

// shownPage holds the keys of the page that the tests read.
type shownPage struct {
	Revision  int
	Undo      string
	Problem   struct{ Exams []struct{ ID string } }
	Timetable *struct {
		Slots, Pinned []int
		Score         struct{ Total, Broken int64 }
	}
	Run struct{ Running bool }
}

func startServer(t testing.TB, folder string, args ...string) *server {
	t.Helper()
	s := &server{t: t, process: exec.Command("ettp-cg", append([]string{"serve", "--no-open", "--json", "--work-dir", folder}, args...)...)}
	s.process.Stderr, s.process.Env = os.Stderr, append(os.Environ(), "ETTP_OFFLINE=1")
	stdout, err := s.process.StdoutPipe()
	if err == nil {
		err = s.process.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.kill)
	if err := json.NewDecoder(stdout).Decode(s); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *server) kill() {
	_ = s.process.Process.Kill() // it may have ended
	_ = s.process.Wait()
}

func (s *server) call(method, path, body string) []byte {
	s.t.Helper()
	return s.send(method, path, "application/json", strings.NewReader(body))
}

func (s *server) send(method, path, mediaType string, body io.Reader) []byte {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.Address+"api/"+path, body)
	if err != nil {
		s.t.Fatal(err)
	}
	request.Header.Set("Content-Type", mediaType)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s: %s: %s: %v", path, response.Status, data, err)
	}
	return data
}

func (s *server) page() (page shownPage) {
	s.t.Helper()
	if err := json.Unmarshal(s.call(http.MethodGet, "page", ""), &page); err != nil {
		s.t.Fatal(err)
	}
	return page
}

func (s *server) change(path, body string) {
	s.t.Helper()
	s.call(http.MethodPost, fmt.Sprintf("%s?revision=%d", path, s.page().Revision), body)
}

func (s *server) waitFor(done func(shownPage) bool) shownPage {
	s.t.Helper()
	for range 600 {
		if page := s.page(); done(page) {
			return page
		}
		time.Sleep(200 * time.Millisecond)
	}
	s.t.Fatal("the page did not get there in two minutes")
	return shownPage{}
}

func (s *server) solve(seconds float64) shownPage {
	s.t.Helper()
	s.change("solve", fmt.Sprintf(`{"seconds": %g}`, seconds))
	return s.waitFor(func(page shownPage) bool { return !page.Run.Running })
}

func TestAKillLosesNoEdit(t *testing.T) {
	folder := t.TempDir()
	s := startServer(t, folder, "demo")
	s.change("solve", `{"seconds": 600}`)
	s.waitFor(func(page shownPage) bool { return page.Timetable != nil })
	s.kill()

	s = startServer(t, folder)
	solved := s.page()
	if solved.Timetable == nil || solved.Timetable.Score.Broken > 0 {
		t.Fatalf("the run's best is lost: %+v", solved.Timetable)
	}
	edits := [][2]string{
		{"move", fmt.Sprintf(`{"exam": 3, "slot": %d}`, 1-min(solved.Timetable.Slots[3], 1))},
		{"pin", `{"exam": 3, "pinned": true}`},
		{"rule", `{"add": {"rule": "early", "exams": "all", "weight": "5"}}`},
	}
	for _, edit := range edits {
		s.change(edit[0], edit[1])
		before := s.page()
		s.kill()
		s = startServer(t, folder, "demo")
		if after := s.page(); fmt.Sprint(after.Timetable, after.Undo) != fmt.Sprint(before.Timetable, before.Undo) {
			t.Errorf("%s: %+v has become %+v", edit[0], before.Timetable, after.Timetable)
		}
	}
	for range edits {
		s.change("undo", "")
	}
	if undone := s.page(); fmt.Sprint(undone.Timetable) != fmt.Sprint(solved.Timetable) {
		t.Errorf("undoing gives %+v, not %+v", undone.Timetable, solved.Timetable)
	}
}

func TestServeRefuses(t *testing.T) {
	folder := t.TempDir()
	first := startServer(t, folder)
	for args, want := range map[string]string{
		"":           "another ettp-cg is serving the work in",
		"demo":       first.Address,
		"nonesuch":   "no such file or instance",
		"--slots 5":  "--slots needs an INSTANCE",
		"--port 1e6": "invalid argument",
	} {
		output, err := exec.Command("ettp-cg", append([]string{"serve", "--no-open", "--work-dir", folder}, strings.Fields(args)...)...).CombinedOutput()
		if err == nil || !bytes.Contains(output, []byte(want)) {
			t.Errorf("serve %s: %v: %s", args, err, output)
		}
	}
}
