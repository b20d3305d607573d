package expr

import "math"

// unitRule says what a function does with its argument's unit.
type unitRule uint8

const (
	pureToPure  unitRule = iota
	angleToPure          // the trigonometric functions
	pureToAngle          // the inverse trigonometric functions
	keepsUnit
	halvesUnit
	logarithm // takes the number in whatever unit it has
)

type function struct {
	eval   func(float64) float64
	slope  func(x *Node) *Node
	sheet  string // its call in a spreadsheet, with x for the argument
	rule   unitRule
	domain string
}

var (
	zero = Number(0)
	one  = Number(1)
	two  = Number(2)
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

func reciprocal(x *Node) *Node { return over(one, x) }

// slopeOfLog is the derivative of the logarithm to a base.
func slopeOfLog(base float64) func(*Node) *Node {
	return func(x *Node) *Node { return reciprocal(times(x, invoke("ln", Number(base)))) }
}

func applied(name string) func(*Node) *Node { return func(x *Node) *Node { return invoke(name, x) } }

func slopeOfSqrt(x *Node) *Node  { return reciprocal(times(two, invoke("sqrt", x))) }
func slopeOfCos(x *Node) *Node   { return negate(invoke("sin", x)) }
func slopeOfTan(x *Node) *Node   { return reciprocal(square(invoke("cos", x))) }
func slopeOfAsin(x *Node) *Node  { return inverseRoot(minus(one, square(x))) }
func slopeOfAcos(x *Node) *Node  { return negate(slopeOfAsin(x)) }
func slopeOfAtan(x *Node) *Node  { return reciprocal(plus(one, square(x))) }
func slopeOfTanh(x *Node) *Node  { return reciprocal(square(invoke("cosh", x))) }
func slopeOfAsinh(x *Node) *Node { return inverseRoot(plus(square(x), one)) }
func slopeOfAcosh(x *Node) *Node { return inverseRoot(minus(square(x), one)) }
func slopeOfAtanh(x *Node) *Node { return reciprocal(minus(one, square(x))) }

var functions = map[string]function{
	"sqrt":  {math.Sqrt, slopeOfSqrt, "SQRT(x)", halvesUnit, "not negative"},
	"abs":   {math.Abs, applied("sign"), "ABS(x)", keepsUnit, ""},
	"sign":  {sign, func(*Node) *Node { return Number(0) }, "SIGN(x)", pureToPure, ""},
	"round": {math.Round, func(*Node) *Node { return Number(0) }, "ROUND(x,0)", pureToPure, ""},
	"exp":   {math.Exp, applied("exp"), "EXP(x)", pureToPure, "below 709"},
	"ln":    {math.Log, reciprocal, "LN(x)", logarithm, "positive"},
	"log10": {math.Log10, slopeOfLog(10), "LOG10(x)", logarithm, "positive"},
	"log2":  {math.Log2, slopeOfLog(2), "LOG(x,2)", logarithm, "positive"},
	"sin":   {math.Sin, applied("cos"), "SIN(x)", angleToPure, ""},
	"cos":   {math.Cos, slopeOfCos, "COS(x)", angleToPure, ""},
	"tan":   {tangent, slopeOfTan, "TAN(x)", angleToPure, "no right angle"},
	"asin":  {math.Asin, slopeOfAsin, "ASIN(x)", pureToAngle, "between -1 and 1"},
	"acos":  {math.Acos, slopeOfAcos, "ACOS(x)", pureToAngle, "between -1 and 1"},
	"atan":  {math.Atan, slopeOfAtan, "ATAN(x)", pureToAngle, ""},
	"sinh":  {math.Sinh, applied("cosh"), "SINH(x)", pureToPure, "between -710 and 710"},
	"cosh":  {math.Cosh, applied("sinh"), "COSH(x)", pureToPure, "between -710 and 710"},
	"tanh":  {math.Tanh, slopeOfTanh, "TANH(x)", pureToPure, ""},
	"asinh": {math.Asinh, slopeOfAsinh, "ASINH(x)", pureToPure, ""},
	"acosh": {math.Acosh, slopeOfAcosh, "ACOSH(x)", pureToPure, "at least 1"},
	"atanh": {math.Atanh, slopeOfAtanh, "ATANH(x)", pureToPure, "between -1 and 1"},
}

// synonyms are the names that textbooks in other traditions use.
var synonyms = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan", "tg": "tan", "lg": "log10",
	"arsinh": "asinh", "arcosh": "acosh", "artanh": "atanh", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	"arctan2": "atan2",
}
