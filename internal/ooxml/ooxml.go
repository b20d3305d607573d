// Package ooxml finds the parts of an .xlsx package, for reading it and for adding to it.
package ooxml

import (
	"bytes"
	"errors"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/sigmasheet/sigmasheet/internal/memo"
	"github.com/sigmasheet/sigmasheet/internal/xmlscan"
)

// Package is an opened zip archive.
type Package struct {
	Files []*zip.File
	parts map[string]*zip.File // by Key
}

// Key returns a part's name as it compares: without case and without a leading slash.
func Key(name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	if strings.Contains(name, "%") {
		if plain, err := url.PathUnescape(name); err == nil {
			name = plain
		}
	}
	return strings.ToLower(strings.TrimPrefix(name, "/"))
}

// Open reads the archive's directory.
func Open(r io.ReaderAt, size int64) (*Package, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return nil, err
	}
	p := &Package{Files: archive.File, parts: make(map[string]*zip.File, len(archive.File))}
	for _, f := range archive.File {
		p.parts[Key(f.Name)] = f
	}
	return p, nil
}

// Part returns the part of that name, or nil.
func (p *Package) Part(name string) *zip.File { return p.parts[Key(name)] }

// Relationship is a link from one part to another.
type Relationship struct {
	ID   string
	Kind string // the last step of its type, such as worksheet
	Part string // "" for a link out of the package
}

// RelationshipsPart names the part that holds the relationships of another; "" stands for the package.
func RelationshipsPart(part string) string {
	folder, name := path.Split(part)
	return folder + "_rels/" + name + ".rels"
}

// Relationships returns the links from a part.
func (p *Package) Relationships(part string) ([]Relationship, error) {
	if p.Part(RelationshipsPart(part)) == nil {
		return nil, nil
	}
	data, err := p.ReadList(RelationshipsPart(part))
	if err != nil {
		return nil, err
	}
	if len(data) > longestShort {
		return parseRelationships(part, data)
	}
	key := [2]string{part, string(data)}
	all, isKnown := shortRelationships.Load(key)
	if !isKnown {
		if all, err = parseRelationships(part, data); err == nil {
			shortRelationships.Store(key, all)
		}
	}
	return slices.Clone(all), err
}

// shortRelationships is to these lists what [shortParts] is to their bytes. Its key is the part and the list's XML.
var shortRelationships memo.Table[[2]string, []Relationship]

func parseRelationships(part string, data []byte) ([]Relationship, error) {
	var all []Relationship
	s := xmlscan.Bytes(data)
	for s.Next() {
		if !s.Opens("Relationship") {
			continue
		}
		r := Relationship{
			ID: string(s.Attr("Id")), Kind: path.Base(string(s.Attr("Type"))),
			Part: strings.ReplaceAll(string(s.Attr("Target")), `\`, "/"),
		}
		switch {
		case string(s.Attr("TargetMode")) == "External":
			r.Part = ""
		case strings.HasPrefix(r.Part, "/"):
			r.Part = r.Part[1:]
		default:
			r.Part = path.Join(path.Dir(part), r.Part)
		}
		all = append(all, r)
	}
	return all, s.Err()
}

// Workbook is the package's main part.
type Workbook struct {
	Part          string
	XML           []byte
	Relationships []Relationship
	Sheets        []Sheet
	Date1904      bool
	Charted       []Range // those that a name with ChartedName marks
	Texts         []TextMark
}

// ChartedName starts the defined names that mark, in a copy of a sheet, the cells that its original had in charts.
const ChartedName = "sigmasheet.charted."

// Sheet is one tab of a workbook.
type Sheet struct {
	Name    string
	SheetID int
	Hidden  bool
	Relationship
}

// ErrNoWorkbook is returned for a package that is some other kind of document.
var ErrNoWorkbook = errors.New("the file is no workbook")

// Workbook reads the list of sheets.
func (p *Package) Workbook() (*Workbook, error) {
	roots, err := p.Relationships("")
	if err != nil {
		return nil, err
	}
	w := &Workbook{Part: PartOfKind(roots, "officeDocument")}
	if !strings.HasSuffix(strings.ToLower(w.Part), ".xml") {
		return nil, ErrNoWorkbook
	}
	if w.XML, err = p.ReadList(w.Part); err != nil {
		return nil, err
	}
	if w.Relationships, err = p.Relationships(w.Part); err != nil {
		return nil, err
	}
	s := xmlscan.Bytes(w.XML)
	if s.Next() && !s.Opens("workbook") {
		return nil, ErrNoWorkbook
	}
	for s.Next() {
		switch {
		case s.Opens("workbookPr") && s.Depth() == 2:
			w.Date1904 = string(s.Attr("date1904")) == "1" || string(s.Attr("date1904")) == "true"
		case s.Opens("sheet") && s.Depth() == 3:
			sheet := Sheet{
				Name: Unescape(string(s.Attr("name"))), SheetID: s.Int("sheetId", 0),
				Hidden: bytes.HasSuffix(s.Attr("state"), []byte("idden")),
			}
			for _, r := range w.Relationships {
				if r.ID == string(s.Attr("id")) {
					sheet.Relationship = r
				}
			}
			w.Sheets = append(w.Sheets, sheet)
		case s.Opens("definedName") && bytes.HasPrefix(s.Attr("name"), []byte(ChartedName)):
			s.Skip()
			if r, err := ParseRange(Unescape(string(s.Text()))); err == nil {
				w.Charted = append(w.Charted, r)
			}
		case s.Opens("definedName") && bytes.HasPrefix(s.Attr("name"), []byte(TextName)):
			s.Skip()
			w.Texts = append(w.Texts, parseTextMark(Unescape(string(s.Text()))))
		}
	}
	return w, s.Err()
}

// PartOfKind returns the first linked part of a kind, or "".
func PartOfKind(relationships []Relationship, kind string) string {
	for _, r := range relationships {
		if r.Kind == kind {
			return r.Part
		}
	}
	return ""
}
