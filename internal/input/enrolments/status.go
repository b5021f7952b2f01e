package enrolments

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

var (
	statusColumn  = words.Name{Label: "status", Forms: []string{"status", "role"}, Also: "student exam course class enrolment registration code title name"}
	droppedColumn = words.Name{Label: "dropped", Forms: []string{"dropped"}, Also: "student course enrolment date"}
	activeColumn  = words.Name{Label: "active", Forms: []string{"active"}, Also: "student course enrolment"}

	// SittingWords are the statuses of a row that counts.
	SittingWords = words.NewSet(`registered webregistered enrolled reenrolled active current confirmed approved accepted add added eligible valid ok yes true
		student undergraduate graduate postgraduate ug pg fulltime parttime ft pt regular normal resit retake repeat continuing new home overseas international domestic inprogress
		angemeldet zugelassen aktiv inscrit inscrite valide matriculado matriculada inscrito activo iscritto attivo ingeschreven`)
	// sittingHeaders stand over a yes for each row that counts.
	sittingHeaders = words.NewSet(`sitting sittingexam sits takingexam takesexam entered confirmed angemeldet zugelassen inscrit inscrite inscrito
		matriculado matriculada iscritto ingeschreven`)
	// The starts of words, to cover their endings and phrases such as "Drop/Delete".
	leavingStems = strings.Fields(`drop withdr cancel delet remov waitlist waiting inactive unenrol deregist unregist notenrol notregist notactive noteligible
		ineligible exempt suspend reject teacher editingteacher noneditingteacher instructor manager
		abgemeldet abmeldung storniert rucktritt zuruckgetreten exmatrikuliert warteliste annul abandon desinscri baja anulad retirad ritirat cancellat uitgeschreven`)
	negations = words.NewSet("not no non nicht niet nao")
	// Codes count only in a column that has no others.
	sittingCodes = words.NewSet("1 e r a y re rw en an zu reg enr")
	leavingCodes = words.NewSet("0 d w n no false dd dw dc dr wd wc wl ww wdn rt ab")
)

// status is a column that says whether a row counts.
type status struct {
	column int
	// skips gives the reason to skip a row with this value, or "".
	skips func(value string) string
	// sure says that a value leaves no doubt of that, so the row needs no look.
	sure func(value string) bool
	// results says that the column holds passes and fails.
	results bool
}

// findStatuses claims the columns that take enrolments out.
func (l *layout) findStatuses() error {
	option := l.r.Options.StatusColumn
	if option == tabular.None {
		return nil
	}
	if option == "" {
		l.findUnasked()
		return nil
	}
	column := l.Named(option)
	if column == tabular.Absent {
		return l.Sheet.Fail("cannot find the status column " + cells.Excerpt(option))
	}
	l.Claim("status", column)
	asked, adds := l.askedStatus(column)
	if adds {
		l.findUnasked()
	}
	l.statuses = append(l.statuses, asked)
	return nil
}

func (l *layout) findUnasked() {
	const fewValues = 10 // a column with more holds names or titles
	for column, meaning := range l.Unclaimed {
		if meaning.Numbered && !meaning.Has("status") || otherStatus.MatchString(l.Header.Text(column)) {
			continue
		}
		switch values := l.Values(tabular.Key{column}); {
		case meaning.Numbered:
			if k := slices.IndexFunc(values, IsLeaving); k >= 0 {
				l.r.Account.Warn(account.Check, l.Header.Place, "%s has the value %s, yet every exam of a row counts; clear the exams that do not", l.ColumnName(column), cells.Excerpt(values[k]))
			}
		case statusColumn.Fits(meaning):
			l.addStatus(column, l.byWords(column, false))
		case droppedColumn.Fits(meaning), tabular.All(values, isAnswer) && questionOf(l.Header.Text(column)) == hasLeft:
			l.addStatus(column, l.whenSet(column))
		case (activeColumn.Fits(meaning) || sittingHeaders.Has(l.Header.Text(column)) || SittingWords.Has(l.Header.Text(column)) && meaning.Terms == nil && meaning.Unknown == 0) && tabular.All(values, tabular.IsTick):
			l.addStatus(column, func(value string) string {
				return l.reason(column, "says no", value != "" && tabular.IsUnticked(value))
			})
		case !meaning.Has("name", "title") && len(values) <= fewValues && slices.ContainsFunc(values, SittingWords.Has) && slices.ContainsFunc(values, IsLeaving):
			l.addStatus(column, l.byWords(column, false))
		case mixesAssessments(meaning, values):
			l.doubtStatus(column, values, coursework.Has)
		case tabular.All(values, isAnswer) && exemption.MatchString(l.Header.Text(column)) && !ofMoney.MatchString(l.Header.Text(column)):
			l.doubtStatus(column, values, isYes)
		case meaning.Has("exam") && meaning.Unknown > 0 && tabular.All(values, tabular.IsTick) && slices.ContainsFunc(values, tabular.IsUnticked) && needed.MatchString(l.Header.Text(column)):
			l.doubtStatus(column, values, tabular.IsUnticked)
		case words.Plain(l.Header.Text(column)) == "grade":
			l.doubtStatus(column, values, func(value string) bool { return value == "W" || IsLeaving(value) })
		case meaning.Has("status", "note") || meaning.Unknown > 0 && len(values) <= fewValues:
			l.doubtStatus(column, values, IsLeaving)
		}
	}
}

