package document

import (
	"slices"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// unreadColumn is one with a few values that recur, such as a campus, which is not read.
type unreadColumn struct {
	at     cells.Place
	name   string
	header string // in its Plain form
	values []string
}

// unreadGroupings lists the unclaimed columns that sort the rows into groups.
func (t *table) unreadGroupings() (found []unreadColumn) {
	const mostGroups = 50
	for column, meaning := range t.meanings {
		if _, used := t.roles[column]; used || meaning.Has("note") {
			continue
		}
		if values := t.values(key{column}); len(values) <= mostGroups && values != nil && !all(values, isTick) {
			found = append(found, unreadColumn{at: t.header.Place, name: t.columnName(column), header: words.Plain(t.header.Text(column)), values: values})
		}
	}
	return found
}

// keepUnread remembers the groupings of students or exams, to hold them against those of the rooms.
func (t *table) keepUnread() { t.r.unreadColumns = append(t.r.unreadColumns, t.unreadGroupings()...) }

// warnOfSharedGroupings points out a column, such as a campus, that both the rooms and their users have.
// Its author will expect it to decide who sits where.
func (t *table) warnOfSharedGroupings() {
	for _, own := range t.unreadGroupings() {
		for _, other := range t.r.unreadColumns {
			shared := slices.ContainsFunc(own.values, func(value string) bool {
				return (own.header == other.header || !words.IsNumber(value)) && slices.ContainsFunc(other.values, func(v string) bool { return words.Plain(v) == words.Plain(value) })
			})
			if shared && max(len(own.values), len(other.values)) > 1 {
				t.r.Account.Warn(account.Ignored, own.at, `%s is not read, nor is %s of %s, so any student may get any room; "only" rules keep exams in certain rooms`,
					own.name, other.name, other.at.File)
				break
			}
		}
	}
}
