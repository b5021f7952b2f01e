package timetables

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/model/seating"
)

// SeatRow is a row of a seating list. Ids and rooms are spelt as the instance has them, if it still does.
type SeatRow struct {
	Student string
	seating.Entry
}

// ReadSeating reads a seating list that was published. A time that it leaves out is that of a timetable.
func ReadSeating(ctx context.Context, file tabular.File, in *ettp.Instance, tt ettp.Timetable, encoding string) ([]SeatRow, *account.Account, error) {
	pass, t, err := openTable(ctx, file, encoding, seatingSheet, tabular.StudentColumn, examRoomsColumn)
	if err != nil {
		return nil, nil, err
	}
	r := &seatReader{timetableReader: &timetableReader{Pass: pass, Instance: in, finder: register.NewFinder(in.Exams)}, Table: t, tt: tt, lines: map[[2]string]int{}}
	r.students = register.NewFinderOf("student", len(in.Students), func(k int) string { return in.Students[k].ID })
	r.times = map[[5]string]seating.Entry{}
	r.rooms = NewNotation(in.Rooms).finder
	if err := r.claim(); err != nil {
		return nil, nil, err
	}
	if err := t.Each(r.readRow); err != nil {
		return nil, nil, err
	}
	switch {
	case r.known == 0:
		return nil, nil, t.Sheet.Fail("no row names a student and an exam of this problem, so this is not its seating list")
	case 2*r.known < len(r.rows):
		pass.Account.Warn(account.Check, t.Header.Place, "only %d of the %d rows name a student and an exam of this problem", r.known, len(r.rows))
	}
	return r.rows, &pass.Account, nil
}

type seatReader struct {
	*timetableReader
	*tabular.Table
	tt              ettp.Timetable
	students, rooms register.Finder
	order           when.Order

	exam                                  tabular.Key
	student, room, slot, date, start, end int

	rows  []SeatRow
	lines map[[2]string]int           // by student and exam
	times map[[5]string]seating.Entry // those parsed so far, as thousands of rows share a few
	known int
}

func (r *seatReader) claim() (err error) {
	r.Quiet = true
	r.student, r.room = r.Column(tabular.StudentColumn), r.Column(examRoomsColumn)
	if r.student == tabular.Absent || r.room == tabular.Absent && len(r.Instance.Rooms) > 0 {
		return r.Header.Fail(`a seating list needs the columns "student", "exam" and "room", as --seating writes them`)
	}
	if r.exam, err = r.ExamKey(r.finder); err != nil {
		return err
	}
	r.slot, r.date, r.start, r.end = r.Column(tabular.SlotColumn), r.Column(tabular.DateColumn), r.Column(tabular.StartColumn), r.Column(tabular.EndColumn)
	r.order, err = r.DateOrder(r.date)
	r.order = cmp.Or(r.order, r.orderByCalendar(r.Table, r.date, r.start))
	return err
}

func (r *seatReader) readRow(row cells.Row) error {
	if err := append(tabular.Key{r.student}, r.exam...).Check(row); err != nil {
		return err
	}
	in, seat := r.Instance, SeatRow{Student: row.Text(r.student), Entry: seating.Entry{Exam: r.exam.Text(row)}}
	if seat.Student == "" || seat.Exam == "" {
		return row.Fail("the row needs a student and an exam")
	}
	student, isStudent := r.students.Find(seat.Student)
	if isStudent {
		seat.Student = in.Students[student].ID
	} else {
		student = -1
	}
	if e, isExam := r.finder.Find(seat.Exam); isExam {
		seat.Exam = in.Exams[e].ID
		if r.tt[e] >= 0 {
			seat.Entry = seating.Seat{Student: student, Exam: e, Slot: r.tt[e], Room: seating.NoRoom}.Entry(in)
		}
		if isStudent {
			r.known++
		}
	}
	seat.Room = row.Text(r.room)
	if room, found := r.rooms.Find(seat.Room); found {
		seat.Room = in.Rooms[room].Name
	} else if len(in.Rooms) > 0 && seat.Room == "" {
		r.Account.WarnRow(account.Check, row.Place, "there is no room in the row, so the student counts as changing rooms")
	} else if len(in.Rooms) > 0 {
		r.Account.WarnRow(account.Check, row.Place, "the instance has no room "+cells.Excerpt(seat.Room)+", so these students count as changing rooms")
	}
	key := [2]string{seat.Student, seat.Exam}
	if r.lines[key] != 0 {
		return row.Failf("this student already has a row for %s, on line %d", seat.Exam, r.lines[key])
	}
	err := r.readTimes(row, &seat.Entry)
	r.lines[key], r.rows = row.Line, append(r.rows, seat)
	return row.Blame(err)
}

func (r *seatReader) readTimes(row cells.Row, entry *seating.Entry) error {
	if slot, ok := when.Count(row.Cell(r.slot)); ok {
		entry.Slot = slot
	}
	if row.Text(r.date) == "" {
		return nil
	}
	written := [5]string{row.Text(r.date), row.Text(r.start), row.Text(r.end), entry.Start, entry.End}
	if _, seen := r.times[written]; !seen {
		if err := r.parseTimes(row, entry); err != nil {
			return err
		}
		r.times[written] = *entry
	}
	times := r.times[written]
	entry.Date, entry.Start, entry.End = times.Date, times.Start, times.End
	return nil
}

func (r *seatReader) parseTimes(row cells.Row, entry *seating.Entry) error {
	start, _, err := r.slotAt(row.Text(r.date), cmp.Or(row.Text(r.start), entry.Start), r.order)
	entry.Date, entry.Start = start.Format(time.DateOnly), start.Format("15:04")
	if err != nil || r.end == tabular.Absent {
		return err
	}
	if entry.End = row.Text(r.end); entry.End == "" {
		return nil
	}
	end, err := when.ParseClock(tabular.WithoutDate(entry.End))
	if end.Open && end.Minutes < when.MinuteOfDay(start) && end.Later().Minutes > when.MinuteOfDay(start) {
		end = end.Later()
	}
	entry.End = fmt.Sprintf("%02d:%02d", end.Minutes/60%24, end.Minutes%60)
	return err
}
