// Package axis lays out the upright axis of a chart, for the pages of a sweep and of a report.
package axis

import (
	"math"
	"strconv"
)

// Tick is a labelled place on an axis, in the coordinates of the SVG.
type Tick struct {
	At    float64
	Label string
}

// Fit covers the values from low to high with round steps, which are as long as if those lay at least
// leastRange apart. It returns the ticks, and the height of any value in a plot with the given edges.
func Fit(low, high, leastRange, top, bottom float64) (ticks []Tick, y func(value float64) float64) {
	const usualSteps = 5 // chosen by eye
	step := roundStep(max(high-low, leastRange) / usualSteps)
	low = math.Floor(low/step) * step
	steps := max(int(math.Ceil((high-low)/step)), 1)
	y = func(value float64) float64 {
		return math.Round(bottom - (bottom-top)*(value-low)/(float64(steps)*step))
	}
	decimals := max(0, -int(math.Floor(math.Log10(step))))
	for k := range steps + 1 {
		value := low + float64(k)*step
		ticks = append(ticks, Tick{At: y(value), Label: strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return ticks, y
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
