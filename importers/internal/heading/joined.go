package heading

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"flexplan/importers/internal/cell"
)

// A database gives its columns' names in one letter case, so nothing shows where a word ends.
var runTogether = regexp.MustCompile(`^([A-Z]{5,40}|[a-z]{5,40})$`)

var knownWords = sync.OnceValue(func() map[string]bool {
	known := map[string]bool{}
	for _, word := range slices.Concat(Words(table), nameWords, fillers, timeWords, perWords, totalWords) {
		known[word] = true
	}
	return known
})

// spaced puts spaces into a heading such as ESTPRODHOURS, if it is all known words. Any other stays as it is.
func spaced(text string) string {
	key := strings.ToLower(text)
	if !runTogether.MatchString(text) || isWord(key) || isWord(Stem(key)) {
		return text
	}
	fewest := make([][]string, len(key)+1) // the words that make up so many letters
	fewest[0] = []string{}
	for end := range fewest {
		for start := range end {
			isShorter := fewest[end] == nil || len(fewest[start])+1 < len(fewest[end])
			if fewest[start] != nil && isShorter && isWord(key[start:end]) {
				fewest[end] = append(slices.Clone(fewest[start]), key[start:end])
			}
		}
	}
	if fewest[len(key)] == nil {
		return text
	}
	return strings.Join(fewest[len(key)], " ")
}

func isWord(key string) bool {
	return len(key) > 1 && knownWords()[key] || len(key) > 2 && cell.TimeUnit(key) > 0
}
