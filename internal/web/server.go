package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"embed"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"path"
	"runtime"
	"time"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/web/store"
	"ettp-cg/internal/web/work"
)

// Options says what is served, and where.
type Options struct {
	Port   int    // 0 takes any that is free
	Folder string // of the saved work
	// Source is opened under Reading. Without it, the latest saved work is.
	Source  *work.Source
	Reading work.Reading
	// Ready is called once the page can be opened. A warning says why the latest work could not.
	Ready func(address, folder string, warning error)

	maxUpload int64 // in place of the limit on an input file
}

const (
	headerTime   = 10 * time.Second // for a client to send a request's headers
	shutdownTime = 2 * time.Second  // for requests that are under way
)

// Serve serves the page on the loopback interface until ctx ends. A run that is under way then
// stops and is saved. If another program has the folder, the error is a *store.InUse.
func Serve(ctx context.Context, options Options) (err error) {
	folder, err := store.Open(options.Folder)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp4", fmt.Sprint("127.0.0.1:", options.Port))
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }() // the server usually has
	ctx, cancel := context.WithCancel(ctx)
	session := work.NewSession(ctx, folder)
	defer session.Close()
	defer cancel()

	var warning error
	if options.Source != nil {
		err = session.Load(0, *options.Source, options.Reading)
	} else {
		warning = session.Resume()
	}
	if err != nil {
		return err
	}
	routes := &api{session: session, maxUpload: cmp.Or(options.maxUpload, cells.MaxFileBytes)}
	gate := guard{host: listener.Addr().String(), token: rand.Text(), next: routes.handler()}
	if err := folder.Announce(gate.address()); err != nil {
		return err
	}
	options.Ready(gate.address(), folder.Path, warning)
	return serve(ctx, &http.Server{Handler: gate, ReadHeaderTimeout: headerTime}, listener)
}

func serve(ctx context.Context, server *http.Server, listener net.Listener) error {
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTime)
	defer cancel()
	if server.Shutdown(ctx) != nil {
		return server.Close()
	}
	return nil
}

// Launch asks the desktop to open an address in the user's browser, and does not wait for it.
func Launch(address string) error {
	var command *exec.Cmd
	switch runtime.GOOS {
	case "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	case "darwin":
		command = exec.Command("open", address)
	default:
		command = exec.Command("xdg-open", address)
	}
	if err := command.Start(); err != nil {
		return err
	}
	go func() { _ = command.Wait() }() // the address has been printed in any case
	return nil
}

//go:embed static/index.html static/icon.svg static/css/*.css static/js/*.js
var static embed.FS

// mediaTypes are fixed, as those of Windows come from its registry, where scripts are often plain text.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

func serveStatic(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.PathValue("file"), "index.html")
	data, err := static.ReadFile("static/" + name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	send(w, mediaTypes[path.Ext(name)], data)
}

func send(w http.ResponseWriter, mediaType string, data []byte) {
	w.Header().Set("Content-Type", mediaType)
	_, _ = w.Write(data) // it fails only if the browser has gone
}
