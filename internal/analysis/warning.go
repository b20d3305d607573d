package analysis

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sigmasheet/sigmasheet/reader"
)

// mostWarnings bounds the warnings of one kind that are listed, so that memory stays level on a log full of them.
const mostWarnings = 1000

func (r *run) add(w reader.Warning) {
	if r.warned[w] {
		return
	}
	if r.counts[w.Code]++; r.counts[w.Code] <= mostWarnings {
		r.warned[w], r.Warnings = true, append(r.Warnings, w)
	}
}

func (r *run) warnAt(cell reader.Address, code, format string, args ...any) {
	r.add(reader.Warning{Code: code, Cell: cell, Message: fmt.Sprintf(format, args...)})
}

func (r *run) warn(code, format string, args ...any) {
	r.warnAt(reader.Address{}, code, format, args...)
}

// IsStatistical reports whether a warning's code concerns what the readings show, and not how they were read.
func IsStatistical(code string) bool {
	return slices.Contains([]string{"drift", "correlated-readings", "outlier", "not-normal"}, code)
}

func (r *run) closeWarnings() {
	for _, code := range slices.Sorted(maps.Keys(r.counts)) {
		if more := r.counts[code] - mostWarnings; more > 0 {
			r.Warnings = append(r.Warnings, reader.Warning{Code: code, Message: fmt.Sprintf("%d more warnings of the kind %s are not listed", more, code)})
		}
	}
}
