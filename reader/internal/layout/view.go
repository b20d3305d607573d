package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/memo"
	"github.com/sigmasheet/sigmasheet/reader/internal/grid"
	"github.com/sigmasheet/sigmasheet/reader/internal/spell"
)

// manyBlankRows is as many empty rows as are told apart. More count as that many.
const manyBlankRows = 4

// board is a sheet with what has been learnt of each cell. Rows go by index, with long empty stretches shortened.
type board struct {
	sheet    *grid.Sheet
	rows     []grid.Row
	marks    [][]mark // in the shape of rows
	width    int
	isPadded bool
	elisions []int                  // the rows that come after rows left out
	merged   map[[2]int]*grid.Range // by row number and column
	formulas map[*grid.Formula]*formula
	labels   map[string]*label
	log      *journal // nil unless the layout is to be explained
}

// mark is what has been learnt of a cell.
type mark struct {
	block  *block
	role   grid.Role   // as the cell's own, but Label for a number that heads a column
	use    [2]useFlags // down and across
	aside  bool        // a strip passed it over as no reading
	taken  bool        // it is part of a series
	stands bool        // a setting that heads the column under it
}

// label is a text, taken apart once for all the cells that have it.
type label struct {
	spell.Heading
	text              string
	unitAlone         string
	isUnit, isSummary bool
	assigns           bool // it reads like "L =" or "Rate:"
}

// namesConstant reports whether the label has a unit or an equals sign.
func (l *label) namesConstant() bool { return l.Explicit || l.assigns }

// isTypo reports whether the text is a spoilt number.
func (l *label) isTypo() bool { return spell.StartsAsNumber(l.text) && !l.Explicit }

func newBoard(s *grid.Sheet, log *journal) *board {
	b := &board{sheet: s, log: log, formulas: map[*grid.Formula]*formula{}, labels: map[string]*label{}}
	previous, cells := 0, 0
	for _, row := range s.Held {
		for n := previous + 1; n < row.Number && n <= previous+manyBlankRows && !s.Elided[row.Number]; n++ {
			b.rows = append(b.rows, grid.Row{Number: n})
		}
		if s.Elided[row.Number] {
			b.elisions = append(b.elisions, len(b.rows))
		}
		b.rows = append(b.rows, row)
		b.width, previous, cells = max(b.width, len(row.Cells)), row.Number, cells+len(row.Cells)
	}
	all := make([]mark, cells)
	b.marks = make([][]mark, len(b.rows))
	for r, row := range b.rows {
		b.marks[r], all = all[:len(row.Cells)], all[len(row.Cells):]
		for c := range row.Cells {
			b.marks[r][c].role = row.Cells[c].Role
		}
	}
	b.isPadded = b.isText() && isPadded(s.Held)
	b.indexMerges()
	return b
}

func (b *board) indexMerges() {
	const tallest, widest, most = 50, 200, 1 << 20
	b.merged = map[[2]int]*grid.Range{}
	for k := range b.sheet.Merges {
		m := &b.sheet.Merges[k]
		for row := m.Top; row <= min(m.Bottom, m.Top+tallest) && len(b.merged) < most; row++ {
			for column := m.Left; column <= min(m.Right, b.width, m.Left+widest); column++ {
				b.merged[[2]int{row, column}] = m
			}
		}
	}
}

// isText reports whether the cells were cut from lines of text.
func (b *board) isText() bool { return b.sheet.Origin() != nil }

// isLog reports whether a program wrote the lines of text. A sheet that was saved as text is laid out for the eye
// like any other, and an empty row means as much there.
func (b *board) isLog() bool { return b.isText() && !b.isPadded }

// isPadded reports whether lines have all been filled to one width, mostly with empty cells, as a spreadsheet does.
func isPadded(rows []grid.Row) bool {
	const narrowest = 5
	cells, empty := 0, 0
	for _, row := range rows {
		if len(row.Cells) != len(rows[0].Cells) || len(row.Cells) < narrowest {
			return false
		}
		cells += len(row.Cells)
		for c := range row.Cells {
			if row.Cells[c].Kind == grid.Empty {
				empty++
			}
		}
	}
	return 3*empty > cells
}

// hasKeys reports whether each line of text labels its own values, so that every label has one column.
func (b *board) hasKeys() bool { return b.isText() && b.sheet.Origin().Keys != nil }

