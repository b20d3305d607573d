package reader

import (
	"cmp"
	"math"
	"strings"
)

// columnStyle is how one column spells its numbers and dates.
type columnStyle struct {
	mark byte // the decimal mark; 0 if nothing tells
	// foreign is what 1,234 means where the mark is a point, and 1.234 where it is a comma.
	foreign   foreignMark
	guessed   bool // the mark is taken from the delimiter alone
	order     dateOrder
	oneDate   bool // every date is the same, so the order does not show and does not matter
	keepsKind bool // a workbook's text stays text, whatever it spells
}

// What instruments that speak SCPI write for infinity and for no number.
const overload, notMeasured = 9.9e37, 9.91e37

type foreignMark uint8

const (
	foreignUnclear foreignMark = iota
	foreignGroups
	foreignLikelyGroups
)

// evidence counts the numbers that can be read in only one way.
type evidence struct {
	points, commas, grouped int
	twoWayPoints            int // like 1.234
	hundreds                int // like 998, among which 1.234 may well be a thousand
}

func (e *evidence) add(text string) {
	point, comma := spell(text, '.'), spell(text, ',')
	if !point.ok && !comma.ok {
		if digits, _, found := strings.Cut(strings.ReplaceAll(text, "±", " "), " "); found && isMeasure(text) {
			e.add(digits)
		}
		return
	}
	switch {
	case point.ok && comma.ok && point.marked && comma.grouped:
		e.twoWayPoints++
	case point.ok && comma.ok:
		e.addWhole(point.value)
	case point.ok:
		e.points++
	default:
		e.commas++
	}
	if point.ok != comma.ok && (point.grouped || comma.grouped) && strings.Count(text, ".")+strings.Count(text, ",") > 1 {
		e.grouped++
	}
}

func (e *evidence) addWhole(x float64) {
	if x = math.Abs(x); x >= 100 && x < 1000 && x == math.Trunc(x) {
		e.hundreds++
	}
}

func (e evidence) mark() byte {
	switch {
	case e.commas > e.points:
		return ','
	case e.points > 0:
		return '.'
	}
	return 0
}

// interpret settles each column's style from the rows that are held, and reads their text by it.
func (s *Sheet) interpret() {
	var columns []evidence
	var dates [][]date
	var all evidence
	for _, row := range s.rows {
		for len(columns) < len(row.Cells) {
			columns, dates = append(columns, evidence{}), append(dates, nil)
		}
		for i := range row.Cells {
			if c := &row.Cells[i]; c.Kind == Text || s.text != nil && c.Kind != Empty {
				text := tidy(c.Text)
				columns[i].add(text)
				if d, ok := parseDate(text); ok && d.twoWay() {
					dates[i] = append(dates[i], d)
				}
			} else if c.Kind == Number {
				columns[i].addWhole(c.Number)
			}
		}
	}
	for _, e := range columns {
		all.points, all.commas = all.points+e.points, all.commas+e.commas
	}
	s.styles = make([]columnStyle, len(columns)+1) // the last is for columns not seen yet
	for i, e := range append(columns, evidence{}) {
		s.styles[i] = s.settle(e, all)
		if i < len(dates) && s.styles[i].order == "" {
			s.styles[i].order, s.styles[i].oneDate = settleOrder(dates[i])
		}
	}
	for _, row := range s.rows {
		s.interpretRow(row)
	}
}

func (s *Sheet) settle(column, file evidence) columnStyle {
	o := s.book.options
	style := columnStyle{mark: cmp.Or(byte(o.Decimal), column.mark(), file.mark()), order: dateOrder(o.DateOrder), keepsKind: s.text == nil}
	switch {
	case o.Decimal != 0 || column.grouped > 0:
		style.foreign = foreignGroups
	case column.mark() != 0:
	case style.mark == 0 && column.twoWayPoints > 0 && 5*column.hundreds >= column.twoWayPoints && (s.text == nil || s.text.delimiter == ';'):
		style.mark = ','
	case s.text == nil && column.twoWayPoints > 0, style.mark == 0 && column.twoWayPoints > 0:
		style.mark = '.'
	case s.text == nil:
	case style.mark == ',' || style.mark == '.' && column.twoWayPoints == 0:
		style.foreign = foreignLikelyGroups
	case style.mark == 0 && s.text.delimiter == ';':
		style.mark, style.guessed = ',', true
	}
	return style
}

// style returns the style of the column with that index, counted from 0.
func (s *Sheet) style(index int) columnStyle {
	if len(s.styles) == 0 {
		return columnStyle{keepsKind: s.text == nil}
	}
	return s.styles[min(index, len(s.styles)-1)]
}

func (s *Sheet) interpretRow(row Row) {
	comment := s.text != nil && isComment(row.cell(1).Text)
	for i := range row.Cells {
		// A lone # may head a column of row numbers, with another table further right.
		comment = comment && (row.Cells[i].Kind != Empty || row.Cells[0].Text != "#")
		switch c := &row.Cells[i]; {
		case comment && c.Kind != Empty:
			c.role = label
		case c.Kind == Text || s.text != nil && c.Kind != Empty:
			s.style(i).interpret(c)
		}
	}
}

func isComment(text string) bool {
	return (strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//")) && !isHole(strings.TrimSpace(text))
}

// interpret gives a cell of text its role and its value.
func (style columnStyle) interpret(c *Cell) {
	text := tidy(c.Text)
	kind := Text
	switch {
	case text == "":
		c.role = blank
	case style.readNumber(c, text):
		kind = Number
	case c.role == unclear:
	case style.readTime(c, text):
		kind = map[role]Kind{moment: Time, clock: Clock, unclear: Text}[c.role]
	case c.role == hole || isHole(text):
		c.role = hole
	case isMeasure(text):
		c.role = measure
	default:
		c.role = label
	}
	if !style.keepsKind {
		c.Kind = kind
	}
}

func (style columnStyle) readNumber(c *Cell, text string) bool {
	mark := cmp.Or(style.mark, '.')
	own := spell(text, mark)
	c.role = blank
	if !own.ok || own.grouped || style.guessed {
		other := spell(text, '.'+','-mark)
		twoWay := own.ok && other.ok && own.value != other.value
		switch {
		case !own.ok:
			own = other
		case twoWay && own.grouped && style.foreign == foreignUnclear:
			c.role = unclear
			return false
		case twoWay && (style.guessed || style.foreign == foreignLikelyGroups):
			c.flags |= guessedMark
		}
	}
	if size := math.Abs(own.value); size == overload || size == notMeasured {
		c.role = hole
		return false
	} else if own.ok {
		c.role, c.Number, c.tail = number, own.value, own.tail
	}
	return own.ok
}
