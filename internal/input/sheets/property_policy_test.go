package sheets

import (
	"fmt"
	"strconv"

	"ettp-cg/ettp"
)

// drawPolicy adds rooms, people, costs and wishes to the writer's problem.
func (w *writer) drawPolicy() {
	in := w.in
	for t := range in.Slots {
		in.Slots[t].Cost = pick[int64](w, 0, 0, 7, 1200)
	}
	in.Rooms = []ettp.Room{
		{Name: "Große Halle", Seats: 1000 + w.IntN(500), Cost: w.Int64N(3), Near: "north"},
		{Name: "012", Seats: 1 + w.IntN(90), Closed: []int{2, 3}, Near: "north"},
		{Name: "Lab, old", Seats: 8, For: "computer"},
	}
	in.Provisions = map[int]ettp.Provision{
		0: {ExtraPercent: pick(w, 25, 50), Need: "computer"},
		2: {ExtraMinutes: pick(w, 15, 30)},
		3: {Away: []int{0, 1}},
	}
	in.CostWeights = map[string]int64{"back_to_back": w.Int64N(2000), "split_far": w.Int64N(9)}
	in.Rules = append(in.Rules,
		ettp.Rule{Kind: ettp.Only, Exams: []int{2}, Rooms: []int{0, 1}, Weight: w.Int64N(3)},
		ettp.Rule{Kind: ettp.Apart, Minutes: 240, Weight: 1 + w.Int64N(5000)})
}

// amount leaves 0 empty.
func (w *writer) amount(n int64) value {
	if n == 0 {
		return value{}
	}
	return w.number(n)
}

func (w *writer) number(n int64) value {
	return value{text: strconv.FormatInt(n, 10) + pick(w, "", ".0"), format: pick(w, "0", "#,##0.00", "General"), number: float64(n)}
}

func (w *writer) wishes() [][]value {
	return [][]value{
		{{text: pick(w, "only", "Only in")}, w.exam(2), {}, {text: "Große Halle" + pick(w, ", ", " or ", "; ") + "012"}, w.amount(w.in.Rules[2].Weight)},
		{{text: pick(w, "apart", "Gap")}, {}, {text: pick(w, "4 hours", "4h", "240 min", "at least four hours")}, {}, w.amount(w.in.Rules[3].Weight)},
	}
}

func (w *writer) rooms() grid {
	g := grid{name: pick(w, "rooms", "Exam venues"), rows: [][]value{texts(pick(w, "Room", "Room name"), pick(w, "Seats", "Capacity"), "Cost", pick(w, "Closed", "Not available"), "Near", "For")}}
	for _, room := range w.in.Rooms {
		name, closed := value{text: room.Name}, value{}
		if room.Closed != nil {
			name.format, name.number = "000", 12
			closed.text = pick(w, "12 June", "Saturday", "slots 3-4")
		}
		g.rows = append(g.rows, []value{name, w.number(int64(room.Seats)), w.amount(room.Cost), closed, {text: room.Near}, {text: room.For}})
	}
	return g
}

func (w *writer) students() grid {
	percent, minutes := w.in.Provisions[0].ExtraPercent, w.in.Provisions[2].ExtraMinutes
	share := pick(w,
		value{text: fmt.Sprint(percent, pick(w, "%", " %", ".00%")), format: pick(w, "0%", "0.00%"), number: float64(percent) / 100},
		value{text: fmt.Sprint(percent*60/100, " min per hour")})
	length := pick(w,
		value{text: fmt.Sprint(minutes, " min"), format: `0" min"`, number: float64(minutes)},
		value{text: fmt.Sprint("0:", minutes), format: "h:mm", number: float64(minutes) / (24 * 60)})
	return grid{name: pick(w, "students", "Special needs"), rows: [][]value{
		texts(pick(w, "Student", "Student ID"), pick(w, "Extra time", "Additional time"), pick(w, "Needs", "Arrangements"), pick(w, "Away", "Unavailable")),
		{w.student(0), share, {text: pick(w, "computer", "Computer")}},
		{w.student(2), length},
		{w.student(3), {}, {text: pick(w, "", "none")}, {text: pick(w, "11 June", "2027-06-11")}},
	}}
}

func (w *writer) costs() grid {
	return grid{name: pick(w, "costs", "Weights"), rows: [][]value{
		pick(w, texts("cost", "weight"), texts("Name", "Value"), texts("Name", "Cost")),
		{{text: pick(w, "back to back", "Back-to-back", "back_to_back")}, w.number(w.in.CostWeights["back_to_back"])},
		{{text: pick(w, "split far", "Far split")}, w.number(w.in.CostWeights["split_far"])},
	}}
}
