package reader

import (
	"encoding/binary"
	"math"
	"slices"
)

// shape is the layout of a line: where its digits are, and every other byte. A
// logger writes one shape for thousands of lines. Those are checked eight bytes
// at a time, and then converted column by column with no loop over the digits.
type shape struct {
	length  int
	blocks  []patternBlock
	numbers []numberShape
}

const blockSize = 32

// patternBlock describes a stretch of a line.
type patternBlock struct {
	pattern [blockSize / 8]uint64 // '0' for a digit, and any other byte itself
	slack   [blockSize / 8]uint64 // what a byte's difference from the pattern may take before it reaches its high bit
}

// numberShape is where a series' number lies in the line.
type numberShape struct {
	head, rest   digitRun // rest is empty where eight bytes hold it all
	sign         float64
	places       int
	exponent     digitRun
	exponentSign int
	value, tail  []float64
}

// digitRun is up to eight bytes of digits, perhaps with the decimal mark among them.
type digitRun struct {
	at           int
	shift        uint   // brings the last digit to a word's top byte
	keep, before uint64 // then, the digits' low halves, and the bytes before the mark
	scale        uint64 // ten to the number of digits
}

func newDigitRun(line []byte, from, to int) digitRun {
	r := digitRun{at: from, shift: uint(64 - 8*(to-from)), scale: 1}
	for i, b := range line[from:to] {
		if at := r.shift + uint(8*i); isDigit(b) {
			r.keep, r.scale = r.keep|0x0f<<at, r.scale*10
		} else {
			r.before = 1<<at - 1
		}
	}
	return r
}

// number returns what the run spells, given the eight bytes from its start.
func (r *digitRun) number(word uint64) uint64 {
	word = word << (r.shift & 63) & r.keep
	word += word & r.before * 255 // close the gap that the mark leaves
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// addNumber notes the field line[from:to], which was read as a plain number. It reports false if it has too many digits.
func (s *shape) addNumber(line []byte, from, to int, f *field) bool {
	n := numberShape{sign: 1, value: f.value, tail: f.tail}
	start := from + slices.IndexFunc(line[from:to], func(b byte) bool { return isDigit(b) || b == f.mark })
	if start > from && line[start-1] == '-' {
		n.sign = -1
	}
	end, marked := start, false
	for ; isDigit(line[end]) || line[end] == f.mark && !marked; end++ {
		if marked {
			n.places++
		}
		marked = marked || line[end] == f.mark
	}
	n.head, n.rest = newDigitRun(line, start, min(end, start+8)), newDigitRun(line, min(end, start+8), min(end, start+16))
	if exponent, after := scanExponent(line, end); after > end {
		digits := end + 1 + slices.IndexFunc(line[end+1:], isDigit)
		if n.exponentSign = 1; line[end+1] == '-' {
			n.exponentSign = -1
		}
		if after-digits > 3 || max(exponent, -exponent) > 99 {
			return false
		}
		n.exponent = newDigitRun(line, digits, after)
	}
	s.numbers = append(s.numbers, n)
	return end-start <= exactDigits
}

// setLine takes the pattern from a line whose numbers have been added. It runs
// on into the next line, up to a whole number of blocks.
func (s *shape) setLine(line []byte) {
	s.length, s.blocks = len(line), append(s.blocks[:0], make([]patternBlock, (len(line)+blockSize-1)/blockSize)...)
	for i := range len(s.blocks) * blockSize {
		b, slack, block := line[i%len(line)], uint64(0x7f), &s.blocks[i/blockSize]
		if isDigit(b) {
			b, slack = '0', 0x76
		}
		block.pattern[i/8%4] |= uint64(b) << (8 * (i % 8))
		block.slack[i/8%4] |= slack << (8 * (i % 8))
	}
}

// count returns how many lines at the start of data have the shape.
func (s *shape) count(data []byte, most int) int {
	most = max(min(most, (len(data)-2*blockSize)/s.length), 0)
	for i := range s.blocks {
		block, at := &s.blocks[i], i*blockSize
		for line := range most {
			text := (*[blockSize]byte)(data[at : at+blockSize : at+blockSize])
			a, b := binary.LittleEndian.Uint64(text[:])^block.pattern[0], binary.LittleEndian.Uint64(text[8:])^block.pattern[1]
			c, d := binary.LittleEndian.Uint64(text[16:])^block.pattern[2], binary.LittleEndian.Uint64(text[24:])^block.pattern[3]
			if at += s.length; (a|b|c|d|(a+block.slack[0])|(b+block.slack[1])|(c+block.slack[2])|(d+block.slack[3]))&0x8080808080808080 != 0 {
				most = line
				break
			}
		}
	}
	return most
}

// read stores the lines from index k on that have the shape, and returns where it stopped.
func (s *shape) read(data []byte, k, end int) (int, []byte) {
	const batch = 512 // lines that stay in the nearest cache between the columns
	for lines := batch; lines == batch; k += lines {
		lines = s.count(data, min(end-k, batch))
		for i := range s.numbers {
			if n := &s.numbers[i]; n.rest.scale == 1 && n.exponentSign == 0 {
				n.convertShort(data, s.length, n.value[k:k+lines], n.tail[k:k+lines])
			} else {
				lines = n.convert(data, s.length, n.value[k:k+lines], n.tail[k:k+lines])
			}
		}
		data = data[lines*s.length:]
	}
	return k, data
}

func (n *numberShape) convertShort(data []byte, stride int, value, tail []float64) {
	run, at := n.head, n.head.at
	scale, inverse := n.sign*tens[n.places], n.sign*inverseTens[n.places]
	tail = tail[:len(value)]
	for k := range value {
		whole := float64(int64(run.number(binary.LittleEndian.Uint64(data[at : at+8 : at+8]))))
		quotient := whole/scale + 0 // adding 0 clears the sign of −0
		value[k], tail[k], at = quotient, math.FMA(-quotient, scale, whole)*inverse, at+stride
	}
}

// convert returns how many lines it could do: it stops at an exponent that needs more than one exact division.
func (n *numberShape) convert(data []byte, stride int, value, tail []float64) int {
	for k := range value {
		read := func(r *digitRun) uint64 { return r.number(binary.LittleEndian.Uint64(data[k*stride+r.at:])) }
		places := n.places - n.exponentSign*int(read(&n.exponent))
		if places < 0 || places >= len(tens) {
			return k
		}
		whole := n.sign*float64(int64(read(&n.head)*n.rest.scale+read(&n.rest))) + 0
		value[k] = whole / tens[places]
		tail[k] = math.FMA(-value[k], tens[places], whole) * inverseTens[places]
	}
	return len(value)
}
