package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/batch"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/report"
	"github.com/sigmasheet/sigmasheet/reader"
	"github.com/sigmasheet/sigmasheet/writer"
)

// summariseEach reads the named files with no plan. The analysis is nil for one that cannot be read.
func summariseEach(c *cli.Context, s streams, show func(t *tally, file string, a *analysis.Analysis, err error)) error {
	options, err := readOptions(c)
	if err != nil {
		return err
	}
	found, err := batch.Find(batch.Search{Paths: c.Args().Slice(), Stdin: s.in})
	if err != nil {
		return err
	}
	defer found.Close()
	if n := len(found.Inputs); n == 0 || n > 1 && c.Command.Name == "init" {
		return fmt.Errorf("name one file, as in: sigmasheet %s lab.xlsx", c.Command.Name)
	}
	t := newTally(s, 0)
	for _, in := range found.Inputs {
		a, err := batch.Job{Read: options}.Summarise(c.Context, in)
		var warnings []string
		if a != nil {
			a.Warnings = slices.DeleteFunc(a.Warnings, func(w reader.Warning) bool { return analysis.IsStatistical(w.Code) })
			warnings = batch.WarningsOf(a)
		}
		show(t, in.Name, a, err)
		t.report(in.Name+": ", warnings, err)
	}
	return t.status(false)
}

func inspectCommand(s streams) *cli.Command {
	return &cli.Command{
		Name: "inspect", Usage: "show how a file is read, and the series found in it", ArgsUsage: "FILE", Flags: slices.Concat(printFlags(), readFlags()),
		Action: func(c *cli.Context) error {
			f, err := format(c)
			if err != nil {
				return err
			}
			return summariseEach(c, s, func(t *tally, file string, a *analysis.Analysis, err error) {
				if f == batch.JSON {
					t.print(string(report.InspectionJSON(file, a, err)))
				} else if a != nil {
					a.Plan.Report.DecimalComma = c.Bool("decimal-comma")
					t.print(batch.Draw(f, a.Plan.Report, report.InspectionTable(file, a)))
				}
			})
		},
	}
}

func initCommand(s streams) *cli.Command {
	return &cli.Command{
		Name: "init", Usage: "print a commented plan for a file, to start from", ArgsUsage: "FILE", Flags: readFlags(),
		Action: func(c *cli.Context) error {
			return summariseEach(c, s, func(t *tally, file string, a *analysis.Analysis, _ error) {
				if a != nil && len(a.Quantities) > 0 {
					t.print(report.StarterPlan(path.Base(file), a))
				}
			})
		},
	}
}

func templateCommand(s streams) *cli.Command {
	return &cli.Command{
		Name: "template", Usage: "write a blank workbook for students to fill in", ArgsUsage: "--plan PLAN.toml OUT.xlsx",
		Flags: []cli.Flag{planFlag(), &cli.BoolFlag{Name: "force", Usage: "write over a file that is there", DisableDefaultText: true}},
		Action: func(c *cli.Context) error {
			p, err := loadPlan(c, true)
			if err != nil {
				return err
			}
			return writeTemplate(c, s, p)
		},
	}
}

func writeTemplate(c *cli.Context, s streams, p *plan.Plan) error {
	out, sheets := c.Args().First(), report.Template(p)
	if c.NArg() != 1 || !strings.HasSuffix(strings.ToLower(out), ".xlsx") {
		return errors.New("name one workbook to write, as in: sigmasheet template --plan plan.toml blank.xlsx")
	}
	if len(sheets) == 0 {
		return errors.New("the plan has no readings to fill in; add a [quantity.x] that has no value")
	}
	if _, err := os.Lstat(out); err == nil && !c.Bool("force") {
		return fmt.Errorf("%s is there already, and may have been filled in; give another name, or add --force", out)
	}
	if err := batch.Commit(c.Context, out, func(w io.Writer) error { return writer.Create(w, nil, sheets) }); err != nil {
		s.say("sigmasheet: ", err.Error())
		return status(exitFailed)
	}
	s.say("", "Wrote "+out)
	return nil
}
