package report

import (
	"math"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/expr"
	"github.com/sigmasheet/sigmasheet/internal/plan"
	"github.com/sigmasheet/sigmasheet/internal/unit"
	"github.com/sigmasheet/sigmasheet/propagate"
	"github.com/sigmasheet/sigmasheet/writer"
)

// uncertainty combines the inputs' contributions by the plan's rule. Correlated inputs add their covariance.
func (w *worker) uncertainty() []step {
	var steps []step
	var terms, numbers []writer.Equation
	contributions, worst := map[string]writer.Equation{}, 0.0
	pattern := [2]string{"(#)²", `\left(#\right)^{2}`}
	if w.isLinear() {
		pattern = [2]string{"|#|", `\left|#\right|`}
	}
	for _, name := range w.names {
		u := w.inputs[name].Value.U()
		term := filled("#·#", `#\,#`, w.derivative(name), w.u(name))
		contributions[name], worst = w.number(w.slopes[name]*u), worst+math.Abs(w.slopes[name]*u)
		terms = append(terms, filled(pattern[0], pattern[1], term))
		numbers = append(numbers, filled(pattern[0], pattern[1], contributions[name]))
		rounded := w.formula(w.amount(w.Rounding.Uncertainty(u), unit.Unit{}))
		steps = append(steps, step{
			sought:  term,
			numbers: filled("#·#", `#\cdot #`, w.number(w.slopes[name]), rounded),
			outcome: w.formula(w.amount(carried(w.slopes[name]*u, workedDigits-1), w.result.Unit)),
		})
	}
	total := step{sought: w.u(w.result.Spec.Name)}
	if w.isLinear() {
		total.symbols, total.numbers = joined(terms, " + ", " + "), joined(numbers, " + ", " + ")
	} else {
		total.symbols, total.numbers = w.quadrature(terms, numbers, contributions)
	}
	if w.isSymbolic {
		return []step{{sought: total.sought, symbols: total.symbols}}
	}
	u := w.outcome.U()
	if w.Propagation == plan.WorstCase {
		// Where an input is a result itself, its parts are added too, and the sum over the inputs is not the whole
		// story.
		if u = w.result.WorstCase; !matches(u, worst) {
			return steps
		}
	}
	if len(w.names) == 1 {
		steps, total.numbers = nil, filled("|#|", `\left|#\right|`, steps[0].numbers)
	}
	total.outcome = w.formula(expr.Number(0))
	if u > 0 {
		total.outcome = w.formula(w.amount(w.Rounding.Uncertainty(u), w.result.Unit))
	}
	return append(steps, total)
}

func (w *worker) isLinear() bool { return w.Propagation == plan.WorstCase || len(w.names) == 1 }

func (w *worker) number(x float64) writer.Equation {
	return w.formula(w.amount(carried(x, workedDigits), unit.Unit{}))
}

// mostSpelledOut is how many squares are written one by one under a root. More become a sum sign.
const mostSpelledOut = 3

func (w *worker) quadrature(
	terms, numbers []writer.Equation,
	contributions map[string]writer.Equation,
) (symbols, putIn writer.Equation) {
	result := w.name(w.result.Spec.Name)
	isSpelledOut := len(terms) <= mostSpelledOut
	if !isSpelledOut {
		terms = []writer.Equation{
			filled("Σ(∂#/∂xᵢ·u(xᵢ))²", `\sum_i\left(\frac{\partial #}{\partial x_i}\,u(x_i)\right)^{2}`, result),
		}
	}
	squares := len(numbers)
	for i, a := range w.names {
		for _, b := range w.names[i+1:] {
			r := propagate.Correlation(w.inputs[a].Value, w.inputs[b].Value)
			if r == 0 || w.isSymbolic {
				continue
			}
			term := filled("2·(#)·(#)·(#)", `2\,(#)\,(#)\,(#)`, w.number(r), contributions[a], contributions[b])
			numbers = append(numbers, term)
		}
	}
	if len(numbers) > squares {
		terms = append(terms, filled("2Σ rᵢⱼ·∂#/∂xᵢ·u(xᵢ)·∂#/∂xⱼ·u(xⱼ)",
			`2\sum_{i<j} r_{ij}\,\frac{\partial #}{\partial x_i}\,u(x_i)\,\frac{\partial #}{\partial x_j}\,u(x_j)`,
			result, result))
	}
	if len(numbers) > 2*mostSpelledOut {
		return root(terms), writer.Equation{}
	}
	return root(terms), root(numbers)
}

// root sets a sum under a root. LaTeX cannot break that into lines, so a long sum is raised to the power ½ there.
// Its step is then long too, and so is set in lines.
func root(terms []writer.Equation) writer.Equation {
	const longestRoot = longestLine * 4 / 5
	whole := filled("√(#)", `\sqrt{#}`, joined(terms, " + ", " + "))
	if !hasLaTeX(terms) || utf8.RuneCountInString(whole.Text) <= longestLine {
		return whole
	}
	sum, length := terms[0].LaTeX, utf8.RuneCountInString(terms[0].Text)
	for _, term := range terms[1:] {
		length += utf8.RuneCountInString(term.Text)
		if length > longestRoot {
			sum, length = sum+` \\ &\qquad`, utf8.RuneCountInString(term.Text)
		}
		sum += " + " + term.LaTeX
	}
	whole.LaTeX = `\Bigl[` + sum + `\Bigr]^{1/2}`
	return whole
}
