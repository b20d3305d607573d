package grade

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/reader"
)

// strayAnswer looks for the right number elsewhere, where an answer or its uncertainty was not
// found. A student who wrote it in a place of their own must not lose points unseen.
func (w Work) strayAnswer(a *analysis.Analysis, items []Item, item Item) error {
	if !slices.Contains(item.Mistakes, plan.Missing) || w.Layout == plan.ByColumn || item.Question.Answer != nil && w.sheet(item.Question.Answer.Sheet) != nil || item.Answer == nil && w.leftBlank(item.Question) {
		return nil
	}
	want, within, what := item.Truth.Value, item.Truth.U, "answer for"
	if item.Answer != nil {
		if want, what = item.Truth.U, "uncertainty of"; item.Expanded {
			want = item.Truth.Expanded
		}
		within = want / 10
	}
	var found error
	w.eachCell(func(_ *reader.Sheet, at reader.Address, c reader.Cell) {
		x := c.Number
		if c.Kind == reader.Text {
			written, ok := parse(c.Text)
			if x = written.Value.Float(); !ok {
				return
			}
		}
		if own := item.Answer; found != nil || !(math.Abs(x-want) <= within) || isReading(a, at) ||
			own != nil && (own.Cell.Sheet != at.Sheet || at.Row < own.Cell.Row || at.Row > own.Cell.Row+2) {
			return
		}
		if !slices.ContainsFunc(items, func(other Item) bool {
			return other.Answer != nil && other.Name != item.Name && other.Answer.Cell.Sheet == at.Sheet && other.Answer.Cell.Row == at.Row
		}) {
			found = fmt.Errorf("%s: this may be the %s %s, which is not beside its label; mark it by hand, or say where answers stand with answer or label", at, what, item.Name)
		}
	})
	return found
}

// leftBlank reports whether a question's label stands with nothing beside it, as in a template that was not filled in.
func (w Work) leftBlank(q plan.Question) bool {
	blank := false
	w.eachText(func(sheet *reader.Sheet, at reader.Address, text string) {
		name, _ := splitLabel(text)
		blank = blank || isLabel(name, q.Labels) > 0 && sheet.Cell(at.Row, at.Column+1).Kind == reader.Empty && sheet.Cell(at.Row+1, at.Column).Kind != reader.Number
	})
	return blank
}

func isReading(a *analysis.Analysis, at reader.Address) bool {
	return slices.ContainsFunc(a.Quantities, func(q *analysis.Quantity) bool {
		return slices.ContainsFunc(q.Inputs, func(in analysis.Input) bool {
			r := in.Range
			return r.Sheet == at.Sheet && r.Top <= at.Row && at.Row <= r.Bottom && r.Left <= at.Column && at.Column <= r.Right
		})
	})
}
