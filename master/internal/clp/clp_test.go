package clp

import (
	"context"
	"errors"
	"math"
	"testing"
)

func TestCoveringATriangle(t *testing.T) {
	m, err := New([]float64{1, 1, 1}, []float64{Infinity, Infinity, Infinity})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	for _, step := range []struct {
		columns []Column
		want    float64
	}{
		{[]Column{{1, []int32{0, 1}}, {1, []int32{1, 2}}}, 2},
		{[]Column{{1, []int32{0, 2}}}, 1.5},
	} {
		if err := m.Add(step.columns); err != nil {
			t.Fatal(err)
		}
		s, err := m.Solve(t.Context())
		if err != nil || math.Abs(s.Objective-step.want) > 1e-9 || math.Abs(s.Duals[0]+s.Duals[1]+s.Duals[2]-step.want) > 1e-9 {
			t.Errorf("got %+v, %v; want primal and dual %g", s, err, step.want)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := m.Solve(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve gave %v", err)
	}
}

func TestRefusesWhatWouldAbortTheProcess(t *testing.T) {
	if _, err := New(nil, nil); err == nil {
		t.Error("an empty model was accepted")
	}
	m, err := New([]float64{1}, []float64{Infinity})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	for _, column := range []Column{{math.NaN(), nil}, {1e26, nil}, {1, []int32{1}}, {1, []int32{-1}}, {1, []int32{0, 0}}} {
		if m.Add([]Column{column}) == nil {
			t.Errorf("column %v was accepted", column)
		}
	}
	if _, err := m.Solve(t.Context()); err == nil {
		t.Error("a model without columns was solved")
	}
}
