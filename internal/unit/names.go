package unit

import (
	"math"
	"strings"
	"sync"
)

var (
	length        = dimension{0: 1}
	mass          = dimension{1: 1}
	duration      = dimension{2: 1}
	current       = dimension{3: 1}
	temperature   = dimension{4: 1}
	volume        = dimension{3}
	frequency     = dimension{2: -1}
	speed         = dimension{1, 0, -1}
	pressure      = dimension{-1, 1, -2}
	energy        = dimension{2, 1, -2}
	charge        = dimension{2: 1, 3: 1}
	fluxDensity   = dimension{0, 1, -2, -1}
	viscosity     = dimension{-1, 1, -1}
	concentration = dimension{0: -3, 5: 1}
)

const dalton = 1.66053906892e-27 // kg

// Units that other packages name.
var (
	Second  = named(symbol{name: "s", scale: 1, dim: duration})
	Kelvin  = named(symbol{name: "K", scale: 1, dim: temperature})
	Celsius = named(symbol{name: "°C", scale: 1, zero: 273.15, dim: temperature})
	Radian  = named(symbol{name: "rad", scale: 1, angle: true})
	Degree  = named(symbol{name: "°", scale: math.Pi / 180, angle: true})
	Percent = named(symbol{name: "%", scale: 0.01})
)

func named(s symbol) Unit { return Unit{terms: []term{{s, 1}}} }

// definition gives a unit's spellings, each list parted by spaces. Symbols take
// SI prefixes, plain names do not, and words match in any case and in the plural.
type definition struct {
	symbols, plain, words string
	symbol
}

func size(scale float64, dim dimension) symbol { return symbol{scale: scale, dim: dim} }

func angle(scale float64) symbol { return symbol{scale: scale, angle: true} }

var definitions = []definition{
	{"m м", "", "meter metre", size(1, length)},
	{"g г", "гр", "gram gramme", size(1e-3, mass)},
	{"s с", "сек", "second sec", size(1, duration)},
	{"A А", "", "ampere amp", size(1, current)},
	{"K К", "°K", "kelvin", size(1, temperature)},
	{"mol моль", "", "mole", size(1, dimension{5: 1})},
	{"cd кд lm лм", "", "candela lumen", size(1, dimension{6: 1})},
	{"Hz Гц Bq Бк", "cps", "hertz hz", size(1, frequency)},
	{"N Н", "", "newton", size(1, dimension{1, 1, -2})},
	{"Pa Па", "", "pascal", size(1, pressure)},
	{"J Дж Nm", "", "joule", size(1, energy)},
	{"W Вт VA", "", "watt", size(1, dimension{2, 1, -3})},
	{"C Кл", "", "coulomb", size(1, charge)},
	{"V В", "VDC VAC Vdc Vac Vpp Vrms", "volt", size(1, dimension{2, 1, -3, -1})},
	{"F Ф", "", "farad", size(1, dimension{-2, -1, 4, 2})},
	{"Ω ohm Ohm Ом", "", "ohm", size(1, dimension{2, 1, -3, -2})},
	{"S См", "", "siemens", size(1, dimension{-2, -1, 3, 2})},
	{"Wb Вб Vs", "", "weber", size(1, dimension{2, 1, -2, -1})},
	{"T Тл", "", "tesla", size(1, fluxDensity)},
	{"H Гн", "", "henry", size(1, dimension{2, 1, -2, -2})},
	{"lx лк", "", "lux", size(1, dimension{0: -2, 6: 1})},
	{"Gy Sv Гр Зв", "", "", size(1, dimension{2, 0, -2})},
	{"Pas", "", "", size(1, viscosity)},
	{"", "Ns", "", size(1, dimension{1, 1, -1})},
	{"", "Js", "", size(1, dimension{2, 1, -1})},

	{"", "min мин", "minute min", size(60, duration)},
	{"", "h ч", "hour hr", size(3600, duration)},
	{"", "сут", "day", size(86400, duration)},
	{"", "", "year yr", size(365.25*86400, duration)},
	{"", "msec", "", size(1e-3, duration)},
	{"", "usec µsec", "", size(1e-6, duration)},
	{"L l л", "", "liter litre", size(1e-3, volume)},
	{"", "cc", "", size(1e-6, volume)},
	{"", "", "tonne", size(1e3, mass)},
	{"Da", "amu", "", size(dalton, mass)},
	{"", "Å", "angstrom", size(1e-10, length)},
	{"", "", "micron", size(1e-6, length)},
	{"eV эВ", "", "electronvolt", size(1.602176634e-19, energy)},
	{"Wh", "", "", size(3600, energy)},
	{"Ah", "", "", size(3600, charge)},
	{"cal кал", "", "calorie", size(4.184, energy)},
	{"", "erg эрг", "", size(1e-7, energy)},
	{"", "dyn дин", "", size(1e-5, dimension{1, 1, -2})},
	{"bar бар", "", "bar", size(1e5, pressure)},
	{"", "atm атм", "", size(101325, pressure)},
	{"Torr", "торр", "torr", size(101325.0/760, pressure)},
	{"", "mmHg ммртст", "", size(133.322387415, pressure)},
	{"", "mmH2O", "", size(9.80665, pressure)},
	{"", "cmH2O", "", size(98.0665, pressure)},
	{"", "inHg", "", size(3386.388640341, pressure)},
	{"", "psi", "", size(6894.757293168361, pressure)},
	{"", "Gs Гс", "gauss", size(1e-4, fluxDensity)},
	{"", "cP", "", size(1e-3, viscosity)},
	{"", "in", "inch inches", size(0.0254, length)},
	{"", "ft", "foot feet", size(0.3048, length)},
	{"", "yd", "yard", size(0.9144, length)},
	{"", "mi", "mile", size(1609.344, length)},
	{"", "lb lbs", "pound", size(0.45359237, mass)},
	{"", "oz", "ounce", size(0.028349523125, mass)},
	{"", "lbf", "", size(4.4482216152605, dimension{1, 1, -2})},
	{"", "mph", "", size(0.44704, speed)},
	{"", "kph kmh", "", size(1/3.6, speed)},
	{"", "cpm bpm", "rpm", size(1.0/60, frequency)},

	{"", "°C °С degC oC C° С° st.C", "celsius", Celsius.terms[0].symbol},
	{"", "°F degF", "fahrenheit", symbol{scale: 5.0 / 9, zero: 459.67 * 5 / 9, dim: temperature}},
	{"rad рад", "", "radian", angle(1)},
	{"", "° град", "degree deg", angle(math.Pi / 180)},
	{"", "′ arcmin", "", angle(math.Pi / 10800)},
	{"", "″ arcsec", "", angle(math.Pi / 648000)},
	{"", "sr", "count", size(1, dimension{})},
	{"", "mM", "", size(1, concentration)},
	{"", "µM uM", "", size(1e-3, concentration)},
	{"", "nM", "", size(1e-6, concentration)},
	{"", "%", "percent", size(1e-2, dimension{})},
	{"", "‰", "", size(1e-3, dimension{})},
	{"", "ppm", "", size(1e-6, dimension{})},
	{"", "ppb", "", size(1e-9, dimension{})},

	// Real units that convert to nothing: logarithmic ones, and marks on a scale.
	{"", "dB dBm dBA dBV дБ pH %RH %rh %rH дел a.u. AU px", "div pixel", symbol{scale: 1, label: true}},
}

