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
	"summe", "moyenne", "somme", "écart", "promedio", "desvia", "desvio", "deviazione", "somma", "gemiddeld", "średni", "sredni", "odchyl", "niepewno",
	"průměr", "átlag", "ortalama", "средн", "итог", "сумм", "погрешн", "отклон", "平均", "合计", "合計", "标准差", "평균",
}

var summaryWords = []string{
	"mean", "avg", "ave", "sum", "std", "sd", "sem", "σ", "sigma", "media", "média", "medio", "suma", "soma", "razem", "śr", "ср", "mw", "x̄", "μ",
}

// isSummaryWord reports whether a label announces a statistic of the readings rather than one more of them.
func isSummaryWord(text string) bool {
	if text == "" || len(text) > 60 || isDigit(text[0]) && strings.Trim(text, "0123456789.,-:/ T") == "" {
		return false
	}
	lower := strings.ToLower(text)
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

// decimals counts the places after the point in the shortest text for x.
func decimals(x float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return len(fraction)
}

// statisticOf names the statistic of the readings that x is, to the digits that it has, or returns "".
// Unless x is marked as standing apart, only a mean that is written to more places than every reading counts.
func statisticOf(readings []float64, x float64, marked bool) string {
	n := float64(len(readings))
	if n < 2 || n < 3 && !marked {
		return ""
	}
	sum, squares := 0.0, 0.0
	for _, r := range readings {
		sum += r
	}
	places := decimals(x)
	matches := func(statistic float64) bool {
		return math.Abs(x-statistic) <= 0.5000001*math.Pow10(-places)+1e-12*math.Abs(x)
	}
	if !marked {
		if matches(sum/n) && !slices.ContainsFunc(readings, func(r float64) bool { return decimals(r) >= places }) {
			return "mean"
		}
		return ""
	}
	for _, r := range readings {
		squares += (r - sum/n) * (r - sum/n)
	}
	switch s := math.Sqrt(squares / (n - 1)); {
	case matches(sum / n):
		return "mean"
	case matches(sum):
		return "sum"
	case x != 0 && (matches(s) || matches(s/math.Sqrt(n)) || matches(math.Sqrt(squares/n))):
		return "standard deviation"
	}
	return ""
}

// isExactMean reports whether x is the mean of readings that vary so finely that chance would seldom make it so.
func isExactMean(readings []float64, x float64) bool {
	sum := 0.0
	for _, r := range readings {
		sum += r
	}
	return len(readings) >= 4 && math.Abs(sum/float64(len(readings))-x) <= 1e-12*math.Abs(x) &&
		slices.Max(readings)-slices.Min(readings) > 10*math.Pow10(-decimals(x)) && !slices.Contains(readings, x)
}
