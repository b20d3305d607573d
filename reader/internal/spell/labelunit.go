package spell

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sigmasheet/sigmasheet/internal/unit"
)

// unitCuts are the ways to set a unit off from a name, the surest first. Each returns no unit where it does not apply.
var unitCuts = []struct {
	cut      func(text string) (name, u string)
	explicit bool
}{
	{cutBracketed, true}, {cutAfterComma, true}, {cutAfterWord, false}, {cutAfterSlash, false}, {cutSuffix, false},
	{cutUnknownAfterComma, false},
}

var usualUnits = strings.Fields("V mV kV A mA uA s ms us min m cm mm km um nm kg mg Hz kHz N Pa kPa hPa J W mW K °C " +
	"m/s m/s^2 m/s2 m/s²")

// usualCase mends a unit in a header that is all in one case. No lab measures in megaamperes, nor a time in siemens.
func usualCase(name, u string) string {
	isConcentration := name == "C" || strings.HasPrefix(name, "CONC")
	isForce := name == "f" || name == "force"
	isMass := name == "M" || strings.Contains(name, "MASS") || strings.Contains(name, "WEIGHT")
	if u == "G" && isMass {
		return "g"
	}
	if rest, isMicro := strings.CutPrefix(u, "Μ"); isMicro && rest != "M" { // the capital of µ; ΜM is µm or µM
		return "µ" + usualAfterMicro(name, rest)
	}
	isMega := u == "MA" || u == "MS" || u == "MV" && len(name) > 1
	// A word of three letters or more says what it is in any case, but reads better in the usual one.
	isRight := unit.Known(u) && len(u) < 3 && !isMega && (u != "S" || mayBeConductance(name))
	if isRight || u == "M" && isConcentration || u == "n" && !isForce {
		return u
	}
	if i := slices.IndexFunc(usualUnits, func(usual string) bool { return strings.EqualFold(usual, u) }); i >= 0 {
		return usualUnits[i]
	}
	return u
}

var conductanceStems = strings.Fields("COND TRANSCOND KOND ADMIT SUSCEPT LEITW SIGMA ПРОВОД G_ Y_")

// mayBeConductance reports whether a name in capitals leaves room for siemens: it starts as a conductance's does, or is
// a symbol other than a time's. Any other word, such as TRIAL or DELAY, stands far more often over seconds.
func mayBeConductance(name string) bool {
	symbol := strings.TrimRight(name, "0123456789_ ")
	hasCapitals := name != strings.ToLower(name)
	switch {
	case symbol == "T" || strings.Contains(name, "TIME") || strings.Contains(name, "PERIOD"):
		return false
	case utf8.RuneCountInString(symbol) < 3 || !hasCapitals:
		return true
	}
	startsAWord := func(stem string) bool { return strings.Contains(" "+name, " "+stem) }
	return slices.ContainsFunc(conductanceStems, startsAWord)
}

// usualAfterMicro is usualCase for what follows a micro sign.
func usualAfterMicro(name, u string) string {
	if u == "S" || u == "G" {
		return strings.ToLower(u)
	}
	return usualCase(name, u)
}

func cutBracketed(text string) (name, u string) {
	depth, end := 0, 0
	for i := len(text) - 1; i >= 0; i-- {
		switch text[i] {
		case ')', ']':
			depth++
			if depth == 1 {
				end = i
			}
		case '(', '[':
			depth--
			if depth != 0 {
				depth = max(depth, 0)
				continue
			}
			before, inner, after := text[:i], strings.TrimSpace(text[i+1:end]), text[end+1:]
			inner = strings.TrimPrefix(inner, "in ")
			if isFunction(before) && text[i] == '(' || isDenominator(before, text[i:]) {
				continue
			}
			if unit.Known(inner) {
				return before + " " + after, inner
			}
			if u == "" && after == "" && couldBeUnit(inner, text[i] == '[', strings.HasSuffix(before, " ")) {
				name, u = before, inner
			}
		}
	}
	if _, known := cutAfterComma(text); known != "" {
		return "", ""
	}
	return name, u
}

