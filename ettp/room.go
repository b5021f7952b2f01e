package ettp

// Room is a place to sit exams. Exams may share one, and an exam may be split over several.
type Room struct {
	Name   string
	Seats  int
	Cost   int64 // charged for each exam in it
	Closed []int // slots
	// Near is a word it shares with the rooms that are cheaper to split over.
	Near string
	// For is a need. Students with it sit only in such rooms, and nobody else does.
	For string
	// ClosesAfter has, by slot, the minutes from its start at which the room closes. Extra time must end by then.
	ClosesAfter map[int]int
}

// Share is some of an exam's students in one room.
type Share struct{ Room, Students int }

// Solution is a timetable with its rooms.
type Solution struct {
	Timetable Timetable
	Rooms     [][]Share // per exam; nil if the instance has no rooms
}

// RoomNames returns the names of the given rooms.
func (in *Instance) RoomNames(rooms []int) []string {
	names := make([]string, len(rooms))
	for k, room := range rooms {
		names[k] = in.Rooms[room].Name
	}
	return names
}
