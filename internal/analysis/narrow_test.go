package analysis

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func column(header string, n int, value func(k float64) float64) string {
	text := header + "\n"
	for k := range n {
		text += fmt.Sprintf("%.2f\n", value(float64(k)))
	}
	return text
}

func TestASmoothTopAndASharpPeakAreNoNoise(t *testing.T) {
	const plan = "quantity.y.type_b = [{ u = 0.2 }]\nresult.r.formula = 'max(y)'"
	for _, shape := range []func(k float64) float64{
		func(k float64) float64 { return 10 - (k-20)*(k-20)/30 },
		func(k float64) float64 { return 1 + 0.1*math.Mod(k, 3) + 5*math.Exp(-4*(k-20)*(k-20)) },
	} {
		needWarnings(t, analysed(t, plan, column("y", 41, shape)))
	}
}

// Garwood's limits for a total of 3 are 0.619 and 8.767, as tables of the Poisson distribution give them.
func TestFewCountsAreDoubtedWhereTheyMatter(t *testing.T) {
	const plan, data = "quantity.B.type_a = 'poisson'\nquantity.N.type_a = 'poisson'\n", "B,N\n1,400\n2,410\n"
	needWarnings(t, analysed(t, plan+results("N - B"), data))
	a := analysed(t, plan+results("B/N"), data)
	if needWarnings(t, a, "few-counts"); !strings.Contains(a.Warnings[0].Message, "from 0.31 to 4.4") {
		t.Error(a.Warnings[0].Message)
	}
}

func TestGroupsAreDoubtedAsSingleMeansAre(t *testing.T) {
	const counts = "quantity.B = { type_a = 'poisson', each = 'site' }\n"
	const data = "site,B\nroof,200\nroof,210\nmine,1\nmine,2\ncave,2\ncave,2\n"
	for _, plan := range []string{counts, counts + results("2*B")} {
		a := analysed(t, plan, data)
		if needWarnings(t, a, "few-counts"); !strings.Contains(a.Warnings[0].Message, "from 0.31 to 4.4") {
			t.Error(a.Warnings[0].Message)
		}
	}
	steps := "cell,U\n"
	for k := range 200 {
		steps += fmt.Sprintf("%c,%.2f\n", 'a'+k/100, 1.5+0.01*float64(k/2%2)) // with no lag-1 correlation
	}
	needWarnings(t, analysed(t, "quantity.U.each = 'cell'", steps), "coarse-steps")
	needWarnings(t, analysed(t, "quantity.U = { each = 'cell', type_b = [{ resolution = 0.01 }] }", steps))
}

func TestAFitInsideAMeanOfItsRowsWarns(t *testing.T) {
	const plan = "quantity.x = {}\nquantity.y.type_b = [{ u = 0.1 }]\nfit.f = { x = 'x', y = 'y' }\n"
	const data = "x,y\n1,3.1\n2,4.9\n3,7.1\n4,9\n5,10.9\n"
	needWarnings(t, analysed(t, plan+results("mean((y - f.intercept)/x)"), data), "shared-rows")
	needWarnings(t, analysed(t, plan+results("mean(y - f(x))"), data), "shared-rows")
}
