package expr

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/internal/memo"
	"github.com/sigmasheet/sigmasheet/internal/tex"
	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// Typesetter writes formulas as a report prints them: 4π²·L/T², or in LaTeX with fractions and roots.
// The zero Typesetter writes Unicode with a decimal point.
type Typesetter struct {
	LaTeX        bool // for LaTeX's mathematics mode, with amsmath or siunitx loaded
	DecimalComma bool
	// Rename gives the symbol or the words that stand for a variable, or "" for its own name. It may be nil.
	Rename func(name string) string
}

// Text typesets a formula that is given as text. Any name may be a function, and what cannot be read stays as it is.
func (ts Typesetter) Text(formula string) string {
	const longestRemembered = 200
	if ts.Rename != nil || len(formula) > longestRemembered {
		return ts.text(formula)
	}
	key := textToSet{formula, ts.LaTeX, ts.DecimalComma}
	return typesetTexts.Get(key, func() string { return ts.text(formula) })
}

// textToSet is all that [Typesetter.Text] depends on where nothing is renamed.
type textToSet struct {
	formula             string
	latex, decimalComma bool
}

var typesetTexts memo.Table[textToSet, string]

func (ts Typesetter) text(formula string) string {
	n, err := ParseWith(formula, func(name string) (string, bool) { return name, !isBuiltIn(name) })
	if err != nil {
		return ts.script().words(formula)
	}
	return ts.Formula(n.Constants(func(name string) bool { return ts.Rename != nil && ts.Rename(name) != "" }))
}

// Formula typesets a formula as it was written, or as [Node.Simplified] left it.
func (ts Typesetter) Formula(n *Node) string {
	return ts.part(n, bindsSum)
}

// Name typesets a variable's name.
func (ts Typesetter) Name(name string) string { return ts.Formula(Variable(name)) }

// script is a way to write mathematics down.
type script interface {
	words(text string) string
	name(name string) string
	number(digits string, power int) string
	amount(number string, u unit.Unit) string
	sign(o op) string
	bracket(inside string) string
	// fraction reports false where there is only a slash.
	fraction(above, below string) (string, bool)
	power(base, exponent string, whole bool) string
	// juxtaposes reports whether two factors may stand side by side with no sign.
	juxtaposes(left, right *Node) bool
	call(function string, arguments []string, isAtom bool) string
}

func (ts Typesetter) script() script {
	if ts.LaTeX {
		return latexScript{ts.DecimalComma}
	}
	return unicodeScript{ts.DecimalComma}
}

func (ts Typesetter) part(n *Node, needs int) string {
	text, binds := ts.write(n)
	if binds < needs {
		return ts.script().bracket(text)
	}
	return text
}

