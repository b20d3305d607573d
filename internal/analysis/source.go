package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/sigmasheet/sigmasheet/internal/expr"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader"
)

// Input is a series, and how its numbers become the quantity's.
type Input struct {
	*reader.Series
	unit.Conversion
}

// window keeps the rows in which a series lies from low to high.
type window struct {
	series    *reader.Series
	low, high float64
}

// bind finds a quantity's series, and settles its unit.
func (r *run) bind(q *Quantity, series ...*reader.Series) (err error) {
	spec := q.Spec
	if series == nil && spec.Value == nil {
		if series, err = r.locate(spec); err != nil {
			return err
		}
	}
	if spec.Unit != nil {
		q.Unit = *spec.Unit
	} else if series != nil {
		q.Unit = unit.Lenient(series[0].Unit)
	}
	if q.Type = expr.Reading(q.Unit); spec.Difference {
		q.Type = expr.Difference(q.Unit)
	}
	for _, s := range series {
		in, err := r.input(q, s, spec.Difference)
		if err != nil {
			return err
		}
		q.Inputs = append(q.Inputs, in)
	}
	// One labelled number is a constant, on a fit's axis too.
	q.PerRow = spec.PerRow && !series[0].Constant || spec.Repeats != nil
	if spec.UColumn != nil {
		s, err := r.findBeside(q, spec.UColumn)
		if err != nil {
			return fmt.Errorf("u_column: %w", err)
		}
		if q.UInput, err = r.input(q, s, true); err != nil {
			return fmt.Errorf("u_column: %w", err)
		}
	}
	if spec.Window != nil && series != nil && !series[0].Constant {
		if q.window, err = r.bindWindow(q); err != nil {
			return fmt.Errorf("window: %w", err)
		}
	}
	return q.bindComponents()
}

func (r *run) locate(spec *plan.Quantity) ([]*reader.Series, error) {
	switch {
	case r.Book == nil:
		return nil, errors.New("it has no value")
	case spec.Repeats != nil:
		return r.findRepeats(spec)
	case spec.Range == nil:
		s, err := r.find(spec.Column, spec.Data, spec.Unit)
		return []*reader.Series{s}, err
	}
	cells := reader.Range(*spec.Range)
	cells.Sheet = cmp.Or(r.scope.Sheet, cells.Sheet, spec.Sheet)
	s, err := r.Book.Select(cells)
	return []*reader.Series{s}, err
}

// findBeside finds a series that goes with a quantity's, taking the one in its table where there are several.
func (r *run) findBeside(q *Quantity, labels []string) (*reader.Series, error) {
	own := q.Inputs[0].Range
	all, _, _ := r.candidates(q.Spec.Data) // find reports a wrong sheet
	beside := filter(r.matching(all, labels), func(s *reader.Series) bool {
		return s.Range.Sheet == own.Sheet && (s.Range.Top <= own.Bottom && own.Top <= s.Range.Bottom && own.Left == own.Right)
	})
	if next := filter(beside, func(s *reader.Series) bool { return s.Range.Left == own.Left+1 }); len(beside) > 1 && len(next) == 1 {
		beside = next // each column has a ± of its own
	}
	if len(beside) != 1 {
		return r.find(labels, q.Spec.Data, nil)
	}
	if own.Top > beside[0].Range.Top && q.Spec.Range != nil {
		return beside[0].Rows(own.Top, own.Bottom), nil
	}
	return beside[0], nil
}

// narrow cuts a series to the rows that the plan and the scope allow.
func (r *run) narrow(s *reader.Series, where plan.Data) (*reader.Series, error) {
	first, last := where.FirstRow, cmp.Or(where.LastRow, math.MaxInt32)
	if rows := r.scope.Rows; rows != nil {
		first, last = max(first, rows[0]), min(last, rows[len(rows)-1])
	}
	if first <= s.Range.Top && last >= s.Range.Bottom {
		return s, nil
	}
	if part := s.Rows(first, last); part != nil {
		return part, nil
	}
	return nil, fmt.Errorf("%s has no readings in rows %d to %d", s.Range, first, min(last, max(first, s.Range.Bottom)))
}

