package catalog_test

import (
	"testing"

	"github.com/mcvalidate/mcvalidate/model"
)

// Whatever is typed as a law is refused, or is written in a form that reads back the same.
func FuzzLaws(f *testing.F) {
	for _, seed := range []string{
		"Gamma(shape=2,5; rate: 1/3)",
		"gamma(3, 3)",
		"bathtub(alpha1=1 beta1=.5 alpha2=1e-9 beta2=9)",
		"normal(mean=0, sd=1e-99)",
		"4",
	} {
		f.Add(seed)
	}
	rest := parameters("quasi-renewal", "ratio=1 time=1")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := rest.With("lifetime", text)
		if err != nil {
			return
		}
		if again, err := rest.With("lifetime", p.Text("lifetime")); err != nil || again.String() != p.String() {
			t.Fatalf("%q is written as %v, and reads back as %v, %v", text, p, again, err)
		}
		if _, err := caseOf(p, model.Failures); err == nil && !(p.Law("lifetime").Mean() > 0) {
			t.Fatalf("%v is accepted, and has the mean %v", p, p.Law("lifetime").Mean())
		}
	})
}
