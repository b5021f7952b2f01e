package relax

import "ettp-cg/internal/model/primitive"

// addRooms adds to the places the least that each booking pays for rooms, and returns the
// load that the seats of all open rooms allow.
func addRooms(model *primitive.Model, places [][]int64) primitive.Load {
	rooms := model.Rooms
	load := primitive.Load{Size: make([]int, model.Vertices()), Limit: make([]int, model.Slots)}
	seen, open := map[*[]int64]bool{}, make([]bool, model.Slots*len(rooms.Seats))
	for k := range rooms.Bookings {
		booking := &rooms.Bookings[k]
		load.Size[booking.Vertex] += booking.Size
		var least int64
		for t, row := range booking.Cost {
			if t == 0 || &row[0] != &booking.Cost[t-1][0] {
				least = cheapestRooms(rooms, booking, row)
			}
			if least > 0 && places[booking.Vertex] == nil {
				places[booking.Vertex] = make([]int64, model.Slots)
			}
			if least > 0 {
				places[booking.Vertex][t] = min(places[booking.Vertex][t]+least, Closed)
			}
		}
		if seen[&booking.Cost[0]] { // most bookings share one table
			continue
		}
		seen[&booking.Cost[0]] = true
		for t, row := range booking.Cost {
			for room, cost := range row {
				if cost < Closed && !open[t*len(row)+room] {
					open[t*len(row)+room] = true
					load.Limit[t] += rooms.Seats[room]
				}
			}
		}
	}
	return load
}

// cheapestRooms is the cost of the best room that holds the booking, or less than that of any two.
func cheapestRooms(rooms *primitive.Rooms, booking *primitive.Booking, costs []int64) int64 {
	least := int64(Closed)
	for room, cost := range costs {
		if rooms.Seats[room] >= booking.Size {
			least = min(least, cost)
		}
		if !booking.Whole {
			least = min(least, 2*cost+rooms.Split+booking.WholeWeight)
		}
	}
	return least
}
