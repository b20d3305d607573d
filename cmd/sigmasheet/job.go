package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sigmasheet/sigmasheet"
	"github.com/sigmasheet/sigmasheet/internal/batch"
)

const mostJobs = 4096

// newJob reads the flags that analyze and grade share, and finds the inputs.
func newJob(c *cli.Context, s streams, planRequired bool) (batch.Job, batch.Found, error) {
	p, planErr := loadPlan(c, planRequired)
	options, readErr := readOptions(c)
	f, formatErr := format(c)
	paths, pathsErr := inputPaths(c, s)
	job := batch.Job{
		Plan:       p,
		Options:    sigmasheet.Options{Read: options, DecimalComma: c.Bool("decimal-comma"), Jobs: c.Int("jobs")},
		NoWorkbook: c.Bool("no-workbook"),
		Formats:    []sigmasheet.Format{sigmasheet.Format(f)},
	}
	if err := errors.Join(planErr, readErr, formatErr, pathsErr); err != nil {
		return job, batch.Found{}, err
	}
	if c.IsSet("jobs") && (job.Jobs < 1 || job.Jobs > mostJobs) {
		return job, batch.Found{}, fmt.Errorf("--jobs must be from 1 to %d", mostJobs)
	}
	found, err := batch.Find(batch.Search{
		Paths: paths, Stdin: s.in, Out: c.String("out"), Base: c.String("base"),
		Except: []string{
			c.String("plan"), c.String("table"), c.String("plots"), c.String("files-from"), c.String("gradebook"),
		},
		Plan:      p,
		EveryFile: c.Command.Name == "grade",
	})
	expectInputs(len(found.Inputs))
	return job, found, err
}

// loadPlan returns the plan that --plan names, or nil if there is none and none is required.
func loadPlan(c *cli.Context, required bool) (*sigmasheet.Plan, error) {
	if !required && !c.IsSet("plan") {
		return nil, nil
	}
	text, err := readPlan(c)
	if err != nil {
		return nil, err
	}
	return sigmasheet.ParsePlan(c.String("plan"), text)
}

func readPlan(c *cli.Context) ([]byte, error) {
	if !c.IsSet("plan") {
		return nil, fmt.Errorf("%s needs a plan; name it with --plan", c.Command.Name)
	}
	path := c.String("plan")
	text, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: there is no such plan; check the name, or make one with sigmasheet init", path)
	}
	return text, err
}

// inputPaths returns the arguments, and the paths that --files-from lists.
func inputPaths(c *cli.Context, s streams) ([]string, error) {
	paths, list := c.Args().Slice(), c.String("files-from")
	for _, path := range paths {
		if strings.HasSuffix(path, ".toml") && !c.IsSet("plan") {
			return nil, fmt.Errorf("%s is a plan; write --plan before it", path)
		}
	}
	if list == "" && len(paths) == 0 {
		return nil, fmt.Errorf("name a file or a folder, as in: sigmasheet %s lab.xlsx", c.Command.Name)
	}
	var text []byte
	var err error
	switch {
	case list == "":
	case list != "-":
		text, err = os.ReadFile(list)
	case slices.Contains(paths, "-"):
		err = errors.New("standard input cannot be both the list and a file")
	default:
		text, err = io.ReadAll(s.in)
	}
	if err != nil {
		return nil, fmt.Errorf("--files-from: %w", err)
	}
	return append(paths, splitList(string(text))...), nil
}

// splitList returns the paths in a list: one a line, or separated by NUL as find -print0 writes them.
func splitList(text string) []string {
	separators := "\r\n"
	if strings.Contains(text, "\x00") {
		separators = "\x00"
	}
	text = strings.TrimPrefix(text, "\ufeff")
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}