// isCommentLine reports whether a row is a comment in a text file. A lone # heads a column of row numbers.
func (b *board) isCommentLine(r int) bool {
	first := strings.TrimSpace(b.rows[r].At(1).Text)
	return b.isText() && spell.IsComment(first) && first != "#"
}

// rowIndex returns the index of the row with that number, or of the next one.
func (b *board) rowIndex(number int) int {
	r, _ := slices.BinarySearchFunc(b.rows, number, func(row grid.Row, n int) int { return cmp.Compare(row.Number, n) })
	return r
}

// parse takes a text apart.
func (b *board) parse(text string) *label {
	l := b.labels[text]
	if l == nil {
		l = new(labelOf(text))
		b.labels[text] = l
	}
	return l
}

// knownLabels serves the files of a class, which mostly have the same headers.
var knownLabels memo.Table[string, label]

func labelOf(text string) label {
	const longestKnown = 80
	l, isKnown := knownLabels.Load(text)
	if isKnown {
		return l
	}
	text = strings.Clone(text) // it may be part of a buffer
	tidy := spell.Tidy(text)
	l = label{Heading: spell.ParseHeading(text), text: tidy, isSummary: spell.IsSummaryWord(tidy)}
	l.unitAlone, l.isUnit = spell.UnitAlone(text)
	l.assigns = strings.Contains(tidy, "=") || strings.HasSuffix(tidy, ":")
	if len(text) <= longestKnown {
		knownLabels.Store(text, l)
	}
	return l
}

// view shows a board upright or transposed. Series run along its lines: place i of line j is row i of column j in
// the upright view, and column i of row j in the transposed one. Comments speak of the upright view.
type view struct {
	*board
	isAcross bool
	filled   [][]int32         // by line, the places that are not blank
	tables   map[place]*table  // by their top and each of their lines
	uses     map[int][]lineUse // by line
}

func newView(b *board, across bool) *view {
	v := &view{board: b, isAcross: across, tables: map[place]*table{}, uses: map[int][]lineUse{}}
	_, lines := v.turned(len(b.rows), b.width+1)
	v.filled = make([][]int32, lines)
	for r, marks := range b.marks {
		for c := range marks {
			if marks[c].role != grid.Blank {
				i, j := v.turned(r, c+1)
				v.filled[j] = append(v.filled[j], int32(i))
			}
		}
	}
	return v
}

// turned converts a place and a line to a row's index and a column, or the other way round.
func (v *view) turned(i, j int) (int, int) {
	if v.isAcross {
		return j, i
	}
	return i, j
}

// noMark stands for every cell that is not stored. It is never changed.
var noMark mark

func (v *view) mark(i, j int) *mark {
	r, c := v.turned(i, j)
	if r < 0 || r >= len(v.marks) || c < 1 || c > len(v.marks[r]) {
		return &noMark
	}
	return &v.marks[r][c-1]
}

// at returns a cell itself, which is blank where a merge covers it.
func (v *view) at(i, j int) *grid.Cell {
	r, c := v.turned(i, j)
	if r < 0 || r >= len(v.rows) {
		return &grid.NoCell
	}
	return v.rows[r].At(c)
}

func (v *view) role(i, j int) grid.Role { return v.mark(i, j).role }
func (v *view) isValue(i, j int) bool   { return v.role(i, j).IsValue() }
func (v *view) isLabel(i, j int) bool   { return v.role(i, j) == grid.Label }
func (v *view) isBlank(i, j int) bool   { return v.role(i, j) == grid.Blank }

// isReading reports whether a cell is a value that has not been set aside.
func (v *view) isReading(i, j int) bool { return v.isValue(i, j) && !v.mark(i, j).aside }

// runsHere reports whether a cell is a value in a block whose series run in this view's direction.
func (v *view) runsHere(i, j int) bool {
	b := v.mark(i, j).block
	return b != nil && b.decided && b.across == v.isAcross
}

// isOwnReading reports whether a cell is a reading of a series that runs in this view's direction.
func (v *view) isOwnReading(i, j int) bool { return v.runsHere(i, j) && !v.mark(i, j).aside }

// noLabel is what any other cell says.
var noLabel label

// label returns what a cell says if it is a label, and else the empty label.
func (v *view) label(i, j int) *label {
	if !v.isLabel(i, j) && !v.mark(i, j).stands {
		return &noLabel
	}
	return v.parse(grid.TextOf(v.at(i, j)))
}

// span is a rectangle in a view, with both ends included.
type span struct{ top, left, bottom, right int }

