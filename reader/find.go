package reader

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// finder collects the series of one sheet: first the columns under headers,
// then the labelled rows and constants among what is left, then the rest.
type finder struct {
	*grid
	series []*Series
	used   map[[2]int]bool // cells of rows and constants, by row index and column
	listed map[[2]int]bool // cells in lists of settings
}

func findSeries(s *Sheet) (series, settings []*Series) {
	f := finder{grid: newGrid(s), used: map[[2]int]bool{}, listed: map[[2]int]bool{}}
	var runs []*columnRun
	for column := 1; column <= f.width && len(runs) <= mostSeries*4; column++ {
		runs = append(runs, f.runsIn(column)...)
	}
	longest, mainHeader := 0, -1
	for _, r := range runs {
		if n := r.last - r.first + 1; n > longest {
			longest, mainHeader = n, r.table.names
		}
	}
	loose := map[[2]int]bool{}
	for _, r := range runs {
		isShortColumn := mainHeader >= 0 && r.table.names == mainHeader && r.last-r.first+1 < longest && f.isHeaded(r)
		if r.setting = !isShortColumn && f.listsSettings(r, longest); !r.setting && f.isHeaded(r) && !f.readsAcross(r) {
			continue
		}
		for i := r.first; i <= r.last; i++ {
			loose[[2]int{i, r.column}], f.listed[[2]int{i, r.column}] = f.isValue(i, r.column), r.setting
		}
	}
	f.findRows(loose)
	for _, r := range runs {
		f.addColumn(r, longest)
	}
	f.addLateColumns(runs)
	for _, w := range f.unreadColumns(runs) {
		if !slices.Contains(s.book.Warnings, w) {
			s.book.Warnings = append(s.book.Warnings, w)
		}
	}
	f.findAssignments()
	slices.SortStableFunc(f.series, func(a, b *Series) int {
		return cmp.Or(cmp.Compare(a.Range.Top, b.Range.Top), cmp.Compare(a.Range.Left, b.Range.Left))
	})
	for _, found := range f.series {
		if found.settle(); found.setting || s.text != nil && found.Constant && longest >= 8 {
			settings = append(settings, found)
		} else {
			series = append(series, found)
		}
	}
	if series == nil && s.text != nil {
		return settings, nil // a file of constants alone
	}
	return series, settings
}

func (f *finder) runsIn(column int) []*columnRun {
	var runs []*columnRun
	for i := 0; i < len(f.rows); i++ {
		if !f.isValue(i, column) {
			continue
		}
		r := &columnRun{grid: f.grid, column: column, first: i, last: i, skipped: map[int]bool{}}
		header, top := f.headerAbove(i, column)
		if n := len(runs); n > 0 && runs[n-1].restarts {
			again := *runs[n-1].table
			r.table, again.top = &again, i
		} else {
			r.table = f.tableAt(header, top, column)
		}
		// A row of uncertainties may stand between the header and the readings.
		if key := f.keyAt(i, column); header >= 0 && f.isLabel(i, key) && isUncertaintyWord(f.at(i, key).Text) && !f.isLabel(i+1, key) && f.isValue(i+1, column) {
			r.skipped[f.rows[i].Number], r.first, r.last = true, i+1, i+1
			i++
		}
		// A summary, or a setting just above a table with no header, starts no series.
		left := f.beside(i, column, -1)
		if header >= 0 || f.at(i, column).flags&sumsDown == 0 && (!f.isLabel(i, left) || !f.isValue(i+1, left)) {
			r.extend()
		}
		runs, i = append(runs, r), max(r.last, r.summaryEnd)
	}
	return runs
}

func (f *finder) isHeaded(r *columnRun) bool {
	t := r.table
	return t.names >= 0 && f.shown(t.names, r.column).role == label &&
		(!f.isBanner(t, t.names, r.column) || parseHeading(text(f.shown(t.names, r.column))).unit != "")
}

// readsAcross reports whether a headed column's rows are different quantities: they have labels with units or equals signs, and it has none.
func (f *finder) readsAcross(r *columnRun) bool {
	t := r.table
	if f.at(t.units, r.column).role == label || parseHeading(text(f.shown(t.names, r.column))).unit != "" {
		return false
	}
	at, quantities := f.keyAt(r.first, r.column), 0
	for i := r.first; i <= r.last && f.isLabel(i, at); i++ {
		_, unitAfter := unitAlone(f.at(i, f.beside(i, r.column, 1)).Text)
		if h := parseHeading(f.at(i, at).Text); h.unit != "" || unitAfter && h.written != "" && !isNumbered(h.name) || f.labelAt(i, at).assigns {
			quantities++
		}
	}
	name := parseHeading(text(f.shown(t.names, r.column))).name
	return 2*quantities > r.last-r.first || f.isLabel(r.first, at) && !isNumbered(f.at(r.first, at).Text) && r.last-r.first < 100 &&
		withoutDigits(f.at(r.first, at).Text) != withoutDigits(f.at(r.last, at).Text) &&
		isValueWord(name) && !f.recurs(r, at) && !slices.Contains([]string{"sample", "material", "trial", "run", "student"}, strings.ToLower(tidy(f.shown(t.names, at).Text)))
}

