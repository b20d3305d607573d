package grade

import (
	"maps"
	"math"
	"slices"

	"github.com/sigmasheet/sigmasheet/internal/analysis"
	"github.com/sigmasheet/sigmasheet/internal/plan"
)

// These bound the ways to take one earlier answer, and their combinations.
const (
	mostMeant  = 10
	mostStarts = 1000
)

// starts lists the inputs that a right calculation may set out from: the true
// ones, those rounded by the rule, and the student's own earlier answers in any mixture.
func (g *grader) starts(e *analysis.Estimate) []attempt {
	inputs := g.inputsOf(e)
	if len(inputs) == 0 {
		return []attempt{{grader: g}}
	}
	rounded, written, meant := map[*analysis.Estimate]figures{}, map[*analysis.Estimate]figures{}, map[*analysis.Estimate]figures{}
	mixtures := []map[*analysis.Estimate]figures{{}}
	for _, input := range inputs {
		own := g.earlier[input]
		if own == nil {
			if r := input.Rounded(g.Plan.Report); g.results[input] == nil {
				rounded[input] = figures{r.Value.Float(), r.U.Float()}
			}
			continue
		}
		rounded[input], written[input], meant[input] = own[0], own[0], own[min(1, len(own)-1)]
		for _, mixture := range mixtures[:min(len(mixtures), mostStarts/mostMeant)] {
			for _, f := range own {
				with := maps.Clone(mixture)
				with[input], mixtures = f, append(mixtures, with)
			}
		}
	}
	all := []attempt{{grader: g}}
	for _, given := range slices.Concat([]map[*analysis.Estimate]figures{written, meant, rounded}, mixtures[1:]) {
		all = append(all, attempt{grader: g, given: given}, attempt{grader: g, given: given, independent: len(given) > 0})
	}
	return all
}

// uniformStarts is how many of the starts treat all inputs alike. Only those are tried with mistakes.
const uniformStarts = 5

// search collects the calculations that give an answer.
type search struct {
	matcher
	question plan.Question
	estimate *analysis.Estimate
	found    []explanation
	least    int // of their costs
}

func (s *search) consider(t attempt, f figures) {
	m, converted := s.inOneUnit(f, t.slips)
	x := explanation{t, f, m.agreement(converted)}
	// Two mistakes and a slip in rounding would explain nearly anything.
	if x.agreement != none && (x.cost() <= 4 || x.agreement == otherDigits && m.U.Digits() >= 3) {
		s.found, s.least = append(s.found, x), min(s.least, x.cost())
	}
}

func (s *search) try(starts []attempt, slips ...slip) {
	for _, t := range starts {
		t.slips = slips
		s.consider(t, t.answer(s.question, s.estimate))
		if t.ownFreedom = s.question.Expanded && t.Plan.Report.Level != 0; t.ownFreedom && !slices.ContainsFunc(slips, func(s slip) bool { return s.mistake == plan.CoverageFactor }) {
			s.consider(t, t.answer(s.question, s.estimate))
		}
	}
}

// tryRounding tries the right calculation with its steps rounded as they would be written down. Only an exact match counts.
func (s *search) tryRounding(starts []attempt) {
	exact, expanded := s.matcher, s.question.Expanded
	exact.slack /= 4
	for i, t := range starts {
		for way := range 8 {
			t.roundsParts, t.roundsU, t.ownFreedom = way&1 != 0 && i == 0, way&2 != 0 && expanded, way&4 != 0 && expanded && t.Plan.Report.Level != 0
			if !t.roundsParts && !t.roundsU {
				continue
			}
			if f := t.answer(s.question, s.estimate); exact.agreement(f) == fullyRounded {
				s.found, s.least = append(s.found, explanation{t, f, fullyRounded}), 0
				return
			}
		}
	}
}

// explain returns the calculations that give the answer, the likeliest first.
func (g *grader) explain(q plan.Question, e *analysis.Estimate, m matcher, starts []attempt) []explanation {
	if !m.HasU {
		return nil
	}
	s := search{matcher: m, question: q, estimate: e, least: math.MaxInt}
	s.consider(attempt{grader: g}, figures{e.Reported.Value, e.Reported.U * asked(q, e)})
	for i := 0; i < len(starts) && s.least > 0; i++ {
		s.try(starts[i : i+1])
	}
	if s.least > 0 {
		s.tryRounding(starts[:min(len(starts), uniformStarts)])
	}
	// Even behind a right answer there may be a mistake too small to show, which a later answer carries on.
	if s.least == 0 && !g.feeds(e) {
		return s.found[len(s.found)-1:]
	}
	slips, narrow := g.slips(q, e, m.written())
	truth, starts := starts[0].answer(q, e), starts[:min(len(starts), uniformStarts)]
	var effective []slip
	for i, single := range slips {
		if t := (attempt{grader: g, slips: []slip{single}}); t.answer(q, e) != truth {
			if s.try(starts, single); i < narrow && !single.alone {
				effective = append(effective, single)
			}
		}
	}
	for i := 0; i < len(effective) && s.least > 0; i++ {
		for _, second := range effective[:i] {
			if second.mistake != effective[i].mistake {
				s.try(starts, second, effective[i])
			}
		}
	}
	slices.SortStableFunc(s.found, func(a, b explanation) int { return a.cost() - b.cost() })
	return s.found
}

// feeds reports whether any result is computed from an estimate.
func (g *grader) feeds(e *analysis.Estimate) bool {
	return slices.ContainsFunc(g.Results, func(r *analysis.Result) bool { return slices.Contains(r.Formula.Scalars, e) })
}