// spanOf returns where a range of the sheet lies in the view.
func (v *view) spanOf(r grid.Range) span {
	top, left := v.turned(v.rowIndex(r.Top), r.Left)
	bottom, right := v.turned(v.rowIndex(min(r.Bottom, grid.NoEnd-1)+1)-1, r.Right)
	return span{top, left, bottom, right}
}

// rangeOf returns the cells of the sheet that a span covers.
func (v *view) rangeOf(s span) grid.Range {
	first, last := v.address(s.top, s.left), v.address(s.bottom, s.right)
	return grid.Range{Sheet: first.Sheet, Top: first.Row, Left: first.Column, Bottom: last.Row, Right: last.Column}
}

func (v *view) address(i, j int) grid.Address {
	r, c := v.turned(i, j)
	return grid.Address{Sheet: v.sheet.Name, Row: v.rows[r].Number, Column: c}
}

// number returns the row number or column that a place has on the sheet.
func (v *view) number(i int) int {
	if v.isAcross {
		return i
	}
	return v.rows[i].Number
}

// extent returns the merge that a cell is in, or else the cell.
func (v *view) extent(i, j int) span {
	r, c := v.turned(i, j)
	if len(v.merged) > 0 && r >= 0 && r < len(v.rows) {
		if m := v.merged[[2]int{v.rows[r].Number, c}]; m != nil {
			return v.spanOf(*m)
		}
	}
	return span{i, j, i, j}
}

// shown returns the cell that one sees at a place: the first of its merge.
func (v *view) shown(i, j int) (int, int) {
	e := v.extent(i, j)
	return e.top, e.left
}

// The neighbours of a cell, past the merges that it and they are in.
func (v *view) below(i, j int) int   { return v.extent(i, j).bottom + 1 }
func (v *view) rightOf(i, j int) int { return v.extent(i, j).right + 1 }
func (v *view) above(i, j int) int   { return v.extent(i-1, j).top }
func (v *view) leftOf(i, j int) int  { return v.extent(i, j-1).left }

// filledBetween returns the places of a line that are not blank, after one place and before another.
func (v *view) filledBetween(j, after, before int) []int32 {
	if j < 0 || j >= len(v.filled) {
		return nil
	}
	from, _ := slices.BinarySearch(v.filled[j], int32(after+1))
	to, _ := slices.BinarySearch(v.filled[j], int32(before))
	return v.filled[j][from:max(from, to)]
}

// followsElision reports whether usual rows were left out before a place. Its number may then be far from the last one
// that is held, and that says nothing.
func (v *view) followsElision(i int) bool {
	_, follows := slices.BinarySearch(v.elisions, i)
	return follows && !v.isAcross
}

// addElided adds to a tally the numbers of a line that a long sheet does not hold, between two places.
func (v *view) addElided(t *tally, j, after, upTo int) {
	if v.isAcross {
		return
	}
	k, _ := slices.BinarySearch(v.elisions, after+1)
	for ; k < len(v.elisions) && v.elisions[k] <= upTo; k++ {
		if sums := v.sheet.ElidedSums[v.rows[v.elisions[k]].Number]; j >= 1 && j <= len(sums) {
			t.addElided(sums[j-1])
		}
	}
}

// previous returns the nearest place above that shows a label or a value, or −1.
func (v *view) previous(i, j int) int {
	const mergesWithin = 3
	for k := i - 1; k >= max(i-mergesWithin, 0); k-- {
		if role := v.role(v.shown(k, j)); role != grid.Blank && role != grid.Hole {
			return k
		}
	}
	for _, k := range slices.Backward(v.filledBetween(j, -1, i)) {
		if v.role(int(k), j) != grid.Hole {
			return int(k)
		}
	}
	return -1
}

// valuesFrom counts the values that follow each other from a cell down, up to a limit.
func (v *view) valuesFrom(i, j, most int) int {
	n := 0
	for ; n < most && v.isValue(i, j); i = v.below(i, j) {
		n++
	}
	return n
}

// hasValue reports whether a row has a value from one column to another.
func (v *view) hasValue(i, from, to int) bool {
	for j := max(from, 0); j <= min(to, len(v.filled)-1); j++ {
		if v.isValue(i, j) {
			return true
		}
	}
	return false
}

// look returns how a cell is formatted, with its borders named as the view has them.
func (v *view) look(i, j int) grid.Look {
	look := v.sheet.LookOf(v.at(i, j))
	if v.isAcross {
		look.Above, look.Below = grid.NoBorder, grid.NoBorder
	}
	return look
}
