package propagate_test

import (
	"fmt"
	"log"

	"github.com/sigmasheet/sigmasheet/propagate"
)

func Example() {
	formula, err := propagate.ParseFormula("2*h/t^2", map[string]string{"h": "cm", "t": "s"}, "m/s^2")
	if err != nil {
		log.Fatal(err)
	}
	g, err := formula.Evaluate(map[string]propagate.Value{
		"h": propagate.Measured(150, propagate.Resolution(0.1)),
		"t": propagate.Measured(0.553, propagate.Standard(0.004, 9)),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("g = %.2f ± %.2f %s\n", g.Estimate(), g.U(), formula.Unit())
	for _, line := range g.Budget() {
		fmt.Printf("%s: exponent %+.0f, %.2f %% of the variance\n", line.Input, line.Exponent, 100*line.Share)
	}
	// Output:
	// g = 9.81 ± 0.14 m/s^2
	// h: exponent +1, 0.02 % of the variance
	// t: exponent -2, 99.98 % of the variance
}

func ExampleCoverageFactor() {
	fmt.Printf("%.3f\n", propagate.CoverageFactor(0.95, 4))
	// Output: 2.776
}
