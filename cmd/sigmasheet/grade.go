package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sigmasheet/sigmasheet/internal/batch"
	"github.com/sigmasheet/sigmasheet/internal/report"
)

func gradeCommand(s streams) *cli.Command {
	return &cli.Command{
		Name: "grade", Usage: "mark each student's answers against their own readings", ArgsUsage: "--plan PLAN.toml PATH...",
		Description: "A PATH is a folder or a .zip of submissions, or one workbook with a sheet for each student or a student column.",
		Flags:       slices.Concat(batchFlags(), printFlags(), readFlags()),
		Action:      func(c *cli.Context) error { return gradeClass(c, s) },
	}
}

func gradeClass(c *cli.Context, s streams) error {
	job, found, err := newJob(c, s, true)
	if err != nil {
		return err
	}
	defer found.Close()
	if len(job.Plan.Grading.Questions) == 0 {
		return fmt.Errorf("%s: there is nothing to mark; add a table such as [grade.g] for each answer", c.String("plan"))
	}
	inputs, who := found.Submissions()
	t := newTally(s, len(inputs))
	class := job.Grade(c.Context, inputs, who, t.step)
	if c.Err() != nil {
		return nil // marks for part of a class would pass for the whole
	}
	marks := batch.MarksOf(class)
	switch f := job.Formats[0]; f {
	case batch.JSON:
		for _, m := range class {
			t.print(string(report.MarksJSON(m.Input, m.Marks)))
		}
	case batch.CSV:
		t.print(batch.Draw(f, job.Plan.Report, report.GradesTable(job.Plan, marks)))
	default:
		t.print(batch.Draw(f, job.Plan.Report, report.ClassTable(job.Plan, marks)))
	}
	for _, m := range class {
		prefix := m.File + ": "
		if len(class) > len(inputs) {
			prefix += m.Student + ": "
		}
		t.report(prefix, m.Warnings, m.Err)
		t.doubtful = t.doubtful || m.Doubtful || len(m.Flags) > 0
	}
	t.say("sigmasheet: ", fmt.Sprintf("%d graded, %d in need of attention", len(class)-t.failed, t.failed))
	if !job.NoWorkbook {
		lines, err := job.WriteClass(c.Context, found, marks)
		for i := 0; i < len(lines) && err == nil; i++ {
			t.say("", lines[i])
		}
		t.report("sigmasheet: ", nil, err)
	}
	return t.status(c.Bool("strict"))
}
