package sheets

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/system/phrase"
)

// ruleMaker turns rows into rules, by what each kind's rule.Spec says it takes.
type ruleMaker struct {
	*reading
	exams, rooms register.Finder
	setting      *rule.Setting
	tally        *rule.Tally
}

// addRules needs the slots and the rooms.
func (r *reading) addRules() error {
	r.listRules()
	in := r.Instance
	rows := slices.DeleteFunc(r.ruleRows, func(row *ruleRow) bool {
		applied := row.spec.Name == exclude.Name && !row.idle()
		if applied && row.gone != nil {
			r.setAside(row, "nothing is left out for it", row.missing())
		}
		return applied
	})
	if len(in.Slots) == 0 || len(rows) == 0 {
		for _, row := range rows {
			r.Account.WarnRow(account.Ignored, row.Place, r.noSlots())
		}
		return nil
	}
	m := &ruleMaker{reading: r, exams: register.NewFinder(in.Exams), setting: rule.NewSetting(in, in.Rules), tally: rule.NewTally(in.Sizes())}
	m.rooms = register.NewFinderOf("room", len(in.Rooms), func(k int) string { return in.Rooms[k].Name })
	// The examiners come last, as they depend on which exams are tied together.
	ofExaminers := func(row *ruleRow) bool { return row.spec.Name == examinersApart.Name }
	last := slices.DeleteFunc(slices.Clone(rows), func(row *ruleRow) bool { return !ofExaminers(row) })
	for _, row := range append(slices.DeleteFunc(rows, ofExaminers), last...) {
		made := len(in.Rules)
		if err := m.addRow(row); err != nil && !r.lenient {
			return row.Blame(err)
		} else if err != nil {
			in.Rules = in.Rules[:made]
			maps.DeleteFunc(r.origins, func(k int, _ Origin) bool { return k >= made })
			r.setAside(row, "the rule is set aside", err.Error())
		}
	}
	return nil
}

func (row *ruleRow) missing() string {
	if len(row.gone) == 1 {
		return "there is no exam " + cells.Excerpt(row.gone[0])
	}
	return "there are no exams " + phrase.Brief(row.gone)
}

// setAside warns that a rule is not read as it is written.
func (r *reading) setAside(row *ruleRow, outcome, cause string) {
	r.Account.Warn(account.Skipped, row.Place, "%s: %s", outcome, cause)
	r.SetAside = true
	r.Rules[slices.IndexFunc(r.Rules, func(line RuleLine) bool { return line.Line == row.Line })].Aside = cause
}

func (m *ruleMaker) addRow(row *ruleRow) error {
	if row.idle() {
		m.Account.WarnRow(account.Skipped, row.Place, "a rule with a weight of 0 does nothing; leave the weight empty for a hard rule")
		return nil
	}
	made := ettp.Rule{Kind: ettp.RuleKind(row.spec.Name), Exams: m.remaining(row.exams, m.exams), Weight: row.weight, Source: row.String()}
	if row.spec.Wish && !row.weighed {
		made.Weight = 1
		m.Account.NoteRow(account.Guess, row.Place, "this rule can only be a wish, and is given the weight 1")
	}
	if slots := m.Instance.Slots; slots[0].Name != "" && slots[0].Day == 0 && slots[0].Start.IsZero() && strings.Contains(strings.ToLower(row.name+row.when), "day") {
		m.Account.WarnRow(account.Check, row.Place, `each slot counts as a day, as their names do not tell their days; add a column "day" or "date" to the slots`)
	}
	if !m.survives(row, made) {
		return nil
	}
	if err := m.readWhere(row, &made); err != nil {
		return err
	}
	if err := m.readWhen(row, &made); err != nil {
		return err
	}
	if row.spec.Name == examinersApart.Name {
		return m.addExaminers(row, made)
	}
	if len(m.Instance.Rooms) == 0 && (row.spec.InRooms || row.where != "") {
		if !row.spec.Confines || row.when == "" {
			m.Account.WarnRow(account.Skipped, row.Place, "a rule about rooms does nothing without a rooms sheet")
			return nil
		}
		m.Account.WarnRow(account.Ignored, row.Place, "the rooms of this rule are not read, as there is no rooms sheet")
	}
	return m.add(row, made, "")
}

