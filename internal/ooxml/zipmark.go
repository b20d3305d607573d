package ooxml

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/klauspost/compress/zip"
)

// ContentTypes names the part that lists the others. Our workbooks start with it.
const ContentTypes = "[Content_Types].xml"

// How that part is zipped tells a workbook that we wrote from one that a spreadsheet has saved since. Excel dates it as
// we do but gives its size up front, and other programs date it by the clock. Stored workbooks depend on this.
const (
	sizeFollows        = 0x8
	firstOfJanuary1980 = 1<<5 | 1
)

// NewHeader returns the header of a deflated part that we write.
func NewHeader(name string) *zip.FileHeader {
	const withDeflate = 20 // the version of the format that brought it
	return &zip.FileHeader{
		Name: name, Method: zip.Deflate, Flags: sizeFollows, CreatorVersion: withDeflate, ReaderVersion: withDeflate,
		//nolint:staticcheck // Modified would add an extra field, which workbooks saved by spreadsheets do not have.
		ModifiedDate: firstOfJanuary1980,
	}
}

// WasSavedByOthers reports whether a file is a workbook that we were not the last to write.
func WasSavedByOthers(file io.ReaderAt, size int64) bool {
	if startsAsOurs(file) {
		return false
	}
	p, err := Open(file, size)
	return err == nil && slices.ContainsFunc(p.Files, func(part *zip.File) bool {
		isOurs := part.Flags&sizeFollows != 0 && part.Modified.Year() == 1980
		return part.Name == ContentTypes && !isOurs
	})
}

// startsAsOurs looks only at the first local header, which section 4.3.7 of the zip format's APPNOTE lays out.
func startsAsOurs(file io.ReaderAt) bool {
	const flagsAt, dateAt, extraLengthAt, nameAt = 6, 12, 28, 30
	var head [nameAt + len(ContentTypes)]byte
	if _, err := file.ReadAt(head[:], 0); err != nil || string(head[nameAt:]) != ContentTypes {
		return false
	}
	field := func(at int) uint16 { return binary.LittleEndian.Uint16(head[at:]) }
	return field(flagsAt)&sizeFollows != 0 && field(dateAt) == firstOfJanuary1980 && field(extraLengthAt) == 0
}
