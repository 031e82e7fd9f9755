package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/results"
)

var awkwardNames = []string{
	"<script>", "=1+1", "a|b", "50% & $x_1$", `"><b>x</b>`, `\end{document}`,
	"[1] *x* #2 ~^", "τ* at β ≤ 2³, Hämäläinen", "漢字 🙂", "../../up",
}

// withNames puts each name everywhere that a user's text can be.
func withNames(names []string) *results.Results {
	r := sampleRun()
	r.Scenarios = nil
	for _, name := range names {
		c := sampleCheck(name, 0.05, sweep{name, []string{name, "other"}})
		c.Source, c.Reason, c.Quantity, c.Claim.Text = name, name, name, name
		c.Finding, c.Expect = name, results.ExpectDiffers
		c.Conclude()
		c.Points[0].Warnings, c.Points[1].Reason = []string{name}, name
		r.Scenarios = append(r.Scenarios, results.Scenario{
			Title: name, Source: name, Group: name, Model: name, Input: results.Input{Name: name}, Checks: []results.Check{c},
		})
	}
	return r
}

// xmlTexts parses a file, and returns its texts and the values of its attributes.
func xmlTexts(t *testing.T, file []byte) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, file)
		}
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, string(token))
		case xml.StartElement:
			for _, attribute := range token.Attr {
				texts = append(texts, attribute.Value)
			}
		}
	}
}

func TestNamesStayTextInXML(t *testing.T) {
	for _, name := range awkwardNames {
		for _, format := range []string{"junit", "svg"} {
			if !slices.Contains(xmlTexts(t, render(t, withNames([]string{name}), format)), name) {
				t.Errorf("%s does not hold %q as text", format, name)
			}
		}
	}
}

func TestNamesStayTextInHTML(t *testing.T) {
	page := string(render(t, withNames(awkwardNames), "html"))
	if strings.Contains(page, "<script") || strings.Contains(page, "<b>x") || !strings.Contains(page, "&lt;script&gt;") {
		t.Error("a name became markup")
	}
}

func TestNamesStayTextInCSV(t *testing.T) {
	names := append(slices.Clone(awkwardNames), "+1", "-1+1", "@SUM(A1)", " =1", "\t=1")
	rows, err := csv.NewReader(bytes.NewReader(render(t, withNames(names), "csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range names {
		if got := rows[1+2*i][1]; strings.TrimPrefix(got, "'") != strings.TrimSpace(name) {
			t.Errorf("%q became %q", name, got)
		}
	}
	for _, cell := range slices.Concat(rows...) {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			t.Errorf("a spreadsheet would compute %q", cell)
		}
	}
}

func TestNamesStayTextInMarkdown(t *testing.T) {
	for name, want := range map[string]string{
		"<script>": `| \<script\> |`, "a|b": `| a\|b |`, "50% & $x_1$": `| 50% \& \$x\_1\$ |`, "two\nlines": "| two lines |",
		"![x](y)": `| !\[x\](y) |`, "@someone `a`": "| \\@someone \\`a\\` |",
		"1. first": `- 1\. first`, "- item": `- \- item`,
		"x](y)": `- [x\](y)](#check-01-01)`,
	} {
		r := withNames([]string{name, name})
		r.Scenarios[1].Group = "another"
		r.Scenarios[1].Checks[0].Outcome = results.Unexpected // which starts a line with the name
		if got := string(render(t, r, "markdown")); !strings.Contains(got, want) {
			t.Errorf("%q is not written as %q in\n%s", name, want, got)
		}
	}
}

func TestControlCharactersReachNoForm(t *testing.T) {
	r := withNames([]string{"a\x1b[2J\x00\u202e\uffffb"})
	for _, format := range []string{"text", "html", "markdown", "csv", "junit", "latex", "svg"} {
		if bytes.ContainsAny(render(t, r, format), "\x1b\x00\u202e") {
			t.Errorf("%s has a control character", format)
		}
	}
	xmlTexts(t, render(t, r, "svg"))
	xmlTexts(t, render(t, r, "junit"))
}

func TestNamesAreQuotedInTheCommand(t *testing.T) {
	r := withNames([]string{"it's $HOME.yaml", "-x.yaml"})
	r.Settings.Only = []string{"a; b"}
	want := `mcvalidate run --seed 7 --confidence 99.9% --only 'a; b' 'it'\''s $HOME.yaml' ./-x.yaml`
	if got := newView(r).command(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: runs LaTeX")
	}
	var alphabet []rune // Latin, Greek, punctuation, scripts and mathematics
	for _, block := range [][2]rune{{' ', 0x24f}, {0x370, 0x3ff}, {0x1e00, 0x1eff}, {0x2000, 0x22ff}} {
		for r := block[0]; r <= block[1]; r++ {
			alphabet = append(alphabet, r)
		}
	}
	names := slices.Clone(awkwardNames)
	for part := range slices.Chunk(alphabet, 100) {
		names = append(names, string(part))
	}
	r := withNames(names)
	r.Scenarios = append(r.Scenarios, slices.Concat(everyKind().Scenarios, describedRun(t).Scenarios)...)
	source := render(t, r, "latex")
	compileLaTeX(t, source)
	for _, want := range []string{
		`$<$script$>$`, `a$|$b`, `50\% \& {\char36}x\_1{\char36}`, `$\backslash$end\{document\}`, `$\tau$`, `H\"{a}m`,
	} {
		if !bytes.Contains(source, []byte(want)) {
			t.Errorf("the source lacks %s", want)
		}
	}
}
