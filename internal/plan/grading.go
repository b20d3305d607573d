package plan

import (
	"maps"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
	"github.com/sigmasheet/sigmasheet/internal/spelling"
)

// Mistake is a usual way to get an answer wrong.
type Mistake string

// The mistakes, by their codes.
const (
	SpreadNotMean   Mistake = "spread-not-mean"
	PopulationSD    Mistake = "population-sd"
	TypeAOmitted    Mistake = "type-a-omitted"
	TypeBOmitted    Mistake = "type-b-omitted"
	Divisor         Mistake = "divisor"
	LinearSum       Mistake = "linear-sum"
	ExponentIgnored Mistake = "exponent-ignored"
	CoverageFactor  Mistake = "coverage-factor"
	UnitPrefix      Mistake = "unit-prefix"
	Degrees         Mistake = "degrees"
	Rounding        Mistake = "rounding"
	Missing         Mistake = "missing"
	Unexplained     Mistake = "unexplained"
)

// Mistakes lists them all, in the order of a report.
var Mistakes = []Mistake{
	SpreadNotMean, PopulationSD, TypeAOmitted, TypeBOmitted, Divisor, LinearSum, ExponentIgnored, CoverageFactor, UnitPrefix, Degrees, Rounding, Missing, Unexplained,
}

var defaultPenalties = map[Mistake]float64{
	SpreadNotMean: 0.5, PopulationSD: 0.25, TypeAOmitted: 0.5, TypeBOmitted: 0.5, Divisor: 0.25, LinearSum: 0.5, ExponentIgnored: 0.5,
	CoverageFactor: 0.25, UnitPrefix: 0.5, Degrees: 0.5, Rounding: 0.25, Missing: 1, Unexplained: 1,
}

// Layout is how a class's work is divided among its students.
type Layout string

// The layouts, by their names in a plan.
const (
	AnyLayout Layout = "auto"
	ByFile    Layout = "file"
	BySheet   Layout = "sheet"
	ByColumn  Layout = "column"
)

// Grading says how answers are marked.
type Grading struct {
	Questions []Question
	By        Layout
	Student   string  // the cell with the student's name, or the label beside or over it
	Slack     float64 // the part of u by which an answer's u may be off
	Penalties map[Mistake]float64
}

// Question is an answer to be marked.
type Question struct {
	Name     string       // of a quantity, a result or a parameter
	Answer   *ooxml.Range // its cells; nil to look beside a label
	Labels   []string     // that it may stand beside
	Points   float64
	Expanded bool // U is asked for, not u
}

func (p *Plan) readGrading(root table) {
	t := root.table("grading")
	t.allow("by", "student", "slack", "penalty")
	p.Grading = Grading{
		By: choice(t, "by", AnyLayout, ByFile, BySheet, ByColumn), Student: t.text("student"), Slack: t.number("slack", between(0, 0.5), 0.01), Penalties: maps.Clone(defaultPenalties),
	}
	penalties := t.table("penalty")
	var codes []string
	for _, m := range Mistakes {
		codes, p.Grading.Penalties[m] = append(codes, string(m)), penalties.number(string(m), between(0, 1), defaultPenalties[m])
	}
	penalties.allow(codes...)
	for name, t := range root.table("grade").tables() {
		// TOML reads [grade.spring.slope] as a table within a table.
		if !slices.ContainsFunc(p.Fits, func(f *Fit) bool { return f.Name == name }) || len(t.values) == 0 {
			p.readQuestion(name, t)
			continue
		}
		for parameter, t := range t.tables() {
			p.readQuestion(name+"."+parameter, t)
		}
	}
}

func (p *Plan) readQuestion(name string, t table) {
	t.allow("answer", "label", "points", "expanded")
	t.exclusive("answer", "label")
	if !slices.Contains(p.Names(), name) {
		t.fail("", "this is no quantity, result or parameter; the nearest is %q", spelling.Nearest(name, p.Names()))
	} else if q := p.Quantity(name); q != nil && q.PerRow {
		t.fail("", "%s has a value for each row, so it has no one answer; grade a result such as mean(%[1]s)", name)
	}
	q := Question{Name: name, Answer: t.cells("answer"), Labels: t.texts("label"), Points: t.number("points", notNegative, 1), Expanded: t.flag("expanded")}
	if a := q.Answer; a != nil && (a.Right-a.Left > 3 || a.Bottom-a.Top > 3 && a.Bottom != ooxml.NoEnd) {
		t.fail("answer", "this must be one cell, or the value's and the uncertainty's")
	}
	if f := p.FitOf(name); q.Labels == nil {
		if q.Labels = []string{name}; f != nil && len(p.Fits) == 1 {
			q.Labels = append(q.Labels, name[len(f.Name)+1:])
		}
	}
	p.Grading.Questions = append(p.Grading.Questions, q)
}
