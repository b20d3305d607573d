package batch

import (
	"archive/zip"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const mostMembers = 200_000

// addArchive adds the members of a .zip, and reports false if the file is no archive of sheets.
func (f *finder) addArchive(in Input) bool {
	if hasWorkbookEnding(in.path) {
		return false
	}
	archive, err := zip.OpenReader(in.path)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // safeName deals with those
		return false
	}
	if slices.ContainsFunc(archive.File, func(m *zip.File) bool { return m.Name == "[Content_Types].xml" || m.Name == "mimetype" }) {
		_ = archive.Close() // only read from
		return false
	}
	f.archives = append(f.archives, archive)
	if len(archive.File) > mostMembers {
		in.err = fmt.Errorf("the archive has more than %d files; unpack it and name the folder", mostMembers)
		f.add(in)
		return true
	}
	sheets := 0
	for _, member := range archive.File {
		name := safeName(member.Name)
		// We never write into an archive, so a result workbook in one was handed in.
		steps := slices.DeleteFunc(strings.Split(name, "/"), isResultWorkbook)
		if member.FileInfo().IsDir() || name == "" || slices.ContainsFunc(steps, passedOver) {
			continue
		}
		found := Input{Name: in.Name + "/" + name, path: in.path, member: member, other: !mayBeSheet(name, member.Open)}
		if f.inputs = append(f.inputs, found); !found.other {
			sheets++
		}
	}
	if sheets == 0 {
		in.err = errors.New("the archive holds no sheet; check that it is the right one")
		f.add(in)
	}
	return true
}

// safeName makes a member's name a relative path that stays inside a folder on every system.
func safeName(name string) string {
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a meaning there
	}
	var steps []string
	for _, step := range strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' }) {
		if step = safeStep(step); step != "" {
			steps = append(steps, step)
		}
	}
	return strings.Join(steps, "/")
}

// safeStep makes text fit to be one step of a path; "" if nothing of it is left.
func safeStep(text string) string {
	text = strings.TrimRight(strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"|?*/\`, r) {
			return '_'
		}
		return r
	}, text), ". ")
	if text != "" && !filepath.IsLocal(text) { // a device, as NUL is on Windows
		return "_" + text
	}
	return text
}
