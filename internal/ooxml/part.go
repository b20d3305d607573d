package ooxml

import (
	"bytes"
	"fmt"
	"io"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sigmasheet/sigmasheet/internal/memo"
)

// largestPart bounds a part that is read whole.
const largestPart = 512 << 20

// Read returns a part as UTF-8, with its checksum verified.
func (p *Package) Read(name string) ([]byte, error) { return p.read(name, unpack) }

// ReadList is Read for a list of parts, sheets, styles or strings, which is likely to be met again.
func (p *Package) ReadList(name string) ([]byte, error) { return p.read(name, unpackOnce) }

func (p *Package) read(name string, unpack func(*zip.File) ([]byte, error)) ([]byte, error) {
	f := p.Part(name)
	if f == nil {
		return nil, fmt.Errorf("its part %s is missing", name)
	}
	if f.UncompressedSize64 > largestPart {
		return nil, fmt.Errorf("its part %s unpacks to over %d MiB", name, largestPart>>20)
	}
	data, err := unpack(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > 0 && data[0] >= 0xfe {
		decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
		return bytes.Replace(decoded, []byte(`"UTF-16"`), []byte(`"UTF-8"`), 1), err
	}
	return data, nil
}

// packedPart is all that unpacking a part depends on.
type packedPart struct {
	content  string
	size     uint64
	checksum uint32
	method   uint16
}

// shortParts holds parts that were unpacked without fault. The lists of a workbook are read for its readings and again
// for adding to it, and most of them are the same throughout a class. For parts so short, setting up the decoder is
// most of the work.
var shortParts memo.Table[packedPart, string]

const longestShort = 4 << 10

func unpackOnce(f *zip.File) ([]byte, error) {
	if max(f.UncompressedSize64, f.CompressedSize64) > longestShort {
		return unpack(f)
	}
	r, err := f.OpenRaw()
	if err != nil {
		return nil, err
	}
	packed := make([]byte, f.CompressedSize64)
	if _, err := io.ReadFull(r, packed); err != nil {
		return nil, err
	}
	key := packedPart{string(packed), f.UncompressedSize64, f.CRC32, f.Method}
	if data, isKnown := shortParts.Load(key); isKnown {
		return []byte(data), nil
	}
	data, err := unpack(f)
	if err == nil {
		shortParts.Store(key, string(data))
	}
	return data, err
}

func unpack(f *zip.File) ([]byte, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }() // only read from
	data := bytes.NewBuffer(make([]byte, 0, min(f.UncompressedSize64, 8<<20)+bytes.MinRead))
	_, err = data.ReadFrom(r)
	return data.Bytes(), err
}
