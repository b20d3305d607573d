package writer

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func unzipped(t *testing.T, data []byte) map[string]string {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	check(t, err)
	parts := map[string]string{}
	for _, f := range archive.File {
		r, err := f.Open()
		check(t, err)
		content, err := io.ReadAll(r)
		check(t, err)
		if _, twice := parts[f.Name]; twice {
			t.Fatalf("%s is there twice", f.Name)
		}
		if parts[f.Name] = string(content); strings.HasSuffix(f.Name, ".xml") || strings.HasSuffix(f.Name, ".rels") {
			check(t, xml.Unmarshal(content, new(struct{})))
		}
	}
	return parts
}

func zipped(t *testing.T, parts map[string]string) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, err := w.Create(name)
		check(t, err)
		_, err = io.WriteString(part, parts[name])
		check(t, err)
	}
	check(t, w.Close())
	return data.Bytes()
}

// usersWorkbook has a chart, a name that is local to its second sheet, and a sheet whose part has the name that
// excelize would give the next.
func usersWorkbook(t *testing.T) map[string]string {
	f := excelize.NewFile()
	_, err := f.NewSheet("Mine")
	check(t, err)
	check(t, f.SetCellValue("Mine", "A1", 7))
	check(t, f.SetDefinedName(&excelize.DefinedName{Name: "seven", RefersTo: "Mine!$A$1", Scope: "Mine"}))
	series := []excelize.ChartSeries{{Values: "Mine!$A$1:$A$2"}}
	check(t, f.AddChart("Sheet1", "C1", &excelize.Chart{Type: excelize.Line, Series: series}))
	data, err := f.WriteToBuffer()
	check(t, err)
	parts, renamed := map[string]string{}, strings.NewReplacer("sheet2.xml", "sheet3.xml").Replace
	for name, content := range unzipped(t, data.Bytes()) {
		parts[renamed(name)] = renamed(content)
	}
	return parts
}

var awkward = []string{"=1+1", "@SUM(A1)", " padded ", "a\x00b\x1b", "_x0041_", "<&>\"'", "two\nlines"}

func ourSheets() []Sheet {
	exact := Number(0.1 + 0.2e-15)
	exact.Formula, exact.Format = "Mine!A1/70", "0.000"
	s := Sheet{Name: "Ours", Rows: [][]Cell{{exact, Time(time.Date(2024, 1, 2, 12, 0, 0, 0, time.UTC))}, nil}}
	for _, text := range awkward {
		s.Rows[1] = append(s.Rows[1], Text(text).With(Caution))
	}
	points := Data{Range: "Ours!$A$1", Values: []float64{1}}
	series := []Series{{X: points, Y: points, XError: points, YError: points}}
	s.Charts = []Chart{{Series: series, Top: 3, Left: 1, Bottom: 9, Right: 5}}
	s.Highlights = []Highlight{{Range: "A1", Formula: "A1>0", Style: Good}}
	return []Sheet{s}
}

func appended(t *testing.T, workbook []byte, o AppendOptions) []byte {
	t.Helper()
	var out bytes.Buffer
	check(t, Append(&out, bytes.NewReader(workbook), int64(len(workbook)), ourSheets(), o))
	return out.Bytes()
}

func opened(t *testing.T, workbook []byte) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(workbook))
	check(t, err)
	return f
}

