package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sigmasheet/sigmasheet/internal/batch"
	"github.com/sigmasheet/sigmasheet/internal/report"
	"github.com/sigmasheet/sigmasheet/writer"
)

func analyzeCommand(s streams) *cli.Command {
	return &cli.Command{
		Name: "analyze", Aliases: []string{"analyse"}, Usage: "compute results, and write them into a copy of each workbook", ArgsUsage: "PATH...",
		Description: "A PATH is a file, a folder, a .zip, a pattern such as '**/*.csv', or - for standard input.\nWithout a plan, every series that is found is summarised.",
		Flags: slices.Concat(batchFlags(), printFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "in-place", Usage: "add the sheets to the workbook itself", DisableDefaultText: true},
			&cli.StringFlag{Name: "plots", Usage: "draw figures into `DIR`", TakesFile: true},
			&cli.StringFlag{Name: "plot-format", Value: "svg", Usage: "draw them as `FORMAT`: svg, png or pdf"},
			&cli.StringFlag{Name: "table", Usage: "write all files' results into one `FILE.csv`", TakesFile: true},
			&cli.BoolFlag{Name: "skip-unchanged", Usage: "redo only what changed in content, plan or version", DisableDefaultText: true},
		}, readFlags()),
		Action: func(c *cli.Context) error { return analyze(c, s) },
	}
}

func checkAnalyzeFlags(c *cli.Context) error {
	switch {
	case c.Bool("in-place") && (c.IsSet("out") || c.Bool("no-workbook")):
		return errors.New("--in-place cannot go with --out or --no-workbook; keep one")
	case !slices.Contains([]string{"svg", "png", "pdf"}, c.String("plot-format")):
		return errors.New("--plot-format must be svg, png or pdf")
	case c.IsSet("table") && !strings.HasSuffix(strings.ToLower(c.String("table")), ".csv"):
		return errors.New("--table writes CSV; give it a name that ends in .csv")
	case c.IsSet("table") && !batch.IsFreeForTable(c.String("table")):
		return fmt.Errorf("%s is there already and is no table of results; give --table another name", c.String("table"))
	}
	return nil
}

func analyze(c *cli.Context, s streams) error {
	if err := checkAnalyzeFlags(c); err != nil {
		return err
	}
	job, found, err := newJob(c, s, false)
	if err != nil {
		return err
	}
	defer found.Close()
	job.InPlace, job.SkipUnchanged, job.Plots, job.PlotFormat = c.Bool("in-place"), c.Bool("skip-unchanged"), c.String("plots"), c.String("plot-format")
	f, t := job.Formats[0], newTally(s, len(found.Inputs))
	header := batch.Draw(batch.CSV, job.Plan.Report, writer.Table{Header: report.FlatHeader})
	if f == batch.CSV {
		t.print(header)
	}
	run := func(table io.Writer) (err error) {
		_, err = io.WriteString(table, header)
		job.Analyze(c.Context, found.Inputs, func(o batch.Outcome) {
			if err == nil {
				_, err = io.WriteString(table, o.Printed[batch.CSV])
			}
			t.take(c.Context, o, f)
		})
		return errors.Join(err, c.Err())
	}
	if path := c.String("table"); path == "" {
		_ = run(io.Discard) // only an interruption can fail it, and the caller sees that
	} else {
		job.Formats = append(job.Formats, batch.CSV)
		if err := batch.Commit(c.Context, path, run); err != nil && c.Err() == nil {
			t.hideBar()
			t.say("sigmasheet: ", err.Error())
			return status(exitFailed)
		}
	}
	if t.hideBar(); t.total != 1 || job.SkipUnchanged || t.failed > 0 && c.NArg() != 1 {
		count := fmt.Sprintf("%d passed, %d failed", t.done-t.failed, t.failed)
		if job.SkipUnchanged {
			count += fmt.Sprintf(", %d unchanged", t.unchanged)
		}
		t.say("sigmasheet: ", count)
	}
	return t.status(c.Bool("strict"))
}

func (t *tally) take(ctx context.Context, o batch.Outcome, f batch.Format) {
	if ctx.Err() != nil && o.Err != nil {
		return // it was interrupted, and did not fail
	}
	if t.done > 0 && f == batch.Text && o.Printed[f] != "" {
		t.print("\n")
	}
	t.print(o.Printed[f])
	t.report(o.File+": ", o.Warnings, o.Err)
	if t.doubtful = t.doubtful || o.Doubtful; o.Unchanged {
		t.unchanged++
	} else if t.total == 1 {
		for _, path := range o.Outputs {
			t.say("", "Wrote "+path)
		}
	}
	t.step()
}
