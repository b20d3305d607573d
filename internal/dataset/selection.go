package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/method"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/reader"
)

// Selection is where the readings of a quantity are, or of one of its groups, and how they are read.
type Selection struct {
	Spec     *plan.Quantity
	File     *File   // nil for a constant
	Inputs   []Input // one, or one for each trial; none for a constant
	UInput   Input   // of u_column
	Windows  []Window
	Readings Column      // empty until they are held
	Pool     method.Pool // of the trials of all rows, where type A pools them

	unit              unit.Unit
	isHeld, isDerived bool
	peaks             []int // the places that are kept, where the plan asks for peaks

	// A column of labels splits a whole into members, one for each label.
	key     *keyColumn
	members []*Selection
	whole   *Selection
	label   int
}

// Select finds a quantity's series, and settles its unit. Series that are given are taken in place of a search.
func (s *Set) Select(spec *plan.Quantity, series ...*reader.Series) (*Selection, error) {
	if !spec.IsRead() {
		return newSelection(spec, nil, nil), nil
	}
	file, err := s.file(spec.File)
	if err != nil {
		return nil, err
	}
	q, err := s.selectIn(file, spec, series)
	if err == nil {
		err = s.choosePeaks(q)
	}
	return q, file.blame(err)
}

func newSelection(spec *plan.Quantity, file *File, series []*reader.Series) *Selection {
	q := &Selection{Spec: spec, File: file}
	if spec.Unit != nil {
		q.unit = *spec.Unit
	} else if series != nil {
		q.unit = file.statedUnit(series[0], nil)
	}
	return q
}

// selectIn does all but choose peaks, which come last, within any groups.
func (s *Set) selectIn(file *File, spec *plan.Quantity, series []*reader.Series) (q *Selection, err error) {
	if series == nil {
		if series, err = s.locate(file, spec); err != nil {
			return nil, err
		}
	}
	q = newSelection(spec, file, series)
	for _, one := range series {
		in, err := s.newInput(q, one, spec.Difference)
		if err != nil {
			return nil, err
		}
		q.Inputs = append(q.Inputs, in)
		s.doubtLabel(q, in)
		s.doubtCapitals(q, in)
	}
	if spec.UColumn != nil {
		if q.UInput, err = s.selectUColumn(q); err != nil {
			return nil, fmt.Errorf("u_column: %w", err)
		}
	}
	if err := s.addWindows(q, spec.Windows); err != nil {
		return nil, err
	}
	return q, nil
}

func (s *Set) selectUColumn(q *Selection) (Input, error) {
	series, err := s.findBeside(q, q.Spec.UColumn)
	if err != nil {
		return Input{}, err
	}
	in, err := s.newInput(q, series, true)
	if err == nil && q.File.statedUnit(series, &q.unit).IsOne() {
		in.Factor = q.Inputs[0].Factor // it is in the unit of its readings
	}
	return in, err
}

// narrow cuts a series to the rows that the plan and the scope allow.
func (s *Set) narrow(q *Selection, series *reader.Series) (*reader.Series, error) {
	first, last := q.Spec.FirstRow, cmp.Or(q.Spec.LastRow, math.MaxInt32)
	if rows := s.scopeOf(q.File).Rows; rows != nil {
		first, last = max(first, rows[0]), min(last, rows[len(rows)-1])
	}
	whole := series.Range
	if first <= whole.Top && last >= whole.Bottom {
		return series, nil
	}
	if part := series.Rows(first, last); part != nil {
		return part, nil
	}
	return nil, fmt.Errorf("%s has no readings in rows %d to %d", whole, first, min(last, max(first, whole.Bottom)))
}

// ReadIn returns the unit that the readings are handed over in.
func (q *Selection) ReadIn() unit.Unit { return q.unit }

// HasRows reports whether each row is a measurement of its own. One labelled number is not, on a fit's axis too.
func (q *Selection) HasRows() bool {
	return q.Spec.PerRow && !q.isOneNumber() && !q.Spec.IsOwnKey() || q.Spec.Repeats != nil
}

func (q *Selection) isOneNumber() bool {
	given := q.Spec.Range
	return q.Inputs[0].Constant || given != nil && given.Top == given.Bottom && given.Left == given.Right
}

// RowsHaveTypeA reports whether each row has a type A uncertainty: of its trials, or of its count.
func (q *Selection) RowsHaveTypeA() bool {
	return q.Spec.Repeats != nil || q.HasRows() && q.Spec.TypeA.OfCounts
}

// Streamed reports whether the quantity's readings are too many to hold.
func (q *Selection) Streamed() bool { return len(q.Inputs) > 0 && q.Inputs[0].Streamed() }

// IsHeld reports whether Readings has them all.
func (q *Selection) IsHeld() bool { return q.isHeld }

// Cell returns the cell of a place in the quantity's series.
func (q *Selection) Cell(position int) reader.Address { return q.Inputs[0].Address(position) }

