package reader

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// table is a block of columns side by side, and its header. Rows go by index, and are −1 where there is none.
type table struct {
	left, right  int
	columns      []int // those that start with readings
	names, units int
	top          int // the first row of readings
}

func (t *table) has(column int) bool {
	_, found := slices.BinarySearch(t.columns, column)
	return found
}

// headerAbove climbs from a column's first reading to the label over it. top is
// the highest row that still belongs to the readings; header is −1 if there is no label.
func (g *grid) headerAbove(first, column int) (header, top int) {
	top = first
	reach := 3
	if g.sheet.text != nil {
		reach = g.width
	}
	for i, blanks := first-1, 0; i >= 0; i-- {
		switch c := g.shown(i, column); {
		case c.role.isValue(), blanks > 2 && c.role != blank && !g.headsFromAfar(i, column):
			return -1, first
		case i < first-1 && g.belongsToRow(i, column), isPlusMinus(c.Text) && g.isValue(i, column-1) && g.isValue(i, column+1):
			return -1, first
		case c.role == label && !g.isTypo(i, column):
			return i, top
		case c.role != blank || g.hasValue(i, column-reach, column+reach):
			if blanks > 2 {
				return -1, first
			}
			top = i
		default:
			blanks++
		}
	}
	if g.sheet.text != nil && !g.hasValue(top, column, column) && len(g.labels[top]) > 0 {
		top = first
	}
	return -1, top
}

// belongsToRow reports whether a cell is the label or the unit of the number beside it, and so heads no column further down.
func (g *grid) belongsToRow(i, column int) bool {
	if !g.isLabel(i, column) {
		return false
	}
	_, isUnit := unitAlone(g.at(i, column).Text)
	left, right := g.beside(i, column, -1), g.beside(i, column, 1)
	return g.isValue(i, right) && g.at(i, left).role == blank && (left > 0 || parseHeading(g.at(i, column).Text).unit != "" || g.labelAt(i, column).assigns) && !startsAsNumber(g.at(i, column).Text) ||
		isUnit && g.isValue(i, left) && g.isLabel(i, left-1)
}

// headsFromAfar reports whether a label is surely a header, however many empty rows follow it: its row has labels with units and no numbers.
func (g *grid) headsFromAfar(i, column int) bool {
	return g.isLabel(i, column) && len(g.labels[i]) > 1 && !g.hasValue(i, 1, g.width) &&
		slices.ContainsFunc(g.labels[i], func(l rowLabel) bool { return parseHeading(g.at(i, l.column).Text).explicit })
}

// isTypo tells a spoilt first reading from a header.
func (g *grid) isTypo(i, column int) bool {
	text := tidy(g.at(i, column).Text)
	if _, isUnit := unitAlone(text); text == "" || isUnit || g.at(i-1, column).role == blank || g.isValue(i-1, column) {
		return false
	} else if rest, stated := strings.CutPrefix(text, "±"); stated && startsAsNumber(rest) {
		return true
	}
	besideReading := false
	for _, side := range []int{-1, 1} {
		other := g.beside(i, column, side)
		if g.isLabel(i, other) && g.isValue(i+1, other) && !g.isValue(i-1, other) {
			return false // another header
		}
		besideReading = besideReading || g.isValue(i, other) && !g.isLabel(i, other-1)
	}
	h := parseHeading(text)
	return !h.explicit && (besideReading || startsAsNumber(text) && !strings.Contains(text, "/"))
}

func startsAsNumber(text string) bool {
	text = strings.TrimLeft(tidy(text), "-+.,<>~ ")
	return text != "" && isDigit(text[0])
}

// tableAt returns the table that a column is in.
func (g *grid) tableAt(header, top, column int) *table {
	key := header
	if header < 0 {
		key = -1 - top
	}
	for _, t := range g.tables[key] {
		if t.left <= column && column <= t.right {
			return t
		}
	}
	t := &table{left: column, right: column, names: -1, units: -1, top: top}
	filled := func(c int) bool {
		return g.shown(top, c).role != blank || header >= 0 && g.shown(header, c).role == label && g.startsReadings(top, c)
	}
	for t.left > 1 && filled(t.left-1) {
		t.left--
	}
	for filled(t.right + 1) {
		t.right++
	}
	for c := t.left; c <= t.right; c++ {
		if c == column || g.startsReadings(top, c) {
			t.columns = append(t.columns, c)
		}
	}
	if header >= 0 {
		g.readHeader(t, header)
	}
	g.tables[key] = append(g.tables[key], t)
	return t
}

func (g *grid) startsReadings(top, column int) bool {
	return g.isValue(top, column) || g.isValue(top+1, column) || g.at(top, column).role == blank && (g.isValue(top+2, column) || g.isValue(top+3, column))
}

// labelled counts the table's columns that have a label of their own in a row.
func (g *grid) labelled(t *table, i int) int {
	count := 0
	for _, column := range t.columns {
		if g.shown(i, column).role == label && !g.isBanner(t, i, column) {
			count++
		}
	}
	return count
}

// valuesIn counts the table's columns that have a reading in a row.
func (g *grid) valuesIn(t *table, i int) int {
	count := 0
	for _, column := range t.columns {
		if g.isValue(i, column) {
			count++
		}
	}
	return count
}

