package sweep

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"ettp-cg/internal/system/phrase"
)

// the page

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("sweep").Parse(pageSource))

// The plot's edges, as page.html draws them.
const (
	chartLeft   = 70.0
	chartRight  = 710.0
	chartTop    = 12.0
	chartBottom = 270.0
)

// Chosen by eye.
const (
	usualLevels = 5
	mostLabels  = 24
	barShare    = 0.6 // of the room for a row
	widestBar   = 60.0
)

type page struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
	Axis   string
	Levels []level
	Bars   []bar
}

type level struct {
	Y     float64
	Label string
}

// bar is a row in the coordinates of the SVG: its gap stands on what is proven.
type bar struct {
	X, Middle, Width          float64
	Top, GapHeight            float64
	ProvenTop, ProvenHeight   float64
	Label, Tooltip, Otherwise string // Otherwise is the verdict of a row without a timetable
}

// WriteHTML writes a page that stands alone, with the chart and the table.
func (p Presentation) WriteHTML(w io.Writer) error {
	table := p.tabulate(p.columns())
	content := page{Title: p.Title, Header: table[0], Rows: table[1:], Notes: p.footnotes(), Axis: "slots"}
	byDays := p.whole.Dated()
	for k := 1; k < len(p.Rows); k++ {
		byDays = byDays && p.Rows[k].Days > p.Rows[k-1].Days
	}
	if byDays {
		content.Axis = "days"
	}
	low, high := p.scale()
	step := roundStep((high - low) / usualLevels)
	low, high = math.Floor(low/step)*step, math.Ceil(high/step)*step
	y := func(total float64) float64 {
		return math.Round(chartBottom - (chartBottom-chartTop)*(total-low)/(high-low))
	}
	for k := range int(math.Round((high-low)/step)) + 1 {
		total := low + float64(k)*step
		content.Levels = append(content.Levels, level{Y: y(total), Label: fmt.Sprintf("%.0f", total)})
	}
	for k := range p.Rows {
		content.Bars = append(content.Bars, p.bar(k, byDays, y))
	}
	return pageTemplate.Execute(w, content)
}

func (p Presentation) bar(k int, byDays bool, y func(total float64) float64) bar {
	row, room := p.Rows[k], (chartRight-chartLeft)/float64(len(p.Rows))
	b := bar{Middle: scalar.Round(chartLeft+room*(float64(k)+0.5), 1), Width: scalar.Round(min(barShare*room, widestBar), 1)}
	b.X = scalar.Round(b.Middle-b.Width/2, 1)
	if k%((len(p.Rows)+mostLabels-1)/mostLabels) == 0 {
		b.Label = fmt.Sprint(row.Slots)
		if byDays {
			b.Label = fmt.Sprint(row.Days)
		}
		if row.Added {
			b.Label += "*"
		}
	}
	if row.Figures == nil {
		b.Otherwise = row.verdict()
		return b
	}
	b.Top, b.ProvenTop = y(float64(row.Total)), y(float64(row.Bound))
	b.GapHeight, b.ProvenHeight = b.ProvenTop-b.Top, chartBottom-b.ProvenTop
	b.Tooltip = phrase.Sprintf("%d slot{s}: total %d, bound %d", row.Slots, row.Total, row.Bound)
	return b
}

// roundStep is the least of 1, 2, 5, 10, 20, … that is at least step.
func roundStep(step float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, factor := range []float64{1, 2, 5} {
			if factor*power >= step {
				return factor * power
			}
		}
	}
}
