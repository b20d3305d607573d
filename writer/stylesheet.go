package writer

import (
	"slices"
	"strings"
)

// stylesOrder is the order that the schema demands of a style sheet's children.
var stylesOrder = []string{
	"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles", "colors",
	"extLst",
}

// styleSheet adds entries to the end of a workbook's lists of styles, so that
// the user's keep their numbers. An entry that is there already is used again.
type styleSheet struct {
	root      *element
	namespace string
	lists     map[string]*styleList
	formatIDs map[string]int // by their code
	freeID    int            // of a number format
	known     map[formatKey]int
	// Every cell asks for its format, so those without a number format are found without hashing. 0 is unknown.
	unformatted [len(looks)][alignments]int
	parts       [len(looks)]*lookParts
	scratch     markup
}

// styleList is one of the lists, such as the fonts.
type styleList struct {
	*element
	indexes map[string]int // of the entries that may be asked for again, by their XML
}

// alignment is a set of the bits below.
type alignment uint8

const (
	wrapped alignment = 1 << iota
	toTheRight
	alignments // how many sets there are
)

// cellLook is all that a cell format says.
type cellLook struct {
	format    string
	style     Style
	alignment alignment
	isData    bool // it has its emphasis in place of style and alignment
	emphasis  Emphasis
}

// formatKey is a cellLook with only what counts in it, in a form that is quick to hash.
type formatKey struct {
	numberFormat int32
	style        Style
	alignment    alignment
	isData       bool
	emphasis     Emphasis
}

// lookParts are the places of a look's parts in their lists.
type lookParts struct{ font, fill, border int }

// requiredStyles are the entries that each list must start with.
var requiredStyles = []struct {
	list    string
	entries []string
}{
	{"fonts", []string{`<font><sz val="11"/><name val="Calibri"/></font>`}},
	{"fills", []string{
		`<fill><patternFill patternType="none"/></fill>`, `<fill><patternFill patternType="gray125"/></fill>`,
	}},
	{"borders", []string{`<border></border>`}},
	{"cellStyleXfs", []string{`<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`}},
	{"cellXfs", []string{`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>`}},
}

func newStyleSheet(document []byte, ns namespaces) (*styleSheet, error) {
	if len(document) == 0 {
		document = []byte(xmlHeader + `<styleSheet xmlns="` + ns.main + `"/>`)
	}
	root, err := parseElement(document, 2)
	if err != nil {
		return nil, err
	}
	const firstCustomID = 164 // the lower ones are built in
	s := &styleSheet{
		root: root, namespace: root.namespace(ns.main), freeID: firstCustomID,
		lists: map[string]*styleList{}, formatIDs: map[string]int{}, known: make(map[formatKey]int, 48),
	}
	if formats := root.child("numFmts"); formats != nil {
		for _, format := range slices.Backward(formats.children) {
			id := format.tag().Int("numFmtId", 0)
			s.formatIDs[format.attr("formatCode")], s.freeID = id, max(s.freeID, id+1)
		}
	}
	for _, required := range requiredStyles {
		present := min(s.list(required.list).length(), len(required.entries))
		for _, entry := range required.entries[present:] {
			s.entry(required.list, entry)
		}
	}
	return s, nil
}

func (s *styleSheet) list(name string) *styleList {
	if list := s.lists[name]; list != nil {
		return list
	}
	list := &styleList{element: s.root.child(name), indexes: map[string]int{}}
	if list.element == nil {
		later := stylesOrder[slices.Index(stylesOrder, name)+1:]
		at := slices.IndexFunc(s.root.children, func(e *element) bool { return slices.Contains(later, e.name) })
		if at < 0 {
			at = len(s.root.children)
		}
		list.element = literal(name, "<"+name+s.namespace+"/>")
		s.root.children = slices.Insert(s.root.children, at, list.element)
	}
	for i, entry := range slices.Backward(list.children) {
		list.indexes[string(entry.appendTo(make([]byte, 0, 256)))] = i
	}
	s.lists[name] = list
	return list
}

