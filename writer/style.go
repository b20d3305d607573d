package writer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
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
)

type look struct {
	weight, size, colour, face, fill, border string
}

const (
	ink   = "1F3864"
	above = `<top style="thin"><color rgb="FF8497B0"/></top><bottom/>`
	below = `<top/><bottom style="thin"><color rgb="FF8497B0"/></bottom>`
)

var looks = [...]look{
	Title:     {weight: "<b/>", size: "16", colour: ink},
	Heading:   {weight: "<b/>", size: "13", colour: ink},
	Header:    {weight: "<b/>", colour: ink, fill: "DDE5F3", border: below},
	Strong:    {weight: "<b/>"},
	Total:     {weight: "<b/>", border: above},
	Note:      {size: "9", colour: "666666"},
	Code:      {size: "9", face: "Courier New"},
	Good:      {colour: "1B5E20", fill: "DCEFDC"},
	Bad:       {colour: "9C0006", fill: "FBD9D9"},
	Caution:   {colour: "6B4E00", fill: "FFF2CC"},
	Fixed:     {weight: "<i/>", colour: "6A3D9A"},
	Input:     {fill: "FFFBE6", border: below},
	Hyperlink: {weight: "<u/>", colour: "0B57B3"},
}

func (s Style) look() look { return looks[min(int(s), len(looks))%len(looks)] }

// stylesOrder is the order that the schema demands of a style sheet's children.
var stylesOrder = []string{"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles", "colors", "extLst"}

// styleSheet adds entries to the end of a workbook's lists of styles, so that
// the user's keep their numbers. An entry that is there already is used again.
type styleSheet struct {
	root      *element
	namespace string
	known     map[cellLook]int
	indexes   map[string]int // of every entry, by its list and its XML
}

type cellLook struct {
	style       Style
	format      string
	wrap, right bool
}

func newStyleSheet(document []byte, ns namespaces) (*styleSheet, error) {
	if len(document) == 0 {
		document = []byte(xmlHeader + `<styleSheet xmlns="` + ns.main + `"/>`)
	}
	root, err := parseElement(document, 2)
	if err != nil {
		return nil, err
	}
	s := &styleSheet{root: root, namespace: root.namespace(ns.main), known: map[cellLook]int{}, indexes: map[string]int{}}
	for _, list := range root.children {
		for i, entry := range slices.Backward(list.children) {
			s.indexes[list.name+string(entry.appendTo(nil))] = i
		}
	}
	for _, required := range [][]string{
		{"fonts", `<font><sz val="11"/><name val="Calibri"/></font>`},
		{"fills", `<fill><patternFill patternType="none"/></fill>`, `<fill><patternFill patternType="gray125"/></fill>`},
		{"borders", `<border></border>`},
		{"cellStyleXfs", `<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`},
		{"cellXfs", `<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>`},
	} {
		for _, entry := range required[min(1+len(s.list(required[0]).children), len(required)):] {
			s.entry(required[0], entry)
		}
	}
	return s, nil
}

func (s *styleSheet) list(name string) *element {
	if list := s.root.child(name); list != nil {
		return list
	}
	later := stylesOrder[slices.Index(stylesOrder, name)+1:]
	at := slices.IndexFunc(s.root.children, func(e *element) bool { return slices.Contains(later, e.name) })
	if at < 0 {
		at = len(s.root.children)
	}
	s.root.children = slices.Insert(s.root.children, at, literal(name, "<"+name+s.namespace+"/>"))
	return s.root.children[at]
}

// entry returns the index of an entry in a list.
func (s *styleSheet) entry(name, xml string) int {
	cut := strings.IndexAny(xml, " >")
	xml = xml[:cut] + s.namespace + xml[cut:]
	i, ok := s.indexes[name+xml]
	if !ok {
		list := s.list(name)
		i, list.children = len(list.children), append(list.children, literal("", xml))
		list.setInt("count", len(list.children))
		s.indexes[name+xml] = i
	}
	return i
}

func (s *styleSheet) numberFormat(code string) int {
	if code == "" {
		return 0
	}
	free := 164 // the lower ids are built in
	for _, format := range s.list("numFmts").children {
		id := format.tag().Int("numFmtId", 0)
		if format.attr("formatCode") == code {
			return id
		}
		free = max(free, id+1)
	}
	s.entry("numFmts", `<numFmt numFmtId="`+strconv.Itoa(free)+`" formatCode="`+escaped(code)+`"/>`)
	return free
}

func (s *styleSheet) cellFormat(c cellLook) int {
	if i, ok := s.known[c]; ok {
		return i
	}
	l, fill, border := c.style.look(), 0, 0
	font := s.entry("fonts", "<font>"+l.weight+`<sz val="`+cmp.Or(l.size, "11")+`"/><color rgb="FF`+cmp.Or(l.colour, "000000")+`"/><name val="`+cmp.Or(l.face, "Calibri")+`"/></font>`)
	if l.fill != "" {
		fill = s.entry("fills", `<fill><patternFill patternType="solid"><fgColor rgb="FF`+l.fill+`"/></patternFill></fill>`)
	}
	if l.border != "" {
		border = s.entry("borders", "<border>"+l.border+"</border>")
	}
	var m markup
	m.raw(`<xf numFmtId="`).int(s.numberFormat(c.format)).raw(`" fontId="`).int(font).raw(`" fillId="`).int(fill).raw(`" borderId="`).int(border)
	m.raw(`" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"><alignment vertical="top"`)
	if c.right {
		m.raw(` horizontal="right"`)
	} else {
		m.raw(` horizontal="left" indent="1"`)
	}
	if c.wrap {
		m.raw(` wrapText="1"`)
	}
	s.known[c] = s.entry("cellXfs", string(*m.raw("/></xf>")))
	return s.known[c]
}

// highlight returns the index of a style's colours among those for conditional formats.
func (s *styleSheet) highlight(style Style) int {
	l := style.look()
	return s.entry("dxfs", `<dxf><font><color rgb="FF`+cmp.Or(l.colour, "000000")+`"/></font><fill><patternFill><bgColor rgb="FF`+cmp.Or(l.fill, "FFFFFF")+`"/></patternFill></fill></dxf>`)
}
