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

const contentTypesPart = "[Content_Types].xml"

// appender edits the few parts that list a workbook's sheets and styles.
type appender struct {
	*ooxml.Package
	workbook           *ooxml.Workbook
	ns                 namespaces
	unixEpoch          float64 // the serial number of 1 January 1970
	book, links, types *element
	styles             *styleSheet
	stylesPart         string
	dropped, added     map[string]bool // parts, by key
	scratch            markup
}

func newAppender(r io.ReaderAt, size int64, o AppendOptions) (*appender, error) {
	p, err := ooxml.Open(r, size)
	if err != nil {
		return nil, err
	}
	a := &appender{Package: p, ns: transitional, unixEpoch: 25569, dropped: map[string]bool{}, added: map[string]bool{}}
	if a.workbook, err = p.Workbook(); err != nil {
		return nil, err
	}
	if a.book, err = parseElement(a.workbook.XML, 2); err != nil {
		return nil, err
	}
	if a.links, err = a.readElement(ooxml.RelationshipsPart(a.workbook.Part)); err != nil {
		return nil, err
	}
	if a.types, err = a.readElement(contentTypesPart); err != nil {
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
	return a, errors.Join(a.remove(o), a.openStyles())
}

func (a *appender) readElement(part string) (*element, error) {
	data, err := a.Read(part)
	if err != nil {
		return nil, err
	}
	return parseElement(data, 1)
}

func (a *appender) openStyles() (err error) {
	var document []byte
	if a.stylesPart = ooxml.PartOfKind(a.workbook.Relationships, "styles"); a.stylesPart == "" {
		a.stylesPart = a.newPart("styles", "")
		a.link("styles", a.stylesPart)
	} else if a.Part(a.stylesPart) != nil {
		if document, err = a.Read(a.stylesPart); err != nil {
			return err
		}
	}
	a.declare(a.stylesPart, "spreadsheetml.styles")
	a.styles, err = newStyleSheet(bytes.TrimSpace(document), a.ns)
	return err
}

// newPart returns a name beside the workbook that no part has, such as xl/charts/chart3.xml, and declares its type.
func (a *appender) newPart(stem, contentType string) string {
	for n := 1; ; n++ {
		name := path.Join(path.Dir(a.workbook.Part), stem+strconv.Itoa(n)+".xml")
		taken := func(part string) bool {
			return a.Part(part) != nil && !a.dropped[ooxml.Key(part)] || a.added[ooxml.Key(part)]
		}
		if !taken(name) && !taken(ooxml.RelationshipsPart(name)) {
			if a.added[ooxml.Key(name)] = true; contentType != "" {
				a.declare(name, contentType)
			}
			return name
		}
	}
}

func (a *appender) declare(part, contentType string) {
	key := ooxml.Key(part)
	if !slices.ContainsFunc(a.types.children, func(e *element) bool { return e.name == "Override" && ooxml.Key(e.attr("PartName")) == key }) {
		a.types.children = append(a.types.children, literal("", `<Override`+a.types.namespace("http://schemas.openxmlformats.org/package/2006/content-types")+
			` PartName="/`+escaped(part)+`" ContentType="application/vnd.openxmlformats-officedocument.`+contentType+`+xml"/>`))
	}
}

// relative returns the path from the workbook's folder to a part that we named.
func (a *appender) relative(part string) string {
	return strings.TrimPrefix(part, path.Dir(a.workbook.Part)+"/")
}

func (a *appender) relationship(id, kind, target, namespace string) string {
	return `<Relationship` + namespace + ` Id="` + id + `" Type="` + a.ns.relationships + "/" + kind + `" Target="` + escaped(target) + `"/>`
}

// link relates a part to the workbook under a free id.
func (a *appender) link(kind, part string) string {
	taken := map[string]bool{}
	for _, e := range a.links.children {
		taken[e.attr("Id")] = true
	}
	for n := 1; ; n++ {
		if id := "rId" + strconv.Itoa(n); !taken[id] {
			a.links.children = append(a.links.children, literal("Relationship", a.relationship(id, kind, a.relative(part), a.links.namespace(packageRelationships))))
			return id
		}
	}
}

// addSheet lists a new sheet, and returns its part.
func (a *appender) addSheet(name string) (string, error) {
	list, id := a.book.child("sheets"), 0
	var taken []string
	for _, sheet := range list.children {
		tag := sheet.tag()
		id, taken = max(id, tag.Int("sheetId", 0)), append(taken, ooxml.Unescape(string(tag.Attr("name"))))
	}
	if FreeName(name, taken) != name {
		return "", fmt.Errorf("the sheet name %q is taken or not allowed", name)
	}
	part := a.newPart("worksheets/sheet", "spreadsheetml.worksheet")
	list.children = append(list.children, literal("sheet", `<sheet`+list.namespace(a.ns.main)+` xmlns:r="`+a.ns.relationships+`" name="`+escaped(name)+
		`" sheetId="`+strconv.Itoa(id+1)+`" r:id="`+a.link("worksheet", part)+`"/>`))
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
