package writer

import (
	"bytes"
	"hash/crc32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/writer/internal/squeeze"
)

const (
	largestHeld    = squeeze.Longest // a longer part is compressed as it is written
	mostRemembered = 64              // parts
)

// zipper writes the archives of workbooks, one after another.
//
// The workbooks of a class have half of their parts in common: styles, lists, drawings and notes. So a zipper remembers
// the last part of each name, and compresses the next only if it differs. The bytes are the same either way.
type zipper struct {
	archive    *zip.Writer
	deflater   *flate.Writer // for long parts
	remembered map[string]*deflated
	room

	name   string    // of the part that is being written
	held   []byte    // its content, while that is short
	stream io.Writer // where the content goes once it is long
}

// room is memory for whoever builds the parts, which lasts from one workbook to the next.
type room struct {
	scratch                 markup // a part
	mergedCells, hyperlinks markup // of a sheet
	cellFormats             markup
}

// deflated is a part before and after compression.
type deflated struct {
	plain, packed []byte
	checksum      uint32
}

// A zipper's tables and buffers cost more to make than a small workbook does to write.
var zippers = sync.Pool{New: func() any {
	return &zipper{remembered: map[string]*deflated{}, held: make([]byte, 0, largestHeld)}
}}

// newZipper starts an archive. The caller releases the zipper.
func newZipper(w io.Writer) *zipper {
	z := zippers.Get().(*zipper)
	z.archive = zip.NewWriter(w)
	z.archive.RegisterCompressor(zip.Deflate, z.startStream)
	return z
}

func (z *zipper) startStream(w io.Writer) (io.WriteCloser, error) {
	if z.deflater == nil {
		z.deflater, _ = flate.NewWriter(w, flate.BestSpeed) // the level is a valid one
	}
	z.deflater.Reset(w)
	return z.deflater, nil
}

func (z *zipper) release() {
	z.archive, z.stream = nil, nil
	zippers.Put(z)
}

// copy takes a part from another archive, as it is compressed there.
func (z *zipper) copy(f *zip.File) error {
	from, err := f.OpenRaw()
	if err != nil {
		return err
	}
	to, err := z.archive.CreateRaw(new(f.FileHeader))
	if err != nil {
		return err
	}
	_, err = io.CopyBuffer(to, from, z.held[:largestHeld])
	return err
}

// put adds a new part.
func (z *zipper) put(p newPart) error {
	z.name, z.held, z.stream = p.name, z.held[:0], nil
	if err := p.write(z); err != nil || z.stream != nil {
		return err
	}
	part, header := z.deflate(), ooxml.NewHeader(z.name)
	header.CRC32 = part.checksum
	header.UncompressedSize64, header.CompressedSize64 = uint64(len(part.plain)), uint64(len(part.packed))
	out, err := z.archive.CreateRaw(header)
	if err != nil {
		return err
	}
	_, err = out.Write(part.packed)
	return err
}

// Write takes more of the present part.
func (z *zipper) Write(p []byte) (n int, err error) {
	if z.stream == nil && len(z.held)+len(p) <= largestHeld {
		z.held = append(z.held, p...)
		return len(p), nil
	}
	if z.stream == nil {
		if z.stream, err = z.archive.CreateHeader(ooxml.NewHeader(z.name)); err != nil {
			return 0, err
		}
		if _, err := z.stream.Write(z.held); err != nil {
			return 0, err
		}
	}
	return z.stream.Write(p)
}

// deflate compresses the part that is held.
func (z *zipper) deflate() *deflated {
	part := z.remembered[z.name]
	if part != nil && bytes.Equal(part.plain, z.held) {
		return part
	}
	if part == nil {
		if len(z.remembered) == mostRemembered {
			clear(z.remembered)
		}
		part = &deflated{}
		z.remembered[z.name] = part
	}
	part.plain, part.checksum = append(part.plain[:0], z.held...), crc32.ChecksumIEEE(z.held)
	if twin := z.twinOf(part); twin != nil {
		part.packed = append(part.packed[:0], twin.packed...)
	} else {
		part.packed = squeeze.Append(part.packed[:0], z.held)
	}
	return part
}

// twinOf returns another part with the same content, as the Summary's chart has, or nil.
func (z *zipper) twinOf(part *deflated) *deflated {
	for _, other := range z.remembered {
		if other != part && other.checksum == part.checksum && bytes.Equal(other.plain, part.plain) {
			return other
		}
	}
	return nil
}
