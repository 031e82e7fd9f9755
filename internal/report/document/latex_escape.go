package document

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Brackets and stars are braced because a row's end would take them for its options.
var latexText = map[rune]string{
	'#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, '$': `{\char36}`, '~': `\~{}`, '^': `\^{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '`': "{`}", '"': `{\ttfamily\char34}`,
	'–': `--{}`, '—': `---{}`, '‘': "{`}", '’': `'`, '“': "{``}", '”': `''`, '…': `\ldots{}`, '\u00a0': `~`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`,
	'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'ȷ': `\j{}`, 'đ': `\dj{}`, 'Đ': `\DJ{}`, 'Ð': `\DJ{}`, 'ħ': `\barredletter{.02em}{1.25ex}{.3em}{h}`,
	'Ħ': `\barredletter{.03em}{1.15ex}{.69em}{H}`, 'ŧ': `\barredletter{.02em}{.55ex}{.3em}{t}`,
	'Ŧ': `\barredletter{.18em}{.75ex}{.36em}{T}`, 'ŀ': `l$\cdot$`, 'Ŀ': `L$\cdot$`, 'ʼ': `'`, 'ʻ': "{`}",
}

var latexMath = map[rune]string{
	'\\': `\backslash`, '<': `<`, '>': `>`, '|': `|`,
	'±': `\pm`, '−': `-`, '×': `\times`, '·': `\cdot`,
	'≈': `\approx`, '≤': `\leq`, '≥': `\geq`, '≠': `\neq`, '∞': `\infty`,
	'→': `\to`, '√': `\surd`, '∑': `\sum`, '∫': `\int`, '∂': `\partial`, '∈': `\in`,
	'°': `^\circ`, '′': `'`, '§': `\mathsection`,
	'½': `\frac12`, '¼': `\frac14`, '¾': `\frac34`,
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`,
	'ε': `\varepsilon`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`,
	'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`,
	'ς': `\varsigma`, 'σ': `\sigma`, 'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`, 'Υ': `\Upsilon`,
	'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
}

// Greek capitals that TeX leaves to their Latin twins.
var latinTwins = map[rune]rune{
	'Α': 'A', 'Β': 'B', 'Ε': 'E', 'Ζ': 'Z', 'Η': 'H', 'Ι': 'I', 'Κ': 'K',
	'Μ': 'M', 'Ν': 'N', 'Ο': 'O', 'Ρ': 'P', 'Τ': 'T', 'Χ': 'X',
}

// A character with the combining marks that follow it.
var markedCharacter = regexp.MustCompile(`.\p{Mn}*`)

// escapeLaTeX lets a line break inside a long run without a space, such as an expression may be.
func escapeLaTeX(text string) string {
	const longRun = 30 // characters
	run := 0
	return markedCharacter.ReplaceAllStringFunc(norm.NFC.String(words.Line(text)), func(character string) string {
		run++
		switch {
		case character == " ":
			run = 0
		case run > longRun, run > longRun/3 && strings.ContainsAny(character, "_,+*/"):
			run = 0
			return latexCharacter(character) + `\allowbreak{}`
		}
		return latexCharacter(character)
	})
}

// latexCharacter writes a character with its marks, or failing that, each by itself.
func latexCharacter(character string) string {
	runes := []rune(character)
	if len(runes) == 1 {
		return latexRune(runes[0])
	}
	if accented := latexAccented(character); accented != "" {
		return accented
	}
	var out strings.Builder
	for _, r := range runes {
		out.WriteString(latexRune(r))
	}
	return out.String()
}

// latexSymbol is empty for a character that TeX has no name for.
func latexSymbol(r rune) string {
	switch {
	case latexText[r] != "":
		return latexText[r]
	case latexMath[r] != "":
		return "$" + latexMath[r] + "$"
	case r < unicode.MaxASCII:
		return string(r)
	case latinTwins[r] != 0:
		return string(latinTwins[r])
	}
	return ""
}

// latexRune falls back on what a character is made of, as ĳ is of i and j, and at last on its code point.
func latexRune(r rune) string {
	if symbol := latexSymbol(r); symbol != "" {
		return symbol
	}
	if accented := latexAccented(string(r)); accented != "" {
		return accented
	}
	parts := norm.NFKC.String(string(r))
	switch {
	case strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", r):
		return `\textsuperscript{` + escapeLaTeX(parts) + "}"
	case r >= '₀' && r <= 'ₜ' && parts != string(r):
		return `\textsubscript{` + escapeLaTeX(parts) + "}"
	case parts != string(r) && (unicode.IsLetter(r) || utf8.RuneCountInString(parts) == 1):
		return escapeLaTeX(parts)
	}
	return fmt.Sprintf("{[}U+%04X{]}", r)
}
