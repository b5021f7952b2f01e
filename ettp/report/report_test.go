package report

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/testkit"
)

func sample(t *testing.T) Input {
	in := testkit.Build(t, 3, 3, []int32{0, 1}, []int32{1, 2})
	for k := range in.Slots {
		in.Slots[k] = ettp.Slot{Start: time.Date(2027, 1, 4+k/2, 9+5*(k%2), 0, 0, 0, time.UTC), Seats: 50}
	}
	in.Slots, in.Students[0].ID = ettp.Calendar(in.Slots), "private-id"
	in.Exams[0].ID, in.Exams[1].Title = `<script>document.title="run"</script>`, "Botany "+strings.Repeat("x", 150)
	history := []Sample{{0.01, nil, 0}, {0.1, new(int64(32)), 4}, {2, new(int64(16)), 12}}
	return Input{Instance: in, Timetable: ettp.Timetable{0, 2, 0}, Bound: new(int64(12)), History: history}
}

func render(t *testing.T, input Input) string {
	var page strings.Builder
	if err := Write(&page, input); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestContent(t *testing.T) {
	input := sample(t)
	page := render(t, input)
	for _, want := range []string{"Valid: no student", "at most 25.0%", "Tuesday 5 January 2027", "Closed", "2 / 50", "<polyline"} {
		if !strings.Contains(page, want) {
			t.Errorf("%q is missing", want)
		}
	}
	if found := regexp.MustCompile(`private-id|https?:|src=|ZgotmplZ|NaN`).FindString(page); found != "" {
		t.Errorf("the page holds %q", found)
	}
	input.ShowStudents, input.Timetable = true, ettp.Timetable{0, 0, ettp.Unplaced}
	if page := render(t, input); !strings.Contains(page, "private-id") || !strings.Contains(page, "Not valid: 2 violations") {
		t.Error("the student or the verdict is missing")
	}
}

// The probe types into the search box, in a body as narrow as a phone.
const probe = `<script>
document.body.style.width = "360px";
const overflow = document.body.scrollWidth > 360, visible = () => [...document.querySelectorAll(".exam")].filter(e => e.offsetParent).length;
const before = visible();
search.value = "BOTANY";
search.dispatchEvent(new Event("input"));
document.body.dataset.probe = [document.title, overflow, before, visible(), matches.value].join("|");
</script></body>`

func TestInChromium(t *testing.T) {
	browser := testkit.Chromium(t)
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(strings.Replace(render(t, sample(t)), "</body>", probe, 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom")
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	dom, err := exec.CommandContext(t.Context(), browser, append(args, "--user-data-dir="+t.TempDir(), "file://"+path)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	if want := fmt.Sprintf("data-probe=%q", "Exam timetable: small|false|3|1|1 found"); !strings.Contains(string(dom), want) {
		t.Errorf("got %s, want %s", regexp.MustCompile(`data-probe="[^"]*"`).Find(dom), want)
	}
}
