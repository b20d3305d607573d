package batch

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/filename"
	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// commitWorkbook commits an output such as lab.results.xlsx. If someone has saved
// the one that is there from a spreadsheet, it is moved aside, and note says where.
func commitWorkbook(ctx context.Context, path string, write func(io.Writer) error) (note string, err error) {
	err = commit(ctx, path, write, func(*os.File) error {
		if !wasSavedByHand(path) {
			return nil
		}
		kept := keptName(path)
		if err := os.Rename(path, kept); err != nil {
			return err
		}
		note = keptNote(path, kept)
		return nil
	})
	return note, err
}

// keptName returns a free name for an output that was edited. It keeps its ending, so that it is never taken for an
// input.
func keptName(path string) string {
	name := filename.Stem(filename.Stem(path))
	for n := 1; ; n++ {
		kept := fmt.Sprintf("%s.edited-%d%s", name, n, strings.TrimPrefix(path, name))
		if _, err := os.Lstat(kept); err != nil {
			return kept
		}
	}
}

func keptNote(path, kept string) string {
	return fmt.Sprintf("%s had been edited, and is kept as %s", filepath.ToSlash(path), filepath.Base(kept))
}

// wasSavedByHand reports whether there is a workbook at a path that a spreadsheet has saved.
func wasSavedByHand(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read from
	return ooxml.WasSavedByOthers(file, info.Size())
}