// Origin is where in the rules sheet a rule of the instance comes from.
type Origin struct {
	Line     int
	Examiner string // whom it is for, if its row stands for several rules
	Meaning  finding.Text
}

// add checks a rule, and says it in plain words.
func (m *ruleMaker) add(row *ruleRow, made ettp.Rule, examiner string) error {
	opening := ""
	if examiner != "" {
		opening, made.Source = "for examiner "+cells.Excerpt(examiner)+", ", made.Source+", for "+examiner
	}
	err := rule.From(made).Validate(m.Instance.Dated())
	if err == nil {
		err = m.tally.Add(rule.From(made))
	}
	if err != nil {
		return fmt.Errorf("%sthe rule %s: %w", opening, cells.Excerpt(row.name), err)
	}
	meaning := finding.Say("%s%s", opening, describe(made, m.setting))
	m.origins[len(m.Instance.Rules)] = Origin{Line: row.Line, Examiner: examiner, Meaning: meaning}
	m.Instance.Rules = append(m.Instance.Rules, made)
	m.noteSlots(row.Place, meaning.In(m.Instance), made.Slots)
	return nil
}

func describe(r ettp.Rule, s *rule.Setting) finding.Text {
	plainWords := rule.Of(string(r.Kind)).Describe(rule.From(r), s)
	if r.Weight > 0 {
		return finding.Say("%s (a wish, of weight %d)", plainWords, r.Weight)
	}
	return plainWords
}

// survives reports whether a rule still has enough exams after the exclusions. One left with none must not pass for one about all.
func (m *ruleMaker) survives(row *ruleRow, made ettp.Rule) bool {
	if len(made.Exams) == len(row.exams) {
		return true
	}
	enough := len(made.Exams) >= max(row.spec.Exams, 1)
	switch cause := row.missing(); {
	case row.gone != nil && enough:
		m.setAside(row, "the rule holds for its other exams only", cause)
	case row.gone != nil:
		m.setAside(row, "the rule is set aside", cause)
	case enough:
		m.Account.NoteRow(account.Check, row.Place, "this rule is read without its excluded exams")
	default:
		m.Account.NoteRow(account.Skipped, row.Place, "skipped, as too few of its exams are left after the exclusions")
	}
	if !enough {
		return false
	}
	ordered := row.spec.Reversed != nil
	first := slices.Index(row.exams, m.Instance.Exams[made.Exams[0]].ID)
	if ordered && !slices.Equal(row.exams[first:][:len(made.Exams)], m.Instance.ExamIDs(made.Exams)) {
		m.Account.WarnRow(account.Guess, row.Place, "the exams on either side of an excluded one are read as next to each other")
	}
	return true
}

func (m *ruleMaker) readWhere(row *ruleRow, made *ettp.Rule) error {
	in := m.Instance
	if row.where != "" && !row.spec.Where {
		return errors.New(cells.Excerpt(row.name) + ` takes nothing under "where"`)
	}
	if row.where == "" || len(in.Rooms) == 0 {
		return nil
	}
	rooms, err := m.rooms.FindList(row.where)
	if err != nil {
		return err
	}
	if rooms == nil {
		return errors.New("there is no room " + cells.Excerpt(row.where))
	}
	made.Rooms = union(rooms, nil)
	if slices.ContainsFunc(rooms, func(k int) bool { return seating.OfRoom(in, k).Private() }) {
		m.Account.WarnRow(account.Check, row.Place, "this rule names a room that is for a need, and rules do not decide who sits in those")
	}
	return nil
}

