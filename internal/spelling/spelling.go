// Package spelling finds the word that a user most likely meant.
package spelling

import (
	"strings"

	"github.com/xrash/smetrics"
)

// Nearest returns the known word most like the given one, ignoring case, or "" if there are none.
func Nearest(word string, known []string) string {
	best, bestScore := "", -1.0
	for _, candidate := range known {
		if score := smetrics.JaroWinkler(strings.ToLower(word), strings.ToLower(candidate), 0.7, 4); score > bestScore {
			best, bestScore = candidate, score
		}
	}
	return best
}