func isValueWord(name string) bool {
	return slices.Contains([]string{"value", "wert", "valeur", "valor", "valore", "wartość", "значение"}, strings.ToLower(name))
}

// listsSettings reports whether a run is the numbers in a list of keys and values: every row has a key of its own, and
// words are among the values or the list is a short one in a text file with a longer table.
func (f *finder) listsSettings(r *columnRun, longest int) bool {
	at, words := f.keyAt(r.first, r.column), 0
	if f.isValue(r.first, at+2) && f.isValue(r.first, at+3) && f.hasUnitLabel(r.first, r.last, at) {
		return false // rows of readings
	}
	keys := map[string]bool{}
	for i := r.first; i <= r.last; i++ {
		role := f.at(i, r.column).role
		if role != blank && !f.isLabel(i, at) || r.last-r.first > 300 {
			return false
		}
		if keys[withoutDigits(f.at(i, at).Text)] = true; role != blank && role != f.at(r.first, r.column).role {
			words++
		}
	}
	return 2*len(keys) > r.last-r.first && (words >= 2 && len(keys) > 3 || f.sheet.text != nil && longest >= 4*(r.last-r.first+1))
}

func (g *grid) hasUnitLabel(first, last, column int) bool {
	for i := first; i <= min(last, first+20); i++ {
		if g.isLabel(i, column) && unit.Known(parseHeading(g.at(i, column).Text).unit) {
			return true
		}
	}
	return false
}

func (g *grid) labelAt(i, column int) rowLabel {
	if at := slices.IndexFunc(g.labels[i], func(l rowLabel) bool { return l.column == column }); at >= 0 {
		return g.labels[i][at]
	}
	return rowLabel{}
}

func (f *finder) addColumn(r *columnRun, longest int) {
	top := r.table.top
	for f.used[[2]int{r.first, r.column}] || r.first < r.last && !f.isValue(r.first, r.column) {
		if r.first++; r.first > r.last {
			return
		}
		top = r.first
	}
	s := &Series{sheet: f.sheet, skipped: r.skipped, notes: r.notes}
	f.name(s, r.table, r.column)
	if left := f.at(r.first, r.column-1); s.Name == "" && left.role == label && r.last > r.first && left.Text == f.at(r.last, r.column-1).Text &&
		left.Text == f.at(r.first+1, r.column-1).Text && (!f.isValue(r.first, r.column-2) || !unit.Known(meterUnit(left))) {
		h := parseHeading(left.Text) // every line says it, as in "temp,21,hum,40"
		s.Name, s.Unit, s.Aliases = h.name, cmp.Or(h.unit, s.Unit), h.aliases("")
	}
	f.findUnitColumn(s, r)
	f.checkMixed(s, r)
	f.checkFactor(s, r)
	if !f.isHeaded(r) {
		if r.first == r.last && s.Name == "" && (f.at(r.first, r.column).flags&computed != 0 || len(r.table.columns) == 1 && (f.sheet.text == nil || f.isValue(r.first-1, r.column))) {
			return // a lone number with no label says nothing
		}
		if f.sheet.text == nil || !f.hasValue(top, r.table.left, r.table.right) {
			top = r.first
		}
	}
	s.Range = Range{f.sheet.Name, f.rows[min(top, r.first)].Number, r.column, r.bottom(), r.column}
	s.Constant = s.Len() == 1 && len(r.table.columns) == 1 && s.Name != ""
	s.firstColumn = r.table.columns[0]
	s.setting = r.setting || f.sheet.text != nil && longest >= 10*(r.last-r.first+1) && (r.first == r.last || s.Name == "")
	s.setting = s.setting || s.Name == "" && f.labelAt(r.first, r.pastNumbers(r.first, r.column, 1)).summary
	f.checkWidth(s, r)
	f.series = append(f.series, s)
}

// addLateColumns adds the columns of a streamed table that are still empty in the rows that are held.
func (f *finder) addLateColumns(runs []*columnRun) {
	if !f.sheet.Streamed {
		return
	}
	for _, r := range runs {
		t := r.table
		if r.column != t.columns[0] || t.names < 0 || r.last-r.first < outlineEdge {
			continue
		}
		for column := t.left; f.isLabel(t.names, column); column++ {
			empty := true
			for i := t.top; i <= r.last && empty; i++ {
				empty = f.at(i, column).role == blank || f.at(i, column).role == hole
			}
			if empty {
				s := &Series{sheet: f.sheet, Range: Range{f.sheet.Name, f.rows[t.top].Number, column, r.bottom(), column}, firstColumn: r.column}
				f.name(s, t, column)
				f.series = append(f.series, s)
			}
		}
	}
}