func TestAppendKeepsWhatIsThere(t *testing.T) {
	before := usersWorkbook(t)
	out := appended(t, zipped(t, before), AppendOptions{})
	after := unzipped(t, out)
	edited := []string{ooxml.ContentTypes, "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
	for name, content := range before {
		if !slices.Contains(edited, name) && after[name] != content {
			t.Errorf("%s was changed", name)
		}
	}
	rows, err := opened(t, out).GetRows("Ours", excelize.Options{RawCellValue: true})
	check(t, err)
	if !slices.Equal(rows[1], awkward) || !slices.Equal(rows[0], []string{"0.1000000000000002", "45293.5"}) {
		t.Errorf("read back as %q", rows)
	}
	if strings.Count(after["xl/worksheets/sheet2.xml"], "<f>") != 1 {
		t.Error("a text became a formula")
	}
	if again := appended(t, out, AppendOptions{Replace: []string{"Ours"}}); !bytes.Equal(again, out) {
		t.Error("replacing our sheet by itself changed the bytes")
	}
	err = Append(io.Discard, bytes.NewReader(out), int64(len(out)), []Sheet{{Name: "MINE"}}, AppendOptions{})
	if err == nil {
		t.Error("a name that is taken was accepted")
	}
}

func TestReplacingMendsWhatCountsSheets(t *testing.T) {
	out := appended(t, zipped(t, usersWorkbook(t)), AppendOptions{Replace: []string{"Sheet1"}})
	f, parts := opened(t, out), unzipped(t, out)
	names := f.GetDefinedName()
	if !slices.Equal(f.GetSheetList(), []string{"Mine", "Ours"}) || len(names) != 1 || names[0].Scope != "Mine" {
		t.Errorf("sheets %q, names %v", f.GetSheetList(), names)
	}
	if strings.Contains(parts["xl/charts/chart1.xml"], "lineChart") || parts["xl/charts/chart2.xml"] != "" {
		t.Error("the old sheet's chart was left")
	}
}

func TestAppendToUnusualWorkbooks(t *testing.T) {
	for name, change := range map[string]func(parts map[string]string){
		"no styles": func(parts map[string]string) { delete(parts, "xl/styles.xml") },
		"empty styles": func(parts map[string]string) {
			parts["xl/styles.xml"] = `<styleSheet xmlns="` + transitional.main + `"/>`
		},
		"prefixed": func(parts map[string]string) {
			parts["xl/workbook.xml"] = "\ufeff" + `<x:workbook xmlns:x="` + transitional.main + `"><x:sheets>` +
				`<x:sheet xmlns:r="` + transitional.relationships +
				`" name="Sheet1" sheetId="9" r:id="rId1" /></x:sheets></x:workbook>`
		},
		"strict": func(parts map[string]string) {
			r := strings.NewReplacer(transitional.main, strict.main, transitional.relationships, strict.relationships)
			for name, content := range parts {
				parts[name] = r.Replace(content)
			}
		},
		"macros": func(parts map[string]string) {
			parts["xl/vbaProject.bin"] = "macro"
			parts[ooxml.ContentTypes] = strings.Replace(parts[ooxml.ContentTypes],
				"openxmlformats-officedocument.spreadsheetml.sheet.main", "ms-excel.sheet.macroEnabled.main", 1)
			parts["xl/_rels/workbook.xml.rels"] = strings.Replace(parts["xl/_rels/workbook.xml.rels"],
				"</Rel", `<Relationship Id="m" Type="x/vbaProject" Target="vbaProject.bin"/></Rel`, 1)
		},
	} {
		parts := usersWorkbook(t)
		change(parts)
		out := appended(t, zipped(t, parts), AppendOptions{DropMacros: true})
		after := unzipped(t, out)
		if shown, err := opened(t, out).GetCellValue("Ours", "A1"); err != nil || shown != "0.100" {
			t.Errorf("%s: A1 shows %q, %v", name, shown, err)
		}
		if after["xl/vbaProject.bin"] != "" || strings.Contains(after[ooxml.ContentTypes], "macroEnabled") {
			t.Errorf("%s: macros were left", name)
		}
		if (name == "strict") != strings.Contains(after["xl/worksheets/sheet2.xml"], strict.main) {
			t.Errorf("%s: the namespaces are mixed", name)
		}
	}
}

func TestCreateStreamsItsData(t *testing.T) {
	broken := errors.New("cut short")
	rows := func(fault error) []DataSheet {
		return []DataSheet{{Name: "Data", Rows: func(yield func(DataRow, error) bool) {
			for n := 1; n <= 3000 && yield(DataRow{2 * n, []Cell{{}, Number(float64(n))}}, nil); n++ {
				if n == 2000 && fault != nil && !yield(DataRow{}, fault) {
					return
				}
			}
		}}}
	}
	var out bytes.Buffer
	check(t, Create(&out, rows(nil), ourSheets()))
	f := opened(t, out.Bytes())
	if last, _ := f.GetCellValue("Data", "B6000"); last != "3000" || f.GetActiveSheetIndex() != 1 {
		t.Errorf("B6000 is %q, and sheet %d is active", last, f.GetActiveSheetIndex())
	}
	if err := Create(io.Discard, rows(broken), nil); !errors.Is(err, broken) {
		t.Errorf("got %v for data that broke off", err)
	}
}

func TestFreeName(t *testing.T) {
	long := strings.Repeat("ż", 31)
	for wanted, want := range map[string]string{
		"summary": "summary (2)", "a/b[1]": "a_b_1_", "'": "(2)", long + "x": long[:54] + " (2)",
	} {
		if got := FreeName(wanted, []string{"Summary", long}); got != want {
			t.Errorf("%q gives %q, want %q", wanted, got, want)
		}
	}
}

func TestWhatExcelWouldRefuseIsLeftOut(t *testing.T) {
	link, wide := Text("there").With(Hyperlink), Number(300)
	link.Link, wide.Formula = "Ours!A1", "SUM(1"+strings.Repeat(",1", 299)+")"
	s := Sheet{Name: "Ours", Rows: append(slices.Repeat([][]Cell{slices.Repeat([]Cell{link}, 100)}, 660), []Cell{wide})}
	s.Charts = []Chart{{Series: make([]Series, 300)}}
	var out bytes.Buffer
	check(t, Create(&out, nil, []Sheet{s}))
	parts := unzipped(t, out.Bytes())
	sheet, chart := parts["xl/worksheets/sheet1.xml"], parts["xl/charts/chart1.xml"]
	links, series := strings.Count(sheet, "<hyperlink "), strings.Count(chart, "<c:ser>")
	if links != 65530 || series != 255 {
		t.Errorf("there are %d links and %d series", links, series)
	}
	if strings.Contains(sheet, "<f>") || !strings.Contains(sheet, "<v>300</v>") {
		t.Error("a formula with 300 arguments did not give way to its value")
	}
}

func TestATemplateBecomesAWorkbook(t *testing.T) {
	const workbook = "openxmlformats-officedocument.spreadsheetml.sheet.main"
	for template, want := range map[string]string{
		"openxmlformats-officedocument.spreadsheetml.template.main": workbook,
		"ms-excel.template.macroEnabled.main":                       "ms-excel.sheet.macroEnabled.main",
	} {
		parts := usersWorkbook(t)
		parts[ooxml.ContentTypes] = strings.Replace(parts[ooxml.ContentTypes], workbook, template, 1)
		types := unzipped(t, appended(t, zipped(t, parts), AppendOptions{}))[ooxml.ContentTypes]
		if !strings.Contains(types, want) {
			t.Errorf("%s is not made %s", template, want)
		}
	}
}

func TestSheetsUsedBy(t *testing.T) {
	formula, link := Number(1), Text("see")
	formula.Formula, link.Link = `'it''s'!A1&"Quoted!A1"`, "Linked!A1"
	plotted := Chart{Series: []Series{{Y: Data{Range: "Plotted!$A$1", Values: []float64{1}}}}}
	var out bytes.Buffer
	check(t, Create(&out, nil, []Sheet{
		{Name: "Kept", Rows: [][]Cell{{formula}}}, {Name: "It's", Rows: [][]Cell{{link}}, Charts: []Chart{plotted}},
		{Name: "Quoted"}, {Name: "Linked"}, {Name: "Plotted"},
	}))
	all := func(string) bool { return true }
	used, err := SheetsUsedBy(bytes.NewReader(out.Bytes()), int64(out.Len()), []string{"Kept"}, all)
	if want := []string{"Kept", "It's", "Linked", "Plotted"}; err != nil || !slices.Equal(used, want) {
		t.Errorf("got %q, %v; want %q", used, err, want)
	}
}
