package sheets

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

// A setting is a row of the about sheet that stands in for a flag. The prefix tells it from an office's own notes.
const (
	objectiveSetting = tabular.SettingPrefix + "objective"
	spreadSetting    = tabular.SettingPrefix + "period spread"
	sessionSetting   = tabular.SettingPrefix + "session"
	versionSetting   = tabular.SettingPrefix + "version"
	zoneSetting      = tabular.SettingPrefix + "timezone"
	clashesSetting   = tabular.SettingPrefix + "allow clashes"
	asideSetting     = tabular.SettingPrefix + "set aside"
)

// Settings are those of the about sheet that are no part of the instance.
type Settings struct {
	Zone         *time.Location // may be nil
	AllowClashes bool
	SetAside     bool // something that names what has gone has been
}

// Zone finds a time zone by its name. The empty name gives nil.
func Zone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	for _, spelling := range []string{name, strings.ToUpper(name), firstLetters.ReplaceAllStringFunc(strings.ToLower(name), strings.ToUpper)} {
		if zone, err := time.LoadLocation(strings.ReplaceAll(spelling, " ", "_")); err == nil { // it takes no path
			return zone, nil
		}
	}
	return nil, fmt.Errorf("unknown time zone %s: give a name such as Europe/London, America/New_York or UTC", cells.Excerpt(name))
}

var firstLetters = regexp.MustCompile(`(^|[^a-z])[a-z]`)

// readSetting lets an option that was given win over the sheet's.
func (r *reading) readSetting(p *tabular.Pass, row cells.Row) (err error) {
	label, value := strings.ToLower(row.Text(0)), row.Text(1)
	settings := p.Options.Settings()
	k := slices.IndexFunc(settings, func(s tabular.Setting) bool { return s.Label == label })
	switch {
	case value == "" || k >= 0 && *settings[k].Value != "":
		return nil
	case k >= 0:
		*settings[k].Value = value
	case label == objectiveSetting:
		r.objective, r.objectiveRow = ettp.Objective(strings.ToLower(value)), row.Place
	case label == sessionSetting:
		r.edition.Session = value
	case label == versionSetting:
		if r.edition.Version = value; words.IsNumber(value) {
			r.edition.Version = "version " + value
		}
	case label == zoneSetting:
		if r.Zone, err = Zone(value); err != nil {
			return row.Blame(err)
		}
	case label == clashesSetting || label == asideSetting:
		if !tabular.IsTick(value) {
			return row.Fail("write yes or no, not " + cells.Excerpt(value))
		}
		r.AllowClashes = r.AllowClashes || label == clashesSetting && !tabular.IsUnticked(value)
		r.lenient = r.lenient || label == asideSetting && !tabular.IsUnticked(value)
	case label == spreadSetting:
		spread, ok := when.Count(row.Cell(1))
		if !ok {
			return row.Fail("the period spread must be a whole number, not " + cells.Excerpt(value))
		}
		r.periodSpread = spread
	case strings.HasPrefix(label, tabular.SettingPrefix) && label != tabular.VersionLabel && label != tabular.FullNameSetting:
		p.Account.Warn(account.Ignored, row.Place, "there is no setting %s", cells.Excerpt(row.Text(0)))
		return nil
	default:
		return nil
	}
	p.Account.Note(account.Used, row.Place, "%s: %s", strings.TrimPrefix(label, tabular.SettingPrefix), value)
	return nil
}

// applySettings needs the slots.
func (r *reading) applySettings() error {
	in := r.Instance
	in.Objective, in.PeriodSpread, in.Edition = r.objective, r.periodSpread, r.edition
	if len(in.Slots) == 0 {
		return nil
	}
	return r.objectiveRow.Blame(in.ValidateGoal(ettp.Goal{}))
}

// State writes settings into the about sheet, in place of any that it has.
func (d *Document) State(objective ettp.Objective, edition ettp.Edition, s Settings) error {
	yes, zone := map[bool]string{true: "yes"}, ""
	if s.Zone != nil {
		zone = s.Zone.String()
	}
	return cmp.Or(d.set(objectiveSetting, string(objective)), d.set(sessionSetting, edition.Session), d.set(versionSetting, edition.Version),
		d.set(zoneSetting, zone), d.set(clashesSetting, yes[s.AllowClashes]), d.set(asideSetting, yes[s.SetAside]))
}

// KeepOptions moves the options into the sheets, so that a workbook of them reads the same without any.
func (d *Document) KeepOptions(ctx context.Context) error {
	if d.Options.Slots > 0 {
		problem, err := d.Read(ctx)
		if err != nil {
			return err
		}
		if slices.Equal(problem.Instance.Slots, ettp.PlainSlots(d.Options.Slots)) {
			d.SetSlots(problem.Instance.Slots)
		}
	}
	for _, s := range d.Options.Settings() {
		if *s.Value == "" {
			continue
		}
		if err := d.set(s.Label, *s.Value); err != nil {
			return err
		}
	}
	d.Options = tabular.Options{}
	return nil
}

// set replaces a setting. An empty value only removes it.
func (d *Document) set(label, value string) error {
	rows := newAbout().Rows
	k := tabular.FindSheet(d.Sheets, tabular.AboutSheet)
	if k < 0 && value == "" {
		return nil
	}
	if k >= 0 {
		about, err := d.Sheets[k].Table()
		if err != nil {
			return err
		}
		rows = slices.DeleteFunc(about.Rows, func(row []string) bool { return len(row) > 0 && strings.EqualFold(row[0], label) })
	}
	if value != "" {
		rows = append(rows, []string{label, value})
	}
	d.replace(k, tabular.AboutSheet.Label, rows)
	return nil
}
