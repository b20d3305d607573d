package reader

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// summaryStems start the words for a mean, a sum or a spread in the languages of the labs seen so far.
var summaryStems = []string{
	"average", "averge", "stdev", "stddev", "deviation", "varian", "uncertaint", "subtotal", "total", "median", "mittel", "durchschnitt", "standardabw",
	"summe", "moyenne", "somme", "écart", "promedio", "desvia", "desvio", "deviazione", "somma", "gemiddeld", "średni", "sredni", "odch", "niepewno",
	"incertitude", "incertidumbre", "incertezza", "unsicherheit", "průměr", "átlag", "ortalama", "средн", "итог", "сумм", "погрешн", "отклон", "平均", "合计", "合計", "标准差", "평균",
}

var summaryWords = []string{
	"mean", "avg", "ave", "sum", "std", "sd", "sem", "σ", "sigma", "media", "média", "medio", "suma", "soma", "razem", "śr", "ср", "mw", "moy", "x̄", "μ",
}

// isSummaryWord reports whether a label announces a statistic of the readings rather than one more of them.
func isSummaryWord(text string) bool {
	if text == "" || len(text) > 60 || isDigit(text[0]) && strings.Trim(text, "0123456789.,-:/ T") == "" {
		return false
	}
	lower := strings.ToLower(text)
	if strings.HasPrefix(lower, "std") && startsAsNumber(strings.TrimLeft(lower[len("std"):], "_#")) {
		return false // a calibration standard
	}
	if strings.Contains(lower, "standard err") || strings.Contains(lower, "st. dev") || strings.Contains(lower, "st.dev") ||
		strings.HasPrefix(lower, "<") && strings.Contains(lower, ">") || strings.HasPrefix(lower, "u(") {
		return true
	}
	for word := range strings.FieldsFuncSeq(lower, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) }) {
		if slices.Contains(summaryWords, word) && (word != "mw" || text == "MW") || slices.ContainsFunc(summaryStems, func(stem string) bool { return strings.HasPrefix(word, stem) }) {
			return true
		}
	}
	return false
}

// isUncertaintyWord reports whether a label announces how well its row's columns are known.
func isUncertaintyWord(text string) bool {
	lower := strings.ToLower(tidy(text))
	return isPlusMinus(lower) || lower == "δ" || slices.ContainsFunc([]string{"uncert", "error", "resolution", "precision", "accuracy", "incert", "unsicher", "niepewn", "погреш"},
		func(stem string) bool { return strings.HasPrefix(lower, stem) })
}

// decimals counts the places after the point in the shortest text for x.
func decimals(x float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return len(fraction)
}

// statisticOf names the statistic of the readings that x is, to the digits that it has, or returns "".
func statisticOf(readings []float64, x float64) string {
	n := float64(len(readings))
	if n < 2 {
		return ""
	}
	matches := func(statistic float64) bool {
		return math.Abs(x-statistic) <= 0.5000001*math.Pow10(-decimals(x))+1e-12*math.Abs(x)
	}
	switch mean, s := meanAndSpread(readings); {
	case matches(mean):
		return "mean"
	case matches(mean * n):
		return "sum"
	case x != 0 && (matches(s) || matches(s/math.Sqrt(n)) || matches(s*math.Sqrt((n-1)/n))):
		return "standard deviation"
	}
	return ""
}

func meanAndSpread(readings []float64) (mean, s float64) {
	n := float64(len(readings))
	for _, r := range readings {
		mean += r / n
	}
	for _, r := range readings {
		s += (r - mean) * (r - mean)
	}
	return mean, math.Sqrt(s / (n - 1))
}

// chanceOfMean returns how likely one more reading is to pass for the mean of the others, as x does.
// It must hit that mean and, where it lies on a finer scale than they do, they must all have missed the finer marks.
func chanceOfMean(readings []float64, x float64) float64 {
	coarse, fine := division(readings), division(append(slices.Clone(readings), x))
	_, s := meanAndSpread(readings)
	return min(fine/(s*math.Sqrt(2*math.Pi)), 1) * math.Pow(fine/coarse, float64(len(readings)))
}

// division returns the largest of 1, 0.5, 0.25, 0.2, 0.1 and so on that all readings are multiples of.
func division(readings []float64) float64 {
	places := 0
	for _, r := range readings {
		places = max(places, decimals(r))
	}
	for _, marks := range []float64{25, 5, 2} {
		if !slices.ContainsFunc(readings, func(r float64) bool { return math.Mod(math.Round(r*math.Pow10(places)), marks) != 0 }) && places > 0 && (marks < 25 || places > 1) {
			return marks * math.Pow10(-places)
		}
	}
	return math.Pow10(-places)
}
