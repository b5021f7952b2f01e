package tree

import (
	"context"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search"
	"ettp-cg/internal/search/anneal"
)

// workPerMove is what a move of the annealer counts for.
const workPerMove = 40

// anneal returns the cost of a good timetable of the exams alone, if it finds any.
func (p *prover) anneal(ctx context.Context, exams []int32, effort int64) (cost int64, found bool) {
	p.left -= effort
	part, err := restrict(ctx, p.in, exams)
	if err != nil {
		return 0, false
	}
	goal := ettp.NewGoal(ettp.Penalty, ettp.Base)
	goal.Weights = p.table[1:]
	problem := lower.New(part, goal, nil)
	starter := search.NewStarter(ctx, problem, ettp.Solution{Timetable: coloring.Blank(part.Conflicts())}, 1, p.Seed)
	if !starter.Run(ctx, search.LeastSteps) || ctx.Err() != nil {
		return 0, false
	}
	options := search.Options{Budget: anneal.Budget{Moves: effort / workPerMove}, Threads: p.Threads, Seed: p.Seed}
	best, _ := search.Improve(ctx, problem, starter.Solution(), options)
	judged := problem.Evaluate(best)
	return judged.Total, judged.Valid()
}

// restrict returns the instance of some exams on the bare grid, without rules, seats or dates.
func restrict(ctx context.Context, in *ettp.Instance, exams []int32) (*ettp.Instance, error) {
	list := make([]ettp.Exam, len(exams))
	var students []ettp.Student
	index := map[int32]int{}
	for k, e := range exams {
		list[k].ID = in.Exams[e].ID
		for _, s := range in.Candidates(int(e)) {
			i, known := index[s]
			if !known {
				i, index[s] = len(students), len(students)
				students = append(students, ettp.Student{ID: in.Students[s].ID})
			}
			students[i].Exams = append(students[i].Exams, int32(k))
		}
	}
	slots := make([]ettp.Slot, len(in.Slots))
	for t, slot := range in.Slots {
		slots[t].Position = slot.Position
	}
	return ettp.NewInstance(ctx, in.Name, list, students, slots)
}
