package work

import (
	"context"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/system/phrase"
)

// Import takes the timetable from a file.
func Import(file tabular.File) Edit {
	return &Update{Files: []Upload{{File: file, As: sheets.TimetableRole}}}
}

// takeTimetable reads the file that a draft waits to have placed, once the problem can be read. Its dates give a problem without a calendar one.
func (s *State) takeTimetable(ctx context.Context) (next *State, remarks []string, err error) {
	if s.Placement == nil || s.Placement.Exams != nil {
		return s, nil, nil
	}
	file, err := s.content(*s.Placement.File)
	if err != nil {
		return nil, nil, err
	}
	draft := s.Draft
	if s.In == nil && s.Problem != nil {
		dated := s.changed.Clone()
		dated.Timetable = &file
		if problem, err := dated.Read(ctx); err == nil && problem.Instance.Dated() {
			draft.Sheets.Slots, remarks = problem.Instance.Slots, []string{"The calendar is made from its dates"}
			if s, err = newState(ctx, s.origin, draft, s); err != nil {
				return nil, nil, err
			}
		}
	}
	if s.In == nil {
		return s, []string{file.Name + " is placed once there are enrolments and a calendar"}, nil
	}
	read, err := timetables.ReadTimetable(ctx, file, s.In, s.Sheets.Reading.Encoding)
	if err != nil {
		return nil, nil, err
	}
	draft.Placement = placementOf(s.In, ettp.Solution{Timetable: read.Slots, Rooms: read.Rooms})
	draft.Placement.File, remarks = s.Placement.File, append(remarks, read.Account.Warnings()...)
	if read.Strangers != nil {
		remarks = append(remarks, phrase.Sprintf("%d exam{s} {is|are} left out; the first: %v", len(read.Strangers), read.Strangers[0]))
	}
	if read.UnknownRooms != nil {
		remarks = append(remarks, phrase.Sprintf("Rooms that the problem does not have are left out; the first: %v", read.UnknownRooms[0]))
	}
	next, err = newState(ctx, s.origin, draft, s)
	return next, remarks, err
}
