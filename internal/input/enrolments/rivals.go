package enrolments

import (
	"cmp"
	"slices"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
)

// A sheet of enrolments is read in three steps. Every layout that it could have is a rival. Each rival is tried on the
// first rows, and collects objections (objections.go). The one with the least against it is taken, if it is clearly
// ahead; otherwise the user is shown the rivals, each with the flags that state it (doubt.go).

// rival is one way to read a sheet.
type rival struct {
	*layout                       // as it was proposed
	tried      *layout            // a prepared copy
	read       *register.Register // what the first rows gave under it
	rows, used int                // that were tried, and that gave an enrolment or repeated one
	objections []objection
}

// The weights of objections. A rival is clearly ahead of one with a clear weight more against it.
const (
	slight  = 1
	clear   = 2
	unnamed = 3 // for each side that is guessed
	strong  = 4
)

// guesses counts the sides that neither a header nor an option names.
func (v *rival) guesses() (count int) {
	for _, s := range []*side{&v.students, &v.exams} {
		if s.basis == guessed {
			count++
		}
	}
	return count
}

func (v *rival) weight() int {
	weight := unnamed * v.guesses()
	for _, o := range v.objections {
		weight += o.weight
	}
	return weight
}

// stop returns an objection that only the user can overrule, or nil.
func (v *rival) stop() *objection {
	if k := slices.IndexFunc(v.objections, func(o objection) bool { return o.stops }); k >= 0 {
		return &v.objections[k]
	}
	return nil
}

func byHeaders(a, b *rival) int {
	return cmp.Or(a.guesses()-b.guesses(), a.students.rank-b.students.rank, a.exams.rank-b.exams.rank)
}

// byMerit puts the best first. Of two columns that say the same, a class or its number is the lesser.
func byMerit(a, b *rival) int {
	classes := func(v *rival) int {
		if v.exams.isClass() {
			return 1
		}
		return 0
	}
	return cmp.Or(a.weight()-b.weight(), byHeaders(a, b), classes(a)-classes(b))
}

// trial reads the first rows under a layout, and leaves no trace.
func trial(l *layout, rows int) *rival {
	t := *l.enrolmentTable
	t.r = NewReader(l.r.Fork(l.r.Options))
	t.Table = t.Within(t.r.Pass)
	v := &rival{layout: l, read: t.r.Register, tried: &layout{enrolmentTable: &t, students: l.students, exams: l.exams}}
	_ = v.tried.prepare() // the winner's own reading reports what is wrong
	e, read := newEnroller(v.tried), t.r.Register
	first := t.Data
	if l.kind() == tabular.BlocksLayout {
		first, _ = t.Sheet.Head(rows)
		first = t.Sample(first)
	}
	v.rows = min(len(first), rows)
	for _, row := range first[:v.rows] {
		before := read.Enrolments + read.Repeats
		if e.readRow(row) == nil && (read.Enrolments+read.Repeats > before || e.passedOver) {
			v.used++
		}
	}
	return v
}

// judge tries each layout, and finds the objections to it.
func judge(layouts []*layout, others []*rival) []*rival {
	const rowsInAll, fewestRows = 100_000, 1000
	rivals := others
	for _, l := range layouts {
		rivals = append(rivals, trial(l, max(rowsInAll/len(layouts), fewestRows)))
	}
	for _, v := range rivals[len(others):] {
		v.examine(rivals)
	}
	return rivals
}

// judgeSheet decides among the readings of a sheet that the options allow.
func (r *Reader) judgeSheet(sheet cells.Sheet) (contest, error) {
	head, err := sheet.Head(tabular.SampleRows)
	if err != nil {
		return contest{}, err
	}
	if head == nil {
		return contest{}, sheet.Fail("there are no enrolments")
	}
	tables, err := r.findHeaders(sheet, head)
	if err != nil {
		return contest{}, err
	}
	rivals := judge(r.blockLayouts(sheet, head), nil)
	for _, t := range tables {
		rivals = t.addRivals(rivals)
	}
	c := decide(rivals)
	c.table = tables[0]
	return c, r.Ctx.Err()
}

// addRivals guesses columns only if there is something against every reading that the headers give.
func (t *enrolmentTable) addRivals(rivals []*rival) []*rival {
	students, exams := t.sides()
	layouts := t.pairs(students, exams)
	bothNamed := layouts != nil
	if !bothNamed {
		layouts = t.sheetLayouts(students)
	}
	rivals = judge(slices.Concat(layouts, t.tickLayouts(students, exams)), rivals)
	if slices.ContainsFunc(rivals, func(v *rival) bool { return v.Body == t.Body && v.weight() == 0 && v.stop() == nil }) || len(t.Data) == 0 {
		return rivals
	}
	otherStudents, otherExams := t.guessedSides(studentRole), t.guessedSides(examRole)
	layouts = slices.Concat(t.pairs(students, otherExams), t.pairs(otherStudents, exams))
	if !bothNamed {
		layouts = slices.Concat(layouts, t.pairs(otherStudents, otherExams), t.sheetLayouts(otherStudents), t.columnLayouts())
	}
	return judge(layouts, rivals)
}

// contest is the rivals for one sheet, or for the choice of a sheet.
type contest struct {
	table  *enrolmentTable // nil if the sheet cannot be read
	rivals []*rival        // the best first
	best   *rival          // nil if none is worth a thought
	sure   bool            // the best is clearly ahead, and nothing stops it
}

