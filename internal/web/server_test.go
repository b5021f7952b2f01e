package web

import (
	"bytes"
	"context"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const testUploadLimit = 1 << 20

// site is a server of the test's own.
type site struct {
	t               *testing.T
	address, folder string
}

func start(t *testing.T) site {
	ready, ended := make(chan string, 1), make(chan error, 1)
	ctx, cancel := context.WithCancel(t.Context())
	s := site{t: t, folder: filepath.Join(t.TempDir(), "work")}
	options := Options{Folder: s.folder, maxUpload: testUploadLimit, Ready: func(address, _ string, _ error) { ready <- address }}
	go func() { ended <- Serve(ctx, options) }()
	select {
	case s.address = <-ready:
	case err := <-ended:
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return s
}

// expect sends a request, after any changes to it, and demands a status and a text in the answer.
func (s site) expect(status int, text, method, path string, body io.Reader, changes ...func(*http.Request)) http.Header {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.address+path, body)
	if err != nil {
		s.t.Fatal(err)
	}
	for _, change := range changes {
		change(request)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != status || !bytes.Contains(answer, []byte(text)) {
		s.t.Errorf("%s %s: %s: %.300s: %v; want %d and %q", method, request.URL, response.Status, answer, err, status, text)
	}
	return response.Header
}

func header(name, value string) func(*http.Request) {
	return func(r *http.Request) { r.Header.Set(name, value) }
}

func upload(name, content string) (*bytes.Buffer, func(*http.Request)) {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("file", name) // a buffer takes everything
	_, _ = io.WriteString(file, content)
	_ = form.Close()
	return &body, header("Content-Type", form.FormDataContentType())
}

func TestOnlyThePageIsAnswered(t *testing.T) {
	s := start(t)
	own, err := url.Parse(s.address)
	if err != nil || own.Hostname() != "127.0.0.1" || strings.HasSuffix(start(t).address, own.Path) {
		t.Fatalf("%s is not on the loopback interface, or its token is not new", s.address)
	}
	host := func(name string) func(*http.Request) { return func(r *http.Request) { r.Host = name } }
	token := func(other string) func(*http.Request) {
		return func(r *http.Request) { r.URL.Path = strings.Replace(r.URL.Path, own.Path, other, 1) }
	}
	for _, change := range []func(*http.Request){
		token("/"), token(own.Path[:10] + "/"), token(strings.ToLower(own.Path)),
		host("example.org"), host("example.org:" + own.Port()), host("localhost.example.org:" + own.Port()), host("127.0.0.1:1"),
		header("Origin", "http://example.org"), header("Origin", "null"), header("Origin", "http://127.0.0.1:1"),
	} {
		s.expect(http.StatusForbidden, "", http.MethodGet, "", nil, change)
		s.expect(http.StatusForbidden, "", http.MethodGet, "api/page", nil, change)
		s.expect(http.StatusForbidden, "", http.MethodPost, "api/example?revision=0", nil, change)
	}
	s.expect(http.StatusNotFound, "", http.MethodGet, "api/example?revision=0", nil)
	s.expect(http.StatusOK, `"revision":0`, http.MethodGet, "api/page", nil, host("localhost:"+own.Port()))
	s.expect(http.StatusOK, `"revision":1`, http.MethodPost, "api/example?revision=0", nil, header("Origin", "http://"+own.Host))
	headers := s.expect(http.StatusOK, "<title>", http.MethodGet, "", nil, token(strings.TrimSuffix(own.Path, "/")))
	if policy := headers.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the content policy is %q", policy)
	}
}

func TestOversizedRequestsAreRefused(t *testing.T) {
	s := start(t)
	unannounced := func(r *http.Request) { r.ContentLength = -1 }
	for _, length := range []func(*http.Request){func(*http.Request) {}, unannounced} {
		body, kind := upload("large.csv", "student,exam\n"+strings.Repeat("s,e\n", testUploadLimit/4))
		s.expect(http.StatusRequestEntityTooLarge, "limit of 1 MiB", http.MethodPost, "api/load?revision=0", body, kind, length)
	}
	long := `{"sheets": "` + strings.Repeat("x", maxRequestBytes) + `"}`
	s.expect(http.StatusRequestEntityTooLarge, "limit", http.MethodPost, "api/reading?revision=0", strings.NewReader(long))
	s.expect(http.StatusOK, `"saved":null`, http.MethodGet, "api/page", nil)
}

func TestNoPathComesFromTheBrowser(t *testing.T) {
	s := start(t)
	body, kind := upload(`../..\outside.csv`, "student,exam\ns,e\n")
	s.expect(http.StatusOK, `"files":["outside.csv"]`, http.MethodPost, "api/load?revision=0", body, kind)
	for _, path := range []string{"open", "delete"} {
		s.expect(http.StatusUnprocessableEntity, "no such saved work", http.MethodPost, "api/"+path+"?revision=1", strings.NewReader(`{"id": ".."}`))
	}
	s.expect(http.StatusNotFound, "", http.MethodGet, "%2e%2e/server.go", nil)
	if entries, err := os.ReadDir(filepath.Dir(s.folder)); err != nil || len(entries) != 1 {
		t.Errorf("beside the work there is %v: %v", entries, err)
	}
}

func TestAStaleTabChangesNothing(t *testing.T) {
	s := start(t)
	aim := func(objective string) io.Reader { return strings.NewReader(`{"objective": "` + objective + `"}`) }
	s.expect(http.StatusOK, "", http.MethodPost, "api/example?revision=0", nil)
	s.expect(http.StatusOK, "", http.MethodPost, "api/aim?revision=1", aim("b2b"))
	s.expect(http.StatusConflict, "another tab", http.MethodPost, "api/aim?revision=1", aim("penalty"))
	s.expect(http.StatusConflict, "another tab", http.MethodPost, "api/undo", nil)
	s.expect(http.StatusConflict, "another tab", http.MethodGet, "api/download?revision=1&key=problem.xlsx", nil)
	s.expect(http.StatusOK, `"objective":"b2b"`, http.MethodGet, "api/page", nil)
}

func TestBadRequestsAreExplained(t *testing.T) {
	s := start(t)
	refused := func(text, method, path, body string) {
		t.Helper()
		s.expect(http.StatusUnprocessableEntity, text, method, "api/"+path, strings.NewReader(body))
	}
	refused("nothing is loaded", http.MethodPost, "move?revision=0", "{}")
	refused("calendar", http.MethodPost, "solve?revision=0", `{"seconds": 1}`)
	refused("no such step", http.MethodPost, "redo?revision=0", "")
	body, kind := upload("old.xlsx", "no archive")
	s.expect(http.StatusUnprocessableEntity, "not a readable workbook", http.MethodPost, "api/load?revision=0", body, kind)
	s.expect(http.StatusOK, "", http.MethodPost, "api/example?revision=0", nil)
	refused("cannot be read", http.MethodPost, "move?revision=1", `{"exam": "A"}`)
	refused("no timetable", http.MethodPost, "pin?revision=1", "{}")
	refused("no timetable", http.MethodGet, "offers?revision=1&exam=0", "")
	refused("needs a timetable", http.MethodGet, "download?revision=1&key=report.html", "")
	refused("must be positive", http.MethodPost, "solve?revision=1", "{}")
	refused("does not suit", http.MethodPost, "aim?revision=1", `{"objective": "speed"}`)
	refused("no rule on line 1", http.MethodPost, "rule?revision=1", `{"line": 1}`)
	refused("before the first", http.MethodPost, "calendar?revision=1", `{"first": "2027-06-07", "last": "2027-06-01"}`)
	refused("the limit", http.MethodPost, "calendar?revision=1", `{"count": 1001}`)

	body, kind = upload("partial.csv", "exam,slot\nMATH101,1\n")
	s.expect(http.StatusOK, "Took the timetable", http.MethodPost, "api/import?revision=1", body, kind)
	refused("no such exam", http.MethodGet, "offers?revision=2&exam=54", "")
	refused("no such slot", http.MethodPost, "move?revision=2", `{"slot": 20}`)
	refused("needs a slot", http.MethodPost, "pin?revision=2", `{"pinned": true}`)
	refused("that room", http.MethodPost, "reseat?revision=2", `{"room": 9}`)
	refused("no such student", http.MethodGet, "student?revision=2&student=400", "")
	refused("valid timetable", http.MethodGet, "download?revision=2&key=calendar.ics", "")
	refused("unknown time zone", http.MethodGet, "download?revision=2&key=problem.xlsx&zone=Nowhere", "")
	s.expect(http.StatusOK, `"allowed":true`, http.MethodGet, "api/offers?revision=2&exam=0", nil)
}

func TestAWorkLivesOnThroughTheRoutes(t *testing.T) {
	s := start(t)
	drop := func(text, path, name, content string) {
		t.Helper()
		body, kind := upload(name, content)
		s.expect(http.StatusOK, text, http.MethodPost, "api/"+path, body, kind)
	}
	post := func(text, path, body string) {
		t.Helper()
		s.expect(http.StatusOK, text, http.MethodPost, "api/"+path, strings.NewReader(body))
	}
	const late = "student,exam\ns1,A\ns1,B\ns2,B\ns3,A\n"
	drop("Loaded may", "load?revision=0", "may.csv", "student,exam\ns1,A\ns1,B\ns2,B\n")
	post("Set the calendar", "calendar?revision=1", `{"count": 3}`)
	post("Added the room Hall", "row?revision=2", `{"sheet": "rooms", "name": "Hall", "set": {"seats": "9"}}`)
	drop("Took the timetable", "update?revision=3", "draft.csv", "exam,slot,room\nA,1,Hall\nB,3,Hall\n")
	post("Named the session Summer", "settings?revision=4", `{"session": "Summer"}`)
	post("Published as version 1", "version?revision=5", `{"publish": true}`)
	drop(`"replaces":["may.csv"]`, "propose?revision=6", "late.csv", late)
	drop("1 enrolment added", "update?revision=6", "late.csv", late)
	s.expect(http.StatusOK, "s3", http.MethodGet, "api/compare?revision=7", nil)
	s.expect(http.StatusOK, `"room":0,"change":0`, http.MethodGet, "api/rooms?revision=7&exam=0", nil)
	post("Went back to Version 1", "restore?revision=7", `{"id": 1}`)
	post("Removed Version 1", "forget?revision=8", `{"id": 1}`)
}