// isDenominator reports whether a bracket is part of a unit, as in c/J/(kg K).
func isDenominator(before, bracket string) bool {
	if !strings.HasSuffix(before, "/") || strings.Count(before, "/") < 2 {
		return false
	}
	return unit.Known(before[strings.LastIndexAny(before[:len(before)-1], " /,")+1:] + bracket)
}

func isFunction(before string) bool {
	word := before[len(strings.TrimRightFunc(before, unicode.IsLetter)):]
	return slices.Contains([]string{"ln", "log", "lg", "sin", "cos", "tan", "tg", "exp", "sqrt", "σ", "δ", "Δ"}, word)
}

// couldBeUnit accepts a unit that is not in the table, such as (ticks), but not (1) or (Trigger).
func couldBeUnit(inner string, square, spaced bool) bool {
	first, _ := utf8.DecodeRuneInString(inner)
	switch {
	case inner == "-" || inner == "1" && square && spaced:
		return true
	case inner == "" || len(inner) > 24 || unicode.IsDigit(first):
		return false
	case square || !spaced || strings.Contains(inner, " "):
		return square
	}
	isInOtherCase := unit.Known(strings.ToLower(inner)) || unit.Known(strings.ToUpper(inner))
	return isInOtherCase || unicode.IsLower(first) && len(inner) > 2 && !IsNumbered(inner)
}

func cutAfterComma(text string) (name, u string) {
	if open := strings.LastIndex(text, " ("); open > 0 && strings.HasSuffix(text, ")") {
		text = text[:open] // a remark, as in "Temp, °F (serial 12)"
	}
	if i := strings.LastIndex(text, ","); i > 0 && unit.Known(text[i+1:]) {
		return text[:i], strings.TrimSpace(text[i+1:])
	}
	return "", ""
}

// remarks are the short words that follow a symbol to say which one it is.
var remarks = strings.Fields("max avg mean exp calc theor fit ref raw net tot total hot cold dry wet out down left " +
	"right top old new off err rms std start end final макс ср эксп теор")

// cutUnknownAfterComma reads a short word after a symbol, as in "h, del", where a unit is the custom.
func cutUnknownAfterComma(text string) (name, u string) {
	name, u, _ = strings.Cut(text, ", ")
	letters := utf8.RuneCountInString(u)
	isShortWord := letters >= 3 && letters <= 5 && strings.TrimFunc(u, unicode.IsLower) == ""
	if utf8.RuneCountInString(name) > 2 || !isShortWord || slices.Contains(remarks, u) {
		return "", ""
	}
	return name, u
}

// cutAfterWord reads "U in V" and "Length cm". A lone letter after a space is more often a channel.
func cutAfterWord(text string) (name, u string) {
	name, u, found := strings.Cut(text, " in ")
	if found && unit.Known(u) && !slices.Contains([]string{"1", "10", "100", "/"}, strings.Fields(u)[0]) {
		return name, u
	}
	i := strings.LastIndex(text, " ")
	if i <= 0 {
		return "", ""
	}
	name, u = text[:i], strings.TrimSuffix(text[i+1:], ".")
	if u == "" || strings.HasSuffix(name, "/") || u[0] == '/' || IsDigit(text[i-1]) || !isPlainlyUnit(u) {
		return "", ""
	}
	// The k of "R k ohm" is a prefix.
	j := strings.LastIndex(name, " ")
	prefixed := text[j+1:]
	if unit.Known(prefixed) && unit.Lenient(prefixed).Like(unit.Lenient(u)) && !strings.Contains(u, "%") {
		if j < 0 {
			return text, text
		}
		return text[:j], prefixed
	}
	return name, u
}

var (
	plainUnits = strings.Fields("mm cm km um µm μm nm ms us ns kg Kg mg mV kV mA uA µA mW kW KW mT mN ml mL deg " +
		"rad sec rpm ppm мм см кг мА мВ")
	plainEndings = strings.Fields("Hz Pa ohm Ohm degC degF bar eV")
)

// isPlainlyUnit reports whether a word is a unit and could hardly be anything else.
func isPlainlyUnit(word string) bool {
	if !unit.Known(word) || IsDigit(word[0]) {
		return false
	}
	endsSo := func(end string) bool { return strings.HasSuffix(word, end) }
	return strings.ContainsAny(word, "°%/Ω") || slices.Contains(plainUnits, word) ||
		utf8.RuneCountInString(word) <= 5 && slices.ContainsFunc(plainEndings, endsSo)
}

