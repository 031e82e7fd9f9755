package lang_test

import "testing"

func TestAnExpressionPrintsWithItsParametersPutIn(t *testing.T) {
	for text, want := range map[string]string{
		"u + x * period":                       "u + 15",
		"(u + v) * w":                          "(u + v) * w",
		"u - (v - w)":                          "u - (v - w)",
		"(u - v) - w":                          "u - v - w",
		"u / (v * w)":                          "u / (v * w)",
		"u > x":                                "u > 3",
		"u >= v":                               "v <= u",
		"not (u < 1 or v == 2)":                "not (u < 1 or v == 2)",
		"(u < 1 or v < 1) and w != 0":          "(u < 1 or v < 1) and w != 0",
		"u < 1 ? v : w":                        "if(u < 1, v, w)",
		"a[2] + a[u]":                          "a[2] + a[u]",
		"sizes[u] * sizes[3]":                  "sizes[u] * 0.25",
		"min(u, 1 / 3)":                        "min(u, 0.333333)",
		"u^2":                                  "pow(u, 2)",
		"chance(λ * u)":                        "chance(0.5 * u)",
		"lifetime.hazard(u)":                   "weibull(shape=2, scale=10).hazard(u)",
		"exp(exp(exp(exp(exp(exp(exp(u)))))))": "exp(exp(exp(exp(exp(exp(…))))))",
	} {
		if got := specialized(t, text).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
