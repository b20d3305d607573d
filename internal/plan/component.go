package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sigmasheet/sigmasheet/propagate"
)

// Instrument is the kind of a type B component.
type Instrument string

// The instruments, as reports name them.
const (
	Scale       Instrument = "resolution"
	Bounded     Instrument = "limit"
	Needle      Instrument = "needle meter"
	Digital     Instrument = "digital meter"
	Display     Instrument = "last digit"
	Stated      Instrument = "stated"
	Certificate Instrument = "certificate"
)

// Component is a type B component, whose amounts may still need converting to the quantity's unit.
type Component struct {
	Name       string
	Instrument Instrument
	Shared     bool // one error common to all rows

	width, fullScale, lastDigit     Amount
	percent, percentOfRange, digits float64
	k, dof                          float64
	distribution                    propagate.Distribution
}

// instruments lists, for each kind, the keys that mark it and all that it takes.
var instruments = []struct {
	kind        Instrument
	marks, keys []string
}{
	{Scale, []string{"resolution"}, []string{"resolution"}},
	{Bounded, []string{"limit"}, []string{"limit", "distribution"}},
	{Needle, []string{"class"}, []string{"class", "range"}},
	{Digital, []string{"percent", "digits", "percent_of_range"}, []string{"percent", "digits", "last_digit", "percent_of_range", "range"}},
	{Display, []string{"last_digit"}, []string{"last_digit"}},
	{Stated, []string{"u"}, []string{"u"}},
	{Certificate, []string{"expanded"}, []string{"expanded", "k"}},
}

func readComponent(t table, owner *Unit) Component {
	common := []string{"name", "dof", "shared"}
	known := slices.Clone(common)
	for _, i := range instruments {
		known = append(known, i.keys...)
	}
	if !t.allow(known...) {
		return Component{}
	}
	c := Component{
		Name: t.text("name"), Shared: t.flag("shared"), dof: t.number("dof", positive, 0),
		fullScale: t.width("range", owner), lastDigit: t.width("last_digit", owner),
		percent: t.number("percent", notNegative, 0), digits: t.number("digits", notNegative, 0), k: t.number("k", positive, 2),
		percentOfRange: t.number("percent_of_range", notNegative, 0) + t.number("class", notNegative, 0),
		distribution: map[string]propagate.Distribution{
			"rectangular": propagate.Rectangular, "triangular": propagate.Triangular, "arcsine": propagate.Arcsine,
		}[choice(t, "distribution", "rectangular", "triangular", "arcsine")],
	}
	for _, i := range instruments {
		if !slices.ContainsFunc(i.marks, t.has) {
			continue
		}
		c.Instrument = i.kind
		for _, key := range t.keys() {
			if !slices.Contains(i.keys, key) && !slices.Contains(common, key) {
				t.fail(key, "this does not go with %s; give each instrument its own { … } in the list", i.marks[0])
			}
		}
		break
	}
	switch c.Instrument {
	case "":
		t.fail("", "a component needs one of resolution, limit, class, percent, last_digit, u or expanded")
	case Needle:
		t.require("range", "range = 600")
	case Digital:
		requireTogether(t, "digits", "last_digit")
		requireTogether(t, "percent_of_range", "range")
	case Certificate:
		t.require("k", "k = 2")
	default:
	}
	for _, key := range []string{"resolution", "limit", "u", "expanded"} {
		if t.has(key) {
			c.width = t.width(key, owner)
		}
	}
	return c
}

func requireTogether(t table, a, b string) {
	if t.has(a) != t.has(b) {
		t.fail("", "%s and %s go together; add the one that is missing", a, b)
	}
}

// Label names the component in a report.
func (c Component) Label() string { return cmp.Or(c.Name, string(c.Instrument)) }

// In returns the component for readings in the given unit, and its rule with the numbers put in.
func (c Component) In(u Unit) (propagate.Component, string, error) {
	var sizes [3]float64
	for i, a := range []Amount{c.width, c.fullScale, c.lastDigit} {
		converted, err := a.SpanIn(u)
		if err != nil {
			return propagate.Component{}, "", fmt.Errorf("%s: %w; correct its unit, or give the quantity one", c.Label(), err)
		}
		sizes[i] = converted.Value
	}
	component, rule := c.evaluate(sizes[0], sizes[1], sizes[2])
	component.DoF = c.dof
	return component, rule, nil
}

func (c Component) evaluate(width, fullScale, lastDigit float64) (propagate.Component, string) {
	show := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
	switch c.Instrument {
	case Scale:
		return propagate.Resolution(width), show(width) + "/√12"
	case Bounded:
		root := c.distribution.Divisor()
		return propagate.Limit(width, c.distribution), show(width) + "/√" + show(root*root)
	case Display:
		return propagate.Resolution(2 * lastDigit), "2 × " + show(lastDigit) + "/√12"
	case Stated:
		return propagate.Standard(width, 0), "as stated"
	case Certificate:
		return propagate.Certificate(width, c.k), show(width) + "/" + show(c.k)
	default:
		var terms []string
		if c.percent != 0 {
			terms = append(terms, show(c.percent)+" % of reading")
		}
		if c.digits != 0 {
			terms = append(terms, show(c.digits)+" × "+show(lastDigit))
		}
		if c.percentOfRange != 0 {
			terms = append(terms, show(c.percentOfRange)+" % of "+show(fullScale))
		}
		return propagate.Meter(c.percent, c.digits*lastDigit+c.percentOfRange*fullScale/100), "(" + strings.Join(terms, " + ") + ")/√3"
	}
}
