package sheets

import (
	"context"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
)

// A setting is a row of the about sheet that stands in for a flag. The prefix tells it from an office's own notes.
const (
	objectiveSetting = tabular.SettingPrefix + "objective"
	spreadSetting    = tabular.SettingPrefix + "period spread"
)

// readSetting lets an option that was given win over the sheet's.
func (r *reading) readSetting(p *tabular.Pass, row cells.Row) error {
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
	in.Objective, in.PeriodSpread = r.objective, r.periodSpread
	if len(in.Slots) == 0 {
		return nil
	}
	return r.objectiveRow.Blame(in.ValidateGoal(ettp.Goal{}))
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
