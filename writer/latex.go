package writer

import (
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// WriteLaTeX writes tables for a document that loads booktabs and siunitx (version 3).
func WriteLaTeX(w io.Writer, tables []Table, decimalComma bool) error {
	var out strings.Builder
	out.WriteString("% Needs \\usepackage[T1]{fontenc}, \\usepackage{booktabs} and \\usepackage{siunitx}.\n")
	for _, t := range tables {
		if t.Title != "" {
			out.WriteString("\\par\\medskip\\noindent\\textbf{" + latexText(t.Title) + "}\\par\\nopagebreak\\smallskip\n")
		}
		if rows := t.cells(func(e Entry) string { return latexEntry(e, decimalComma) }); len(t.Rows) > 0 {
			out.WriteString("\\noindent\\begin{tabular}{")
			for column := range rows[0] {
				out.WriteString(t.latexColumn(column))
			}
			out.WriteString("}\n\\toprule\n")
			for i, row := range rows {
				if out.WriteString(strings.Join(row, " & ") + " \\\\\n"); i == 0 && t.Header != nil {
					out.WriteString("\\midrule\n")
				}
			}
			out.WriteString("\\bottomrule\n\\end{tabular}\\par\n")
		}
		for _, note := range t.Notes {
			out.WriteString("\\noindent{\\small " + latexText(note) + "}\\par\n")
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (t Table) latexColumn(column int) string {
	switch {
	case t.isNumeric(column):
		return "r"
	case slices.ContainsFunc(t.Rows, func(row []Entry) bool {
		return column < len(row) && row[column].Numeral == nil && len(row[column].Text) > 22
	}):
		return "p{0.24\\linewidth}"
	}
	return "l"
}

func latexEntry(e Entry, decimalComma bool) string {
	n := e.Numeral
	if n == nil || n.Value == "" || strings.Trim(n.Value+n.U, "-.0123456789") != "" {
		return latexText(e.Text)
	}
	number := n.Value
	var options []string
	if n.U != "" {
		if number += " +- " + n.U; n.PlusMinus {
			options = append(options, "uncertainty-mode=separate")
		}
	}
	if n.Power != 0 {
		number += "e" + strconv.Itoa(n.Power)
	}
	if decimalComma {
		options = append(options, "output-decimal-marker={,}")
	}
	arguments := "{" + number + "}"
	if options != nil {
		arguments = "[" + strings.Join(options, ",") + "]" + arguments
	}
	if n.Unit == "" {
		return "\\num" + arguments
	}
	unit := caretPower().ReplaceAllString(latexText(n.Unit), `\textsuperscript{$1}`)
	return "\\qty" + arguments + "{\\text{" + unit + "}}"
}

var caretPower = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\textasciicircum\{\}(-?[0-9.]+)`) })

// latexSigns are the characters that LaTeX acts on, or that pdfLaTeX does not know.
var latexSigns = sync.OnceValue(func() map[rune]string {
	signs := map[rune]string{
		'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
		'[': "{[}", ']': "{]}", '*': "{*}", '"': `{''}`, '°': `\textdegree{}`, '℃': `\textdegree{}C`, 'µ': `\textmu{}`, '–': "--", '—': "---",
		'\u2126': `\ensuremath{\Omega}`, '−': `\ensuremath{-}`, '′': `\ensuremath{'}`, '″': `\ensuremath{''}`, '⁻': `\textsuperscript{\ensuremath{-}}`,
	}
	for _, r := range "#$%&_{}" {
		signs[r] = `\` + string(r)
	}
	for pair := range strings.FieldsSeq("αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau " +
		"υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ∆Delta " +
		"±pm ·cdot ⋅cdot ×times √surd ≤leq ≥geq ≈approx ∞infty ∂partial →rightarrow …ldots") {
		sign := []rune(pair)
		signs[sign[0]] = `\ensuremath{\` + string(sign[1:]) + "}"
	}
	for digit, r := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹") {
		signs[r], signs['₀'+rune(digit)] = `\textsuperscript{`+strconv.Itoa(digit)+"}", `\textsubscript{`+strconv.Itoa(digit)+"}"
	}
	return signs
})

// latexText keeps letters of other scripts as they are, since a document in that script can set them.
func latexText(text string) string {
	var out strings.Builder
	for _, r := range printable(text) {
		if sign, ok := latexSigns()[r]; ok {
			out.WriteString(sign)
		} else if r < 0x100 || unicode.IsLetter(r) {
			out.WriteRune(r)
		} else {
			out.WriteString("?")
		}
	}
	return out.String()
}