var (
	// otherStatus is the header of a status that is past, or is not that of the enrolment.
	otherStatus = regexp.MustCompile(`(?i)^(?:prev|prior|old|former|original|housing|accommodation|visa|library|parking|scholarship)\w*?[ _.]*status`)
	needed      = regexp.MustCompile(`(?i)required|needed|\bsits?\b|\bhas\b`)
	// noDate matches what databases hold for a date that has not come.
	noDate = regexp.MustCompile(`^[0\W]+$|\b(?:9999|4712|1899|1900|0001)\b`)
)

// doubtStatus points out a column that may be meant to take rows out.
func (l *layout) doubtStatus(column int, values []string, leaving func(string) bool) {
	if k := slices.IndexFunc(values, leaving); k >= 0 {
		l.r.Account.Warn(account.Check, l.Header.Place, "%s has the value %s, yet every row counts; if that is the status, %s",
			l.ColumnName(column), cells.Excerpt(values[k]), l.r.Account.Set("--status-column", cells.Excerpt(l.Option(tabular.Key{column}))))
	}
}

// IsLeaving recognises a status that takes a row out, such as "Withdrawn" or "Not registered".
func IsLeaving(value string) bool {
	plain := words.Plain(value)
	starts := func(text string) bool {
		return slices.ContainsFunc(leavingStems, func(stem string) bool { return strings.HasPrefix(text, stem) })
	}
	first, rest, _ := strings.Cut(value, " ")
	if negations.Has(first) {
		return SittingWords.Has(rest)
	}
	return starts(plain) || starts(words.Plain(rest)) // as in "Web Drop"
}

func (l *layout) reason(column int, what string, skips bool) string {
	if !skips {
		return ""
	}
	return fmt.Sprintf("skipped, as %s %s; %s none keeps such rows", l.ColumnName(column), what, l.r.Account.Option("--status-column"))
}

func (l *layout) addStatus(column int, judge func(string) string) {
	l.Claim("status", column)
	plain := statusColumn.Fits(l.Meaning(column))
	l.statuses = append(l.statuses, status{column: column, skips: remembered(judge), sure: remembered(func(value string) bool { return plain && IsLeaving(value) })})
}

func (l *layout) whenSet(column int) func(string) string {
	return func(value string) string {
		return l.reason(column, "is set", !tabular.IsUnticked(value) && !noDate.MatchString(value))
	}
}

// byWords reads results and kinds of assessment only from a column that is asked for.
func (l *layout) byWords(column int, asked bool) func(string) string {
	values := l.Values(tabular.Key{column})
	lettered := asked && slices.ContainsFunc(values, isLetter("F")) // P is then no "pending"
	sitting := func(value string) bool {
		return SittingWords.Has(value) || sittingCodes.Has(value) || asked && (isFail(value) || isExamKind(value) || isLetter("F")(value))
	}
	coded := slices.ContainsFunc(values, sitting) && tabular.All(values, func(value string) bool { return sitting(value) || leavingCodes.Has(value) || IsLeaving(value) })
	unknown := 0
	return func(value string) string {
		const mostNamed = 5
		leaving := IsLeaving(value) || coded && leavingCodes.Has(value) || asked && (value == "W" || isPass(value) || coursework.Has(value)) || lettered && isLetter("P")(value)
		if !leaving && value != "" && !sitting(value) && (len(values) > 1 || values == nil || value != values[0]) {
			unknown++
			if unknown <= mostNamed {
				l.r.Account.Warn(account.Guess, l.Header.Place, "%s has the value %s, which is not known; such rows count", l.ColumnName(column), cells.Excerpt(value))
			}
		}
		return l.reason(column, "says "+cells.Excerpt(value), leaving)
	}
}

func isLetter(letter string) func(string) bool {
	return func(value string) bool { return strings.EqualFold(value, letter) }
}
