package words

import (
	"slices"
	"strings"
	"unicode"
)

// Find returns the index of the name that the text means, or −1. Letter case
// does not matter, nor whether words are joined by "_", "-" or a space.
func Find[T ~string](text string, names []T) int {
	text = fold(text)
	return slices.IndexFunc(names, func(name T) bool { return fold(string(name)) == text })
}

var joiners = strings.NewReplacer("-", "_", " ", "_")

func fold(name string) string {
	return joiners.Replace(strings.ToLower(strings.Trim(Plain(name), `"'`)))
}

// Suggest says what to write in place of an unknown name: `did you mean
// "ratio"?` if one of the names is near it, and otherwise all of them.
func Suggest[T ~string](text string, names []T) string {
	typed := []rune(fold(Quote(text)))
	best, least := "", len(typed)/3+2
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = string(name)
		d := editDistance(typed, []rune(fold(all[i])))
		if len(typed) >= 3 && strings.Contains(fold(all[i]), string(typed)) {
			d = min(d, 2)
		}
		if d < least && d < len(typed) {
			best, least = all[i], d
		}
	}
	if best != "" {
		return `did you mean "` + best + `"?`
	}
	return "it must be one of " + strings.Join(all, ", ")
}

// editDistance counts insertions, deletions and changes of one letter.
func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			change := diagonal
			if a[i] != b[j] {
				change++
			}
			diagonal, row[j+1] = row[j+1], min(change, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Line makes a user's text safe to print on one line of a terminal.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// Quote puts a user's text in quotes for a message, cut to a readable length.
func Quote(text string) string {
	const longest = 80
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return `"` + Line(text) + `"`
}
