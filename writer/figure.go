package writer

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// FigureOptions adjust [WriteFigure].
type FigureOptions struct {
	Format       string // "svg", "png" or "pdf"
	DecimalComma bool
}

// A PDF would otherwise carry the time of day, and list its fonts in any order.
func init() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
}

// WriteFigure draws a chart, and any further ones under it at a lesser height on the same x, as residuals go under a fit.
func WriteFigure(w io.Writer, charts []Chart, o FigureOptions) error {
	if len(charts) == 0 {
		return errors.New("a figure needs a chart")
	}
	const width, first, further = 16 * vg.Centimeter, 10 * vg.Centimeter, 4.5 * vg.Centimeter
	height := first + further*vg.Length(len(charts)-1)
	var canvas vg.CanvasWriterTo
	switch o.Format {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(200))}
	case "pdf":
		canvas = vgpdf.New(width, height)
	default:
		return fmt.Errorf("a figure can be svg, png or pdf, not %q", o.Format)
	}
	plots := make([][]*plot.Plot, len(charts))
	for i, chart := range charts {
		p, err := newPlot(chart, o)
		if err != nil {
			return err
		}
		if i > 0 {
			p.Title.Text, p.X.Min, p.X.Max = "", plots[0][0].X.Min, plots[0][0].X.Max
		}
		if i < len(charts)-1 {
			p.X.Label.Text = ""
		}
		plots[i] = []*plot.Plot{p}
	}
	const margin = 3 * vg.Millimeter
	top := height - margin
	for i, row := range plot.Align(plots, draw.Tiles{Rows: len(plots), Cols: 1, PadLeft: margin, PadRight: 2 * margin}, draw.New(canvas)) {
		area := row[0]
		if area.Max.Y, area.Min.Y = top, top-further; i == 0 {
			area.Min.Y = top - first + 2*margin
		}
		plots[i][0].Draw(area)
		top = area.Min.Y
	}
	_, err := canvas.WriteTo(w)
	return err
}

func newPlot(chart Chart, o FigureOptions) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = drawable(chart.Title), drawable(chart.XTitle), drawable(chart.YTitle)
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{o.DecimalComma}, roundTicks{o.DecimalComma}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	for i, s := range chart.Series {
		code, _ := strconv.ParseUint(palette[i%len(palette)], 16, 32) // the palette is ours
		if err := addSeries(p, s, color.RGBA{uint8(code >> 16), uint8(code >> 8), uint8(code), 255}); err != nil {
			return nil, err
		}
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		if axis.Min > axis.Max {
			axis.Min, axis.Max = 0, 1
		}
		margin := max((axis.Max-axis.Min)/25, math.Abs(axis.Max)*1e-12)
		if axis.Max == axis.Min {
			margin = max(math.Abs(axis.Max)/10, 1e-30)
		}
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	}
	if chart.Categories != nil {
		names := []string{""}
		for _, name := range chart.Categories {
			names = append(names, drawable(name))
		}
		p.NominalX(names...)
	}
	return p, nil
}

// withErrors are points as gonum's error bars take them.
type withErrors struct {
	plotter.XYs
	plotter.XErrors
	plotter.YErrors
}

func pointsOf(s Series) withErrors {
	var p withErrors
	bar := func(d Data, i int) struct{ Low, High float64 } {
		if i < len(d.Values) && d.Values[i]-d.Values[i] == 0 {
			return struct{ Low, High float64 }{d.Values[i], d.Values[i]}
		}
		return struct{ Low, High float64 }{}
	}
	for i, y := range s.Y.Values {
		x := float64(i + 1)
		if i < len(s.X.Values) {
			x = s.X.Values[i]
		}
		if x-x == 0 && y-y == 0 {
			p.XYs, p.XErrors, p.YErrors = append(p.XYs, plotter.XY{X: x, Y: y}), append(p.XErrors, bar(s.XError, i)), append(p.YErrors, bar(s.YError, i))
		}
	}
	return p
}

func addSeries(p *plot.Plot, s Series, colour color.Color) error {
	points := pointsOf(s)
	n, stroke := len(points.XYs), draw.LineStyle{Color: colour, Width: 0.6}
	switch {
	case n == 0 || s.Mark == Unseen:
	case s.Mark == Line:
		stroke.Width = 1.2
		p.Add(&plotter.Line{XYs: points.XYs, LineStyle: stroke})
	case s.Mark == Bars:
		bars := &plotter.Histogram{FillColor: color.RGBA{0x8f, 0xb4, 0xde, 255}, LineStyle: stroke, Width: 1}
		if n > 1 {
			bars.Width = (points.XYs[n-1].X - points.XYs[0].X) / float64(n-1)
		}
		for _, point := range points.XYs {
			bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: point.X - bars.Width/2, Max: point.X + bars.Width/2, Weight: point.Y})
		}
		p.Add(bars)
	default:
		x, errX := plotter.NewXErrorBars(points)
		y, errY := plotter.NewYErrorBars(points)
		if err := errors.Join(errX, errY); err != nil {
			return err
		}
		if x.LineStyle, y.LineStyle = stroke, stroke; s.XError.Values != nil {
			p.Add(x)
		}
		if s.YError.Values != nil {
			p.Add(y)
		}
		p.Add(&plotter.Scatter{XYs: points.XYs, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: vg.Length(markerSize(n)) / 2.5, Shape: draw.CircleGlyph{}}})
	}
	return nil
}

// drawable replaces what the font lacks, which would vanish and so turn 10⁻³ into 10³.
func drawable(text string) string {
	face := font.DefaultCache.Lookup(plot.DefaultFont, 10).Face
	var out strings.Builder
	text, raised := printable(text), false
	for _, r := range text {
		i := strings.IndexRune("0123456789-", map[rune]rune{
			'⁰': '0', '¹': '1', '²': '2', '³': '3', '⁴': '4', '⁵': '5', '⁶': '6', '⁷': '7', '⁸': '8', '⁹': '9', '⁻': '-',
		}[r])
		glyph, err := face.GlyphIndex(nil, r)
		switch {
		case i >= 0 && strings.ContainsAny(text, "⁰⁴⁵⁶⁷⁸⁹⁻"):
			if !raised {
				out.WriteByte('^')
			}
			out.WriteByte("0123456789-"[i])
		case err != nil || glyph == 0:
			out.WriteByte('?')
		default:
			out.WriteRune(r)
		}
		raised = i >= 0
	}
	return out.String()
}
