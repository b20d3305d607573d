package reader

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// formatted makes a workbook of one column whose cells have a number format.
func formatted(t *testing.T, format, cells string) []byte {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(workbook(t, cells)))
	if err != nil {
		t.Fatal(err)
	}
	style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
	var data bytes.Buffer
	if err := errors.Join(err, f.SetCellStyle("Sheet1", "A2", "A20", style), f.Write(&data)); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// days spells times of day as a workbook stores them.
func days(header string, minutes ...float64) string {
	for _, m := range minutes {
		header += "\n" + strconv.FormatFloat(m/1440, 'g', -1, 64)
	}
	return header
}

func TestNumberFormats(t *testing.T) {
	for name, c := range map[string][3]string{
		"per cent":             {"0.0%", "η (%)\n0.451\n0.46", "η[%] 45.1 46"},
		"computed per cent":    {"0%", "η (%)\n=9/20\n=1/2", "η[%] 45 50"},
		"a literal sign":       {`0.0" %RH"`, "h (%)\n45.1\n46", "h[%] 45.1 46"},
		"a literal letter":     {`0.0\ \m\m`, "d\n1.5\n2.5", "d 1.5 2.5"},
		"a unit":               {`0.0" cm"`, "d\n1.5\n2.5", "d[cm] 1.5 2.5"},
		"a unit of thousands":  {`0.0," km"`, "d\n1500\n2500", "d 1500 2500 !scaled-format@A2"},
		"typed for mm:ss":      {"h:mm", days("t (mm:ss)", 83, 81), "t[s] 83 81"},
		"typed, with seconds":  {"hh:mm:ss", days("t (mm:ss)", 83, 81), "t[s] 83 81 !time-guessed@A2"},
		"typed past 24 min":    {"[h]:mm:ss", days("t (min:s)", 1530, 1490), "t[s] 1530 1490 !time-guessed@A2"},
		"true mm:ss":           {"mm:ss", days("t (mm:ss)", 1, 2, 1.5), "t[s] 60 120 90"},
		"whole minutes":        {"h:mm:ss", days("t (min)", 0, 1, 2), "t[s] 0 60 120"},
		"durations that rise":  {"[h]:mm:ss", days("t", 62, 63, 1500), "t[s] 3720 3780 90000"},
		"filled past midnight": {"h:mm:ss", days("at", 1410, 1440, 1470), "at[s] 0 1800 3600"},
		"a date, shown short":  {"mm:ss.0", days("at", 66e6+59, 66e6+61), "at[s] 0 120"},
	} {
		got := describe(t, formatted(t, c[0], c[1]), Options{})
		expect(t, name, got, c[2])
	}
}

func TestPastedLinesAreSplit(t *testing.T) {
	for name, c := range map[string][2]string{
		"commas":     {"at,U (V)\n10:00:00,1.5\n10:00:05,2.5", "at[s] 0 5; U[V] 1.5 2.5"},
		"semicolons": {"|t;U\n|0;1,5\n|5;2,5", "t 0 5; U 1.5 2.5"},
		"one number": {"t, s\n'1,5\n'2,5\n'3,5", "t[s] 1.5 2.5 3.5"},
		"trials":     {"t\n1.5, 1.6\n2.5, 2.6\n3.5, 3.6", "t 1 1.5 2.5 3.5; t 2 1.6 2.6 3.6"},
	} {
		expect(t, name, describe(t, workbook(t, c[0]), Options{}), c[1])
	}
}

func TestUntrustedFormulasGiveNoNumber(t *testing.T) {
	got := describe(t, workbook(t, "t||ss|=SUMPRODUCT((A2:A4-2)^2)\n1\n2||rms|=SQRT(D1/3)\n6"), Options{})
	expect(t, "range arithmetic", got, "t 1 2 6; !formula-without-value; !formula-without-value")
	const doubled = `=IF(A%d="","",2*A%[1]d)`
	got = describe(t, workbook(t, fmt.Sprintf("x|y\n1|%s\n4|%s\n|%s", fmt.Sprintf(doubled, 2), fmt.Sprintf(doubled, 3),
		fmt.Sprintf(doubled, 4))), Options{})
	expect(t, "filled past the readings", got, "x 1 4; y 2 8")
}