// isBanner reports whether a cell is merged over several of the table's columns.
func (g *grid) isBanner(t *table, i, column int) bool {
	m := g.merge(i, column)
	return m != nil && slices.ContainsFunc(t.columns, func(c int) bool { return c != column && m.Left <= c && c <= m.Right })
}

// readHeader picks the rows of names and of units among the rows of text over a table.
func (g *grid) readHeader(t *table, lowest int) {
	covers := func(i int) bool {
		n := g.labelled(t, i)
		return 2*n > len(t.columns) || 2*n == len(t.columns) && (n > 1 || !g.isLabel(i, t.columns[0]))
	}
	for i := lowest; i >= max(lowest-4, 0) && !g.isValue(i, t.columns[0]); i-- {
		if t.names >= 0 && len(g.labels[i]) == 0 && g.sheet.text == nil {
			break
		}
		if g.isUnitsRow(t, i) {
			t.names, t.units = i-1, i
			return
		}
		if t.names < 0 && covers(i) {
			t.names = i
		}
	}
	first := parseHeading(text(g.shown(lowest, t.columns[0])))
	switch {
	case t.names < 0 && (g.labelled(t, lowest) > 1 || !g.isLabel(lowest, t.columns[0]) || first.unit != "" || utf8.RuneCountInString(first.name) <= 12):
		t.names = lowest // other than a title, which is one long text at the left
	case t.names > 0 && len(t.columns) == 1 && g.isLabel(t.names-1, t.columns[0]) && first.unit == "" && !isNumbered(first.name) && g.merge(t.names, t.columns[0]) == nil:
		if upper := parseHeading(g.at(t.names-1, t.columns[0]).Text); upper.explicit || utf8.RuneCountInString(upper.name) <= 3 {
			t.names, t.top = t.names-1, t.names // the lower text stands where the first reading should
		}
	}
}

func (g *grid) isUnitsRow(t *table, i int) bool {
	units, others := 0, 0
	for _, column := range t.columns {
		if g.isValue(i, column) && g.isValue(i-1, column) {
			return false // a list of constants, each with its unit
		} else if !g.isLabel(i, column) {
			continue
		}
		above := g.shown(i-1, column)
		if u, ok := unitAlone(g.at(i, column).Text); ok && above.role == label && cmp.Or(parseHeading(text(above)).unit, u) == u && !isComment(above.Text) == !isComment(g.at(i, column).Text) {
			units++
		} else if ok || !isColumnRole(g.at(i, column).Text) {
			others++
		}
	}
	if len(t.columns) == 1 && units == 1 {
		// Under a long title, a lone T or m is a name.
		lower := strings.TrimSpace(g.at(i, t.columns[0]).Text)
		return utf8.RuneCountInString(lower) > 1 || len(strings.Fields(text(g.shown(i-1, t.columns[0])))) == 1
	}
	return units > 0 && units >= others && g.labelled(t, i-1) >= units && 2*g.labelled(t, i-1) > len(t.columns)
}

// name gives a column's series its label, group and unit.
func (g *grid) name(s *Series, t *table, column int) {
	var h heading
	if t.names >= 0 {
		if h = parseHeading(text(g.shown(t.names, column))); g.isBanner(t, t.names, column) && h.unit == "" {
			s.Group, h = h.name, heading{}
		} else if group := g.group(t, column); h.written != group.written {
			if s.Group = group.name; h.unit == "" && (isNumbered(h.name) || isSummaryWord(h.name) || g.isBanner(t, t.names-1, column) && group.explicit && (!g.spansAll(t) || g.isOneQuantity(t, group))) {
				h.unit, h.stated = group.unit, group.stated
			}
		}
	}
	if cell := g.at(t.units, column); cell.role == label {
		if u, ok := unitAlone(cell.Text); ok || !strings.Contains(u, " ") && !isColumnRole(u) && !isValueWord(u) && h.unit == "" {
			h.unit = unitOf(h.name, u)
		}
	}
	s.Name, s.Unit, s.Stated, s.Aliases = h.name, h.unit, h.stated, h.aliases(s.Group)
	if g.sheet.text != nil {
		g.nameFromPreamble(s, t, column)
	}
}

func (g *grid) spansAll(t *table) bool {
	m := g.merge(t.names-1, t.columns[0])
	return m != nil && m.Right >= t.columns[len(t.columns)-1]
}

// isOneQuantity tells a header over a whole table, such as "Extension (µm)", from a title: no column has a unit of its own.
func (g *grid) isOneQuantity(t *table, group heading) bool {
	return unit.Known(group.unit) && len(strings.Fields(group.name)) <= 3 && !strings.ContainsAny(group.name, "0123456789") &&
		!slices.ContainsFunc(t.columns, func(c int) bool { return parseHeading(text(g.shown(t.names, c))).unit != "" })
}

// group returns the upper header over a column, which unless it is merged stands over the first column of its group.
func (g *grid) group(t *table, column int) heading {
	for c := column; c >= max(t.left, column-50); c-- {
		if cell := g.shown(t.names-1, c); cell.role == label {
			return parseHeading(text(cell))
		} else if cell.role != blank {
			break
		}
	}
	return heading{}
}