func (ts Typesetter) write(n *Node) (text string, binds int) {
	s := ts.script()
	switch n.op {
	case number:
		return ts.number(n)
	case variable:
		return ts.variable(n)
	case add:
		return ts.part(n.a, bindsSum) + " + " + ts.term(n.b), bindsSum
	case sub:
		return ts.part(n.a, bindsSum) + " " + s.sign(sub) + " " + ts.term(n.b), bindsSum
	case neg:
		return s.sign(sub) + ts.term(n.a), bindsSum
	case mul, div:
		return ts.product(n)
	case pow:
		x, isNumber := n.b.constant()
		isWhole := isNumber && x == math.Round(x) && math.Abs(x) < 1e3
		if ts.LaTeX && isWhole && x > 1 && n.a.op == call && functions[n.a.name].rule == angleToPure { // sin²(x)
			return s.power(`\`+n.a.name, strconv.Itoa(int(x)), true) + `\!` + s.bracket(ts.Formula(n.a.a)), bindsPower
		}
		if isWhole {
			return s.power(ts.base(n.a), strconv.Itoa(int(x)), true), bindsPower
		}
		if ts.LaTeX {
			return s.power(ts.base(n.a), ts.inline(n.b), false), bindsPower
		}
		return s.power(ts.base(n.a), ts.part(n.b, bindsAtom), false), bindsPower
	case timesLog:
		return ts.write(times(n.a, invoke("ln", n.b)))
	case atan2:
		return s.call("atan2", []string{ts.Formula(n.a), ts.Formula(n.b)}, false), bindsAtom
	case extern:
		var arguments []string
		for list := n; list != nil; list = list.b {
			arguments = append(arguments, ts.Formula(list.a))
		}
		return s.call(n.name, arguments, false), bindsAtom
	default:
		argument, binds := ts.write(n.a)
		return s.call(n.name, []string{argument}, binds == bindsAtom), bindsAtom
	}
}

// term writes what follows a plus or a minus sign. A number with its unit needs no bracket there.
func (ts Typesetter) term(n *Node) string {
	if n.unit != nil && n.value >= 0 {
		return ts.Formula(n)
	}
	return ts.part(n, bindsProduct)
}

func (ts Typesetter) base(n *Node) string {
	if n.op == call && n.name == "sqrt" {
		return ts.script().bracket(ts.Formula(n))
	}
	return ts.part(n, bindsAtom)
}

// inline writes an exponent in LaTeX, where a stacked fraction is too small to read.
func (ts Typesetter) inline(n *Node) string {
	if n.op == div {
		return ts.part(n.a, bindsProduct) + "/" + ts.part(n.b, bindsPower)
	}
	return ts.Formula(n)
}

func (ts Typesetter) product(n *Node) (string, int) {
	s := ts.script()
	if first := firstFactor(n); first.op == neg { // -a*b has its sign before the whole
		return ts.write(&Node{op: neg, a: withFirstFactor(n, first.a)})
	}
	if n.op == div {
		if stacked, ok := s.fraction(ts.Formula(n.a), ts.Formula(n.b)); ok {
			return stacked, bindsPower
		}
		return ts.part(n.a, bindsProduct) + "/" + ts.part(n.b, bindsPower), bindsProduct
	}
	left, right := ts.part(n.a, bindsProduct), ts.part(n.b, bindsProduct)
	if n.a.op == div && !ts.LaTeX {
		left = s.bracket(left) // a/b·c is too easily read as a/(b·c)
	}
	if s.juxtaposes(lastFactor(n.a), firstFactor(n.b)) && ts.Rename == nil {
		return left + s.sign(number) + right, bindsProduct
	}
	return left + s.sign(mul) + right, bindsProduct
}

func firstFactor(n *Node) *Node {
	for n.op == mul || n.op == div {
		n = n.a
	}
	return n
}

func withFirstFactor(n, first *Node) *Node {
	if n.op != mul && n.op != div {
		return first
	}
	return n.with(withFirstFactor(n.a, first), n.b)
}

func lastFactor(n *Node) *Node {
	for n.op == mul {
		n = n.b
	}
	return n
}

// number keeps the digits that the number was written with, trailing zeros too.
func (ts Typesetter) number(n *Node) (string, int) {
	s := ts.script()
	switch n.name {
	case "pi":
		return s.name("π"), bindsAtom
	case "e":
		return s.words("e"), bindsAtom
	}
	written, _, _ := strings.Cut(strings.ToLower(n.source), "[")
	x, err := strconv.ParseFloat(strings.TrimSpace(written), 64)
	if err != nil || math.Abs(x-n.value) > 1e-14*math.Abs(x) {
		written = strconv.FormatFloat(n.value, 'g', 12, 64)
	}
	digits, exponent, _ := strings.Cut(strings.TrimSpace(written), "e")
	power, _ := strconv.Atoi(exponent) // 0 where there is none
	if strings.HasPrefix(digits, ".") {
		digits = "0" + digits
	}
	text, binds := s.number(strings.TrimSuffix(digits, "."), power), bindsAtom
	if power != 0 {
		binds = bindsProduct
	}
	if n.value < 0 {
		binds = bindsSum
	}
	if n.unit == nil || n.unit.IsOne() {
		return text, binds
	}
	if n.unit.Equal(unit.Degree) {
		return s.amount(text, *n.unit), min(binds, bindsPower)
	}
	return s.amount(text, *n.unit), bindsSum
}

func (ts Typesetter) variable(n *Node) (string, int) {
	name := n.name
	if strings.HasPrefix(name, "(") { // a name of the caller's, which no formula can hold
		name = n.source
	}
	if ts.Rename != nil {
		if renamed := ts.Rename(name); strings.Contains(renamed, " ") {
			return ts.script().words(renamed), bindsProduct
		} else if renamed != "" {
			return ts.script().name(renamed), bindsAtom
		}
	}
	switch c, isConstant := ConstantNamed(name); {
	case isConstant:
		name = cmp.Or(c.symbol, strings.TrimPrefix(name, constantPrefix))
	case strings.HasSuffix(name, ")") && !strings.HasPrefix(name, "("): // a call that was taken out
		return ts.Text(name), bindsAtom
	case strings.Contains(name, " "): // words for a step on the way
		return ts.script().words("[" + name + "]"), bindsAtom
	}
	return ts.script().name(name), bindsAtom
}

type unicodeScript struct{ decimalComma bool }

func (unicodeScript) words(text string) string     { return text }
func (unicodeScript) bracket(inside string) string { return "(" + inside + ")" }

// name writes a Greek letter for its name, as LaTeX does, with any digits after it lowered: theta0 is θ₀.
func (unicodeScript) name(name string) string {
	start := strings.Index(name, ".") + 1 // of a fit's parameter
	stem, _, _ := strings.Cut(name[start:], "_")
	stem = strings.TrimRight(stem, "0123456789")
	letter := tex.OtherSpelling(stem)
	if letter == "" || isLatinLetter(rune(letter[0])) {
		return name
	}
	rest := name[start+len(stem):]
	if digits := strings.TrimPrefix(rest, "_"); strings.Trim(digits, "0123456789") == "" {
		rest = strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, digits)
	}
	return name[:start] + letter + rest
}

func (unicodeScript) fraction(string, string) (string, bool) { return "", false }

func (unicodeScript) amount(number string, u unit.Unit) string {
	return withUnit(number, afterNumber(u))
}

// afterNumber writes 1/s as /s, since its 1 would read as a digit.
func afterNumber(u unit.Unit) string {
	text := u.Typeset()
	if strings.HasPrefix(text, "1/") {
		return text[1:]
	}
	return text
}

func (unicodeScript) sign(o op) string {
	switch o {
	case sub:
		return "−"
	case mul:
		return "·"
	default:
		return ""
	}
}

func (s unicodeScript) number(digits string, power int) string {
	digits = strings.Replace(digits, "-", "−", 1)
	if s.decimalComma {
		digits = strings.Replace(digits, ".", ",", 1)
	}
	switch {
	case power == 0:
		return digits
	case digits == "1":
		return "10" + unit.Superscript(power)
	}
	return digits + "·10" + unit.Superscript(power)
}

func (unicodeScript) power(base, exponent string, whole bool) string {
	if n, err := strconv.Atoi(exponent); whole && err == nil {
		return base + unit.Superscript(n)
	}
	return base + "^" + exponent
}

func (unicodeScript) juxtaposes(left, right *Node) bool {
	if right.op == pow {
		right = right.a
	}
	return left.op == number && left.name == "" && left.unit == nil && right.op == number && right.name == "pi"
}

func (s unicodeScript) call(function string, arguments []string, isAtom bool) string {
	separator := ", "
	if s.decimalComma {
		separator = "; "
	}
	switch {
	case function == "abs":
		return "|" + arguments[0] + "|"
	case function == "sqrt" && isAtom:
		return "√" + arguments[0]
	}
	function = cmp.Or(map[string]string{"sqrt": "√", "log10": "log₁₀", "log2": "log₂"}[function], function)
	return function + "(" + strings.Join(arguments, separator) + ")"
}
