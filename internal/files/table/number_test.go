package table

import "testing"

func TestTheDigitsThatAFormatShows(t *testing.T) {
	for _, c := range []struct{ shown, stored, want string }{
		{"12.35", "-12.346", "-12.35"},
		{"(12.35)", "-12.346", "-12.35"},
		{"1,235", "1234567.8", "1235e3"},
		{"12.3 h", "12.345", "12.3"},
		{"$1,234.50", "1234.5", "1234.50"},
		{"m2 7.1", "7.14", "7.1"},
		{"12.3%", "0.1234", "12.3%"},
		{"12 1/3", "12.333", ""},
	} {
		if got := digitsShown(c.shown, c.stored); got != c.want {
			t.Errorf("%s shown as %s gives %q, not %q", c.stored, c.shown, got, c.want)
		}
	}
}
