package writer

import (
	"encoding/xml"
	"math/rand/v2"
	"testing"

	"github.com/sigmasheet/sigmasheet/internal/ooxml"
)

// The standard library's parser is the judge.
func TestAnyTextReadsBackFromAnElementAndAnAttribute(t *testing.T) {
	pieces := []string{
		`"`, "'", "<", ">", "&", "&amp;", "]]>", "_", "_x0041_", "\x00", "\r", "é", "数", "a", "word ", "1",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		text := ""
		for range random.IntN(8) {
			text += pieces[random.IntN(len(pieces))]
		}
		var m markup
		m.raw(`<a b="`).attribute(text).raw(`">`).text(text).raw("</a>")
		var got struct {
			B     string `xml:"b,attr"`
			Inner string `xml:",chardata"`
		}
		check(t, xml.Unmarshal(m, &got))
		for _, back := range []string{got.B, got.Inner} {
			if ooxml.Unescape(back) != text {
				t.Fatalf("%q is written as %s", text, m)
			}
		}
	}
}
