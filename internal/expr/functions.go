package expr

import "math"

// unitRule says what a function does with its argument's unit.
type unitRule uint8

const (
	pureToPure  unitRule = iota // also takes an angle, in radians
	pureToAngle                 // the inverse trigonometric functions
	keepsUnit
	halvesUnit
	logarithm // takes the number in whatever unit it has
)

type function struct {
	eval   func(float64) float64
	slope  func(x *Node) *Node
	sheet  string // its name in a spreadsheet
	rule   unitRule
	domain string
}

var (
	one = Number(1)
	two = Number(2)
)

func square(x *Node) *Node      { return power(x, two) }
func inverseRoot(x *Node) *Node { return over(one, invoke("sqrt", x)) }

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x / math.Abs(x)
}

// tangent has its pole, which math.Tan steps over since π/2 is no float64.
func tangent(x float64) float64 {
	if t := math.Tan(x); math.Abs(t) < 1e15 {
		return t
	}
	return math.NaN()
}

var functions = map[string]function{
	"sqrt":  {math.Sqrt, func(x *Node) *Node { return over(one, times(two, invoke("sqrt", x))) }, "SQRT", halvesUnit, "not negative"},
	"abs":   {math.Abs, func(x *Node) *Node { return invoke("sign", x) }, "ABS", keepsUnit, ""},
	"sign":  {sign, func(*Node) *Node { return Number(0) }, "SIGN", pureToPure, ""},
	"exp":   {math.Exp, func(x *Node) *Node { return invoke("exp", x) }, "EXP", pureToPure, "below 709"},
	"ln":    {math.Log, func(x *Node) *Node { return over(one, x) }, "LN", logarithm, "positive"},
	"log10": {math.Log10, func(x *Node) *Node { return over(one, times(x, invoke("ln", Number(10)))) }, "LOG10", logarithm, "positive"},
	"sin":   {math.Sin, func(x *Node) *Node { return invoke("cos", x) }, "SIN", pureToPure, ""},
	"cos":   {math.Cos, func(x *Node) *Node { return negate(invoke("sin", x)) }, "COS", pureToPure, ""},
	"tan":   {tangent, func(x *Node) *Node { return over(one, square(invoke("cos", x))) }, "TAN", pureToPure, "no right angle"},
	"asin":  {math.Asin, func(x *Node) *Node { return inverseRoot(minus(one, square(x))) }, "ASIN", pureToAngle, "between -1 and 1"},
	"acos":  {math.Acos, func(x *Node) *Node { return negate(inverseRoot(minus(one, square(x)))) }, "ACOS", pureToAngle, "between -1 and 1"},
	"atan":  {math.Atan, func(x *Node) *Node { return over(one, plus(one, square(x))) }, "ATAN", pureToAngle, ""},
	"sinh":  {math.Sinh, func(x *Node) *Node { return invoke("cosh", x) }, "SINH", pureToPure, "between -710 and 710"},
	"cosh":  {math.Cosh, func(x *Node) *Node { return invoke("sinh", x) }, "COSH", pureToPure, "between -710 and 710"},
	"tanh":  {math.Tanh, func(x *Node) *Node { return over(one, square(invoke("cosh", x))) }, "TANH", pureToPure, ""},
	"asinh": {math.Asinh, func(x *Node) *Node { return inverseRoot(plus(square(x), one)) }, "ASINH", pureToPure, ""},
	"acosh": {math.Acosh, func(x *Node) *Node { return inverseRoot(minus(square(x), one)) }, "ACOSH", pureToPure, "at least 1"},
	"atanh": {math.Atanh, func(x *Node) *Node { return over(one, minus(one, square(x))) }, "ATANH", pureToPure, "between -1 and 1"},
}

// synonyms are the names that textbooks in other traditions use.
var synonyms = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan", "tg": "tan", "lg": "log10",
	"arsinh": "asinh", "arcosh": "acosh", "artanh": "atanh", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
}