func (m *ruleMaker) readWhen(row *ruleRow, made *ettp.Rule) (err error) {
	var span when.Span
	switch takes := row.spec.When; {
	case takes == rule.Slots && (row.when != "" || row.where == ""):
		return m.readSlotsOf(row, made)
	case takes == rule.Limit:
		made.Count, span, err = when.Limit(row.when)
	case row.when == "":
	case takes == rule.Gap:
		span, err = when.Gap(row.when)
	case row.spec.Reversed != nil && len(row.exams) == 1:
		return errors.New(cells.Excerpt(row.name) + ` puts two or more exams in order; for a date, write "only" with "before 14 June" or "after 14 June"`)
	default:
		return errors.New(cells.Excerpt(row.name) + ` takes nothing under "when"; its exams go in one cell`)
	}
	made.Days, made.Minutes, made.Gap = span.Days, span.Minutes, span.Slots
	return err
}

func (m *ruleMaker) readSlotsOf(row *ruleRow, made *ettp.Rule) error {
	match, err := m.slotsOf(row.when, nil)
	if err != nil {
		if rooms, _ := m.rooms.FindList(row.when); rooms != nil {
			return errors.New(cells.Excerpt(row.when) + ` names rooms, which go in a column "where"`)
		}
		return err
	}
	made.Slots = match.Slots
	if made.Slots == nil {
		if row.spec.Confines {
			return errors.New(noMatch(row.when) + "; change or remove the rule, or keep such a slot")
		}
		made.Rooms = nil // or it would hold for them at all times
		match.Doubts = []string{noMatch(row.when) + ", so the rule does nothing"}
	}
	for _, note := range row.aside {
		if more, _ := when.Slots(note, m.Instance.Slots, m.order); !slices.Equal(union(made.Slots, more.Slots), made.Slots) {
			match.Doubts = append(match.Doubts, "the note "+cells.Excerpt(note)+` is not read; if it belongs under "when", put the whole list in quotes`)
		}
	}
	for _, doubt := range match.Doubts {
		m.Account.Warn(account.Check, row.Place, "%s", doubt)
	}
	return nil
}

// rewriteEnrolments applies the rules that change who takes what.
func (r *reading) rewriteEnrolments() error {
	r.excluded = map[string]bool{}
	for _, row := range r.ruleRows {
		if row.spec.Name != exclude.Name || row.idle() {
			continue
		}
		if row.exams == nil || row.when != "" || row.where != "" || row.weight != 0 {
			return row.Fail(cells.Excerpt(row.name) + ` needs exams, and nothing under "when", "where" or "weight"`)
		}
		for _, id := range row.exams {
			if !slices.Contains(row.gone, id) {
				r.excluded[id] = true
			}
		}
		if len(r.excluded) == len(r.Register.Exams) {
			return row.Fail("every exam is excluded")
		}
		r.Account.Note(account.Rule, row.Place, "left out, with all enrolments: %s", strings.Join(row.exams, ", "))
	}
	r.Register.Remove(r.excluded)
	r.countPapersOnce()
	return nil
}

// countPapersOnce takes a student on several codes of one paper off all but one.
func (r *reading) countPapersOnce() {
	finder := register.NewFinder(r.Register.Exams)
	var ties []coloring.Edge
	rows := map[int]cells.Place{} // a row that names the exam
	for _, row := range r.ruleRows {
		if !row.spec.OnePaper || row.weight != 0 {
			continue
		}
		exams := union(r.remaining(row.exams, finder), nil)
		for k, e := range exams {
			rows[e] = row.Place
			if k > 0 {
				ties = append(ties, coloring.Edge{U: exams[0], V: e})
			}
		}
	}
	for _, paper := range coloring.FromEdges(len(r.Register.Exams), ties).Components() {
		if students := r.Register.CountOnce(paper); students > 0 {
			r.Account.Note(account.Rule, rows[paper[0]], "%d student{s} take{s|} this paper under several codes, and {is|are} counted under one; the other codes give them no seat, and no row in the seating list", students)
		}
	}
}

// remaining finds the exams that are neither excluded nor gone.
func (r *reading) remaining(ids []string, finder register.Finder) (exams []int) {
	for _, id := range ids {
		if e, found := finder.Find(id); found && !r.excluded[id] {
			exams = append(exams, e)
		}
	}
	return exams
}
