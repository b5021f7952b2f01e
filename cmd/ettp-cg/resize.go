package main

import (
	"context"
	"errors"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/study"
)

// slotCount is --slots where only a number will do.
type slotCount struct{ count }

func (s *slotCount) Set(value string) error {
	switch {
	case strings.EqualFold(value, "min"):
		return errors.New("only `ettp-cg solve` looks for the fewest slots; give the number that it found")
	case strings.Contains(value, ".."):
		return errors.New("only `ettp-cg sweep` takes a range; give one number")
	}
	return s.count.Set(value)
}

// openWhole is open for the commands that choose the number of slots themselves.
func (a *app) openWhole(ctx context.Context, p *problemFlags, name string, words []string) (study.WholeProblem, ettp.Goal, error) {
	goal, err := p.goal(words)
	if err != nil {
		return study.WholeProblem{}, goal, err
	}
	whole, err := a.loader(ctx, p, name).Whole()
	if err != nil {
		return whole, goal, err
	}
	if err := a.admit(p, whole.Loaded); err != nil {
		return whole, goal, err
	}
	goal, err = p.goalFor(whole.Instance, goal)
	a.noteIdleCosts(whole.Instance, goal)
	return whole, goal, err
}
