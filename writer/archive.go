package writer

import (
	"io"
	"strconv"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// newPart is a part to be written.
type newPart struct {
	name  string
	write func(io.Writer) error
}

func (a *appender) built(name string, build func(*markup)) newPart {
	return newPart{name, func(w io.Writer) error {
		a.scratch = a.scratch[:0]
		build(&a.scratch)
		_, err := w.Write(a.scratch)
		return err
	}}
}

func (a *appender) edited(name string, e *element) newPart {
	return a.built(name, func(m *markup) { *m = e.appendTo(*m) })
}

// linksOf lists a part's links as rId1, rId2 and so on.
func (a *appender) linksOf(part, kind string, targets []string) newPart {
	return a.built(ooxml.RelationshipsPart(part), func(m *markup) {
		m.raw(xmlHeader, `<Relationships xmlns="`, packageRelationships, `">`)
		for i, target := range targets {
			a.relationship(m, "rId"+strconv.Itoa(i+1), kind, "../"+a.relative(target), "")
		}
		m.raw("</Relationships>")
	})
}

func (a *appender) chartParts(sheet string, charts []Chart) []newPart {
	if len(charts) == 0 {
		return nil
	}
	drawing := a.declare(a.newPart("drawings/drawing"), "drawing")
	parts := []newPart{
		a.linksOf(sheet, "drawing", []string{drawing}),
		a.built(drawing, func(m *markup) { m.drawing(charts, a.ns) }),
	}
	var names []string
	for _, chart := range charts {
		name := a.declare(a.newPart("charts/chart"), "drawingml.chart")
		names = append(names, name)
		parts = append(parts, a.built(name, func(m *markup) { chartPart{m}.write(chart, a.ns) }))
	}
	return append(parts, a.linksOf(drawing, "chart", names))
}

// write lists the new sheets and writes the archive. With open, the workbook opens at the first of sheets.
func (a *appender) write(w io.Writer, data []DataSheet, sheets []Sheet, open bool) error {
	parts := make([]newPart, 0, 32)
	for _, d := range data {
		name, err := a.addSheet(d.Name, d.Hidden && len(sheets) > 0)
		if err != nil {
			return err
		}
		parts = append(parts, newPart{name, func(w io.Writer) error { return a.writeData(w, d) }})
	}
	for i, s := range sheets {
		name, err := a.addSheet(s.Name, s.Hidden)
		if err != nil {
			return err
		}
		parts = append(parts, newPart{name, func(w io.Writer) error { return a.writeSheet(w, s, open && i == 0) }})
		parts = append(parts, a.chartParts(name, s.Charts)...)
	}
	a.nameOrigins(data)
	view := a.view()
	if open && len(sheets) > 0 {
		view.setInt("activeTab", a.book.child("sheets").length()-len(sheets))
		parts = append(parts, a.deselected()...)
	}
	// The styles come last, since writing the sheets adds to them.
	parts = append(parts,
		a.edited(a.workbook.Part, a.book),
		a.edited(ooxml.RelationshipsPart(a.workbook.Part), a.links),
		a.built(a.stylesPart, a.styles.write))
	return a.writeArchive(w, a.edited(ooxml.ContentTypes, a.types), parts)
}

func (a *appender) writeArchive(w io.Writer, first newPart, parts []newPart) error {
	z := newZipper(w)
	defer z.release()
	a.room = &z.room
	formats := a.styles.list("cellXfs")
	formats.added = append(a.cellFormats[:0], formats.added...)
	defer func() { a.cellFormats = formats.added }()
	a.dropped[ooxml.Key(first.name)] = true
	for _, p := range parts {
		a.dropped[ooxml.Key(p.name)] = true
	}
	if err := z.put(first); err != nil {
		return err
	}
	for _, f := range a.Files {
		if a.dropped[ooxml.Key(f.Name)] || f.FileInfo().IsDir() {
			continue
		}
		if err := z.copy(f); err != nil {
			return err
		}
	}
	for _, p := range parts {
		if err := z.put(p); err != nil {
			return err
		}
	}
	return z.archive.Close()
}
