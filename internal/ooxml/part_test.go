package ooxml

import (
	"bytes"
	"hash/crc32"
	"testing"
	"time"

	"github.com/klauspost/compress/zip"
)

// archiveOf stores the same content under each header, whatever those say of it.
func archiveOf(t *testing.T, content string, headers ...zip.FileHeader) *bytes.Reader {
	t.Helper()
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, header := range headers {
		header.Method = zip.Store
		header.CompressedSize64, header.UncompressedSize64 = uint64(len(content)), uint64(len(content))
		part, err := w.CreateRaw(&header)
		if err == nil {
			_, err = part.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return bytes.NewReader(data.Bytes())
}

func TestAPartIsJudgedAloneWhateverWasReadBefore(t *testing.T) {
	const sound, damaged = "<v>1.25</v>", "<v>7.25</v>"
	right := crc32.ChecksumIEEE([]byte(sound))
	for i, c := range []struct {
		content  string
		checksum uint32
	}{{sound, right}, {sound, right}, {damaged, right}, {sound, right + 1}, {damaged, right}, {sound, right}} {
		archive := archiveOf(t, c.content, zip.FileHeader{Name: "a.xml", CRC32: c.checksum})
		p, err := Open(archive, archive.Size())
		if err != nil {
			t.Fatal(err)
		}
		data, err := p.ReadList("a.xml")
		isSound := c.content == sound && c.checksum == right
		if isSound != (err == nil) || isSound && string(data) != sound {
			t.Errorf("archive %d gives %q and %v", i, data, err)
		}
		clear(data) // it is the caller's
	}
}

func TestTheSameLinksLeadElsewhereFromAnotherFolder(t *testing.T) {
	const links = `<Relationships><Relationship Id="rId1" Type="x/styles" Target="styles.xml"/></Relationships>`
	checksum := crc32.ChecksumIEEE([]byte(links))
	archive := archiveOf(t, links, zip.FileHeader{Name: "a/_rels/book.xml.rels", CRC32: checksum},
		zip.FileHeader{Name: "b/_rels/book.xml.rels", CRC32: checksum})
	p, err := Open(archive, archive.Size())
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range []string{"a", "b", "a"} {
		all, err := p.Relationships(folder + "/book.xml")
		if err != nil || PartOfKind(all, "styles") != folder+"/styles.xml" {
			t.Errorf("%s has %v and %v", folder, all, err)
		}
		clear(all)
	}
}

//nolint:staticcheck // The stored date is the subject.
func TestWhoSavedAWorkbook(t *testing.T) {
	ours, other := *NewHeader(ContentTypes), *NewHeader("xl/workbook.xml")
	byExcel, undated, byClock := ours, ours, ours
	byExcel.Flags, undated.ModifiedDate = 0, 0
	byClock.SetModTime(time.Date(2026, 3, 13, 8, 0, 0, 0, time.UTC))
	for name, c := range map[string]struct {
		headers []zip.FileHeader
		want    bool
	}{
		"ours":                  {[]zip.FileHeader{ours, other}, false},
		"ours in another order": {[]zip.FileHeader{other, ours}, false},
		"no workbook":           {[]zip.FileHeader{other}, false},
		"size up front":         {[]zip.FileHeader{byExcel, other}, true},
		"no date":               {[]zip.FileHeader{undated, other}, true},
		"dated":                 {[]zip.FileHeader{byClock, other}, true},
		"dated, and last":       {[]zip.FileHeader{other, byClock}, true},
	} {
		if archive := archiveOf(t, "", c.headers...); WasSavedByOthers(archive, archive.Size()) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
