package writer

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

const (
	contentTypes = "http://schemas.openxmlformats.org/package/2006/content-types"
	officeTypes  = "application/vnd.openxmlformats-officedocument."
)

// appender edits the few parts that list a workbook's sheets and styles.
type appender struct {
	*ooxml.Package
	workbook           *ooxml.Workbook
	ns                 namespaces
	unixEpoch          float64 // the serial number of 1 January 1970
	book, links, types *element
	styles             *styleSheet
	stylesPart         string
	*room              // while the archive is written

	dropped, declared map[string]bool // parts, by key
	lastNumbers       map[string]int  // of the parts that were added, by their stem
	linkIDs           map[string]bool
	sheetNames        []string
	lastSheetID       int
}

func newAppender(r io.ReaderAt, size int64, o AppendOptions) (*appender, error) {
	p, err := ooxml.Open(r, size)
	if err != nil {
		return nil, err
	}
	a := &appender{Package: p, ns: transitional, unixEpoch: 25569, dropped: map[string]bool{}}
	if a.workbook, err = p.Workbook(); err != nil {
		return nil, err
	}
	if a.book, err = parseElement(a.workbook.XML, 2); err != nil {
		return nil, err
	}
	if a.links, err = a.readElement(ooxml.RelationshipsPart(a.workbook.Part)); err != nil {
		return nil, err
	}
	if a.types, err = a.readElement(ooxml.ContentTypes); err != nil {
		return nil, err
	}
	if a.book.child("sheets") == nil {
		return nil, errors.New("it has no list of sheets")
	}
	if bytes.Contains(a.book.start, []byte(strict.main)) {
		a.ns = strict
	}
	if a.workbook.Date1904 {
		a.unixEpoch -= 1462
	}
	a.declareWorkbook(o.DropMacros)
	if err := a.remove(o); err != nil {
		return nil, err
	}
	a.takeStock()
	return a, a.openStyles()
}

// declareWorkbook makes a workbook of a template, since Excel opens no file whose type belies its name.
func (a *appender) declareWorkbook(dropMacros bool) {
	for _, e := range a.types.children {
		if !bytes.Contains(e.start, []byte(".main+xml")) {
			continue
		}
		switch contentType := e.attr("ContentType"); {
		case strings.HasSuffix(contentType, "macroEnabled.main+xml") && !dropMacros:
			e.setAttr("ContentType", "application/vnd.ms-excel.sheet.macroEnabled.main+xml")
		case strings.Contains(contentType, "ms-excel.") || strings.Contains(contentType, "spreadsheetml."):
			e.setAttr("ContentType", officeTypes+"spreadsheetml.sheet.main+xml")
		}
	}
}

// takeStock notes the names and ids that are in use, which new ones must leave alone.
func (a *appender) takeStock() {
	a.declared, a.linkIDs, a.lastNumbers = map[string]bool{}, map[string]bool{}, map[string]int{}
	for _, e := range a.types.children {
		if e.name == "Override" {
			a.declared[ooxml.Key(e.attr("PartName"))] = true
		}
	}
	for _, e := range a.links.children {
		a.linkIDs[e.attr("Id")] = true
	}
	for _, sheet := range a.book.child("sheets").children {
		tag := sheet.tag()
		a.lastSheetID = max(a.lastSheetID, tag.Int("sheetId", 0))
		a.sheetNames = append(a.sheetNames, ooxml.Unescape(string(tag.Attr("name"))))
	}
}

func (a *appender) readElement(part string) (*element, error) {
	data, err := a.ReadList(part)
	if err != nil {
		return nil, err
	}
	return parseElement(data, 1)
}

func (a *appender) openStyles() (err error) {
	var document []byte
	if a.stylesPart = ooxml.PartOfKind(a.workbook.Relationships, "styles"); a.stylesPart == "" {
		a.stylesPart = a.newPart("styles")
		a.link("styles", a.stylesPart)
	} else if a.Part(a.stylesPart) != nil {
		if document, err = a.ReadList(a.stylesPart); err != nil {
			return err
		}
	}
	a.declare(a.stylesPart, "spreadsheetml.styles")
	a.styles, err = newStyleSheet(bytes.TrimSpace(document), a.ns)
	return err
}

// newPart returns a name beside the workbook that no part has, such as xl/charts/chart3.xml.
func (a *appender) newPart(stem string) string {
	isTaken := func(part string) bool { return a.Part(part) != nil && !a.dropped[ooxml.Key(part)] }
	for {
		a.lastNumbers[stem]++
		name := path.Join(path.Dir(a.workbook.Part), stem+strconv.Itoa(a.lastNumbers[stem])+".xml")
		if !isTaken(name) && !isTaken(ooxml.RelationshipsPart(name)) {
			return name
		}
	}
}

// declare gives a part its type, unless it has one, and returns its name.
func (a *appender) declare(part, contentType string) string {
	if !a.declared[ooxml.Key(part)] {
		m := a.types.add().raw(`<Override`, a.types.namespace(contentTypes), ` PartName="/`).attribute(part)
		m.raw(`" ContentType="`, officeTypes, contentType, `+xml"/>`)
	}
	return part
}

// relative returns the path from the workbook's folder to a part that we named.
func (a *appender) relative(part string) string {
	return strings.TrimPrefix(part, path.Dir(a.workbook.Part)+"/")
}

func (a *appender) relationship(m *markup, id, kind, target, namespace string) {
	m.raw(`<Relationship`, namespace, ` Id="`, id, `" Type="`, a.ns.relationships, "/", kind, `" Target="`)
	m.attribute(target).raw(`"/>`)
}

// link relates a part to the workbook under a free id.
func (a *appender) link(kind, part string) string {
	for n := len(a.linkIDs) + 1; ; n++ {
		if id := "rId" + strconv.Itoa(n); !a.linkIDs[id] {
			a.linkIDs[id] = true
			a.relationship(a.links.add(), id, kind, a.relative(part), a.links.namespace(packageRelationships))
			return id
		}
	}
}

// addSheet lists a new sheet, and returns its part.
func (a *appender) addSheet(name string, hidden bool) (string, error) {
	if FreeName(name, a.sheetNames) != name {
		return "", fmt.Errorf("the sheet name %q is taken or not allowed", name)
	}
	a.sheetNames = append(a.sheetNames, name)
	a.lastSheetID++
	part, state := a.declare(a.newPart("worksheets/sheet"), "spreadsheetml.worksheet"), ""
	if hidden {
		state = ` state="hidden"`
	}
	list := a.book.child("sheets")
	m := list.add().raw(`<sheet`, list.namespace(a.ns.main), ` xmlns:r="`, a.ns.relationships, `" name="`)
	m.attribute(name).raw(`" sheetId="`).int(a.lastSheetID).raw(`"`, state)
	m.raw(` r:id="`, a.link("worksheet", part), `"/>`)
	return part, nil
}

// view returns the workbook's window, which every sheet's view refers to.
func (a *appender) view() *element {
	views := a.book.child("bookViews")
	if views == nil {
		views = literal("bookViews", "<bookViews"+a.book.namespace(a.ns.main)+"/>")
		a.book.children = slices.Insert(a.book.children, slices.Index(a.book.children, a.book.child("sheets")), views)
	}
	if len(views.children) == 0 {
		views.children = []*element{literal("workbookView", "<workbookView"+views.namespace(a.ns.main)+"/>")}
	}
	return views.children[0]
}
