package document

import (
	"context"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/when"
)

// A setting is a row of the about sheet that stands in for a flag. The prefix tells it from an office's own notes.
const (
	settingPrefix    = "ettp-cg "
	objectiveSetting = settingPrefix + "objective"
	spreadSetting    = settingPrefix + "period spread"
)

// setting is an option that the about sheet may give.
type setting struct {
	label string
	value *string
}

func (o *Options) settings() []setting {
	return []setting{
		{label: settingPrefix + "sheets", value: &o.Sheets},
		{label: settingPrefix + "layout", value: &o.Layout},
		{label: settingPrefix + "header row", value: &o.HeaderRow},
		{label: settingPrefix + "student column", value: &o.StudentColumn},
		{label: settingPrefix + "exam column", value: &o.ExamColumn},
		{label: settingPrefix + "status column", value: &o.StatusColumn},
		{label: settingPrefix + "list separator", value: &o.ListSeparator},
	}
}

// readSetting lets an option that was given win over the sheet's.
func (r *reading) readSetting(row cells.Row) error {
	label, value := strings.ToLower(row.Text(0)), row.Text(1)
	settings := r.options.settings()
	k := slices.IndexFunc(settings, func(s setting) bool { return s.label == label })
	switch {
	case value == "" || k >= 0 && *settings[k].value != "":
		return nil
	case k >= 0:
		*settings[k].value = value
	case label == objectiveSetting:
		r.objective, r.objectiveRow = ettp.Objective(strings.ToLower(value)), row.Place
	case label == spreadSetting:
		spread, ok := when.Count(row.Cell(1))
		if !ok {
			return row.Fail("the period spread must be a whole number, not " + cells.Excerpt(value))
		}
		r.periodSpread = spread
	case strings.HasPrefix(label, settingPrefix) && label != versionLabel && label != fullNameSetting:
		r.Account.Warn(account.Ignored, row.Place, "there is no setting %s", cells.Excerpt(row.Text(0)))
		return nil
	default:
		return nil
	}
	r.Account.Note(account.Used, row.Place, "%s: %s", strings.TrimPrefix(label, settingPrefix), value)
	return nil
}

// applySettings needs the slots.
func (r *reading) applySettings() error {
	in := r.Instance
	in.Objective, in.PeriodSpread = r.objective, r.periodSpread
	if len(in.Slots) == 0 {
		return nil
	}
	if err := in.ValidateGoal(ettp.Goal{}); err != nil {
		return r.objectiveRow.Fail(err.Error())
	}
	return nil
}

// SetObjective states an objective in the about sheet, or none.
func (d *Document) SetObjective(objective ettp.Objective) error {
	return d.set(objectiveSetting, string(objective))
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
	for _, s := range d.Options.settings() {
		if *s.value == "" {
			continue
		}
		if err := d.set(s.label, *s.value); err != nil {
			return err
		}
	}
	d.Options = Options{}
	return nil
}

// set replaces a setting. An empty value only removes it.
func (d *Document) set(label, value string) error {
	rows := newAbout().Rows
	k := findSheet(d.sheets, aboutSheet)
	if k < 0 && value == "" {
		return nil
	}
	if k >= 0 {
		about, err := d.sheets[k].Table()
		if err != nil {
			return err
		}
		rows = slices.DeleteFunc(about.Rows, func(row []string) bool { return len(row) > 0 && strings.EqualFold(row[0], label) })
	}
	if value != "" {
		rows = append(rows, []string{label, value})
	}
	d.replace(k, aboutSheet.Label, rows)
	return nil
}
