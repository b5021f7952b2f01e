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
	"os"
	"path/filepath"
	"strings"
	"time"

	"ettp-cg/ettp/format"
)

const (
	downloadTimeout  = time.Minute
	maxDownloadBytes = 16 << 20
)

// ErrOffline says that a download was needed but not allowed.
var ErrOffline = errors.New("downloads are switched off by ETTP_OFFLINE")

// Fetch makes sure that the cache holds the entry's files, whole and unaltered, and
// reports whether it had to download any.
func (s Store) Fetch(ctx context.Context, entry Entry) (downloaded bool, err error) {
	for _, file := range entry.Files {
		path := filepath.Join(s.Cache, file.Name)
		if data, err := os.ReadFile(path); err == nil && s.Cache != "" && file.matches(data) {
			continue
		}
		if err := s.download(ctx, strings.TrimSuffix(cmp.Or(s.Mirror, entry.Address), "/")+"/"+file.Name, file, path); err != nil {
			var names []string
			for _, file := range entry.Files {
				names = append(names, file.Name)
			}
			return downloaded, fmt.Errorf("cannot get %s: %w\nDownload %s from %s/\nand put them in ./instances, or in a folder named in ETTP_INSTANCES.\n`ettp-cg solve demo` needs no download",
				entry.Name, err, strings.Join(names, ", "), entry.Address)
		}
		downloaded = true
	}
	return downloaded, nil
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
	case s.Downloading != nil:
		s.Downloading(address)
	}
	ctx, cancel := context.WithTimeout(ctx, downloadTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }() // only read
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s answered %s", address, response.Status)
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, maxDownloadBytes))
	if err != nil {
		return err
	}
	if !file.matches(data) {
		return fmt.Errorf("%s does not have the expected SHA-256 checksum", address)
	}
	if err := os.MkdirAll(s.Cache, 0o777); err != nil {
		return err
	}
	return format.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