// numerators are no symbols of quantities, so a header that starts with one and a slash is a unit and nothing else.
var numerators = strings.Fields("km cm mm kg mg ug µg mol mmol ml mL uSv µSv μSv mSv kJ rad deg counts")

func cutAfterSlash(text string) (name, u string) {
	first, _, found := strings.Cut(text, "/")
	if found && unit.Known(text) && (text == "m/s" || slices.Contains(numerators, first)) {
		return text, text
	}
	for i := 1; i < len(text); i++ {
		if text[i] != '/' || !strings.ContainsFunc(text[:i], unicode.IsLetter) {
			continue
		}
		if rest := strings.TrimSpace(text[i+1:]); unit.Known(rest) || rest == "M" && text[i-1] == ' ' {
			return text[:i], rest
		}
	}
	return "", ""
}

// measuredIn gives, for a short unit, the symbols and the words of the quantities that it fits.
var measuredIn = map[string]string{
	"s": "t T time period duration elapsed zeit delay", "min": "t time", "h": "t time", "g": "m M mass weight load acc",
	"m": "x y z L l h d r s length dist height pos depth radius diam width disp alt ext",
	"V": "U V volt pot emf vin vout", "A": "I curr", "N": "F force weight load tension",
	"K": "T temp", "C": "T temp", "F": "T temp", "W": "P power", "J": "E energy work heat", "T": "B field",
}

// cutSuffix reads mass_g and v_m_per_s, but not the subscripts of R_H or t_min.
func cutSuffix(text string) (name, u string) {
	if strings.Contains(text, "_per_") {
		text = strings.Replace(text, "_per_", "/", 1)
	} else if stem, found := strings.CutSuffix(text, "_m_s"); found {
		text = stem + "_m/s"
	} else if stem, found := strings.CutSuffix(text, "_m_s2"); found {
		text = stem + "_m/s2"
	}
	i := strings.LastIndex(text, "_")
	if i < 1 || i == len(text)-1 {
		return "", ""
	}
	name, u = text[:i], text[i+1:]
	if isPlainlyUnit(u) {
		return name, u
	}
	for fit := range strings.FieldsSeq(measuredIn[u]) {
		if name == fit || len(fit) > 1 && strings.Contains(strings.ToLower(name), fit) {
			return name, u
		}
	}
	return "", ""
}

// UnitAlone returns the unit that a cell holds and nothing else: "ms", "(ms)", or a potentiostat's "V vs. Ref.".
func UnitAlone(text string) (string, bool) {
	text = strings.TrimSpace(strings.TrimLeft(Tidy(text), "#"))
	if strings.HasPrefix(text, "(") || strings.HasPrefix(text, "[") {
		if h := ParseHeading(text); h.Name == "" {
			return h.Unit, true
		}
	}
	text = strings.TrimPrefix(strings.TrimPrefix(text, "in "), "/")
	if volts, electrode, found := strings.Cut(text, "V vs"); found && len(strings.Trim(electrode, ". ")) > 1 {
		text = volts + "V"
	}
	return text, len(text) < 30 && unit.Known(text) && !IsColumnRole(text) && !isSymbolOverUnit(text)
}

// unitsOfSymbol gives the usual units of the quantities whose symbols are units too.
var unitsOfSymbol = map[string]string{
	"m": "kg", "T": "s K", "F": "N", "L": "m H", "l": "m", "h": "m", "s": "m", "V": "L V", "A": "m^2", "S": "m^2",
	"C": "F", "W": "J N", "g": "m/s^2",
}

// isSymbolOverUnit tells a length L (cm) or a force F/N from litres times centimetres and farads per newton.
func isSymbolOverUnit(text string) bool {
	if strings.HasSuffix(text, ")") && !strings.Contains(text, "/(") {
		if h := ParseHeading(text); h.Explicit && h.Name != "" {
			return true
		}
	}
	symbol, u, _ := strings.Cut(text, "/")
	return slices.ContainsFunc(strings.Fields(unitsOfSymbol[strings.TrimSpace(symbol)]), func(kind string) bool {
		return unit.Lenient(u).Like(unit.Lenient(kind))
	})
}
