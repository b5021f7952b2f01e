package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/web/view"
	"ettp-cg/internal/web/work"
)

// maxRequestBytes limits a body that is no upload.
const maxRequestBytes = 1 << 20

// api answers the page. Its routes and their keys stay from release to release.
type api struct {
	session   *work.Session
	maxUpload int64
}

// handler is an http.Handler that may fail.
type handler func(w http.ResponseWriter, r *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	err := h(w, r)
	if err == nil {
		return
	}
	status := http.StatusUnprocessableEntity
	if errors.Is(err, work.ErrStale) {
		status = http.StatusConflict
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		status, err = http.StatusRequestEntityTooLarge, fmt.Errorf("that is larger than the limit of %d MiB", tooLarge.Limit>>20)
	}
	http.Error(w, work.Plain(err), status)
}

func (a *api) handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{file...}", serveStatic)
	s := a.session
	for path, read := range map[string]handler{
		"page": a.page, "pulse": a.pulse, "download": a.download,
		"compare": a.compare,
		"rooms": asking(s.At, func(s *work.State, r *http.Request) ([]view.RoomOffer, error) {
			return view.NewRoomOffers(s, number(r, "exam"))
		}),
		"offers": asking(s.At, func(s *work.State, r *http.Request) (view.Offers, error) { return view.NewOffers(s, number(r, "exam")) }),
		"student": asking(s.Shown, func(s *work.State, r *http.Request) (view.Student, error) {
			return view.NewStudent(s, number(r, "student"))
		}),
		"search": asking(s.Shown, func(s *work.State, r *http.Request) ([]view.Match, error) {
			return view.Search(s.In, r.URL.Query().Get("text")), nil
		}),
	} {
		mux.Handle("GET /api/"+path, read)
	}
	for path, do := range map[string]change{
		"load": a.load, "example": a.example, "import": a.importTimetable, "update": a.update,
		"version": withBody(s.Name),
		"forget":  withBody(func(revision int, version work.Restore) error { return s.Forget(revision, version.ID) }),
		"open":    withBody(func(revision int, work savedWork) error { return s.Open(revision, work.ID) }),
		"delete":  withBody(func(revision int, work savedWork) error { return s.Delete(revision, work.ID) }),
		"undo":    func(revision int, _ *http.Request) error { return s.Undo(revision) },
		"redo":    func(revision int, _ *http.Request) error { return s.Redo(revision) },
		"solve":   withBody(s.Solve),
		"stop":    func(int, *http.Request) error { s.Stop(); return nil },
		"reading": edit[work.Reading](s), "calendar": edit[work.Calendar](s), "aim": edit[work.Aim](s), "rule": edit[work.RuleEdit](s),
		"move": edit[work.Move](s), "reseat": edit[work.Reseat](s), "pin": edit[work.Pin](s),
		"row": edit[work.RowEdit](s), "settings": edit[work.Settings](s), "restore": edit[work.Restore](s), "dismiss": edit[work.Dismiss](s),
		"leave-out": edit[work.LeaveOut](s),
	} {
		mux.Handle("POST /api/"+path, a.changing(do))
	}
	mux.Handle("POST /api/propose", handler(a.propose))
	return mux
}

type savedWork struct {
	ID string `json:"id"`
}

// change changes the session, if that is still at the revision that the page has.
type change func(revision int, r *http.Request) error

// changing answers with the page as it then is.
func (a *api) changing(do change) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := do(number(r, "revision"), r); err != nil {
			return err
		}
		return a.page(w, r)
	}
}

func withBody[Body any](do func(revision int, body Body) error) change {
	return func(revision int, r *http.Request) error {
		decoder := json.NewDecoder(http.MaxBytesReader(nil, r.Body, maxRequestBytes))
		decoder.DisallowUnknownFields()
		var body Body
		if err := decoder.Decode(&body); err != nil {
			return fmt.Errorf("the request cannot be read: %w", err)
		}
		return do(revision, body)
	}
}

func edit[E work.Edit](s *work.Session) change {
	return withBody(func(revision int, e E) error { return s.Apply(revision, e) })
}

// number reads a parameter. One that is missing or no number is -1, which is no revision and no index.
func number(r *http.Request, name string) int {
	n, err := strconv.Atoi(r.URL.Query().Get(name))
	if err != nil {
		return -1
	}
	return n
}

func reply[Body any](w http.ResponseWriter, body Body) error {
	data, err := json.Marshal(body)
	if err == nil {
		send(w, "application/json", data)
	}
	return err
}

func (a *api) page(w http.ResponseWriter, _ *http.Request) error {
	return reply(w, view.New(a.session.Snapshot()))
}

func (a *api) pulse(w http.ResponseWriter, _ *http.Request) error {
	revision, run := a.session.Pulse()
	pulse := struct {
		Revision int       `json:"revision"`
		Run      *view.Run `json:"run,omitempty"` // while it is running
	}{Revision: revision}
	if run != nil && run.Running {
		pulse.Run = view.NewRun(run)
	}
	return reply(w, pulse)
}

// asking answers a question about the state, if that is still at the revision that the page has.
func asking[Body any](at func(revision int) (*work.State, error), answer func(*work.State, *http.Request) (Body, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		state, err := at(number(r, "revision"))
		if err != nil {
			return err
		}
		body, err := answer(state, r)
		if err != nil {
			return err
		}
		return reply(w, body)
	}
}

func (a *api) compare(w http.ResponseWriter, r *http.Request) error {
	compared, err := a.session.Compare(number(r, "revision"), number(r, "from"), number(r, "to"))
	if err != nil {
		return err
	}
	return reply(w, view.NewComparison(compared))
}

// download sends a file only once all of it has been made.
func (a *api) download(w http.ResponseWriter, r *http.Request) (err error) {
	order := work.Order{Key: r.URL.Query().Get("key"), From: number(r, "from"), To: number(r, "to")}
	if order.Zone, err = sheets.Zone(r.URL.Query().Get("zone")); err != nil {
		return err
	}
	data, err := a.session.Download(r.Context(), number(r, "revision"), order)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Disposition", "attachment")
	send(w, "application/octet-stream", data)
	return nil
}
