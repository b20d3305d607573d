package analysis

import (
	"slices"
	"strings"
	"testing"
)

// By hand: 358°, 359°, 1° and 4° lie at −2°, −1°, 1° and 4°, whose mean is 0.5°.
func TestAnglesAroundTheEndOfTheScaleAreDoubted(t *testing.T) {
	a := analysed(t, "quantity.a = {}", "a (°)\n358\n1\n359\n4\n")
	if needWarnings(t, a, "wrapped-angles"); !strings.HasSuffix(a.Warnings[0].Message, "about 0.5") {
		t.Error(a.Warnings[0].Message)
	}
	for data, isDoubted := range map[string]bool{
		"a (deg)\n179\n-178\n-179\n178": true, "a (rad)\n6.27\n0.02": true, "a (°)\n0\n360\n0\n360": true,
		"a (°)\n-2\n1\n-1\n4": false, "a (°)\n358\n361\n359\n364": false, "a (°)\n10\n190\n11\n191": false,
		"a (°)\n90\n0\n270\n180\n360": false, "a (cm)\n358\n1\n359\n4": false,
	} {
		if a := analysed(t, "quantity.a = {}", data); slices.Contains(warningCodes(a), "wrapped-angles") != isDoubted {
			t.Errorf("%q gives %v", data, a.Warnings)
		}
	}
}

func TestACapitalMThatMayBeMilliIsDoubted(t *testing.T) {
	for header, isDoubted := range map[string]bool{
		"MV": true, "MA": true, "MN": true, "MT": true, "mV": false, "MW": false, "MΩ": false, "MPa": false,
		"MHz": false, "MV/m": false, "ML": false, "M": false, "MeV": false, "MJ": false,
	} {
		data := "x (" + header + ")\n120\n121\n119\n"
		if a := analysed(t, "quantity.x = {}", data); (len(a.Warnings) > 0) != isDoubted {
			t.Errorf("%s gives %v", header, a.Warnings)
		}
		needWarnings(t, analysed(t, "quantity.x.unit = '"+header+"'", data))
		needWarnings(t, analysed(t, "", data))
	}
	needWarnings(t, analysed(t, "quantity.x.unit = 'V'", "x (MV)\n120\n121\n119\n"), "unit-in-label")
}
