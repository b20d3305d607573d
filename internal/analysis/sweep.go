package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/reader"
)

// rows is a block of several quantities' readings, side by side.
type rows map[*Quantity]Column

// consumer takes a block. It may run beside others; what it returns runs alone, in the order of the blocks.
type consumer func(rows) (commit func())

// scan reads quantities from the file. Those of a streamed sheet must share a table.
func (r *run) scan(quantities []*Quantity, warn bool, consumers ...consumer) error {
	var series []*reader.Series
	for _, q := range quantities {
		for _, s := range q.series() {
			if !slices.Contains(series, s) {
				series = append(series, s)
			}
		}
	}
	index := map[*reader.Series]int{}
	for i, s := range series {
		index[s] = i
	}
	return r.Book.Scan(r.ctx, series, func(b *reader.Block) func() {
		block := make(rows, len(quantities))
		for _, q := range quantities {
			var read []reader.Column
			for _, s := range q.series() {
				read = append(read, b.Columns[index[s]])
			}
			block[q] = r.column(q, read, b.First)
		}
		commits := make([]func(), len(consumers))
		for i, consume := range consumers {
			commits[i] = consume(block)
		}
		return func() {
			for i := 0; warn && i < len(b.Columns); i++ {
				r.takeWarnings(b.Columns[i].Warnings)
			}
			for _, commit := range commits {
				commit()
			}
		}
	})
}

func (r *run) takeWarnings(warnings []reader.Warning) {
	for _, w := range warnings {
		if _, own := slices.BinarySearch(r.scope.Rows, w.Cell.Row); own || r.scope.Rows == nil {
			r.add(w)
		}
	}
}

// hold reads all of a quantity's readings into memory, with their gaps.
func (r *run) hold(q *Quantity) error {
	if q.Readings.Value != nil {
		return nil
	}
	return r.scan([]*Quantity{q}, !q.Streamed(), func(block rows) func() {
		return func() { q.Readings.extend(block[q]) }
	})
}

// eachRow hands over the quantities' readings paired up row by row.
func (r *run) eachRow(quantities []*Quantity, consume consumer) error {
	inOneTable := !slices.ContainsFunc(quantities, func(q *Quantity) bool { return !sideBySide(q, quantities[0]) })
	if inOneTable && !slices.ContainsFunc(quantities, func(q *Quantity) bool { return q.Readings.Value != nil }) {
		return r.scan(quantities, false, consume)
	}
	block, n := rows{}, 0
	for _, q := range quantities {
		if err := r.hold(q); err != nil {
			return err
		}
		block[q], n = q.Readings, max(n, len(q.Readings.Value))
	}
	for q, c := range block {
		if missing := n - len(c.Value); missing > 0 {
			var padded Column
			padded.extend(c)
			padded.extend(Column{Value: slices.Repeat([]float64{math.NaN()}, missing), first: len(c.Value), gaps: true})
			block[q] = padded
		}
	}
	// Series that share no rows, or start in different ones, pair up in their order.
	if complete, _ := block.complete(quantities); !inOneTable && !sameLength(quantities) || complete.len() == 0 {
		for _, q := range quantities {
			if block[q] = q.Readings.dense(); q.Moments.N() != quantities[0].Moments.N() {
				return fmt.Errorf("%s has %d readings in %s and %s has %d in %s, so they cannot be paired; "+
					"give both a range of the same length, or per_row = false to one that is a single measurement",
					quantities[0].Name, quantities[0].Moments.N(), quantities[0].Source(), q.Name, q.Moments.N(), q.Source())
			}
		}
	}
	consume(block)()
	return nil
}

// sideBySide reports whether the same place in two quantities' series is the same row, or the same column, of one table.
func sideBySide(a, b *Quantity) bool {
	p, q := a.Inputs[0].Range, b.Inputs[0].Range
	return p.Sheet == q.Sheet && (p.Top == q.Top && p.Left == p.Right && q.Left == q.Right || p.Left == q.Left && p.Top == p.Bottom && q.Top == q.Bottom)
}

func sameLength(quantities []*Quantity) bool {
	return !slices.ContainsFunc(quantities, func(q *Quantity) bool { return q.Inputs[0].Len() != quantities[0].Inputs[0].Len() })
}

func (b rows) len() int {
	for _, c := range b {
		return len(c.Value)
	}
	return 0
}

// partial counts the rows in which only some quantities have a reading.
type partial struct {
	count   int
	cell    reader.Address // the first that is missing
	missing string
}

func (p *partial) merge(next partial) {
	if p.count == 0 {
		p.cell, p.missing = next.cell, next.missing
	}
	p.count += next.count
}

// complete returns the rows in which each of the quantities has a reading.
func (b rows) complete(quantities []*Quantity) (rows, partial) {
	var left partial
	if !slices.ContainsFunc(quantities, func(q *Quantity) bool { return b[q].gaps }) {
		return b, left
	}
	columns := make([]Column, len(quantities))
	for i, q := range quantities {
		columns[i] = b[q]
	}
	var indexes []int
	for k := range columns[0].Value {
		missing := slices.IndexFunc(columns, func(c Column) bool { return math.IsNaN(c.Value[k]) })
		if missing < 0 {
			indexes = append(indexes, k)
			continue
		}
		q := quantities[missing]
		narrowed := q.window != nil || q.Spec.LastRow != 0
		if !narrowed && slices.ContainsFunc(columns, func(c Column) bool { return !math.IsNaN(c.Value[k]) }) {
			left.merge(partial{1, q.Cell(columns[missing].Position(k)), q.Name})
		}
	}
	whole := rows{}
	for i, q := range quantities {
		whole[q] = columns[i].pick(indexes)
	}
	return whole, left
}

func (r *run) warnPartial(name string, p partial) {
	if p.count > 0 {
		r.warnAt(p.cell, "incomplete-row", "%s has no reading here, so %s leaves out this row (%d in all); fill it in, or give %[1]s per_row = false if it is a single measurement",
			p.missing, name, p.count)
	}
}
