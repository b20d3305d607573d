package batch

import (
	"bytes"
	"io"
	"path"
	"slices"
	"strings"
)

// The endings of what this program writes.
const (
	resultsEnding = ".results"
	gradesEnding  = ".grades"
)

// isResultWorkbook reports whether a file is named as ours are. A student may hand one in all the same.
func isResultWorkbook(name string) bool {
	return strings.HasSuffix(strings.ToLower(name), resultsEnding+".xlsx") && !isLockOrHidden(name)
}

// passedOver reports whether a file or folder is hidden, a spreadsheet's lock or one of our outputs.
func passedOver(name string) bool {
	name = strings.ToLower(name)
	stem := strings.TrimSuffix(name, path.Ext(name))
	return isLockOrHidden(name) || slices.Contains([]string{"__macosx", "thumbs.db", "desktop.ini"}, name) ||
		strings.HasSuffix(name, resultsEnding) || strings.HasSuffix(stem, resultsEnding) || strings.HasSuffix(stem, gradesEnding)
}

func isLockOrHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~")
}

func ending(name string) string { return strings.ToLower(path.Ext(name)) }

func hasWorkbookEnding(name string) bool {
	return slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".ods"}, ending(name))
}

// mayBeSheet tells whether a file that was found, not named, is worth reading.
// Usual endings settle it; otherwise its first bytes do.
func mayBeSheet(name string, open func() (io.ReadCloser, error)) bool {
	if hasWorkbookEnding(name) || slices.Contains([]string{".csv", ".tsv", ".tab", ".txt", ".dat", ".log", ".lvm", ".gz"}, ending(name)) {
		return true
	}
	if slices.Contains([]string{
		".toml", ".json", ".jsonl", ".md", ".tex", ".html", ".htm", ".xml", ".svg", ".pdf", ".eps", ".py", ".ipynb", ".m", ".sh", ".go",
		".doc", ".docx", ".odt", ".ppt", ".pptx", ".odp", ".pages", ".numbers", ".tmp", ".bak", ".part", ".crdownload",
	}, ending(name)) {
		return false
	}
	r, err := open()
	if err != nil {
		return true // so that the failure is reported
	}
	defer func() { _ = r.Close() }() // only read from
	head, _ := io.ReadAll(io.LimitReader(r, 16<<10))
	for _, magic := range []string{"PK\x03\x04", "\xd0\xcf\x11\xe0", "\x1f\x8b", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return true
		}
	}
	digits := 0
	for _, b := range head {
		if '0' <= b && b <= '9' {
			digits++
		}
	}
	return digits*5 > len(head) && !bytes.Contains(head, []byte{0})
}
