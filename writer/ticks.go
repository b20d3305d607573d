package writer

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// roundTicks marks an axis in steps of 1, 2 or 5, with as many digits as tell the marks apart at any scale.
type roundTicks struct{ decimalComma bool }

func (t roundTicks) Ticks(low, high float64) []plot.Tick {
	rough := (high - low) / 7
	place := int(math.Floor(math.Log10(rough)))
	step := math.Pow10(place)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if multiple*step >= rough {
			if step *= multiple; multiple == 10 {
				place++
			}
			break
		}
	}
	magnitude := int(math.Floor(math.Log10(max(math.Abs(low), math.Abs(high)))))
	var ticks []plot.Tick
	for n := math.Ceil(low / step); n*step <= high && len(ticks) < 10; n++ {
		value := n*step + 0 // adding 0 clears the sign of −0
		label := strconv.FormatFloat(value, 'f', max(-place, 0), 64)
		if value == 0 && magnitude < -4 {
			label = "0"
		} else if magnitude < -4 || place > 4 {
			label = strconv.FormatFloat(value/math.Pow10(magnitude), 'f', max(magnitude-place, 0), 64) + "e" + strconv.Itoa(magnitude)
		}
		if t.decimalComma {
			label = strings.ReplaceAll(label, ".", ",")
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: label})
	}
	return ticks
}
