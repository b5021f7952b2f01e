// Package work is what the page is working on: some files, the decisions made about them, and the solver's runs.
//
//	files + Draft → Document → Instance + Goal → Solution → Evaluate = State
//
// An edit makes a new Draft, which counts once its State has been built and it has been saved.
package work

import (
	"reflect"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/publish/changes"
)

// Draft is everything that has been decided. It is saved as JSON, and never changed in place.
type Draft struct {
	Name string `json:"name"` // from the files
	Key  string `json:"key"`  // of those that the work began with
	Settings
	Sheets    Sheets         `json:"sheets"`
	Objective ettp.Objective `json:"objective,omitempty"`
	// AllowClashes is nil until it is set on the page, and the about sheet decides.
	AllowClashes *bool      `json:"allow_clashes,omitempty"`
	Placement    *Placement `json:"placement,omitempty"`
	Pins         []string   `json:"pins,omitempty"` // exams that the solver leaves where they are
	Proof        *Proof     `json:"proof,omitempty"`
	// Improved lists what the solver has changed, until that is dismissed.
	Improved []changes.Line `json:"improved,omitempty"`
	// Asked is the last run that was asked for, whose settings the page offers again.
	Asked *Request `json:"asked,omitempty"`

	tried *State // that an edit has built on the way, which spares reading its files again
}

// Settings are nil until they are set on the page, and the about sheet decides.
type Settings struct {
	Session *string `json:"session,omitempty"`
	Zone    *string `json:"zone,omitempty"`
}

// Proof is what a run has proven about the timetables without a clash.
type Proof struct {
	Bound       int64  `json:"bound"`
	Certificate string `json:"certificate,omitempty"` // its SHA-256
}

// Sheets is the files, and the changes to them.
type Sheets struct {
	Files   []File      `json:"files"`
	Reading Reading     `json:"reading"`
	Slots   []ettp.Slot `json:"slots,omitempty"` // in place of the files' own
	Rules   []RuleEdit  `json:"rules,omitempty"`
	Rows    []RowEdit   `json:"rows,omitempty"`
	// OwnRooms lists those that were added on the page. Edits to any other lapse when the files lose it.
	OwnRooms []string `json:"own_rooms,omitempty"`
	// Deserted lists the exams that an update left without students. They are left out for as long as nobody takes them.
	Deserted []string `json:"deserted,omitempty"`
}

func (s Sheets) same(other Sheets) bool {
	return sameFiles(s.Files, other.Files) && s.Reading == other.Reading && slices.Equal(s.Slots, other.Slots) && slices.Equal(s.Deserted, other.Deserted) &&
		sameEdits(s.Rules, other.Rules) && sameEdits(s.Rows, other.Rows)
}

func sameEdits[E RuleEdit | RowEdit](a, b []E) bool {
	return len(a)+len(b) == 0 || reflect.DeepEqual(a, b)
}

// Reading is tabular.Options, with the keys that it is saved under.
type Reading struct {
	Slots         int    `json:"slots"`
	StudentColumn string `json:"student_column"`
	ExamColumn    string `json:"exam_column"`
	StatusColumn  string `json:"status_column"`
	ListSeparator string `json:"list_separator"`
	Sheets        string `json:"sheets"`
	Encoding      string `json:"encoding"`
	Layout        string `json:"layout,omitempty"`
	HeaderRow     string `json:"header_row,omitempty"`
}