// entry returns the index of an entry in a list.
func (s *styleSheet) entry(name, xml string) int {
	cut := strings.IndexAny(xml, " >")
	m, list := s.begin(xml[:cut]).raw(xml[cut:]), s.list(name)
	i := list.indexOf(*m)
	list.indexes[string(*m)] = i
	return i
}

// begin starts an entry with the start of its tag. It lasts until the next.
func (s *styleSheet) begin(tag string) *markup {
	s.scratch = s.scratch[:0]
	return s.scratch.raw(tag, s.namespace)
}

// indexOf adds an entry, unless it is among the indexes. Whoever asks keeps the answer.
func (l *styleList) indexOf(xml []byte) int {
	if i, isThere := l.indexes[string(xml)]; isThere {
		return i
	}
	m := l.add()
	*m = append(*m, xml...)
	return l.length() - 1
}

func (s *styleSheet) write(m *markup) {
	for _, list := range s.lists {
		if list.addedCount > 0 {
			list.setInt("count", list.length())
		}
	}
	*m = s.root.appendTo(*m)
}

func (s *styleSheet) numberFormat(code string) int {
	id, isThere := s.formatIDs[code]
	if !isThere && code != "" {
		id, s.formatIDs[code] = s.freeID, s.freeID
		s.freeID++
		m := s.begin("<numFmt").raw(` numFmtId="`).int(id).raw(`" formatCode="`).attribute(code).raw(`"/>`)
		s.list("numFmts").indexOf(*m)
	}
	return id
}

// cellFormat returns the index of a cell's format.
func (s *styleSheet) cellFormat(c *cellLook) int {
	key := formatKey{style: c.style.known(), alignment: c.alignment}
	if c.isData {
		key = formatKey{isData: true, emphasis: c.emphasis}
	} else if c.format == "" {
		index := &s.unformatted[key.style][key.alignment]
		if *index == 0 {
			*index = s.addCellFormat(key)
		}
		return *index
	}
	key.numberFormat = int32(s.numberFormat(c.format))
	index, isKnown := s.known[key]
	if !isKnown {
		index = s.addCellFormat(key)
		s.known[key] = index
	}
	return index
}

func (s *styleSheet) addCellFormat(c formatKey) int {
	var parts lookParts
	if c.isData {
		parts = s.partsOf(c.emphasis.look().entries())
	} else {
		parts = s.partsOfStyle(c.style)
	}
	m := s.begin("<xf").raw(` numFmtId="`).int(int(c.numberFormat)).raw(`" fontId="`).int(parts.font)
	m.raw(`" fillId="`).int(parts.fill).raw(`" borderId="`).int(parts.border)
	m.raw(`" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1"`)
	if c.isData {
		return s.list("cellXfs").indexOf(*m.raw("/>"))
	}
	m.raw(` applyAlignment="1"><alignment vertical="top"`)
	if c.alignment&toTheRight != 0 {
		m.raw(` horizontal="right"`)
	} else {
		m.raw(` horizontal="left" indent="1"`)
	}
	if c.alignment&wrapped != 0 {
		m.raw(` wrapText="1"`)
	}
	return s.list("cellXfs").indexOf(*m.raw("/></xf>"))
}

func (s *styleSheet) partsOfStyle(style Style) lookParts {
	if s.parts[style] == nil {
		s.parts[style] = new(s.partsOf(styleEntries()[style]))
	}
	return *s.parts[style]
}

func (s *styleSheet) partsOf(e lookEntries) lookParts {
	parts := lookParts{font: s.entry("fonts", e.font)}
	if e.fill != "" {
		parts.fill = s.entry("fills", e.fill)
	}
	if e.border != "" {
		parts.border = s.entry("borders", e.border)
	}
	return parts
}

// highlight returns the index of a style's colours among those for conditional formats.
func (s *styleSheet) highlight(style Style) int {
	return s.entry("dxfs", styleEntries()[style.known()].highlight)
}
