package primitive

// Changes limits how many exams are away from their home slot, and how many students take one of those.
type Changes struct {
	// Homes lists, per vertex, the home of each of its exams that has one.
	Homes           [][]Home
	Limit, Students int
	// Everyone is the number of students.
	Everyone int
}

// Home is where an exam was.
type Home struct {
	Slot     int     // a negative one is no slot, so that exam always counts
	Students []int32 // nil where they are not limited
}

// Upheaval counts the exams that are away from home, and their students.
type Upheaval struct {
	exams, students int
	moved           []int32 // per student: exams
}

// Count adds to u the exams of v that are not at home in the slot, or with a sign of -1, takes them off.
func (c *Changes) Count(u *Upheaval, v, slot, sign int) {
	for _, home := range c.Homes[v] {
		if home.Slot == slot {
			continue
		}
		u.exams += sign
		if u.moved == nil && home.Students != nil {
			u.moved = make([]int32, c.Everyone)
		}
		for _, student := range home.Students {
			before := u.moved[student]
			u.moved[student] += int32(sign)
			if before == 0 || u.moved[student] == 0 {
				u.students += sign
			}
		}
	}
}

// Away counts the exams of v that are not at home in the slot.
func (c *Changes) Away(v, slot int) (count int) {
	for _, home := range c.Homes[v] {
		if home.Slot != slot {
			count++
		}
	}
	return count
}

// Excess is 0 within both limits. The students of an average exam that may move count as one exam.
func (c *Changes) Excess(u *Upheaval) int64 {
	perExam := max(c.Students/max(c.Limit, 1), 1)
	return int64(max(u.exams-c.Limit, 0) + (max(u.students-c.Students, 0)+perExam-1)/perExam)
}
