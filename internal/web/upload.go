package web

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/web/work"
)

const (
	mostFiles   = 100
	longestName = 255
)

// uploads reads the files of a request into memory. Their names are labels, and never become paths.
// A part whose field is not "file" says by that what the file holds.
func (a *api) uploads(r *http.Request) (files []work.Upload, err error) {
	if r.ContentLength > a.maxUpload {
		return nil, &http.MaxBytesError{Limit: a.maxUpload}
	}
	r.Body = http.MaxBytesReader(nil, r.Body, a.maxUpload)
	parts, err := r.MultipartReader()
	if err != nil {
		return nil, err
	}
	for {
		part, err := parts.NextPart()
		switch {
		case errors.Is(err, io.EOF) && files != nil:
			return files, nil
		case err != nil:
			return nil, fmt.Errorf("no file arrived whole: %w", err)
		case len(files) == mostFiles:
			return nil, fmt.Errorf("more than %d files, which is the limit", mostFiles)
		}
		name := part.FileName()
		name = strings.ToValidUTF8(name[strings.LastIndexAny(name, `/\`)+1:], "?")
		if name == "" || len(name) > longestName {
			return nil, fmt.Errorf("a file needs a name of at most %d bytes", longestName)
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return nil, err
		}
		upload := work.Upload{File: tabular.File{Name: name, Data: data}}
		if slices.Contains(work.Roles(), part.FormName()) {
			upload.As = part.FormName()
		}
		files = append(files, upload)
	}
}

func (a *api) load(revision int, r *http.Request) error {
	files, err := a.uploads(r)
	if err != nil {
		return err
	}
	source, err := work.NewSource(files)
	if err != nil {
		return err
	}
	source.Another = r.URL.Query().Has("another")
	return a.session.Load(revision, source, work.Reading{})
}

func (a *api) example(revision int, r *http.Request) error {
	source, err := work.Example(r.Context())
	if err != nil {
		return err
	}
	return a.session.Load(revision, source, work.Reading{})
}

func (a *api) importTimetable(revision int, r *http.Request) error {
	files, err := a.uploads(r)
	if err != nil {
		return err
	}
	if len(files) > 1 {
		return errors.New("a timetable is one file")
	}
	return a.session.Apply(revision, work.Import(files[0].File))
}

func (a *api) update(revision int, r *http.Request) error {
	files, err := a.uploads(r)
	if err != nil {
		return err
	}
	return a.session.Apply(revision, &work.Update{Files: files})
}

func (a *api) propose(w http.ResponseWriter, r *http.Request) error {
	files, err := a.uploads(r)
	if err != nil {
		return err
	}
	proposal, err := a.session.Propose(number(r, "revision"), &work.Update{Files: files})
	if err != nil {
		return err
	}
	return reply(w, proposal)
}
