package batch

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// receipt is kept, hidden, beside an input's outputs. It is only a cache: one that cannot be read is made again.
type receipt struct {
	Key     string   `json:"key"`
	Digests []string `json:"digests"` // of the outputs
	Outcome
}

func (in Input) receiptPath() string {
	return filepath.Join(filepath.Dir(in.output), "."+filepath.Base(in.output)+".sigmasheet")
}

// key stands for all that the results depend on.
func (j Job) key(in Input, content string) string {
	r := j.Read
	digest, _ := digestOf(strings.NewReader(fmt.Sprintf("%q", []any{ // a string cannot fail to be read
		content, in.Name, j.Plan.Text, j.Version, r.Encoding, r.Delimiter, r.Decimal, r.DateOrder, r.Sheet, j.Plots, j.PlotFormat,
		fmt.Sprint(j.Plan.Report, j.InPlace, j.NoWorkbook),
	})))
	return digest
}

// recall fills in the outcome of an earlier run, if its input is the same and its outputs are still as they were written.
func (j Job) recall(in Input, content string, out *Outcome) bool {
	var r receipt
	data, err := os.ReadFile(in.receiptPath())
	if in.output == "" || err != nil || json.Unmarshal(data, &r) != nil || r.Key != j.key(in, content) || len(r.Digests) != len(r.Outputs) {
		return false
	}
	for i, path := range r.Outputs {
		if now, err := digestOfFile(path); err != nil || now != r.Digests[i] {
			return false
		}
	}
	r.File, r.Unchanged = in.Name, true
	*out = r.Outcome
	return true
}

func (j Job) remember(ctx context.Context, in Input, content string, out Outcome) error {
	if in.output == "" {
		return nil
	}
	r := receipt{Outcome: out}
	for _, path := range out.Outputs {
		digest, err := digestOfFile(path)
		if err != nil {
			return err
		}
		r.Digests = append(r.Digests, digest)
	}
	if j.InPlace && len(r.Digests) > 0 {
		content = r.Digests[0] // the next run finds what this one wrote
	}
	r.Key = j.key(in, content)
	return Commit(ctx, in.receiptPath(), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}
