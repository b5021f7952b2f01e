package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func nottinghamWithRooms(b *testing.B) string {
	p := loadPolicy(b)
	p.addWishes()
	p.save(b)
	named := filepath.Join(b.TempDir(), "nottingham")
	if err := os.Rename(p.folder, named); err != nil {
		b.Fatal(err)
	}
	return named
}

// largeProblem has 6,750 exams and 170,000 students in 60 slots, with seats and at most two exams a day.
func largeProblem(b *testing.B) string {
	const exams, students, department = 6750, 170_000, 15
	rng := rand.New(rand.NewPCG(1, 0))
	var enrolments, slots strings.Builder
	for student := range students {
		first := rng.IntN(exams/department) * department
		taken := rng.Perm(department)[:3]
		if far := int(60 * rng.NormFloat64()); far < 0 || far >= department {
			taken = append(taken, far)
		}
		for _, offset := range taken {
			fmt.Fprintf(&enrolments, "s%d,E%d\n", student, (first+offset+exams)%exams)
		}
	}
	for k := range 60 {
		day := time.Date(2027, time.June, 7+k/15*7+k%15/3, 0, 0, 0, 0, time.UTC)
		fmt.Fprintf(&slots, "%s,%s,13000\n", day.Format(time.DateOnly), []string{"09:00", "13:00", "16:00"}[k%3])
	}
	folder := filepath.Join(b.TempDir(), "large")
	err := os.CopyFS(folder, fstest.MapFS{
		"enrolments.csv": {Data: []byte("student,exam\n" + enrolments.String())},
		"slots.csv":      {Data: []byte("date,start,seats\n" + slots.String())},
		"rules.csv":      {Data: []byte("rule,exams,when\nat most,,2 in 1 day\n")},
	})
	if err != nil {
		b.Fatal(err)
	}
	return folder
}

// BenchmarkPickUp times the prices of an exam: as the server answers, and from a click until Chromium has drawn them.
func BenchmarkPickUp(b *testing.B) {
	const solveSeconds = 10
	for _, problem := range []struct {
		name  string
		write func(*testing.B) string
	}{{name: "nottingham", write: nottinghamWithRooms}, {name: "large", write: largeProblem}} {
		b.Run(problem.name, func(b *testing.B) {
			s := startServer(b, b.TempDir(), problem.write(b))
			page := s.solve(solveSeconds)
			b.Run("server", func(b *testing.B) {
				for k := 0; b.Loop(); k += 37 {
					s.call(http.MethodGet, fmt.Sprintf("offers?revision=%d&exam=%d", page.Revision, k%len(page.Problem.Exams)), "")
				}
			})
			b.Run("browser", func(b *testing.B) {
				metrics := map[string]float64{"ns/op": 0}
				if err := json.Unmarshal(findBrowser(b).play("pickup.js", s, b.TempDir()), &metrics); err != nil {
					b.Fatal(err)
				}
				for unit, value := range metrics {
					b.ReportMetric(value, unit)
				}
			})
		})
	}
}

// BenchmarkUpdateExport times an export with 50 late enrolments, dropped on a published session. The update should take under 2 s.
func BenchmarkUpdateExport(b *testing.B) {
	const solveSeconds, late = 10, 50
	folder := nottinghamWithRooms(b)
	s := startServer(b, b.TempDir(), folder)
	s.solve(solveSeconds)
	s.change("version", `{"publish": true}`)

	rows, rng := readCSV(b, filepath.Join(folder, "enrolments.csv")), rand.New(rand.NewPCG(1, 0))
	for want := len(rows) + late; len(rows) < want; {
		row := []string{rows[1+rng.IntN(len(rows)-1)][0], rows[1+rng.IntN(len(rows)-1)][1]}
		if !slices.ContainsFunc(rows, func(other []string) bool { return slices.Equal(other, row) }) {
			rows = append(rows, row)
		}
	}
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("file", "late.csv") // a buffer takes everything
	if err := errors.Join(csv.NewWriter(file).WriteAll(rows), form.Close()); err != nil {
		b.Fatal(err)
	}
	for _, route := range []string{"propose", "update"} {
		b.Run(route, func(b *testing.B) {
			path := func() string { return fmt.Sprintf("%s?revision=%d", route, s.page().Revision) }
			for next := path(); b.Loop(); {
				answer := s.send(http.MethodPost, next, form.FormDataContentType(), bytes.NewReader(body.Bytes()))
				b.StopTimer()
				if want := fmt.Sprint(late, " enrolments added and 0 dropped"); !bytes.Contains(answer, []byte(want)) {
					b.Fatalf("%.500s lacks %q", answer, want)
				}
				if route == "update" {
					s.change("undo", "")
				}
				next = path()
				b.StartTimer()
			}
		})
	}
}
