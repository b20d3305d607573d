package batch

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// stem returns a path without its ending, and without .gz after that.
func stem(path string) string {
	if ending(path) == ".gz" {
		path = path[:len(path)-len(".gz")]
	}
	if ending := filepath.Ext(path); ending != filepath.Base(path) {
		return strings.TrimSuffix(path, ending)
	}
	return path
}

// withoutOwnOutputs drops the outputs that a shell's * brought in beside their inputs.
func withoutOwnOutputs(inputs []Input) []Input {
	outputs := map[string]bool{}
	for _, in := range inputs {
		for _, name := range []string{stem(in.Name), in.Name} {
			outputs[name+resultsEnding+".xlsx"] = true
		}
	}
	return slices.DeleteFunc(inputs, func(in Input) bool {
		return outputs[in.Name] || len(inputs) > 1 && strings.HasSuffix(stem(in.Name), gradesEnding)
	})
}

func commonFolder(folders []string) string {
	if len(folders) == 0 {
		return ""
	}
	common := folders[0]
	for _, folder := range folders {
		for _, inside := below(common, folder); !inside && filepath.Dir(common) != common; _, inside = below(common, folder) {
			common = filepath.Dir(common)
		}
	}
	return common
}

// below returns a path relative to a folder, and whether it lies within it.
func below(folder, path string) (string, bool) {
	relative, err := filepath.Rel(folder, path)
	return relative, err == nil && (relative == "." || filepath.IsLocal(relative))
}

// placeOutputs gives each input an output of its own, even where case is ignored.
func placeOutputs(inputs []Input, out, base string) error {
	var outputs, mirrors []*string
	for i := range inputs {
		in, onlyFile := &inputs[i], inputs[0].path == inputs[len(inputs)-1].path
		if in.err != nil {
			continue
		}
		var err error
		if in.mirror, err = in.twin(".", base, onlyFile); err != nil {
			return err
		}
		if in.output, _ = in.twin(out, base, onlyFile); in.output != "" { // it fails only where the mirror does
			outputs = append(outputs, &in.output)
		}
		mirrors = append(mirrors, &in.mirror)
	}
	dropEndings(outputs)
	dropEndings(mirrors)
	return nil
}

// dropEndings makes lab of lab.csv, unless lab.xlsx is there too.
func dropEndings(paths []*string) {
	sharing, taken := map[string]int{}, map[string]bool{}
	for _, path := range paths {
		sharing[strings.ToLower(stem(*path))]++
	}
	for _, path := range paths {
		if sharing[strings.ToLower(stem(*path))] == 1 {
			*path = stem(*path)
		}
		*path = unique(*path, taken)
	}
}

// unique numbers a path that is taken, and takes it.
func unique(wanted string, taken map[string]bool) string {
	path := wanted
	for n := 2; taken[strings.ToLower(path)]; n++ {
		path = fmt.Sprintf("%s-%d", wanted, n)
	}
	taken[strings.ToLower(path)] = true
	return path
}

// twin returns the path that the input would have among the outputs.
func (in Input) twin(out, base string, onlyFile bool) (string, error) {
	place := in.path
	switch {
	case in.stdin != nil && out == "":
		return "", nil
	case in.stdin != nil:
		return filepath.Join(out, "stdin"), nil
	case out != "":
		full := absolute(in.path)
		relative, inside := below(base, full)
		if !inside && filepath.VolumeName(full) == filepath.VolumeName(base) {
			return "", fmt.Errorf("%s lies outside the folder given with --base; choose one that holds every input", in.Name)
		} else if !inside {
			relative = strings.Replace(full, ":", "", 1) // another drive
		}
		place = filepath.Join(out, relative)
	}
	if in.member == nil {
		return place, nil
	}
	folder := stem(place)
	if out == "" {
		folder += resultsEnding
	} else if onlyFile && filepath.Dir(place) == filepath.Clean(out) {
		folder = out
	}
	return filepath.Join(folder, filepath.FromSlash(safeName(in.member.Name))), nil
}
