package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/sigmasheet/sigmasheet/internal/batch"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/reader"
)

func planFlag() cli.Flag {
	return &cli.StringFlag{Name: "plan", Aliases: []string{"p"}, Usage: "the `PLAN.toml` that says what to compute", TakesFile: true}
}

func printFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "format", Aliases: []string{"f"}, Value: string(batch.Text), Usage: "print as `FORMAT`: text, json, csv, latex or markdown"},
		&cli.BoolFlag{Name: "decimal-comma", Usage: "print 9,81 for 9.81", DisableDefaultText: true},
	}
}

func readFlags() []cli.Flag {
	const category = "Reading, where the file alone does not settle it:"
	return []cli.Flag{
		&cli.StringFlag{Category: category, Name: "encoding", Usage: "the `NAME` of a text file's encoding, such as windows-1250"},
		&cli.StringFlag{Category: category, Name: "delimiter", Usage: "the `SIGN` between columns: comma, semicolon, tab, space, or the sign itself"},
		&cli.StringFlag{Category: category, Name: "decimal", Usage: "the decimal `MARK`: comma or point"},
		&cli.StringFlag{Category: category, Name: "date-order", Usage: "the `ORDER` in dates such as 01/02/24: dmy, mdy or ymd"},
		&cli.StringFlag{Category: category, Name: "sheet", Usage: "look for readings on the sheet of this `NAME` alone"},
	}
}

func batchFlags() []cli.Flag {
	return []cli.Flag{
		planFlag(),
		&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write under `DIR`, mirroring the input folders, and not beside each input", TakesFile: true},
		&cli.BoolFlag{Name: "no-workbook", Usage: "write no file, and only print", DisableDefaultText: true},
		&cli.BoolFlag{Name: "strict", Usage: "exit with 3 on a warning or a rejected test", DisableDefaultText: true},
		&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "work on `N` cores", DefaultText: "all"},
		&cli.StringFlag{Name: "files-from", Usage: "read more paths from `LIST`, one a line; - for standard input", TakesFile: true},
		&cli.StringFlag{Name: "base", Usage: "the input folder `DIR` that --out stands for", DefaultText: "the one that holds all inputs", TakesFile: true},
	}
}

func readOptions(c *cli.Context) (reader.Options, error) {
	o := reader.Options{Encoding: c.String("encoding"), DateOrder: c.String("date-order"), Sheet: c.String("sheet")}
	names := map[string]rune{"comma": ',', "point": '.', "dot": '.', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' ', "pipe": '|'}
	for flag, into := range map[string]*rune{"delimiter": &o.Delimiter, "decimal": &o.Decimal} {
		word := c.String(flag)
		if *into = names[strings.ToLower(word)]; *into == 0 && utf8.RuneCountInString(word) > 1 {
			return o, fmt.Errorf("--%s %s is not known; see sigmasheet %s --help", flag, word, c.Command.Name)
		} else if *into == 0 && word != "" {
			*into, _ = utf8.DecodeRuneInString(word)
		}
	}
	return o, o.Validate()
}

func format(c *cli.Context) (batch.Format, error) {
	f := batch.Format(strings.ToLower(c.String("format")))
	if !slices.Contains(batch.Formats, f) {
		return f, fmt.Errorf("--format %s is not known; choose from %s", f, batch.Formats)
	}
	return f, nil
}

// loadPlan returns the plan that the flags name, or the empty one.
func loadPlan(c *cli.Context, required bool) (p *plan.Plan, err error) {
	if p = plan.Default(); c.IsSet("plan") {
		if p, err = plan.Load(c.String("plan")); err != nil {
			return nil, err
		}
	} else if required {
		return nil, fmt.Errorf("%s needs a plan; name it with --plan", c.Command.Name)
	}
	p.Report.DecimalComma = p.Report.DecimalComma || c.Bool("decimal-comma")
	return p, nil
}

// newJob reads the flags that analyze and grade share, and finds the inputs.
func newJob(c *cli.Context, s streams, planRequired bool) (batch.Job, batch.Found, error) {
	p, planErr := loadPlan(c, planRequired)
	options, readErr := readOptions(c)
	f, formatErr := format(c)
	paths, pathsErr := inputPaths(c, s)
	job := batch.Job{Plan: p, Read: options, Jobs: c.Int("jobs"), Version: version, NoWorkbook: c.Bool("no-workbook"), Formats: []batch.Format{f}}
	if err := errors.Join(planErr, readErr, formatErr, pathsErr); err != nil {
		return job, batch.Found{}, err
	}
	if c.IsSet("jobs") && (job.Jobs < 1 || job.Jobs > 4096) {
		return job, batch.Found{}, errors.New("--jobs must be from 1 to 4096")
	}
	search := batch.Search{
		Paths: paths, Stdin: s.in, Out: c.String("out"), Base: c.String("base"),
		Except: []string{c.String("plan"), c.String("table"), c.String("plots"), c.String("files-from")},
	}
	found, err := batch.Find(search)
	return job, found, err
}

func inputPaths(c *cli.Context, s streams) ([]string, error) {
	paths, list := c.Args().Slice(), c.String("files-from")
	if i := slices.IndexFunc(paths, func(path string) bool { return strings.HasSuffix(path, ".toml") }); i >= 0 && !c.IsSet("plan") {
		return nil, fmt.Errorf("%s is a plan; write --plan before it", paths[i])
	}
	if list == "" && len(paths) == 0 {
		return nil, fmt.Errorf("name a file or a folder, as in: sigmasheet %s lab.xlsx", c.Command.Name)
	} else if list == "" {
		return paths, nil
	}
	var text []byte
	var err error
	switch {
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
	separators := "\r\n"
	if slices.Contains(text, 0) { // from find -print0
		separators = "\x00"
	}
	return append(paths, strings.FieldsFunc(strings.TrimPrefix(string(text), "\ufeff"), func(r rune) bool { return strings.ContainsRune(separators, r) })...), nil
}
