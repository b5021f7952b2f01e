package web

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/web/work"
)

const (
	mostFiles   = 100
	longestName = 255
)

// uploads reads the files of a request into memory. Their names are labels, and never become paths.
func (a *api) uploads(r *http.Request) (files []tabular.File, err error) {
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
		files = append(files, tabular.File{Name: name, Data: data})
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
	return a.session.Apply(revision, work.Import{File: files[0]})
}
