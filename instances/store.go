package instances

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/system/paths"
)

// Store says where instances are looked for.
type Store struct {
	Folders []string // searched before the demos
	Cache   string   // where downloads go; searched after the demos
	Offline bool
	Mirror  string // if set, files are downloaded from Mirror/NAME
	// Downloading, if set, is told of each download before it starts.
	Downloading func(address string)
}

// FromEnvironment returns the store that ETTP_INSTANCES, ETTP_OFFLINE, ETTP_MIRROR
// and the user's cache folder describe.
func FromEnvironment() Store {
	s := Store{
		Folders: append([]string{"instances"}, filepath.SplitList(os.Getenv("ETTP_INSTANCES"))...),
		Offline: !slices.Contains([]string{"", "0", "false", "no"}, strings.ToLower(os.Getenv("ETTP_OFFLINE"))),
		Mirror:  os.Getenv("ETTP_MIRROR"),
	}
	if cache, err := os.UserCacheDir(); err == nil {
		s.Cache = filepath.Join(cache, "ettp-cg", "instances")
	}
	return s
}

// Open loads an instance by path or name. A benchmark whose files give no slot count
// gets the catalogue's; any other such instance comes back without slots.
func (s Store) Open(ctx context.Context, name string, options format.Options) (*format.Loaded, error) {
	entry, listed := Lookup(name)
	spec, isDemo := demos[strings.ToLower(name)]
	path, found := s.locate(name, listed || isDemo)
	if info, err := os.Stat(name); !found && options.Sheets != "" && err == nil && info.IsDir() {
		path, found = name, true // the option names its enrolments
	}
	if !found && listed {
		path, found = s.locate(entry.Name, true)
	}
	if !found && entry.Problem != "" {
		path, found = s.locate(entry.Files[0].Name, true)
	}
	if !found && isDemo {
		spec.Slots = cmp.Or(options.Slots, spec.Slots)
		in, err := Generate(ctx, spec)
		return &format.Loaded{Instance: in}, err
	}
	if !found && listed {
		if _, err := s.Fetch(ctx, entry); err != nil {
			return nil, err
		}
		path, found = filepath.Join(s.Cache, entry.Files[len(entry.Files)-1].Name), true
	}
	if !found && s.Cache != "" {
		path, found = format.Locate(filepath.Join(s.Cache, name))
	}
	if !found {
		return nil, missing(name)
	}
	loaded, err := format.Read(ctx, path, options)
	if err != nil {
		return nil, err
	}
	in := loaded.Instance
	if entry.Problem != "" && strings.EqualFold(name, entry.Name) {
		in.Name = entry.Name // its file has another
	}
	if len(in.Slots) == 0 && !loaded.Spreadsheet {
		same, known := first(func(e Entry) bool { return e.Problem == "" && e.Fingerprint == in.Fingerprint() })
		if known {
			in.Slots = ettp.PlainSlots(same.Slots)
		}
	}
	return loaded, nil
}

// locate searches the folders. For a name of ours it passes over spreadsheets, because
// demo.csv is far more likely to be a timetable of demo than another problem.
func (s Store) locate(name string, ours bool) (string, bool) {
	candidates := []string{name}
	for _, folder := range s.Folders {
		if !filepath.IsAbs(name) {
			candidates = append(candidates, filepath.Join(folder, name))
		}
	}
	for _, candidate := range candidates {
		path, found := format.Locate(candidate)
		spreadsheet := slices.Contains(slices.Concat(tabular.FolderEndings, tabular.WorkbookEndings), paths.Ending(path))
		if found && (!ours || !spreadsheet) {
			return path, true
		}
	}
	return "", false
}

func missing(name string) error {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return &format.Error{File: name, Cause: "the folder has no enrolments.csv"}
	}
	return &format.Error{File: name, Cause: fmt.Sprintf("no such file or instance; the names are %s", strings.Join(Names(), ", "))}
}
