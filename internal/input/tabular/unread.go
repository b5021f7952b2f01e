package tabular

import (
	"slices"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// unreadColumn is one with a few values that recur, such as a campus, which is not read.
type unreadColumn struct {
	at     cells.Place
	name   string
	header string // in its Plain form
	values []string
}

// unreadGroupings lists the unclaimed columns that sort the rows into groups.
func (t *Table) unreadGroupings() (found []unreadColumn) {
	const mostGroups = 50
	for column, meaning := range t.Unclaimed {
		if values := t.Values(Key{column}); !meaning.Has("note") && len(values) <= mostGroups && values != nil && !All(values, IsTick) {
			found = append(found, unreadColumn{at: t.Header.Place, name: t.ColumnName(column), header: words.Plain(t.Header.Text(column)), values: values})
		}
	}
	return found
}

// KeepUnread remembers the groupings of students or exams, to hold them against those of the rooms.
func (t *Table) KeepUnread() {
	t.pass.unreadColumns = append(t.pass.unreadColumns, t.unreadGroupings()...)
}

// WarnOfSharedGroupings points out a column, such as a campus, that both the rooms and their users have.
// Its author will expect it to decide who sits where.
func (t *Table) WarnOfSharedGroupings() {
	for _, own := range t.unreadGroupings() {
		for _, other := range t.pass.unreadColumns {
			shared := slices.ContainsFunc(own.values, func(value string) bool {
				return (own.header == other.header || !words.IsNumber(value)) && slices.ContainsFunc(other.values, func(v string) bool { return words.Plain(v) == words.Plain(value) })
			})
			if shared && max(len(own.values), len(other.values)) > 1 {
				t.pass.Account.Warn(account.Ignored, own.at, `%s is not read, nor is %s of %s, so any student may get any room; "only" rules keep exams in certain rooms`,
					own.name, other.name, other.at.File)
				break
			}
		}
	}
}
