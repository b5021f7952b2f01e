package instances

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp/format"
)

const (
	downloadTimeout  = time.Minute // of each attempt
	maxDownloadBytes = 16 << 20

	maxAttempts = 4
	firstWait   = 500 * time.Millisecond // doubled each time, unless the server names a wait
	longestWait = 30 * time.Second
)

// source is an address to download from. It prints without its user and password.
type source struct{ address *url.URL }

// parseSource never quotes the address in an error, because in one that
// cannot be parsed there is no telling where the password is.
func parseSource(address string) (source, error) {
	parsed, err := url.Parse(address)
	if err == nil && (parsed.Scheme == "http" || parsed.Scheme == "https") && parsed.Host != "" {
		// A bare /, ? or # in a password makes its start pass for the host.
		rest := parsed.EscapedPath() + parsed.RawQuery + parsed.EscapedFragment()
		cutShort := strings.Contains(rest, "@") && (parsed.User != nil || strings.Contains(parsed.Host, ":"))
		if !cutShort {
			return source{address: parsed}, nil
		}
	}
	return source{}, errors.New("the mirror must be http[s]://[USER:PASSWORD@]HOST/PATH, with any other @, and any / ? # % in the password, percent-encoded")
}

func (s source) String() string {
	shown := url.URL{Scheme: s.address.Scheme, Host: s.address.Host, Path: s.address.Path}
	return shown.String()
}

// refusal is an answer other than 200.
type refusal struct {
	status     int
	retryAfter string
}

func (r refusal) Error() string {
	return strings.TrimSpace(fmt.Sprintf("the server answered %d %s", r.status, http.StatusText(r.status)))
}

func (r refusal) temporary() bool {
	return r.status == http.StatusTooManyRequests || r.status >= http.StatusInternalServerError
}

// wait is the time that Retry-After asks for, in seconds or as a date, or else the usual.
func (r refusal) wait(now time.Time, usual time.Duration) time.Duration {
	seconds, err := strconv.ParseUint(r.retryAfter, 10, 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	date, err := http.ParseTime(r.retryAfter)
	if err != nil {
		return usual
	}
	return max(date.Sub(now), 0)
}

// get downloads the file, and tries again while the server is busy or failing.
func (s source) get(ctx context.Context) ([]byte, error) {
	for attempt := 1; ; attempt++ {
		data, err := s.getOnce(ctx)
		refused, ok := errors.AsType[refusal](err)
		if !ok || !refused.temporary() {
			return data, err
		}
		if attempt == maxAttempts {
			return nil, fmt.Errorf("%w, after %d attempts", err, attempt)
		}
		wait := refused.wait(time.Now(), firstWait<<(attempt-1))
		if wait > longestWait {
			return nil, fmt.Errorf("%w, and asks to try again in %v", err, wait.Round(time.Second))
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(wait):
		}
	}
}

func (s source) getOnce(ctx context.Context) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, downloadTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.address.String(), nil)
	if err != nil {
		return nil, withoutAddress(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, withoutAddress(err)
	}
	defer func() { _ = response.Body.Close() }() // only read
	if response.StatusCode != http.StatusOK {
		return nil, refusal{status: response.StatusCode, retryAfter: response.Header.Get("Retry-After")}
	}
	return io.ReadAll(io.LimitReader(response.Body, maxDownloadBytes))
}

// withoutAddress drops the address that net/http quotes, whose user may be a token.
func withoutAddress(err error) error {
	if inner, ok := errors.AsType[*url.Error](err); ok {
		return inner.Err
	}
	return err
}

// ErrOffline says that a download was needed but not allowed.
var ErrOffline = errors.New("downloads are switched off by ETTP_OFFLINE")

// Fetch makes sure that the cache holds the entry's files, whole and unaltered, and
// reports whether it had to download any.
func (s Store) Fetch(ctx context.Context, entry Entry) (downloaded bool, err error) {
	for _, file := range entry.Files {
		path := filepath.Join(s.Cache, file.Name)
		data, err := os.ReadFile(path)
		if err == nil && s.Cache != "" && file.matches(data) {
			continue
		}
		folder := strings.TrimSuffix(cmp.Or(s.Mirror, entry.Address), "/")
		if err := s.download(ctx, folder+"/"+file.Name, file, path); err != nil {
			return downloaded, withAdvice(entry, err)
		}
		downloaded = true
	}
	return downloaded, nil
}

// withAdvice says, a line each, what failed and how to do without the download.
func withAdvice(entry Entry, err error) error {
	var names []string
	for _, file := range entry.Files {
		names = append(names, file.Name)
	}
	return errors.Join(
		fmt.Errorf("cannot get %s: %w", entry.Name, err),
		fmt.Errorf("you can download %s from %s/", strings.Join(names, ", "), entry.Address),
		errors.New("and put them in ./instances, or in a folder named in ETTP_INSTANCES"),
		errors.New("`ettp-cg solve demo` needs no download"),
	)
}

func (f File) matches(data []byte) bool {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]) == f.SHA256
}

func (s Store) download(ctx context.Context, address string, file File, path string) error {
	switch {
	case s.Offline:
		return ErrOffline
	case s.Cache == "":
		return errors.New("there is no cache folder; set HOME or XDG_CACHE_HOME")
	}
	from, err := parseSource(address)
	if err != nil {
		return err
	}
	if s.Downloading != nil {
		s.Downloading(from.String())
	}
	data, err := from.get(ctx)
	if err != nil {
		return fmt.Errorf("%s: %w", from, err)
	}
	if !file.matches(data) {
		return fmt.Errorf("%s does not have the expected SHA-256 checksum", from)
	}
	if err := os.MkdirAll(s.Cache, 0o777); err != nil {
		return err
	}
	return format.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
