package tabular

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// Options are the user's word on what would otherwise be guessed. format.Options documents them.
type Options struct {
	Slots                                   int
	StudentColumn, ExamColumn, StatusColumn string
	ListSeparator                           string
	Sheets                                  string
	Encoding                                string
	Layout, HeaderRow                       string
}

// SettingPrefix tells a setting in the about sheet from an office's own notes.
const SettingPrefix = "ettp-cg "

// Setting is an option that the about sheet may give.
type Setting struct {
	Label string
	Value *string
}

func (o *Options) Settings() []Setting {
	return []Setting{
		{Label: SettingPrefix + "sheets", Value: &o.Sheets},
		{Label: SettingPrefix + "layout", Value: &o.Layout},
		{Label: SettingPrefix + "header row", Value: &o.HeaderRow},
		{Label: SettingPrefix + "student column", Value: &o.StudentColumn},
		{Label: SettingPrefix + "exam column", Value: &o.ExamColumn},
		{Label: SettingPrefix + "status column", Value: &o.StatusColumn},
		{Label: SettingPrefix + "list separator", Value: &o.ListSeparator},
	}
}

// Settle checks the options that state a reading, and gives each one spelling.
func (o *Options) Settle() error {
	if o.Layout != "" {
		k := slices.IndexFunc(Layouts, func(name string) bool {
			return words.Plain(name) == words.Plain(o.Layout) || layoutSynonyms[name].Has(o.Layout)
		})
		if k < 0 {
			return fmt.Errorf("there is no layout %s; the layouts are %s", cells.Excerpt(o.Layout), strings.Join(Layouts, ", "))
		}
		o.Layout = Layouts[k]
	}
	if o.Layout == SheetsLayout {
		o.Sheets = cmp.Or(o.Sheets, AllSheets)
	}
	o.HeaderRow = strings.ToLower(strings.TrimSpace(o.HeaderRow))
	if line, err := strconv.Atoi(o.HeaderRow); o.HeaderRow != "" && o.HeaderRow != None && (err != nil || line < 1) {
		return fmt.Errorf("the header row must be the number of a row, from 1, or none; not %s", cells.Excerpt(o.HeaderRow))
	}
	return nil
}

// Allows reports whether the options leave room for one of the layouts.
func (o Options) Allows(layouts ...string) bool {
	return o.Layout == "" || slices.Contains(layouts, o.Layout)
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\d+,._/-]+$`)

// Flags spells the options that state a reading as a command line has them, or else with the given controls.
func (o Options) Flags(controls map[string]string) string {
	var flags []string
	for _, s := range o.Settings() {
		value := *s.Value
		switch {
		case value == "":
			continue
		case needsNoQuotes.MatchString(value):
		case strings.ContainsAny(value, "\"$`\\!"):
			value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		default:
			value = `"` + value + `"`
		}
		flag := "--" + strings.ReplaceAll(strings.TrimPrefix(s.Label, SettingPrefix), " ", "-")
		flags = append(flags, cmp.Or(controls[flag], flag), value)
	}
	return strings.Join(flags, " ")
}

// Values of options with a meaning of their own.
const (
	AllSheets = "all"  // every sheet that has no other part to play
	None      = "none" // turns a guess off
)

func (o Options) SheetList() []string {
	return Split(nil, o.Sheets, []string{","})
}

// GoesBySheets reports whether the names of the sheets of enrolments matter.
func (o Options) GoesBySheets() bool { return o.Sheets != "" || o.Layout == SheetsLayout }

// AsksFor reports whether Sheets takes a sheet for enrolments.
func (o Options) AsksFor(sheet string) bool {
	return strings.EqualFold(o.Sheets, AllSheets) && !IsAside(sheet) ||
		slices.ContainsFunc(append(o.SheetList(), o.Sheets), func(name string) bool { return strings.EqualFold(name, sheet) })
}

// The layouts of enrolments, as --layout names them.
const (
	LongLayout    = "long"
	WideLayout    = "wide"
	ByExamLayout  = "by-exam"
	ListsLayout   = "lists"
	TicksLayout   = "ticks"
	GroupedLayout = "grouped"
	ColumnsLayout = "columns"
	SheetsLayout  = "sheets"
	BlocksLayout  = "blocks"
)

// Layouts lists their names.
var Layouts = []string{LongLayout, WideLayout, ByExamLayout, ListsLayout, TicksLayout, GroupedLayout, ColumnsLayout, SheetsLayout, BlocksLayout}

var layoutSynonyms = map[string]words.Set{
	LongLayout:    words.NewSet("acodeintwocolumns codeintwocolumns twocolumns"),
	ListsLayout:   words.NewSet("list"),
	TicksLayout:   words.NewSet("tick matrix"),
	ColumnsLayout: words.NewSet("acolumnforeachexam columnforeachexam columnperexam"),
	SheetsLayout:  words.NewSet("asheetforeachexam sheetforeachexam sheetperexam"),
}
