package reader

const (
	outlineHead = 200 // rows that are kept at the start of the sheet
	outlineEdge = 8   // and on either side of anything that is not a plain row of a table
)

// outline reads a streamed sheet to its end, and holds only the rows that show
// where tables start and stop. The finder then works on those as on a small sheet.
func (s *Sheet) outline() error {
	var (
		recent   [outlineEdge]Row // a ring of rows that were passed over
		passed   int
		keep     = outlineHead
		shapes   = map[uint64]bool{}
		previous int
		failure  error
	)
	s.rows, s.elided = nil, map[int]bool{}
	hold := func(row Row) {
		if failure == nil {
			failure = s.hold(row)
		}
	}
	flush := func() {
		if passed > outlineEdge {
			s.elided[recent[passed%outlineEdge].Number] = true
		}
		for k := max(passed-outlineEdge, 0); k < passed; k++ {
			hold(recent[k%outlineEdge])
		}
		passed = 0
	}
	err := s.source(func(row Row) bool {
		shape, plain := s.shape(row)
		if !plain {
			clear(shapes)
		}
		if !shapes[shape] || row.Number > previous+2 {
			keep, shapes[shape] = max(keep, outlineEdge), plain
		}
		if previous = row.Number; keep > 0 {
			keep--
			flush()
			hold(row)
		} else {
			slot := &recent[passed%outlineEdge]
			slot.Number, slot.Cells = row.Number, append(slot.Cells[:0], row.Cells...)
			passed++
		}
		return failure == nil && (row.Number > 1 || !s.skipped(row))
	})
	flush()
	if s.whole = true; err != nil {
		return err
	}
	return failure
}

// shape hashes where a row has text and how wide it is, and reports whether it has a reading.
func (s *Sheet) shape(row Row) (hash uint64, plain bool) {
	width := 0
	for i, c := range row.Cells {
		if c.Kind == Text {
			s.style(i).interpret(&c)
		}
		if c.Kind != Empty {
			width = i + 1
		}
		if plain = plain || c.role.isValue(); c.role == label || c.flags&sumsDown != 0 {
			hash = (hash ^ uint64(i+1)) * 1099511628211
		}
	}
	return hash ^ uint64(width)<<48, plain && !isSummaryWord(row.Cells[0].Text)
}