// Cells returns the cells from one place to another, with all the trials between them.
func (q *Selection) Cells(first, last int) reader.Range {
	if whole := q.Inputs[0].Range; !isColumn(whole) && !isRow(whole) {
		return whole
	}
	from, to := q.Cell(first), q.Inputs[len(q.Inputs)-1].Address(last)
	return reader.Range{Sheet: from.Sheet, Top: from.Row, Left: from.Column, Bottom: to.Row, Right: to.Column}
}

// Derive returns a column that was computed from a held quantity's, so that it can be paired with others as that can.
// It has the given values, and uncertainties unless those are nil, in the rows of at.
func (q *Selection) Derive(name string, at Column, values, us []float64) *Selection {
	c := Column{Value: values, U: us, positions: at.places()}.at(q.Readings.places())
	c.reasons = make([]Reason, len(c.Value))
	for k, x := range c.Value {
		if math.IsNaN(x) {
			c.reasons[k] = NoValue
		}
	}
	spec := &plan.Quantity{Name: name, TypeA: method.DefaultTypeA(), PerRow: true}
	return &Selection{
		Spec: spec, File: q.File, Inputs: q.Inputs[:1], Readings: c, isHeld: true, isDerived: true,
		whole: q.whole, label: q.label,
	}
}

// series lists all that must be read for the quantity.
func (q *Selection) series() []*reader.Series {
	var all []*reader.Series
	for _, in := range q.Inputs {
		all = append(all, in.Series)
	}
	if q.UInput.Series != nil {
		all = append(all, q.UInput.Series)
	}
	for _, w := range q.Windows {
		all = append(all, w.Series)
	}
	if q.key != nil {
		all = append(all, q.key.series)
	}
	return all
}

// column makes a quantity's readings of a block of what was read.
func (s *Set) column(q *Selection, b readBlock) Column {
	var c Column
	if q.Spec.Repeats != nil {
		var trials []reader.Column
		for _, in := range q.Inputs {
			trials = append(trials, b.of(in.Series))
		}
		c = q.meanOfTrials(trials, b.First)
	} else {
		c = converted(b.of(q.Inputs[0].Series), q.Inputs[0].Conversion, b.First)
		if q.RowsHaveTypeA() {
			c.U = countingUs(c.Value, q.PerCount())
		}
	}
	if q.UInput.Series != nil {
		c.U = withStated(c.U, b.of(q.UInput.Series).Value, q.UInput.Factor)
	}
	if reasons := s.reasons(q, b); reasons != nil {
		return c.leavingOut(reasons)
	}
	return c
}

// reasons tells for each row of a block why it is left out. It is nil where the plan keeps every row.
func (s *Set) reasons(q *Selection, b readBlock) []Reason {
	own, excludes := s.scopeOf(q.File).Rows, q.excludes()
	if q.isOneNumber() || own == nil && !excludes && q.Windows == nil && q.peaks == nil {
		return nil
	}
	reasons := make([]Reason, b.Len)
	for _, w := range q.Windows {
		w.leaveOut(b, reasons)
	}
	for k := 0; k < b.Len && (own != nil || excludes || q.peaks != nil); k++ {
		row := q.Inputs[0].Series.Address(b.First + k).Row
		switch {
		case reasons[k] != Kept:
		case own != nil && !contains(own, row):
			reasons[k] = OutsideWindow
		case excludes && contains(q.Spec.Exclude, row):
			reasons[k] = Excluded
		case q.peaks != nil && !contains(q.peaks, b.First+k):
			reasons[k] = NoPeak
		}
	}
	return reasons
}

// excludes reports whether rows are left out by their number, which means nothing to a series that runs along a row.
func (q *Selection) excludes() bool {
	r := q.Inputs[0].Range
	return q.Spec.Exclude != nil && (isColumn(r) || !isRow(r))
}

func contains(rising []int, x int) bool {
	_, found := slices.BinarySearch(rising, x)
	return found
}

// PerCount returns the size of one count in the quantity's unit. The numbers in the file are the counts.
func (q *Selection) PerCount() float64 {
	if len(q.Inputs) == 0 {
		return 1
	}
	return q.Inputs[0].Factor
}

func countingUs(counts []float64, perCount float64) []float64 {
	us := make([]float64, len(counts))
	for k, count := range counts {
		if !math.IsNaN(count) {
			us[k] = method.CountingU(count, 1, perCount)
		}
	}
	return us
}

// withStated adds the uncertainties of a u_column to those that the rows have, which may be nil.
func withStated(own, stated []float64, factor float64) []float64 {
	us := make([]float64, len(stated))
	for k, u := range stated {
		if !math.IsNaN(u) {
			us[k] = math.Abs(u) * factor
		}
		if own != nil {
			us[k] = math.Hypot(us[k], own[k])
		}
	}
	return us
}
