package enrolments

import (
	"regexp"
	"slices"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// A row for each student may have their exams under unlike headers, such as "Core 1" and "Optional modules".

var (
	choiceWords = regexp.MustCompile(`(?i)compulsory|mandatory|required|core|option(?:al|s)?|electives?|choices?|additional|extra|other|wahl|pflicht|obligatoires?|optionnel(?:le)?s?`)
	// notTaken is the header of exams that the student does not sit now.
	notTaken = regexp.MustCompile(`(?i)requisite|prereq|prev|prior|former|\b(?:old|last|past|next)\b|complet|passed|drop|withdr|exempt|waitlist|reserve`)
)

// items lists the ids in some columns, whether or not their cells hold lists.
func (t *enrolmentTable) items(columns ...int) (ids []string) {
	for _, column := range columns {
		for _, value := range t.Values(tabular.Key{column}) {
			ids = tabular.Split(ids, value, append([]string{" / "}, tabular.StrongSeparators...))
		}
	}
	return ids
}

// headsExams reports whether a header speaks of nothing but exams, and whether they are chosen.
func (t *enrolmentTable) headsExams(column int) bool {
	header := t.Header.Text(column)
	rest := words.Parse(choiceWords.ReplaceAllString(header, " "))
	return tabular.ExamColumn.Fits(rest) || rest.Terms == nil && rest.Unknown == 0 && choiceWords.MatchString(header)
}

// furtherExams lists the columns beside a side that give the student of a row more exams.
func (t *enrolmentTable) furtherExams(student, exams *side) (columns []int) {
	if !student.single() || !t.NamesRows(student.keys[0]) || slices.ContainsFunc(exams.keys, func(k tabular.Key) bool { return len(k) > 1 }) {
		return nil
	}
	read := exams.columns()
	own, known := t.items(read...), map[string]bool{}
	for _, id := range own {
		known[id] = !isMark(id)
	}
	codes := tabular.Most(own, tabular.CourseCode.MatchString)
	for column := range min(len(t.Header.Cells), tabular.PreviewColumns) {
		header := t.Header.Text(column)
		if header == "" || slices.Contains(read, column) || slices.Contains(student.columns(), column) || notTaken.MatchString(header) {
			continue
		}
		ids := t.items(column)
		alike, headed := codes && tabular.Most(ids, tabular.CourseCode.MatchString), t.headsExams(column)
		shared := slices.ContainsFunc(ids, func(id string) bool { return known[id] })
		chosen := headed && slices.ContainsFunc(append(slices.Clone(read), column), func(c int) bool { return choiceWords.MatchString(t.Header.Text(c)) })
		if (shared && (alike || headed) || alike && chosen) && !slices.ContainsFunc(read, func(c int) bool { return t.repeats(column, c) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

// repeats reports whether a column has only what another has in the same row, for the most part.
func (t *enrolmentTable) repeats(column, other int) bool {
	same := 0
	for _, row := range t.Data {
		if text := row.Text(column); text != "" && text == row.Text(other) {
			same++
		}
	}
	return 2*same > t.FilledRows(tabular.Key{column})
}

// withPooled adds the side that has every column of exams, if no other has them all.
func (t *enrolmentTable) withPooled(students, exams []side) []side {
	for k := 0; k < len(exams) && students != nil; k++ {
		s := exams[k]
		further := t.furtherExams(&students[0], &s)
		if further == nil || notTaken.MatchString(t.Header.Text(s.keys[0][0])) {
			continue
		}
		pooled := side{basis: named, rank: numberedRank, pooled: true, onward: s.onward}
		pooled.keys = slices.Clone(s.keys)
		for further != nil {
			for _, column := range further {
				pooled.keys = append(pooled.keys, tabular.Key{column})
			}
			further = t.furtherExams(&students[0], &pooled)
		}
		slices.SortFunc(pooled.keys, slices.Compare)
		if slices.ContainsFunc(exams, func(other side) bool { return slices.Equal(other.columns(), pooled.columns()) }) {
			break
		}
		return append(exams, pooled)
	}
	return exams
}

// examinePooled weighs the reading of all such columns against those of some. It wins only if their headers vouch for it.
func (v *rival) examinePooled(rivals []*rival) {
	k := slices.IndexFunc(rivals, func(other *rival) bool { return other.exams.pooled && other.Body == v.Body })
	if k < 0 || v.exams.keys == nil {
		return
	}
	for _, column := range rivals[k].exams.columns() {
		switch {
		case !v.covers(&v.exams, column):
			v.object(strong, "%s is left out, but holds exams too", v.ColumnName(column))
			return
		case v.exams.pooled && !v.headsExams(column):
			v.object(slight, "%s may hold exams that are not sat", v.ColumnName(column)).doubts = true
			return
		}
	}
}

// withJoined adds the readings in which a column that tells repeated rows apart, such as "Paper", is a part of the exam.
func withJoined(rivals []*rival) []*rival {
	all := slices.Clone(rivals)
	for _, v := range rivals {
		if v.guesses() > 0 || v.stop() == nil || !v.students.single() || !v.exams.single() || len(v.exams.keys[0]) > 1 {
			continue
		}
		k := tabular.Key{v.exams.keys[0][0], v.differingColumn(len(v.Data) / 10)}
		if k[1] == tabular.Absent || tabular.StudentColumn.Fits(v.Meaning(k[1])) || resultHeaders.MatchString(v.Header.Text(k[1])) {
			continue
		}
		if a, b := len(v.Values(k[:1])), len(v.Values(k[1:])); a < b || a == b && k[0] > k[1] {
			slices.Reverse(k)
		}
		if !slices.ContainsFunc(all, func(other *rival) bool { return other.Body == v.Body && slices.Equal(other.exams.columns(), k) }) {
			all = append(all, trial(&layout{enrolmentTable: v.enrolmentTable, students: v.students, exams: side{keys: []tabular.Key{k}, basis: named}}, v.rows))
		}
	}
	return all
}
