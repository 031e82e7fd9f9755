package document

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// Brackets and stars are braced because a row's end would take them for its options.
var latexText = map[rune]string{
	'#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, '$': `{\char36}`, '~': `\~{}`, '^': `\^{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '`': "{`}", '"': `{\ttfamily\char34}`,
	'–': `--{}`, '—': `---{}`, '‘': "{`}", '’': `'`, '“': "{``}", '”': `''`, '…': `\ldots{}`, '\u00a0': `~`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
}

var latexMath = map[rune]string{
	'\\': `\backslash`, '<': `<`, '>': `>`, '|': `|`,
	'±': `\pm`, '−': `-`, '×': `\times`, '·': `\cdot`, '≈': `\approx`, '≤': `\leq`, '≥': `\geq`, '≠': `\neq`, '∞': `\infty`,
	'→': `\to`, '√': `\surd`, '∑': `\sum`, '∫': `\int`, '∂': `\partial`, '∈': `\in`, '°': `^\circ`, '′': `'`, '§': `\mathsection`,
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`,
	'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`,
	'ς': `\varsigma`, 'σ': `\sigma`, 'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`, 'Υ': `\Upsilon`,
	'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
}

var latexAccents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`, '\u0307': `\.`,
	'\u0308': `\"`, '\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`, '\u0323': `\d`, '\u0327': `\c`,
}

// Greek capitals that TeX leaves to their Latin twins.
var latinTwins = strings.NewReplacer("Α", "A", "Β", "B", "Ε", "E", "Ζ", "Z", "Η", "H", "Ι", "I", "Κ", "K", "Μ", "M", "Ν", "N", "Ο", "O", "Ρ", "P", "Τ", "T", "Χ", "X")

func escapeLaTeX(text string) string {
	var out strings.Builder
	for _, r := range latinTwins.Replace(norm.NFC.String(words.Line(text))) {
		out.WriteString(latexRune(r))
	}
	return out.String()
}

// latexRune falls back on a character's parts, and at last on its code point.
func latexRune(r rune) string {
	switch {
	case latexText[r] != "":
		return latexText[r]
	case latexMath[r] != "":
		return "$" + latexMath[r] + "$"
	case r < unicode.MaxASCII:
		return string(r)
	}
	parts := []rune(norm.NFKD.String(string(r)))
	switch {
	case strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", r):
		return `\textsuperscript{` + latexRune(parts[0]) + "}"
	case r >= '₀' && r <= 'ₜ' && parts[0] != r:
		return `\textsubscript{` + latexRune(parts[0]) + "}"
	case len(parts) == 1 && parts[0] != r:
		return latexRune(parts[0])
	case len(parts) == 2 && latexAccents[parts[1]] != "":
		return latexAccents[parts[1]] + "{" + latexRune(parts[0]) + "}"
	}
	return fmt.Sprintf("{[}U+%04X{]}", r)
}
