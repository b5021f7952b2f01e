package work

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// underWay is a published session of a slot a day. A and B were sat days ago, and C and D are days away.
func underWay(t *testing.T) (desk, Calendar) {
	day := func(offset int) string { return time.Now().AddDate(0, 0, offset).Format(time.DateOnly) }
	calendar := Calendar{First: day(-3), Last: day(3), DaysOff: []string{day(-1), day(0), day(1)}, Starts: []Start{{Time: "09:00", Minutes: 120}}}
	d := open(t, may, halls)
	d.edit(calendar, Import(file("t.csv", "exam,slot,room / A,1,Hall / B,2,Hall / C,3,Lab / D,4,Lab")))
	d.publish()
	return d, CalendarOf(d.state.In.Slots)
}

func TestWhatBreaksThePastCanBeLeftOutAndIsNotTold(t *testing.T) {
	d, _ := underWay(t)
	d.edit(&Update{Files: []Upload{{File: file("rooms.csv", "room,seats / Hall,2")}}})
	d.says("the seats of Hall, from 5 to 2")
	mend := Request{Seconds: 1, Improve: true, Fewest: true, KeepPast: true}
	if err := d.Solve(d.revision, mend); !strings.HasSuffix(fmt.Sprint(err), "leave out these exams first: A") {
		t.Fatalf("got %v", err)
	}
	d.edit(LeaveOut{})
	d.solve(mend)
	d.shows("B2 Hall, C3 Hall, D4 Hall")
	if got := d.affected(); !slices.Equal(got, []string{"s2", "s3"}) {
		t.Errorf("%v are to be told", got)
	}
}

func TestTheCalendarLeavesThePastAsPublished(t *testing.T) {
	d, calendar := underWay(t)
	shorter := calendar
	shorter.First = d.state.In.Slots[2].Start.Format(time.DateOnly)
	d.refuses(shorter, "stay as they were published")
	calendar.Starts[0].Time = "09:30"
	var starts []string
	for _, slot := range d.edit(calendar).In.Slots {
		starts = append(starts, slot.Start.Format(timeOfDay))
	}
	if got := strings.Join(starts, " "); got != "09:00 09:00 09:30 09:30" {
		t.Errorf("the slots start at %s", got)
	}
	d.shows("A1 Hall, B2 Hall, C3 Lab, D4 Lab")
}

func TestChangesToThePastAreRemarkedOn(t *testing.T) {
	d, _ := underWay(t)
	d.edit(Move{Exam: 3, Slot: 0})
	d.says("That slot has already begun")
	d.edit(Move{Exam: 0, Slot: 3})
	d.says("it may have been sat")
	d.edit(&Update{Files: []Upload{{File: lateMay}}})
	d.says("who have missed it: B")
}

func TestASuspectExportIsPointedOut(t *testing.T) {
	d := open(t, file("may.csv", "student,exam / 0101,A / 0102,A / 0103,B"))
	d.edit(&Update{Files: []Upload{{File: file("may.csv", "student,exam / 101,A / 102,A / 103,B")}}})
	d.says("3 of the new ids are an old one but for leading zeros")
	d.edit(&Update{Files: []Upload{{File: file("late.csv", "student,exam / 104,A")}}})
	d.says("most of the enrolments are dropped")
	d.refuses(&Update{Files: []Upload{{File: file("none.csv", "")}}}, "none.csv is empty")
}
