package notation

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// math/big is the judge: FloatString rounds an exact fraction, and halves away from zero.
func TestDecimalsRoundAsExactFractionsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		digits := ""
		for range 1 + random.IntN(15) {
			digits += string("0459994501237"[random.IntN(13)]) // many ties and carries
		}
		text := fmt.Sprintf("%s%se%d", "-"[:random.IntN(2)], digits, random.IntN(30)-22)
		x, _ := strconv.ParseFloat(text, 64)
		exact, _ := new(big.Rat).SetString(text)
		decimals := random.IntN(25)
		want := exact.FloatString(decimals)
		if strings.Trim(want, "-0.") == "" {
			want = strings.TrimPrefix(want, "-")
		}
		if d := Shortest(x); d.Float() != x || d.Round(-decimals).String() != want {
			t.Fatalf("%s is %v, and rounds to %s, not %s", text, d.Float(), d.Round(-decimals), want)
		}
	}
}
