package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp"
)

// chart is the timetable and the bound over the run, in the coordinates of its SVG.
type chart struct {
	Timetable, Bound string // points of two polylines
	Levels, Moments  []tick
}

type tick struct {
	At    float64
	Label string
}

const chartLeft, chartRight, chartTop, chartBottom = 44.0, 430.0, 10.0, 190.0

// newChart puts time on a logarithmic axis, as most of the gain comes early.
func newChart(in *ettp.Instance, history []Sample) *chart {
	first := slices.IndexFunc(history, func(s Sample) bool { return s.Total != nil })
	if first < 0 {
		return nil
	}
	low, high := min(in.PerStudent(history[0].Bound), 0), in.PerStudent(*history[first].Total)
	step := roundStep(max(high-low, 1e-3) / 5)
	low = math.Floor(low/step) * step
	levels := max(int(math.Ceil((high-low)/step)), 1)
	end := max(history[len(history)-1].Seconds, 0.01)
	start := min(max(history[0].Seconds, end/3000), end/10)
	x := func(seconds float64) float64 {
		return math.Round(chartLeft + (chartRight-chartLeft)*math.Log(max(seconds, start)/start)/math.Log(end/start))
	}
	y := func(value float64) float64 {
		return math.Round(chartBottom - (chartBottom-chartTop)*(value-low)/(float64(levels)*step))
	}
	c := &chart{}
	for k := range levels + 1 {
		value := low + float64(k)*step
		c.Levels = append(c.Levels, tick{y(value), strconv.FormatFloat(value, 'f', max(0, -int(math.Floor(math.Log10(step)))), 64)})
	}
	for power := int(math.Ceil(math.Log10(start))); math.Pow10(power) <= end; power++ {
		c.Moments = append(c.Moments, tick{x(math.Pow10(power)), fmt.Sprintf("%g s", math.Pow10(power))})
	}
	staircase := func(samples []Sample, value func(Sample) int64) string {
		var points []string
		for k, s := range samples {
			height := y(in.PerStudent(value(s)))
			points = append(points, fmt.Sprintf("%g,%g %g,%g", x(s.Seconds), height, x(samples[min(k+1, len(samples)-1)].Seconds), height))
		}
		return strings.Join(slices.Compact(points), " ")
	}
	c.Timetable = staircase(slices.DeleteFunc(slices.Clone(history), func(s Sample) bool { return s.Total == nil }), func(s Sample) int64 { return *s.Total })
	c.Bound = staircase(history, func(s Sample) int64 { return s.Bound })
	return c
}

// roundStep is the least of 1, 2, 5, 10, 20, … times a power of ten that is at least step.
func roundStep(step float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(step))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= step {
			return factor * power
		}
	}
	return 10 * power
}
