// Package analysis evaluates a plan on the readings that package dataset finds for it.
//
// Quantities come first, all together, so that a long log is read once for their sums and for any straight line
// through it. Fits and results are then evaluated when first asked for, which puts each after all that it uses.
// Every figure is a [propagate.Value] and keeps the errors that it came from, so correlations need no bookkeeping
// here; only the errors of single rows are too many for that, and go through a ledger. Whatever rests on a quantity
// with groups is evaluated in each group. An item that fails takes only its dependants with it. A doubt becomes a
// warning, and never changes a number.
package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/dataset"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/propagate"
	"github.com/sigmasheet/sigmasheet/reader"
)

// Analysis is what a plan gives for one file. It lists only what could be
// computed, in the plan's order; the rest is in Failures.
type Analysis struct {
	Plan         *plan.Plan
	Book         *reader.Book    // the input; nil for a folder, or for a plan of constants alone
	Files        []*dataset.File // all that were read, with the input first
	Quantities   []*Quantity
	Fits         []*Fit
	Results      []*Result
	Plots        []*Plot
	Tables       []*Table
	Correlations []plan.Correlation // of the results
	Warnings     []Warning
	Failures     []Failure
}

// Failure is a quantity, fit, result, plot or table that could not be computed.
type Failure struct {
	Name string
	Err  error
}

// Options adjust a run. The zero value takes the whole file, on every core.
type Options struct {
	Scope  dataset.Scope
	Folder dataset.Folder // the files that the plan may name; nil where there are none
	Jobs   int            // goroutines for Monte Carlo
}

// run is an analysis under way. Items are evaluated when first asked for.
type run struct {
	*Analysis
	ctx       context.Context
	data      *dataset.Set
	jobs      int
	unplanned bool
	simulated float64 // the steps of Monte Carlo so far
	serials   int     // of quantities, so far
	groupings []*grouping
	failed    map[string]error
	doubted   map[[2]string]bool // by owner and cause

	// What has been evaluated. Each is evaluated once, so that all its uses stay correlated.
	quantities map[string]*Quantity
	results    map[string]*Result
	fits       map[string]*Fit
	streams    map[string]*lineStream // of the fits that were fed in the first pass
	calls      map[callKey]*operand
	columns    map[columnKey]*Rows // those inside mean and wmean
	means      map[string]bool     // whether the mean of that name goes by scatter
	standIns   map[standInKey]*Estimate
	ledgers    map[*propagate.Scatter]*ledger
}

// Run evaluates a plan. It fails as a whole only where the file cannot be read.
func Run(ctx context.Context, p *plan.Plan, book *reader.Book, o Options) (*Analysis, error) {
	in := dataset.Inputs{Folder: o.Folder, Scope: o.Scope}
	if o.Folder != nil {
		in.File = o.Folder.Input()
	} else if book != nil {
		in.File = &dataset.File{Book: book}
	}
	evaluate := func(p *plan.Plan) (*run, error) {
		for {
			r := newRun(ctx, &Analysis{Plan: p, Book: book}, dataset.New(ctx, p, in), o.Jobs)
			err := r.evaluate()
			if !r.data.IsStale() {
				return r, err
			}
			in.Scope.Series = nil
		}
	}
	r, err := evaluate(p)
	if err == nil {
		r.doubtWeights(evaluate)
	}
	r.Warnings, r.Files = r.data.List(), r.data.Files()
	return r.Analysis, err
}

func newRun(ctx context.Context, a *Analysis, data *dataset.Set, jobs int) *run {
	return &run{
		Analysis: a, ctx: ctx, data: data, jobs: jobs,
		unplanned: a.Plan.Empty(), failed: map[string]error{}, doubted: map[[2]string]bool{},
		quantities: map[string]*Quantity{}, results: map[string]*Result{}, fits: map[string]*Fit{},
		streams: map[string]*lineStream{}, calls: map[callKey]*operand{}, columns: map[columnKey]*Rows{},
		means: map[string]bool{}, standIns: map[standInKey]*Estimate{}, ledgers: map[*propagate.Scatter]*ledger{},
	}
}

func (r *run) evaluate() error {
	if err := r.evaluateQuantities(); err != nil {
		return err
	}
	r.doubtCommas()
	r.reduceTogether()
	for _, spec := range r.Plan.Fits {
		if f, err := r.fit(spec); err == nil {
			r.Fits = append(r.Fits, f)
		}
	}
	for _, spec := range r.Plan.Results {
		if result, err := r.result(spec); err == nil {
			r.Results = append(r.Results, result)
		}
	}
	r.compareWithFormulas()
	r.doubtNarrowMeans()
	for _, spec := range r.Plan.Plots {
		if p, err := r.plot(spec); err != nil {
			_ = r.fail("plot."+spec.Name, err) // nothing depends on it
		} else {
			r.Plots = append(r.Plots, p)
		}
	}
	for _, spec := range r.Plan.Tables {
		if t, err := r.table(spec); err != nil {
			_ = r.fail("table."+spec.Name, err) // nothing depends on it
		} else {
			r.Tables = append(r.Tables, t)
		}
	}
	r.correlateResults()
	return r.ctx.Err()
}

// fail records why an item has no value, and returns the error for those that depend on it.
func (r *run) fail(name string, err error) error {
	if r.failed[name] == nil {
		r.failed[name] = fmt.Errorf("it needs %s, which could not be computed", name)
		r.Failures = append(r.Failures, Failure{name, err})
	}
	return r.failed[name]
}

// mostCorrelated bounds the results whose every pair is listed.
const mostCorrelated = 100

func (r *run) correlateResults() {
	results := r.Results[:min(len(r.Results), mostCorrelated)]
	for i, a := range results {
		for _, b := range results[i+1:] {
			if !a.PerRow && !b.PerRow && a.Value.U() > 0 && b.Value.U() > 0 {
				pair := plan.Correlation{Between: [2]string{a.Name, b.Name}, R: propagate.Correlation(a.Value, b.Value)}
				r.Correlations = append(r.Correlations, pair)
			}
		}
	}
}

// Err joins the failures, or returns nil.
func (a *Analysis) Err() error {
	var all []error
	for _, f := range a.Failures {
		all = append(all, fmt.Errorf("%s: %w", f.Name, f.Err))
	}
	return errors.Join(all...)
}

// Locate returns the further file that a cell lies in, and the cell as that file has it. The name is "" for the input.
func (a *Analysis) Locate(cell reader.Address) (file string, own reader.Address) {
	for _, f := range a.Files {
		for _, c := range f.Copies {
			if c.InWorkbook == cell.Sheet && f.Book != a.Book {
				cell.Sheet = c.Sheet.Name
				return f.Name, cell
			}
		}
	}
	return "", cell
}

// Estimates lists every quantity, parameter and result.
func (a *Analysis) Estimates() []*Estimate {
	var all []*Estimate
	for _, q := range a.Quantities {
		all = append(all, &q.Estimate)
	}
	for _, f := range a.Fits {
		all = append(all, f.Parameters...)
	}
	for _, r := range a.Results {
		all = append(all, &r.Estimate)
	}
	return all
}

// Doubtful reports whether there is a warning, a rejected test or a disagreement with a reference.
func (a *Analysis) Doubtful() bool {
	isRejected := func(f *Fit) bool { return f.Verdict() == Rejected || f.BarsVerdict() == Rejected }
	return len(a.Warnings) > 0 || slices.ContainsFunc(a.Fits, isRejected) ||
		slices.ContainsFunc(a.Estimates(), (*Estimate).disagrees)
}