// A mean that is filled down beside its readings takes a time in proportion to the square of their number.
func TestWorkOnFormulasIsBounded(t *testing.T) {
	rows := "x|y" + strings.Repeat("\n2|=AVERAGE(A$2:A$1101)", 1100)
	b, err := open(workbook(t, rows), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if first, last := b.Sheets[0].Cell(2, 2), b.Sheets[0].Cell(1101, 2); first.Number != 2 || last.Kind != Error {
		t.Errorf("the first formula gives %v, and the last %v", first, last)
	}
}

// ECMA-376, 18.8.31: a comma that follows the digits divides by a thousand.
func TestAFormatThatScalesIsWarnedOf(t *testing.T) {
	for format, isWarned := range map[string]bool{
		`0,`: true, `0.0,`: true, `#,##0.00,,`: true, `0,.0`: true, `[Blue]0.0,;[Red]-0.0,`: true, `0.0," Hz"`: true,
		`"f, 0 "0.0,`: true, `0.0,,"k"`: true,
		`#,##0`: false, `#,##0.00`: false, `0.0,"k"`: false, `0.0,\ \k`: false, `0.0," kHz"`: false,
		`0.0", raw"`: false, `0\,0`: false, `"0, "0`: false, `_(* #,##0.00_)`: false,
		`[$-F400]#,##0`: false, `0.00E+00`: false,
	} {
		f, err := excelize.OpenReader(bytes.NewReader(workbook(t, "f (Hz)\n12100\n12300\n12200")))
		if err != nil {
			t.Fatal(err)
		}
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
		var data bytes.Buffer
		if err := errors.Join(err, f.SetCellStyle("Sheet1", "A2", "A4", style), f.Write(&data)); err != nil {
			t.Fatal(err)
		}
		got := describe(t, data.Bytes(), Options{})
		if !strings.Contains(got, "12100 12300 12200") || strings.Contains(got, "!scaled-format@A2") != isWarned {
			t.Errorf("%s gives %s", format, got)
		}
	}
}

func TestStruckReadingsAreWarnedOf(t *testing.T) {
	f, err := excelize.OpenReader(bytes.NewReader(workbook(t, "t\n2.1\n2.9\n2.2")))
	if err != nil {
		t.Fatal(err)
	}
	style, err := f.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
	var data bytes.Buffer
	if err := errors.Join(err, f.SetCellStyle("Sheet1", "A3", "A3", style), f.Write(&data)); err != nil {
		t.Fatal(err)
	}
	expect(t, "xlsx", describe(t, data.Bytes(), Options{}), "t 2.1 2.9 2.2 !hidden-readings@A3")
	for ending, b := range resaved(t, data.Bytes(), "ods", "xls") {
		if _, warnings, _ := b.Series[0].Values(); len(warnings) != 1 || warnings[0].Cell.Row != 3 {
			t.Errorf(".%s gives %v", ending, warnings)
		}
	}
}

// resaved has LibreOffice open a workbook, compute it and save it in each of some formats.
func resaved(t *testing.T, data []byte, endings ...string) map[string]*Book {
	t.Helper()
	if _, err := exec.LookPath("soffice"); err != nil {
		t.Skip("LibreOffice is not installed")
	}
	folder, books := t.TempDir(), map[string]*Book{}
	path := filepath.Join(folder, "book.xlsx")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, ending := range endings {
		out := filepath.Join(folder, "out")
		profile := "-env:UserInstallation=file://" + filepath.ToSlash(filepath.Join(folder, "profile"))
		said, err := exec.Command("soffice", profile, "--headless", "--convert-to", ending, "--outdir", out,
			path).CombinedOutput()
		if err == nil {
			books[ending], err = open(readFile(t, filepath.Join(out, "book."+ending)), Options{})
		}
		if err != nil {
			t.Fatalf("%s: %v\n%s", ending, err, said)
		}
	}
	return books
}

// formulas use each function that the calculator trusts, on the readings in A2:B6.
var formulas = strings.Fields(`
	ABS(-A2) ACOS(A2/9) IF(AND(A2>1,NOT(A3<0),OR(A2>9,A3>1)),1,2) ASIN(A2/9) ATAN(A2) ATAN2(A2,B2) AVERAGE(A1:A9)
	AVERAGEIF(A2:A6,">2.5") CHOOSE(2,A2,A3) CORREL(A2:A6,B2:B6) COS(A2) COSH(A2) COUNT(A1:A9) COUNTA(A1:A9)
	COUNTIF(A2:A6,">2.5") DEGREES(A2) DEVSQ(A2:A6) EXP(A2) FACT(5) FORECAST(3,B2:B6,A2:A6) GEOMEAN(A2:A6)
	HLOOKUP("y",A1:B6,3,FALSE) IFERROR(A2/0,7) INDEX(A2:A6,2) INT(-A2) INTERCEPT(B2:B6,A2:A6) LARGE(A2:A6,2) LN(A2)
	LOG(A2) LOG(A2,2) LOG10(A2) MATCH(A4,A2:A6,0) MAX(A1:A9) MEDIAN(A1:A9) MIN(A1:A9) MOD(A3,2) MOD(-A3,2)
	PEARSON(A2:A6,B2:B6) 2*PI() POWER(A2,1.5) PRODUCT(A2:A6) RADIANS(A2) ROUND(A2*B2,1) ROUNDDOWN(A2*B2,1)
	ROUNDUP(A2*B2,1) ROW(A3) ROWS(A2:A6) RSQ(B2:B6,A2:A6) SIGN(-A2) SIN(A2) SINH(A2) SLOPE(B2:B6,A2:A6) SMALL(A2:A6,2)
	SQRT(A2) STDEV(A1:A9) _xlfn.STDEV.P(A1:A9) _xlfn.STDEV.S(A1:A9) STDEVP(A1:A9) STEYX(B2:B6,A2:A6) SUM(A1:A9)
	SUMIF(A2:A6,">2.5",B2:B6) SUMPRODUCT(A2:A6,B2:B6) SUMSQ(A2:A9) _xlfn.T.INV.2T(0.05,4) TAN(A2) TANH(A2) TINV(0.05,4)
	TRUNC(-A2) VAR(A1:A9) _xlfn.VAR.P(A1:A9) _xlfn.VAR.S(A1:A9) VARP(A1:A9) VLOOKUP(A4,A2:B6,2,FALSE)
	-A2^2 2^3^2 (A2-$B$2)/A$3%+'Key'!A1 A2^-1 1E-20*A2 A2/3E+20 STDEV(A2:A6)/SQRT(COUNT(A2:A6))
	SQRT(SUM(B2:B6)-SUM(A2:A6)/MAX(B2:B6)) SQRT(DEVSQ(A2:A6)/(COUNT(A2:A6)*(COUNT(A2:A6)-1))) ABS(2*(MIN(-A2,3)^3+1))
	EXP(1+A2*LN(A4)) IFERROR(SQRT(-A2),4) IF(A2>9,LN(-A2),2+3*MAX(A2,A3)) D1+D2*D93 SUM(D1:D5)`)

// LibreOffice computes each formula, and saves it in the formats that spell formulas in their own ways.
func TestFormatsAgreeWithLibreOffice(t *testing.T) {
	const readings = "x|y\n1.25|2.37\n2.75|4.1\n0.5|0.3\n4.5|8.9\n3.1|6.4"
	f, err := excelize.OpenReader(bytes.NewReader(workbook(t, readings)))
	if err != nil {
		t.Fatal(err)
	}
	line := []excelize.Border{{Type: "bottom", Style: 6, Color: "000000"}}
	style, styleErr := f.NewStyle(&excelize.Style{NumFmt: 10, Font: &excelize.Font{Bold: true}, Border: line})
	duration, durationErr := f.NewStyle(&excelize.Style{NumFmt: 46})
	_, sheetErr := f.NewSheet("Key")
	chart := &excelize.Chart{Type: excelize.Scatter, Series: []excelize.ChartSeries{{Values: "Sheet1!$B$2:$B$6"}}}
	err = errors.Join(styleErr, durationErr, sheetErr, f.SetCellValue("Key", "A1", 1.5),
		f.SetSheetVisible("Key", false),
		f.SetCellStyle("Sheet1", "B2", "B2", style), f.SetCellStyle("Key", "A1", "A1", duration),
		f.SetRowVisible("Sheet1", 3, false), f.AddChart("Sheet1", "F1", chart))
	for i, formula := range formulas {
		err = errors.Join(err, f.SetCellFormula("Sheet1", "D"+strconv.Itoa(i+1), formula))
	}
	var data bytes.Buffer
	if err := errors.Join(err, f.Write(&data)); err != nil {
		t.Fatal(err)
	}
	own, err := open(data.Bytes(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for ending, b := range resaved(t, data.Bytes(), "ods", "xls") {
		s, key := b.Sheets[0], b.Sheets[1]
		got := fmt.Sprint(s.Look(2, 2), s.HiddenRows(), s.Charted(), key.Hidden,
			key.cells.Cell(1, 1).Flags == own.Sheets[1].cells.Cell(1, 1).Flags)
		expect(t, ending, got, "{0.00% true 0 0 2} map[3:true] [Sheet1!B2:B6] true true")
		for i, formula := range formulas {
			computed, want := own.Sheets[0].Cell(i+1, 4), s.Cell(i+1, 4)
			if computed.Kind != Number || math.Abs(computed.Number-want.Number) > 1e-9*math.Abs(want.Number) {
				t.Errorf("%s is computed as %v, and by LibreOffice as %v", formula, computed, want.Number)
			}
			if text := s.Formula(i+1, 4); plainly.Replace(text) != plainly.Replace(formula) {
				t.Errorf("%s comes back from .%s as %s", formula, ending, text)
			}
		}
	}
	got := describe(t, data.Bytes(), Options{Sheet: "Sheet1"})
	if !strings.Contains(got, "3.1 !hidden-readings@A3") {
		t.Errorf("no warning of the hidden row in %s", got)
	}
}

// plainly takes out what LibreOffice spells in its own way.
var plainly = strings.NewReplacer("_xlfn.", "", "FALSE()", "FALSE", "020", "20", ",10)", ")")
