package batch

import (
	"archive/zip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sigmasheet/sigmasheet/internal/plan"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func analyzeAll(t *testing.T, s Search, change func([]Input)) []Outcome {
	t.Helper()
	found, err := Find(s)
	check(t, err)
	defer found.Close()
	change(found.Inputs)
	var outcomes []Outcome
	Job{Plan: plan.Default(), Formats: []Format{JSON}}.Analyze(t.Context(), found.Inputs, func(o Outcome) { outcomes = append(outcomes, o) })
	return outcomes
}

func TestArchiveNamesStayInsideTheOutputFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	file, err := os.Create("class.zip")
	check(t, err)
	archive := zip.NewWriter(file)
	for _, name := range []string{"../up.csv", "/abs.csv", `..\..\back.csv`, "C:/drive.csv", "a/../../x.csv", "Same.csv", "same.csv", "__MACOSX/._a.csv"} {
		member, err := archive.Create(name)
		check(t, err)
		_, err = io.WriteString(member, "z\n1\n2\n")
		check(t, err)
	}
	check(t, archive.Close())
	check(t, file.Close())
	analyzeAll(t, Search{Paths: []string{"class.zip"}, Out: "deep/out"}, func([]Input) {})
	var written []string
	check(t, fs.WalkDir(os.DirFS("."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && path != "class.zip" {
			written = append(written, strings.TrimSuffix(path, ".results.xlsx"))
		}
		return err
	}))
	if want := []string{"deep/out/C_/drive", "deep/out/Same.csv", "deep/out/a/x", "deep/out/abs", "deep/out/back", "deep/out/same.csv-2", "deep/out/up"}; !slices.Equal(written, want) {
		t.Errorf("wrote %q", written)
	}
}

type panicking struct{}

func (panicking) Read([]byte) (int, error) { panic("in a library") }

func TestAPanicFailsOneFileAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.csv", "b.csv", "c.csv"} {
		check(t, os.WriteFile(name, []byte("z\n1\n2\n"), 0o644))
	}
	outcomes := analyzeAll(t, Search{Paths: []string{"."}}, func(inputs []Input) { inputs[1].stdin = panicking{} })
	if len(outcomes) != 3 || outcomes[0].Err != nil || outcomes[2].Err != nil || !strings.Contains(outcomes[1].Printed[JSON], `"status":"failed"`) {
		t.Errorf("got %v", outcomes)
	}
}

func TestInPlaceRefusesAWorkbookThatChangedMeanwhile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lab.xlsx")
	check(t, os.WriteFile(path, []byte("as read"), 0o644))
	o, err := Job{InPlace: true}.open(Input{path: path})
	check(t, err)
	err = replace(t.Context(), path, o.source, o.digest, func(io.Writer) error { return os.WriteFile(path, []byte("edited!"), 0o644) })
	entries, _ := os.ReadDir(filepath.Dir(path))
	if now, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), "changed while") || string(now) != "edited!" || len(entries) != 1 {
		t.Errorf("got %v, and the file holds %q", err, now)
	}
}
