package batch

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/sigmasheet/sigmasheet"
	"github.com/sigmasheet/sigmasheet/internal/filename"
)

// Search says where inputs are and where their outputs go.
type Search struct {
	Paths  []string // files, folders, archives, globs, and - for Stdin
	Stdin  io.Reader
	Out    string   // the folder that mirrors the inputs' folders; "" for beside each input
	Base   string   // the folder that Out stands for; "" for the deepest one that holds all Paths
	Except []string // files and folders that this run writes or reads otherwise
	// EveryFile lists also what is passed over by its name, as grading must account for all that was handed in.
	EveryFile bool
	// Plan tells which files belong to other inputs, or make one input together. It may be nil.
	Plan *sigmasheet.Plan
}

// Found is the inputs of a run, in sorted order.
type Found struct {
	Inputs   []Input
	folder   string  // where what concerns all inputs goes
	others   []Input // files that were passed over as no kind of sheet
	archives []*zip.ReadCloser
}

// Close releases the archives that inputs come from.
func (f Found) Close() {
	for _, archive := range f.archives {
		_ = archive.Close() // only read from
	}
}

// Find lists the inputs. A path that cannot be read is an input that will fail.
func Find(s Search) (Found, error) {
	f := finder{
		here: workingFolder(absolute(".")), seen: map[string]bool{}, everyFile: s.EveryFile, patterns: s.Plan.Files(),
	}
	for _, path := range append(slices.Clone(s.Except), s.Out) {
		if path != "" {
			f.except = append(f.except, absolute(path))
		}
	}
	for _, path := range s.Paths {
		before := len(f.inputs)
		if path == "-" {
			f.add(Input{Name: "-", path: "-", stdin: s.Stdin})
		} else {
			f.addNamed(path, len(s.Paths) > 1)
		}
		for i := before; i < len(f.inputs); i++ {
			f.inputs[i].argument = path
		}
	}
	slices.SortStableFunc(f.inputs, func(a, b Input) int { return cmp.Compare(a.Name, b.Name) })
	found := Found{archives: f.archives}
	if !s.EveryFile {
		f.inputs = s.joinFiles(withoutExported(withoutOwnOutputs(f.inputs)))
	}
	for _, in := range f.inputs {
		if in.other {
			found.others = append(found.others, in)
		} else {
			found.Inputs = append(found.Inputs, in)
		}
	}
	base := commonFolder(f.roots)
	if s.Base != "" {
		base = absolute(s.Base)
	}
	if err := placeOutputs(found.Inputs, s.Out, mirrored{base, f.here}); err != nil {
		found.Close()
		return Found{}, err
	}
	placeOthers(found.others, f.inputs, s.Out, mirrored{base, f.here})
	found.folder = s.sharedFolder(f.inputs, base)
	return found, nil
}

// joinFiles makes one input of the files that the plan reads together.
func (s Search) joinFiles(inputs []Input) []Input {
	switch patterns := s.Plan.Files(); {
	case s.Plan.NamesEveryFile():
		return asWholeFolders(inputs, patterns)
	case patterns != nil:
		return withoutNamedFiles(inputs, patterns)
	}
	return inputs
}

// withoutExported drops each file in a format that is not read, if it was only found and its export stands beside it.
func withoutExported(inputs []Input) []Input {
	exports := map[string]bool{}
	for _, in := range inputs {
		if !in.other && filename.Unread(in.Name) == nil {
			exports[filename.Stem(in.Name)] = true
		}
	}
	return slices.DeleteFunc(inputs, func(in Input) bool {
		wasNamed := in.member == nil && in.path == in.argument
		return !wasNamed && filename.Unread(in.Name) != nil && exports[filename.Stem(in.Name)]
	})
}

// sharedFolder returns where the outputs go that concern all inputs.
func (s Search) sharedFolder(inputs []Input, base string) string {
	if s.Out == "" && s.namesOneArchive(inputs) {
		return filename.Stem(s.Paths[0]) + filename.Results
	}
	folder := cmp.Or(s.Out, base, ".")
	if relative, inside := below(absolute("."), folder); inside {
		return relative
	}
	return folder
}

func (s Search) namesOneArchive(inputs []Input) bool {
	return len(s.Paths) == 1 && len(inputs) > 0 && inputs[0].member != nil && inputs[0].path == s.Paths[0]
}

