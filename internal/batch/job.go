package batch

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"runtime"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/report"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/writer"
)

// Job is what to do with each input.
type Job struct {
	Plan    *plan.Plan
	Read    reader.Options
	Jobs    int // how many inputs, or parts of one, are worked on at once; 0 for one a core
	Version string

	InPlace, NoWorkbook, SkipUnchanged bool
	Plots, PlotFormat                  string // the folder for figures, if any are wanted
	Formats                            []Format
}

func (j Job) jobs() int { return cmp.Or(j.Jobs, runtime.GOMAXPROCS(0)) }

// opened is an input that has been read.
type opened struct {
	notes []string // for the user, about its outputs
	Input
	source
	book     *reader.Book
	replaced []string // our own sheets from an earlier run
	digest   string
}

func (j Job) open(in Input) (*opened, error) {
	src, err := in.open()
	if err != nil {
		return nil, err
	}
	o := &opened{Input: in, source: src}
	if j.InPlace || j.SkipUnchanged {
		if o.digest, err = digestOf(src.reader()); err != nil {
			src.close()
			return nil, err
		}
	}
	return o, nil
}

func (j Job) read(o *opened) (err error) {
	options := j.Read
	options.Jobs = j.jobs()
	options.SkipSheet = func(name, firstCell string) bool {
		made, replace := report.Ours(name, firstCell)
		if replace {
			o.replaced = append(o.replaced, name)
		}
		return made
	}
	o.book, err = reader.Read(o.source, o.size, options)
	return err
}

// Summarise reads one input, and sums up every series in it.
func (j Job) Summarise(ctx context.Context, in Input) (a *analysis.Analysis, err error) {
	err = alone(func() error {
		o, err := j.open(in)
		if err != nil {
			return err
		}
		defer o.close()
		if err := j.read(o); err != nil {
			return err
		}
		if a, err = analysis.Run(ctx, plan.Default(), o.book, analysis.Scope{}); err != nil {
			return err
		}
		return a.Err()
	})
	return a, err
}

func (o *opened) isWorkbook() bool {
	return o.book.Format == reader.XLSX || o.book.Format == reader.XLSM
}

// taken lists the sheet names that the result sheets must leave alone.
func (o *opened) taken() []string {
	replaced := map[string]bool{}
	for _, name := range o.replaced {
		replaced[name] = true
	}
	var names []string
	for _, name := range o.book.SheetNames {
		if !replaced[name] {
			names = append(names, name)
		}
	}
	return names
}

// writeWorkbook commits the input with sheets added, and returns where; "" if it has nowhere to go.
func (j Job) writeWorkbook(ctx context.Context, o *opened, sheets []writer.Sheet) (string, error) {
	write := func(w io.Writer) error {
		if o.isWorkbook() {
			return writer.Append(w, o.source, o.size, sheets, writer.AppendOptions{Replace: o.replaced, DropMacros: !j.InPlace})
		}
		return writer.Create(w, report.DataSheets(o.book.Sheets, o.size, nil), sheets)
	}
	switch {
	case j.InPlace && (!o.isWorkbook() || o.info == nil):
		return "", fmt.Errorf("only an .xlsx or .xlsm file can be added to in place, and this is read as %s; leave out --in-place", o.book.Format)
	case j.InPlace:
		return o.path, replace(ctx, o.path, o.source, o.digest, write)
	case o.output == "":
		return "", nil
	}
	path := o.output + resultsEnding + ".xlsx"
	return path, o.commit(ctx, path, write)
}

func (o *opened) commit(ctx context.Context, path string, write func(io.Writer) error) error {
	note, err := commitWorkbook(ctx, path, write)
	if note != "" {
		o.notes = append(o.notes, note)
	}
	return err
}

// writePlots commits each figure as DIR/INPUT-FIGURE.svg, with the inputs' folders mirrored under DIR.
func (j Job) writePlots(ctx context.Context, in Input, a *analysis.Analysis) (paths []string, err error) {
	taken := map[string]bool{}
	for _, figure := range report.Figures(a) {
		path := unique(filepath.Join(j.Plots, cmp.Or(in.mirror, "stdin")+"-"+safeStep(figure.Name)), taken) + "." + j.PlotFormat
		if err := Commit(ctx, path, func(w io.Writer) error {
			return writer.WriteFigure(w, figure.Charts, writer.FigureOptions{Format: j.PlotFormat, DecimalComma: a.Plan.Report.DecimalComma})
		}); err != nil {
			return paths, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}
