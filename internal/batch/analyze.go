package batch

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/report"
)

// Outcome is what became of one input.
type Outcome struct {
	File      string            `json:"-"`
	Printed   map[Format]string `json:"printed"`
	Warnings  []string          `json:"warnings"`
	Doubtful  bool              `json:"doubtful"`
	Outputs   []string          `json:"outputs"`
	Err       error             `json:"-"`
	Unchanged bool              `json:"-"`
}

// Analyze runs the plan on every input, and hands over the outcomes in the inputs' order.
func (j Job) Analyze(ctx context.Context, inputs []Input, done func(Outcome)) {
	sweepDrafts(inputs, j.InPlace)
	inOrder(ctx, len(inputs), j.jobs(), func(i int) Outcome { return j.analyze(ctx, inputs[i]) }, done)
}

func (j Job) analyze(ctx context.Context, in Input) Outcome {
	out := Outcome{File: in.Name}
	var a *analysis.Analysis
	var digest string
	var notes []string
	out.Err = alone(func() error {
		o, err := j.open(in)
		if err != nil {
			return err
		}
		defer o.close()
		if digest = o.digest; j.SkipUnchanged && j.recall(in, digest, &out) {
			return nil
		}
		if err := j.read(o); err != nil {
			return err
		}
		if a, err = analysis.Run(ctx, j.Plan, o.book, analysis.Scope{Jobs: j.jobs()}); err != nil {
			a = nil
			return err
		}
		out.Warnings, out.Doubtful = WarningsOf(a), a.Doubtful()
		err = j.writeOutputs(ctx, o, a, &out)
		notes = o.notes
		return errors.Join(a.Err(), err)
	})
	if out.Unchanged {
		return out
	}
	formats := j.Formats
	if j.SkipUnchanged {
		formats = Formats // a later run may ask for any
	}
	render := func() error {
		out.Printed = map[Format]string{}
		for _, format := range formats {
			out.Printed[format] = Render(format, j.Plan.Report, in.Name, a, out.Err)
		}
		return nil
	}
	if err := alone(render); err != nil {
		a, out.Err = nil, err
		_ = render() // it returns no error
	}
	if j.SkipUnchanged && out.Err == nil {
		if err := j.remember(ctx, in, digest, out); err != nil {
			out.Warnings = append(out.Warnings, "this file will be done again next time: "+err.Error())
		}
	}
	out.Warnings = append(notes, out.Warnings...)
	return out
}

func (j Job) writeOutputs(ctx context.Context, o *opened, a *analysis.Analysis, out *Outcome) error {
	if len(a.Estimates()) == 0 {
		return nil
	}
	if !j.NoWorkbook {
		path, err := j.writeWorkbook(ctx, o, report.Sheets(a, o.taken(), j.Version))
		if err != nil {
			return err
		} else if path != "" {
			out.Outputs = append(out.Outputs, filepath.ToSlash(path))
		}
	}
	if j.Plots == "" {
		return nil
	}
	paths, err := j.writePlots(ctx, o.Input, a)
	for _, path := range paths {
		out.Outputs = append(out.Outputs, filepath.ToSlash(path))
	}
	return err
}

// WarningsOf words each warning with its place first.
func WarningsOf(a *analysis.Analysis) []string {
	var all []string
	for _, w := range a.Warnings {
		all = append(all, strings.TrimPrefix(w.Cell.String()+": warning: "+w.Message, ": "))
	}
	return all
}
