package sweep

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"

	"gonum.org/v1/gonum/floats/scalar"

	"ettp-cg/internal/study/axis"
	"ettp-cg/internal/system/phrase"
)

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
	leastRange = 5 // so that the steps are whole, as totals are
	mostLabels = 24
	barShare   = 0.6 // of the room for a row
	widestBar  = 60.0
)

type page struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
	Axis   string
	Levels []axis.Tick
	Bars   []bar
}

// bar is a row in the coordinates of the SVG: its gap stands on what is proven.
type bar struct {
	X, Middle, Width          float64
	Top, GapHeight            float64
	ProvenTop, ProvenHeight   float64
	Label, Tooltip, Otherwise string // Otherwise is the verdict of a row without a timetable
}

// WriteHTML writes a page that stands alone, with the chart and the table.
func (s *Sweep) WriteHTML(w io.Writer) error {
	table := s.tabulate(s.columns())
	content := page{Title: s.Title, Header: table[0], Rows: table[1:], Notes: s.footnotes(), Axis: "slots"}
	byDays := s.whole.Dated()
	for k := 1; k < len(s.Rows); k++ {
		byDays = byDays && s.Rows[k].Days > s.Rows[k-1].Days
	}
	if byDays {
		content.Axis = "days"
	}
	low, high := s.scale()
	levels, y := axis.Fit(low, high, leastRange, chartTop, chartBottom)
	content.Levels = levels
	for k := range s.Rows {
		content.Bars = append(content.Bars, s.bar(k, byDays, y))
	}
	return pageTemplate.Execute(w, content)
}

func (s *Sweep) bar(k int, byDays bool, y func(total float64) float64) bar {
	row, room := s.Rows[k], (chartRight-chartLeft)/float64(len(s.Rows))
	b := bar{Middle: scalar.Round(chartLeft+room*(float64(k)+0.5), 1), Width: scalar.Round(min(barShare*room, widestBar), 1)}
	b.X = scalar.Round(b.Middle-b.Width/2, 1)
	if k%((len(s.Rows)+mostLabels-1)/mostLabels) == 0 {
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
