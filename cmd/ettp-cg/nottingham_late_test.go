package main

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
)

// enrolLate gives some students one more exam, from among those that their classmates take.
func (p *policy) enrolLate(count int) {
	rng, rows := rand.New(rand.NewPCG(1, 0)), p.enrolments[1:]
	pick := func(fits func(row []string) bool) []string {
		fitting := slices.DeleteFunc(slices.Clone(rows), func(row []string) bool { return !fits(row) })
		return fitting[rng.IntN(len(fitting))]
	}
	// Tied exams may share no student, and a reserved room has no seat to spare.
	ruled := func(exam string) bool {
		return p.allowed[exam] != nil || slices.ContainsFunc(p.rules, func(r officeRule) bool { return slices.Contains(r.exams, exam) })
	}
	for count > 0 {
		own := rows[rng.IntN(len(rows))]
		classmate := pick(func(row []string) bool { return row[1] == own[1] })[0]
		student, exam := own[0], pick(func(row []string) bool { return row[0] == classmate })[1]
		if !p.takers[exam][student] && !ruled(exam) {
			p.takers[exam][student], p.enrolments = true, append(p.enrolments, []string{student, exam})
			count--
		}
	}
}

// loseRoom removes the largest room that no rule names.
func (p *policy) loseRoom() {
	lost := ""
	for _, room := range p.rooms {
		named := false
		for _, rooms := range p.allowed {
			named = named || slices.Contains(rooms, room[0])
		}
		if !named && p.seats[room[0]] > p.seats[lost] {
			lost = room[0]
		}
	}
	p.rooms = slices.DeleteFunc(p.rooms, func(room []string) bool { return room[0] == lost })
}

// BenchmarkNottinghamRepair gives the fewest changes 5 s to absorb 50 late enrolments and a lost room.
func BenchmarkNottinghamRepair(b *testing.B) {
	p, folder := loadPolicy(b), b.TempDir()
	p.addWishes()
	p.save(b)
	published, seats, revised := filepath.Join(folder, "published.csv"), filepath.Join(folder, "seats.csv"), filepath.Join(folder, "revised.csv")
	ask(b, 0, "solve", p.folder, "clock", "--moves", "2e7", "--threads", "1", "-o", published, "--seating", seats)
	p.enrolLate(50)
	p.loseRoom()
	p.save(b)
	var repair answer
	for b.Loop() {
		repair = ask(b, 0, "solve", p.folder, "clock", "--start", published, "--seating-in", seats, "--max-changes", "min", "--time", "5s", "-o", revised)
	}
	ask(b, 0, "check", p.folder, revised)
	if len(repair.Moved) > len(p.takers)/10 {
		b.Errorf("%d of %d exams moved", len(repair.Moved), len(p.takers))
	}
	b.ReportMetric(float64(len(repair.Moved)), "moved")
	b.ReportMetric(float64(repair.StudentsToTell), "students-to-tell")
}