// decide is the one place where a reading is chosen.
func decide(rivals []*rival) contest {
	rivals = slices.DeleteFunc(rivals, func(v *rival) bool { return v.guesses() > 0 && v.read.Enrolments == 0 })
	slices.SortStableFunc(rivals, byMerit)
	c := contest{rivals: rivals}
	// A guess that is stopped is out of the running. Where a header is, the user must have a say.
	running := slices.DeleteFunc(slices.Clone(rivals), func(v *rival) bool { return v.guesses() > 0 && v.stop() != nil })
	if len(running) == 0 {
		return c
	}
	c.best = running[0]
	if k := slices.IndexFunc(running, func(v *rival) bool { return v.guesses() == 0 && v.Body == c.best.Body && v.exams.fixed == "" }); k > 0 {
		c.best = running[k] // no guess overrules a header
	}
	c.sure = !slices.ContainsFunc(c.best.objections, func(o objection) bool { return o.stops || o.doubts }) &&
		!slices.ContainsFunc(running, func(other *rival) bool { return other != c.best && !c.best.beats(other) })
	return c
}

func (v *rival) beats(other *rival) bool {
	lead := other.weight() - v.weight()
	if v.Sheet.Source != other.Sheet.Source {
		return lead >= clear
	}
	return lead >= clear || lead >= 0 && v.guesses() == other.guesses() && byHeaders(v, other) < 0 || v.saysTheSameAs(other)
}

// saysTheSameAs reports whether two rivals give the same enrolments, if under other ids.
func (v *rival) saysTheSameAs(other *rival) bool {
	a, b := v.read, other.read
	if v.Body != other.Body || a.Enrolments != b.Enrolments || len(a.Students) != len(b.Students) || len(a.Exams) != len(b.Exams) {
		return false
	}
	same := func(s, t *side) bool {
		if !s.single() || !t.single() {
			return s.ticks == nil == (t.ticks == nil) && s.fixed == t.fixed && s.above == t.above && (s.keys == nil && t.keys == nil && slices.Equal(s.ticks, t.ticks) ||
				s.keys != nil && t.keys != nil && slices.Equal(s.keys[0], t.keys[0]))
		}
		j, k := s.keys[0], t.keys[0]
		return slices.Equal(j, k) || (v.Repeats(j) > 0 || v.guesses() > 0) && len(v.Values(j)) > 1 && v.Determines(j, k) && v.Determines(k, j)
	}
	return same(&v.students, &other.students) && same(&v.exams, &other.exams)
}

// contest judges the readings of a sheet. Text in which nothing else separates the cells is also tried with spaces.
func (r *Reader) contest(sheet cells.Sheet) (contest, error) {
	c, err := r.judgeSheet(sheet)
	spaced, ok := sheet.BySpaces()
	if err != nil || !ok || c.sure && (c.best.guesses() == 0 || c.best.exams.headings != nil) {
		return c, err
	}
	again, err := r.judgeSheet(withWholeHeaders(spaced))
	if err == nil && (c.best == nil || again.sure && again.best.guesses() == 0 && 2*again.best.used >= again.best.rows) {
		again.table.spaced = true
		return again, nil
	}
	return c, r.Ctx.Err()
}

// adopt prepares the winner for reading, and says in the account why it won where that needs saying.
func (c contest) adopt() error {
	v, log := c.best, &c.best.r.Account
	at := v.Place()
	if v.spaced {
		log.Note(account.Guess, cells.Place{File: at.File}, "spaces separate the cells")
	}
	if err := v.prepare(); err != nil {
		return err
	}
	for _, o := range slices.MinFunc(c.rivals, byHeaders).objections {
		if own := v.side(cmp.Or(o.against, examRole)); o.against != nil && !slices.Contains(v.objections, o) && v.guesses() == 0 && own.keys != nil {
			log.Note(account.Guess, at, "%s, so %s is read in its place", o.text, v.KeyName(own.keys[0]))
			log.Last().Warning = !o.quiet
		}
	}
	if v.guesses() > 0 {
		log.Note(account.Guess, at, "no header says so, but by the look of the data the students are in %s and the exams in %s; %s confirms it",
			v.describe(&v.students), v.describe(&v.exams), v.statement().Flags(log.Controls))
		log.Last().Warning = !v.isSelfEvident()
	}
	v.warnOfSides(c.rivals)
	return nil
}

// isSelfEvident recognises the guesses that need no look: a sheet that is one list, and rows of one id and its list.
func (v *rival) isSelfEvident() bool {
	if v.exams.fixed != "" {
		return v.Widest() == 1
	}
	lead, rest := &v.students, &v.exams
	if rest.basis == stated {
		lead, rest = rest, lead
	}
	whole := lead.single() && lead.keys[0][0] == 0 && rest.keys != nil && rest.keys[0][0] == 1 && (rest.onward || v.Widest() == 2)
	return whole && (lead.basis == stated && len(v.Header.Cells) <= 2 || v.Header.Line == 0 && v.isUneven() && len(v.read.Exams) <= 2*len(v.read.Students))
}

// isUneven reports whether the rows differ in how many cells they fill.
func (t *enrolmentTable) isUneven() bool {
	return slices.ContainsFunc(t.Data, func(row cells.Row) bool { return row.Filled() != t.Data[len(t.Data)-1].Filled() && row.Filled() > 1 })
}
