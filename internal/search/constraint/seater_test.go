package constraint

import (
	"slices"
	"testing"

	"ettp-cg/coloring"
	"ettp-cg/internal/model/primitive"
)

// Rooms 0 and 1 are the two wings of a hall that may hold only ten in all.
func TestRoomsThatShareAPoolFillTogether(t *testing.T) {
	rooms := &primitive.Rooms{Seats: []int{8, 8, 6}, Near: []int{0, 1, 2}, Overlaps: [][]int{{0}}, Capacity: primitive.Capacity{Rooms: 3, PoolSeats: []int{8, 8, 6, 10}}}
	for _, pools := range [][]int32{{0, 3}, {1, 3}, {2}} {
		rooms.Add(pools)
	}
	for v := range 3 {
		rooms.Bookings = append(rooms.Bookings, primitive.Booking{Vertex: v, Size: 6, Whole: true, Cost: [][]int64{{0, 0, 7}}})
	}
	seater := CompileRooms(&primitive.Model{Slots: 1, Graph: coloring.FromEdges(3, nil), Rooms: rooms}).NewSeater()
	for booking, want := range [][]primitive.Share{{{Room: 1, Students: 6}}, {{Room: 2, Students: 6}}, nil} {
		if got, _ := seater.Seat(booking, 0, []primitive.Share{{Room: 1, Students: 6}}); !slices.Equal(got, want) {
			t.Errorf("booking %d gets %v, want %v", booking, got, want)
		}
	}
}
