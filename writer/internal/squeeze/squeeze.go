// Package squeeze deflates a short text with the fixed codes of RFC 1951.
//
// A result workbook is two dozen parts of a few kilobytes. A general deflater builds Huffman codes for each, and looks
// for matches in a table that is larger than the part, and has left the cache by the time it is needed again. This one
// does neither. On a class of workbooks it takes under half the time of klauspost/compress at its fastest level, and
// the files are a quarter longer. Long parts still go to that library.
package squeeze

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
)

// Longest is the length of text that Append takes.
const Longest = 1 << 16

const (
	shortestMatch, longestMatch = 8, 258 // shorter matches save a twentieth of the bytes, for a quarter more time
	furthestMatch               = 1 << 15
	hashBits                    = 12
	endOfBlock                  = 256
)

// code is some bits, the first in the lowest place.
type code struct{ bits, length uint32 }

func (c code) then(next code) code {
	return code{c.bits | next.bits<<(c.length&31), c.length + next.length}
}

// huffman turns a code round, since the format packs those from their highest bit on.
func huffman(value, length int) code {
	return code{bits.Reverse32(uint32(value)) >> (32 - length), uint32(length)}
}

// symbolCode is the table in section 3.2.6.
func symbolCode(symbol int) code {
	switch {
	case symbol < 144:
		return huffman(0b00110000+symbol, 8)
	case symbol < 256:
		return huffman(0b110010000+symbol-144, 9)
	case symbol < 280:
		return huffman(symbol-256, 7)
	}
	return huffman(0b11000000+symbol-280, 8)
}

// bucket splits a number as section 3.2.5 does: each doubling has 2^perDoubling buckets, and extra bits tell the rest.
func bucket(n, perDoubling int) (index int, extra code) {
	length := max(bits.Len(uint(n))-1-perDoubling, 0)
	return length<<perDoubling + n>>length, code{uint32(n & (1<<length - 1)), uint32(length)}
}

type tables struct {
	literals  [256]code
	lengths   [longestMatch + 1]code // with their extra bits
	distances [32]code               // by bucket
}

var fixedCodes = sync.OnceValue(func() *tables {
	var t tables
	for b := range t.literals {
		t.literals[b] = symbolCode(b)
	}
	for length := shortestMatch; length < longestMatch; length++ {
		index, extra := bucket(length-3, 2)
		t.lengths[length] = symbolCode(257 + index).then(extra)
	}
	t.lengths[longestMatch] = symbolCode(285)
	for index := range t.distances {
		t.distances[index] = huffman(index, 5)
	}
	return &t
})

// output packs codes into room that is long enough.
type output struct {
	written int
	waiting uint64
	count   uint32 // of the waiting bits, under 8
}

func (o output) with(room []byte, c code) output {
	o.waiting |= uint64(c.bits) << (o.count & 63)
	o.count += c.length
	binary.LittleEndian.PutUint64(room[o.written:], o.waiting)
	return output{o.written + int(o.count/8), o.waiting >> (o.count & 56), o.count % 8}
}

// Append appends the deflated form of a text of at most [Longest] bytes.
func Append(to, text []byte) []byte {
	to = slices.Grow(to, len(text)+len(text)/8+16) // a literal has 9 bits at most, and a match fewer for each byte
	codes, room, out := fixedCodes(), to[:cap(to)], output{written: len(to)}
	out = out.with(room, code{0b011, 3}) // the last block, with fixed codes
	var latest places
	for written := 0; written < len(text); {
		from, at := latest.nextMatch(text, written)
		out = out.withLiterals(room, codes, text[written:at])
		if at == len(text) {
			break
		}
		end := min(at+longestMatch, len(text))
		length := shortestMatch + commonLength(text[from+shortestMatch:], text[at+shortestMatch:end])
		index, extra := bucket(at-from-1, 1)
		out = out.with(room, codes.lengths[length].then(codes.distances[index%32]).then(extra))
		written = at + length
	}
	out = out.with(room, symbolCode(endOfBlock).then(code{0, 7})) // which fills the last byte
	return room[:out.written]
}

func (o output) withLiterals(room []byte, codes *tables, text []byte) output {
	for ; len(text) >= 3; text = text[3:] { // as many as fit in a code
		o = o.with(room, codes.literals[text[0]].then(codes.literals[text[1]]).then(codes.literals[text[2]]))
	}
	for _, b := range text {
		o = o.with(room, codes.literals[b])
	}
	return o
}

// places holds, by the hash of some bytes, where they were last seen.
type places [1 << hashBits]uint16

// nextMatch returns the first place from start on whose bytes were seen before, and where; or the end of the text.
func (p *places) nextMatch(text []byte, start int) (from, at int) {
	for at = max(start, 1); at+shortestMatch <= len(text); at++ {
		word := binary.LittleEndian.Uint64(text[at : at+shortestMatch])
		slot := &p[word*0x9e3779b97f4a7c15>>(64-hashBits)]
		from, *slot = int(*slot), uint16(at)
		if binary.LittleEndian.Uint64(text[from:from+shortestMatch]) == word && at-from <= furthestMatch {
			return from, at
		}
	}
	return 0, len(text)
}

// commonLength returns how many bytes of b are also at the start of a, which is no shorter.
func commonLength(a, b []byte) int {
	n := 0
	for ; n+8 <= len(b); n += 8 {
		if differing := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); differing != 0 {
			return n + bits.TrailingZeros64(differing)/8
		}
	}
	for n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
