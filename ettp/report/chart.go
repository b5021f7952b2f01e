package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/study/axis"
)

// chart is the timetable and the bound over the run, in the coordinates of its SVG.
type chart struct {
	Timetable, Bound string // points of two polylines
	Levels, Moments  []axis.Tick
}

// The plot's edges, as report.html draws them.
const (
	chartLeft   = 44.0
	chartRight  = 430.0
	chartTop    = 10.0
	chartBottom = 190.0
)

// The axes, chosen by eye.
const (
	leastRange     = 1e-3 // the last decimal shown of a value
	leastSeconds   = 0.01
	leastTimeRatio = 10 // of the axis's end to its start, so that it has a tick
	mostTimeRatio  = 3000
)

// newChart puts time on a logarithmic axis, as most of the gain comes early.
func newChart(in *ettp.Instance, history []Sample) *chart {
	first := slices.IndexFunc(history, func(s Sample) bool { return s.Total != nil })
	if first < 0 {
		return nil
	}
	low := min(in.PerStudent(history[0].Bound), 0)
	high := in.PerStudent(*history[first].Total)
	levels, y := axis.Fit(low, high, leastRange, chartTop, chartBottom)
	end := max(history[len(history)-1].Seconds, leastSeconds)
	start := min(max(history[0].Seconds, end/mostTimeRatio), end/leastTimeRatio)
	x := func(seconds float64) float64 {
		return math.Round(chartLeft + (chartRight-chartLeft)*math.Log(max(seconds, start)/start)/math.Log(end/start))
	}
	c := &chart{Levels: levels}
	for power := int(math.Ceil(math.Log10(start))); math.Pow10(power) <= end; power++ {
		c.Moments = append(c.Moments, axis.Tick{At: x(math.Pow10(power)), Label: fmt.Sprintf("%g s", math.Pow10(power))})
	}
	staircase := func(samples []Sample, value func(Sample) int64) string {
		var points []string
		for k, s := range samples {
			height := y(in.PerStudent(value(s)))
			points = append(points, fmt.Sprintf("%g,%g %g,%g", x(s.Seconds), height, x(samples[min(k+1, len(samples)-1)].Seconds), height))
		}
		return strings.Join(slices.Compact(points), " ")
	}
	valid := slices.DeleteFunc(slices.Clone(history), func(s Sample) bool { return s.Total == nil })
	c.Timetable = staircase(valid, func(s Sample) int64 { return *s.Total })
	c.Bound = staircase(history, func(s Sample) int64 { return s.Bound })
	return c
}