// doubtful units convert, but are too often something else to mark a text as a unit.
var doubtful = map[string]symbol{"M": size(1e3, concentration), "G": size(1e-4, fluxDensity), "u": size(dalton, mass), "lines": size(1, dimension{})}

// runTogether lists the products that people write with nothing between their units, a dot at the joint.
var runTogether = strings.Fields("kg.K g.K mol.K g.°C kg.°C m.°C Ω.m Ω.cm ohm.m ohm.cm kg.m g.cm g.mL g.ml g.mol mol.L mol.dm J.kg J.g J.mol kJ.mol N.kg N.m V.m W.m m.s cm.s km.s km.h rad.s")

type prefix struct {
	name  string
	power int
}

var (
	prefixes = []prefix{
		{"E", 18}, {"P", 15}, {"T", 12}, {"G", 9}, {"M", 6}, {"k", 3}, {"h", 2}, {"d", -1}, {"c", -2},
		{"m", -3}, {"µ", -6}, {"u", -6}, {"n", -9}, {"p", -12}, {"f", -15}, {"a", -18},
		{"Г", 9}, {"М", 6}, {"к", 3}, {"г", 2}, {"д", -1}, {"с", -2}, {"мк", -6}, {"м", -3}, {"н", -9}, {"п", -12},
	}
	wordPrefixes = []prefix{
		{"", 0}, {"giga", 9}, {"mega", 6}, {"kilo", 3}, {"hecto", 2}, {"deci", -1}, {"centi", -2},
		{"milli", -3}, {"micro", -6}, {"nano", -9}, {"pico", -12},
	}
)

type index struct{ symbols, plain, words map[string]symbol }

var spellings = sync.OnceValue(func() index {
	x := index{map[string]symbol{}, map[string]symbol{}, map[string]symbol{}}
	for _, d := range definitions {
		for name := range strings.FieldsSeq(d.symbols) {
			x.symbols[name] = d.symbol
		}
		for name := range strings.FieldsSeq(d.plain) {
			x.plain[name] = d.symbol
		}
		for name := range strings.FieldsSeq(d.words) {
			x.words[name] = d.symbol
		}
	}
	return x
})

// lookUp finds a unit by its name. An unknown name gives a label and false.
func lookUp(name string) (symbol, bool) {
	x := spellings()
	found := func(s symbol, power int) (symbol, bool) {
		s.name, s.scale = name, tidy(s.scale*math.Pow10(power))
		return s, true
	}
	if s, ok := x.plain[name]; ok {
		return found(s, 0)
	}
	if base, power, ok := splitPrefix(name); ok {
		return found(x.symbols[base], power)
	}
	for _, p := range wordPrefixes {
		word, ok := strings.CutPrefix(strings.ToLower(name), p.name)
		if !ok {
			continue
		}
		for _, form := range []string{word, strings.TrimSuffix(word, "s")} {
			if s, ok := x.words[form]; ok {
				return found(s, p.power)
			}
		}
	}
	if s, ok := doubtful[name]; ok {
		s.name = name
		return s, false
	}
	return symbol{name: name, scale: 1, label: true}, false
}

// splitPrefix parts a name into a symbol that takes prefixes and its prefix's power of ten.
func splitPrefix(name string) (base string, power int, ok bool) {
	x := spellings()
	if _, plain := x.plain[name]; plain {
		return "", 0, false
	}
	if _, ok := x.symbols[name]; ok {
		return name, 0, true
	}
	for _, p := range prefixes {
		if rest, cut := strings.CutPrefix(name, p.name); cut {
			if _, ok := x.symbols[rest]; ok {
				return rest, p.power, true
			}
		}
	}
	return "", 0, false
}
