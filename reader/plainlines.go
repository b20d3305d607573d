package reader

import (
	"bytes"
	"cmp"
	"math"
)

// field says what to do with one column of a plain line.
type field struct {
	series int // the index of the series that takes it, or −1
	kind   role
	mark   byte
	// What the series' column of the block holds, for speed.
	value, tail []float64
	gaps        *int
}

// layOut describes the columns of the table, or returns nil if every line needs the general parser.
func (t *textScan) layOut() []field {
	text, fields := t.sheet.text, make([]field, len(t.sheet.styles))
	if text.keys != nil {
		return nil
	}
	last := t.sheet.rows[0]
	for _, row := range t.sheet.rows {
		if row.Number <= t.bottom && row.hasValue() {
			last = row
		}
	}
	for i := range fields {
		fields[i] = field{series: -1, kind: number, mark: cmp.Or(t.sheet.style(i).mark, '.')}
		if role := last.cell(i + 1).role; role != number && role != blank && role != hole {
			fields[i].kind = label
		}
	}
	for i, s := range t.series {
		if s.Range.Left >= len(fields) || fields[s.Range.Left-1].series >= 0 || s.kind == clock {
			return nil
		}
		fields[s.Range.Left-1].series, fields[s.Range.Left-1].kind = i, s.kind
	}
	width := len(last.Cells)
	for _, s := range t.series {
		width = max(width, s.Range.Left, s.fields)
	}
	return fields[:width]
}

// aimFields points the fields at a block that starts in the given row, and returns how many of its lines may take the short way.
func (p *lineParser) aimFields(b *Block, from int) int {
	short := b.Len
	if p.fields == nil {
		return 0
	}
	for i := range p.fields {
		if f := &p.fields[i]; f.series >= 0 {
			c, s := &b.Columns[f.series], p.series[f.series]
			f.value, f.tail, f.gaps = c.Value, c.Tail, &c.Gaps
			short = min(short, s.Range.Bottom-from+1)
			for row := range s.skipped {
				if row >= from {
					short = min(short, row-from)
				}
			}
		}
	}
	if from <= outlineHead { // the first lines may have something to say about how they were read
		short = 0
	}
	return short
}

// plainLines reads lines from index k on for as long as they hold nothing but
// plain numbers and gaps, and returns where it stopped. Every line ends in a line feed.
func (p *lineParser) plainLines(data []byte, k, end int) (int, []byte) {
	delimiter, fields := p.sheet.text.delimiter, p.fields
	at := 0
	for ; k < end; k++ {
		line, gaps := at, 0
		for i := range fields {
			f := &fields[i]
			// The usual field, a short decimal, is read here; readField takes the rest.
			start := at
			negative := data[at] == '-'
			if negative {
				at++
			}
			first, digits, places := at, uint64(0), 0
			for ; data[at]-'0' < 10; at++ {
				digits = digits*10 + uint64(data[at]-'0')
			}
			count := at - first
			if data[at] == f.mark && f.mark != delimiter {
				at++
				for places = at; data[at]-'0' < 10; at++ {
					digits = digits*10 + uint64(data[at]-'0')
				}
				places = at - places
			}
			var value, tail float64
			if b := data[at]; uint(count+places-1) < exactDigits && f.kind == number && (b == delimiter && b != ' ' && i < len(fields)-1 || b == '\n' && i == len(fields)-1) {
				whole := float64(int64(digits))
				value = whole / tens[places&15]
				tail = math.FMA(-value, tens[places&15], whole) * inverseTens[places&15]
				if at++; negative {
					value, tail = 0-value, -tail
				}
			} else {
				var ok bool
				if value, tail, at, ok = p.readField(data, start, f, i == len(fields)-1); !ok {
					return k, data[line:]
				}
				if math.IsNaN(value) && f.series >= 0 {
					gaps++
				}
			}
			if f.series >= 0 {
				f.value[k], f.tail[k] = value, tail
			}
		}
		for i := 0; gaps > 0; i++ {
			if f := &fields[i]; f.series >= 0 && math.IsNaN(f.value[k]) {
				*f.gaps, gaps = *f.gaps+1, gaps-1
			}
		}
	}
	return k, data[at:]
}

// readField reads a field that is padded, quoted, empty, long, in exponent form or no number.
// It returns where the next field or line starts, and NaN for a gap.
func (p *lineParser) readField(data []byte, at int, f *field, last bool) (value, tail float64, next int, ok bool) {
	delimiter := p.sheet.text.delimiter
	skipBlanks := func() {
		for data[at] == ' ' || data[at] == '\r' || data[at] == '\t' && delimiter != '\t' {
			at++
		}
	}
	skipBlanks()
	quoted := data[at] == '"'
	if quoted {
		at++
	}
	length, mark := 0, f.mark
	if mark == delimiter && !quoted {
		mark = '.'
	}
	if f.kind == number {
		value, tail, length, _ = scanDecimal(data[at:], mark)
	} else if value, length, ok = p.readText(data[at:], f, quoted); !ok {
		return 0, 0, 0, false
	}
	if at += length; length == 0 {
		value = math.NaN()
	}
	if quoted && data[at] != '"' || math.IsInf(value, 0) || mark != f.mark && bytes.IndexByte(data[at-length:at], '.') >= 0 {
		return 0, 0, 0, false
	} else if quoted {
		at++
	}
	end := at
	skipBlanks()
	for last && data[at] == delimiter {
		at++
		skipBlanks()
	}
	switch {
	case delimiter == ' ' && (length == 0 || !last && at == end):
		return 0, 0, 0, false
	case last:
		return value, tail, at + 1, data[at] == '\n'
	case delimiter == ' ' || data[at] == '\n': // the fields that a short line lacks are gaps
		return value, tail, at, true
	}
	return value, tail, at + 1, data[at] == delimiter
}

// readText passes over a field of text that no series takes, or reads a date for the one that does.
func (p *lineParser) readText(data []byte, f *field, quoted bool) (seconds float64, length int, ok bool) {
	stop := p.sheet.text.delimiter
	if quoted {
		stop = '"'
	}
	for data[length] != stop && data[length] != '\n' && data[length] != '\r' {
		length++
	}
	if f.series < 0 || length == 0 {
		return 0, length, data[0] != '#' && (data[length] == stop || f != &p.fields[0])
	}
	w, c := &p.walkers[f.series], Cell{}
	if !p.sheet.style(w.Range.Left-1).readTime(&c, string(data[:length])) || c.role != moment {
		return 0, 0, false
	}
	seconds, _, err := w.time(Row{}, Address{}, &c)
	return seconds, length, err == nil
}
