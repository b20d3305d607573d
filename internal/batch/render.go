package batch

import (
	"io"
	"os"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/report"
	"github.com/sigmasheet/sigmasheet/writer"
)

// Format is a way to print results.
type Format string

// The formats.
const (
	Text     Format = "text"
	JSON     Format = "json"
	CSV      Format = "csv"
	LaTeX    Format = "latex"
	Markdown Format = "markdown"
)

// Formats lists them all.
var Formats = []Format{Text, JSON, CSV, LaTeX, Markdown}

// Draw prints tables in any format but JSON. CSV has semicolons where numbers have a decimal comma.
func Draw(format Format, how plan.Report, tables ...writer.Table) string {
	var out strings.Builder // which takes all that it is given
	switch format {
	case CSV:
		for _, t := range tables {
			_ = writer.WriteCSV(&out, t, map[bool]rune{true: ';', false: ','}[how.DecimalComma])
		}
	case LaTeX:
		_ = writer.WriteLaTeX(&out, tables, how.DecimalComma)
	case Markdown:
		_ = writer.WriteMarkdown(&out, tables)
	default:
		_ = writer.WriteText(&out, tables)
	}
	return out.String()
}

// Render prints one input's results; for CSV, without the header. a is nil where err kept it from being analysed.
func Render(format Format, how plan.Report, file string, a *analysis.Analysis, err error) string {
	switch {
	case format == JSON:
		return string(report.JSON(file, a, err))
	case format == CSV:
		return Draw(CSV, how, writer.Table{Rows: report.FlatRows(file, a, err)})
	case a == nil:
		return ""
	}
	tables := report.Tables(a)
	if heading := strings.Trim(a.Plan.Title+": "+file, ": "); heading != "" && len(tables) > 0 {
		tables = append([]writer.Table{{Title: heading}}, tables...)
	}
	return Draw(format, how, tables...)
}

// IsFreeForTable reports whether a table of results can be written to a path without losing anything else.
func IsFreeForTable(path string) bool {
	info, err := os.Stat(path) // if it cannot be written either, that is reported then
	return err != nil || info.Size() == 0 || isOurTable(path)
}

func isOurTable(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read from
	header := strings.Join(report.FlatHeader[:3], ",")
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(header))))
	return strings.ReplaceAll(string(start), ";", ",") == header
}