func (r *run) input(q *Quantity, s *reader.Series, difference bool) (Input, error) {
	s, err := r.narrow(s, q.Spec.Data)
	if err != nil {
		return Input{}, err
	}
	in, written := Input{s, unit.Conversion{Factor: 1}}, unit.Lenient(s.Unit)
	if written.IsOne() {
		return in, nil
	}
	conversion, err := unit.Convert(written, q.Unit)
	sameLetters := strings.EqualFold(s.Unit, q.Unit.String())
	switch {
	case err != nil && sameLetters: // t (S) in a header that is all capitals
	case err != nil && q.Spec.Unit == nil && q.Unit.IsOne():
		return in, fmt.Errorf("%s is in %s, while the readings have no unit; give the quantity a unit in the plan", s.Range, s.Unit)
	case err != nil:
		return in, fmt.Errorf("%s: %w; correct the header, or the unit in the plan", s.Range, err)
	case sameLetters && conversion.Factor != 1:
		return in, fmt.Errorf("%s is in %s and the plan asks for %s, which differ only in case but by a factor of %g; correct one of the two", s.Range, s.Unit, q.Unit, conversion.Factor)
	default:
		if in.Conversion = conversion; difference {
			in.Offset = 0
		}
	}
	return in, nil
}

func (r *run) bindWindow(q *Quantity) (*window, error) {
	spec := q.Spec.Window
	s, err := r.findBeside(q, spec.Column)
	if err == nil {
		s, err = r.narrow(s, q.Spec.Data)
	}
	if err != nil {
		return nil, err
	}
	w := &window{s, math.Inf(-1), math.Inf(1)}
	for end, into := range map[*plan.End]*float64{spec.From: &w.low, spec.To: &w.high} {
		if end == nil {
			continue
		}
		if end.Kind == plan.AtAmount {
			a, err := end.In(unit.Lenient(s.Unit))
			if *into = a.Value; err != nil {
				return nil, err
			}
			continue
		}
		if s.Start.IsZero() {
			return nil, fmt.Errorf("%s holds no dates or times of day; give from and to as numbers", s.Range)
		}
		if *into = end.Moment.Sub(s.Start).Seconds(); end.Kind == plan.AtClockTime {
			const day = 24 * time.Hour
			ahead := end.Moment.Sub(end.Moment.Truncate(day)) - s.Start.Sub(s.Start.Truncate(day))
			if ahead < -day/2 {
				ahead += day // past midnight
			}
			*into = ahead.Seconds()
		}
	}
	return w, nil
}

// series lists all that must be read for the quantity: its trials, then its uncertainties, then its window.
func (q *Quantity) series() []*reader.Series {
	var all []*reader.Series
	for _, in := range q.Inputs {
		all = append(all, in.Series)
	}
	if q.UInput.Series != nil {
		all = append(all, q.UInput.Series)
	}
	if q.window != nil {
		all = append(all, q.window.series)
	}
	return all
}

// Streamed reports whether the quantity's readings are too many to hold.
func (q *Quantity) Streamed() bool { return len(q.Inputs) > 0 && q.Inputs[0].Streamed() }

// Cell returns the cell of a place in the quantity's series.
func (q *Quantity) Cell(position int) reader.Address { return q.Inputs[0].Address(position) }

// Source returns the cells from the first reading to the last, or "plan" for a constant.
func (q *Quantity) Source() string {
	if len(q.Inputs) == 0 {
		return "plan"
	}
	from, to := q.Cell(q.first), q.Inputs[len(q.Inputs)-1].Address(q.last)
	if whole := q.Inputs[0].Range; whole.Left < whole.Right && whole.Top < whole.Bottom {
		return whole.String()
	}
	return reader.Range{Sheet: from.Sheet, Top: from.Row, Left: from.Column, Bottom: to.Row, Right: to.Column}.String()
}
