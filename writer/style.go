package writer

import (
	"cmp"
	"fmt"
	"sync"
)

// Style is the look of a cell.
type Style uint8

// The styles.
const (
	Plain Style = iota
	Title
	Heading
	Header // of a table's column
	Strong
	Total // a table's last line
	Note
	Code
	Good
	Bad
	Caution
	Fixed // a value that does not follow the readings
	Input // a cell to fill in
	Hyperlink
	FixedStrong // Strong, and resting on a fixed value
	FixedTotal  // likewise
)

type look struct {
	weight, size, colour, face, fill, border string
}

const (
	ink    = "1F3864"
	purple = "6A3D9A"
	above  = `<top style="thin"><color rgb="FF8497B0"/></top><bottom/>`
	below  = `<top/><bottom style="thin"><color rgb="FF8497B0"/></bottom>`
)

var looks = [...]look{
	Title:       {weight: "<b/>", size: "16", colour: ink},
	Heading:     {weight: "<b/>", size: "13", colour: ink},
	Header:      {weight: "<b/>", colour: ink, fill: "DDE5F3", border: below},
	Strong:      {weight: "<b/>"},
	Total:       {weight: "<b/>", border: above},
	Note:        {size: "9", colour: "666666"},
	Code:        {size: "9", face: "Courier New"},
	Good:        {colour: "1B5E20", fill: "DCEFDC"},
	Bad:         {colour: "9C0006", fill: "FBD9D9"},
	Caution:     {colour: "6B4E00", fill: "FFF2CC"},
	Fixed:       {weight: "<i/>", colour: purple},
	FixedStrong: {weight: "<b/><i/>", colour: purple},
	FixedTotal:  {weight: "<b/><i/>", colour: purple, border: above},
	Input:       {fill: "FFFBE6", border: below},
	Hyperlink:   {weight: "<u/>", colour: "0B57B3"},
}

// known returns the style, or Plain for a number that names none.
func (s Style) known() Style {
	if int(s) >= len(looks) {
		return Plain
	}
	return s
}

func (s Style) look() *look { return &looks[s.known()] }

func (e Emphasis) look() *look {
	l := &look{}
	if e.Bold {
		l.weight = "<b/>"
	}
	if e.Shade > 0 {
		// Each channel takes one of seven pale steps, which gives every shade a colour of its own.
		n := int(e.Shade)
		l.fill = fmt.Sprintf("%02X%02X%02X", 0xF8-7*(n%7), 0xF8-7*(n/7%7), 0xF8-7*(n/49))
	}
	if e.Above != NoRule || e.Below != NoRule {
		l.border = e.Above.side("top") + e.Below.side("bottom")
	}
	return l
}

func (r Rule) side(name string) string {
	switch r {
	case ThinRule:
		return "<" + name + ` style="thin"/>`
	case HeavyRule:
		return "<" + name + ` style="medium"/>`
	default:
		return "<" + name + "/>"
	}
}

// lookEntries is the XML of a look in each list of a style sheet. Fill and border may be "".
type lookEntries struct{ font, fill, border, highlight string }

var styleEntries = sync.OnceValue(func() *[len(looks)]lookEntries {
	var all [len(looks)]lookEntries
	for style := range all {
		all[style] = looks[style].entries()
	}
	return &all
})

func (l *look) entries() lookEntries {
	colour := `<color rgb="FF` + cmp.Or(l.colour, "000000") + `"/>`
	e := lookEntries{
		font: "<font>" + l.weight + `<sz val="` + cmp.Or(l.size, "11") + `"/>` + colour +
			`<name val="` + cmp.Or(l.face, "Calibri") + `"/></font>`,
		highlight: "<dxf><font>" + colour + `</font><fill><patternFill><bgColor rgb="FF` + cmp.Or(l.fill, "FFFFFF") +
			`"/></patternFill></fill></dxf>`,
	}
	if l.fill != "" {
		e.fill = `<fill><patternFill patternType="solid"><fgColor rgb="FF` + l.fill + `"/></patternFill></fill>`
	}
	if l.border != "" {
		e.border = "<border>" + l.border + "</border>"
	}
	return e
}
