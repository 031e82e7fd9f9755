package words

import (
	"regexp"
	"strings"
)

var bareWord = regexp.MustCompile(`^[\w./-]+$`)

// ShellWord writes a text so that a POSIX shell reads it as one word, and expands nothing in it.
func ShellWord(text string) string {
	if bareWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
