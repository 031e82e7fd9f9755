package scenario

import (
	"strings"
	"testing"
)

// shapeOf writes a node with each text in « ».
func shapeOf(n *node) string {
	var parts []string
	for _, item := range n.items {
		parts = append(parts, shapeOf(item))
	}
	for _, f := range n.fields {
		parts = append(parts, "«"+f.key+"»"+shapeOf(f.value))
	}
	if n.shape == scalar {
		return "«" + n.text + "»"
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestAnExpressionNeedsNoQuotesInBrackets(t *testing.T) {
	for text, want := range map[string]string{
		"{e: if(x[1] > 0, a[2], 3), then: [up[i] = false, n += 1]}": "(«e»«if(x[1] > 0, a[2], 3)» " +
			"«then»(«up[i] = false» «n += 1»))",
		"{up[3]: true, f(a, b): a * b}":              "(«up[3]»«true» «f(a, b)»«a * b»)",
		"{mode[n]: [up, down], λ[2]: 1}":             "(«mode[n]»(«up» «down») «λ[2]»«1»)",
		"[x[y[min(i, 2)]] *= -2, restart fail[j]]":   "(«x[y[min(i, 2)]] *= -2» «restart fail[j]»)",
		"[max(1, - 2, !x), f(1,5), x[1]]":            "(«max(1, - 2, !x)» «f(1,5)» «x[1]»)",
		"[{if: a[1] && b[2], then: [c[3] = 1]}]":     "((«if»«a[1] && b[2]» «then»(«c[3] = 1»)))",
		"{e: sum(i, 1, n,\n  x[i]\n  - y[i]), b: 1}": "(«e»«sum(i, 1, n, x[i] - y[i])» «b»«1»)",
		"{a: see (b, c: d), e: [1,2]}":               "(«a»«see (b» «c»«d)» «e»(«1» «2»))",
		`["a (", "b)", 'x[1], f(a, b)']`:             "(«a (» «b)» «x[1], f(a, b)»)",
		"a: >-\n  x[1] + f(a, b)\nb[2]: y[1] # z[1]": "(«a»«x[1] + f(a, b)» «b[2]»«y[1]»)",
	} {
		n, err := parseYAML("s.yaml", text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := shapeOf(n); got != want {
			t.Errorf("%s is read as %s", text, got)
		}
	}
}
