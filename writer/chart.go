package writer

import (
	"slices"
	"strconv"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// The widths of lines, in 12,700ths of a point.
const (
	hairWidth  = 6350
	barWidth   = 9525
	curveWidth = 19050
)

// chartPart writes a native chart. The schema fixes the order of every element here.
type chartPart struct{ *markup }

func (c chartPart) value(name, value string) { c.raw("<c:", name, ` val="`, value, `"/>`) }

func (c chartPart) write(chart Chart, ns namespaces) {
	chart.Series = chart.Series[:min(len(chart.Series), ooxml.MostSeries)]
	c.raw(xmlHeader, `<c:chartSpace xmlns:c="`, ns.chart, `" xmlns:a="`, ns.drawing, `">`)
	c.raw(`<c:roundedCorners val="0"/><c:chart>`)
	if chart.Title == "" {
		c.value("autoTitleDeleted", "1")
	} else {
		c.title(chart.Title, `sz="1200" b="1"`, "")
		c.value("autoTitleDeleted", "0")
	}
	c.raw("<c:plotArea><c:layout/>")
	bars := chart.hasBars()
	if bars {
		isBars := func(s Series) bool { return s.Mark == Bars }
		const upright = `<c:barDir val="col"/><c:grouping val="clustered"/>`
		c.group(chart, "barChart", upright, `<c:gapWidth val="25"/>`, isBars)
		c.group(chart, "lineChart", `<c:grouping val="standard"/>`, "", func(s Series) bool { return !isBars(s) })
	} else {
		c.group(chart, "scatterChart", `<c:scatterStyle val="lineMarker"/>`, "", func(Series) bool { return true })
	}
	logX := chart.LogX && !bars
	x := chartAxis{title: chart.XTitle, isHorizontal: true, hasCategories: bars, isLog: logX, crossesLog: chart.LogY}
	y := chartAxis{title: chart.YTitle, isLog: chart.LogY, crossesLog: logX}
	for _, s := range chart.Series {
		x.include(s.X, s.XError)
		y.include(s.Y, s.YError)
	}
	c.axis(x)
	c.axis(y)
	c.raw("</c:plotArea>")
	if chart.hasLegend() {
		c.legend(chart)
	}
	c.value("plotVisOnly", "0") // folded rows are drawn too
	c.raw(`<c:dispBlanksAs val="gap"/></c:chart><c:spPr>`)
	c.fill("FFFFFF")
	c.line("D0D0D0", hairWidth)
	c.raw("</c:spPr></c:chartSpace>")
}

func (c chartPart) legend(chart Chart) {
	const mostBelow = 6 // more would leave the plot no height
	side := "b"
	if chart.listed() > mostBelow {
		side = "r"
	}
	c.raw(`<c:legend><c:legendPos val="`, side, `"/>`)
	for i, s := range chart.Series {
		if !s.isListed() {
			c.raw(`<c:legendEntry><c:idx val="`).int(i).raw(`"/><c:delete val="1"/></c:legendEntry>`)
		}
	}
	c.raw(`<c:overlay val="0"/></c:legend>`)
}

func (c chartPart) title(text, font, turned string) {
	c.raw("<c:title><c:tx><c:rich><a:bodyPr", turned, "/><a:p><a:r><a:rPr ", font, "/><a:t>").text(text)
	c.raw(`</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title>`)
}

func (c chartPart) fill(colour string) {
	c.raw(`<a:solidFill><a:srgbClr val="`, colour, `"/></a:solidFill>`)
}

func (c chartPart) line(colour string, width int) {
	c.raw(`<a:ln w="`).int(width).raw(`">`)
	c.fill(colour)
	c.raw("</a:ln>")
}

func (c chartPart) outline(colour string, width int) {
	c.raw("<c:spPr>")
	c.line(colour, width)
	c.raw("</c:spPr>")
}

func (c chartPart) group(chart Chart, name, before, after string, takes func(Series) bool) {
	if !slices.ContainsFunc(chart.Series, takes) {
		return
	}
	c.raw("<c:", name, ">", before, `<c:varyColors val="0"/>`)
	for i, s := range chart.Series {
		if takes(s) {
			c.series(chart, i, s)
		}
	}
	c.raw(after, `<c:axId val="1"/><c:axId val="2"/></c:`, name, ">")
}

func (c chartPart) series(chart Chart, i int, s Series) {
	colour := chart.colour(i)
	c.raw(`<c:ser><c:idx val="`).int(i).raw(`"/><c:order val="`).int(i).raw(`"/>`)
	if s.Name != "" {
		c.raw("<c:tx><c:v>").text(s.Name).raw("</c:v></c:tx>")
	}
	c.mark(s, colour, chart.look(i))
	switch {
	case !chart.hasBars():
		c.errorBars("x", s.XError, s.Mark, colour)
		c.errorBars("y", s.YError, s.Mark, colour)
		c.data("xVal", s.X)
		c.data("yVal", s.Y)
	case chart.Categories != nil:
		c.categories(chart)
		c.data("val", s.Y)
	default:
		c.data("cat", s.X)
		c.data("val", s.Y)
	}
	if s.Mark != Bars {
		c.value("smooth", "0")
	}
	c.raw("</c:ser>")
}

// symbols tell series apart in black and white.
var symbols = []string{"circle", "square", "triangle", "diamond"}

func (c chartPart) mark(s Series, colour string, look int) {
	const (
		noLine   = `<c:spPr><a:ln><a:noFill/></a:ln></c:spPr>`
		noMarker = `<c:marker><c:symbol val="none"/></c:marker>`
	)
	switch s.Mark {
	case Bars:
		c.raw("<c:spPr>")
		c.fill("8FB4DE")
		c.raw(`</c:spPr><c:invertIfNegative val="0"/>`)
	case Line:
		c.outline(colour, curveWidth)
		c.raw(noMarker)
	case Dashed:
		c.raw(`<c:spPr><a:ln w="`).int(barWidth).raw(`">`)
		c.fill(colour)
		c.raw(`<a:prstDash val="dash"/></a:ln></c:spPr>`, noMarker)
	case Unseen, Band:
		c.raw(noLine, noMarker)
	case Points:
		c.raw(noLine)
		c.marker(symbols[look%len(symbols)], markerSize(len(s.Y.Values)), colour)
	case LeftOut:
		c.raw(noLine)
		c.marker("x", markerSize(len(s.Y.Values))+1, colour)
	}
}

func (c chartPart) marker(symbol string, size int, colour string) {
	c.raw("<c:marker>")
	c.value("symbol", symbol)
	c.value("size", strconv.Itoa(size))
	c.raw("<c:spPr>")
	if symbol == "x" {
		c.raw("<a:noFill/>") // Excel would fill the square around it
	} else {
		c.fill(colour)
	}
	c.line(colour, hairWidth)
	c.raw("</c:spPr></c:marker>")
}

func (c chartPart) categories(chart Chart) {
	c.raw("<c:cat><c:strRef><c:f>").text(chart.CategoryRange)
	c.raw(`</c:f><c:strCache><c:ptCount val="`).int(len(chart.Categories)).raw(`"/>`)
	for k, name := range chart.Categories {
		c.raw(`<c:pt idx="`).int(k).raw(`"><c:v>`).text(name).raw("</c:v></c:pt>")
	}
	c.raw("</c:strCache></c:strRef></c:cat>")
}

// errorBars also draws a Band, as hatching: a scatter chart cannot fill an area.
func (c chartPart) errorBars(direction string, d Data, mark Mark, colour string) {
	if d.Values == nil {
		return
	}
	noCap, width := "0", barWidth
	if mark == Band {
		noCap, width = "1", hairWidth
	}
	c.raw(`<c:errBars><c:errDir val="`, direction, `"/><c:errBarType val="both"/><c:errValType val="cust"/>`)
	c.value("noEndCap", noCap)
	from := len(*c.markup) + len("<c:plus>")
	c.data("plus", d)
	numbers := (*c.markup)[from : len(*c.markup)-len("</c:plus>")]
	*c.markup = append(*c.raw("<c:minus>"), numbers...)
	c.raw("</c:minus>")
	c.outline(colour, width)
	c.raw("</c:errBars>")
}

func (c chartPart) data(name string, d Data) {
	closing := "</c:numLit>"
	if c.raw("<c:", name, ">"); d.Range == "" {
		c.raw("<c:numLit>")
	} else {
		c.raw("<c:numRef><c:f>").text(d.Range).raw("</c:f><c:numCache>")
		closing = "</c:numCache></c:numRef>"
	}
	c.raw(`<c:formatCode>General</c:formatCode><c:ptCount val="`).int(len(d.Values)).raw(`"/>`)
	for i, x := range d.Values {
		if x-x == 0 {
			c.raw(`<c:pt idx="`).int(i).raw(`"><c:v>`).float(x).raw("</c:v></c:pt>")
		}
	}
	c.raw(closing, "</c:", name, ">")
}

// drawing places a sheet's charts, which it links to as rId1, rId2 and so on.
func (m *markup) drawing(charts []Chart, ns namespaces) {
	m.raw(xmlHeader, `<xdr:wsDr xmlns:xdr="`, ns.anchor, `" xmlns:a="`, ns.drawing, `">`)
	corner := func(name string, column, row int) {
		m.raw("<xdr:", name, "><xdr:col>").int(max(column, 0)).raw("</xdr:col><xdr:colOff>0</xdr:colOff>")
		m.raw("<xdr:row>").int(max(row, 0)).raw("</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:", name, ">")
	}
	for i, chart := range charts {
		m.raw("<xdr:twoCellAnchor>")
		corner("from", chart.Left-1, chart.Top-1)
		corner("to", chart.Right, chart.Bottom)
		m.raw(`<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr><xdr:cNvPr id="`).int(i + 2)
		m.raw(`" name="Chart `).int(i + 1).raw(`" descr="`).attribute(chart.YTitle + " against " + chart.XTitle)
		m.raw(`"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>`)
		m.raw(`<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>`)
		m.raw(`<a:graphic><a:graphicData uri="`, ns.chart)
		m.raw(`"><c:chart xmlns:c="`, ns.chart, `" xmlns:r="`, ns.relationships, `" r:id="rId`).int(i + 1)
		m.raw(`"/></a:graphicData></a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>`)
	}
	m.raw("</xdr:wsDr>")
}