type finder struct {
	here      workingFolder
	patterns  []string // of the files that the plan names
	inputs    []Input
	archives  []*zip.ReadCloser
	roots     []string // the folders that were named, and those of the files that were
	except    []string
	walking   []string // the folders that are being listed, with links resolved
	seen      map[string]bool
	everyFile bool
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// workingFolder makes paths absolute without asking the system for each, which takes longer than to find the file.
type workingFolder string

func (w workingFolder) absolute(path string) string {
	if filepath.IsLocal(path) {
		return filepath.Join(string(w), path)
	}
	return absolute(path)
}

func (f *finder) isExcepted(path string) bool {
	return slices.Contains(f.except, f.here.absolute(path))
}

func (f *finder) add(in Input) { f.inputs = append(f.inputs, in) }

func (f *finder) fail(path string, err error) {
	f.add(Input{Name: filepath.ToSlash(path), path: path, err: err})
}

// addNamed adds what one argument names. Among several, a shell's * may have brought in a lock file.
func (f *finder) addNamed(path string, amongSeveral bool) {
	info, err := os.Stat(path)
	switch {
	case err != nil && strings.ContainsAny(path, "*?["):
		f.addGlob(path)
	case err != nil:
		f.fail(path, explain(err))
	case info.IsDir():
		f.roots = append(f.roots, f.here.absolute(path))
		if f.addFolder(path) == 0 {
			f.fail(path, errors.New("the folder holds no sheet; check that it is the right one"))
		}
	case amongSeveral && (filename.IsLockOrHidden(filepath.Base(path)) || f.isExcepted(path)):
	default:
		f.roots = append(f.roots, filepath.Dir(f.here.absolute(path)))
		f.addFile(Input{path: path}, info.Mode().IsRegular())
	}
}

// addGlob expands a pattern itself, since Windows shells do not.
func (f *finder) addGlob(pattern string) {
	base, _ := doublestar.SplitPattern(filepath.ToSlash(filepath.Clean(pattern)))
	base = filepath.FromSlash(base)
	matches, err := doublestar.FilepathGlob(pattern, doublestar.WithFailOnIOErrors())
	if err != nil {
		matches, _ = doublestar.FilepathGlob(pattern) // what can be read; a bad pattern matches nothing
	}
	sheets := 0
	if errors.Is(err, fs.ErrPermission) {
		f.fail(pattern, errors.New("a folder that this pattern covers may not be read, so files may be missing; "+
			"check its permissions"))
		sheets++
	}
	for _, match := range matches {
		within, err := filepath.Rel(base, match)
		if err == nil && !slices.ContainsFunc(strings.Split(filepath.ToSlash(within), "/"), filename.IsPassedOver) {
			sheets += f.addFound(match)
		}
	}
	f.roots = append(f.roots, f.here.absolute(base))
	if sheets == 0 {
		f.fail(pattern, errors.New("no sheet matches this pattern; check it"))
	}
}

// addFolder adds what a folder holds, and returns how many sheets or failures that is.
func (f *finder) addFolder(folder string) int {
	// Links can lead in a circle.
	if target, err := filepath.EvalSymlinks(f.here.absolute(folder)); err == nil && slices.Contains(f.walking, target) {
		return 0
	} else if err == nil {
		f.walking = append(f.walking, target)
		defer func() { f.walking = f.walking[:len(f.walking)-1] }()
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.fail(folder, explain(err))
		return 1
	}
	sheets := 0
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if !filename.IsPassedOver(entry.Name()) {
			sheets += f.addFound(path)
		} else if f.everyFile && !entry.IsDir() && !f.isExcepted(path) {
			f.addFile(Input{path: path, other: true}, false)
			sheets++
		}
	}
	return sheets
}

func (f *finder) addFound(path string) int {
	info, err := os.Stat(path)
	switch {
	case f.isExcepted(path):
	case err != nil:
		f.fail(path, explain(err))
		return 1
	case info.IsDir():
		return f.addFolder(path)
	case info.Mode().IsRegular():
		open := func() (io.ReadCloser, error) { return os.Open(path) }
		sheet := filename.MayBeSheet(path, open) && !isResultTable(path)
		f.addFile(Input{path: path, other: !sheet}, sheet)
		if sheet || f.everyFile {
			return 1
		}
	}
	return 0
}

func (f *finder) addFile(in Input, mayBeArchive bool) {
	full := f.here.absolute(in.path)
	if f.seen[full] {
		return
	}
	f.seen[full], in.Name = true, filepath.ToSlash(filepath.Clean(in.path))
	if !mayBeArchive || !f.addArchive(in) {
		f.add(in)
	}
}
