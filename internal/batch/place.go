package batch

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/filename"
)

// withoutOwnOutputs drops the outputs that a shell's * brought in beside their inputs.
func withoutOwnOutputs(inputs []Input) []Input {
	outputs := map[string]bool{}
	for _, in := range inputs {
		for _, name := range []string{filename.Stem(in.Name), in.Name} {
			outputs[name+filename.Results+".xlsx"] = true
		}
	}
	return slices.DeleteFunc(inputs, func(in Input) bool {
		return outputs[in.Name] || len(inputs) > 1 && strings.HasSuffix(filename.Stem(in.Name), filename.Grades)
	})
}

func commonFolder(folders []string) string {
	if len(folders) == 0 {
		return ""
	}
	common := folders[0]
	for _, folder := range folders {
		for !holds(common, folder) && filepath.Dir(common) != common {
			common = filepath.Dir(common)
		}
	}
	return common
}

func holds(folder, path string) bool {
	_, inside := below(folder, path)
	return inside
}

// below returns a path relative to a folder, and whether it lies within it.
func below(folder, path string) (string, bool) {
	relative, err := filepath.Rel(folder, path)
	return relative, err == nil && (relative == "." || filepath.IsLocal(relative))
}

// mirrored is the folder whose tree the outputs repeat.
type mirrored struct {
	folder string
	here   workingFolder
}

// placeOutputs gives each input an output of its own, even where case is ignored.
func placeOutputs(inputs []Input, out string, base mirrored) error {
	var outputs, mirrors []*string
	for i := range inputs {
		in, onlyFile := &inputs[i], inputs[0].path == inputs[len(inputs)-1].path
		if in.err != nil {
			continue
		}
		mirror, err := in.twin(".", base, onlyFile, len(inputs) == 1)
		if err != nil {
			return err
		}
		in.mirror = mirror
		in.output, _ = in.twin(out, base, onlyFile, len(inputs) == 1) // it fails only where the mirror does
		if in.output != "" {
			outputs = append(outputs, &in.output)
		}
		mirrors = append(mirrors, &in.mirror)
	}
	dropEndings(outputs)
	dropEndings(mirrors)
	return nil
}

// placeOthers gives an output to what is no usual input, which grading may yet write feedback for.
func placeOthers(others, all []Input, out string, base mirrored) {
	for i, in := range others {
		if output, err := in.twin(out, base, all[0].path == all[len(all)-1].path, false); err == nil {
			others[i].output = filename.Stem(output)
		}
	}
}

// dropEndings makes lab of lab.csv, unless lab.xlsx is there too.
func dropEndings(paths []*string) {
	sharing, taken := map[string]int{}, filename.Taken{}
	for _, path := range paths {
		sharing[strings.ToLower(filename.Stem(*path))]++
	}
	for _, path := range paths {
		if sharing[strings.ToLower(filename.Stem(*path))] == 1 {
			*path = filename.Stem(*path)
		}
		*path = taken.Unique(*path)
	}
}

// folderEnding gives a folder's outputs a stem as a file's have. They go into the folder, under its name.
const folderEnding = ".folder"

// twin returns the path that the input would have among the outputs.
func (in Input) twin(out string, base mirrored, onlyFile, isOnlyInput bool) (string, error) {
	place, inner := in.path, ""
	switch {
	case in.member != nil:
		inner = in.member.Name
	case in.isFolder && in.archive == nil:
		place = filepath.Join(in.path, filepath.Base(absolute(in.path))+folderEnding)
	case in.isFolder && in.within != "" && !isOnlyInput:
		inner = in.within + folderEnding
	}
	switch {
	case in.stdin != nil && out == "":
		return "", nil
	case in.stdin != nil:
		return filepath.Join(out, "stdin"), nil
	case out != "":
		full := base.here.absolute(place)
		relative, inside := below(base.folder, full)
		if !inside && filepath.VolumeName(full) == filepath.VolumeName(base.folder) {
			return "", fmt.Errorf("%s lies outside the folder given with --base; choose one that holds every input",
				in.Name)
		} else if !inside {
			relative = strings.Replace(full, ":", "", 1) // another drive
		}
		place = filepath.Join(out, relative)
	}
	if inner == "" {
		return place, nil
	}
	folder := filename.Stem(place)
	if out == "" {
		folder += filename.Results
	} else if onlyFile && filepath.Dir(place) == filepath.Clean(out) {
		folder = out
	}
	return filepath.Join(folder, filepath.FromSlash(filename.Safe(inner))), nil
}
